//! Reads a decimal exactly, or not at all.
//!
//! Arrow's own parser drops the digits beyond the scale, which would lose money without a word.

use arrow_buffer::i256;

/// The precision and scale of a decimal type.
#[derive(Clone, Copy)]
pub(crate) struct DecimalSize {
    pub(super) precision: u8,
    pub(super) scale: i8,
}

impl DecimalSize {
    /// Holds any integer of 64 bits.
    pub(super) const INTEGER: Self = Self { precision: 20, scale: 0 };
}

/// Gives the number times ten to the power of the scale, if that is a whole number of no more digits
/// than the precision. Beyond JSON's grammar, it takes `+1`, `01`, `.5` and `5.`, as found in strings.
pub(super) fn parse_decimal(text: &str, size: DecimalSize) -> Option<i256> {
    let (is_negative, text) = split_sign(text);
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, parse_exponent(exponent)?),
        None => (text, 0),
    };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.len() + fraction.len() == 0 || !is_digits(whole) || !is_digits(fraction) {
        return None;
    }

    let digits = whole.bytes().chain(fraction.bytes()).map(|digit| digit - b'0');
    let Some(leading_zeros) = digits.clone().position(|digit| digit != 0) else {
        return Some(i256::ZERO);
    };
    let trailing_zeros = digits.clone().rev().position(|digit| digit != 0)?;
    let significant = whole.len() + fraction.len() - leading_zeros - trailing_zeros;
    // How many zeros follow the significant digits in the result.
    let zeros = i128::from(exponent) + i128::from(size.scale) + trailing_zeros as i128
        - fraction.len() as i128;
    let zeros = usize::from(u8::try_from(zeros).ok()?);
    if significant + zeros > size.precision.into() {
        return None;
    }

    let digits = digits.skip(leading_zeros).take(significant).chain(std::iter::repeat_n(0, zeros));
    let value = if size.precision <= 38 {
        i256::from_i128(digits.fold(0, |value, digit| value * 10 + i128::from(digit)))
    } else {
        let ten = i256::from(10);
        digits.fold(i256::ZERO, |value, digit| value * ten + i256::from(i32::from(digit)))
    };
    Some(if is_negative { -value } else { value })
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_exponent(text: &str) -> Option<i64> {
    let (is_negative, digits) = split_sign(text);
    // An exponent too large for this type is too large for any decimal but zero.
    let magnitude = digits.parse().unwrap_or(i64::MAX);
    (!digits.is_empty() && is_digits(digits)).then_some(if is_negative {
        -magnitude
    } else {
        magnitude
    })
}
