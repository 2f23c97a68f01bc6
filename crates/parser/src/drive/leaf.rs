//! Builds the values that need no frame, for the loops: strings, other scalars of the common forms,
//! and empty containers.
//!
//! Every form calls the builder and stores the value on its own path. If the paths joined first,
//! the value would go through memory and be asked for its kind again.

use stackjson_builder::{Builder, Span};
use stackjson_lexer::internal::{Halt, Literal};

use super::builder_stack::{BuilderStack, held, string_mode};
use crate::grammar::{Container, Machine, Rows};
use crate::input::ChunkText;

/// Where the value that is due will go.
pub(super) trait Destination<'a, B: Builder<'a>> {
    const CONTAINER: Container;

    fn add(
        &mut self,
        states: &mut BuilderStack<'a, B>,
        builder: &mut B,
        value: B::Value,
    ) -> Result<(), B::Error>;

    /// Puts any key on the stack, because its value will be finished later.
    fn save(&mut self, states: &mut BuilderStack<'a, B>);
}

/// The innermost array.
pub(super) struct NextElement;

/// The innermost object, under this key. Most keys never have to go on the stack.
pub(super) struct NextMember<'a, B: Builder<'a>>(pub(super) Option<B::Key>);

impl<'a, B: Builder<'a>> Destination<'a, B> for NextElement {
    const CONTAINER: Container = Container::Array;

    #[inline(always)]
    fn add(
        &mut self,
        states: &mut BuilderStack<'a, B>,
        builder: &mut B,
        value: B::Value,
    ) -> Result<(), B::Error> {
        states.add_element(builder, value)
    }

    #[inline(always)]
    fn save(&mut self, _: &mut BuilderStack<'a, B>) {}
}

impl<'a, B: Builder<'a>> Destination<'a, B> for NextMember<'a, B> {
    const CONTAINER: Container = Container::Object;

    #[inline(always)]
    fn add(
        &mut self,
        states: &mut BuilderStack<'a, B>,
        builder: &mut B,
        value: B::Value,
    ) -> Result<(), B::Error> {
        states.add_member(builder, held(self.0.take()), value)
    }

    #[inline(always)]
    fn save(&mut self, states: &mut BuilderStack<'a, B>) {
        if let Some(key) = self.0.take() {
            states.push_key(key);
        }
    }
}

/// Builds one value and adds it to `destination`. A method that gives an `Option` gives `None`,
/// having consumed nothing, if the value is not of a form that it takes.
pub(super) struct Leaf<'l, 'a, B: Builder<'a>, D, const CHECKED: bool> {
    pub(super) builder: &'l mut B,
    pub(super) states: &'l mut BuilderStack<'a, B>,
    pub(super) destination: &'l mut D,
}

type Added = Result<(), Halt>;

impl<'a, B: Builder<'a>, D: Destination<'a, B>, const CHECKED: bool> Leaf<'_, 'a, B, D, CHECKED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn string<T: ChunkText<'a> + ?Sized>(
        &mut self,
        rows: &mut Rows<'_, '_>,
        text: &T,
    ) -> Added {
        let tokens = &mut *rows.tokens;
        if let Some((span, contents)) = tokens.eat_plain_string() {
            let value = self.builder.string(text.between_quotes(contents), span);
            return self.add(rows.machine, value, span);
        }
        // A string that began in an earlier chunk is in the lexer's buffer already.
        let is_whole = tokens.lexer().unfinished_token().is_none();
        let buffer = if is_whole { self.builder.string_buffer(tokens.offset()) } else { None };
        let start_in_buffer = buffer.as_ref().map(|buffer| buffer.len());
        let read = match buffer {
            Some(buffer) => tokens.slow_path(|lexer, text| lexer.eat_string_onto(text, buffer)),
            None => tokens.eat_string(string_mode::<B>()),
        };
        let Ok(string) = read else {
            rows.machine.state = D::CONTAINER.frame_kind().before_value();
            self.destination.save(self.states);
            return Err(Halt);
        };
        let value = match start_in_buffer.filter(|_| tokens.lexer().contents(string).is_none()) {
            Some(start) => self.builder.buffered_string(start, string.span),
            None => self.builder.string(text.string(string, tokens.lexer()), string.span),
        };
        self.add(rows.machine, value, string.span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number(&mut self, rows: &mut Rows<'_, '_>) -> Option<Added> {
        rows.tokens.eat_common_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, span| {
                let value = self.builder.number(number, span);
                self.add(rows.machine, value, span)
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn literal(&mut self, rows: &mut Rows<'_, '_>, literal: Literal) -> Option<Added> {
        let span = rows.tokens.eat_whole_literal(literal)?;
        let value = match literal {
            Literal::Null => self.builder.null(span),
            _ => self.builder.boolean(literal == Literal::True, span),
        };
        Some(self.add(rows.machine, value, span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn empty(&mut self, rows: &mut Rows<'_, '_>, container: Container) -> Option<Added> {
        let (open, close) = rows.try_empty(container)?;
        let builder = &mut *self.builder;
        // There are no children to decline, but the builder is promised the question.
        let begun = match container {
            Container::Array => builder.begin_array(open).map(|array| {
                builder.declines_array(&array);
                builder.end_array(array, close)
            }),
            Container::Object => builder.begin_object(open).map(|object| {
                builder.declines_object(&object);
                builder.end_object(object, close)
            }),
        };
        Some(match begun {
            Ok(value) => self.add(rows.machine, value, close),
            Err(error) => self.add(rows.machine, Err(error), open),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(
        &mut self,
        machine: &mut Machine,
        value: Result<B::Value, B::Error>,
        span: Span,
    ) -> Added {
        if CHECKED {
            machine.count_value();
        }
        let added = match value {
            Ok(value) => self.destination.add(self.states, self.builder, value),
            Err(error) => Err(error),
        };
        added.map_err(|error| self.states.refuse_value(machine, error, span))
    }
}
