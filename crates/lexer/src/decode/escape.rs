//! Decodes one escape, or one surrogate pair of them.

use stackjson_builder::IS_SMALL_BUILD;

use crate::fault::Expected;

/// The length of a surrogate pair, which is the most that [`decode`] reads.
pub(crate) const LONGEST: usize = 12;

/// Why there is no character.
#[derive(Clone, Copy, Debug)]
pub(crate) enum BadEscape {
    /// The bytes end too soon, where this is due.
    Cut(Expected),
    /// The byte at this distance from the backslash is wrong.
    Invalid(usize, Expected),
    LoneSurrogate(u16),
}

/// Gives the character for the escape at the start of `bytes`, and the escape's length.
#[inline(always)]
pub(crate) fn decode(bytes: &[u8], replace_lone: bool) -> Result<(char, usize), BadEscape> {
    match bytes.get(1) {
        Some(b'u') => decode_unicode(bytes, replace_lone),
        Some(&letter) => decode_short(letter)
            .map(|character| (character, 2))
            .ok_or(BadEscape::Invalid(1, Expected::Escape)),
        None => Err(BadEscape::Cut(Expected::Escape)),
    }
}

/// The character for an escape of one letter.
#[inline(always)]
pub(crate) fn decode_short(letter: u8) -> Option<char> {
    Some(SHORT[usize::from(letter)]).filter(|&byte| byte != 0).map(|byte| char::from(byte & 0x7F))
}

/// The character for a `\uXXXX` that is valid and not a surrogate.
#[inline(always)]
pub(crate) fn decode_basic(bytes: &[u8; 6]) -> Option<char> {
    bytes.starts_with(b"\\u").then(|| char::from_u32(code_unit(bytes).ok()?.into()))?
}

#[inline(always)]
fn decode_unicode(bytes: &[u8], replace_lone: bool) -> Result<(char, usize), BadEscape> {
    let unit = code_unit(bytes)?;
    match char::from_u32(unit.into()) {
        Some(character) => Ok((character, 6)),
        None => decode_surrogate(unit, &bytes[6..], replace_lone),
    }
}

fn decode_surrogate(
    unit: u16,
    rest: &[u8],
    replace_lone: bool,
) -> Result<(char, usize), BadEscape> {
    let second = match rest {
        _ if unit >= 0xDC00 => None,
        [] | [b'\\'] => return Err(BadEscape::Cut(Expected::ClosingQuote)),
        [b'\\', b'u', ..] => match code_unit(rest) {
            Err(cut @ BadEscape::Cut(_)) => return Err(cut),
            second => second.ok(),
        },
        _ => None,
    };
    match second.and_then(|second| char::decode_utf16([unit, second]).next()?.ok()) {
        Some(character) => Ok((character, LONGEST)),
        None if replace_lone => Ok((char::REPLACEMENT_CHARACTER, 6)),
        None => Err(BadEscape::LoneSurrogate(unit)),
    }
}

/// Reads the four digits of the `\uXXXX` at the start of `bytes`.
#[inline(always)]
fn code_unit(bytes: &[u8]) -> Result<u16, BadEscape> {
    let hex = |at: usize| match bytes[at] {
        byte if IS_SMALL_BUILD => hex_in_place(byte, at - 2),
        byte => HEX[at - 2][usize::from(byte)],
    };
    // A bad digit has every bit set, so one test covers all four.
    if bytes.len() >= 6
        && let Ok(unit) = u16::try_from(hex(2) | hex(3) | hex(4) | hex(5))
    {
        return Ok(unit);
    }
    Err(match (2..bytes.len().min(6)).find(|&at| hex(at) == u32::MAX) {
        Some(at) => BadEscape::Invalid(at, Expected::HexDigit),
        None => BadEscape::Cut(Expected::HexDigit),
    })
}

/// The byte that each one-letter escape stands for, or zero.
static SHORT: [u8; 256] = {
    let (letters, meanings) = (b"\"\\/bfnrt", b"\"\\/\x08\x0C\n\r\t");
    let (mut table, mut at) = ([0; 256], 0);
    while at < letters.len() {
        table[letters[at] as usize] = meanings[at];
        at += 1;
    }
    table
};

/// What a byte is worth as one of four hexadecimal digits. If it is none, every bit is set.
const fn hex_in_place(byte: u8, place: usize) -> u32 {
    match (byte as char).to_digit(16) {
        Some(value) => value << (12 - 4 * place),
        None => u32::MAX,
    }
}

/// `hex_in_place` for each place and byte.
static HEX: [[u32; 256]; 4] = {
    let (mut table, mut at) = ([[0; 256]; 4], 0);
    while at < 4 * 256 {
        table[at % 4][at / 4] = hex_in_place((at / 4) as u8, at % 4);
        at += 1;
    }
    table
};
