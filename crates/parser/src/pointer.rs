//! JSON Pointer, RFC 6901.

use alloc::borrow::Cow;
use alloc::string::String;
use core::str::FromStr;

/// The error for text that is not a JSON Pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidPointer {
    /// It is neither empty nor starts with a slash.
    #[error("a JSON Pointer is empty or starts with `/`, as in `/users/0/name`")]
    MissingSlash,
    /// It has a tilde that is not an escape.
    #[error("in a JSON Pointer, `~` is written `~0`, and `/` within a key `~1`")]
    BadEscape,
}

/// One step of a JSON Pointer, unescaped.
#[derive(Debug)]
pub struct PointerToken<'p>(pub Cow<'p, str>);

impl<'p> PointerToken<'p> {
    /// The tokens of a pointer.
    pub fn split(pointer: &'p str) -> Result<impl Iterator<Item = Self>, InvalidPointer> {
        if !pointer.is_empty() && !pointer.starts_with('/') {
            return Err(InvalidPointer::MissingSlash);
        }
        if !pointer.split('~').skip(1).all(|rest| rest.starts_with(['0', '1'])) {
            return Err(InvalidPointer::BadEscape);
        }
        Ok(pointer.split('/').skip(1).map(|token| match token.contains('~') {
            true => Self(token.replace("~1", "/").replace("~0", "~").into()),
            false => Self(token.into()),
        }))
    }

    /// The index that the token stands for in an array: digits alone, with no leading zero.
    pub fn index<T: FromStr>(&self) -> Option<T> {
        let is_plain = self.0 == "0" || self.0.starts_with(|first| matches!(first, '1'..='9'));
        self.0.parse().ok().filter(|_| is_plain)
    }

    /// Appends a slash and the escaped `key` to a pointer.
    pub fn push(pointer: &mut String, key: &str) {
        pointer.push('/');
        for character in key.chars() {
            match character {
                '~' => pointer.push_str("~0"),
                '/' => pointer.push_str("~1"),
                _ => pointer.push(character),
            }
        }
    }
}
