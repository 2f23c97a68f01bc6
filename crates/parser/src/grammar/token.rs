//! Tokens as the grammar hands them on, with the commas and colons left out.

use stackjson_lexer::internal::{Literal, Mark, TextToken};

use super::stack::Container;

/// What kind of value a token starts. It has no enum inside it, so that the compiler can merge the
/// `match` that makes it with the `match` that reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "these are JSON's own names")]
pub enum ValueKind {
    String,
    Number,
    True,
    False,
    Null,
    Array,
    Object,
}

impl ValueKind {
    /// The kind of value that `mark` starts in strict JSON, if any.
    #[inline(always)]
    pub(crate) const fn of(mark: Mark) -> Option<Self> {
        Some(match () {
            () if Self::String.starts_with(mark) => Self::String,
            () if Self::Number.starts_with(mark) => Self::Number,
            () if Self::Object.starts_with(mark) => Self::Object,
            () if Self::Array.starts_with(mark) => Self::Array,
            () if Self::True.starts_with(mark) => Self::True,
            () if Self::False.starts_with(mark) => Self::False,
            () if Self::Null.starts_with(mark) => Self::Null,
            () => return None,
        })
    }

    /// Whether `mark` starts any value in strict JSON.
    #[inline(always)]
    pub(crate) fn any_starts_with(Mark(byte): Mark) -> bool {
        const STARTS_VALUE: [bool; 256] = {
            let (mut table, mut byte) = ([false; 256], 0);
            while byte < table.len() {
                table[byte] = ValueKind::of(Mark(byte as u8)).is_some();
                byte += 1;
            }
            table
        };
        STARTS_VALUE[usize::from(byte)]
    }

    /// Whether `mark` starts this kind of value in strict JSON.
    #[inline(always)]
    pub(crate) const fn starts_with(self, Mark(byte): Mark) -> bool {
        match self {
            Self::String => byte == b'"',
            Self::Number => byte == b'-' || byte.is_ascii_digit(),
            Self::True => byte == b't',
            Self::False => byte == b'f',
            Self::Null => byte == b'n',
            Self::Array => byte == b'[',
            Self::Object => byte == b'{',
        }
    }

    #[inline(always)]
    pub(crate) fn of_container(container: Container) -> Self {
        match container {
            Container::Array => Self::Array,
            Container::Object => Self::Object,
        }
    }

    #[inline(always)]
    pub(crate) fn of_literal(literal: Literal) -> Self {
        match literal {
            Literal::True => Self::True,
            Literal::False => Self::False,
            Literal::Null => Self::Null,
        }
    }
}

/// A token of any form that has been consumed. Its text stays available until the next one is read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AnyToken {
    /// A string that is a value.
    String(TextToken),
    /// A number.
    Number(TextToken),
    /// `true`, `false` or `null`.
    Literal(Literal),
    /// An opening bracket.
    Open(Container),
    /// A string that is a key.
    Key(TextToken),
    /// A closing bracket.
    Close(Container),
    /// The end of the input, or of a line of JSON Lines.
    End,
}
