//! Reads a map that may stand for a number, since serde's data model has no number of any length.
//!
//! There are two such maps, each of one entry with the digits as its value. Ours comes out of
//! serde's buffer, and its key is a sequence, which no JSON text can give. serde_json's has a string
//! as its key, so it is looked for only where the text cannot have been parsed by us.

use alloc::borrow::Cow;
use core::fmt::{self, Display};

use serde_core::Deserializer;
use serde_core::de::{self, DeserializeSeed, MapAccess, SeqAccess, Unexpected, Visitor};
use stackjson_builder::{Builder, NumberRef, Str};
use stackjson_parser::internal::Container;

use super::{Sender, TreeVisitor};
use crate::foreign::{self, JSON_NUMBER};
use crate::marker::{self, WithStr};
use crate::precision::survives_as_f64;

impl<'de, B: Builder<'de, Error: Display>> TreeVisitor<'de, B> {
    #[inline]
    pub(super) fn may_stand_for_number<A: MapAccess<'de>>(&self, access: &A) -> bool {
        foreign::reads_buffer::<A>() || self.may_be_serde_json_number(access)
    }

    #[inline]
    fn may_be_serde_json_number<A: MapAccess<'de>>(&self, access: &A) -> bool {
        if foreign::reads_buffer::<A>() {
            foreign::is_serde_json_error::<A::Error>() && access.size_hint() == Some(1)
        } else if foreign::is_erased::<A::Error>() {
            // A map that knows its length comes from a buffer, which we may have filled.
            self.sender == Sender::Foreign && access.size_hint().is_none()
        } else {
            foreign::is_serde_json_number::<A>()
        }
    }

    pub(super) fn number_or_object<A: MapAccess<'de>>(
        &mut self,
        access: &mut A,
    ) -> Result<(), A::Error> {
        let may_be_serde_json_number = self.may_be_serde_json_number(access);
        let first_key = if foreign::reads_buffer::<A>() {
            access.next_key_seed(BufferedKey)?
        } else {
            access.next_key_seed(WithStr::new(|key| FirstKey::Text(key.into_cow())))?
        };
        match first_key {
            None => {
                self.begin(Container::Object)?;
                self.end()
            }
            Some(FirstKey::Signature) => {
                let seed = WithStr::new(|digits| self.parsed_number(NumberRef::verbatim(&digits)));
                access.next_value_seed(seed)?
            }
            // In serde_json's map for a number, the key is borrowed and the digits are not. A key and
            // a string from its input are both borrowed or both copied, unless one has an escape.
            Some(FirstKey::Text(Cow::Borrowed(JSON_NUMBER))) if may_be_serde_json_number => {
                let text = access.next_value_seed(WithStr::new(|text| text.into_cow()))?;
                if let (Cow::Owned(digits), Ok(number)) = (&text, NumberRef::parse(&text)) {
                    let loses_nothing = survives_as_f64(number);
                    let number =
                        if loses_nothing { Ok(number) } else { NumberRef::verbatim(digits) };
                    return self.parsed_number(number);
                }
                self.begin_with_key(JSON_NUMBER)?;
                self.visit_str(&text)?;
                self.members(access)
            }
            Some(FirstKey::Text(key)) => {
                self.begin_with_key(&key)?;
                access.next_value_seed(&mut *self)?;
                self.members(access)
            }
        }
    }

    /// Begins an object whose first key has been read.
    fn begin_with_key<E: de::Error>(&mut self, key: &str) -> Result<(), E> {
        self.begin(Container::Object)?;
        self.assembler.key(&mut self.builder, Str::transient(key)).map_err(E::custom)
    }
}

enum FirstKey<'de> {
    /// The key of our own map for a number.
    Signature,
    Text(Cow<'de, str>),
}

/// Reads the first key of a map in serde's buffer.
struct BufferedKey;

impl<'de> DeserializeSeed<'de> for BufferedKey {
    type Value = FirstKey<'de>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for BufferedKey {
    type Value = FirstKey<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Self::Value, E> {
        Ok(FirstKey::Text(Cow::Owned(key.into())))
    }

    fn visit_borrowed_str<E: de::Error>(self, key: &'de str) -> Result<Self::Value, E> {
        Ok(FirstKey::Text(Cow::Borrowed(key)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        if access.next_element()?.is_some_and(marker::is_signature) {
            Ok(FirstKey::Signature)
        } else {
            Err(de::Error::invalid_type(Unexpected::Seq, &self))
        }
    }
}
