//! serde_json's types through our functions.

use serde::Deserialize;
use serde_json::{Number, Value};

use crate::support::{Erased, Field, Flattened, SAMPLE, Tagged, written};

#[test]
fn a_value_is_written_and_read() {
    let value: Value = SAMPLE.parse().unwrap();
    assert_eq!(written(&value), SAMPLE);
    assert_eq!(written(&Erased(&value)), SAMPLE);
    assert_eq!(written(&Flattened { rest: &value }), SAMPLE);
    assert_eq!(stackjson::to_string_pretty(&value).unwrap(), format!("{value:#}"));
    assert_eq!(stackjson::from_str::<Value>(SAMPLE).unwrap(), value);
    assert_eq!(stackjson::from_reader::<_, Value>(SAMPLE.as_bytes()).unwrap(), value);
    assert_eq!(stackjson::from_str::<Flattened<Value>>(SAMPLE).unwrap().rest, value);
}

#[test]
fn a_value_becomes_ours_and_comes_back() {
    let (theirs, ours): (Value, stackjson::Value) =
        (SAMPLE.parse().unwrap(), SAMPLE.parse().unwrap());
    assert_eq!(stackjson::to_value(&theirs).unwrap(), ours);
    assert_eq!(Value::deserialize(&ours).unwrap(), theirs);
    assert_eq!(stackjson::from_value::<Value>(ours).unwrap(), theirs);
}

#[test]
fn a_number_is_a_number_wherever_it_stands() {
    for text in ["7", "-7", "1.5"] {
        let number: Number = stackjson::from_str(text).unwrap();
        let mut streamed = Vec::new();
        stackjson::to_writer(&mut streamed, &number).unwrap();
        assert_eq!(streamed, text.as_bytes());
        assert_eq!(written(&Field { n: &number }), format!(r#"{{"n":{text}}}"#));
        assert_eq!(
            written(&Tagged::Only { n: &number }),
            format!(r#"{{"type":"Only","n":{text}}}"#)
        );
        let ours = stackjson::to_value(&number).unwrap();
        assert_eq!(ours.to_string(), text);
        assert_eq!(stackjson::from_value::<Number>(ours).unwrap(), number);
    }
}

#[cfg(feature = "arbitrary_precision")]
#[test]
fn a_long_number_is_written_exactly() {
    for text in [crate::support::MONEY, crate::support::DIGITS_43, "1.50"] {
        let value: Value = text.parse().unwrap();
        assert_eq!(written(&value), text);
        assert_eq!(stackjson::to_value(&value).unwrap().to_string(), text);
    }
}

#[cfg(feature = "raw_value")]
mod raw {
    use serde::{Deserialize, Serialize};
    use serde_json::value::RawValue;

    use crate::support::{Erased, Field, written};

    const TEXT: &str = r#"{"n":[ 1.50, "\u00e9" ]}"#;
    const RAW: &str = r#"[ 1.50, "\u00e9" ]"#;

    #[test]
    fn a_boxed_one_keeps_its_text() {
        let field: Field<Box<RawValue>> = stackjson::from_str(TEXT).unwrap();
        assert_eq!(field.n.get(), RAW);
        assert_eq!(written(&field), TEXT);
        assert_eq!(written(&Erased(&field)), TEXT);
        let read: Field<Box<RawValue>> = stackjson::from_reader(TEXT.as_bytes()).unwrap();
        assert_eq!(read.n.get(), RAW);
        let Erased::<Field<Box<RawValue>>>(erased) = stackjson::from_str(TEXT).unwrap();
        assert_eq!(erased.n.get(), RAW);
    }

    #[test]
    fn a_borrowed_one_points_into_the_input() {
        let field: Field<&RawValue> = stackjson::from_str(TEXT).unwrap();
        assert!(std::ptr::eq(field.n.get(), &TEXT[5..TEXT.len() - 1]));
        assert_eq!(written(&field), TEXT);
    }

    #[test]
    fn it_goes_into_and_out_of_our_value() {
        let field: Field<&RawValue> = serde_json::from_str(TEXT).unwrap();
        let value = stackjson::to_value(&field).unwrap();
        assert_eq!(value, stackjson::json!({ "n": [1.5, "é"] }));
        assert_eq!(Field::<Box<RawValue>>::deserialize(&value).unwrap().n.get(), r#"[1.5,"é"]"#);
        let owned: Field<Box<RawValue>> = stackjson::from_value(value).unwrap();
        assert_eq!(owned.n.get(), r#"[1.5,"é"]"#);
    }

    #[test]
    fn it_cannot_take_a_tag() {
        #[derive(Serialize)]
        #[serde(tag = "type")]
        enum Message {
            Raw(&'static RawValue),
        }
        assert!(serde_json::to_string(&Message::Raw(RawValue::NULL)).is_err());
        assert!(stackjson::to_string(&Message::Raw(RawValue::NULL)).unwrap_err().is_data());
    }
}
