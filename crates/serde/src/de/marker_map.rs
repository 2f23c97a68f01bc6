//! Maps of one entry that stand for a raw value or a number, which serde's data model lacks.

use serde_core::de::value::{BorrowedBytesDeserializer, BorrowedStrDeserializer, SeqDeserializer};
use serde_core::de::{DeserializeSeed, MapAccess, Visitor};
use serde_core::{Deserializer, forward_to_deserialize_any};
use stackjson_builder::Str;
use stackjson_parser::{Error, ErrorKind};

use crate::foreign::JSON_RAW;
use crate::marker::{Marker, TrustedText, signature};

impl Marker {
    /// Gives the valid text of one value to a visitor that has asked for it with this marker.
    pub fn visit_raw<'de, V: Visitor<'de>>(
        self,
        json: Str<'de, '_>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self == Self::JsonRaw {
            visitor.visit_map(JsonMarkerMap::new(JSON_RAW, json))
        } else {
            visitor.visit_enum(TrustedText(json))
        }
    }
}

/// serde_json's form: its marker as the key, and the text as the value.
///
/// A visitor that knows the marker reads the key, asks for a string, and stops. Any other use is
/// an error, so that the map cannot be taken for data.
pub(super) struct JsonMarkerMap<'de, 's> {
    key: Option<&'static str>,
    text: Option<Str<'de, 's>>,
    is_understood: bool,
}

impl<'de, 's> JsonMarkerMap<'de, 's> {
    pub(super) fn new(key: &'static str, text: Str<'de, 's>) -> Self {
        Self { key: Some(key), text: Some(text), is_understood: false }
    }

    /// Whether the visitor has behaved as one that knows the marker.
    pub(super) fn is_understood(&self) -> bool {
        self.is_understood
    }

    fn refuse(&mut self) -> Error {
        self.is_understood = false;
        Error::of_kind(ErrorKind::Data, "the text of a number or raw value was read as an object")
    }
}

impl<'de> MapAccess<'de> for JsonMarkerMap<'de, '_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        let Some(key) = self.key.take() else { return Err(self.refuse()) };
        seed.deserialize(BorrowedStrDeserializer::new(key)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        seed.deserialize(self)
    }
}

/// The value of the entry.
impl<'de> Deserializer<'de> for &mut JsonMarkerMap<'de, '_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(self.refuse())
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(text) = self.text.take() else { return Err(self.refuse()) };
        self.is_understood = true;
        match text.as_borrowed() {
            Some(text) => visitor.visit_borrowed_str(text),
            None => visitor.visit_str(&text),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_str(visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// Our form, for the digits of a number that goes into serde's buffer.
///
/// We cannot see which type later reads the buffer, and serde_json's form would pass for an object
/// with any type that does not know it. So the key is a sequence that holds the [`signature`] as
/// bytes. A type that takes JSON's keys refuses the sequence, and one that takes any JSON value
/// refuses the bytes.
pub(super) struct BufferedNumber<'s> {
    digits: &'s str,
    is_key_read: bool,
}

impl<'s> BufferedNumber<'s> {
    pub(super) fn new(digits: &'s str) -> Self {
        Self { digits, is_key_read: false }
    }
}

impl<'de> MapAccess<'de> for BufferedNumber<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        if core::mem::replace(&mut self.is_key_read, true) {
            return Ok(None);
        }
        seed.deserialize(BufferedNumberKey).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        seed.deserialize(serde_core::de::value::StrDeserializer::new(self.digits))
    }
}

struct BufferedNumberKey;

impl<'de> Deserializer<'de> for BufferedNumberKey {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let bytes = BorrowedBytesDeserializer::new(signature().as_bytes());
        visitor.visit_seq(SeqDeserializer::new([bytes].into_iter()))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
