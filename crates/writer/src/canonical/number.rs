//! Spells a number as ECMAScript's `Number::toString` does, which RFC 8785 asks for.

use alloc::format;

use stackjson_builder::{NumberRef, Numeric};

use crate::error::CanonicalError;
use crate::number;
use crate::text::Text;

/// Every integer up to this size is a double.
const MAX_SAFE: u64 = 1 << 53;

/// Writes the number, and a comma.
#[inline]
pub(super) fn write(
    text: &mut Text,
    number: NumberRef<'_>,
    rounds_integers: bool,
) -> Result<(), CanonicalError> {
    match number.value() {
        Numeric::Unsigned(value) if value <= MAX_SAFE => number::write(text, value.into()),
        Numeric::Negative(value) if value.unsigned_abs() <= MAX_SAFE => {
            number::write(text, value.into())
        }
        _ => {
            let (value, start) = (number.to_f64(), text.len());
            if !value.is_finite() {
                return Err(CanonicalError::NonFinite);
            }
            write_double(text, value);
            if number.is_integer()
                && !rounds_integers
                && is_rounded(number, &text.as_bytes()[start..text.len() - 1])
            {
                return Err(CanonicalError::RoundedInteger);
            }
        }
    }
    Ok(())
}

/// Whether an integer is neither a double nor the canonical spelling of one. That spelling ends in
/// zeros where the double does not, and has to be accepted for canonical text to be read again.
#[cold]
fn is_rounded(integer: NumberRef<'_>, canonical: &[u8]) -> bool {
    let digits = integer.text();
    digits.as_bytes() != canonical && digits != format!("{:.0}", integer.to_f64())
}

#[inline]
fn write_double(text: &mut Text, value: f64) {
    let whole = value as i64;
    if whole as f64 == value && whole.unsigned_abs() <= MAX_SAFE {
        return number::write(text, whole.into());
    }
    // Here the writer's own spelling has no exponent either.
    if (1e-4..1e15).contains(&value.abs()) {
        return number::write(text, value.into());
    }
    write_any_double(text, value);
}

/// The steps of `Number::toString`, whose `n` is `point` here.
fn write_any_double(text: &mut Text, value: f64) {
    let mut buffer = zmij::Buffer::new();
    let shortest = buffer.format_finite(value.abs());
    let (decimal, power) = shortest.split_once('e').unwrap_or((shortest, "0"));
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let padded = [whole, fraction].concat();
    let digits = padded.trim_start_matches('0');
    let power: isize = power.parse().expect("an exponent is an integer");
    let point = power + digits.len() as isize - fraction.len() as isize;
    let digits = digits.trim_end_matches('0');

    let (sign, zeros) = (if value < 0.0 { "-" } else { "" }, |count| "0".repeat(count));
    let spelling = match (point, point.unsigned_abs()) {
        (1..=21, len) if len >= digits.len() => {
            format!("{sign}{digits}{}", zeros(len - digits.len()))
        }
        (1..=21, len) => format!("{sign}{}.{}", &digits[..len], &digits[len..]),
        (-5..=0, len) => format!("{sign}0.{}{digits}", zeros(len)),
        _ if digits.len() == 1 => format!("{sign}{digits}e{:+}", point - 1),
        _ => format!("{sign}{}.{}e{:+}", &digits[..1], &digits[1..], point - 1),
    };
    text.append_and(spelling.as_bytes(), b',');
}
