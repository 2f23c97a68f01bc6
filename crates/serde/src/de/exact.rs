//! Gives a visitor every digit of a number, for `Options::arbitrary_precision`.

use alloc::format;
use alloc::string::ToString;

use serde_core::de::{Expected, Visitor};
use stackjson_builder::{NumberRef, Str};
use stackjson_parser::{DataKind, Error};

use super::marker_map::{BufferedNumber, JsonMarkerMap};
use super::scalar::{Wanted, describe_number, visit_number, wants_digits};
use crate::foreign::{self, JSON_NUMBER};
use crate::marker::TrustedText;
use crate::precision::survives_as_f64;

/// Like [`visit_number`] for a visitor that takes any value, but fails instead of rounding.
/// `wanted` is [`Wanted::Tree`] or [`Wanted::Any`].
pub(super) fn visit_exact_number<'de, V: Visitor<'de>>(
    number: NumberRef<'_>,
    wanted: Wanted,
    visitor: V,
) -> Result<V::Value, Error> {
    let is_short_integer = number.as_u64().is_some() || number.as_i64().is_some();
    let Some(digits) = number.spelling().filter(|_| number.is_finite() && !is_short_integer) else {
        return visit_number(number, wanted, visitor);
    };
    if wanted == Wanted::Tree {
        return visitor.visit_enum(TrustedText(Str::transient(digits)));
    }
    if wants_digits(number, &visitor) {
        return visitor.visit_str(digits);
    }
    if !number.is_integer() && survives_as_f64(number) {
        return visitor.visit_f64(number.to_f64());
    }
    if foreign::fills_buffer(&visitor) {
        return visitor.visit_map(BufferedNumber::new(digits));
    }
    let expected = (&visitor as &dyn Expected).to_string();
    let mut map = JsonMarkerMap::new(JSON_NUMBER, Str::transient(digits));
    let result = visitor.visit_map(&mut map);
    if map.is_understood() {
        return result;
    }
    let found = format!("{}, which this type cannot take exactly", describe_number(number));
    Err(Error::misfit(DataKind::OutOfRange, &expected, &found))
}
