//! Reads JSON straight into the tree of the `toml` crate, which has no null.

use stackjson::builders::{Scalar, Tree, TreeBuilder};
use toml::Value;

pub(crate) struct Toml;

impl Tree<'_> for Toml {
    type Value = Value;
    type Key = String;
    type Error = &'static str;

    fn scalar(&mut self, scalar: Scalar<'_, '_>) -> Result<Value, Self::Error> {
        Ok(match scalar {
            Scalar::Null => return Err("TOML has no null"),
            Scalar::Bool(value) => value.into(),
            Scalar::String(text) => text.as_str().into(),
            Scalar::Number(n) if n.is_integer() => n.as_i64().ok_or("too large for TOML")?.into(),
            Scalar::Number(n) => n.to_f64().into(),
        })
    }
    fn array(&mut self, elements: Vec<Value>) -> Value {
        Value::Array(elements)
    }
    fn object(&mut self, members: impl Iterator<Item = (String, Value)>) -> Value {
        Value::Table(members.collect())
    }
    fn take_children(&mut self, value: Value, children: &mut Vec<Value>) {
        match value {
            Value::Array(elements) => children.extend(elements),
            Value::Table(members) => children.extend(members.into_iter().map(|(_, value)| value)),
            _ => {}
        }
    }
}

fn main() {
    let value = stackjson::parse(r#"{"ports": [80, 443]}"#, TreeBuilder::new(Toml)).unwrap();
    assert_eq!(value["ports"][1].as_integer(), Some(443));
    println!("{}", stackjson::parse(r#"{"port": null}"#, TreeBuilder::new(Toml)).unwrap_err());
}
