//! Builds `serde_json::Value`, for code that needs that type and wants this parser's streaming,
//! limits or errors.

use serde_json::{Number, Value};
use stackjson::builders::{Numeric, Scalar, Tree, TreeBuilder};

pub(crate) struct SerdeJson;

impl Tree<'_> for SerdeJson {
    type Value = Value;
    type Key = String;
    type Error = &'static str;

    fn scalar(&mut self, scalar: Scalar<'_, '_>) -> Result<Value, Self::Error> {
        Ok(match scalar {
            Scalar::Null => Value::Null,
            Scalar::Bool(value) => value.into(),
            Scalar::String(text) => text.as_str().into(),
            Scalar::Number(number) => match number.value() {
                Numeric::Unsigned(value) => value.into(),
                Numeric::Negative(value) => value.into(),
                _ => Number::from_f64(number.to_f64()).ok_or("the number is too large")?.into(),
            },
        })
    }
    fn array(&mut self, elements: Vec<Value>) -> Value {
        Value::Array(elements)
    }
    fn object(&mut self, members: impl Iterator<Item = (String, Value)>) -> Value {
        Value::Object(members.collect())
    }
    fn take_children(&mut self, value: Value, children: &mut Vec<Value>) {
        match value {
            Value::Array(elements) => children.extend(elements),
            Value::Object(members) => children.extend(members.into_values()),
            _ => {}
        }
    }
}

fn main() {
    let value = stackjson::parse(r#"{"ids": [7, -8, 0.5]}"#, TreeBuilder::new(SerdeJson));
    assert_eq!(value, Ok(serde_json::json!({"ids": [7, -8, 0.5]})));
    println!("{}", stackjson::parse("[1e999]", TreeBuilder::new(SerdeJson)).unwrap_err());
}
