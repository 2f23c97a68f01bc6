//! Gives a visitor the children of a container in a tree. As an error passes out through each
//! container, it gains that step of its path.

use core::marker::PhantomData;

use serde_core::de::{
    self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_core::{Deserialize, Deserializer};
use stackjson_builder::Str;
use stackjson_parser::Error;
use stackjson_serde::internal::{Escapes, KeyDeserializer};

use super::deserializer::{Budget, Decoder, Lending};
use super::frames;
use crate::serde::tree::Tree;

pub(super) struct Children<'t, T, L, I> {
    rest: I,
    budget: Budget,
    len: usize,
    /// The member whose key has been read.
    member: Option<(Str<'t, 't>, T)>,
    lending: PhantomData<L>,
}

impl<T, L, I> Children<'_, T, L, I> {
    pub(super) fn new(rest: I, budget: Budget) -> Self {
        Self { rest, budget, len: 0, member: None, lending: PhantomData }
    }
}

impl<'t, T: Tree<'t>, L> Children<'t, T, L, T::Elements> {
    /// Makes sure that the array ends where its visitor stopped.
    pub(super) fn leave_array<V>(&mut self, result: Result<V, Error>) -> Result<V, Error> {
        result.and_then(|value| match self.rest.next() {
            None => Ok(value),
            Some(extra) => {
                Err(Decoder::<T, L>::root(extra).mismatch(&"the end of the array").within(self.len))
            }
        })
    }
}

impl<'t, T: Tree<'t>, L> Children<'t, T, L, T::Members> {
    /// Makes sure that the object ends where its visitor stopped.
    pub(super) fn leave_object<V>(&mut self, result: Result<V, Error>) -> Result<V, Error> {
        result.and_then(|value| match self.rest.next() {
            None => Ok(value),
            Some((key, _)) => {
                Err(Error::mismatch("the end of the object", "another key").within(key))
            }
        })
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
        let Some(element) = frames::next(&mut self.rest) else { return Ok(None) };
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
        let decoded = seed.deserialize(KeyDeserializer::new(L::lend(key), Escapes::Absent));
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
