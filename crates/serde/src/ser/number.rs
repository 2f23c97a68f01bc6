//! Gives any serializer a number that a tree keeps as text.

use serde_core::{Serialize, Serializer, ser};
use stackjson_builder::{NumberRef, Numeric};

use super::text::TextOr;
use crate::foreign;
use crate::marker::Marker;
use crate::precision::survives_as_f64;

/// Our own serializer gets the spelling. Any other gets the nearest number that it has a type for.
#[cold]
pub fn serialize_spelling<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if foreign::is_our_error::<S::Error>() {
        serializer.serialize_newtype_struct(Marker::Number.name(), text)
    } else if foreign::is_erased::<S::Error>() {
        let content = TextOr { text, fallback: Nearest(text) };
        serializer.serialize_newtype_struct(Marker::Number.name(), &content)
    } else {
        Nearest(text).serialize(serializer)
    }
}

/// The spelling of a number, which is serialized as the nearest number in serde's data model.
pub(crate) struct Nearest<'t>(pub(crate) &'t str);

impl Serialize for Nearest<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let number = NumberRef::parse(self.0).or_else(|_| NumberRef::verbatim(self.0));
        let number = number.map_err(ser::Error::custom)?;
        let as_float = prefers_float(number, &serializer);
        match (number.value(), number.as_u128(), number.as_i128()) {
            (Numeric::Unsigned(value), ..) => serializer.serialize_u64(value),
            (Numeric::Negative(value), ..) => serializer.serialize_i64(value),
            (Numeric::Text(_), Some(value), _) if !as_float => serializer.serialize_u128(value),
            (Numeric::Text(_), _, Some(value)) if !as_float => serializer.serialize_i128(value),
            _ if number.is_finite() && number.to_f64().is_infinite() => {
                Err(ser::Error::custom("a number is too large for serde's data model"))
            }
            _ => serializer.serialize_f64(number.to_f64()),
        }
    }
}

/// Whether an integer beyond 64 bits should go to this serializer as a float.
///
/// MessagePack has no such integer, and rmp-serde would write a blob that is not read back as a
/// number. Behind erased-serde any binary format may be that one, so a float is used if it is exact.
fn prefers_float<S: Serializer>(number: NumberRef<'_>, serializer: &S) -> bool {
    foreign::is_message_pack_error::<S::Error>()
        || foreign::is_erased::<S::Error>()
            && !serializer.is_human_readable()
            && survives_as_f64(number)
}
