//! Gives a visitor the children of an open container.

use serde_core::de::{DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde_core::{Deserialize, Deserializer};
use stackjson_parser::raw::{Container, Found};
use stackjson_parser::{Error, Pull, Source};

use super::decoder::Decoder;
use super::key::{Escapes, KeyDeserializer};

pub(super) struct Children<'p, S, const TREE: bool> {
    decoder: Decoder<'p, S, TREE>,
    /// The parser's depth between the children, or `None` once the container has closed.
    depth: Option<usize>,
}

impl<'de, 'p, S: Source<'de>, const TREE: bool> Children<'p, S, TREE> {
    #[inline(always)]
    pub(super) fn new(decoder: Decoder<'p, S, TREE>) -> Self {
        Self { depth: Some(decoder.pull.frames()), decoder }
    }

    /// Makes sure that the container ends where its visitor stopped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn leave<T>(
        &mut self,
        container: Container,
        result: Result<T, Error>,
    ) -> Result<T, Error> {
        let checked = result.and_then(|value| match container {
            Container::Array if self.find_element()? => {
                Err(self.decoder.reborrow().mismatch(&"the end of the array"))
            }
            Container::Object if self.depth.is_some() => self.close_object().map(|()| value),
            _ => Ok(value),
        });
        checked.map_err(|error| self.decoder.pull.locate(error))
    }

    fn close_object(&mut self) -> Result<(), Error> {
        let key = self.next_key::<serde_core::de::IgnoredAny>()?;
        key.map_or(Ok(()), |_| Err(Error::mismatch("the end of the object", "another key")))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_element(&mut self) -> Result<bool, Error> {
        let Some(depth) = self.depth else { return Ok(false) };
        let is_due = match self.decoder.pull.quick_element(depth) {
            Found::Child(()) => return Ok(true),
            Found::End => false,
            Found::Other => find_any_element(self.decoder.pull, depth)?,
        };
        self.depth = is_due.then_some(depth);
        Ok(is_due)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_value(&mut self) -> Result<Decoder<'_, S, TREE>, Error> {
        if !self.decoder.pull.is_after_colon() {
            self.decoder.pull.enter_member()?;
        }
        Ok(self.decoder.reborrow())
    }
}

#[inline(never)]
fn find_any_element<'de, S: Source<'de>>(pull: &mut Pull<S>, depth: usize) -> Result<bool, Error> {
    pull.return_to(depth)?;
    pull.next_element()
}

#[inline(never)]
fn find_any_key<'de, S: Source<'de>>(
    pull: &mut Pull<S>,
    depth: usize,
) -> Result<Option<KeyDeserializer<'de, '_>>, Error> {
    pull.return_to(depth)?;
    Ok(pull.next_key()?.map(|key| {
        let text = pull.string(key);
        let is_plain = key.span.end() - key.span.start() == text.len() as u64 + 2;
        KeyDeserializer::new(text, if is_plain { Escapes::Absent } else { Escapes::Present })
    }))
}

impl<'de, S: Source<'de>, const TREE: bool> SeqAccess<'de> for Children<'_, S, TREE> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        if self.find_element()? {
            seed.deserialize(self.decoder.reborrow()).map(Some)
        } else {
            Ok(None)
        }
    }
}

impl<'de, S: Source<'de>, const TREE: bool> MapAccess<'de> for Children<'_, S, TREE> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        let (Some(depth), pull) = (self.depth, &mut *self.decoder.pull) else { return Ok(None) };
        let key = match pull.quick_key(depth) {
            Found::Child(text) => Some(KeyDeserializer::new(text, Escapes::Absent)),
            Found::End => None,
            Found::Other => find_any_key(pull, depth)?,
        };
        if key.is_none() {
            self.depth = None;
        }
        key.map(|key| seed.deserialize(key)).transpose()
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        seed.deserialize(self.member_value()?)
    }
}

impl<'de, S: Source<'de>, const TREE: bool> EnumAccess<'de> for &mut Children<'_, S, TREE> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        match self.next_key_seed(seed)? {
            Some(variant) => Ok((variant, self)),
            None => Err(Error::mismatch("the name of a variant", "an empty object")),
        }
    }
}

impl<'de, S: Source<'de>, const TREE: bool> VariantAccess<'de> for &mut Children<'_, S, TREE> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        <()>::deserialize(self.member_value()?)
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        self.next_value_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.member_value()?.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.member_value()?.deserialize_struct("", fields, visitor)
    }
}
