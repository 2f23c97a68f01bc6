//! Shows strings and numbers to a visitor, whether they come from text, a key or a tree.

use alloc::format;
use alloc::string::{String, ToString};

use serde_core::de::Visitor;
use stackjson_builder::{NumberRef, Numeric, Str};
use stackjson_parser::raw::Printable;
use stackjson_parser::{Error, ErrorKind};

use crate::marker::Handshake;

/// What a visitor has asked for, as far as that changes how a number is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// A 64-bit integer if it is one, and an `f64` otherwise.
    Any,
    /// An integer of up to 64 bits.
    Integer,
    F32,
    I128,
    U128,
    /// A number for a tree, which can keep any spelling.
    Tree,
}

#[inline(always)]
pub fn visit_str<'de, V: Visitor<'de>>(text: Str<'de, '_>, visitor: V) -> Result<V::Value, Error> {
    match text.as_borrowed() {
        Some(text) => visitor.visit_borrowed_str(text),
        None => visitor.visit_str(&text),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn visit_number<'de, V: Visitor<'de>>(
    number: NumberRef<'_>,
    wanted: Wanted,
    visitor: V,
) -> Result<V::Value, Error> {
    match wanted {
        Wanted::I128 => match number.as_i128() {
            Some(value) => visitor.visit_i128(value),
            None => Err(misfit(number, &visitor)),
        },
        Wanted::U128 => match number.as_u128().filter(|_| number.spelling() != Some("-0")) {
            Some(value) => visitor.visit_u128(value),
            None => Err(misfit(number, &visitor)),
        },
        Wanted::F32 if number.spelling().is_some() && !number.is_integer() => {
            visit_single(number, visitor)
        }
        _ => match number.value() {
            Numeric::Unsigned(value) => visitor.visit_u64(value),
            Numeric::Negative(value) => visitor.visit_i64(value),
            Numeric::Float(value) => visitor.visit_f64(value),
            Numeric::Text(text) => visit_spelling(text, wanted, visitor),
        },
    }
}

/// For a number that is kept as text: one that is very large, or any under `exact_numbers`.
#[cold]
fn visit_spelling<'de, V: Visitor<'de>>(
    text: &str,
    wanted: Wanted,
    visitor: V,
) -> Result<V::Value, Error> {
    if wanted == Wanted::Tree {
        return visitor.visit_enum(Handshake(Str::transient(text)));
    }
    let number = NumberRef::parse(text).or_else(|_| NumberRef::verbatim(text));
    let number = number.map_err(|error| Error::of_kind(ErrorKind::InvalidNumber, error))?;
    match (number.value(), number.to_f64()) {
        (Numeric::Unsigned(value), _) => visitor.visit_u64(value),
        (Numeric::Negative(value), _) => visitor.visit_i64(value),
        (Numeric::Text(_), _) if wanted == Wanted::F32 => visit_single(number, visitor),
        (Numeric::Text(_), value) if value.is_infinite() && number.is_finite() => {
            Err(misfit(number, &visitor))
        }
        // The visitor would refuse the float, but would name that instead of these digits.
        (Numeric::Text(_), value) if wanted == Wanted::Integer => {
            let error = misfit(number, &visitor);
            visitor.visit_f64::<Error>(value).map_err(|_| error)
        }
        (_, value) => visitor.visit_f64(value),
    }
}

/// Rounds once, from the text. Going through `f64` would round twice.
fn visit_single<'de, V: Visitor<'de>>(
    number: NumberRef<'_>,
    visitor: V,
) -> Result<V::Value, Error> {
    match number.to_f32() {
        value if value.is_infinite() && number.is_finite() => Err(misfit(number, &visitor)),
        value => visitor.visit_f64(value.into()),
    }
}

#[cold]
fn misfit(number: NumberRef<'_>, expected: &dyn serde_core::de::Expected) -> Error {
    let is_huge = number.to_f32().is_infinite() && !number.is_integer();
    let remark = if is_huge { ", which is out of range" } else { "" };
    Error::mismatch(expected, format!("{}{remark}", describe_number(number)))
}

pub fn describe_number(number: NumberRef<'_>) -> String {
    Printable::path(&number.text()).to_string()
}

#[cold]
pub(super) fn too_deep(limit: usize) -> Error {
    let message = format!(
        "the nesting passes the limit of {limit} levels for typed decoding, which `max_typed_depth` raises"
    );
    Error::of_kind(ErrorKind::DepthLimit, message)
}
