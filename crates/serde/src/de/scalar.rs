//! Shows strings and numbers to a visitor, whether they come from text, a key or a tree.

use alloc::string::{String, ToString};

use serde_core::de::{self, Expected, Unexpected, Visitor};
use stackjson_builder::{NumberRef, Numeric, Str};
use stackjson_parser::internal::Printable;
use stackjson_parser::{DataKind, Error, ErrorKind, Event};

use crate::foreign;
use crate::marker::TrustedText;
use crate::precision::survives_as_f64;

/// What a visitor has asked for, as far as that changes how a number is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// A 64-bit integer if it is one, and an `f64` otherwise.
    Any,
    /// Like `Any`, except that a decimal type is given the digits if they were kept.
    AnyOrDigits,
    /// An integer of up to 64 bits.
    Integer,
    /// An `f32`, which must be in range.
    F32,
    /// An `i128`.
    I128,
    /// A `u128`.
    U128,
    /// A number for a tree, which can keep any spelling.
    Tree,
}

/// Gives a visitor the first token of a value. That of an array or object is for a flat map, and is
/// shown as its bracket.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn visit_event<'de, V: Visitor<'de>>(
    event: Event<'de, '_>,
    wanted: Wanted,
    visitor: V,
) -> Result<V::Value, Error> {
    match event {
        Event::Null => visitor.visit_unit(),
        Event::Bool(value) => visitor.visit_bool(value),
        Event::Number(number) => visit_number(number, wanted, visitor),
        Event::String(string) => visit_str(string, visitor),
        Event::BeginArray => visitor.visit_char('['),
        Event::BeginObject => visitor.visit_char('{'),
        Event::Key(_) | Event::EndArray | Event::EndObject => unreachable!("a value is due"),
    }
}

/// The error for a value that starts with `event`, and is not what was expected.
#[cold]
pub fn unexpected(event: Event<'_, '_>, expected: &dyn Expected) -> Error {
    let found = match &event {
        Event::Null => Unexpected::Unit,
        Event::Bool(value) => Unexpected::Bool(*value),
        Event::Number(number) => {
            return Error::misfit(DataKind::WrongType, &expected, &describe_number(*number));
        }
        Event::String(text) | Event::Key(text) => Unexpected::Str(text),
        Event::BeginArray | Event::EndArray => Unexpected::Seq,
        Event::BeginObject | Event::EndObject => Unexpected::Map,
    };
    de::Error::invalid_type(found, expected)
}

/// Gives a visitor a string of the input, borrowed if possible.
#[inline(always)]
pub(super) fn visit_str<'de, V: Visitor<'de>>(
    text: Str<'de, '_>,
    visitor: V,
) -> Result<V::Value, Error> {
    if foreign::follows_marker_key::<V>() {
        return Err(key_taken_for_marker());
    }
    match text.as_borrowed() {
        Some(text) => visitor.visit_borrowed_str(text),
        None => visitor.visit_str(&text),
    }
}

#[cold]
pub(super) fn key_taken_for_marker() -> Error {
    let message = "this type would take the object's first key for a private marker of serde_json; \
                   stackjson's `Value` reads it as an ordinary key";
    Error::of_kind(ErrorKind::Data, message)
}

/// Gives a visitor a number, in the form that it has asked for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn visit_number<'de, V: Visitor<'de>>(
    number: NumberRef<'_>,
    wanted: Wanted,
    visitor: V,
) -> Result<V::Value, Error> {
    match wanted {
        Wanted::I128 => match number.as_i128() {
            Some(value) => visitor.visit_i128(value),
            None => Err(mismatch(number, &visitor)),
        },
        Wanted::U128 => match number.as_u128().filter(|_| number.spelling() != Some("-0")) {
            Some(value) => visitor.visit_u128(value),
            None => Err(mismatch(number, &visitor)),
        },
        Wanted::F32 if number.spelling().is_some() && !number.is_integer() => {
            visit_f32(number, visitor)
        }
        // A tree that has not kept the spelling holds an `f64`, which serde would turn into infinity.
        Wanted::F32 if number.spelling().is_none() && is_beyond_f32(number) => {
            Err(mismatch(number, &visitor))
        }
        _ => match number.value() {
            Numeric::Unsigned(value) => visitor.visit_u64(value),
            Numeric::Negative(value) => visitor.visit_i64(value),
            Numeric::Float(value) => visitor.visit_f64(value),
            Numeric::Text(text) => visit_spelling(text, wanted, visitor),
        },
    }
}

/// Gives a visitor a number that is kept as text: one that is very large, or any under
/// `exact_numbers`.
#[cold]
fn visit_spelling<'de, V: Visitor<'de>>(
    text: &str,
    wanted: Wanted,
    visitor: V,
) -> Result<V::Value, Error> {
    if wanted == Wanted::Tree {
        return visitor.visit_enum(TrustedText(Str::transient(text)));
    }
    let number = NumberRef::parse(text).or_else(|_| NumberRef::verbatim(text));
    let number = number.map_err(|error| Error::of_kind(ErrorKind::InvalidNumber, error))?;
    match (number.value(), number.to_f64()) {
        (Numeric::Unsigned(value), _) => visitor.visit_u64(value),
        (Numeric::Negative(value), _) => visitor.visit_i64(value),
        _ if wanted == Wanted::AnyOrDigits && wants_digits(number, &visitor) => {
            visitor.visit_str(text)
        }
        (Numeric::Text(_), _) if wanted == Wanted::F32 => visit_f32(number, visitor),
        (Numeric::Text(_), value) if value.is_infinite() && number.is_finite() => {
            Err(mismatch(number, &visitor))
        }
        // If the visitor refuses the float, its error shows the rounded number. Ours shows the digits.
        (Numeric::Text(_), value) if wanted == Wanted::Integer => {
            let error = mismatch(number, &visitor);
            visitor.visit_f64::<Error>(value).map_err(|_| error)
        }
        (_, value) => visitor.visit_f64(value),
    }
}

/// Whether the visitor is that of a decimal type, and is better served by the number's text than
/// by a float. A spelling with an exponent goes as a float if that is exact, because the type
/// accepts fewer of those as text.
pub(super) fn wants_digits(number: NumberRef<'_>, visitor: &dyn Expected) -> bool {
    foreign::is_decimal(visitor)
        && number.is_finite()
        && !(number.text().contains(['e', 'E']) && survives_as_f64(number))
}

#[inline]
fn is_beyond_f32(number: NumberRef<'_>) -> bool {
    number.is_finite() && number.to_f32().is_infinite()
}

/// Rounds the text straight to an `f32`, since going through `f64` would round twice.
fn visit_f32<'de, V: Visitor<'de>>(number: NumberRef<'_>, visitor: V) -> Result<V::Value, Error> {
    match number.to_f32() {
        value if value.is_infinite() && number.is_finite() => Err(mismatch(number, &visitor)),
        value => visitor.visit_f64(value.into()),
    }
}

#[cold]
fn mismatch(number: NumberRef<'_>, expected: &dyn Expected) -> Error {
    let is_huge = number.to_f32().is_infinite() && !number.is_integer();
    let remark = if is_huge { ", which is out of range" } else { "" };
    let kind =
        if is_huge || number.is_integer() { DataKind::OutOfRange } else { DataKind::WrongType };
    Error::misfit(kind, &expected, &format_args!("{}{remark}", describe_number(number)))
}

/// The number as an error message shows it, shortened if it is long.
pub(super) fn describe_number(number: NumberRef<'_>) -> String {
    match (number.spelling(), number.value()) {
        (Some(text), _) | (_, Numeric::Text(text)) => Printable::short(text).to_string(),
        (_, Numeric::Unsigned(value)) => value.to_string(),
        (_, Numeric::Negative(value)) => value.to_string(),
        // `NumberRef::text` would add the standard library's 15 KiB for floats to a program.
        (_, Numeric::Float(value)) => zmij::Buffer::new().format(value).into(),
    }
}
