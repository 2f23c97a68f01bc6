//! JSON Pointer, RFC 6901.

use alloc::borrow::Cow;
use alloc::string::String;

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

/// The unescaped tokens of a pointer.
pub fn pointer_tokens(pointer: &str) -> Result<impl Iterator<Item = Cow<'_, str>>, InvalidPointer> {
    if !pointer.is_empty() && !pointer.starts_with('/') {
        return Err(InvalidPointer::MissingSlash);
    }
    if !pointer.split('~').skip(1).all(|rest| rest.starts_with(['0', '1'])) {
        return Err(InvalidPointer::BadEscape);
    }
    Ok(pointer.split('/').skip(1).map(|token| {
        if token.contains('~') {
            token.replace("~1", "/").replace("~0", "~").into()
        } else {
            token.into()
        }
    }))
}

/// The index that a token stands for: digits alone, with no leading zero.
pub fn array_index(token: &str) -> Option<u64> {
    let is_plain = token == "0" || token.starts_with(|first| matches!(first, '1'..='9'));
    token.parse().ok().filter(|_| is_plain)
}

/// Appends a slash and the escaped `key`.
pub fn push_token(pointer: &mut String, key: &str) {
    pointer.push('/');
    for character in key.chars() {
        match character {
            '~' => pointer.push_str("~0"),
            '/' => pointer.push_str("~1"),
            _ => pointer.push(character),
        }
    }
}
