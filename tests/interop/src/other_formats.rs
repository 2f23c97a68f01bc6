//! Our types through rmp-serde and erased-serde.

use std::collections::HashMap;
use std::net::SocketAddr;

use serde::Serialize;
use stackjson::{Number, RawValue, Value};

use crate::support::{DIGITS_30, DIGITS_43, Erased, MONEY, SAMPLE, precise, written};

fn through_message_pack(value: &impl Serialize) -> Value {
    rmp_serde::from_slice(&rmp_serde::to_vec(value).unwrap()).unwrap()
}

#[test]
fn a_value_comes_back_from_message_pack() {
    let value: Value = SAMPLE.parse().unwrap();
    assert_eq!(through_message_pack(&value), value);
    assert_eq!(through_message_pack(&Erased(&value)), value);
}

#[test]
fn a_long_integer_comes_back_from_message_pack_as_a_float() {
    for text in ["100000000000000000000", "-100000000000000000000", DIGITS_30, DIGITS_43] {
        let value: Value = text.parse().unwrap();
        assert_eq!(through_message_pack(&value), text.parse::<f64>().unwrap());
    }
    let value: Value = "100000000000000000000".parse().unwrap();
    assert_eq!(through_message_pack(&Erased(value)), 1e20);
}

#[test]
fn a_raw_value_is_a_string_in_message_pack() {
    assert_eq!(through_message_pack(&RawValue::TRUE), "true");
    assert_eq!(through_message_pack(&Erased(RawValue::TRUE)), "true");
}

#[test]
fn erased_numbers_and_raw_values_reach_our_writer_exactly() {
    for text in [DIGITS_30, DIGITS_43, MONEY, "1.50", "1e999"] {
        let number: Number = precise(text).unwrap();
        assert_eq!(written(&Erased(&number)), text);
        assert_eq!(written(&Erased(Erased([&number]))), format!("[{text}]"));
        assert_eq!(stackjson::to_value(Erased(&number)).unwrap().to_string(), text);
        assert_eq!(written(&Erased(HashMap::from([(number, 1)]))), format!(r#"{{"{text}":1}}"#));
    }
    let Erased::<RawValue>(raw) = stackjson::from_str("[ 1.50 ]").unwrap();
    assert_eq!(written(&Erased(raw)), "[ 1.50 ]");
}

#[test]
fn an_erased_number_reaches_serde_json_as_a_number() {
    let value: Value = precise(&format!("[{DIGITS_30},1.50]")).unwrap();
    assert_eq!(serde_json::to_string(&Erased(value)).unwrap(), format!("[{DIGITS_30},1.5]"));
}

#[test]
fn an_erased_key_sees_a_human_readable_format() {
    let address: SocketAddr = "192.0.2.1:80".parse().unwrap();
    assert_eq!(written(&Erased(HashMap::from([(address, 1)]))), r#"{"192.0.2.1:80":1}"#);
}
