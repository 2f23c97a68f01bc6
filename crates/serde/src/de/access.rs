//! Gives a visitor the children of an open container.

use core::num::NonZeroUsize;

use serde_core::de::{DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde_core::{Deserialize, Deserializer};
use stackjson_parser::internal::Container;
use stackjson_parser::{DataKind, Error, Source};

use super::decoder::Decoder;
use super::key::KeyDeserializer;

pub(super) struct Children<'c, S, const TREE: bool> {
    decoder: Decoder<'c, S, TREE>,
    /// The parser's depth between the children, or `None` once the container has closed.
    depth: Option<NonZeroUsize>,
}

impl<'de, 'c, S: Source<'de>, const TREE: bool> Children<'c, S, TREE> {
    /// The children of the container that has just been opened.
    #[inline(always)]
    pub(super) fn new(decoder: Decoder<'c, S, TREE>) -> Self {
        Self { depth: NonZeroUsize::new(decoder.cursor.depth()), decoder }
    }

    /// Checks that the container ends where its visitor stopped with `result`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn leave<T>(
        &mut self,
        container: Container,
        result: Result<T, Error>,
    ) -> Result<T, Error> {
        match result {
            Ok(value) if self.depth.is_none() => Ok(value),
            Ok(value) => self.expect_close(container).map(|()| value),
            Err(error) => Err(self.decoder.cursor.reborrow().locate(error)),
        }
    }

    /// For a visitor that knows how many children it wants, and has not asked for one more.
    #[inline]
    fn expect_close(&mut self, container: Container) -> Result<(), Error> {
        let error = match container {
            Container::Array if self.find_element()? => self
                .decoder
                .reborrow()
                .mismatch(&"the end of the array")
                .of_data_kind(DataKind::WrongLength),
            Container::Object if self.find_key()?.is_some() => {
                Error::misfit(DataKind::InvalidValue, &"the end of the object", &"another key")
            }
            _ => return Ok(()),
        };
        Err(self.decoder.cursor.reborrow().locate(error))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_element(&mut self) -> Result<bool, Error> {
        let Some(depth) = self.depth else { return Ok(false) };
        let is_due = self.decoder.cursor.next_element(depth.get())?;
        if !is_due {
            self.depth = None;
        }
        Ok(is_due)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_key(&mut self) -> Result<Option<KeyDeserializer<'de, '_>>, Error> {
        let (Some(depth), cursor) = (self.depth, &mut self.decoder.cursor) else { return Ok(None) };
        let Some((text, span)) = cursor.next_key(depth.get())? else {
            self.depth = None;
            return Ok(None);
        };
        Ok(Some(KeyDeserializer::at(text, span)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_value(&mut self) -> Result<Decoder<'_, S, TREE>, Error> {
        // No member is at depth zero, so asking after the object has closed is an error.
        self.decoder.cursor.expect_member_value(self.depth.map_or(0, NonZeroUsize::get))?;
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
        self.find_key()?.map(|key| seed.deserialize(key)).transpose()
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
            None => Err(Error::misfit(
                DataKind::InvalidValue,
                &"the name of a variant",
                &"an empty object",
            )),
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
