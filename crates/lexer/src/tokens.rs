//! The lexer on its own, as an iterator.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::fmt;
use core::iter::FusedIterator;

use stackjson_builder::{NumberRef, Span};

use crate::chunk::Chunk;
use crate::cursor::{Cursor, Literal, Place, Strings};
use crate::error::Error;
use crate::index::Lead;
use crate::input::Input;
use crate::lexer::{Halt, Lexer};
use crate::problem::Expected;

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
        let mut lexer = Box::new(Lexer::NEW);
        lexer.load(chunk);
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
        match read(self.lexer.as_mut()?, self.text) {
            Ok(token) => token.map(Ok),
            Err(Halt) => self.lexer.take()?.take_error().map(Err),
        }
    }
}

impl FusedIterator for Tokens<'_> {}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("peeked", &self.peeked).finish_non_exhaustive()
    }
}

fn read<'a>(lexer: &mut Lexer, text: &'a str) -> Result<Option<Token<'a>>, Halt> {
    lexer.settle(text)?;
    let mut cursor = Cursor::new(lexer, text);
    let (kind, span) = match cursor.first() {
        Lead::END => return Ok(None),
        Lead(b'{') => (TokenKind::OpenBrace, cursor.bump()),
        Lead(b'}') => (TokenKind::CloseBrace, cursor.bump()),
        Lead(b'[') => (TokenKind::OpenBracket, cursor.bump()),
        Lead(b']') => (TokenKind::CloseBracket, cursor.bump()),
        Lead(b':') => (TokenKind::Colon, cursor.bump()),
        Lead(b',') => (TokenKind::Comma, cursor.bump()),
        Lead(b'n') => (TokenKind::Null, cursor.eat_literal(Literal::Null)?),
        Lead(b't') => (TokenKind::Bool(true), cursor.eat_literal(Literal::True)?),
        Lead(b'f') => (TokenKind::Bool(false), cursor.eat_literal(Literal::False)?),
        Lead(b'-' | b'0'..=b'9') => {
            let numeral = cursor.eat_number()?;
            let span = numeral.lexeme.span;
            (TokenKind::Number(numeral.with_text(&text[span.range()])), span)
        }
        Lead(b'"') => {
            let string = cursor.eat_string(Strings::Decode)?;
            let contents = match string.place {
                Place::Chunk => Cow::Borrowed(&text[cursor.lexer().contents(string)]),
                Place::Scratch => Cow::Owned(cursor.lexer().scratch().into()),
            };
            (TokenKind::String(contents), string.span)
        }
        Lead(_) => return Err(lexer.fail_at(text, lexer.position(), Expected::Token)),
    };
    cursor.park();
    Ok(Some(Token { kind, span }))
}
