//! Shortcuts for a caller that knows which token to expect, as a derived `Deserialize` does.
//!
//! Each takes one transition of the table if the token is there in its common form. Otherwise it
//! changes nothing, and the caller falls back on `steps`, which alone can refill or refuse.

use stackjson_builder::{NumberRef, Str};
use stackjson_lexer::raw::{Lead, Literal};

use super::Pull;
use crate::grammar::{Grammar, Start};
use crate::lend::Lend;
use crate::source::Source;
use crate::stack::Container;
use crate::state::State;

/// What a shortcut finds after a child, or at the start of a container.
#[derive(Clone, Copy, Debug)]
pub enum Found<T> {
    /// Another child.
    Child(T),
    /// The closing bracket, which has been consumed.
    End,
    /// Something for the full steps.
    Other,
}

impl Grammar<'_> {
    /// Whether a value of this kind is due, and is within the limit on values.
    #[inline(always)]
    fn is_at(&self, start: Start) -> bool {
        Start::of(self.cursor.first()) == Some(start)
            && self.context.state.takes_value()
            && self.context.values_left > 0
    }

    #[inline(always)]
    fn end_scalar(&mut self) {
        self.context.values_left -= 1;
        self.context.end_value();
        self.cursor.park();
    }
}

#[doc(hidden)]
impl<'a, S: Source<'a>> Pull<S> {
    /// The kind of value that the next mark starts, if it is plain to see.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn glance(&mut self) -> Option<Start> {
        Start::of(self.engine.grammar(self.source.text().whole()).cursor.first())
    }

    /// Consumes a string without escapes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_string(&mut self) -> Option<Str<'a, '_>> {
        let text = self.source.text();
        let mut grammar = self.engine.grammar(text.whole());
        let (span, contents) =
            grammar.is_at(Start::String).then(|| grammar.cursor.eat_plain_string())??;
        grammar.end_scalar();
        self.span = span;
        Some(text.part(contents))
    }

    /// Consumes a number of a common form, and gives it to `take`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_number<R>(&mut self, take: impl FnOnce(NumberRef<'_>) -> R) -> Option<R> {
        let mut grammar = self.engine.grammar(self.source.text().whole());
        if !grammar.is_at(Start::Number) {
            return None;
        }
        let taken = grammar.cursor.eat_common_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, span| {
                self.span = span;
                take(number)
            },
        )?;
        grammar.end_scalar();
        Some(taken)
    }

    /// Consumes this literal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_literal(&mut self, literal: Literal) -> bool {
        let mut grammar = self.engine.grammar(self.source.text().whole());
        let start = match literal {
            Literal::True => Start::True,
            Literal::False => Start::False,
            Literal::Null => Start::Null,
        };
        if grammar.is_at(start)
            && let Some(span) = grammar.cursor.eat_whole_literal(literal)
        {
            grammar.end_scalar();
            self.span = span;
            return true;
        }
        false
    }

    /// Consumes the opening bracket of this container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_open(&mut self, container: Container) -> bool {
        let mut grammar = self.engine.grammar(self.source.text().whole());
        let start = if container == Container::Array { Start::Array } else { Start::Object };
        if grammar.is_at(start)
            && grammar.context.stack.depth() < grammar.context.options.max_depth
            && let Ok(span) = grammar.open(container)
        {
            grammar.context.values_left -= 1;
            grammar.context.state = container.first_state();
            grammar.cursor.park();
            self.span = span;
            return true;
        }
        false
    }

    /// In the array at `depth`: moves on to an element, or past the `]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_element(&mut self, depth: usize) -> Found<()> {
        let mut grammar = self.engine.grammar(self.source.text().whole());
        let (cursor, context) = (&mut grammar.cursor, &mut *grammar.context);
        match (context.state, cursor.first()) {
            _ if context.stack.depth() != depth => return Found::Other,
            (State::ArrayNext, Lead(b',')) if Start::of(cursor.second()).is_some() => {
                cursor.bump();
                context.stack.child += 1;
            }
            (State::ArrayNext | State::ArrayFirst, Lead(b']')) => return self.quick_close(),
            (State::ArrayFirst, lead) if Start::of(lead).is_some() => {}
            _ => return Found::Other,
        }
        context.state = State::Element;
        cursor.park();
        Found::Child(())
    }

    /// In the object at `depth`: consumes a key without escapes and its colon, or the `}`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_key(&mut self, depth: usize) -> Found<Str<'a, '_>> {
        let mut grammar = self.engine.grammar(self.source.text().whole());
        match (grammar.context.state, grammar.cursor.first()) {
            _ if grammar.context.stack.depth() != depth => return Found::Other,
            (State::ObjectNext, Lead(b',')) => _ = grammar.cursor.bump(),
            (State::ObjectNext | State::ObjectFirst, Lead(b'}')) => return self.quick_close(),
            (State::ObjectFirst, _) => {}
            _ => return Found::Other,
        }
        // Until the cursor is parked, nothing has been consumed.
        let Some((span, contents)) = grammar.plain_key_and_colon() else { return Found::Other };
        grammar.context.state = State::MemberValue;
        grammar.cursor.park();
        self.span = span;
        Found::Child(self.source.text().part(contents))
    }

    /// Whether a member's colon has been consumed, so that its value is due.
    #[inline(always)]
    pub fn is_after_colon(&self) -> bool {
        self.engine.context.state == State::MemberValue
    }

    #[inline(always)]
    fn quick_close<T>(&mut self) -> Found<T> {
        self.close();
        Found::End
    }
}
