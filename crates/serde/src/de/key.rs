//! Decodes a key, or a string that names a unit variant.

use serde_core::de::{self, DeserializeSeed, EnumAccess, Unexpected, VariantAccess, Visitor};
use serde_core::{Deserializer, forward_to_deserialize_any};
use stackjson_builder::{NumberRef, Str};
use stackjson_parser::Error;

use super::scalar::{Wanted, visit_number, visit_str};

/// How a key stood in the input. As in serde_json, only a plain one can be a number or a boolean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelled {
    Plainly,
    WithEscapes,
}

/// Gives a string, or the number or boolean that it spells if the visitor asks for one.
#[derive(Debug)]
pub struct KeyDeserializer<'de, 's> {
    text: Str<'de, 's>,
    spelled: Spelled,
}

impl<'de, 's> KeyDeserializer<'de, 's> {
    #[inline(always)]
    pub fn new(text: Str<'de, 's>, spelled: Spelled) -> Self {
        Self { text, spelled }
    }

    fn number<V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Result<V::Value, Error> {
        match (NumberRef::parse(&self.text), self.spelled) {
            (Ok(number), Spelled::Plainly) => visit_number(number, wanted, visitor),
            _ => Err(self.misfit(&visitor)),
        }
    }

    fn bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.text.as_borrowed() {
            Some(text) => visitor.visit_borrowed_bytes(text.as_bytes()),
            None => visitor.visit_bytes(self.text.as_bytes()),
        }
    }

    #[cold]
    fn misfit(&self, expected: &dyn de::Expected) -> Error {
        de::Error::invalid_type(Unexpected::Str(&self.text), expected)
    }
}

impl<'de> Deserializer<'de> for KeyDeserializer<'de, '_> {
    type Error = Error;

    #[inline(always)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visit_str(self.text, visitor)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match (self.text.parse(), self.spelled) {
            (Ok(value), Spelled::Plainly) => visitor.visit_bool(value),
            _ => Err(self.misfit(&visitor)),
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

    crate::deserialize_numbers!('de);

    crate::deserialize_as! { 'de;
        deserialize_bytes() deserialize_byte_buf() => bytes();
    }

    forward_to_deserialize_any! {
        char str string unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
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
