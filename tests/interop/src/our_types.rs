//! Our types through serde_json's functions.

use serde::de::DeserializeOwned;
use stackjson::{BorrowedRawValue, Number, RawValue, Value};

use crate::support::{
    DIGITS_30, DIGITS_43, Erased, Field, Flattened, MONEY, SAMPLE, Tagged, Untagged, written,
};

/// What serde_json decodes from a slice, a reader, its `Value` and a reference to that.
fn decoded<T: DeserializeOwned>(text: &str) -> [T; 4] {
    let tree: serde_json::Value = text.parse().unwrap();
    [
        serde_json::from_str(text).unwrap(),
        serde_json::from_reader(text.as_bytes()).unwrap(),
        T::deserialize(&tree).unwrap(),
        serde_json::from_value(tree).unwrap(),
    ]
}

fn raw(text: &str) -> Box<RawValue> {
    RawValue::from_string(text.into()).unwrap()
}

#[test]
fn a_value_is_written() {
    let value: Value = SAMPLE.parse().unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), SAMPLE);
    assert_eq!(serde_json::to_string(&Erased(&value)).unwrap(), SAMPLE);
    assert_eq!(serde_json::to_value(&value).unwrap().to_string(), SAMPLE);
}

#[test]
fn a_value_is_read_directly_and_through_every_wrapper() {
    let expected: Value = SAMPLE.parse().unwrap();
    let mut all = Vec::from(decoded::<Value>(SAMPLE));
    all.extend(decoded(SAMPLE).map(|Erased(value)| value));
    all.extend(decoded(SAMPLE).map(|Flattened { rest }| rest));
    all.extend(decoded(SAMPLE).map(|Untagged::Only(value)| value));
    all.extend(decoded(&format!(r#"{{"type":"Only","n":{SAMPLE}}}"#)).map(|Tagged::Only { n }| n));
    let mut deserializer = serde_json::Deserializer::from_str(SAMPLE);
    all.push(serde_path_to_error::deserialize(&mut deserializer).unwrap());
    for (index, value) in all.iter().enumerate() {
        assert_eq!(*value, expected, "case {index}");
    }
}

#[test]
fn a_number_is_read_and_written() {
    for (text, expected) in [("7", "7"), ("-7", "-7"), ("1.5", "1.5"), ("2.50", "2.5")] {
        for number in decoded::<Number>(text) {
            assert_eq!(number.to_string(), expected);
            assert_eq!(serde_json::to_string(&number).unwrap(), expected);
        }
    }
}

#[test]
fn a_value_has_all_the_digits_that_serde_json_keeps() {
    for text in [MONEY, DIGITS_30, DIGITS_43] {
        for value in decoded::<Value>(text) {
            assert_eq!(written(&value) == text, cfg!(feature = "arbitrary_precision"), "{value}");
        }
    }
}

#[test]
fn a_value_gives_serde_json_128_bits_or_the_nearest_float() {
    let through = |text: &str| serde_json::to_string(&text.parse::<Value>().unwrap()).unwrap();
    assert_eq!(through(DIGITS_30), DIGITS_30);
    assert_eq!(through(DIGITS_43), "1.2345678901234567e+42");
}

#[test]
fn a_raw_value_is_written_as_a_value() {
    let (field, expected) = (Field { n: raw(r#"[ 1, {"a": []} ]"#) }, r#"{"n":[1,{"a":[]}]}"#);
    assert_eq!(serde_json::to_string(&field).unwrap(), expected);
    assert_eq!(serde_json::to_string(&Erased(&field)).unwrap(), expected);
    assert_eq!(serde_json::to_value(&field).unwrap().to_string(), expected);
    assert_eq!(serde_json::to_string_pretty(&raw("[[],{}]")).unwrap(), "[\n  [],\n  {}\n]");
    let borrowed: BorrowedRawValue = stackjson::from_str(SAMPLE).unwrap();
    assert_eq!(serde_json::to_string(&borrowed).unwrap(), SAMPLE);
}

#[test]
fn a_raw_value_is_exact_or_refused() {
    assert_eq!(serde_json::to_string(&raw(DIGITS_30)).unwrap(), DIGITS_30);
    for number in [MONEY, DIGITS_43, "1e999"] {
        let text = format!("[{number}]");
        match serde_json::to_string(&raw(&text)) {
            Ok(exact) if cfg!(feature = "raw_value") => assert_eq!(exact, text),
            result => {
                assert!(result.unwrap_err().to_string().contains("would be rounded"));
                assert_eq!(cfg!(feature = "raw_value").then_some(number), None);
            }
        }
    }
}

#[test]
fn a_raw_value_is_read() {
    let text = r#"{"n":[ 1.5, "a" ]}"#;
    let kept = if cfg!(feature = "raw_value") { r#"[ 1.5, "a" ]"# } else { r#"[1.5,"a"]"# };
    let texts = decoded::<Field<RawValue>>(text).map(|field| String::from(field.n));
    assert_eq!(texts, [kept, kept, r#"[1.5,"a"]"#, r#"[1.5,"a"]"#]);
    let borrowed: Field<BorrowedRawValue> = serde_json::from_str(text).unwrap();
    assert_eq!(borrowed.n.get(), kept);
    for Flattened::<Field<RawValue>> { rest } in decoded(text) {
        assert_eq!(rest.n.get(), r#"[1.5,"a"]"#);
    }
}
