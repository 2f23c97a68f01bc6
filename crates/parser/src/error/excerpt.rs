use alloc::string::String;
use core::fmt::{self, Write};

use super::printable::write_visibly;

/// How many bytes of the line to show on each side of the fault.
const REACH: usize = 48;

/// The source around an error, which displays as two lines: the text, and a caret under the fault.
///
/// A long line is cut, and control characters and bytes that are not UTF-8 are shown as escapes.
/// See [`Error::excerpt`](crate::Error::excerpt).
#[derive(Clone, Copy, Debug)]
pub struct Excerpt<'s> {
    before: Side<'s>,
    after: Side<'s>,
}

#[derive(Clone, Copy, Debug)]
struct Side<'s> {
    bytes: &'s [u8],
    /// What stands for the rest of the line.
    ellipsis: &'static str,
}

impl<'s> Excerpt<'s> {
    /// The fault is at `at` in `part`, which starts at offset `start` of the input.
    pub(super) fn new(part: &'s [u8], at: usize, start: u64) -> Self {
        let is_within_character = |at: usize| part.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
        let whole = |bytes| Side { bytes, ellipsis: "" };
        let cut = |bytes| Side { bytes, ellipsis: "…" };
        // A limit on bytes can fall inside a character.
        let first = (at.saturating_sub(3)..=at).rev().find(|&at| !is_within_character(at));
        let holds_fault = |&first: &usize| {
            let near = part[first..part.len().min(first + 4)].utf8_chunks().next();
            near.is_some_and(|chunk| chunk.valid().len() > at - first)
        };
        let at = first.filter(holds_fault).unwrap_or(at);

        let from = at.saturating_sub(REACH);
        let before = match part[from..at].iter().rposition(|&byte| byte == b'\n') {
            Some(line_feed) => whole(&part[from + line_feed + 1..at]),
            None if from == 0 && start == 0 => {
                whole(part[..at].strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&part[..at]))
            }
            None => cut(&part[(from..at).find(|&at| !is_within_character(at)).unwrap_or(at)..at]),
        };

        let to = part.len().min(at + REACH);
        let after = match part[at..to].iter().position(|byte| b"\n\r".contains(byte)) {
            Some(line_end) => whole(&part[at..at + line_end]),
            None if to == part.len() => whole(&part[at..]),
            None => cut(&part[at..(at..=to).rfind(|&at| !is_within_character(at)).unwrap_or(to)]),
        };
        Self { before, after }
    }
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = String::from(self.before.ellipsis);
        write_bytes(&mut before, self.before.bytes)?;
        f.write_str(&before)?;
        write_bytes(f, self.after.bytes)?;
        let indent: usize = before.chars().map(cells).sum();
        write!(f, "{}\n{:indent$}^", self.after.ellipsis, "")
    }
}

fn write_bytes(out: &mut impl Write, bytes: &[u8]) -> fmt::Result {
    bytes.utf8_chunks().try_for_each(|chunk| {
        chunk.valid().chars().try_for_each(|character| write_visibly(out, character))?;
        chunk.invalid().iter().try_for_each(|byte| write!(out, "\\x{byte:02X}"))
    })
}

/// How wide a terminal draws a character, for the main blocks of combining marks, East Asian
/// scripts and emoji. The caret is an aid; the column is what is exact.
fn cells(character: char) -> usize {
    match character as u32 {
        0x300..=0x36F | 0x3099..=0x309A | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF01..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}
