//! One view of both trees, so that each of serde's traits is implemented once.

use alloc::string::String;
use core::slice;

use serde_core::de::Visitor;
use stackjson_builder::{NumberRef, Str};
use stackjson_parser::Error;
use stackjson_writer::{Style, WriteError, Writer};

use crate::document::{Elements, Members};
use crate::{Node, Value, map};

/// A reference to a value in a tree.
pub(super) trait NodeRef<'t>: Copy {
    type Elements: Iterator<Item = Self>;
    type Members: Iterator<Item = (Str<'t, 't>, Self)>;

    fn shape(self) -> Shape<'t, Self>;

    fn to_json(self) -> Result<String, WriteError>;

    /// Whether more of the value may still arrive. The next two methods are for such a value.
    #[inline(always)]
    fn is_unfinished(self) -> bool {
        false
    }

    /// Fails for a use in which a part of the value would be taken for the whole.
    #[inline(always)]
    fn require_finished(self) -> Result<(), Error> {
        Ok(())
    }

    /// Gives the value to the visitor that fills serde's buffer.
    fn buffer_unfinished<'de, V: Visitor<'de>>(
        self,
        _: impl FnOnce(Str<'t, 't>) -> Str<'de, 't>,
        _: V,
    ) -> Result<V::Value, Error> {
        unreachable!("this kind of tree is always finished")
    }
}

/// What kind of value a node is, with its content.
pub(super) enum Shape<'t, T: NodeRef<'t>> {
    Null,
    Bool(bool),
    Number(NumberRef<'t>),
    String(Str<'t, 't>),
    Array(T::Elements),
    Object(T::Members),
}

/// An iterator over members that gives each key as a [`Str`].
pub(super) struct StrKeys<I>(pub(super) I);

impl<'t, K: AsRef<str> + ?Sized + 't, T, I: Iterator<Item = (&'t K, T)>> Iterator for StrKeys<I> {
    type Item = (Str<'t, 't>, T);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (Str::borrowed(key.as_ref()), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<'v> NodeRef<'v> for &'v Value {
    type Elements = slice::Iter<'v, Value>;
    type Members = StrKeys<map::Iter<'v>>;

    #[inline(always)]
    fn shape(self) -> Shape<'v, Self> {
        match self {
            Value::Null => Shape::Null,
            Value::Bool(value) => Shape::Bool(*value),
            Value::Number(number) => Shape::Number(number.as_number_ref()),
            Value::String(string) => Shape::String(Str::borrowed(string)),
            Value::Array(array) => Shape::Array(array.iter()),
            Value::Object(map) => Shape::Object(StrKeys(map.iter())),
        }
    }

    fn to_json(self) -> Result<String, WriteError> {
        self.replay(Writer::for_string(Style::compact()))
    }
}

impl<'d> NodeRef<'d> for Node<'d> {
    type Elements = Elements<'d>;
    type Members = StrKeys<Members<'d>>;

    fn shape(self) -> Shape<'d, Self> {
        let text = || self.as_str().map(|text| Shape::String(Str::borrowed(text)));
        let children = || {
            self.as_array().map(Shape::Array).or(self.as_object().map(StrKeys).map(Shape::Object))
        };
        let scalar = || self.as_number().map(Shape::Number).or(self.as_bool().map(Shape::Bool));
        text().or_else(scalar).or_else(children).unwrap_or(Shape::Null)
    }

    fn to_json(self) -> Result<String, WriteError> {
        self.replay(Writer::for_string(Style::compact()))
    }
}
