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

use core::ops::Range;

use stackjson_builder::Span;
use stackjson_lexer::raw::{Cursor, Halt, Lead, Lexeme, Lexer, Literal, Numeral, Strings};

use crate::context::Context;
use crate::stack::Container;
use crate::state::State;

/// What kind of value a token starts. It is flat, with no enum inside it, so that the compiler
/// sees through it from the match that makes it to the match that reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Start {
    String,
    Number,
    True,
    False,
    Null,
    Array,
    Object,
}

impl Start {
    /// The tokens that start a value in strict JSON.
    #[inline(always)]
    pub(crate) fn of(lead: Lead) -> Option<Self> {
        Some(match lead {
            Lead(b'"') => Self::String,
            Lead(b'-' | b'0'..=b'9') => Self::Number,
            Lead(b't') => Self::True,
            Lead(b'f') => Self::False,
            Lead(b'n') => Self::Null,
            Lead(b'[') => Self::Array,
            Lead(b'{') => Self::Object,
            _ => return None,
        })
    }
}

/// The first token of a value, which has been consumed.
#[derive(Clone, Copy, Debug)]
pub enum Token {
    /// A string, whose text the lexer or the chunk has.
    String(Lexeme),
    /// A number, whose text the lexer or the chunk has.
    Number(Numeral),
    /// `true`, `false` or `null`.
    Literal(Literal),
    /// An opening bracket.
    Open(Container),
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
    pub(crate) strays: Strays,
}

/// What a row does at a mark that it has no transition for. It is a constant wherever rows are run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strays {
    /// Scans on, suspends or refuses.
    Handle,
    /// Halts without an error, so that the row can be run again to handle it.
    Leave,
}

impl<'g> Grammar<'g> {
    /// The caller parks the cursor when it is done.
    #[inline(always)]
    pub(crate) fn new(lexer: &'g mut Lexer, context: &'g mut Context, text: &'g str) -> Self {
        Self { cursor: Cursor::new(lexer, text), context, text, strays: Strays::Handle }
    }
}

/// The rows.
impl Grammar<'_> {
    /// `Root`, `ArrayFirst`, `Element` and `MemberValue`: a value, or `None` for the `]` of an
    /// array. The token is left for one of the actions below.
    #[inline(always)]
    pub(crate) fn value(&mut self, state: State) -> Result<Option<Start>, Halt> {
        loop {
            let (lead, options) = (self.cursor.first(), &self.context.options);
            match (Start::of(lead), lead) {
                (start @ Some(_), _) => return Ok(start),
                (_, Lead(b']')) if state == State::ArrayFirst => return Ok(None),
                (_, Lead(b']')) if state == State::Element && options.trailing_commas => {
                    return Ok(None);
                }
                (_, Lead(b'N' | b'I')) if options.lexer.non_finite => {
                    return Ok(Some(Start::Number));
                }
                _ => self.otherwise(state)?,
            }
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

    /// `ObjectFirst` and `Key`: a string leads to `Colon`, and `}` closes. The string is left for
    /// one of the actions below.
    #[inline(always)]
    pub(crate) fn key(&mut self, state: State) -> Result<Next, Halt> {
        loop {
            match self.cursor.first() {
                Lead(b'"') => return Ok(Next::Child),
                Lead(b'}') if state == State::ObjectFirst => return Ok(Next::Close),
                Lead(b'}') if self.context.options.trailing_commas => return Ok(Next::Close),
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
        if self.strays == Strays::Leave {
            core::hint::cold_path();
            self.context.state = state;
            return Err(Halt);
        }
        self.cursor.detour(|lexer, text| self.context.recover(state, lexer, text))
    }
}

/// The actions, each of which consumes the token that a row has found.
impl Grammar<'_> {
    /// Pushes a frame, which leads to `ArrayFirst` or `ObjectFirst`.
    #[inline(always)]
    pub(crate) fn open(&mut self, container: Container) -> Result<Span, Halt> {
        self.context.check_depth(self.cursor.offset())?;
        self.context.stack.push(container);
        Ok(self.cursor.bump())
    }

    /// Pops a frame, which leads to the state that follows a value in the frame below.
    #[inline(always)]
    pub(crate) fn close(&mut self) -> Span {
        self.context.stack.pop();
        self.cursor.bump()
    }

    /// Consumes the first token of a value, in whatever form it comes, counts the value, and notes
    /// the next state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn eat_value(
        &mut self,
        start: Start,
        strings: Strings,
    ) -> Result<(Token, Span), Halt> {
        self.context.state = self.context.stack.kind.before_value();
        let cursor = &mut self.cursor;
        let mut literal = |literal| Ok((Token::Literal(literal), cursor.eat_literal(literal)?));
        let (token, span) = match start {
            Start::True => literal(Literal::True)?,
            Start::False => literal(Literal::False)?,
            Start::Null => literal(Literal::Null)?,
            Start::String => cursor.eat_string(strings).map(|s| (Token::String(s), s.span))?,
            Start::Number => cursor.eat_number().map(|n| (Token::Number(n), n.lexeme.span))?,
            Start::Array | Start::Object => {
                let container =
                    if start == Start::Array { Container::Array } else { Container::Object };
                self.context.check_depth(self.cursor.offset())?;
                self.context.count_value(self.cursor.offset())?;
                let span = self.open(container)?;
                self.context.state = container.first_state();
                return Ok((Token::Open(container), span));
            }
        };
        self.context.count_value(span.start())?;
        self.context.end_value();
        Ok((token, span))
    }

    /// Consumes a key, in whatever form it comes, and notes the next state.
    #[inline]
    pub(crate) fn eat_key(&mut self, state: State) -> Result<Lexeme, Halt> {
        self.context.state = state;
        let key = self.cursor.eat_string(Strings::Decode)?;
        self.context.enter_key(key, self.cursor.lexer(), self.text)?;
        self.context.state = State::Colon;
        Ok(key)
    }
}

/// Shortcuts, each of which takes a few rows at once when their tokens are all in the index. They
/// only ever accept, and otherwise leave the tokens to the rows.
impl Grammar<'_> {
    /// `ObjectFirst` or `Key`, and then `Colon`, for a key that needs neither decoding nor checking.
    /// Gives its span and its text's place in the chunk.
    #[inline(always)]
    pub(crate) fn plain_key_and_colon(&mut self) -> Option<(Span, Range<usize>)> {
        if self.cursor.first_three() != self.context.plain_key {
            return None;
        }
        let (span, contents) = self.cursor.bump_string();
        self.cursor.bump();
        self.context.stack.child = span.start();
        Some((span, contents))
    }

    /// Like `open`, if the frame is within the limit and the stack has room for it.
    #[inline(always)]
    pub(crate) fn open_if_ready(&mut self, container: Container) -> Option<Span> {
        let Context { stack, options, .. } = &mut *self.context;
        if stack.depth() >= options.max_depth || !stack.has_room() {
            return None;
        }
        stack.push(container);
        Some(self.cursor.bump())
    }

    /// A container that closes at once, and so needs no frame. Gives the spans of its brackets.
    #[inline(always)]
    pub(crate) fn empty(&mut self, container: Container) -> Option<(Span, Span)> {
        let close = if container == Container::Array { Lead(b']') } else { Lead(b'}') };
        let is_allowed = || self.context.stack.depth() < self.context.options.max_depth;
        (self.cursor.second() == close && is_allowed())
            .then(|| (self.cursor.bump(), self.cursor.bump()))
    }
}
