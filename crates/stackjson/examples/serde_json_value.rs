//! Builds `serde_json::Value`, for code that needs that type and wants this parser's streaming,
//! limits or errors. The builder has an error of its own, for numbers that the type cannot hold.

use std::fmt;

use serde_json::{Map, Number, Value};
use stackjson::{Builder, NumberRef, Numeric, Options, Span, Str};

struct SerdeJson;

#[derive(Debug, PartialEq)]
struct OutOfRange;

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the number is too large for serde_json")
    }
}

type Step<T> = Result<T, OutOfRange>;

impl<'a> Builder<'a> for SerdeJson {
    type Value = Value;
    type Array = Vec<Value>;
    type Object = Map<String, Value>;
    type Key = String;
    type Output = Value;
    type Error = OutOfRange;

    fn null(&mut self, _: Span) -> Step<Value> {
        Ok(Value::Null)
    }
    fn boolean(&mut self, value: bool, _: Span) -> Step<Value> {
        Ok(value.into())
    }
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Value> {
        match number.value() {
            Numeric::Unsigned(value) => Ok(value.into()),
            Numeric::Negative(value) => Ok(value.into()),
            Numeric::Float(_) | Numeric::Text(_) => {
                Number::from_f64(number.to_f64()).map(Value::Number).ok_or(OutOfRange)
            }
        }
    }
    fn string(&mut self, text: Str<'a, '_>, _: Span) -> Step<Value> {
        Ok(Value::String(text.into()))
    }
    fn begin_array(&mut self, _: Span) -> Step<Self::Array> {
        Ok(Vec::new())
    }
    fn element(&mut self, array: &mut Self::Array, value: Value) -> Step<()> {
        array.push(value);
        Ok(())
    }
    fn end_array(&mut self, array: Self::Array, _: Span) -> Step<Value> {
        Ok(array.into())
    }
    fn begin_object(&mut self, _: Span) -> Step<Self::Object> {
        Ok(Map::new())
    }
    fn key(&mut self, _: &mut Self::Object, key: Str<'a, '_>, _: Span) -> Step<String> {
        Ok(key.into())
    }
    fn member(&mut self, object: &mut Self::Object, key: String, value: Value) -> Step<()> {
        if let Some(replaced) = object.insert(key, value) {
            take_apart(replaced);
        }
        Ok(())
    }
    fn end_object(&mut self, object: Self::Object, _: Span) -> Step<Value> {
        Ok(object.into())
    }
    fn finish(&mut self, root: Value) -> Step<Value> {
        Ok(root)
    }
    fn discard_value(&mut self, value: Value) {
        take_apart(value);
    }
    fn discard_array(&mut self, array: Self::Array) {
        take_apart(array.into());
    }
    fn discard_object(&mut self, object: Self::Object) {
        take_apart(object.into());
    }
}

/// Drops a value of any depth. Its own `Drop` recurses, and would overflow the stack on a deep one.
fn take_apart(value: Value) {
    let mut pending = vec![value];
    while let Some(value) = pending.pop() {
        match value {
            Value::Array(array) => pending.extend(array),
            Value::Object(object) => pending.extend(object.into_values()),
            _ => {}
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = r#"{"id": 7, "ratio": 0.91, "tags": ["a\n", null]}"#;
    let value = stackjson::parse(text, SerdeJson)?;
    println!("{value}");
    assert_eq!(value, serde_json::from_str::<Value>(text)?);

    // A tree replays into the same builder.
    assert_eq!(stackjson::Document::parse(text)?.replay(SerdeJson), Ok(value));

    let error = stackjson::parse(r#"{"far": [1e999]}"#, SerdeJson).unwrap_err();
    println!("{error}");
    assert_eq!((error.builder_error(), error.path()), (Some(&OutOfRange), "/far/0"));

    // With no limit on depth, what a repeated key or an error leaves over may be of any depth.
    let unlimited = Options::new().max_depth(usize::MAX);
    let deep = r#"[{"k":"#.repeat(100_000) + "0" + &"}]".repeat(100_000);
    let parse = |text: String| stackjson::parse_with(&text, SerdeJson, &unlimited);
    assert_eq!(parse(format!(r#"{{"a":{deep},"a":1}}"#))?, serde_json::json!({"a": 1}));
    for text in [format!("{deep}?"), format!("[{deep},?"), format!(r#"{{"a":{deep},?"#)] {
        assert!(parse(text).is_err());
    }
    Ok(())
}
