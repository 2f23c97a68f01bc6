//! Tells whether a number loses anything as an `f64`.

use stackjson_builder::NumberRef;

/// Whether the nearest `f64` is written back as the same quantity. That holds for `0.1` and `2.50`,
/// and not for `12345678901234567.89` or `1e999`.
pub(crate) fn survives_as_f64(number: NumberRef<'_>) -> bool {
    let Some(spelling) = number.spelling().filter(|_| number.is_finite()) else { return true };
    let (float, mut buffer) = (number.to_f64(), zmij::Buffer::new());
    // The float is close to the number, so if their digits agree then so do their exponents.
    float.is_finite()
        && significant_digits(spelling).eq(significant_digits(buffer.format_finite(float)))
}

/// The digits before any exponent, without leading and trailing zeros.
fn significant_digits(spelling: &str) -> impl Iterator<Item = u8> {
    let mantissa = spelling.split_once(['e', 'E']).map_or(spelling, |(mantissa, _)| mantissa);
    mantissa.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit)
}
