//! Builds the values that the loops take without leaving: strings, other scalars of the common
//! forms, and empty containers. Each method gives `None`, having consumed nothing, for any other.
//!
//! Every form calls the builder and stores the value on its own path. If the paths joined first,
//! the value would go through memory and be asked for its kind again.

use stackjson_builder::{Builder, Span};
use stackjson_lexer::raw::{self, Halt, Literal};

use crate::assembly::{Held, out_of_step, strings_for};
use crate::context::Context;
use crate::grammar::Grammar;
use crate::lend::Lend;
use crate::stack::Container;

/// Where the value that is due will go.
pub(crate) trait Place<'a, B: Builder<'a>> {
    const INSIDE: Container;

    fn add(
        &mut self,
        held: &mut Held<'a, B>,
        builder: &mut B,
        value: B::Value,
    ) -> Result<(), B::Error>;

    /// Keeps the place for a value that is not built at once.
    fn wait(&mut self, held: &mut Held<'a, B>);
}

pub(crate) struct Element;

/// The key stays in a local, unless it has to wait.
pub(crate) struct Member<'a, B: Builder<'a>>(pub(crate) Option<B::Key>);

impl<'a, B: Builder<'a>> Place<'a, B> for Element {
    const INSIDE: Container = Container::Array;

    #[inline(always)]
    fn add(
        &mut self,
        held: &mut Held<'a, B>,
        builder: &mut B,
        value: B::Value,
    ) -> Result<(), B::Error> {
        builder.element(held.array(), value)
    }

    #[inline(always)]
    fn wait(&mut self, _: &mut Held<'a, B>) {}
}

impl<'a, B: Builder<'a>> Place<'a, B> for Member<'a, B> {
    const INSIDE: Container = Container::Object;

    #[inline(always)]
    fn add(
        &mut self,
        held: &mut Held<'a, B>,
        builder: &mut B,
        value: B::Value,
    ) -> Result<(), B::Error> {
        builder.member(held.object(), self.0.take().unwrap_or_else(|| out_of_step()), value)
    }

    #[inline(always)]
    fn wait(&mut self, held: &mut Held<'a, B>) {
        if let Some(key) = self.0.take() {
            held.push_key(key);
        }
    }
}

pub(crate) struct Leaf<'l, 'a, B: Builder<'a>, P> {
    pub(crate) builder: &'l mut B,
    pub(crate) held: &'l mut Held<'a, B>,
    pub(crate) place: &'l mut P,
}

type Added = Option<Result<(), Halt>>;

impl<'a, B: Builder<'a>, P: Place<'a, B>> Leaf<'_, 'a, B, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn string<T: Lend<'a> + ?Sized>(
        &mut self,
        grammar: &mut Grammar<'_>,
        text: &T,
    ) -> Added {
        if let Some((span, contents)) = grammar.cursor.eat_plain_string() {
            let value = self.builder.string(text.part(contents).known_plain(), span);
            return Some(self.add(grammar.context, value, span));
        }
        let cursor = &mut grammar.cursor;
        let (mut read, mut value) = (None, None);
        if cursor.lexer().unfinished_token().is_none() {
            value = self.builder.string_in_place(
                cursor.offset(),
                #[inline(always)]
                |out| {
                    let string =
                        *read.insert(cursor.detour(|lexer, text| lexer.eat_string_onto(text, out)));
                    string
                        .ok()
                        .filter(|string| string.place == raw::Place::Scratch)
                        .map(|string| string.span)
                },
            );
        }
        let read = match read {
            Some(read) => read,
            None => cursor.eat_string(strings_for::<B>()),
        };
        let Ok(string) = read else {
            grammar.context.state = P::INSIDE.kind().before_value();
            self.place.wait(self.held);
            return Some(Err(Halt));
        };
        let value = match value {
            Some(value) => value,
            None => self.builder.string(text.string(string, cursor.lexer()), string.span),
        };
        Some(self.add(grammar.context, value, string.span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number(&mut self, grammar: &mut Grammar<'_>) -> Added {
        grammar.cursor.eat_common_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, span| {
                let value = self.builder.number(number, span);
                self.add(grammar.context, value, span)
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn literal(&mut self, grammar: &mut Grammar<'_>, literal: Literal) -> Added {
        let span = grammar.cursor.eat_whole_literal(literal)?;
        let value = match literal {
            Literal::Null => self.builder.null(span),
            _ => self.builder.boolean(literal == Literal::True, span),
        };
        Some(self.add(grammar.context, value, span))
    }

    /// There are no children to decline, but the builder is asked as always.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn empty(&mut self, grammar: &mut Grammar<'_>, container: Container) -> Added {
        let (open, close) = grammar.empty(container)?;
        let builder = &mut *self.builder;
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
            Ok(value) => self.add(grammar.context, value, close),
            Err(error) => self.add(grammar.context, Err(error), open),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(
        &mut self,
        context: &mut Context,
        value: Result<B::Value, B::Error>,
        span: Span,
    ) -> Result<(), Halt> {
        let added = match value {
            Ok(value) => self.place.add(self.held, self.builder, value),
            Err(error) => Err(error),
        };
        added.map_err(|error| context.refuse(&mut self.held.outcome, error, span))
    }
}
