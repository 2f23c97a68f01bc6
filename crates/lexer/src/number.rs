//! The quick path for numbers: up to 19 digits, and an exponent of up to three.
//!
//! It only ever accepts. Whatever it gives up on goes to `word`, and so to the full grammar.

use fearless_simd::Simd;
use stackjson_builder::NumberRef;

use crate::cursor::Lexeme;
use crate::digits::{baseline, non_digits, value_of_last};
use crate::lexer::Lexer;
use crate::word::ends_word;

/// Digits are loaded by where they end, so the load starts up to this far before the number.
pub(crate) const BEFORE: usize = 16;
const AFTER: usize = 32;
/// How many bytes the quick path looks at. Having them as an array removes its bounds checks.
pub(crate) const QUICK_BYTES: usize = BEFORE + AFTER;

/// Any run of this many digits fits in `u64`.
const MAX_DIGITS: usize = 19;

const POWERS: [u64; MAX_DIGITS + 1] = {
    let (mut powers, mut at) = ([1; MAX_DIGITS + 1], 1);
    while at <= MAX_DIGITS {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// A number that has been read and found valid. It borrows nothing.
#[derive(Clone, Copy, Debug)]
pub struct Numeral {
    pub lexeme: Lexeme,
    pub(crate) digits: Digits,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Digits {
    /// The number, less its spelling.
    Read(NumberRef<'static>),
    Unread,
    Verbatim,
}

impl Lexer {
    /// The number that was read last.
    #[inline]
    pub fn number<'s>(&'s self, text: &'s str, numeral: Numeral) -> NumberRef<'s> {
        numeral.with_text(self.spelling(text, numeral.lexeme))
    }

    /// What the quick path reads, for a number too near an end of the chunk to be read in place.
    /// In a small message, many are.
    #[cold]
    pub(crate) fn copy_number(&self, quick: &[u8], position: usize, copy: &mut [u8; QUICK_BYTES]) {
        // The filler ends a number only if the input does.
        *copy = [if self.is_at_end_of_input() { b' ' } else { b'?' }; QUICK_BYTES];
        let rest = quick.get(position..).unwrap_or_default();
        let len = rest.len().min(AFTER);
        copy[BEFORE..][..len].copy_from_slice(&rest[..len]);
    }
}

impl Numeral {
    #[inline]
    pub(crate) fn with_text(self, text: &str) -> NumberRef<'_> {
        let number = match self.digits {
            Digits::Read(number) => return number.spelled_in(text, 0..text.len()),
            Digits::Unread => NumberRef::parse(text),
            Digits::Verbatim => NumberRef::verbatim(text),
        };
        number.expect("a numeral has passed the grammar")
    }
}

/// Reads the number that starts `BEFORE` bytes in, and gives `take` its value and its length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_quickly<R>(
    bytes: &[u8; QUICK_BYTES],
    take: impl FnOnce(NumberRef<'static>, usize) -> R,
) -> Option<R> {
    let (simd, text) = (baseline()?, bytes.last_chunk::<AFTER>()?);
    let negative = text[0] == b'-';
    let first = usize::from(negative);
    // Each set bit ends a run of digits. The last stands in for all beyond it.
    let stops = non_digits(simd, text.first_chunk()?) | non_digits(simd, text.last_chunk()?) << 16;
    let stops = (stops ^ u32::from(negative)) | 1 << 31;

    let point = stops.trailing_zeros() as usize;
    let whole_len = point.wrapping_sub(first);
    let is_zero = text[first] == b'0';
    // One digit fewer keeps a negative integer within `i64`.
    if point > MAX_DIGITS || whole_len.wrapping_sub(1) >= if is_zero { 1 } else { MAX_DIGITS } {
        return None;
    }
    let whole = value_of(simd, bytes, point, whole_len);
    if ends_word(text[point]) {
        return match (negative, is_zero) {
            (false, _) => Some(take(whole.into(), point)),
            (true, false) => Some(take(whole.cast_signed().wrapping_neg().into(), point)),
            (true, true) => None,
        };
    }

    let (mut significand, mut places, mut end) = (whole, 0, point);
    if text[point] == b'.' {
        end = (stops & (stops - 1) | 1 << 31).trailing_zeros() as usize;
        places = end - point - 1;
        if places.wrapping_sub(1) >= MAX_DIGITS
            || whole_len + places > MAX_DIGITS + usize::from(is_zero)
        {
            return None;
        }
        significand = whole * POWERS[places] + value_of(simd, bytes, end, places);
    }
    let mut exponent = -(places as i32);
    if !ends_word(text[end]) {
        let (power, len) = read_exponent(text[end..].first_chunk()?)?;
        exponent += power;
        end += len;
    }
    Some(take(NumberRef::decimal(negative, significand, exponent), end))
}

/// The value of the `len` digits that end `end` bytes into the number.
#[cfg_attr(not(debug_assertions), inline(always))]
fn value_of<S: Simd>(simd: S, bytes: &[u8; QUICK_BYTES], end: usize, len: usize) -> u64 {
    let ending_at = |end: usize| bytes[end % AFTER..].first_chunk().unwrap_or(&[0; 16]);
    if len <= 16 {
        return value_of_last(simd, ending_at(end), len);
    }
    value_of_last(simd, ending_at(end - 16), len - 16) * POWERS[16]
        + value_of_last(simd, ending_at(end), 16)
}

/// Reads an exponent of up to three digits that ends the number, and gives its length.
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
