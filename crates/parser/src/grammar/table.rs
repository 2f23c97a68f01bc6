//! The state table of `docs/architecture.md`, as functions.
//!
//! ```text
//! document = value END
//! value    = scalar / array / object
//! array    = "[" [ value *( "," value ) ] "]"
//! object   = "{" [ key ":" value *( "," key ":" value ) ] "}"
//! ```
//!
//! A *row* looks at the next token and says what it means in one state, or gives `None` for an
//! empty cell. An *action* consumes the token that a row has found. If the chunk runs out in either,
//! the machine's state says which row to run again when there is more input.

use stackjson_builder::Span;
use stackjson_lexer::internal::{Halt, Literal, Mark, StringMode, TextToken, TokenCursor};

use super::machine::Machine;
use super::stack::{Container, FrameKind};
use super::state::State;
use super::token::{AnyToken, ValueKind};

/// What comes next in a document, once any comma or colon has been passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Due {
    Value(ValueKind),
    Key,
    /// The closing bracket of the innermost container.
    Close,
    /// The end of the input, or of a line of JSON Lines.
    End,
}

/// What follows a child of a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    /// Another child. The comma has been consumed.
    Child,
    /// The closing bracket, which has not been consumed.
    Close,
}

/// Runs the rows of the table: a machine together with the tokens that it reads.
pub(crate) struct Rows<'t, 'c> {
    pub(crate) tokens: &'t mut TokenCursor<'c>,
    pub(crate) machine: &'t mut Machine,
}

impl<'c> Rows<'_, 'c> {
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Rows<'_, 'c> {
        Rows { tokens: self.tokens, machine: self.machine }
    }
}

/// The rows.
impl Rows<'_, '_> {
    /// `Root` and `MemberValue`: a value.
    #[inline(always)]
    fn value(&self) -> Option<Due> {
        let mark = self.tokens.first();
        let settings = &self.machine.options.lexer;
        let extension = || match mark {
            Mark(b'N' | b'I') if settings.non_finite => Some(ValueKind::Number),
            Mark(b'+' | b'.') if settings.json5.is_some() => Some(ValueKind::Number),
            Mark(b'\'') if settings.json5.is_some() => Some(ValueKind::String),
            _ => None,
        };
        ValueKind::of(mark).or_else(extension).map(Due::Value)
    }

    /// `ArrayFirst` and `Element`: a value.
    #[inline(always)]
    fn element(&mut self) -> Option<Due> {
        let Some(value) = self.value() else { return self.close_after_comma(Container::Array) };
        self.machine.state = State::Element;
        Some(value)
    }

    /// `ObjectFirst` and `Key`: a string, or in JSON5 a name.
    #[inline(always)]
    fn key(&mut self) -> Option<Due> {
        match self.tokens.first() {
            Mark(b'"') => Some(Due::Key),
            // A character outside ASCII may be whitespace.
            Mark(b'\'' | b'$' | b'_' | b'\\' | b'a'..=b'z' | b'A'..=b'Z' | 0xC2..=0xF4)
                if self.tokens.lexer().is_json5()
                    && self.tokens.slow_path(|lexer, text| lexer.is_at_token(text)) =>
            {
                Some(Due::Key)
            }
            _ => self.close_after_comma(Container::Object),
        }
    }

    #[inline(always)]
    fn close_after_comma(&self, container: Container) -> Option<Due> {
        let is_allowed = self.machine.options.trailing_commas;
        (is_allowed && self.tokens.first() == container.closing_mark()).then_some(Due::Close)
    }

    /// `ArrayNext` and `ObjectNext`: a comma, which is consumed, or the closing bracket.
    #[inline(always)]
    pub(crate) fn after_child(&mut self, container: Container) -> Option<Next> {
        let mark = self.tokens.first();
        if mark == Mark(b',') {
            self.tokens.bump();
            if container == Container::Array {
                self.machine.stack.child += 1;
            }
            return Some(Next::Child);
        }
        (mark == container.closing_mark()).then_some(Next::Close)
    }

    /// `End`: nothing but the end of the input, or the separator of documents.
    #[inline(always)]
    pub(crate) fn end(&self) -> Option<Due> {
        let mark = self.tokens.first();
        (mark == Mark::END || Some(mark) == self.tokens.lexer().separator()).then_some(Due::End)
    }
}

/// The rows in sequence.
impl Rows<'_, '_> {
    /// Finds what is due, scanning more of the chunk as needed. Halts at a syntax error, or if the
    /// chunk runs out.
    #[inline]
    pub(crate) fn find_due(&mut self) -> Result<Due, Halt> {
        loop {
            match self.try_due() {
                Some(due) => return Ok(due),
                None => self
                    .tokens
                    .slow_path(|lexer, text| self.machine.scan_on_or_fail(lexer, text))?,
            }
        }
    }

    /// Finds what is due, unless a row meets an empty cell. That may be only the end of the index.
    #[inline(always)]
    pub(crate) fn try_due(&mut self) -> Option<Due> {
        match self.machine.state {
            State::End => self.end(),
            State::Root | State::MemberValue => self.value(),
            State::Colon => {
                (self.tokens.first() == Mark(b':')).then(|| self.tokens.bump())?;
                self.machine.state = State::MemberValue;
                self.value()
            }
            State::ArrayFirst | State::Element | State::ArrayNext => {
                match self.try_next_child(Container::Array)? {
                    Next::Child => self.element(),
                    Next::Close => Some(Due::Close),
                }
            }
            State::ObjectFirst | State::Key | State::ObjectNext => {
                match self.try_next_child(Container::Object)? {
                    Next::Child => self.key(),
                    Next::Close => Some(Due::Close),
                }
            }
        }
    }

    /// Between the children of this container: passes any comma, and says what has to come next.
    /// Whether a child really starts there is not tested. In any other state it gives `None`.
    #[inline(always)]
    pub(crate) fn try_next_child(&mut self, container: Container) -> Option<Next> {
        let state = self.machine.state;
        if state == container.frame_kind().after_value() {
            let next = self.after_child(container)?;
            if next == Next::Child {
                self.machine.state = container.child_state();
            }
            return Some(next);
        }
        if state == container.first_state() && self.tokens.first() == container.closing_mark() {
            return Some(Next::Close);
        }
        (state == container.first_state() || state == container.child_state())
            .then_some(Next::Child)
    }
}

/// The actions. Each takes its token in any form, and moves the machine to the next state.
impl Rows<'_, '_> {
    /// Consumes whatever is due.
    #[inline]
    pub(crate) fn eat(&mut self, due: Due, strings: StringMode) -> Result<AnyToken, Halt> {
        match due {
            Due::Value(kind) => self.eat_value(kind, strings),
            Due::Key => self.eat_key().map(AnyToken::Key),
            Due::Close if self.machine.stack.kind == FrameKind::Array => {
                Ok(AnyToken::Close(self.close(Container::Array)))
            }
            Due::Close => Ok(AnyToken::Close(self.close(Container::Object))),
            Due::End => Ok(AnyToken::End),
        }
    }

    #[inline]
    fn eat_value(&mut self, kind: ValueKind, strings: StringMode) -> Result<AnyToken, Halt> {
        let tokens = &mut *self.tokens;
        let mut literal = |literal| Ok((AnyToken::Literal(literal), tokens.eat_literal(literal)?));
        let (token, span) = match kind {
            ValueKind::True => literal(Literal::True)?,
            ValueKind::False => literal(Literal::False)?,
            ValueKind::Null => literal(Literal::Null)?,
            ValueKind::String => {
                tokens.eat_string(strings).map(|s| (AnyToken::String(s), s.span))?
            }
            ValueKind::Number => tokens.eat_number().map(|n| (AnyToken::Number(n), n.span))?,
            ValueKind::Array => return self.eat_opening_bracket(Container::Array),
            ValueKind::Object => return self.eat_opening_bracket(Container::Object),
        };
        self.machine.enforce(self.machine.limit_on_value(), span.start())?;
        self.machine.end_scalar(span);
        Ok(token)
    }

    #[inline]
    fn eat_opening_bracket(&mut self, container: Container) -> Result<AnyToken, Halt> {
        let passed = self.machine.limit_on_container().or(self.machine.limit_on_value());
        self.machine.enforce(passed, self.tokens.offset())?;
        self.open(container);
        Ok(AnyToken::Open(container))
    }

    #[inline]
    fn eat_key(&mut self) -> Result<TextToken, Halt> {
        let key = self.tokens.eat_key()?;
        self.machine.enter_key(key, self.tokens.lexer(), self.tokens.text())?;
        Ok(key)
    }

    /// Consumes an opening bracket that the limits allow.
    #[inline(always)]
    pub(super) fn open(&mut self, container: Container) {
        debug_assert!(self.machine.limit_on_container().is_none());
        self.machine.count_value();
        self.machine.span = self.push_frame(container);
        self.machine.state = container.first_state();
    }

    /// Consumes the closing bracket of the innermost container.
    #[inline(always)]
    pub(crate) fn close(&mut self, container: Container) -> Container {
        debug_assert_eq!(self.machine.stack.kind, container.frame_kind());
        self.machine.span = self.pop_frame();
        self.machine.state = self.machine.stack.kind.after_value();
        container
    }

    /// The part of `open` that changes the stack, for a caller that tracks the state itself.
    #[inline(always)]
    pub(crate) fn push_frame(&mut self, container: Container) -> Span {
        debug_assert!(ValueKind::of_container(container).starts_with(self.tokens.first()));
        self.machine.stack.push(container);
        self.tokens.bump()
    }

    /// The part of `close` that changes the stack, for a caller that tracks the state itself.
    #[inline(always)]
    pub(crate) fn pop_frame(&mut self) -> Span {
        self.machine.stack.pop();
        self.tokens.bump()
    }
}
