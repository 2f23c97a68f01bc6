//! serde_json's markers, as keys in text, stay ordinary keys.

use rust_decimal::Decimal;
use serde::de::DeserializeOwned;
use stackjson::{Options, RawValue, Value, json};

use crate::support::{Erased, Flattened, PRECISE, Untagged, written};

const NUMBER: &str = "$serde_json::private::Number";
const RAW: &str = "$serde_json::private::RawValue";

/// An object of one member, whose value is the string `12` with and without an escape.
fn texts(key: &str) -> [String; 2] {
    ["12", r"\u00312"].map(|value| format!(r#"{{"{key}":"{value}"}}"#))
}

/// What we decode from each of [`texts`], from a slice and a reader, with and without the option.
fn decoded<T: DeserializeOwned>(key: &str) -> Vec<stackjson::Result<T>> {
    let mut results = Vec::new();
    for text in texts(key) {
        for options in [&Options::new(), PRECISE] {
            results.push(stackjson::from_str_with(&text, options));
            results.push(stackjson::from_reader_with(text.as_bytes(), options));
        }
    }
    results
}

fn assert_ordinary<T: DeserializeOwned + serde::Serialize>(key: &str) {
    for result in decoded::<T>(key) {
        assert_eq!(written(&result.unwrap()), json!({ key: "12" }).to_string());
    }
}

#[test]
fn our_value_reads_them_as_keys() {
    for key in [NUMBER, RAW] {
        assert_ordinary::<Value>(key);
        assert_ordinary::<Flattened<Value>>(key);
        assert_ordinary::<Untagged<Value>>(key);
        assert_ordinary::<Untagged<RawValue>>(key);
        assert_ordinary::<Erased<Value>>(key);
        assert_ordinary::<Erased<Untagged<Value>>>(key);
        assert_ordinary::<Untagged<Erased<Value>>>(key);
    }
}

#[test]
fn our_value_reads_them_as_keys_from_serde_json_too() {
    for key in [NUMBER, RAW] {
        for text in texts(key) {
            assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), json!({ key: "12" }));
        }
        let Untagged::<Value>::Only(buffered) = serde_json::from_str(&texts(key)[0]).unwrap();
        assert_eq!(buffered, json!({ key: "12" }));
    }
}

#[test]
fn a_type_that_would_take_one_for_a_marker_gets_an_error() {
    let features =
        [(NUMBER, cfg!(feature = "arbitrary_precision")), (RAW, cfg!(feature = "raw_value"))];
    for (key, is_marker) in features {
        if is_marker {
            assert!(decoded::<serde_json::Value>(key).iter().all(Result::is_err));
            assert!(stackjson::from_value::<serde_json::Value>(json!({ key: "12" })).is_err());
        } else {
            assert_ordinary::<serde_json::Value>(key);
        }
        assert!(decoded::<Erased<serde_json::Value>>(key).iter().all(Result::is_err));
        assert!(decoded::<serde_json::Number>(key).iter().all(Result::is_err));
        assert!(decoded::<Decimal>(key).iter().all(Result::is_err));
        assert!(decoded::<Erased<Decimal>>(key).iter().all(Result::is_err));
    }
}
