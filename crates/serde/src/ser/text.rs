//! Gets the text of a map's key, or of the content of a marker.

use core::cell::Cell;

use serde_core::ser::Impossible;
use serde_core::{Serialize, Serializer};
use stackjson_parser::Error;

use crate::marker::Marker;

/// Gives `take` the text of a map's key: a string, number, boolean or unit variant.
#[inline]
pub(super) fn with_key_text<T>(
    key: &(impl Serialize + ?Sized),
    take: impl FnOnce(&str) -> Result<T, Error>,
) -> Result<T, Error> {
    key.serialize(TextSerializer { take, subject: Subject::Key })
}

/// Gives `take` the text inside a marker.
pub(super) fn with_marker_text<T>(
    content: &(impl Serialize + ?Sized),
    take: impl FnOnce(&str) -> Result<T, Error>,
) -> Result<T, Error> {
    let subject = Subject::Marker { next_answer: Cell::new(true) };
    content.serialize(TextSerializer { take, subject })
}

/// The content of a marker that may reach any serializer: text for ours, and `fallback` for others.
///
/// erased-serde hides a serializer's type, and `is_human_readable` is the only question that can be
/// asked of a serializer without using it up. So the one behind [`with_marker_text`] makes itself
/// known by changing its answer each time, as no format does.
pub(crate) struct TextOr<'t, F> {
    pub(crate) text: &'t str,
    pub(crate) fallback: F,
}

impl<F: Serialize> Serialize for TextOr<'_, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let first_answer = serializer.is_human_readable();
        if first_answer == serializer.is_human_readable() {
            self.fallback.serialize(serializer)
        } else {
            serializer.serialize_str(self.text)
        }
    }
}

struct TextSerializer<F> {
    take: F,
    subject: Subject,
}

/// What the text is wanted from.
enum Subject {
    Key,
    Marker { next_answer: Cell<bool> },
}

#[cold]
fn refuse(found: &str) -> Error {
    Error::mismatch(
        "a map key that is a string, a finite number, a boolean or a unit variant",
        found,
    )
}

macro_rules! integers {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, value: $type) -> Result<T, Error> {
            (self.take)(itoa::Buffer::new().format(value))
        }
    )*};
}

macro_rules! floats {
    ($($method:ident($type:ty))*) => {$(
        fn $method(self, value: $type) -> Result<T, Error> {
            if !value.is_finite() {
                return Err(refuse("NaN or an infinity"));
            }
            (self.take)(zmij::Buffer::new().format_finite(value))
        }
    )*};
}

/// Writes methods of a serializer that only fail. Each group has their result type and their error.
macro_rules! refusals {
    ($($result:ty, $error:expr => $($method:ident $(<$value:ident>)? ($($type:ty),*))*;)*) => {$($(
        fn $method$(<$value: Serialize + ?Sized>)?(self $(, _: $type)*) -> Result<$result, Error> {
            Err($error)
        }
    )*)*};
}
pub(super) use refusals;

impl<T, F: FnOnce(&str) -> Result<T, Error>> Serializer for TextSerializer<F> {
    type Ok = T;
    type Error = Error;
    type SerializeSeq = Impossible<T, Error>;
    type SerializeTuple = Impossible<T, Error>;
    type SerializeTupleStruct = Impossible<T, Error>;
    type SerializeTupleVariant = Impossible<T, Error>;
    type SerializeMap = Impossible<T, Error>;
    type SerializeStruct = Impossible<T, Error>;
    type SerializeStructVariant = Impossible<T, Error>;

    #[inline]
    fn is_human_readable(&self) -> bool {
        match &self.subject {
            Subject::Key => true,
            Subject::Marker { next_answer } => next_answer.replace(!next_answer.get()),
        }
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<T, Error> {
        (self.take)(value)
    }

    fn serialize_char(self, value: char) -> Result<T, Error> {
        (self.take)(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_bool(self, value: bool) -> Result<T, Error> {
        (self.take)(if value { "true" } else { "false" })
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<T, Error> {
        (self.take)(variant)
    }

    fn serialize_some<V: Serialize + ?Sized>(self, value: &V) -> Result<T, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<V: Serialize + ?Sized>(
        self,
        name: &str,
        value: &V,
    ) -> Result<T, Error> {
        match Marker::of(name) {
            Some(Marker::Raw) => Err(refuse("a raw value")),
            Some(Marker::Number) => with_marker_text(value, self.take),
            _ => value.serialize(self),
        }
    }

    integers! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    floats!(serialize_f32(f32) serialize_f64(f64));

    refusals! {
        T, refuse("bytes") => serialize_bytes(&[u8]);
        T, refuse("null") => serialize_none() serialize_unit() serialize_unit_struct(&str);
        T, refuse("a variant with content") => serialize_newtype_variant<V>(&str, u32, &str, &V);
        Impossible<T, Error>, refuse("a sequence") => serialize_seq(Option<usize>);
        Impossible<T, Error>, refuse("a tuple") =>
            serialize_tuple(usize) serialize_tuple_struct(&str, usize);
        Impossible<T, Error>, refuse("a map") => serialize_map(Option<usize>);
        Impossible<T, Error>, refuse("a struct") => serialize_struct(&str, usize);
        Impossible<T, Error>, refuse("a variant with content") =>
            serialize_tuple_variant(&str, u32, &str, usize)
            serialize_struct_variant(&str, u32, &str, usize);
    }
}
