//! Raw values, and the markers behind them.

use std::collections::BTreeMap;

use serde::de::value::{EnumAccessDeserializer, Error, StrDeserializer};
use serde::{Deserialize, Serialize};
use stackjson::{BorrowedRawValue, Options, RawValue, Style, Value, json, to_raw_value};

use crate::family;
use crate::support::{arrays, decode, decode_with, for_all};

#[derive(Debug, Default, Serialize, Deserialize)]
struct Envelope {
    body: Box<RawValue>,
    id: u8,
}

#[test]
fn the_text_is_kept_and_written_back() {
    for_all(128, family::tree(), |tree| {
        let body = format!("{tree:#}");
        let envelope: Envelope = decode(format!("{{\"body\": \n{body} ,\"id\":1}}")).unwrap();
        assert_eq!(envelope.body.get(), body);
        assert_eq!(decode::<RawValue>(format!("\u{FEFF} {body}\n")).unwrap().get(), body);
        assert_eq!(
            stackjson::to_string(&envelope).unwrap(),
            format!(r#"{{"body":{body},"id":1}}"#)
        );
        let value = stackjson::to_value(&envelope).unwrap();
        assert_eq!(value["body"], Value::parse(&body).unwrap());
        assert_eq!(stackjson::from_value::<Envelope>(value).unwrap().body.get(), tree.to_string());
    });
}

#[test]
fn a_value_longer_than_the_readers_buffer_is_whole() {
    let body = format!("[{}\"{}\"]", "1.50, ".repeat(30_000), "é".repeat(100_000));
    let text = format!("[{body},{body}]");
    let both: Vec<RawValue> = stackjson::from_reader(text.as_bytes()).unwrap();
    assert!(both.len() == 2 && both.iter().all(|raw| raw.get() == body));
}

#[test]
fn the_borrowed_form_points_into_the_input() {
    let text = r#"[ {"a": "\n"} ]"#;
    let [raw]: [BorrowedRawValue; 1] = stackjson::from_str(text).unwrap();
    assert!(std::ptr::eq(raw.get(), &text[2..13]));
}

#[test]
fn it_is_always_strict_json() {
    let lenient = Options::jsonc().allow_non_finite(true);
    assert_eq!(decode_with::<RawValue>("[1.50, /**/ 2,]", &lenient).unwrap().get(), "[1.50,2]");
    assert!(decode_with::<RawValue>("[NaN]", &lenient).unwrap_err().is_data());
    for bad in ["", "1 2", "[1,]", "\u{FEFF}1", "\u{C}1"] {
        assert!(RawValue::from_string(bad.into()).is_err(), "{bad:?}");
    }
    assert_eq!(RawValue::from_string(" [ 1 ]\n".into()).unwrap().get(), "[ 1 ]");
    assert_eq!(Envelope::default().body.get(), "null");
}

#[test]
fn it_is_written_afresh_where_the_text_is_gone() {
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        inner: Envelope,
    }
    let text = r#"{"body": [ 1, "a" ], "id": 1}"#;
    assert_eq!(decode::<Flat>(text).unwrap().inner.body.get(), r#"[1,"a"]"#);
    assert_eq!(serde_json::from_str::<Envelope>(text).unwrap().body.get(), r#"[1,"a"]"#);
}

#[test]
fn it_obeys_an_ascii_style_and_cannot_be_a_key() {
    let raw = to_raw_value("é").unwrap();
    let ascii = stackjson::to_string_with(&raw, Style::compact().ascii_only(true));
    assert_eq!(ascii.unwrap(), r#""\u00e9""#);
    let keyed = std::collections::HashMap::from([(raw, 1)]);
    assert!(stackjson::to_string(&keyed).unwrap_err().is_data());
}

const MARKERS: [&str; 7] = [
    "$stackjson::Raw",
    "$stackjson::Number",
    "$stackjson::Tree",
    "$stackjson::TooDeep",
    "$stackjson::Text",
    "$serde_json::private::RawValue",
    "$serde_json::private::Number",
];

#[test]
fn a_marker_in_the_input_is_an_ordinary_key() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Any(Value),
    }
    for marker in MARKERS {
        let (text, expected) = (format!(r#"{{"{marker}":"12"}}"#), json!({ marker: "12" }));
        let Buffered::Any(buffered) = decode(&text).unwrap();
        assert_eq!(buffered, expected);
        assert_eq!(decode::<Value>(&text).unwrap(), expected);
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), expected);
        assert_eq!(stackjson::from_value::<Value>(expected.clone()).unwrap(), expected);
        assert_eq!(stackjson::to_value(BTreeMap::from([(marker, "12")])).unwrap(), expected);
        assert_eq!(stackjson::to_string(&expected).unwrap(), text);
        assert_eq!(decode::<RawValue>(&text).unwrap().get(), text);
        assert!(decode::<stackjson::Number>(&text).unwrap_err().is_data());
    }
}

#[test]
fn another_formats_variant_cannot_pass_for_a_marker() {
    for marker in MARKERS {
        let variant = || EnumAccessDeserializer::new(StrDeserializer::<Error>::new(marker));
        let refusal = "invalid type: enum, expected any JSON value";
        assert_eq!(RawValue::deserialize(variant()).unwrap_err().to_string(), refusal);
        assert_eq!(Value::deserialize(variant()).unwrap_err().to_string(), refusal);
    }
}

#[test]
fn it_has_serde_jsons_constants_and_conversions() {
    let constants = [RawValue::NULL, RawValue::TRUE, RawValue::FALSE];
    assert_eq!(stackjson::to_string(&constants).unwrap(), "[null,true,false]");
    assert_eq!(decode::<RawValue>("true").as_ref(), Ok(RawValue::TRUE));
    assert_eq!(&*Box::<str>::from(to_raw_value(&[1]).unwrap()), "[1]");
}

#[test]
fn a_reference_to_it_is_a_deserializer() {
    let raw = RawValue::from_string(r#"["Ada", 300]"#.into()).unwrap();
    assert_eq!(<(&str, u16)>::deserialize(&*raw), Ok(("Ada", 300)));
    assert_eq!(<(&str, u8)>::deserialize(&*raw).unwrap_err().path(), "/1");
    let borrowed: BorrowedRawValue = stackjson::from_str(raw.get()).unwrap();
    assert_eq!(Value::deserialize(&borrowed), Ok(json!(["Ada", 300])));
}

#[test]
fn serde_json_writes_the_value_that_it_spells() {
    for_all(64, family::tree(), |tree| {
        let raw = RawValue::from_string(format!("{tree:#}")).unwrap();
        assert_eq!(serde_json::to_string(&raw).unwrap(), tree.to_string());
    });
    let nested = |depth| serde_json::to_string(&RawValue::from_string(arrays(depth)).unwrap());
    assert_eq!(nested(1024).unwrap(), arrays(1024));
    assert!(nested(1025).unwrap_err().to_string().contains("1024 levels"));
}
