//! Decodes Rust types from a tree.

use alloc::vec::Vec;
use core::marker::PhantomData;

use serde_core::Deserializer;
use serde_core::de::{self, Expected, Visitor};
use stackjson_builder::Str;
use stackjson_parser::internal::Container;
use stackjson_parser::{Error, ErrorKind, Event, Options};
use stackjson_serde::internal::{
    FlatSource, KeyDeserializer, Marker, TreeDepth, Wanted, deserializer_methods, fills_buffer,
    unexpected, visit_event,
};

use super::children::NodeChildren;
use super::node_ref::{NodeRef, Shape};
use super::small_frames;
use super::walk::Rest;

/// Whether a visitor may borrow strings from the tree, which lives for `'t`.
pub(super) trait Lending<'de, 't> {
    fn for_visitor(text: Str<'t, 't>) -> Str<'de, 't>;
}

/// The tree outlives the result, which may borrow from it.
pub(super) enum Borrowed {}

/// The tree is dropped after decoding, so the visitor has to copy what it keeps.
pub(super) enum Copied {}

impl<'de> Lending<'de, 'de> for Borrowed {
    fn for_visitor(text: Str<'de, 'de>) -> Str<'de, 'de> {
        text
    }
}

impl<'de, 't> Lending<'de, 't> for Copied {
    fn for_visitor(text: Str<'t, 't>) -> Str<'de, 't> {
        Str::transient(text.as_borrowed().expect("a tree lends its strings"))
    }
}

/// How many more containers may be opened, by the visitor of a Rust type or by that of a tree.
#[derive(Clone, Copy)]
pub(super) enum DepthLeft {
    Typed { left: u32, limit: u32 },
    Tree(usize),
}

impl DepthLeft {
    pub(super) fn typed(limit: usize) -> Self {
        let limit = limit.try_into().unwrap_or(u32::MAX);
        Self::Typed { left: limit, limit }
    }

    fn descend(self) -> Result<Self, Error> {
        match self {
            Self::Typed { left: 0, limit } => Err(Error::of_kind(
                ErrorKind::DepthLimit,
                format_args!("the nesting passes the {limit} levels of typed decoding from a tree"),
            )),
            Self::Tree(0) => Err(TreeDepth::error()),
            Self::Typed { left, limit } => Ok(Self::Typed { left: left - 1, limit }),
            Self::Tree(left) => Ok(Self::Tree(left - 1)),
        }
    }
}

/// The deserializer of one value in a tree.
pub(super) struct NodeDecoder<'t, T, B> {
    node: T,
    depth_left: DepthLeft,
    borrowing: PhantomData<(&'t (), B)>,
}

impl<'t, T: NodeRef<'t>, B> NodeDecoder<'t, T, B> {
    pub(super) fn new(node: T, depth_left: DepthLeft) -> Self {
        Self { node, depth_left, borrowing: PhantomData }
    }

    pub(super) fn root(node: T) -> Self {
        Self::new(node, DepthLeft::typed(const { Options::new().typed_depth() }))
    }

    /// The event with which a parser would start the value.
    #[inline]
    fn first_event<'de>(&self, lend: impl FnOnce(Str<'t, 't>) -> Str<'de, 't>) -> Event<'de, 't> {
        match self.node.shape() {
            Shape::Null => Event::Null,
            Shape::Bool(value) => Event::Bool(value),
            Shape::Number(number) => Event::Number(number),
            Shape::String(text) => Event::String(lend(text)),
            Shape::Array(_) => Event::BeginArray,
            Shape::Object(_) => Event::BeginObject,
        }
    }

    #[cold]
    pub(super) fn mismatch(&self, expected: &dyn Expected) -> Error {
        unexpected(self.first_event(|text| text), expected)
    }

    fn number<'de, V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Result<V::Value, Error> {
        match self.node.shape() {
            Shape::Number(number) => visit_event(Event::Number(number), wanted, visitor),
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
        B: Lending<'de, 't>,
    {
        if fits(&self.node.shape()) {
            self.deserialize_any(visitor)
        } else {
            Err(self.mismatch(&visitor))
        }
    }

    fn whole_string<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error>
    where
        B: Lending<'de, 't>,
    {
        self.node.require_finished()?;
        self.deserialize_str(visitor)
    }

    #[inline]
    fn scalar<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        B: Lending<'de, 't>,
    {
        let wanted = match self.depth_left {
            DepthLeft::Typed { .. } => Wanted::AnyOrDigits,
            DepthLeft::Tree(_) => Wanted::Tree,
        };
        visit_event(self.first_event(B::for_visitor), wanted, visitor)
    }

    fn array<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        B: Lending<'de, 't>,
    {
        let mut children = NodeChildren::<T, B, _>::new(
            small_frames::elements(&self.node),
            self.depth_left.descend()?,
        );
        let result = visitor.visit_seq(&mut children);
        children.leave_array(result)
    }

    fn object<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error>
    where
        B: Lending<'de, 't>,
    {
        let mut children = NodeChildren::<T, B, _>::new(
            small_frames::members(&self.node),
            self.depth_left.descend()?,
        );
        let result = visitor.visit_map(&mut children);
        children.leave_object(result)
    }
}

/// A tree that is shown to the visitor of another, without recursion.
struct FlatTree<'t, T: NodeRef<'t>, B> {
    due: NodeDecoder<'t, T, B>,
    open: Vec<Rest<'t, T>>,
}

impl<'de, 't, T: NodeRef<'t>, B: Lending<'de, 't>> FlatSource<'de> for FlatTree<'t, T, B> {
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
            Shape::Array(elements) => self.open.push(Rest::Elements(elements)),
            Shape::Object(members) => self.open.push(Rest::Members(members)),
            _ => {}
        }
        visit_event(self.due.first_event(B::for_visitor), Wanted::Tree, visitor)
    }
}

impl<'de, 't, T: NodeRef<'t>, B: Lending<'de, 't>> Deserializer<'de> for NodeDecoder<'t, T, B> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match small_frames::container(&self.node) {
            _ if self.node.is_unfinished() && fills_buffer(&visitor) => {
                self.node.buffer_unfinished(B::for_visitor, visitor)
            }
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
        match Marker::of(name) {
            Some(marker @ (Marker::Raw | Marker::JsonRaw)) => {
                self.node.require_finished()?;
                let json = self.node.to_json().map_err(<Error as de::Error>::custom)?;
                marker.visit_raw(Str::transient(&json), visitor)
            }
            Some(Marker::Tree) if FlatTree::<T, B>::is_taken_by::<V>() => {
                FlatTree { due: self, open: Vec::new() }.show(visitor)
            }
            Some(Marker::Tree) => {
                Self::new(self.node, DepthLeft::Tree(TreeDepth::MAX)).deserialize_any(visitor)
            }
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
                self.node.require_finished()?;
                visitor.visit_enum(KeyDeserializer::new(B::for_visitor(name)))
            }
            Shape::Object(members) => {
                let mut children =
                    NodeChildren::<T, B, _>::new(members, self.depth_left.descend()?);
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
        deserialize_char() deserialize_identifier() => whole_string();
        deserialize_str() deserialize_string() => if_shape(|shape| matches!(shape, Shape::String(_)));
        deserialize_bytes() deserialize_byte_buf()
            => if_shape(|shape| matches!(shape, Shape::String(_) | Shape::Array(_)));
        deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&str, usize)
            => if_shape(|shape| matches!(shape, Shape::Array(_)));
        deserialize_map() => if_shape(|shape| matches!(shape, Shape::Object(_)));
        deserialize_struct(&str, &[&str]) => if_shape(|shape| matches!(shape, Shape::Array(_) | Shape::Object(_)));
    }
}
