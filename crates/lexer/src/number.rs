//! The quick path for numbers: validates and accumulates in one pass, eight digits at a step.
//!
//! It only ever accepts. Whatever it gives up on goes to `word`, and so to the full grammar.

use stackjson_builder::NumberRef;

use crate::cursor::Lexeme;
use crate::lexer::Lexer;
use crate::word::ends_word;

/// How many bytes the quick path may look at. Having them as an array removes its bounds checks.
pub(crate) const QUICK_BYTES: usize = 64;

/// Any run of this many digits fits in `u64`.
const MAX_DIGITS: usize = 19;

/// A number that has been read and found valid. It borrows nothing.
#[derive(Clone, Copy, Debug)]
pub struct Numeral {
    pub lexeme: Lexeme,
    pub(crate) digits: Digits,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Digits {
    Integer { negative: bool, magnitude: u64 },
    Decimal { negative: bool, significand: u64, exponent: i32 },
    Unread,
    Verbatim,
}

impl Lexer {
    /// The number that was read last.
    #[inline(always)]
    pub fn number<'s>(&'s self, text: &'s str, numeral: Numeral) -> NumberRef<'s> {
        numeral.with_text(self.spelling(text, numeral.lexeme))
    }
}

impl Numeral {
    #[inline(always)]
    pub(crate) fn with_text(self, text: &str) -> NumberRef<'_> {
        match self.digits {
            Digits::Integer { negative, magnitude } => {
                NumberRef::lexed_integer(text, negative, magnitude)
            }
            Digits::Decimal { negative, significand, exponent } => {
                NumberRef::lexed_decimal(text, negative, significand, exponent)
            }
            Digits::Unread => checked(NumberRef::parse(text).ok()),
            Digits::Verbatim => checked(NumberRef::verbatim(text).ok()),
        }
    }
}

#[inline(always)]
fn checked(number: Option<NumberRef<'_>>) -> NumberRef<'_> {
    debug_assert!(number.is_some(), "a numeral has passed the grammar");
    number.unwrap_or(NumberRef::from(0_u64))
}

/// Reads the number at the start of `bytes`, and gives its length.
#[inline(always)]
pub(crate) fn read_quickly(bytes: &[u8; QUICK_BYTES]) -> Option<(Digits, usize)> {
    let negative = bytes[0] == b'-';
    let first = usize::from(negative);
    let (whole, mut end) = eat_digits(bytes, first, 0);
    let whole_len = end - first;
    if whole_len == 0 || (bytes[first] == b'0' && whole_len > 1) {
        return None;
    }
    if ends_word(bytes[end]) {
        // One digit fewer keeps a negative number within `i64`.
        let fits = end <= MAX_DIGITS;
        return fits.then_some((Digits::Integer { negative, magnitude: whole }, end));
    }

    let (mut significand, mut places) = (whole, 0);
    if bytes[end] == b'.' {
        let point = end;
        (significand, end) = eat_digits(bytes, point + 1, whole);
        places = end - point - 1;
        if places == 0 {
            return None;
        }
    }
    if whole_len + places > MAX_DIGITS + usize::from(whole == 0) {
        return None;
    }
    let mut exponent = -(places as i32);
    if !ends_word(bytes[end]) {
        let (power, len) = read_exponent(bytes.get(end..)?.first_chunk()?)?;
        exponent += power;
        end += len;
    }
    Some((Digits::Decimal { negative, significand, exponent }, end))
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

/// Appends up to 24 digits from `at` on to `value`, wrapping, and gives the position after them.
#[inline(always)]
fn eat_digits(bytes: &[u8; QUICK_BYTES], mut at: usize, mut value: u64) -> (u64, usize) {
    const POWERS: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    const ONES: u64 = u64::MAX / 255;
    for _ in 0..3 {
        let Some(&group) = bytes.get(at..).and_then(<[u8]>::first_chunk) else { break };
        let digits = u64::from_le_bytes(group) ^ (ONES * 0x30);
        // A byte above 9 has its top bit set, or gets it by this addition.
        let others = (digits.wrapping_add(ONES * 0x76) | digits) & (ONES * 0x80);
        if others != 0 {
            let len = others.trailing_zeros() as usize / 8;
            let last = eight_digits(digits << 8 << (56 - 8 * len));
            return (value.wrapping_mul(POWERS[len]).wrapping_add(last), at + len);
        }
        value = value.wrapping_mul(100_000_000).wrapping_add(eight_digits(digits));
        at += 8;
    }
    (value, at)
}

/// The value of eight digits, the first in the lowest byte: joins pairs, then fours, then all.
#[inline(always)]
fn eight_digits(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
