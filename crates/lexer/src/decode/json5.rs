//! What JSON5 1.0 adds to JSON's tokens: more whitespace, escapes and numbers, and keys without quotes.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::escape::{self, BadEscape};
use super::name_table::RUNS;
use crate::fault::Expected;

/// Converting a hexadecimal number takes quadratic time. This many digits reach past any `f64`.
const MAX_HEX_DIGITS: usize = 256;

/// Whether it may stand in a key without quotes.
#[inline]
pub(crate) fn is_name_character(character: char, is_first: bool) -> bool {
    match character {
        'a'..='z' | 'A'..='Z' | '$' | '_' => true,
        '0'..='9' => !is_first,
        '\0'..='\x7F' => false,
        _ => {
            let run = RUNS.partition_point(|run| run >> 4 <= u32::from(character));
            RUNS[run - 1] & 0xF > u32::from(is_first)
        }
    }
}

/// Whether it is whitespace in JSON5 but not in JSON.
pub(crate) fn is_extra_space(character: char) -> bool {
    let is_rusts =
        character.is_whitespace() && !matches!(character, ' ' | '\t' | '\n' | '\r' | '\u{85}');
    is_rusts || character == '\u{FEFF}'
}

/// Whether `bytes` start with U+2028 or U+2029, which end a line in JSON5.
pub(crate) fn starts_with_line_separator(bytes: &[u8]) -> bool {
    matches!(bytes, [0xE2, 0x80, 0xA8 | 0xA9, ..])
}

/// Like [`escape::decode`]. There is no character if the escape only continues a line, or if the
/// character after the backslash stands for itself and is left to be copied.
pub(crate) fn decode_escape(
    bytes: &[u8],
    replace_lone: bool,
) -> Result<(Option<char>, usize), BadEscape> {
    let hex = |at: usize| match bytes.get(at) {
        Some(&digit) => {
            char::from(digit).to_digit(16).ok_or(BadEscape::Invalid(at, Expected::HexDigit))
        }
        None => Err(BadEscape::Cut(Expected::HexDigit)),
    };
    Ok(match bytes[1..] {
        // What these mean depends on the next byte.
        [b'0' | b'\r'] => return Err(BadEscape::Cut(Expected::ClosingQuote)),
        [b'0', b'0'..=b'9', ..] => return Err(BadEscape::Invalid(2, Expected::NoOctal)),
        [b'1'..=b'9', ..] => return Err(BadEscape::Invalid(1, Expected::NoOctal)),
        [b'0', ..] => (Some('\0'), 2),
        [b'v', ..] => (Some('\u{B}'), 2),
        [b'x', ..] => (char::from_u32(hex(2)? * 16 + hex(3)?), 4),
        [b'\r', b'\n', ..] => (None, 3),
        [b'\r' | b'\n', ..] => (None, 2),
        _ if starts_with_line_separator(&bytes[1..]) => (None, 4),
        [0x80..=0xFF, ..] => (None, 1),
        [letter, ..] if letter != b'u' => (escape::decode_short(letter).or(Some(letter.into())), 2),
        _ => escape::decode(bytes, replace_lone).map(|(character, len)| (Some(character), len))?,
    })
}

/// Replaces each `\uXXXX` in a key that has no quotes. Gives `None` if there is any other escape, or one
/// for a character that could not stand there itself.
pub(crate) fn unescape_name(mut raw: &str) -> Option<String> {
    let mut name = String::new();
    while let Some(backslash) = raw.find('\\') {
        name.push_str(&raw[..backslash]);
        let character = escape::decode_basic(raw.as_bytes()[backslash..].first_chunk()?)?;
        is_name_character(character, name.is_empty()).then(|| name.push(character))?;
        raw = &raw[backslash + 6..];
    }
    Some(name + raw)
}

/// JSON's spelling of a finite JSON5 number. If `word` is none, says where it goes wrong.
pub(crate) fn respell_number(word: &str) -> Result<String, (usize, Expected)> {
    let count = |from: usize, radix| word[from..].chars().take_while(|c| c.is_digit(radix)).count();
    let start = usize::from(word.starts_with(['+', '-']));
    let mut out = String::from(word[..start].trim_start_matches('+'));

    let end = if matches!(word.get(start..start + 2), Some("0x" | "0X")) {
        let (first, len) = (start + 2, count(start + 2, 16));
        match len {
            0 => return Err((first, Expected::Digit)),
            1..=MAX_HEX_DIGITS => push_decimal(&word[first..first + len], &mut out),
            _ => return Err((first + MAX_HEX_DIGITS, Expected::ShorterHex)),
        }
        first + len
    } else {
        let point = start + if word[start..].starts_with('0') { 1 } else { count(start, 10) };
        let has_point = word[point..].starts_with('.');
        let exponent = if has_point { point + 1 + count(point + 1, 10) } else { point };
        if exponent - start == usize::from(has_point) {
            return Err((exponent, Expected::Digit));
        }
        let mut end = exponent;
        if word[exponent..].starts_with(['e', 'E']) {
            let first = exponent + 1 + usize::from(word[exponent + 1..].starts_with(['+', '-']));
            end = Some(first + count(first, 10))
                .filter(|&end| end > first)
                .ok_or((first, Expected::Digit))?;
        }
        let zero_if = |is_missing| if is_missing { "0" } else { "" };
        out.extend([
            zero_if(point == start),
            &word[start..exponent],
            zero_if(exponent == point + 1),
            &word[exponent..end],
        ]);
        end
    };
    if end == word.len() { Ok(out) } else { Err((end, Expected::EndOfNumber)) }
}

fn push_decimal(hex: &str, out: &mut String) {
    const BASE: u64 = 10_u64.pow(18);
    // The places, lowest first.
    let mut places: Vec<u64> = alloc::vec![0];
    for digit in hex.chars().filter_map(|digit| digit.to_digit(16)) {
        let carry = places.iter_mut().fold(u64::from(digit), |carry, place| {
            let sum = *place * 16 + carry;
            *place = sum % BASE;
            sum / BASE
        });
        places.extend(Some(carry).filter(|&carry| carry > 0));
    }
    for (at, place) in places.iter().rev().enumerate() {
        // Writing to a `String` cannot fail.
        let _ = write!(out, "{place:0width$}", width = if at == 0 { 0 } else { 18 });
    }
}
