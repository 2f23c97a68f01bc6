//! Reads the next value. The caller has to know that a value comes next, not a key or a closing bracket.

use stackjson_builder::{Builder, NumberRef, Numeric, Span, Str};
use stackjson_lexer::internal::Literal;

use super::{Cursor, advance_or_fail};
use crate::drive::driver::Driver;
use crate::drive::event::Event;
use crate::error::Error;
use crate::grammar::{Container, Due, State, ValueKind};
use crate::input::{ChunkText, Slice, Source};

impl<'a, S: Source<'a>> Cursor<'_, S> {
    /// What kind of value it is.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<ValueKind, Error> {
        match self.fast(
            #[inline(always)]
            |rows| ValueKind::of(rows.tokens.first()),
        ) {
            Some(kind) => Ok(kind),
            None => self.reborrow().find_value(),
        }
    }

    /// Whether it is of this kind. This is quicker than `peek`, which tells every kind apart.
    #[inline(always)]
    pub fn is_at(&mut self, kind: ValueKind) -> Result<bool, Error> {
        let mark = self.fast(
            #[inline(always)]
            |rows| rows.tokens.first(),
        );
        if kind.starts_with(mark) || ValueKind::any_starts_with(mark) {
            return Ok(kind.starts_with(mark));
        }
        Ok(self.reborrow().find_value()? == kind)
    }

    /// Where it starts in the input.
    #[inline]
    pub fn value_offset(&mut self) -> Result<u64, Error> {
        self.peek()?;
        Ok(self.parser.next_offset(self.source.text().all()))
    }

    /// Consumes its first token, if that is of a common form and no colon is still to come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_value(&mut self) -> Option<Event<'a, '_>> {
        if self.parser.machine.state == State::Colon {
            return None;
        }
        let token = self.fast(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |rows| rows.try_value(),
        )?;
        Some(Event::of_common(token, self.source.text()))
    }

    /// Consumes a string without escapes.
    #[inline(always)]
    pub fn try_string(&mut self) -> Option<Str<'a, '_>> {
        let contents = self.fast(
            #[inline(always)]
            |rows| rows.try_string(),
        )?;
        Some(self.source.text().between_quotes(contents))
    }

    /// Consumes a number of a common form, and gives it to `take`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_number<R>(&mut self, take: impl FnOnce(NumberRef<'_>, Span) -> R) -> Option<R> {
        self.fast(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |rows| rows.try_number(take),
        )
    }

    /// Like `try_number`, for a caller that wants only the value. That is never `Numeric::Text`.
    #[inline(always)]
    pub fn try_number_value(&mut self) -> Option<Numeric<'static>> {
        self.parser.try_number_value(self.source.text().all())
    }

    /// Consumes `null`.
    #[inline(always)]
    pub fn try_null(&mut self) -> bool {
        self.try_literal(Literal::Null)
    }

    /// Consumes `true` or `false`.
    #[inline(always)]
    pub fn try_bool(&mut self) -> Option<bool> {
        let value = self.try_literal(Literal::True);
        (value || self.try_literal(Literal::False)).then_some(value)
    }

    #[inline(always)]
    fn try_literal(&mut self, literal: Literal) -> bool {
        self.fast(
            #[inline(always)]
            |rows| rows.try_literal(literal).is_some(),
        )
    }

    /// Consumes the opening bracket of this container.
    #[inline(always)]
    pub fn try_open(&mut self, container: Container) -> bool {
        self.fast(
            #[inline(always)]
            |rows| rows.try_open(container).is_some(),
        )
    }

    /// Validates the value without building it.
    #[inline]
    pub fn skip(&mut self) -> Result<(), Error> {
        let is_skipped = self.fast(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |rows| rows.try_skip_scalar(),
        );
        let depth = self.depth();
        if is_skipped { Ok(()) } else { self.reborrow().skip_rest(depth) }
    }

    /// Skips the value, and gives its text as it stands in the input.
    pub fn capture(&mut self) -> Result<Str<'a, '_>, Error> {
        let start = self.value_offset()?;
        self.parser.held.start_at(start);
        let skipped = self.skip();
        self.parser.held.stop();
        skipped?;
        let (origin, text) = (self.parser.lexer.origin(), self.source.text());
        let end = (self.parser.machine.span.end() - origin) as usize;
        if let Some(start) = start.checked_sub(origin) {
            return Ok(text.part(start as usize..end));
        }
        self.parser.held.earlier.push_str(&text.all()[..end]);
        Ok(Str::transient(&self.parser.held.earlier))
    }

    /// Builds the value. If the builder refuses it, the rest is left to [`skip_rest_of_value`](Self::skip_rest_of_value).
    #[inline]
    pub fn build<B: Builder<'a>>(&mut self, builder: &mut B) -> Result<B::Output, Error<B::Error>> {
        let mut driver = Driver::<B, _, _>::new(&mut *self.parser, builder);
        while let Err(reason) = driver.build(self.source.text()) {
            advance_or_fail(driver.parser, self.source, reason)?;
        }
        let end = driver.parser.machine.span.end();
        driver.finish(self.source.text().all(), end)
    }

    #[cold]
    fn find_value(mut self) -> Result<ValueKind, Error> {
        match self.reborrow().find_due()? {
            Due::Value(kind) => Ok(kind),
            _ => Err(self.out_of_order()),
        }
    }
}

impl<'a> Cursor<'_, Slice<'a>> {
    /// The text from offset `start` to the end of the last token, both of which are in one document.
    #[inline]
    pub fn text_since(&self, start: u64) -> &'a str {
        let position = |offset| (offset - self.parser.lexer.origin()) as usize;
        &self.source.text[position(start)..position(self.parser.machine.span.end())]
    }
}
