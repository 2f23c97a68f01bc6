//! The lexer and the grammar's machine together: moving them from chunk to chunk, and turning their
//! faults into errors.

use alloc::boxed::Box;
use alloc::string::String;

use stackjson_builder::{Numeric, Span};
use stackjson_lexer::internal::{Chunk, Halt, Lexer, StringMode};

use super::comments::Gap;
use super::held_text::HeldText;
use crate::error::{Error, ErrorKind, Locator, PathCache, Position, Report};
use crate::grammar::{AnyToken, Due, Machine, Rows};
use crate::input::{ChunkPlace, ChunkText, Nesting, Source};
use crate::options::Options;

/// Why a call has returned early, which [`Parser::diagnose`] works out after a [`Halt`].
#[derive(Debug)]
pub(crate) enum HaltReason<E = core::convert::Infallible> {
    /// The chunk is used up. The same call carries on once the next has been loaded.
    NeedsInput,
    Failed(Error<E>),
}

impl HaltReason {
    #[cold]
    pub(crate) fn widen<E>(self) -> HaltReason<E> {
        match self {
            Self::NeedsInput => HaltReason::NeedsInput,
            Self::Failed(error) => HaltReason::Failed(error.widen()),
        }
    }
}

impl<E> HaltReason<E> {
    /// The error, for a caller that has loaded the last chunk.
    #[cold]
    pub(crate) fn into_error(self) -> Error<E> {
        match self {
            Self::NeedsInput => unreachable!("the last chunk gives a result or an error"),
            Self::Failed(error) => error,
        }
    }
}

/// All that a parse keeps apart from its input and its builder. It holds no reference to the input,
/// so its methods are given the `text` of the current chunk.
#[derive(Debug)]
pub(crate) struct Parser {
    pub(crate) machine: Machine,
    pub(crate) locator: Locator,
    paths: PathCache,
    /// The error that ended the parse, to be given again to a caller that carries on.
    failure: Option<Box<Report>>,
    /// It is kept up only for a builder that reads comments.
    pub(super) gap: Gap,
    pub(super) held: HeldText,
    /// Where the held text starts, if it is to be joined to the current chunk. See `rewind.rs`.
    pub(super) join_at: Option<Position>,
    pub(super) recursion_limit: usize,
    pub(crate) lexer: Lexer,
}

/// Input.
impl Parser {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self {
            machine: Machine::new(),
            locator: Locator::new(),
            paths: PathCache::new(),
            failure: None,
            gap: Gap::before_value(0),
            held: HeldText::new(),
            join_at: None,
            recursion_limit: 0,
            lexer: Lexer::new(),
        }
    }

    /// Starts on new input with its first chunk, and scans the first window.
    #[inline(always)]
    pub(super) fn start(&mut self, options: &Options, chunk: Chunk<'_>) {
        self.lexer.start(&options.lexer, options.max_document_bytes, chunk);
        self.held.stop();
        self.join_at = None;
        self.locator.reset(Position::START);
        self.machine.start_input(options);
    }

    /// Declares that the input, of which nothing has been loaded, is part of a larger one from `start` on.
    pub(crate) fn start_at(&mut self, start: Position) {
        self.locator.reset(start);
        self.machine.span = Span::new(start.offset, start.offset);
        self.lexer.set_byte_limit("", self.machine.byte_limit(start.offset));
        self.lexer.load(Chunk::EMPTY, start.offset);
    }

    /// Saves what may later be needed of a chunk that is used up.
    pub(crate) fn release(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        self.held.keep(text, self.lexer.origin());
        self.machine.release_chunk(&self.lexer, text);
        self.locator.release(text, self.machine.span.start(), self.lexer.unfinished_token());
    }

    /// Moves on to the next chunk, after the last has been released.
    #[inline]
    pub(crate) fn load(&mut self, text: &str, place: ChunkPlace) {
        self.locator.skip_to(place.origin, place.skipped);
        self.lexer.load(Chunk { text, end: place.end }, place.origin);
    }

    /// Reads and releases the chunk that has just been loaded, if it only adds plain text to an
    /// unfinished string.
    #[inline]
    pub(crate) fn try_continue_string(&mut self, text: &str) -> bool {
        let is_taken = self.lexer.try_continue_string(text);
        if is_taken {
            self.locator.release_within_line(text);
        }
        is_taken
    }

    /// Releases the source's chunk and loads its next, unless held text is to be joined to it.
    #[cold]
    pub(crate) fn advance<'a, S: Source<'a>>(&mut self, source: &mut S) -> Result<(), Error> {
        if self.join(source) {
            return Ok(());
        }
        self.release(source.text().all());
        let is_at_root = self.machine.stack.depth() == 0;
        let place = source.advance(if is_at_root { Nesting::Root } else { Nesting::InContainer });
        let place = place.map_err(|error| self.interrupt(error))?;
        self.load(source.text().all(), place);
        Ok(())
    }

    /// Frees what is of no use to the next parse, and gives roughly how many bytes stay allocated
    /// beside the lexer's.
    #[inline]
    pub(super) fn forget_input(&mut self) -> usize {
        if self.failure.is_some() {
            self.forget_failure();
        }
        self.paths.clear();
        self.machine.forget_input() + self.held.earlier.capacity() + self.locator.allocated_bytes()
    }
}

/// Tokens. These take any form of token, and are not generic, so they are compiled once.
impl Parser {
    /// Calls `walk` with the grammar's rows at the parser's position.
    #[inline(always)]
    pub(crate) fn with_rows<'c, T>(
        &'c mut self,
        text: &'c str,
        walk: impl FnOnce(&mut Rows<'_, 'c>) -> T,
    ) -> T {
        self.lexer.with_cursor(
            text,
            #[inline(always)]
            |tokens| walk(&mut Rows { tokens, machine: &mut self.machine }),
        )
    }

    /// Finds what is due, and consumes only the commas and colons before it.
    #[inline(never)]
    pub(crate) fn find_due(&mut self, text: &str) -> Result<Due, Halt> {
        self.with_rows(text, |rows| rows.find_due())
    }

    /// Consumes the next token.
    #[inline(never)]
    pub(crate) fn next_token(&mut self, text: &str, strings: StringMode) -> Result<AnyToken, Halt> {
        let due = self.find_due(text)?;
        self.with_rows(text, |rows| rows.eat(due, strings))
    }

    /// Where a value is due: consumes a number of a common form. One copy of this serves every field
    /// of every type, and as it calls nothing, it has few registers to save.
    #[inline(never)]
    pub(crate) fn try_number_value(&mut self, text: &str) -> Option<Numeric<'static>> {
        self.with_rows(
            text,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |rows| rows.try_number_value(),
        )
    }

    /// Moves on to the next token, outside any document of many. Each may have come from a file of
    /// its own, and so may have a byte-order mark before it.
    #[inline]
    pub(crate) fn skip_between_documents(&mut self, text: &str) -> Result<(), Halt> {
        self.lexer.skip_whitespace(text)?;
        while self.lexer.skip_byte_order_mark(text) {
            self.lexer.skip_whitespace(text)?;
        }
        Ok(())
    }

    /// After the root value: checks that the input or the line ends, and gives that offset.
    #[inline]
    pub(crate) fn expect_end(&mut self, text: &str) -> Result<u64, Halt> {
        if self.with_rows(text, |rows| rows.end()).is_none() {
            self.find_due(text)?;
        }
        Ok(self.next_offset(text))
    }

    /// Where the token starts at which the lexer stands.
    #[inline(always)]
    pub(crate) fn next_offset(&mut self, text: &str) -> u64 {
        self.lexer.with_cursor(text, |tokens| tokens.offset())
    }
}

/// Errors.
impl Parser {
    /// Finds out why the lexer or the grammar has halted.
    #[cold]
    pub(crate) fn diagnose(&mut self, text: &str) -> HaltReason {
        let options = &self.machine.options;
        let (report, offset) = if let Some(failure) = &self.failure {
            return HaltReason::Failed(Error::from_report(Report::clone(failure)));
        } else if let Some((fault, offset)) = self.machine.fault.take() {
            (Report::of_grammar(fault, self.machine.state, options, &self.lexer), offset)
        } else if let Some((fault, offset)) = self.lexer.take_fault() {
            (Report::of_token(fault, options, &self.lexer), offset)
        } else {
            return HaltReason::NeedsInput;
        };
        self.fail_at(report, text, offset)
    }

    /// Ends the parse with a fault of the input at `offset`.
    #[cold]
    pub(crate) fn fail_at(&mut self, mut report: Report, text: &str, offset: u64) -> HaltReason {
        self.place(&mut report, text, offset, self.machine.next_token_depth());
        self.failure = Some(Box::new(report.clone()));
        HaltReason::Failed(Error::from_report(report))
    }

    /// Ends the parse because the next chunk could not be read. The last has been released.
    #[cold]
    pub(crate) fn interrupt(&mut self, mut error: Error) -> Error {
        let offset = self.lexer.end_offset();
        self.lexer.load(Chunk::EMPTY, offset);
        self.place(error.report_mut(), "", offset, self.machine.next_token_depth());
        self.fail_with(error.report());
        error
    }

    /// Ends the parse, so that every later call halts and `diagnose` gives this error.
    #[cold]
    pub(crate) fn fail_with(&mut self, report: &Report) {
        self.lexer.stop();
        self.failure = Some(Box::new(report.clone()));
    }

    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// The kind of the error that has ended the parse, if one has.
    pub(crate) fn failure_kind(&self) -> Option<ErrorKind> {
        self.failure.as_ref().map(|failure| failure.kind)
    }

    #[cold]
    fn forget_failure(&mut self) {
        self.failure = None;
    }

    /// Forgets any failure, and carries on lexing from `position` in the chunk.
    pub(crate) fn resume_at(&mut self, position: usize) {
        self.forget_failure();
        self.lexer.resume_at(position);
    }

    /// Gives the error of a builder or a visitor the position `offset`, and the last token's path.
    #[cold]
    pub(crate) fn locate<E>(&mut self, mut error: Error<E>, text: &str, offset: u64) -> Error<E> {
        self.place(error.report_mut(), text, offset, self.machine.last_token_depth());
        error
    }

    /// The path of the last token.
    pub(crate) fn path(&self, text: &str) -> String {
        let mut path = String::new();
        for depth in 1..=self.machine.last_token_depth() {
            self.machine.push_segment(&mut path, depth, &self.lexer, text);
        }
        path
    }

    fn place(&mut self, report: &mut Report, text: &str, offset: u64, depth: usize) {
        let path = self.paths.path(&mut self.machine, depth, |machine, path, depth| {
            machine.push_segment(path, depth, &self.lexer, text);
        });
        (report.position, report.path) = (Some(self.locator.locate(text, offset)), path);
    }
}
