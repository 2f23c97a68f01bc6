//! The way through a document for a caller that asks for each token: `Pull`, and serde.
//!
//! A method named `try_*` is a fast path. It takes the token only if that is in the index and of a
//! common form, and it never fails. Every other method takes any form, and reads more of the source
//! as needed. After a syntax, limit or I/O error, no token is found again and that error repeats.

mod containers;
mod values;

use stackjson_builder::Span;
use stackjson_lexer::internal::{Halt, StringMode};

use super::event::Event;
use super::parser::{HaltReason, Parser};
use crate::error::{Error, ErrorKind};
use crate::grammar::{AnyToken, CommonToken, Due, FrameKind, Rows};
use crate::input::{ChunkText, Source};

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

/// Tokens, wherever the parser stands.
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

    /// Consumes the next token, and gives `None` at the end of the document.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<Event<'a, '_>>, Error> {
        let token = self.next_token()?;
        Ok(Event::of_token(token, self.source.text(), &self.parser.lexer))
    }

    #[inline(never)]
    pub(crate) fn next_token(&mut self) -> Result<AnyToken, Error> {
        self.retry(|parser, text| parser.next_token(text, StringMode::Decode))
    }

    /// Consumes the next token, if it is of a common form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_token(&mut self) -> Option<CommonToken> {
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
        let reason = self.parser.diagnose(self.source.text().all());
        advance_or_fail(self.parser, self.source, reason)
    }
}

/// Options and errors.
impl<'a, S: Source<'a>> Cursor<'_, S> {
    /// Whether the options let through any text that strict JSON does not.
    pub fn is_lenient(&self) -> bool {
        self.parser.machine.options.effects().is_lenient
    }

    /// The option of this name.
    #[inline]
    pub fn has_arbitrary_precision(&self) -> bool {
        self.parser.machine.options.arbitrary_precision
    }

    /// The option `reject_struct_arrays`.
    #[inline]
    pub fn rejects_struct_arrays(&self) -> bool {
        self.parser.machine.options.reject_struct_arrays
    }

    /// The option of this name.
    #[inline]
    pub fn max_typed_depth(&self) -> usize {
        self.parser.machine.options.max_typed_depth
    }

    /// The depth at which a caller that recurses may open no more containers. The parser only stores
    /// it: passing it to every call would make decoding up to 5% slower.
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
            HaltReason::Failed(error) => error,
            HaltReason::NeedsInput => {
                let message = "a value was asked for where none is due";
                self.reborrow().locate(Error::of_kind(ErrorKind::Data, message))
            }
        }
    }
}

/// Loads the next chunk if that is what `reason` calls for, and otherwise gives its error.
#[cold]
fn advance_or_fail<'a, S: Source<'a>, E>(
    parser: &mut Parser,
    source: &mut S,
    reason: HaltReason<E>,
) -> Result<(), Error<E>> {
    if !source.is_one_chunk() && matches!(reason, HaltReason::NeedsInput) {
        return parser.advance(source).map_err(Error::widen);
    }
    if parser.has_failed() {
        parser.lexer.stop();
    }
    Err(reason.into_error())
}
