//! Decodes Rust types from a tree.

use alloc::vec::Vec;
use core::marker::PhantomData;

use serde_core::Deserializer;
use serde_core::de::{self, Expected, Unexpected, Visitor};
use stackjson_builder::Str;
use stackjson_parser::internal::Container;
use stackjson_parser::{Error, ErrorKind};
use stackjson_serde::internal::{
    Escapes, FlatMap, FlatSource, JSON_RAW, KeyDeserializer, MAX_TREE_DEPTH, RAW, TREE, Wanted,
    describe_number, deserializer_methods, takes_flat_map, tree_too_deep, visit_number, visit_raw,
    visit_str,
};

use super::children::Children;
use super::node_ref::{NodeRef, Shape};
use super::small_frames;
use super::walk::Rest;

/// How deep a type other than a tree may be. It equals the default of `Options::max_typed_depth`.
const MAX_TYPED_DEPTH: usize = 128;

/// Whether a visitor may borrow strings from the tree, which lives for `'t`.
pub(super) trait Borrowing<'de, 't> {
    fn for_visitor(text: Str<'t, 't>) -> Str<'de, 't>;
}

/// The tree outlives the result, which may borrow from it.
pub(super) enum Borrowed {}

/// The tree is dropped after decoding, so the visitor has to copy what it keeps.
pub(super) enum Copied {}

impl<'de> Borrowing<'de, 'de> for Borrowed {
    fn for_visitor(text: Str<'de, 'de>) -> Str<'de, 'de> {
        text
    }
}

impl<'de, 't> Borrowing<'de, 't> for Copied {
    fn for_visitor(text: Str<'t, 't>) -> Str<'de, 't> {
        Str::transient(text.as_borrowed().unwrap_or_default())
    }
}

/// How many more containers may be opened, by the visitor of a Rust type or by that of a tree.
#[derive(Clone, Copy)]
pub(super) enum DepthLeft {
    Typed(usize),
    Tree(usize),
}

impl DepthLeft {
    fn descend(self) -> Result<Self, Error> {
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

/// The deserializer of one value in a tree.
pub(super) struct Decoder<'t, T, B> {
    node: T,
    depth_left: DepthLeft,
    borrowing: PhantomData<(&'t (), B)>,
}

impl<'t, T: NodeRef<'t>, B> Decoder<'t, T, B> {
    pub(super) fn new(node: T, depth_left: DepthLeft) -> Self {
        Self { node, depth_left, borrowing: PhantomData }
    }

    pub(super) fn root(node: T) -> Self {
        Self::new(node, DepthLeft::Typed(MAX_TYPED_DEPTH))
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
    fn if_shape<'de, V: Visitor<'de>>(
        self,
        fits: fn(&Shape<'t, T>) -> bool,
        visitor: V,
    ) -> Result<V::Value, Error>
    where
        B: Borrowing<'de, 't>,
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
        B: Borrowing<'de, 't>,
    {
        match (self.node.shape(), self.depth_left) {
            (Shape::Bool(value), _) => visitor.visit_bool(value),
            (Shape::Number(number), DepthLeft::Typed(_)) => {
                visit_number(number, Wanted::AnyOrDigits, visitor)
            }
            (Shape::Number(number), DepthLeft::Tree(_)) => {
                visit_number(number, Wanted::Tree, visitor)
            }
            (Shape::String(text), _) => visit_str(B::for_visitor(text), visitor),
            _ => visitor.visit_unit(),
        }
    }

    fn array<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        B: Borrowing<'de, 't>,
    {
        let mut children = Children::<T, B, _>::new(
            small_frames::elements(&self.node),
            self.depth_left.descend()?,
        );
        let result = visitor.visit_seq(&mut children);
        children.leave_array(result)
    }

    fn object<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        B: Borrowing<'de, 't>,
    {
        let mut children =
            Children::<T, B, _>::new(small_frames::members(&self.node), self.depth_left.descend()?);
        let result = visitor.visit_map(&mut children);
        children.leave_object(result)
    }
}

/// A tree that is shown to the visitor of another, without recursion.
struct FlatTree<'t, T: NodeRef<'t>, B> {
    due: Decoder<'t, T, B>,
    open: Vec<Rest<'t, T>>,
}

impl<'de, 't, T: NodeRef<'t>, B: Borrowing<'de, 't>> FlatSource<'de> for FlatTree<'t, T, B> {
    #[inline]
    fn next_child(&mut self) -> Result<Option<Str<'de, '_>>, Error> {
        let next = match self.open.last_mut() {
            Some(Rest::Elements(rest)) => rest.next().map(|child| (Str::borrowed(""), child)),
            Some(Rest::Members(rest)) => rest.next(),
            None => None,
        };
        let Some((key, child)) = next else {
            self.open.pop();
            return Ok(None);
        };
        self.due.node = child;
        Ok(Some(B::for_visitor(key)))
    }

    #[inline]
    fn value<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        match self.due.node.shape() {
            Shape::Array(elements) => {
                self.open.push(Rest::Elements(elements));
                visitor.visit_char('[')
            }
            Shape::Object(members) => {
                self.open.push(Rest::Members(members));
                visitor.visit_char('{')
            }
            Shape::Number(number) => visit_number(number, Wanted::Tree, visitor),
            _ => self.due.scalar(visitor),
        }
    }
}

impl<'de, 't, T: NodeRef<'t>, B: Borrowing<'de, 't>> Deserializer<'de> for Decoder<'t, T, B> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match small_frames::container(&self.node) {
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
            TREE if takes_flat_map::<V>() => {
                visitor.visit_map(FlatMap(FlatTree { due: self, open: Vec::new() }))
            }
            TREE => Self::new(self.node, DepthLeft::Tree(MAX_TREE_DEPTH)).deserialize_any(visitor),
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
                visitor.visit_enum(KeyDeserializer::new(B::for_visitor(name), Escapes::Absent))
            }
            Shape::Object(members) => {
                let mut children = Children::<T, B, _>::new(members, self.depth_left.descend()?);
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
        deserialize_bool() => if_shape(|shape| matches!(shape, Shape::Bool(_)));
        deserialize_unit() deserialize_unit_struct(&str) => if_shape(|shape| matches!(shape, Shape::Null));
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier()
            => if_shape(|shape| matches!(shape, Shape::String(_)));
        deserialize_bytes() deserialize_byte_buf()
            => if_shape(|shape| matches!(shape, Shape::String(_) | Shape::Array(_)));
        deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&str, usize)
            => if_shape(|shape| matches!(shape, Shape::Array(_)));
        deserialize_map() => if_shape(|shape| matches!(shape, Shape::Object(_)));
        deserialize_struct(&str, &[&str]) => if_shape(|shape| matches!(shape, Shape::Array(_) | Shape::Object(_)));
    }
}
