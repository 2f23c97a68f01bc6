//! Structs that are being serialized. Most are objects, but serde_json also passes the text of its
//! raw values and exact numbers as structs with reserved names.

use serde_core::{Serialize, ser};
use stackjson_parser::Error;

use super::compound::Members;
use super::container::Unclosed;
use super::encoder::Encoder;
use super::target::Target;
use super::text::with_marker_text;
use crate::foreign::{JSON_NUMBER, JSON_RAW};

/// Its methods are inlined and a struct's name is a constant, so the variant is chosen at compile
/// time.
#[allow(missing_debug_implementations, reason = "it cannot be named, and holds a builder's states")]
pub enum Struct<'s, T: Target> {
    Object(Members<'s, T>),
    /// One of serde_json's markers, before its only field, which has the same name.
    Marker(&'s mut Encoder<T>),
    /// The value that the field of a marker stood for.
    Finished(T::Value),
}

impl<'s, T: Target> Struct<'s, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin(encoder: &'s mut Encoder<T>, name: &str) -> Result<Self, Error> {
        match name {
            JSON_NUMBER | JSON_RAW => Ok(Self::Marker(encoder)),
            _ => Members::begin(Unclosed::new(encoder)).map(Self::Object),
        }
    }
}

impl<T: Target> ser::SerializeStruct for Struct<'_, T> {
    type Ok = T::Value;
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<V: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &V,
    ) -> Result<(), Error> {
        match self {
            Self::Object(members) => members.field(name, value),
            Self::Marker(encoder) => {
                *self = Self::Finished(marker_field(encoder, name, value)?);
                Ok(())
            }
            Self::Finished(_) => Err(malformed_marker()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self) -> Result<T::Value, Error> {
        match self {
            Self::Object(members) => members.close(),
            Self::Marker(_) => Err(malformed_marker()),
            Self::Finished(value) => Ok(value),
        }
    }
}

#[inline]
fn marker_field<T: Target>(
    encoder: &mut Encoder<T>,
    name: &str,
    text: &(impl Serialize + ?Sized),
) -> Result<T::Value, Error> {
    match name {
        JSON_NUMBER => with_marker_text(text, |spelling| encoder.verbatim_number(spelling)),
        JSON_RAW => with_marker_text(text, |json| encoder.raw(json)),
        _ => Err(malformed_marker()),
    }
}

#[cold]
fn malformed_marker() -> Error {
    ser::Error::custom("a raw value or number of serde_json cannot have a tag or other fields")
}
