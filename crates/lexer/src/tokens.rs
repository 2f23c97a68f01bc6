//! The lexer on its own, as an iterator.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::fmt;
use core::iter::FusedIterator;

use stackjson_builder::{NumberRef, Span};

use crate::fault::{Expected, Found, TokenFault};
use crate::read::{Halt, Lexer, Literal, StringMode, TokenCursor};
use crate::scan::Mark;
use crate::text::{Chunk, Input};

/// The tokens of a document, as RFC 8259 defines them. Iteration ends after the first error.
///
/// Whitespace, and a byte-order mark at the start, are passed over.
///
/// ```
/// # mod stackjson { pub use stackjson_lexer as lexer; }
/// use stackjson::lexer::{TokenKind, Tokens};
///
/// let last = Tokens::new("[7, true").last().unwrap()?;
/// assert_eq!((last.kind(), last.span().range()), (&TokenKind::Bool(true), 4..8));
/// # Ok::<(), stackjson_lexer::Error>(())
/// ```
pub struct Tokens<'a> {
    text: &'a str,
    /// `None` once there is nothing more to read.
    lexer: Option<Box<Lexer>>,
    peeked: Option<Result<Token<'a>, Error>>,
}

/// One token and where it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    kind: TokenKind<'a>,
    span: Span,
}

/// What a token is, with its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind<'a> {
    /// `{`
    OpenBrace,
    /// `}`
    CloseBrace,
    /// `[`
    OpenBracket,
    /// `]`
    CloseBracket,
    /// `:`
    Colon,
    /// `,`
    Comma,
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number.
    Number(NumberRef<'a>),
    /// A string, unescaped. It is borrowed unless it has an escape.
    String(Cow<'a, str>),
}

/// Input that is not a JSON token.
///
/// ```
/// # mod stackjson { pub use stackjson_lexer as lexer; }
/// let error = stackjson::lexer::Tokens::new("1.e5").next().unwrap().unwrap_err();
/// assert_eq!(error.to_string(), "expected a digit, found `e` at offset 2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault} at offset {offset}")]
pub struct Error {
    fault: TokenFault,
    offset: u64,
}

impl Error {
    /// Where the fault is, in bytes from the start of the input.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether the input ended inside a token.
    pub fn is_eof(&self) -> bool {
        matches!(self.fault, TokenFault::Unexpected { found: Found::End, .. })
    }
}

impl<'a> Token<'a> {
    /// What the token is.
    pub fn kind(&self) -> &TokenKind<'a> {
        &self.kind
    }

    /// What the token is, by value.
    pub fn into_kind(self) -> TokenKind<'a> {
        self.kind
    }

    /// Where the token lies. A string's span includes its quotes.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl<'a> Tokens<'a> {
    /// Starts at the beginning of a `&str` or `&[u8]`.
    pub fn new(input: &'a (impl Input + ?Sized)) -> Self {
        let chunk = Chunk::whole(input);
        let mut lexer = Box::new(const { Lexer::new() });
        lexer.load(chunk, 0);
        Self { text: chunk.text, lexer: Some(lexer), peeked: None }
    }

    /// The item that [`next`](Iterator::next) will return.
    pub fn peek(&mut self) -> Option<&Result<Token<'a>, Error>> {
        self.peeked = self.next();
        self.peeked.as_ref()
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(item) = self.peeked.take() {
            return Some(item);
        }
        match self.lexer.as_mut()?.with_cursor(self.text, |cursor| read(cursor, self.text)) {
            Ok(token) => token.map(Ok),
            Err(Halt) => {
                self.lexer.take()?.take_fault().map(|(fault, offset)| Err(Error { fault, offset }))
            }
        }
    }
}

impl FusedIterator for Tokens<'_> {}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("peeked", &self.peeked).finish_non_exhaustive()
    }
}

fn read<'a>(cursor: &mut TokenCursor<'_>, text: &'a str) -> Result<Option<Token<'a>>, Halt> {
    cursor.slow_path(Lexer::skip_whitespace)?;
    let (kind, span) = match cursor.first() {
        Mark::END => return Ok(None),
        Mark(b'{') => (TokenKind::OpenBrace, cursor.bump()),
        Mark(b'}') => (TokenKind::CloseBrace, cursor.bump()),
        Mark(b'[') => (TokenKind::OpenBracket, cursor.bump()),
        Mark(b']') => (TokenKind::CloseBracket, cursor.bump()),
        Mark(b':') => (TokenKind::Colon, cursor.bump()),
        Mark(b',') => (TokenKind::Comma, cursor.bump()),
        Mark(b'n') => (TokenKind::Null, cursor.eat_literal(Literal::Null)?),
        Mark(b't') => (TokenKind::Bool(true), cursor.eat_literal(Literal::True)?),
        Mark(b'f') => (TokenKind::Bool(false), cursor.eat_literal(Literal::False)?),
        Mark(b'-' | b'0'..=b'9') => {
            let span = cursor.eat_number()?.span;
            (TokenKind::Number(cursor.lexer().valid_number(&text[span.range()])), span)
        }
        Mark(b'"') => {
            let string = cursor.eat_string(StringMode::Decode)?;
            let contents = match cursor.lexer().contents(string) {
                Some(range) => Cow::Borrowed(&text[range]),
                None => Cow::Owned(cursor.lexer().scratch().into()),
            };
            (TokenKind::String(contents), string.span)
        }
        Mark(_) => {
            return Err(cursor
                .slow_path(|lexer, text| lexer.fail_at(text, lexer.position(), Expected::Token)));
        }
    };
    Ok(Some(Token { kind, span }))
}
