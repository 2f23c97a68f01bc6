mod built;
mod range;
mod selection;

use alloc::string::String;
use core::fmt;

use stackjson_builder::Builder;

use crate::error::{Category, Error, ErrorKind};
use crate::lend::Lend;
use crate::options::Options;
use crate::pointer::InvalidPointer;
use crate::position::Position;
use crate::pull::Pull;
use crate::source::{IntoSource, Source};
pub use built::Built;
use range::Numbering;
use selection::{Reach, Selection};

/// Reads values one at a time, in the memory of one: each document of many, or each value at a
/// JSON Pointer.
///
/// Choose how the input is framed ([`document`](Self::document), [`concatenated`](Self::concatenated)
/// or [`lines`](Self::lines)), then, if you want less than whole documents, [`select`](Self::select)
/// or [`select_children`](Self::select_children). What is not selected is validated and dropped.
///
/// A record that its builder or type refuses is an error, and the next record still parses. So
/// does the line after a bad line. Any other error is the last item.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Options, Records};
///
/// let input = "{\"n\":1}\n{\"n\":\n{\"n\":3}\n";
/// let results: Vec<_> = Records::lines(input, &Options::new()).build(()).collect();
/// assert!(matches!(&results[..], [Ok(()), Err(error), Ok(())] if error.line() == 2));
///
/// let input = r#"{"rows":[[1],[2],[3]]}"#;
/// let rows = Records::document(input, &Options::new()).select_children("/rows")?;
/// assert_eq!(rows.build(()).count(), 3);
/// # Ok::<(), stackjson_parser::InvalidPointer>(())
/// ```
pub struct Records<S> {
    pull: Pull<S>,
    framing: Framing,
    selection: Selection,
    phase: Phase,
    /// The number of the next line.
    line: u64,
    numbering: Numbering,
    /// Lines that start here or later belong to another range.
    range_end: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Framing {
    Document,
    Concatenated,
    Lines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Unstarted,
    Between,
    Inside,
    Done,
}

impl<'a, S: Source<'a>> Records<S> {
    /// Reads a single document from a `&str`, a `&[u8]` or a `Reader`.
    pub fn document(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self::new(Pull::with_options(input, options), Framing::Document)
    }

    /// Reads values that follow one another, with or without whitespace between them.
    pub fn concatenated(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self::from_pull(Pull::with_options(input, options))
    }

    /// Reads JSON Lines: one document a line, with LF or CRLF, passing over blank lines.
    pub fn lines(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self::new(Pull::with_options(input, options), Framing::Lines)
    }

    /// Reads concatenated values from where `pull` stands.
    #[doc(hidden)]
    pub fn from_pull(pull: Pull<S>) -> Self {
        Self::new(pull, Framing::Concatenated)
    }

    fn new(pull: Pull<S>, framing: Framing) -> Self {
        let (selection, numbering) = (Selection::ROOT, Numbering::After(0));
        Self {
            pull,
            framing,
            selection,
            phase: Phase::Unstarted,
            line: 1,
            numbering,
            range_end: u64::MAX,
        }
    }

    /// Declares that the input is a piece of a larger one, and starts a line there: at byte
    /// `offset`, on line `line` (from 1). Errors and spans then refer to the whole. It has no effect
    /// on a range, or once a record has been read.
    #[must_use]
    pub fn starting_at(mut self, offset: u64, line: u64) -> Self {
        if self.phase == Phase::Unstarted && matches!(self.numbering, Numbering::After(_)) {
            // No input is this long, and counting on from there cannot overflow.
            let start = Position::line_start(offset.min(u64::MAX / 2), line.min(u64::MAX / 2));
            self.pull.source.relocate(start.offset);
            self.pull.restart(start);
            self.line = start.line;
        }
        self
    }

    /// Gives the value at `pointer` in each document, instead of the document. Where duplicate
    /// keys make several values match, each is given, in order.
    ///
    /// # Errors
    ///
    /// If `pointer` is not a JSON Pointer.
    pub fn select(self, pointer: &str) -> Result<Self, InvalidPointer> {
        Ok(Self { selection: Selection::new(pointer, Reach::Value)?, ..self })
    }

    /// Gives each element or member value of the container at `pointer`, in each document.
    /// Anything else at that pointer is a data error.
    ///
    /// # Errors
    ///
    /// If `pointer` is not a JSON Pointer.
    pub fn select_children(self, pointer: &str) -> Result<Self, InvalidPointer> {
        Ok(Self { selection: Selection::new(pointer, Reach::Children)?, ..self })
    }

    /// Builds the next record, or gives `None` at the end. A record is handed over as soon as it
    /// is complete, with no wait for more input; a line is complete at its line feed.
    pub fn build_next<B: Builder<'a>>(
        &mut self,
        mut builder: B,
    ) -> Option<Result<B::Output, Error<B::Error>>> {
        let record = match self.find_record() {
            Ok(false) => return None,
            Ok(true) => self.build_record(&mut builder),
            Err(error) => Err(error.widen()),
        };
        Some(record.map_err(|error| self.recover(error)))
    }

    /// An iterator that builds each record with `builder`.
    pub fn build<B: Builder<'a>>(self, builder: B) -> Built<'a, S, B> {
        Built::new(self, builder)
    }

    /// The JSON Pointer to the last record within its document, which tells a child's key or index.
    pub fn path(&self) -> String {
        self.pull.path()
    }

    /// The offset just past the last record, or past the last token that was read for it.
    pub fn byte_offset(&self) -> u64 {
        self.pull.span().end()
    }

    /// How many values have been found at the pointer so far. For
    /// [`select_children`](Self::select_children), this tells an empty container from none.
    pub fn matches(&self) -> u64 {
        self.selection.matches()
    }

    /// Has `read` consume the next record.
    #[doc(hidden)]
    pub fn read_next<T>(
        &mut self,
        read: impl FnOnce(&mut Pull<S>) -> Result<T, Error>,
    ) -> Option<Result<T, Error>> {
        let record = match self.find_record() {
            Ok(false) => return None,
            Ok(true) => {
                // However little `read` takes, the next record starts after this one.
                self.pull.give_up(self.pull.frames());
                read(&mut self.pull).and_then(|record| self.end_record().map(|_| record))
            }
            Err(error) => Err(error),
        };
        Some(record.map_err(|error| self.recover(error)))
    }

    fn build_record<B: Builder<'a>>(
        &mut self,
        builder: &mut B,
    ) -> Result<B::Output, Error<B::Error>> {
        let value = self.pull.build_due(builder)?;
        match self.end_record() {
            Ok(offset) => self.pull.finish(builder, value, offset),
            Err(error) => {
                builder.discard_value(value);
                builder.abandon();
                Err(error.widen())
            }
        }
    }

    /// Moves on until a record is due.
    fn find_record(&mut self) -> Result<bool, Error> {
        loop {
            let phase = self.phase;
            self.phase = match phase {
                Phase::Done => return Ok(false),
                Phase::Unstarted | Phase::Between if self.find_document()? => Phase::Inside,
                Phase::Unstarted | Phase::Between => Phase::Done,
                Phase::Inside if self.selection.find(&mut self.pull)? => return Ok(true),
                Phase::Inside if self.framing == Framing::Concatenated => Phase::Between,
                Phase::Inside => self.pull.end().map(|()| Phase::Between)?,
            };
        }
    }

    fn find_document(&mut self) -> Result<bool, Error> {
        let pull = &mut self.pull;
        match self.framing {
            Framing::Document => Ok(self.phase == Phase::Unstarted),
            Framing::Concatenated => {
                pull.engine.await_document();
                pull.retry(|pull| pull.engine.find_document(pull.source.text().whole()))
            }
            Framing::Lines => loop {
                let next =
                    pull.source.next_line().inspect_err(|error| pull.engine.fail_with(error))?;
                let Some(offset) = next.filter(|&offset| offset < self.range_end) else {
                    return Ok(false);
                };
                if let Numbering::Unplaced = self.numbering {
                    self.numbering = Numbering::At(offset);
                }
                pull.restart(Position::line_start(offset, self.line));
                self.line += 1;
                if pull.retry(|pull| pull.engine.first_token(pull.source.text().whole()))?.is_some()
                {
                    return Ok(true);
                }
            },
        }
    }

    /// If the record has to be all of its document or line, checks that it is. Gives where it ends.
    fn end_record(&mut self) -> Result<u64, Error> {
        self.pull.catch_up()?;
        if self.framing == Framing::Concatenated || !self.selection.is_root() {
            return Ok(self.pull.span().end());
        }
        self.pull.end()?;
        self.phase = Phase::Between;
        Ok(self.pull.engine.lexer.origin() + self.pull.source.text().whole().len() as u64)
    }

    /// Decides where to go on after `error`, and gives it its line in the whole input.
    #[cold]
    fn recover<E>(&mut self, error: Error<E>) -> Error<E> {
        let is_fatal = error.classify() == Category::Io || error.kind() == ErrorKind::Encoding;
        let is_broken = self.pull.engine.has_failed();
        self.phase = match self.framing {
            _ if is_fatal && is_broken => Phase::Done,
            Framing::Lines if is_broken || self.selection.is_root() => Phase::Between,
            _ if is_broken => Phase::Done,
            _ => self.phase,
        };
        self.renumber(error)
    }
}

impl<S> fmt::Debug for Records<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Records");
        fields.field("framing", &self.framing).field("phase", &self.phase).finish_non_exhaustive()
    }
}
