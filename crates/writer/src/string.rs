//! Quotes and escapes strings.

use stackjson_builder::Str;

use crate::text::{Text, copy, copy_ends};

const ONES: u64 = u64::MAX / 255;
const HIGH: u64 = ONES * 0x80;

/// Writes a string that a parser has given, and the byte that follows it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn quote(text: &mut Text, value: Str<'_, '_>, after: u8) {
    if value.is_known_plain() {
        write_plain(text, &value, after);
    } else {
        write(text, &value, after);
    }
}

/// Writes text that is known to need no escape, and the byte that follows the string.
#[inline(always)]
fn write_plain(text: &mut Text, string: &str, after: u8) {
    let len = string.len();
    if let [open, middle @ .., close, last] = text.room(len + 3) {
        copy(string.as_bytes(), middle);
        (*open, *close, *last) = (b'"', b'"', after);
    }
    text.keep(len + 3);
}

/// Writes text with the escapes that JSON requires and no others, and the byte that follows it.
#[inline(always)]
pub(crate) fn write(text: &mut Text, string: &str, after: u8) {
    let len = string.len();
    if let [open, middle @ .., close, last] = text.room(len + 3)
        && copy_if_plain(string.as_bytes(), middle)
    {
        (*open, *close, *last) = (b'"', b'"', after);
        return text.keep(len + 3);
    }
    write_escaped(text, string.as_bytes(), after);
}

/// Copies and checks in one pass. Any length is covered by a few whole words, which overlap where
/// it is not a multiple of their size, so there is no loop over single bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn copy_if_plain(from: &[u8], to: &mut [u8]) -> bool {
    let len = from.len();
    match len {
        0 => true,
        1..4 => {
            let (first, middle, last) = (from[0], from[len / 2], from[len - 1]);
            (to[0], to[len / 2], to[len - 1]) = (first, middle, last);
            !(needs_escape(first) | needs_escape(middle) | needs_escape(last))
        }
        4..8 => {
            copy_ends::<4>(from, to);
            let word =
                |bytes: Option<&[u8; 4]>| bytes.map_or(0, |bytes| u32::from_le_bytes(*bytes));
            escapes_in(
                u64::from(word(from.first_chunk())) << 32 | u64::from(word(from.last_chunk())),
            ) == 0
        }
        // The compiler does not always turn a test of only eight bytes into vector instructions.
        8..16 => {
            copy_ends::<8>(from, to);
            let word =
                |bytes: Option<&[u8; 8]>| bytes.map_or(0, |bytes| u64::from_le_bytes(*bytes));
            escapes_in(word(from.first_chunk())) | escapes_in(word(from.last_chunk())) == 0
        }
        16..=32 => copy_plain_ends(from, to),
        _ => copy_long(from, to),
    }
}

#[inline(always)]
fn copy_plain_ends(from: &[u8], to: &mut [u8]) -> bool {
    copy_ends::<16>(from, to);
    from.first_chunk().is_some_and(is_plain) & from.last_chunk().is_some_and(is_plain)
}

#[inline]
fn copy_long(from: &[u8], to: &mut [u8]) -> bool {
    for (from, to) in from.as_chunks::<16>().0.iter().zip(to.as_chunks_mut().0) {
        *to = *from;
        if !is_plain(from) {
            return false;
        }
    }
    let tail = from.len() - 16;
    copy_plain_ends(&from[tail..], &mut to[tail..])
}

/// With no early exit, this compiles to a few vector instructions.
#[inline(always)]
fn is_plain(bytes: &[u8; 16]) -> bool {
    !bytes.iter().fold(false, |found, &byte| found | needs_escape(byte))
}

#[inline(always)]
fn needs_escape(byte: u8) -> bool {
    (byte < 0x20) | (byte == b'"') | (byte == b'\\')
}

/// Sets the high bit of each byte that needs an escape. A byte that is less than the one subtracted
/// borrows from the next byte, which can flag that one wrongly, so only the lowest flag is certain.
#[inline(always)]
fn escapes_in(word: u64) -> u64 {
    let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word & HIGH;
    below(word, 0x20) | below(word ^ (ONES * 0x22), 1) | below(word ^ (ONES * 0x5C), 1)
}

fn write_escaped(text: &mut Text, mut rest: &[u8], after: u8) {
    text.push(b'"');
    loop {
        let run = plain_prefix(rest);
        text.append(&rest[..run]);
        let Some(&byte) = rest.get(run) else { return text.append(&[b'"', after]) };
        write_escape(text, byte.into());
        rest = &rest[run + 1..];
    }
}

#[inline(always)]
fn plain_prefix(bytes: &[u8]) -> usize {
    let mut len = 16 * bytes.as_chunks::<16>().0.iter().take_while(|chunk| is_plain(chunk)).count();
    while let Some(&word) = bytes[len..].first_chunk() {
        let found = escapes_in(u64::from_le_bytes(word));
        if found != 0 {
            return len + found.trailing_zeros() as usize / 8;
        }
        len += 8;
    }
    len + bytes[len..].iter().take_while(|&&byte| !needs_escape(byte)).count()
}

/// Writes text with an escape for every character outside printable ASCII.
pub(crate) fn write_ascii(text: &mut Text, mut rest: &str, after: u8) {
    text.push(b'"');
    loop {
        let run = rest.bytes().take_while(|&byte| byte < 0x7F && !needs_escape(byte)).count();
        text.append(&rest.as_bytes()[..run]);
        let mut characters = rest[run..].chars();
        let Some(character) = characters.next() else { return text.append(&[b'"', after]) };
        character.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| write_escape(text, unit));
        rest = characters.as_str();
    }
}

#[inline(always)]
fn write_escape(text: &mut Text, unit: u16) {
    let letter = match unit {
        0x08 => b'b',
        0x09 => b't',
        0x0A => b'n',
        0x0C => b'f',
        0x0D => b'r',
        0x22 => b'"',
        0x5C => b'\\',
        _ => {
            let hex = |shift: u16| b"0123456789abcdef"[usize::from(unit >> shift & 0xF)];
            return text.append(&[b'\\', b'u', hex(12), hex(8), hex(4), hex(0)]);
        }
    };
    text.append(&[b'\\', letter]);
}
