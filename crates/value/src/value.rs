mod access;
mod builder;
mod child_stack;
mod compare;
mod convert;
pub(crate) mod iterative_drop;
mod walk;

use alloc::string::String;
use alloc::vec;
use core::fmt;
use core::str::FromStr;

use stackjson_builder::Builder;
use stackjson_parser::{Error, Input, Options};

use crate::replay::{Replay, printer};
use crate::{Array, Map, Number};
pub use builder::ValueBuilder;

/// Any JSON value, owned and editable.
///
/// Objects keep their keys in order; of duplicates, the last value stands at the first position.
/// Equality and hashing ignore that order. `Display` and `Debug` give JSON, indented for `{:#}`.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::Value;
///
/// let mut user = Value::parse(r#"{"name":"Ada","tags":["a"]}"#)?;
/// assert_eq!(user["name"], "Ada");
/// assert!(user["no"]["such"][0].is_null());
///
/// user["age"] = 36.into();
/// assert_eq!(user.to_string(), r#"{"name":"Ada","tags":["a"],"age":36}"#);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
#[derive(Default)]
pub enum Value {
    /// `null`
    #[default]
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number.
    Number(Number),
    /// A string.
    String(String),
    /// An array.
    Array(Array),
    /// An object.
    Object(Map),
}

impl Value {
    /// Parses a `&str` or `&[u8]`.
    ///
    /// # Errors
    ///
    /// If it is not one JSON document, or passes a default limit.
    #[inline]
    pub fn parse(input: &(impl Input + ?Sized)) -> Result<Self, Error> {
        Self::parse_with(input, &Options::new())
    }

    /// Like [`parse`](Self::parse), with options.
    ///
    /// # Errors
    ///
    /// If the options do not allow the input.
    #[inline]
    pub fn parse_with(input: &(impl Input + ?Sized), options: &Options) -> Result<Self, Error> {
        // Not generic, so that the parser for this builder is compiled once, in this crate.
        fn parse_text(text: &str, options: &Options) -> Result<Value, Error> {
            stackjson_parser::parse_with(text, ValueBuilder::new(), options)
        }
        parse_text(stackjson_parser::internal::text_of(input, options)?, options)
    }

    /// Feeds the value to a builder, as the parser would from its text, but with empty spans.
    ///
    /// # Errors
    ///
    /// Only the builder's own.
    pub fn replay<'v, B: Builder<'v>>(&'v self, builder: B) -> Result<B::Output, B::Error> {
        Replay::run(builder, |replay| walk::walk(self, replay))
    }

    /// Sorts the keys of every object in the value, by their code points.
    pub fn sort_all_objects(&mut self) {
        let mut pending = vec![self];
        while let Some(value) = pending.pop() {
            match value {
                Self::Array(array) => pending.extend(array.iter_mut().filter(|v| v.has_children())),
                Self::Object(map) => {
                    map.sort_keys();
                    pending.extend(map.values_mut().filter(|v| v.has_children()));
                }
                _ => {}
            }
        }
    }

    #[inline]
    pub(crate) fn has_children(&self) -> bool {
        !self.is_empty()
    }
}

impl Clone for Value {
    fn clone(&self) -> Self {
        let Ok(copy) = self.replay(ValueBuilder::new());
        copy
    }
}

impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.replay(printer(f)).map_err(|_| fmt::Error)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.replay(printer(f)).map_err(|_| fmt::Error)
    }
}
