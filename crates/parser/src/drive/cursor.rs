//! The way through a document for a caller that asks for each token: `Pull`, and serde.
//!
//! A method named `try_*` is a fast path. It takes the token only if that is in the index and of a
//! common form, and it never fails. Every other method takes any form, and reads more of the source
//! as needed. After a syntax, limit or I/O error, no token is found again and that error repeats.

use stackjson_builder::{Builder, NumberRef, Numeric, Span, Str};
use stackjson_lexer::internal::{Halt, Literal, StringMode, TextToken};

use super::driver::Driver;
use super::event::Event;
use super::parser::{Parser, Stop};
use crate::error::{Error, ErrorKind};
use crate::grammar::{Common, Container, Due, FrameKind, Rows, State, Token, ValueKind};
use crate::input::{ChunkText, Slice, Source};

/// A parser and its source, borrowed. It is two words, so that it is passed in registers.
#[derive(Debug)]
pub struct Cursor<'c, S> {
    pub(crate) parser: &'c mut Parser,
    pub(crate) source: &'c mut S,
}

/// The start of a container at which an error may be reported later. See [`Cursor::watch`].
#[derive(Debug)]
pub struct Watch {
    offset: u64,
    number: usize,
}

/// Moving through containers.
impl<'a, S: Source<'a>> Cursor<'_, S> {
    /// A copy of this cursor, for as long as this one is not used.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Cursor<'_, S> {
        Cursor { parser: self.parser, source: self.source }
    }

    /// How many containers are open.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.parser.machine.stack.depth()
    }

    /// Whether the innermost open container is an array.
    #[inline(always)]
    pub fn is_in_array(&self) -> bool {
        self.parser.machine.stack.kind == FrameKind::Array
    }

    /// Skips whatever is left of the value that has `depth` containers around it. A visitor may
    /// have left it unread, or have swallowed an error in the middle of it.
    #[inline(always)]
    pub fn skip_rest_of_value(&mut self, depth: usize) -> Result<(), Error> {
        if self.parser.machine.is_inside_value(depth) {
            stackjson_builder::cold_path();
            return self.reborrow().skip_rest(depth);
        }
        Ok(())
    }

    /// In the array at `depth`: moves on to the next element, or else past the `]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_element(&mut self, depth: usize) -> Result<bool, Error> {
        let is_due = self.fast(
            #[inline(always)]
            |rows| rows.try_next_element(depth),
        );
        is_due.map_or_else(|| self.reborrow().find_element(depth), Ok)
    }

    /// In the object at `depth`: consumes the next key, or else the `}`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_key(&mut self, depth: usize) -> Result<Option<(Str<'a, '_>, Span)>, Error> {
        let key = match self.fast(
            #[inline(always)]
            |rows| rows.try_next_key(depth),
        ) {
            Some(Some(contents)) => self.source.text().between_quotes(contents),
            Some(None) => return Ok(None),
            None => match self.reborrow().read_key(depth)? {
                Some(key) => self.source.text().string(key, &self.parser.lexer),
                None => return Ok(None),
            },
        };
        Ok(Some((key, self.parser.machine.span)))
    }

    /// Checks that the value of a member of the object at `depth` is due.
    #[inline(always)]
    pub fn expect_member_value(&mut self, depth: usize) -> Result<(), Error> {
        if self.parser.machine.state == State::MemberValue && self.depth() == depth {
            return Ok(());
        }
        self.reborrow().find_member_value(depth)
    }

    /// Skips whatever is left of the document, and checks that nothing follows it.
    #[inline(always)]
    pub fn end(&mut self) -> Result<(), Error> {
        if self.parser.machine.state == State::End && self.fast(|rows| rows.end().is_some()) {
            return Ok(());
        }
        self.reborrow().find_end()
    }

    /// Whether any of the root value has been read.
    pub fn has_begun(&self) -> bool {
        self.parser.machine.state != State::Root
    }

    /// Skips whatever is left of a document that is one of many, and what stands between it and
    /// the next. That counts towards the length of neither.
    pub fn leave_document(&mut self) -> Result<(), Error> {
        self.skip_rest_of_value(0)?;
        self.parser.lexer.set_byte_limit(self.source.text().all(), u64::MAX);
        self.retry(Parser::skip_between_documents)
    }

    /// Leaves a document that has been begun, and starts the next at its first byte. If that
    /// fails, the next read gives the error.
    pub fn next_document(&mut self) {
        if self.leave_document().is_ok() {
            let text = self.source.text().all();
            let start = self.parser.next_offset(text);
            self.parser.machine.start_document();
            self.parser.lexer.set_byte_limit(text, self.parser.machine.byte_limit(start));
        }
    }

    #[inline(never)]
    fn find_end(mut self) -> Result<(), Error> {
        self.skip_rest_of_value(0)?;
        self.retry(Parser::expect_end).map(drop)
    }

    #[cold]
    fn find_element(mut self, depth: usize) -> Result<bool, Error> {
        self.skip_rest_of_value(depth)?;
        let is_due = self.reborrow().find_due()? != Due::Close;
        if !is_due {
            self.next_token()?;
        }
        Ok(is_due)
    }

    #[cold]
    fn read_key(mut self, depth: usize) -> Result<Option<TextToken>, Error> {
        self.skip_rest_of_value(depth)?;
        Ok(if let Token::Key(key) = self.next_token()? { Some(key) } else { None })
    }

    #[cold]
    fn find_member_value(mut self, depth: usize) -> Result<(), Error> {
        if self.parser.machine.state == State::Colon && self.depth() == depth {
            return self.find_due().map(drop);
        }
        Err(self.out_of_order())
    }
}

/// Reading the value that is due. The caller sees to it that one is.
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

    /// Consumes this literal.
    #[inline(always)]
    pub fn try_literal(&mut self, literal: Literal) -> bool {
        self.fast(
            #[inline(always)]
            |rows| rows.try_literal(literal),
        )
    }

    /// Consumes the opening bracket of this container.
    #[inline(always)]
    pub fn try_open(&mut self, container: Container) -> bool {
        self.fast(
            #[inline(always)]
            |rows| rows.try_open(container),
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
        self.parser.captured.clear();
        self.parser.capture_start = Some(start);
        let skipped = self.skip();
        self.parser.capture_start = None;
        skipped?;
        let (origin, text) = (self.parser.lexer.origin(), self.source.text());
        let end = (self.parser.machine.span.end() - origin) as usize;
        if let Some(start) = start.checked_sub(origin) {
            return Ok(text.part(start as usize..end));
        }
        self.parser.captured.push_str(&text.all()[..end]);
        Ok(Str::transient(&self.parser.captured))
    }

    /// Builds the value. If the builder refuses it, the rest is left to [`skip_rest_of_value`](Self::skip_rest_of_value).
    #[inline]
    pub fn build<B: Builder<'a>>(&mut self, builder: &mut B) -> Result<B::Output, Error<B::Error>> {
        let mut driver = Driver::<B, _, _>::new(&mut *self.parser, builder);
        while let Err(stop) = driver.build(self.source.text()) {
            advance_or_fail(driver.parser, self.source, stop)?;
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

/// Tokens, wherever the parser stands.
impl<'a, S: Source<'a>> Cursor<'_, S> {
    /// Consumes the next token, and gives `None` at the end of the document.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<Event<'a, '_>>, Error> {
        let token = self.next_token()?;
        Ok(Event::of_token(token, self.source.text(), &self.parser.lexer))
    }

    #[inline(never)]
    pub(crate) fn next_token(&mut self) -> Result<Token, Error> {
        self.retry(|parser, text| parser.next_token(text, StringMode::Decode))
    }

    /// Consumes the next token, if it is of a common form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_token(&mut self) -> Option<Common> {
        self.fast(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |rows| rows.try_token(),
        )
    }

    /// Finds what is due, and consumes only the commas and colons before it.
    #[inline(never)]
    pub(crate) fn find_due(mut self) -> Result<Due, Error> {
        self.retry(Parser::find_due)
    }

    #[inline(never)]
    fn skip_rest(mut self, depth: usize) -> Result<(), Error> {
        self.retry(|parser, text| parser.skip_value(text, depth))
    }

    #[inline(always)]
    fn fast<T>(&mut self, walk: impl FnOnce(&mut Rows<'_, '_>) -> T) -> T {
        self.parser.with_rows(self.source.text().all(), walk)
    }

    /// Calls `attempt` on one chunk after another, until it gets through or fails.
    #[inline]
    fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Parser, &str) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        loop {
            match attempt(self.parser, self.source.text().all()) {
                Ok(done) => return Ok(done),
                Err(Halt) => self.reborrow().after_halt()?,
            }
        }
    }

    #[cold]
    fn after_halt(self) -> Result<(), Error> {
        let stop = self.parser.diagnose(self.source.text().all());
        advance_or_fail(self.parser, self.source, stop)
    }
}

impl<'a> Cursor<'_, Slice<'a>> {
    /// The text from offset `start` to the end of the last token, both of which are in one document.
    #[inline]
    pub fn text_since(&self, start: u64) -> &'a str {
        let position = |offset| (offset - self.parser.lexer.origin()) as usize;
        &self.source.chunk()[position(start)..position(self.parser.machine.span.end())]
    }
}

/// Options and errors, for serde.
impl<'a, S: Source<'a>> Cursor<'_, S> {
    /// Whether the options let through any text that strict JSON does not.
    pub fn is_lenient(&self) -> bool {
        self.parser.machine.options.is_lenient()
    }

    /// The option of this name.
    #[inline]
    pub fn has_arbitrary_precision(&self) -> bool {
        self.parser.machine.options.arbitrary_precision
    }

    /// The option of this name.
    #[inline]
    pub fn max_typed_depth(&self) -> usize {
        self.parser.machine.options.max_typed_depth
    }

    /// The depth at which the caller has decided to open no more containers. The parser only stores
    /// it, which saves the caller from passing it to every call.
    #[inline(always)]
    pub fn recursion_limit(&mut self) -> &mut usize {
        &mut self.parser.recursion_limit
    }

    /// Notes the opening bracket that has just been consumed, for [`unwatch`](Self::unwatch).
    #[inline]
    pub fn watch(&mut self) -> Watch {
        let offset = self.parser.machine.span.start();
        Watch { offset, number: self.parser.locator.watch(offset) }
    }

    /// Makes the last token start at a watched bracket, so that an error about the whole container
    /// is placed at its start.
    #[inline]
    #[allow(clippy::needless_pass_by_value, reason = "a watch ends once")]
    pub fn unwatch(&mut self, watch: Watch) {
        self.parser.locator.unwatch(watch.number);
        self.parser.machine.span = Span::new(watch.offset, self.parser.machine.span.end());
    }

    /// Places an error that has no position at the last token.
    #[cold]
    pub fn locate(self, error: Error) -> Error {
        if error.report().position.is_some() {
            return error;
        }
        self.parser.locate(error, self.source.text().all(), self.parser.machine.span.start())
    }

    /// The error for a visitor that asks for a value where there is none.
    #[cold]
    pub fn out_of_order(&mut self) -> Error {
        match self.parser.diagnose(self.source.text().all()) {
            Stop::Failed(error) => error,
            Stop::NeedsInput => {
                let message = "a value was asked for where none is due";
                self.reborrow().locate(Error::of_kind(ErrorKind::Data, message))
            }
        }
    }
}

/// Loads the next chunk if that is what `stop` calls for, and otherwise gives its error.
#[cold]
fn advance_or_fail<'a, S: Source<'a>, E>(
    parser: &mut Parser,
    source: &mut S,
    stop: Stop<E>,
) -> Result<(), Error<E>> {
    let Stop::Failed(error) = stop else { return parser.advance(source).map_err(Error::widen) };
    if parser.has_failed() {
        parser.lexer.stop();
    }
    Err(error)
}
