//! Makes text from the input fit for a terminal or a log.

use core::fmt::{self, Write};

/// Displays text on one line, with its middle cut out if it is long.
#[derive(Clone, Copy, Debug)]
pub struct Printable<'t> {
    text: &'t str,
    /// How many characters to keep at each end.
    keep: usize,
}

impl<'t> Printable<'t> {
    /// For a JSON Pointer, a key or a string value.
    pub fn short(text: &'t str) -> Self {
        Self { text, keep: 60 }
    }

    /// For a message, which may quote the input.
    pub fn message(text: &'t str) -> Self {
        Self { text, keep: 400 }
    }
}

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let starts = || self.text.char_indices().map(|(at, _)| at);
        match (starts().nth(self.keep), starts().nth_back(self.keep - 1)) {
            (Some(head), Some(tail)) if head < tail => {
                let kept = self.text[..head].chars().chain(['…']).chain(self.text[tail..].chars());
                kept.into_iter().try_for_each(|character| write_visibly(f, character))
            }
            _ => self.text.chars().try_for_each(|character| write_visibly(f, character)),
        }
    }
}

/// Writes a character, or its JSON escape if it could steer a terminal, break the line, reorder
/// the text around it or not show at all.
pub(super) fn write_visibly(out: &mut impl Write, character: char) -> fmt::Result {
    match character {
        '\n' => out.write_str("\\n"),
        '\r' => out.write_str("\\r"),
        '\t' => out.write_str("\\t"),
        '\0'..='\u{1F}'
        | '\u{7F}'..='\u{9F}'
        | '\u{61C}'
        | '\u{200B}'..='\u{200F}'
        | '\u{2028}'..='\u{202E}'
        | '\u{2060}'..='\u{2069}'
        | '\u{FEFF}' => write!(out, "\\u{:04x}", character as u32),
        _ => out.write_char(character),
    }
}
