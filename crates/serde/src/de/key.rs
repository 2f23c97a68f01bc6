//! Decodes a key, or a string that names a unit variant.

use serde_core::de::{self, DeserializeSeed, EnumAccess, Unexpected, VariantAccess, Visitor};
use serde_core::{Deserializer, forward_to_deserialize_any};
use stackjson_builder::{NumberRef, Span, Str};
use stackjson_parser::Error;

use super::scalar::{Wanted, key_taken_for_marker, visit_number, visit_str};
use crate::foreign;
use crate::internal::deserializer_methods;

/// Gives a string, or the number or boolean that it spells if the visitor asks for one.
#[derive(Debug)]
pub struct KeyDeserializer<'de, 's> {
    text: Str<'de, 's>,
    /// As in serde_json, a key that was written with escapes cannot be a number or a boolean.
    has_escapes: bool,
}

impl<'de, 's> KeyDeserializer<'de, 's> {
    /// Takes the unescaped text of the key.
    #[inline(always)]
    pub fn new(text: Str<'de, 's>) -> Self {
        Self { text, has_escapes: false }
    }

    /// Takes the unescaped text of the key, and its place in the input.
    #[inline(always)]
    pub(super) fn at(text: Str<'de, 's>, span: Span) -> Self {
        Self { text, has_escapes: span.end() - span.start() > text.len() as u64 + 2 }
    }

    fn number<V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Result<V::Value, Error> {
        match (NumberRef::parse(&self.text), self.has_escapes) {
            (Ok(number), false) => visit_number(number, wanted, visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.text.as_borrowed() {
            Some(text) => visitor.visit_borrowed_bytes(text.as_bytes()),
            None => visitor.visit_bytes(self.text.as_bytes()),
        }
    }

    #[cold]
    fn mismatch(&self, expected: &dyn de::Expected) -> Error {
        de::Error::invalid_type(Unexpected::Str(&self.text), expected)
    }
}

impl<'de> Deserializer<'de> for KeyDeserializer<'de, '_> {
    type Error = Error;

    #[inline(always)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if foreign::may_take_for_marker(&self.text, &visitor) {
            return Err(key_taken_for_marker());
        }
        visit_str(self.text, visitor)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match (self.text.parse(), self.has_escapes) {
            (Ok(value), false) => visitor.visit_bool(value),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_enum(self)
    }

    deserializer_methods!(numbers 'de);

    deserializer_methods! { alias 'de;
        deserialize_bytes() deserialize_byte_buf() => bytes();
    }

    #[inline(always)]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_any(visitor)
    }

    forward_to_deserialize_any! {
        char string unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'de> EnumAccess<'de> for KeyDeserializer<'de, '_> {
    type Error = Error;
    type Variant = NoContent;

    fn variant_seed<V: DeserializeSeed<'de>>(
        self,
        seed: V,
    ) -> Result<(V::Value, NoContent), Error> {
        Ok((seed.deserialize(self)?, NoContent))
    }
}

/// What follows the name of a variant that is a bare string.
#[derive(Debug)]
pub struct NoContent;

impl NoContent {
    #[cold]
    fn missing() -> Error {
        Error::mismatch("an object with the variant's content", "only its name")
    }
}

impl<'de> VariantAccess<'de> for NoContent {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, _: T) -> Result<T::Value, Error> {
        Err(Self::missing())
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, _: V) -> Result<V::Value, Error> {
        Err(Self::missing())
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], _: V) -> Result<V::Value, Error> {
        Err(Self::missing())
    }
}
