use stackjson_builder::{NumberRef, Str};
use stackjson_lexer::internal::{Lexer, Literal};

use crate::grammar::{AnyToken, CommonToken, Container};
use crate::input::ChunkText;

/// One step through a document. Text borrows from the input for `'a`, or from the parser for `'s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// With a tag of its own, the compiler merges the `match` that makes an event with the caller's.
#[repr(usize)]
pub enum Event<'a, 's> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number.
    Number(NumberRef<'s>),
    /// A string.
    String(Str<'a, 's>),
    /// `[`
    BeginArray,
    /// `]`
    EndArray,
    /// `{`
    BeginObject,
    /// A key, whose value comes next.
    Key(Str<'a, 's>),
    /// `}`
    EndObject,
}

impl<'a, 's> Event<'a, 's> {
    /// The token that a fast path has just read from the chunk `text`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of_common(token: CommonToken, text: &'s (impl ChunkText<'a> + ?Sized)) -> Self {
        match token {
            CommonToken::Key(key) => Self::Key(text.between_quotes(key)),
            CommonToken::String(string) => Self::String(text.between_quotes(string)),
            CommonToken::Number(number, range) => {
                Self::Number(number.spelled_in(text.all(), range))
            }
            CommonToken::Literal(literal) => Self::of_literal(literal),
            CommonToken::Open(container) => Self::begin(container),
            CommonToken::Close(container) => Self::end(container),
        }
    }

    /// The token that `lexer` has just read from the chunk `text`, unless it is the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of_token(
        token: AnyToken,
        text: &'s (impl ChunkText<'a> + ?Sized),
        lexer: &'s Lexer,
    ) -> Option<Self> {
        Some(match token {
            AnyToken::String(string) => Self::String(text.string(string, lexer)),
            AnyToken::Key(key) => Self::Key(text.string(key, lexer)),
            AnyToken::Number(number) => Self::Number(lexer.number(text.all(), number)),
            AnyToken::Literal(literal) => Self::of_literal(literal),
            AnyToken::Open(container) => Self::begin(container),
            AnyToken::Close(container) => Self::end(container),
            AnyToken::End => return None,
        })
    }

    #[inline(always)]
    fn of_literal(literal: Literal) -> Self {
        if literal == Literal::Null { Self::Null } else { Self::Bool(literal == Literal::True) }
    }

    #[inline(always)]
    fn begin(container: Container) -> Self {
        if container == Container::Array { Self::BeginArray } else { Self::BeginObject }
    }

    #[inline(always)]
    fn end(container: Container) -> Self {
        if container == Container::Array { Self::EndArray } else { Self::EndObject }
    }
}
