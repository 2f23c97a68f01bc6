//! Recognises the types of other serde crates, without depending on those crates.
//!
//! A type is recognised by its name, since `TypeId` needs a dependency and a `'static` type. The
//! optimiser settles a comparison of a whole name or of its start, so those cost nothing at run
//! time. erased-serde hides every type, so behind it a visitor is known by what it says it expects.
//! The crate in `tests/interop` checks these names against the real crates.

use alloc::string::ToString;
use core::any::type_name;
use core::fmt::{self, Write};

use serde_core::de::{Expected, Visitor};

/// serde_json's marker for the text of a number: the name of a struct and of its only field.
pub(crate) const JSON_NUMBER: &str = "$serde_json::private::Number";
/// serde_json's marker for the text of a raw value, used in the same way.
pub const JSON_RAW: &str = "$serde_json::private::RawValue";

#[inline]
pub(crate) fn is_erased<T>() -> bool {
    type_name::<T>().starts_with("erased_serde::")
}

/// Whether the visitor is one that serde_json's `Value` uses only after it has taken a key for a
/// marker.
#[inline]
pub(crate) fn follows_json_marker<'de, V: Visitor<'de>>() -> bool {
    let value = type_name::<V::Value>();
    value == "serde_json::number::NumberFromString"
        || value == "alloc::boxed::Box<serde_json::raw::RawValue>"
            && type_name::<V>().contains("serde_json::raw::BoxedFromString")
}

/// Whether the visitor is rust_decimal's, which reads a number from a string without rounding.
pub(crate) fn is_decimal(visitor: &dyn Expected) -> bool {
    expects(visitor, "a Decimal type representing a fixed-point number")
}

/// Whether the visitor fills serde's buffer, which holds input until `flatten` or a tagged or
/// untagged enum knows what type to make of it.
pub(crate) fn is_buffer<'de, V: Visitor<'de>>(visitor: &V) -> bool {
    let name = type_name::<V::Value>();
    if is_erased::<V::Value>() {
        let expected = (visitor as &dyn Expected).to_string();
        return matches!(&*expected, "any value" | "field identifier")
            || expected.starts_with("a type tag ");
    }
    // The derived `__Field` of a struct with a flattened field buffers each key that it does not know.
    name.contains("::__Field")
        || (name.starts_with("serde::") || name.starts_with("serde_core::"))
            && name.contains("Content")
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
