//! [`Tree`], the short way to a data model of your own.

mod builder;

use alloc::borrow::Cow;
use alloc::vec::Vec;

use stackjson_builder::{NumberRef, Str};

pub use builder::TreeBuilder;

/// Says how to make each kind of value in a tree of your own, or of another crate.
///
/// [`TreeBuilder`] makes a [`Builder`](stackjson_builder::Builder) of it, which is safe at any depth
/// even if your tree drops by recursion: whatever a failure or a repeated key leaves over is taken
/// apart in a loop. For spans, skipping, or every member of an object with repeated keys, implement
/// `Builder` itself.
///
/// `'a` is the lifetime of the input, from which your strings and keys may borrow.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_value as builders; }
/// use serde_json::Value;
/// use stackjson::builders::{Scalar, Tree, TreeBuilder};
///
/// struct SerdeJson;
///
/// impl Tree<'_> for SerdeJson {
///     type Value = Value;
///     type Key = String;
///     type Error = &'static str;
///
///     fn scalar(&mut self, scalar: Scalar<'_, '_>) -> Result<Value, Self::Error> {
///         Ok(match scalar {
///             Scalar::Null => Value::Null,
///             Scalar::Bool(value) => value.into(),
///             Scalar::Number(number) => number.as_i64().ok_or("only integers are wanted")?.into(),
///             Scalar::String(text) => text.as_str().into(),
///         })
///     }
///     fn array(&mut self, elements: Vec<Value>) -> Value {
///         Value::Array(elements)
///     }
///     fn object(&mut self, members: impl Iterator<Item = (String, Value)>) -> Value {
///         Value::Object(members.collect())
///     }
///     fn take_children(&mut self, value: Value, children: &mut Vec<Value>) {
///         match value {
///             Value::Array(elements) => children.extend(elements),
///             Value::Object(members) => children.extend(members.into_values()),
///             _ => {}
///         }
///     }
/// }
///
/// assert_eq!(stackjson::parse(r#"{"id": 7}"#, TreeBuilder::new(SerdeJson)).unwrap()["id"], 7);
/// assert_eq!(stackjson::parse("[0.5]", TreeBuilder::new(SerdeJson)).unwrap_err().path(), "/0");
/// ```
pub trait Tree<'a> {
    /// A value of the tree.
    type Value;
    /// The key of a member: `String`, `Cow<'a, str>`, `Box<str>` or the like.
    type Key: From<Cow<'a, str>> + AsRef<str>;
    /// Your reason for refusing a scalar; [`Infallible`](core::convert::Infallible) if you never do.
    type Error;

    /// Makes a value that has no children.
    ///
    /// # Errors
    ///
    /// If your tree cannot hold it. The caller gets the error with a position and a path.
    fn scalar(&mut self, scalar: Scalar<'a, '_>) -> Result<Self::Value, Self::Error>;

    /// Makes an array. The vector has no spare room.
    fn array(&mut self, elements: Vec<Self::Value>) -> Self::Value;

    /// Makes an object. The members are in the order of the text, and their count is exact in
    /// `size_hint`. No key comes twice: of repeated keys, the last value stands at the first position.
    fn object(&mut self, members: impl Iterator<Item = (Self::Key, Self::Value)>) -> Self::Value;

    /// Moves the children of a value, if it has any, to the end of `children`.
    fn take_children(&mut self, value: Self::Value, children: &mut Vec<Self::Value>);

    /// Drops a value without recursion. Use it on a result that may be deeper than your stack allows.
    fn take_apart(&mut self, value: Self::Value) {
        let mut pending = Vec::new();
        self.take_children(value, &mut pending);
        while let Some(value) = pending.pop() {
            self.take_children(value, &mut pending);
        }
    }
}

/// A value that has no children. Text borrows from the input for `'a`, or from the parser for `'s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// With a tag of its own, the compiler merges the `match` that makes a scalar with the one that reads it.
#[repr(usize)]
pub enum Scalar<'a, 's> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number.
    Number(NumberRef<'s>),
    /// A string, unescaped.
    String(Str<'a, 's>),
}
