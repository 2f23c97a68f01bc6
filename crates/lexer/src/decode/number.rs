//! The fast path for numbers: up to 19 significant digits, and a short exponent.
//!
//! It never reports an error. A number of any other form is left to `read::word`, which applies the
//! full grammar.

use fearless_simd::Simd;
use stackjson_builder::NumberRef;

use super::digits::{baseline, non_digits, value_of};
use super::ends_word;

/// How many bytes the fast path looks at: a sign and two vectors. Having them as an array removes
/// its bounds checks.
pub(crate) const FAST_PATH_BYTES: usize = 33;

const POWERS: [u64; 16] = {
    let (mut powers, mut at) = ([1; 16], 1);
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// The most digits before the point that the first vector takes, by the first byte: 1 after `0`, since JSON
/// has no leading zeros, 16 after another digit, and otherwise none.
const MOST_DIGITS: &[u8; 256] = &{
    let (mut table, mut digit) = ([0; 256], b'0');
    while digit <= b'9' {
        table[digit as usize] = if digit == b'0' { 1 } else { 16 };
        digit += 1;
    }
    table
};

/// Reads the number that starts `bytes`, and gives `take` its value and its length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_common<R>(
    bytes: &[u8; FAST_PATH_BYTES],
    negative: bool,
    take: impl FnOnce(NumberRef<'static>, usize) -> R,
) -> Option<R> {
    let (simd, sign) = (baseline()?, usize::from(negative));
    let text: &[u8; 32] = bytes[sign..].first_chunk()?;
    let head = text.first_chunk()?;
    // Each set bit ends a run of digits. Bit 16 is set so that there always is one.
    let stops = non_digits(simd, head) | 1 << 16;
    let point = stops.trailing_zeros() as usize;
    if point.wrapping_sub(1) >= usize::from(MOST_DIGITS[usize::from(text[0])]) {
        return None;
    }

    let (significand, places, end);
    if text[point] == b'.' {
        let stop = (stops & (stops - 1) | 1 << 16).trailing_zeros() as usize;
        if stop < 16 {
            (significand, end) = (value_of(simd, head, point, stop), stop);
            places = Some(end - point - 1).filter(|&places| places > 0)?;
            if ends_word(text[end]) {
                return Some(take(NumberRef::short(negative, significand, places), sign + end));
            }
        } else {
            (significand, end) = read_on(simd, text, point)?;
            places = end.checked_sub(point + 1).filter(|&places| places > 0)?;
        }
    } else {
        (significand, end) = if point < 16 {
            (value_of(simd, head, point, point), point)
        } else {
            read_on(simd, text, 16)?
        };
        if ends_word(text[end]) {
            if !negative {
                return Some(take(significand.into(), end));
            }
            // `-0` is not an integer that `i64` holds, and 19 digits that start with 9 may not be.
            let value = significand.cast_signed().wrapping_neg();
            return (text[0] != b'0' && (end < 19 || text[0] < b'9')).then(
                #[cfg_attr(not(debug_assertions), inline(always))]
                || take(value.into(), 1 + end),
            );
        }
        places = 0;
    }

    let (mut exponent, mut len) = (-(places as i32), sign + end);
    if !ends_word(text[end]) {
        let (power, more) = read_exponent(text[end..].first_chunk()?)?;
        (exponent, len) = (exponent + power, len + more);
    }
    Some(take(NumberRef::decimal(negative, significand, exponent), len))
}

/// The value and the end of digits that fill the first vector, apart from any `point` in it, and may
/// go on in the second.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_on<S: Simd>(simd: S, text: &[u8; 32], point: usize) -> Option<(u64, usize)> {
    let (head, tail) = (text.first_chunk()?, text.last_chunk()?);
    // If the digits fill the vector, this stops at its last byte. The caller then sees a digit where
    // the number should end, and gives up.
    let len = (non_digits(simd, tail) | 1 << 15).trailing_zeros() as usize;
    // Up to 19 digits always fit in 64 bits. Converting again after this test lets the compiler drop
    // the conversion for a builder that ignores the value.
    if len > 3 && value_of(simd, head, point, 16) >= POWERS[19 - len] {
        return None;
    }
    let value = value_of(simd, head, point, 16) * POWERS[len] + value_of(simd, tail, len, len);
    Some((value, 16 + len))
}

/// Reads an exponent of up to five bytes that ends the number, and gives its length.
#[inline(always)]
fn read_exponent(bytes: &[u8; 6]) -> Option<(i32, usize)> {
    let first = if matches!(bytes[1], b'+' | b'-') { 2 } else { 1 };
    let (mut power, mut end) = (0, first);
    while end < 5 && bytes[end].is_ascii_digit() {
        power = power * 10 + i32::from(bytes[end] - b'0');
        end += 1;
    }
    let is_valid = bytes[0] | 0x20 == b'e' && end > first && ends_word(bytes[end]);
    is_valid.then_some((if bytes[1] == b'-' { -power } else { power }, end))
}
