//! Gives a visitor the children of a container in a tree. Each container adds its index or key to
//! the path of an error that passes out through it.

use core::marker::PhantomData;

use serde_core::de::{
    self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_core::{Deserialize, Deserializer};
use stackjson_builder::Str;
use stackjson_parser::{DataKind, Error};
use stackjson_serde::internal::KeyDeserializer;

use super::deserializer::{DepthLeft, Lending, NodeDecoder};
use super::node_ref::NodeRef;
use super::small_frames;

pub(super) struct NodeChildren<'t, T, B, I> {
    rest: I,
    depth_left: DepthLeft,
    /// How many elements have been read.
    len: usize,
    /// The member whose key has been read.
    member: Option<(Str<'t, 't>, T)>,
    borrowing: PhantomData<B>,
}

impl<T, B, I> NodeChildren<'_, T, B, I> {
    pub(super) fn new(rest: I, depth_left: DepthLeft) -> Self {
        Self { rest, depth_left, len: 0, member: None, borrowing: PhantomData }
    }
}

impl<'t, T: NodeRef<'t>, B> NodeChildren<'t, T, B, T::Elements> {
    /// Makes sure that the array ends where its visitor stopped.
    pub(super) fn leave_array<V>(&mut self, result: Result<V, Error>) -> Result<V, Error> {
        result.and_then(|value| match self.rest.next() {
            None => Ok(value),
            Some(extra) => Err(NodeDecoder::<T, B>::root(extra)
                .mismatch(&"the end of the array")
                .of_data_kind(DataKind::WrongLength)
                .within(self.len)),
        })
    }
}

impl<'t, T: NodeRef<'t>, B> NodeChildren<'t, T, B, T::Members> {
    /// Makes sure that the object ends where its visitor stopped.
    pub(super) fn leave_object<V>(&mut self, result: Result<V, Error>) -> Result<V, Error> {
        result.and_then(|value| match self.rest.next() {
            None => Ok(value),
            Some((key, _)) => {
                Err(Error::misfit(DataKind::InvalidValue, &"the end of the object", &"another key")
                    .within(key))
            }
        })
    }

    fn member_value<V>(
        &mut self,
        decode: impl FnOnce(NodeDecoder<'t, T, B>) -> Result<V, Error>,
    ) -> Result<V, Error> {
        match self.member.take() {
            Some((key, value)) => {
                decode(NodeDecoder::new(value, self.depth_left)).map_err(|error| error.within(key))
            }
            None => Err(de::Error::custom("a value was asked for before its key")),
        }
    }
}

impl<'de, 't, T: NodeRef<'t>, B: Lending<'de, 't>> SeqAccess<'de>
    for NodeChildren<'t, T, B, T::Elements>
{
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some(element) = small_frames::next(&mut self.rest) else { return Ok(None) };
        self.len += 1;
        match seed.deserialize(NodeDecoder::<T, B>::new(element, self.depth_left)) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.within(self.len - 1)),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        self.rest.size_hint().1
    }
}

impl<'de, 't, T: NodeRef<'t>, B: Lending<'de, 't>> MapAccess<'de>
    for NodeChildren<'t, T, B, T::Members>
{
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.member = self.rest.next();
        let Some((key, _)) = self.member else { return Ok(None) };
        let decoded = seed.deserialize(KeyDeserializer::new(B::for_visitor(key)));
        decoded.map(Some).map_err(|error| error.within(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.member_value(|value| seed.deserialize(value))
    }

    fn size_hint(&self) -> Option<usize> {
        self.rest.size_hint().1
    }
}

impl<'de, 't, T: NodeRef<'t>, B: Lending<'de, 't>> EnumAccess<'de>
    for &mut NodeChildren<'t, T, B, T::Members>
{
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        let variant = self.next_key_seed(seed)?;
        Ok((
            variant.ok_or_else(|| {
                Error::misfit(DataKind::InvalidValue, &"the name of a variant", &"an empty object")
            })?,
            self,
        ))
    }
}

impl<'de, 't, T: NodeRef<'t>, B: Lending<'de, 't>> VariantAccess<'de>
    for &mut NodeChildren<'t, T, B, T::Members>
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
