//! How our own types and our own (de)serializers recognise each other.
//!
//! A *marker* is a reserved name that a type gives to a newtype to ask for special treatment. Input
//! cannot choose that name. A deserializer answers with [`TrustedText`], which carries a
//! [`signature`] that is recognised by its address rather than its text. So no key or string in any
//! input, in any format, can pass for a marker or for the answer to one.

use core::marker::PhantomData;
use core::{fmt, ptr};

use serde_core::Deserializer;
use serde_core::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde_core::de::{self, DeserializeSeed, EnumAccess, VariantAccess, Visitor};
use stackjson_builder::Str;
use stackjson_parser::Error;

use crate::foreign::JSON_RAW;

/// What a reserved name says of a newtype.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// It holds the text of one JSON value.
    Raw,
    /// The same, for serde_json's `RawValue`.
    JsonRaw,
    /// It holds the spelling of a number.
    Number,
    /// It is a tree, which can keep any number and can be handed over without recursion.
    Tree,
    /// It stands for the part of a tree that is too deep, and fails if it is serialized.
    TooDeep,
}

impl Marker {
    /// The reserved name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Raw => "$stackjson::Raw",
            Self::JsonRaw => JSON_RAW,
            Self::Number => "$stackjson::Number",
            Self::Tree => "$stackjson::Tree",
            Self::TooDeep => "$stackjson::TooDeep",
        }
    }

    /// The marker that has this name. Names are constants, so the compiler settles it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(name: &str) -> Option<Self> {
        let test = |marker: Self| (marker.name() == name).then_some(marker);
        let raw = test(Self::Raw).or(test(Self::JsonRaw));
        raw.or(test(Self::Number)).or(test(Self::Tree)).or(test(Self::TooDeep))
    }
}

/// A string that no input can imitate, since [`is_signature`] looks at its address.
pub(crate) fn signature() -> &'static str {
    static SIGNATURE: [u8; 16] = *b"$stackjson::Text";
    core::str::from_utf8(&SIGNATURE).expect("the signature is ASCII")
}

pub(crate) fn is_signature(text: &[u8]) -> bool {
    ptr::eq(text, signature().as_bytes())
}

/// Gives a visitor the text of a number or raw value that is known to be valid. It is an enum with
/// one variant, whose name is the [`signature`].
#[derive(Debug)]
pub(crate) struct TrustedText<'de, 's>(pub(crate) Str<'de, 's>);

impl<'de> EnumAccess<'de> for TrustedText<'de, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        Ok((seed.deserialize(BorrowedStrDeserializer::<Error>::new(signature()))?, self))
    }
}

impl<'de> VariantAccess<'de> for TrustedText<'de, '_> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        match self.0.as_borrowed() {
            Some(text) => seed.deserialize(BorrowedStrDeserializer::new(text)),
            None => seed.deserialize(StrDeserializer::new(&self.0)),
        }
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        Err(de::Error::invalid_type(de::Unexpected::NewtypeVariant, &visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.tuple_variant(0, visitor)
    }
}

/// Takes the text from [`TrustedText`], and refuses any other enum.
pub(crate) fn read_trusted_text<'de, A: EnumAccess<'de>, T>(
    access: A,
    take: impl FnOnce(Str<'de, '_>) -> T,
) -> Result<T, A::Error> {
    match access.variant_seed(WithStr::new(|name| is_signature(name.as_bytes())))? {
        (true, content) => content.newtype_variant_seed(WithStr::new(take)),
        (false, _) => Err(de::Error::invalid_type(de::Unexpected::Enum, &"any JSON value")),
    }
}

/// Reads a string, and gives it to a function.
pub(crate) struct WithStr<F, T>(F, PhantomData<T>);

impl<'de, F: FnOnce(Str<'de, '_>) -> T, T> WithStr<F, T> {
    pub(crate) fn new(take: F) -> Self {
        Self(take, PhantomData)
    }
}

impl<'de, F: FnOnce(Str<'de, '_>) -> T, T> DeserializeSeed<'de> for WithStr<F, T> {
    type Value = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'de, F: FnOnce(Str<'de, '_>) -> T, T> Visitor<'de> for WithStr<F, T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        Ok(self.0(Str::transient(text)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<T, E> {
        Ok(self.0(Str::borrowed(text)))
    }
}
