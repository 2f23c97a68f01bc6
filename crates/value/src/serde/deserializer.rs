//! Decodes Rust types from a tree.

use core::marker::PhantomData;

use serde_core::Deserializer;
use serde_core::de::{self, Expected, Unexpected, Visitor};
use stackjson_builder::Str;
use stackjson_parser::raw::Container;
use stackjson_parser::{Error, ErrorKind};
use stackjson_serde::internal::{
    Escapes, JSON_RAW, KeyDeserializer, MAX_TREE_DEPTH, RAW, TREE, Wanted, describe_number,
    deserializer_methods, tree_too_deep, visit_number, visit_raw, visit_str,
};

use super::children::Children;
use super::frames;
use crate::serde::tree::{Shape, Tree};

/// The same as the default for text.
const MAX_TYPED_DEPTH: usize = 128;

/// Whether the tree, which lives for `'t`, outlives what is decoded from it.
pub(super) trait Lending<'de, 't> {
    fn lend(text: Str<'t, 't>) -> Str<'de, 't>;
}

pub(super) enum Borrowed {}
pub(super) enum Copied {}

impl<'de> Lending<'de, 'de> for Borrowed {
    fn lend(text: Str<'de, 'de>) -> Str<'de, 'de> {
        text
    }
}

impl<'de, 't> Lending<'de, 't> for Copied {
    fn lend(text: Str<'t, 't>) -> Str<'de, 't> {
        Str::transient(text.as_borrowed().unwrap_or_default())
    }
}

/// What kind of visitor is at work, and how many more containers it may open.
#[derive(Clone, Copy)]
pub(super) enum Budget {
    Typed(usize),
    Tree(usize),
}

impl Budget {
    fn spend(self) -> Result<Self, Error> {
        match self {
            Self::Typed(0) => Err(Error::of_kind(
                ErrorKind::DepthLimit,
                format_args!(
                    "the nesting passes the {MAX_TYPED_DEPTH} levels of typed decoding from a tree"
                ),
            )),
            Self::Tree(0) => Err(tree_too_deep()),
            Self::Typed(left) => Ok(Self::Typed(left - 1)),
            Self::Tree(left) => Ok(Self::Tree(left - 1)),
        }
    }
}

pub(super) struct Decoder<'t, T, L> {
    node: T,
    budget: Budget,
    lending: PhantomData<(&'t (), L)>,
}

impl<'t, T: Tree<'t>, L> Decoder<'t, T, L> {
    pub(super) fn new(node: T, budget: Budget) -> Self {
        Self { node, budget, lending: PhantomData }
    }

    pub(super) fn root(node: T) -> Self {
        Self::new(node, Budget::Typed(MAX_TYPED_DEPTH))
    }

    #[cold]
    pub(super) fn mismatch(&self, expected: &dyn Expected) -> Error {
        let unexpected = |found: Unexpected<'_>| de::Error::invalid_type(found, expected);
        match self.node.shape() {
            Shape::Null => unexpected(Unexpected::Unit),
            Shape::Bool(value) => unexpected(Unexpected::Bool(value)),
            Shape::Number(number) => Error::mismatch(expected, describe_number(number)),
            Shape::String(text) => unexpected(Unexpected::Str(&text)),
            Shape::Array(_) => unexpected(Unexpected::Seq),
            Shape::Object(_) => unexpected(Unexpected::Map),
        }
    }

    fn number<'de, V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Result<V::Value, Error> {
        match self.node.shape() {
            Shape::Number(number) => visit_number(number, wanted, visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    /// Decodes the value if it has a shape that the visitor asked for.
    fn only<'de, V: Visitor<'de>>(
        self,
        fits: fn(&Shape<'t, T>) -> bool,
        visitor: V,
    ) -> Result<V::Value, Error>
    where
        L: Lending<'de, 't>,
    {
        if fits(&self.node.shape()) {
            self.deserialize_any(visitor)
        } else {
            Err(self.mismatch(&visitor))
        }
    }

    #[inline]
    fn scalar<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        L: Lending<'de, 't>,
    {
        match (self.node.shape(), self.budget) {
            (Shape::Bool(value), _) => visitor.visit_bool(value),
            (Shape::Number(number), Budget::Typed(_)) => {
                visit_number(number, Wanted::AnyOrDigits, visitor)
            }
            (Shape::Number(number), Budget::Tree(_)) => visit_number(number, Wanted::Tree, visitor),
            (Shape::String(text), _) => visit_str(L::lend(text), visitor),
            _ => visitor.visit_unit(),
        }
    }

    fn array<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        L: Lending<'de, 't>,
    {
        let mut children =
            Children::<T, L, _>::new(frames::elements(&self.node), self.budget.spend()?);
        let result = visitor.visit_seq(&mut children);
        children.leave_array(result)
    }

    fn object<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        L: Lending<'de, 't>,
    {
        let mut children =
            Children::<T, L, _>::new(frames::members(&self.node), self.budget.spend()?);
        let result = visitor.visit_map(&mut children);
        children.leave_object(result)
    }
}

impl<'de, 't, T: Tree<'t>, L: Lending<'de, 't>> Deserializer<'de> for Decoder<'t, T, L> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match frames::container(&self.node) {
            None => self.scalar(visitor),
            Some(Container::Array) => self.array(visitor),
            Some(Container::Object) => self.object(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Shape::Null = self.node.shape() {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match name {
            RAW | JSON_RAW => {
                let json = self.node.to_json().map_err(<Error as de::Error>::custom)?;
                visit_raw(name, Str::transient(&json), visitor)
            }
            TREE => Self::new(self.node, Budget::Tree(MAX_TREE_DEPTH)).deserialize_any(visitor),
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.node.shape() {
            Shape::String(name) => {
                visitor.visit_enum(KeyDeserializer::new(L::lend(name), Escapes::Absent))
            }
            Shape::Object(members) => {
                let mut children = Children::<T, L, _>::new(members, self.budget.spend()?);
                let result = visitor.visit_enum(&mut children);
                children.leave_object(result)
            }
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    deserializer_methods!(numbers 'de);

    deserializer_methods! { alias 'de;
        deserialize_bool() => only(|shape| matches!(shape, Shape::Bool(_)));
        deserialize_unit() deserialize_unit_struct(&str) => only(|shape| matches!(shape, Shape::Null));
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier()
            => only(|shape| matches!(shape, Shape::String(_)));
        deserialize_bytes() deserialize_byte_buf()
            => only(|shape| matches!(shape, Shape::String(_) | Shape::Array(_)));
        deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&str, usize)
            => only(|shape| matches!(shape, Shape::Array(_)));
        deserialize_map() => only(|shape| matches!(shape, Shape::Object(_)));
        deserialize_struct(&str, &[&str]) => only(|shape| matches!(shape, Shape::Array(_) | Shape::Object(_)));
    }
}
