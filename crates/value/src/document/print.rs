//! Writes a node as compact text.
//!
//! Replaying it into the writer gives the same text. But a tape is well formed, so no call has to
//! be checked; and a plain string is in the input with its quotes, so it can be copied in whole
//! vectors.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;
use core::{fmt, mem};

use stackjson_builder::NumberRef;
use stackjson_writer::internal::Text;

use super::slot::{Content, Slot, TextHome};
use super::tape::Tape;

pub(super) fn to_bytes(tape: &Tape, source: &str, slots: Range<usize>) -> Vec<u8> {
    // The text of a whole document is seldom longer than what it was read from.
    let is_whole = slots.len() == tape.slots.len();
    let mut text = Text::with_capacity(if is_whole { source.len() } else { 0 });
    let Ok(()) = print::<Infallible>(&mut text, tape, source, slots, |_| Ok(()));
    let mut bytes = text.take();
    if bytes.capacity() / 4 > bytes.len().max(1024) {
        bytes.shrink_to_fit();
    }
    bytes
}

pub(super) fn display(
    tape: &Tape,
    source: &str,
    slots: Range<usize>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut text = Text::default();
    print(&mut text, tape, source, slots, |text| {
        if text.is_full() {
            f.write_str(text.as_str())?;
            text.truncate(0);
        }
        Ok(())
    })?;
    f.write_str(text.as_str())
}

/// A container that is being written.
#[derive(Clone, Copy)]
struct Unprinted {
    end: usize,
    bracket: u8,
}

/// As in the writer, a comma is written after each value, and a closing bracket overwrites the last
/// one. `drain` may empty `text`. It is called only before a value, when the last comma is final.
#[inline(never)]
fn print<E>(
    text: &mut Text,
    tape: &Tape,
    source: &str,
    Range { start: mut at, end }: Range<usize>,
    mut drain: impl FnMut(&mut Text) -> Result<(), E>,
) -> Result<(), E> {
    let (slots, copied_text) = (&tape.slots[..end], &tape.copied_text[..]);
    let (mut open, mut outer) = (Unprinted { end, bracket: b' ' }, Vec::new());
    while let Some(&slot) = slots.get(at) {
        at += 1;
        drain(text)?;
        if open.bracket == b'}' {
            write_key(text, tape, source, slot);
        }
        match slot.content() {
            Content::Plain(range) => copy_quoted::<64>(text, source, range.bytes(), b','),
            Content::Decoded(range) => text.write_string(range.slice(copied_text), b','),
            Content::Unsigned(value) => text.write_number(value.into()),
            Content::Negative(value) => text.write_number(value.into()),
            Content::Float(value) if value.is_finite() => text.write_number(value.into()),
            Content::Float(value) => write_non_finite(text, value),
            Content::Spelling(range) => text.append_and(range.slice(copied_text).as_bytes(), b','),
            Content::Bool(value) => text.append_bool(value),
            Content::Null => text.append(b"null,"),
            Content::Array(children) if children.len() == 0 => text.append(b"[],"),
            Content::Object(children) if children.len() == 0 => text.append(b"{},"),
            Content::Array(children) => {
                text.push(b'[');
                outer.push(mem::replace(
                    &mut open,
                    Unprinted { end: children.end(), bracket: b']' },
                ));
            }
            Content::Object(children) => {
                text.push(b'{');
                outer.push(mem::replace(
                    &mut open,
                    Unprinted { end: children.end(), bracket: b'}' },
                ));
            }
        }
        while at == open.end
            && let Some(around) = outer.pop()
        {
            text.close(open.bracket);
            open = around;
        }
    }
    text.pop_comma();
    Ok(())
}

#[inline(always)]
fn write_key(text: &mut Text, tape: &Tape, source: &str, slot: Slot) {
    let key = slot.key();
    if let Ok((TextHome::Source, range)) = key.location() {
        copy_quoted::<32>(text, source, range.bytes(), b':');
    } else {
        text.write_string(&tape.key_text(key, source), b':');
    }
}

/// Copies a string of the input with its quotes. A short one is copied with what follows it, `N`
/// bytes in all, so that nothing branches on its length.
#[inline(always)]
fn copy_quoted<const N: usize>(text: &mut Text, source: &str, quoted: Range<usize>, after: u8) {
    let (start, len) = (quoted.start, quoted.end - quoted.start);
    match source.as_bytes().get(start..start.saturating_add(N)).and_then(<[u8]>::first_chunk) {
        Some(bytes) if len < N => {
            let room = text.fixed_room::<N>();
            *room = *bytes;
            room[len] = after;
            text.keep(len + 1);
        }
        _ => text.append_and(&source.as_bytes()[start..][..len], after),
    }
}

#[cold]
fn write_non_finite(text: &mut Text, value: f64) {
    text.append_and(NumberRef::from(value).text().as_bytes(), b',');
}
