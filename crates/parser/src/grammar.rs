//! The grammar: one function for each row of the state table in `docs/architecture.md`.
//!
//! ```text
//! document = value END
//! value    = scalar / array / object
//! array    = "[" [ value *( "," value ) ] "]"
//! object   = "{" [ key ":" value *( "," key ":" value ) ] "}"
//! ```
//!
//! A row looks at one token. It either makes its transition or halts having changed nothing but
//! the resume state, so it can be run again when there is more input. Building, skipping, pulling
//! and serde all come through these rows, and so through the same limits.

use stackjson_builder::Span;
use stackjson_lexer::raw::{Cursor, Halt, Lead, Lexeme, Literal, Numeral, Strings};

use crate::context::Context;
use crate::stack::Container;
use crate::state::State;

/// What kind of value the next token starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// A value of one token.
    Scalar(Scalar),
    /// An opening bracket.
    Open(Container),
}

/// A value of one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// `"..."`
    String,
    /// A number.
    Number,
    /// `true`, `false` or `null`.
    Literal(Literal),
}

/// Whether a container goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    Child,
    /// Its closing bracket is the next token.
    Close,
}

pub(crate) struct Grammar<'g> {
    pub(crate) cursor: Cursor<'g>,
    pub(crate) context: &'g mut Context,
    pub(crate) text: &'g str,
}

/// The rows.
impl Grammar<'_> {
    /// `Root`, `ArrayFirst`, `Element` and `MemberValue`: a value, or `None` for the `]` of an
    /// array. The token is left for one of the actions below.
    #[inline(always)]
    pub(crate) fn value(&mut self, state: State) -> Result<Option<Start>, Halt> {
        loop {
            let options = &self.context.options;
            return Ok(Some(match self.cursor.first() {
                Lead(b'"') => Start::Scalar(Scalar::String),
                Lead(b'-' | b'0'..=b'9') => Start::Scalar(Scalar::Number),
                Lead(b't') => Start::Scalar(Scalar::Literal(Literal::True)),
                Lead(b'f') => Start::Scalar(Scalar::Literal(Literal::False)),
                Lead(b'n') => Start::Scalar(Scalar::Literal(Literal::Null)),
                Lead(b'N' | b'I') if options.lexer.non_finite => Start::Scalar(Scalar::Number),
                Lead(b'[') => Start::Open(Container::Array),
                Lead(b'{') => Start::Open(Container::Object),
                Lead(b']') if state == State::ArrayFirst => return Ok(None),
                Lead(b']') if state == State::Element && options.trailing_commas => {
                    return Ok(None);
                }
                _ => {
                    self.otherwise(state)?;
                    continue;
                }
            }));
        }
    }

    /// `ArrayNext`: `,` leads to `Element`, and `]` closes.
    #[inline(always)]
    pub(crate) fn array_next(&mut self) -> Result<Next, Halt> {
        loop {
            match self.cursor.first() {
                Lead(b',') => {
                    self.cursor.bump();
                    self.context.stack.child += 1;
                    return Ok(Next::Child);
                }
                Lead(b']') => return Ok(Next::Close),
                _ => self.otherwise(State::ArrayNext)?,
            }
        }
    }

    /// `ObjectFirst` and `Key`: a string leads to `Colon`, and `None` is the `}`.
    #[inline(always)]
    pub(crate) fn key(&mut self, state: State) -> Result<Option<Lexeme>, Halt> {
        loop {
            match self.cursor.first() {
                Lead(b'"') => return self.eat_key(state).map(Some),
                Lead(b'}') if state == State::ObjectFirst => return Ok(None),
                Lead(b'}') if self.context.options.trailing_commas => return Ok(None),
                _ => self.otherwise(state)?,
            }
        }
    }

    /// `Colon`: `:` leads to `MemberValue`.
    #[inline(always)]
    pub(crate) fn colon(&mut self) -> Result<(), Halt> {
        while self.cursor.first() != Lead(b':') {
            self.otherwise(State::Colon)?;
        }
        self.cursor.bump();
        Ok(())
    }

    /// `ObjectNext`: `,` leads to `Key`, and `}` closes.
    #[inline(always)]
    pub(crate) fn object_next(&mut self) -> Result<Next, Halt> {
        loop {
            match self.cursor.first() {
                Lead(b',') => {
                    self.cursor.bump();
                    return Ok(Next::Child);
                }
                Lead(b'}') => return Ok(Next::Close),
                _ => self.otherwise(State::ObjectNext)?,
            }
        }
    }

    /// `End`: nothing but the end of the input.
    #[inline(always)]
    pub(crate) fn end(&mut self) -> Result<(), Halt> {
        while self.cursor.first() != Lead::END {
            self.otherwise(State::End)?;
        }
        Ok(())
    }

    /// Every empty cell of the table: an error, unless the lexer had only to scan on.
    #[inline(always)]
    fn otherwise(&mut self, state: State) -> Result<(), Halt> {
        self.cursor.detour(|lexer, text| self.context.recover(state, lexer, text))
    }
}

/// The actions, each of which consumes the token that a row has found.
impl Grammar<'_> {
    /// Pushes a frame, which leads to `ArrayFirst` or `ObjectFirst`.
    #[inline(always)]
    pub(crate) fn open(&mut self, container: Container) -> Result<Span, Halt> {
        self.context.count_container(self.cursor.offset())?;
        self.context.stack.push(container);
        Ok(self.cursor.bump())
    }

    /// Pops a frame, which leads to the state that follows a value in the frame below.
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Span {
        self.context.stack.pop();
        self.cursor.bump()
    }

    #[inline(always)]
    pub(crate) fn eat_string(&mut self, strings: Strings) -> Result<Lexeme, Halt> {
        let string =
            self.cursor.eat_string(strings).map_err(|Halt| self.context.halt_in_value())?;
        self.context.count_value(string.span.start())?;
        Ok(string)
    }

    #[inline(always)]
    pub(crate) fn eat_number(&mut self) -> Result<Numeral, Halt> {
        let numeral = self.cursor.eat_number().map_err(|Halt| self.context.halt_in_value())?;
        self.context.count_value(numeral.lexeme.span.start())?;
        Ok(numeral)
    }

    #[inline(always)]
    pub(crate) fn eat_literal(&mut self, literal: Literal) -> Result<Span, Halt> {
        let span = self.cursor.eat_literal(literal).map_err(|Halt| self.context.halt_in_value())?;
        self.context.count_value(span.start())?;
        Ok(span)
    }

    #[inline(always)]
    fn eat_key(&mut self, state: State) -> Result<Lexeme, Halt> {
        let key = self
            .cursor
            .eat_string(Strings::Decode)
            .inspect_err(|Halt| self.context.state = state)?;
        self.context.enter_key(key, self.cursor.lexer(), self.text)?;
        Ok(key)
    }
}
