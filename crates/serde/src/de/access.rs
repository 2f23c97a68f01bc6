//! Gives a visitor the children of an open container.

use serde_core::de::{DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde_core::{Deserialize, Deserializer};
use stackjson_parser::raw::Container;
use stackjson_parser::{Error, Source};

use super::decoder::Decoder;
use super::key::{KeyDeserializer, Spelled};

pub(super) struct Children<'p, S, const TREE: bool> {
    decoder: Decoder<'p, S, TREE>,
    /// The parser's depth between the children, or `None` once the container has closed.
    depth: Option<usize>,
}

impl<'de, 'p, S: Source<'de>, const TREE: bool> Children<'p, S, TREE> {
    #[inline(always)]
    pub(super) fn new(decoder: Decoder<'p, S, TREE>) -> Self {
        Self { depth: Some(decoder.pull.depth()), decoder }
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
                Err(self.decoder.reborrow().misfit(&"the end of the array"))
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
        self.decoder.pull.return_to(depth)?;
        let is_due = self.decoder.pull.next_element()?;
        self.depth = is_due.then_some(depth);
        Ok(is_due)
    }

    #[inline]
    fn member_value(&mut self) -> Result<Decoder<'_, S, TREE>, Error> {
        self.decoder.pull.enter_member()?;
        Ok(self.decoder.reborrow())
    }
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
        pull.return_to(depth)?;
        let Some(key) = pull.next_key()? else {
            self.depth = None;
            return Ok(None);
        };
        let text = pull.string(key);
        let is_plain = key.span.end() - key.span.start() == text.len() as u64 + 2;
        let spelled = if is_plain { Spelled::Plainly } else { Spelled::WithEscapes };
        seed.deserialize(KeyDeserializer::new(text, spelled)).map(Some)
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
