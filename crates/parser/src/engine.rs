//! All that a parse keeps apart from its input and its builder, and the making of its errors.

use alloc::boxed::Box;
use alloc::string::String;

use stackjson_lexer::raw::{Chunk, Cursor, Halt, Lead, Lexer};

use crate::context::Context;
use crate::error::{Error, Report};
use crate::grammar::Grammar;
use crate::options::Options;
use crate::position::{Locator, Position};
use crate::state::State;

#[derive(Debug)]
pub(crate) struct Engine {
    pub(crate) context: Context,
    locator: Locator,
    /// The error that ended the parse, to be given again to a caller that carries on.
    failure: Option<Box<Report>>,
    pub(crate) lexer: Lexer,
}

impl Engine {
    pub(crate) const NEW: Self = Self {
        context: Context::new(),
        locator: Locator::new(Position::START),
        failure: None,
        lexer: Lexer::NEW,
    };

    /// Starts a document at `start`, with its first chunk.
    #[inline(always)]
    pub(crate) fn restart(&mut self, start: Position, chunk: Chunk<'_>) {
        self.failure = None;
        self.locator = Locator::new(start);
        self.context.start_document();
        let options = &self.context.options;
        self.lexer.reset(&options.lexer, chunk, start.offset, options.deadline(start.offset));
    }

    /// Gets ready for a document that may follow the last one directly.
    pub(crate) fn await_document(&mut self) {
        self.context.start_document();
        self.lexer.set_deadline(u64::MAX);
    }

    /// Says whether such a document follows, and if so measures it from its first byte.
    pub(crate) fn find_document(&mut self, text: &str) -> Result<bool, Halt> {
        let start = self.first_token(text)?;
        if let Some(start) = start {
            self.lexer.set_deadline(self.context.options.deadline(start));
        }
        Ok(start.is_some())
    }

    /// The offset of the next token, unless the input has ended.
    #[inline]
    pub(crate) fn first_token(&mut self, text: &str) -> Result<Option<u64>, Halt> {
        self.lexer.settle(text)?;
        let cursor = Cursor::new(&mut self.lexer, text);
        Ok((cursor.first() != Lead::END).then(|| cursor.offset()))
    }

    #[inline(always)]
    pub(crate) fn options(&self) -> &Options {
        &self.context.options
    }

    /// The caller parks the cursor when it is done.
    #[inline(always)]
    pub(crate) fn grammar<'g>(&'g mut self, text: &'g str) -> Grammar<'g> {
        Grammar::new(&mut self.lexer, &mut self.context, text)
    }

    /// Saves what an error may later need of a chunk that is used up.
    pub(crate) fn release(&mut self, text: &str) {
        if !text.is_empty() {
            self.context.names.pin_chunk(&mut self.context.stack, &self.lexer, text);
            self.locator.release(text, self.lexer.unfinished_token());
        }
    }

    /// After a halt: the error, unless it was only the chunk that ran out.
    #[inline]
    pub(crate) fn check<E>(&mut self, text: &str) -> Result<(), Error<E>> {
        self.diagnose(text).map_or(Ok(()), |report| Err(Error::from_report(report)))
    }

    #[cold]
    fn diagnose(&mut self, text: &str) -> Option<Report> {
        let state = self.context.state;
        let (report, offset) = if let Some(failure) = &self.failure {
            return Some(Report::clone(failure));
        } else if let Some((fault, offset)) = self.context.fault.take() {
            (Report::of_fault(fault, state, self.options()), offset)
        } else {
            let error = self.lexer.take_error()?;
            (Report::of_problem(error.problem(), self.options()), error.offset())
        };
        let report = self.place(report, text, offset, self.child_due());
        self.failure = Some(Box::new(report.clone()));
        Some(report)
    }

    /// Ends the parse with an error from outside, such as a failed read, after a released chunk.
    pub(crate) fn interrupt<E>(&mut self, mut error: Error<E>) -> Error<E> {
        self.lexer.load(Chunk::EMPTY);
        self.lexer.shut();
        let report = error.report().clone();
        *error.report_mut() = self.place(report, "", self.lexer.origin(), self.child_due());
        self.fail_with(&error);
        error
    }

    pub(crate) fn fail_with<E>(&mut self, error: &Error<E>) {
        self.failure = Some(Box::new(error.report().clone()));
    }

    /// Lets the parse go on after a builder's error, which leaves the input sound.
    pub(crate) fn forget_failure(&mut self) {
        self.failure = None;
    }

    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Gives a builder's or a visitor's error the position `offset` and the current path.
    #[cold]
    pub(crate) fn locate<E>(&mut self, mut error: Error<E>, text: &str, offset: u64) -> Error<E> {
        let position = self.locator.locate(text, offset);
        error.report_mut().place(position, self.path(text));
        error
    }

    /// The path of the value or key that was read last.
    pub(crate) fn path(&self, text: &str) -> String {
        let is_empty = matches!(self.context.state, State::ArrayFirst | State::ObjectFirst);
        self.path_to(self.context.stack.depth() - usize::from(is_empty), text)
    }

    /// How many segments the path of a syntax error has: between children, it is the container's.
    fn child_due(&self) -> usize {
        let is_between = !self.context.state.is_inside_child();
        self.context.stack.depth().saturating_sub(usize::from(is_between))
    }

    fn place(&mut self, mut report: Report, text: &str, offset: u64, depth: usize) -> Report {
        report.place(self.locator.locate(text, offset), self.path_to(depth, text));
        report
    }

    fn path_to(&self, depth: usize, text: &str) -> String {
        self.context.names.path(&self.context.stack, depth, &self.lexer, text)
    }
}
