//! Fast forms of the table's actions, for tokens of the common forms that are well within the
//! limits. They only ever accept. Given anything else they consume nothing, and the caller falls
//! back on the full action, which alone can scan further or report an error.

use core::ops::Range;

use stackjson_builder::{NumberRef, Span};
use stackjson_lexer::internal::{Literal, Mark, NumberToken, Storage, TextToken, ThreeMarks};

use super::stack::Container;
use super::state::State;
use super::table::{Due, Next, Rows};
use super::token::{Token, ValueKind};

/// The marks of a key without escapes, and of its colon.
const PLAIN_KEY: ThreeMarks = ThreeMarks::of(*b"\"\":");

impl Rows<'_, '_> {
    /// Consumes whatever is due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_eat(&mut self, due: Due) -> Option<Token> {
        let in_chunk = |span| TextToken { span, storage: Storage::Chunk };
        let mut literal = |literal| self.try_literal(literal).then_some(Token::Literal(literal));
        match due {
            Due::Value(ValueKind::True) => literal(Literal::True),
            Due::Value(ValueKind::False) => literal(Literal::False),
            Due::Value(ValueKind::Null) => literal(Literal::Null),
            Due::Value(ValueKind::String) => {
                self.try_string().map(|_| Token::String(in_chunk(self.machine.span)))
            }
            Due::Value(ValueKind::Number) => {
                self.try_number(NumberToken::converted).map(Token::Number)
            }
            Due::Value(ValueKind::Array) => {
                self.try_open(Container::Array).then_some(Token::Open(Container::Array))
            }
            Due::Value(ValueKind::Object) => {
                self.try_open(Container::Object).then_some(Token::Open(Container::Object))
            }
            Due::Key => self.try_key().map(|_| Token::Key(in_chunk(self.machine.span))),
            Due::Close => Some(Token::Close(self.close())),
            Due::End => Some(Token::End),
        }
    }

    /// Where a value is due: consumes a string without escapes, and gives its range in the chunk.
    #[inline(always)]
    pub(crate) fn try_string(&mut self) -> Option<Range<usize>> {
        if !self.is_at(ValueKind::String) {
            return None;
        }
        let (span, contents) = self.tokens.eat_plain_string()?;
        self.machine.end_scalar(span);
        Some(contents)
    }

    /// Where a value is due: consumes a number of a common form, and gives it to `take`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_number<R>(
        &mut self,
        take: impl FnOnce(NumberRef<'_>, Span) -> R,
    ) -> Option<R> {
        if !self.is_at(ValueKind::Number) {
            return None;
        }
        let (taken, span) = self.tokens.eat_common_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, span| (take(number, span), span),
        )?;
        self.machine.end_scalar(span);
        Some(taken)
    }

    /// Where a value is due: consumes this literal.
    #[inline(always)]
    pub(crate) fn try_literal(&mut self, literal: Literal) -> bool {
        if self.is_at(ValueKind::of_literal(literal))
            && let Some(span) = self.tokens.eat_whole_literal(literal)
        {
            self.machine.end_scalar(span);
            return true;
        }
        false
    }

    /// Where a value is due: consumes any scalar of a common form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_skip_scalar(&mut self) -> bool {
        match ValueKind::of(self.tokens.first()) {
            Some(ValueKind::String) => self.try_string().is_some(),
            Some(ValueKind::Number) => self.try_number(|_, _| ()).is_some(),
            Some(ValueKind::True) => self.try_literal(Literal::True),
            Some(ValueKind::False) => self.try_literal(Literal::False),
            Some(ValueKind::Null) => self.try_literal(Literal::Null),
            Some(ValueKind::Array | ValueKind::Object) | None => false,
        }
    }

    /// Where a value is due: consumes the opening bracket of this container.
    #[inline(always)]
    pub(crate) fn try_open(&mut self, container: Container) -> bool {
        let is_ready = self.is_at(ValueKind::of_container(container)) && self.can_push_frame();
        if is_ready {
            self.open(container);
        }
        is_ready
    }

    /// Between the elements of an array: finds whether another is due. Unlike `try_due`, it does not tell
    /// the kinds of value apart, which would take a jump.
    #[inline(always)]
    pub(crate) fn try_next_element(&mut self) -> Option<Next> {
        if self.machine.state == State::ArrayNext {
            if self.after_child(Container::Array)? == Next::Close {
                return Some(Next::Close);
            }
            self.machine.state = State::Element;
        }
        let mark = self.tokens.first();
        if ValueKind::any_starts_with(mark) {
            self.machine.state = State::Element;
            return Some(Next::Child);
        }
        (mark == Mark(b']') && self.machine.state == State::ArrayFirst).then_some(Next::Close)
    }

    /// Where a key is due: consumes one without escapes and its colon, and gives its range in the
    /// chunk.
    #[inline(always)]
    pub(crate) fn try_key(&mut self) -> Option<Range<usize>> {
        let (span, contents) = self.try_key_and_colon::<true>()?;
        (self.machine.span, self.machine.state) = (span, State::MemberValue);
        Some(contents)
    }

    /// The part of `try_key` that changes the stack, for a caller that tracks the state itself.
    /// `CHECKED` may be false only if the options allow duplicate keys.
    #[inline(always)]
    pub(crate) fn try_key_and_colon<const CHECKED: bool>(
        &mut self,
    ) -> Option<(Span, Range<usize>)> {
        if self.tokens.first_three() != PLAIN_KEY {
            return None;
        }
        let (span, contents) = self.tokens.peek_plain_string();
        if CHECKED && !self.machine.try_record_key(self.tokens.text(), contents.clone(), span) {
            return None;
        }
        self.tokens.bump_three();
        self.machine.stack.child = span.start();
        Some((span, contents))
    }

    /// At an opening bracket: consumes it and its closing bracket, if that comes next, and gives
    /// their spans. Such a container needs no frame. The caller counts it and tracks the state.
    #[inline(always)]
    pub(crate) fn try_empty(&mut self, container: Container) -> Option<(Span, Span)> {
        (self.tokens.second() == container.closing_mark() && self.machine.allows_container())
            .then(|| (self.tokens.bump(), self.tokens.bump()))
    }

    /// In JSON Lines: consumes a line feed that is followed by an object or an array.
    #[inline(always)]
    pub(crate) fn try_line_feed(&mut self) -> Option<Span> {
        let is_found = self.tokens.first() == Mark::LINE_FEED
            && matches!(self.tokens.second(), Mark(b'{' | b'['));
        is_found.then(|| self.tokens.bump())
    }

    /// Whether another frame is within the limit, and fits in the stack without allocating.
    #[inline(always)]
    pub(crate) fn can_push_frame(&self) -> bool {
        self.machine.allows_container() && self.machine.stack.has_room()
    }

    #[inline(always)]
    fn is_at(&self, kind: ValueKind) -> bool {
        kind.starts_with(self.tokens.first()) && self.machine.allows_value()
    }
}
