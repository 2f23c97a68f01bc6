//! What serde_json makes of a text, under the rules for where we differ on purpose.

use serde::Deserialize;
use serde_json::Value as Json;

use crate::rules;

/// The value of `text`, or why the default options must refuse it.
pub(crate) fn judge(text: &[u8]) -> Result<Json, String> {
    if rules::too_deep(text) {
        return Err("the nesting passes 1,024 levels".into());
    }
    let text = rules::byte_order_mark(text);
    let verdict = read(text).map_err(|error| error.to_string());
    if verdict.as_ref().is_err_and(|reason| reason.starts_with("number out of range")) {
        return read(&rules::huge_numbers(text)).map_err(|error| error.to_string());
    }
    verdict
}

fn read(text: &[u8]) -> serde_json::Result<Json> {
    let mut deserializer = serde_json::Deserializer::from_slice(text);
    deserializer.disable_recursion_limit();
    Json::deserialize(&mut deserializer).and_then(|value| deserializer.end().map(|()| value))
}

/// Like `assert_eq!`, but the order of members and the sign of zero count too.
///
/// # Panics
///
/// If the values differ.
#[track_caller]
pub fn assert_same(ours: &Json, expected: &Json) {
    assert!(is_same(ours, expected), "ours is {ours}, and should be {expected}");
}

fn is_same(ours: &Json, expected: &Json) -> bool {
    match (ours, expected) {
        (Json::Array(ours), Json::Array(expected)) => {
            ours.len() == expected.len() && ours.iter().zip(expected).all(|(a, b)| is_same(a, b))
        }
        (Json::Object(ours), Json::Object(expected)) => {
            ours.keys().eq(expected.keys())
                && ours.values().zip(expected.values()).all(|(a, b)| is_same(a, b))
        }
        _ => {
            ours == expected
                && ours.as_f64().map(f64::to_bits) == expected.as_f64().map(f64::to_bits)
        }
    }
}
