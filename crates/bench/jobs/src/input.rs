//! The text that a job works on.

use std::path::Path;

/// How far simdjson may read past the end of its input.
const PADDING: usize = 64;

/// A document, or JSON Lines. It is never freed, so that jobs can borrow it.
#[derive(Clone, Copy)]
pub struct Input {
    pub name: &'static str,
    /// Followed in memory by the padding that simdjson reads into.
    pub bytes: &'static [u8],
}

impl Input {
    pub fn load(file: &Path) -> Self {
        let mut bytes = std::fs::read(file).expect("a readable input");
        let len = bytes.len();
        bytes.resize(len + PADDING, 0);
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Self { name: name.leak(), bytes: &bytes.leak()[..len] }
    }

    /// Finds each line as it goes. Every line of the input ends with a line feed.
    #[inline]
    pub fn lines(self) -> impl Iterator<Item = &'static [u8]> {
        let mut start = 0;
        memchr::memchr_iter(b'\n', self.bytes)
            .map(move |end| &self.bytes[std::mem::replace(&mut start, end + 1)..end])
    }

    /// The lines as separate messages, found before any timing starts.
    pub fn messages(self) -> Vec<&'static [u8]> {
        self.lines().collect()
    }
}

/// The same JSON as JSON5 is usually written: keys without quotes where they need none, and strings in
/// single quotes.
pub fn as_json5(json: &[u8]) -> String {
    let (mut rest, mut out) = (str::from_utf8(json).unwrap(), String::new());
    while let Some((before, string)) = rest.split_once('"') {
        let mut is_escaped = false;
        let ends = |c| {
            let is_end = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_end
        };
        let (string, after) = string.split_once(ends).unwrap();
        let is_name = after.trim_start().starts_with(':')
            && string.starts_with(|c: char| c.is_ascii_alphabetic())
            && string.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let quote = if is_name { "" } else { "'" };
        out.extend([before, quote, &string.replace('\'', "\\'"), quote]);
        rest = after;
    }
    out + rest
}
