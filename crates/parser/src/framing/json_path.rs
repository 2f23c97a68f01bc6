//! Reads the part of JSONPath (RFC 9535) that can be answered in one pass over a stream.
//!
//! ```text
//! path     = "$" *( blank segment )
//! segment  = ( "." / ".." ) ( "*" / name ) / [ ".." ] "[" selector *( "," selector ) "]"
//! selector = blank ( quoted-name / "*" / index / [ index ] ":" [ index ] [ ":" [ index ] ] ) blank
//! ```

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::query::{Segment, Selector, segments_of_pointer};
use crate::pointer::{InvalidPointer, PointerToken};

/// The largest integer that a JSONPath may have, which is the largest that I-JSON allows.
const MAX_INTEGER: i64 = (1 << 53) - 1;

/// The error for a path that is neither a JSON Pointer nor a JSONPath that is supported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault}")]
pub struct InvalidPath {
    index: usize,
    fault: PathFault,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
enum PathFault {
    #[error(
        "{}, and a JSONPath starts with `$`, as in `$.users[*].name`",
        InvalidPointer::MissingSlash
    )]
    UnknownStart,
    #[error("{0}")]
    Pointer(InvalidPointer),
    /// What was expected, and at which byte of the path.
    #[error("expected {0} at byte {1} of the JSONPath")]
    Syntax(&'static str, usize),
    /// The name of a feature of JSONPath, and at which byte of the path it starts.
    #[error("JSONPath's {0} are not supported (at byte {1})")]
    Unsupported(&'static str, usize),
}

impl InvalidPath {
    /// Which of the paths is at fault, from 0.
    pub fn path_index(&self) -> usize {
        self.index
    }

    /// Whether the path uses a feature of JSONPath that is not supported. The message names it.
    pub fn is_unsupported(&self) -> bool {
        matches!(self.fault, PathFault::Unsupported(..))
    }
}

/// Takes apart a JSONPath, or a JSON Pointer if `path` does not start with `$`. `index` is its
/// number among the caller's paths.
pub(super) fn segments_of(path: &str, index: usize) -> Result<Vec<Segment>, InvalidPath> {
    let segments = match path.strip_prefix('$') {
        Some(rest) => PathReader { len: path.len(), rest }.segments(),
        None => segments_of_pointer(path).map_err(|error| match error {
            InvalidPointer::MissingSlash => PathFault::UnknownStart,
            InvalidPointer::BadEscape => PathFault::Pointer(error),
        }),
    };
    segments.map_err(|fault| InvalidPath { index, fault })
}

struct PathReader<'p> {
    /// The length of the whole path.
    len: usize,
    rest: &'p str,
}

impl<'p> PathReader<'p> {
    fn segments(mut self) -> Result<Vec<Segment>, PathFault> {
        let mut segments = Vec::new();
        while !self.rest.is_empty() {
            self.skip_blanks();
            let has_dot = self.eat('.');
            let is_descendant = has_dot && self.eat('.');
            let selectors = match () {
                () if (is_descendant || !has_dot) && self.eat('[') => self.bracketed()?,
                () if has_dot => vec![self.shorthand()?],
                () => return Err(self.expected("`.` or `[`")),
            };
            segments.push(Segment { selectors, is_descendant });
        }
        Ok(segments)
    }

    /// What follows a dot.
    fn shorthand(&mut self) -> Result<Selector, PathFault> {
        if self.eat('*') {
            return Ok(Selector::Wildcard);
        }
        let starts_name = |c: char| c.is_ascii_alphabetic() || c == '_' || !c.is_ascii();
        if !self.rest.starts_with(starts_name) {
            return Err(self.expected("a name or `*`"));
        }
        let key = self.eat_while(|c| starts_name(c) || c.is_ascii_digit()).into();
        Ok(Selector::Name { key, index: None })
    }

    /// What follows an opening bracket, up to and including the closing one.
    fn bracketed(&mut self) -> Result<Vec<Selector>, PathFault> {
        let mut selectors = Vec::new();
        loop {
            self.skip_blanks();
            selectors.push(match self.rest.chars().next() {
                Some('?') => return Err(self.unsupported("filters (`?`)")),
                Some(quote @ ('\'' | '"')) => {
                    Selector::Name { key: self.quoted(quote)?, index: None }
                }
                _ if self.eat('*') => Selector::Wildcard,
                _ => self.index_or_slice()?,
            });
            self.skip_blanks();
            if !self.eat(',') {
                return if self.eat(']') {
                    Ok(selectors)
                } else {
                    Err(self.expected("`,` or `]`"))
                };
            }
        }
    }

    fn index_or_slice(&mut self) -> Result<Selector, PathFault> {
        let start = self.integer()?;
        if !self.eat(':') {
            let index =
                start.ok_or_else(|| self.expected("a quoted name, an index, a slice or `*`"))?;
            let end = if index == -1 { i64::MAX } else { index + 1 };
            return Ok(Selector::Slice { start: index, end, step: 1 });
        }
        let end = self.integer()?.unwrap_or(i64::MAX);
        let has_step = self.eat(':');
        self.skip_blanks();
        let backward = self.unsupported("backward slices");
        let step = if has_step { self.integer()? } else { None };
        let step = step.unwrap_or(1).try_into().map_err(|_| backward)?;
        Ok(Selector::Slice { start: start.unwrap_or(0), end, step })
    }

    /// An integer, if there is one, with any blanks around it.
    fn integer(&mut self) -> Result<Option<i64>, PathFault> {
        self.skip_blanks();
        let invalid = self.expected("an integer below 2^53 with no leading zero");
        let is_negative = self.eat('-');
        let digits = self.eat_while(|c| c.is_ascii_digit());
        self.skip_blanks();
        match (PointerToken(digits.into()).index(), is_negative) {
            (None, false) if digits.is_empty() => Ok(None),
            (Some(value @ 0..=MAX_INTEGER), false) => Ok(Some(value)),
            (Some(value @ 1..=MAX_INTEGER), true) => Ok(Some(-value)),
            _ => Err(invalid),
        }
    }

    /// A name in quotes, of which the first is the next character.
    fn quoted(&mut self, quote: char) -> Result<String, PathFault> {
        self.eat(quote);
        let mut name = String::new();
        loop {
            name.push_str(self.eat_while(|c| c >= ' ' && c != '\\' && c != quote));
            if self.eat(quote) {
                return Ok(name);
            }
            if !self.eat('\\') {
                return Err(self.expected("a closing quote"));
            }
            let invalid = self.expected("a valid escape");
            name.push(self.escape(quote).ok_or(invalid)?);
        }
    }

    /// What follows a backslash. Only the quote that encloses the name may be escaped.
    fn escape(&mut self, quote: char) -> Option<char> {
        let short = [('b', '\u{8}'), ('f', '\u{C}'), ('n', '\n'), ('r', '\r'), ('t', '\t')];
        let same = ['/', '\\', quote].map(|c| (c, c));
        if let Some((_, meaning)) = short.into_iter().chain(same).find(|&(c, _)| self.eat(c)) {
            return Some(meaning);
        }
        let first = self.code_unit()?;
        let is_high_surrogate = (0xD800..0xDC00).contains(&first);
        let second = if is_high_surrogate && self.eat('\\') { self.code_unit() } else { None };
        char::decode_utf16([first].into_iter().chain(second)).next()?.ok()
    }

    /// `u` and four hexadecimal digits.
    fn code_unit(&mut self) -> Option<u16> {
        let (digits, rest) = self.rest.strip_prefix('u')?.split_at_checked(4)?;
        self.rest = rest;
        digits.chars().try_fold(0, |unit, digit| Some(unit * 16 + digit.to_digit(16)? as u16))
    }

    fn eat(&mut self, character: char) -> bool {
        self.rest.strip_prefix(character).inspect(|rest| self.rest = rest).is_some()
    }

    fn eat_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'p str {
        let len = self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len());
        let (eaten, rest) = self.rest.split_at(len);
        self.rest = rest;
        eaten
    }

    fn skip_blanks(&mut self) {
        self.eat_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r'));
    }

    fn expected(&self, what: &'static str) -> PathFault {
        PathFault::Syntax(what, self.len - self.rest.len())
    }

    fn unsupported(&self, feature: &'static str) -> PathFault {
        PathFault::Unsupported(feature, self.len - self.rest.len())
    }
}
