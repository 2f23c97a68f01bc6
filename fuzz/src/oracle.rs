//! What serde_json makes of a text, under the rules for where we differ on purpose.

use serde::Deserialize;
use serde_json::Value as Json;

use crate::rules;

/// The value of `text`, or why the default options must refuse it.
pub(crate) fn judge(text: &[u8]) -> Result<Json, String> {
    if rules::too_deep(text) {
        return Err("the nesting passes 1,024 levels".into());
    }
    let text = rules::huge_numbers(rules::byte_order_mark(text));
    let mut deserializer = serde_json::Deserializer::from_slice(&text);
    deserializer.disable_recursion_limit();
    Json::deserialize(&mut deserializer)
        .and_then(|value| deserializer.end().map(|()| value))
        .map_err(|error| error.to_string())
}

/// Like `assert_eq!`, but the order of members and the sign of zero count too.
///
/// # Panics
///
/// If the values differ.
#[track_caller]
pub fn assert_same(ours: &Json, expected: &Json) {
    assert_eq!(ours.to_string(), expected.to_string(), "ours is on the left");
}
