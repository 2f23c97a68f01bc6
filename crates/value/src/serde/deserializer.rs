//! Decodes Rust types from a tree. As an error passes out through each container, it gains that
//! step of its path.

use core::marker::PhantomData;

use serde_core::de::{
    self, DeserializeSeed, EnumAccess, Expected, IntoDeserializer, MapAccess, SeqAccess,
    Unexpected, VariantAccess, Visitor,
};
use serde_core::{Deserialize, Deserializer};
use stackjson_builder::Str;
use stackjson_parser::{Error, ErrorKind};
use stackjson_serde::raw::{
    Handshake, KeyDeserializer, MAX_TREE_DEPTH, Spelled, Wanted, describe_number, marker,
    tree_too_deep, visit_number, visit_str,
};
use stackjson_serde::{deserialize_as, forward_deserializer};
use stackjson_writer::{Style, Writer};

use crate::replay::{Shape, Tree, replay};
use crate::{Node, Value};

/// The same as the default for text.
const MAX_TYPED_DEPTH: usize = 128;

/// Whether the tree, which lives for `'t`, outlives what is decoded from it.
trait Lending<'de, 't> {
    fn lend(text: Str<'t, 't>) -> Str<'de, 't>;
}

enum Borrowed {}
enum Copied {}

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
enum Budget {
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

struct Decoder<'t, T, L> {
    node: T,
    budget: Budget,
    lending: PhantomData<(&'t (), L)>,
}

impl<'t, T: Tree<'t>, L> Decoder<'t, T, L> {
    fn new(node: T, budget: Budget) -> Self {
        Self { node, budget, lending: PhantomData }
    }

    fn root(node: T) -> Self {
        Self::new(node, Budget::Typed(MAX_TYPED_DEPTH))
    }

    #[cold]
    fn misfit(&self, expected: &dyn Expected) -> Error {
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
            _ => Err(self.misfit(&visitor)),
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
            Err(self.misfit(&visitor))
        }
    }

    fn children<I>(&self, rest: I) -> Result<Children<'t, T, L, I>, Error> {
        Ok(Children {
            rest,
            budget: self.budget.spend()?,
            len: 0,
            member: None,
            lending: PhantomData,
        })
    }

    fn array<'de, V: Visitor<'de>>(
        self,
        elements: T::Elements,
        visitor: V,
    ) -> Result<V::Value, Error>
    where
        L: Lending<'de, 't>,
    {
        let mut children = self.children(elements)?;
        visitor
            .visit_seq(&mut children)
            .and_then(|value| children.leave("the end of the array", value))
    }

    fn object<'de, V: Visitor<'de>>(
        self,
        members: T::Members,
        visitor: V,
    ) -> Result<V::Value, Error>
    where
        L: Lending<'de, 't>,
    {
        let mut children = self.children(members)?;
        visitor
            .visit_map(&mut children)
            .and_then(|value| children.leave("the end of the object", value))
    }
}

impl<'de, 't, T: Tree<'t>, L: Lending<'de, 't>> Deserializer<'de> for Decoder<'t, T, L> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match (self.node.shape(), self.budget) {
            (Shape::Null, _) => visitor.visit_unit(),
            (Shape::Bool(value), _) => visitor.visit_bool(value),
            (Shape::Number(_), Budget::Typed(_)) => self.number(Wanted::Any, visitor),
            (Shape::Number(_), Budget::Tree(_)) => self.number(Wanted::Tree, visitor),
            (Shape::String(text), _) => visit_str(L::lend(text), visitor),
            (Shape::Array(elements), _) => self.array(elements, visitor),
            (Shape::Object(members), _) => self.object(members, visitor),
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
            marker::RAW => {
                let json = replay(self.node, Writer::for_string(Style::compact()));
                visitor.visit_enum(Handshake(Str::transient(
                    &json.map_err(<Error as de::Error>::custom)?,
                )))
            }
            marker::TREE => {
                Self::new(self.node, Budget::Tree(MAX_TREE_DEPTH)).deserialize_any(visitor)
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
                visitor.visit_enum(KeyDeserializer::new(L::lend(name), Spelled::Plainly))
            }
            Shape::Object(members) => {
                let mut children = self.children(members)?;
                let value = visitor.visit_enum(&mut children)?;
                children.leave("the end of the object", value)
            }
            _ => Err(self.misfit(&visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    deserialize_as! { 'de;
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() => number(Wanted::Integer);
        deserialize_i128() => number(Wanted::I128);
        deserialize_u128() => number(Wanted::U128);
        deserialize_f32() => number(Wanted::F32);
        deserialize_f64() => number(Wanted::Any);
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

struct Children<'t, T, L, I> {
    rest: I,
    budget: Budget,
    len: usize,
    /// The member whose key has been read.
    member: Option<(Str<'t, 't>, T)>,
    lending: PhantomData<L>,
}

impl<'t, T: Tree<'t>, L, I: Iterator> Children<'t, T, L, I> {
    fn leave<V>(&mut self, end: &str, value: V) -> Result<V, Error> {
        match self.rest.by_ref().count() {
            0 => Ok(value),
            more => Err(Error::mismatch(end, format_args!("{more} more"))),
        }
    }

    fn member_value<V>(
        &mut self,
        decode: impl FnOnce(Decoder<'t, T, L>) -> Result<V, Error>,
    ) -> Result<V, Error> {
        match self.member.take() {
            Some((key, value)) => {
                decode(Decoder::new(value, self.budget)).map_err(|error| error.within(key))
            }
            None => Err(de::Error::custom("a value was asked for before its key")),
        }
    }
}

impl<'de, 't, T: Tree<'t>, L: Lending<'de, 't>> SeqAccess<'de> for Children<'t, T, L, T::Elements> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some(element) = self.rest.next() else { return Ok(None) };
        self.len += 1;
        match seed.deserialize(Decoder::<T, L>::new(element, self.budget)) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.within(self.len - 1)),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        self.rest.size_hint().1
    }
}

impl<'de, 't, T: Tree<'t>, L: Lending<'de, 't>> MapAccess<'de> for Children<'t, T, L, T::Members> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.member = self.rest.next();
        let Some((key, _)) = self.member else { return Ok(None) };
        let decoded = seed.deserialize(KeyDeserializer::new(L::lend(key), Spelled::Plainly));
        decoded.map(Some).map_err(|error| error.within(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.member_value(|value| seed.deserialize(value))
    }

    fn size_hint(&self) -> Option<usize> {
        self.rest.size_hint().1
    }
}

impl<'de, 't, T: Tree<'t>, L: Lending<'de, 't>> EnumAccess<'de>
    for &mut Children<'t, T, L, T::Members>
{
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        let variant = self.next_key_seed(seed)?;
        Ok((
            variant.ok_or_else(|| Error::mismatch("the name of a variant", "an empty object"))?,
            self,
        ))
    }
}

impl<'de, 't, T: Tree<'t>, L: Lending<'de, 't>> VariantAccess<'de>
    for &mut Children<'t, T, L, T::Members>
{
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        self.member_value(<()>::deserialize)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        self.next_value_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.member_value(|content| content.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.member_value(|content| content.deserialize_struct("", fields, visitor))
    }
}

macro_rules! deserializers {
    ($($type:ty: |$this:ident| $decoder:expr;)*) => {$(
        impl<'de> Deserializer<'de> for $type {
            type Error = Error;

            forward_deserializer!('de, |$this| $decoder);
        }

        impl<'de> IntoDeserializer<'de, Error> for $type {
            type Deserializer = Self;

            fn into_deserializer(self) -> Self {
                self
            }
        }
    )*};
}

deserializers! {
    Value: |value| Decoder::<_, Copied>::root(&value);
    &'de Value: |value| Decoder::<_, Borrowed>::root(value);
    Node<'de>: |node| Decoder::<_, Borrowed>::root(node);
}
