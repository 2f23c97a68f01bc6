//! serde's traits for `Value` and `Document`. With our own serializers and deserializers, a tree
//! goes flat, in a loop. Any other has to recurse, so there the depth is limited.

mod children;
mod deserializer;
mod growing;
pub(crate) mod macros;
mod node_ref;
mod partial;
mod roots;
mod serialize;
mod small_frames;
mod walk;

use serde_core::de::{self, DeserializeOwned, Unexpected};
use serde_core::{Deserialize, Deserializer, Serialize};
use stackjson_parser::{Error, Options};
use stackjson_serde::internal::{Encoder, Target, deserialize_tree};

use crate::{Array, Map, Number, Value, ValueBuilder};
pub(crate) use growing::decode_growing;
pub use partial::{CutScalar, from_partial, from_partial_with};

/// Converts anything serializable into a [`Value`]. NaN and the infinities become `null`.
///
/// ```
/// # use stackjson_value as stackjson;
/// assert_eq!(stackjson::to_value((1, "two"))?.to_string(), r#"[1,"two"]"#);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Errors
///
/// If `T` has a map key that cannot be a string, or its `Serialize` fails.
pub fn to_value<T: Serialize>(value: T) -> Result<Value, Error> {
    value.serialize(&mut Encoder::new(ValueBuilder::new()))
}

/// Decodes a `T` from a [`Value`]. To keep the value, or borrow from it, use `T::deserialize(&value)`.
///
/// ```
/// # use stackjson_value as stackjson;
/// let error = stackjson::from_value::<Vec<u8>>("[1, 300]".parse()?).unwrap_err();
/// assert_eq!(error.to_string(), "/1: expected u8, found 300");
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Errors
///
/// If the value does not fit `T`, or `T` is nested more than 128 deep. The error has a path, but
/// no position.
pub fn from_value<T: DeserializeOwned>(value: Value) -> Result<T, Error> {
    T::deserialize(value)
}

impl Target for ValueBuilder {
    fn convert_error(error: core::convert::Infallible) -> Error {
        match error {}
    }

    fn raw(&mut self, json: &str, options: &Options) -> Result<Value, Error> {
        Value::parse_with(json, options)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize_tree(deserializer, ValueBuilder::new())
    }
}

macro_rules! deserializes_through_value {
    ($($type:ty: $variant:ident, $expected:literal;)*) => {$(
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                match Value::deserialize(deserializer)? {
                    Value::$variant(wanted) => Ok(wanted),
                    other => Err(de::Error::invalid_type(unexpected(&other), &$expected)),
                }
            }
        }
    )*};
}

deserializes_through_value! {
    Number: Number, "a number";
    Array: Array, "an array";
    Map: Object, "an object";
}

fn unexpected(value: &Value) -> Unexpected<'_> {
    match value {
        Value::Null => Unexpected::Unit,
        Value::Bool(value) => Unexpected::Bool(*value),
        Value::Number(_) => Unexpected::Other("a number"),
        Value::String(text) => Unexpected::Str(text),
        Value::Array(_) => Unexpected::Seq,
        Value::Object(_) => Unexpected::Map,
    }
}
