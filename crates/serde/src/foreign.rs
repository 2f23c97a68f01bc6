//! Recognises the types of other serde crates, without depending on those crates.
//!
//! A type is recognised by its name, since `TypeId` needs a dependency and a `'static` type. The
//! optimiser settles a comparison of a whole name or of its start, so those cost nothing at run
//! time. erased-serde hides every type, so behind it a visitor is known by what it says it expects.
//! The crate in `tests/interop` checks these names against the real crates.

use core::any::type_name;
use core::fmt::{self, Write};

use serde_core::de::{Expected, MapAccess, Visitor};

/// serde_json's marker for the text of a number: the name of a struct and of its only field.
pub(crate) const JSON_NUMBER: &str = "$serde_json::private::Number";
/// serde_json's marker for the text of a raw value, used in the same way.
pub(crate) const JSON_RAW: &str = "$serde_json::private::RawValue";

/// Whether `E` is our error, which our (de)serializers and most wrappers around them have.
#[inline]
pub(crate) fn is_our_error<E>() -> bool {
    type_name::<E>() == type_name::<stackjson_parser::Error>()
}

#[inline]
pub(crate) fn is_serde_json_error<E>() -> bool {
    type_name::<E>() == "serde_json::error::Error"
}

#[inline]
pub(crate) fn is_message_pack_error<E>() -> bool {
    type_name::<E>().starts_with("rmp_serde::")
}

/// Whether `T` is one of erased-serde's stand-ins for a type that it hides.
#[inline]
pub(crate) fn is_erased<T>() -> bool {
    type_name::<T>().starts_with("erased_serde::")
}

/// Whether a visitor fills serde's buffer, which holds input until `flatten` or a tagged or
/// untagged enum knows what type to make of it.
pub fn fills_buffer<'de, V: Visitor<'de>>(visitor: &V) -> bool {
    if is_erased::<V::Value>() {
        return expects(visitor, "any value");
    }
    let name = type_name::<V::Value>();
    (name.starts_with("serde::") || name.starts_with("serde_core::")) && name.contains("Content")
}

/// Whether the entries of a map come out of serde's buffer.
#[inline]
pub(crate) fn reads_buffer<'de, A: MapAccess<'de>>() -> bool {
    type_name::<A>().starts_with("serde::") || type_name::<A>().starts_with("&mut serde::")
}

/// Whether a map is the one that serde_json gives for a number, with its `arbitrary_precision`.
#[inline]
pub(crate) fn is_serde_json_number<'de, A: MapAccess<'de>>() -> bool {
    is_serde_json_error::<A::Error>()
        && type_name::<A>().contains("serde_json::number::NumberDeserializer")
}

/// Whether a serializer is the one that serde_json gives the field of its raw value marker, which
/// it does only with its `raw_value` feature.
pub(crate) fn takes_serde_json_raw<S>() -> bool {
    let name = type_name::<S>();
    name.contains("serde_json::ser::RawValue") || name.contains("serde_json::value::ser::RawValue")
}

/// Whether a visitor of strings is one that serde_json or rust_decimal uses only after it has taken
/// a key for a marker.
#[inline]
pub(crate) fn follows_marker_key<'de, V: Visitor<'de>>() -> bool {
    let value = type_name::<V::Value>();
    value == "serde_json::number::NumberFromString"
        || value == "rust_decimal::serde::DecimalFromString"
        || value == "alloc::boxed::Box<serde_json::raw::RawValue>"
            && type_name::<V>().contains("serde_json::raw::BoxedFromString")
}

/// Whether a visitor behind erased-serde may take this key for a marker. There
/// [`follows_marker_key`] sees no types, so the key itself has to be refused.
#[inline]
pub(crate) fn may_take_for_marker<'de, V: Visitor<'de>>(key: &str, visitor: &V) -> bool {
    is_erased::<V::Value>()
        && matches!(key, JSON_NUMBER | JSON_RAW)
        && ["a string key", "a valid number field", "a valid decimal field"]
            .iter()
            .any(|words| expects(visitor, words))
}

/// Whether the visitor is rust_decimal's, which reads a number from a string without rounding.
pub(crate) fn is_decimal(visitor: &dyn Expected) -> bool {
    expects(visitor, "a Decimal type representing a fixed-point number")
}

/// Whether the visitor describes what it expects in exactly these words.
fn expects(visitor: &dyn Expected, words: &str) -> bool {
    struct Unmatched<'w>(&'w str);

    impl Write for Unmatched<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0 = self.0.strip_prefix(piece).ok_or(fmt::Error)?;
            Ok(())
        }
    }

    let mut unmatched = Unmatched(words);
    write!(unmatched, "{visitor}").is_ok() && unmatched.0.is_empty()
}
