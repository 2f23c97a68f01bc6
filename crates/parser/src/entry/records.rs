use alloc::string::String;
use core::fmt;

use stackjson_builder::{Builder, Span};

use crate::drive::{Cursor, Driver, HaltReason, Parser, SourceParser};
use crate::error::{Error, Position};
use crate::framing::{Framer, Framing, InvalidPath, Selection};
use crate::input::{ChunkText, Source};
use crate::options::Options;
use crate::pointer::InvalidPointer;

/// Reads values one at a time, in the memory of one: each document of many, or each value that
/// some paths pick.
///
/// Choose how the input is framed ([`document`](Self::document), [`concatenated`](Self::concatenated),
/// [`lines`](Self::lines) or [`sequence`](Self::sequence)), then, if you want less than whole documents, [`select`](Self::select),
/// [`select_children`](Self::select_children) or [`select_paths`](Self::select_paths).
/// What is not selected is validated and dropped.
///
/// A record that its builder or type refuses is an error, and the next record still parses. So
/// does the line after a bad line, and the next document of a sequence. Any other error is the last item.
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
    pub(super) input: SourceParser<S>,
    pub(super) framer: Framer,
    pub(super) numbering: Numbering,
}

/// How the parser's line numbers relate to those of the whole input.
#[derive(Clone, Copy, Debug)]
pub(super) enum Numbering {
    /// They are the same.
    Absolute,
    /// The parser's line 1 is the first of a range, and has this number in the whole input.
    FirstLine(u64),
    /// The number of the range's first line is not known yet. At the first error, the line feeds
    /// before this offset are counted. It lies in the line before the first.
    Uncounted(u64),
}

impl<'a, S: Source<'a>> Records<S> {
    pub(super) fn new(mut source: S, options: &Options, framing: Framing) -> Self {
        framing.separator().into_iter().for_each(|separator| source.chunker().split_at(separator));
        let input = SourceParser::unstarted(source, options);
        Self { input, framer: Framer::new(framing), numbering: Numbering::Absolute }
    }

    /// Declares that the input is a piece of a larger one, beginning at byte `offset`, at the start
    /// of line `line` (from 1). Errors and spans then refer to the whole. It has no effect
    /// on a range, or once a record has been read.
    #[must_use]
    pub fn starting_at(mut self, offset: u64, line: u64) -> Self {
        if self.framer.splitter.is_unstarted() && matches!(self.numbering, Numbering::Absolute) {
            // No input is this long, and counting on from there cannot overflow.
            let start = Position::line_start(offset.min(u64::MAX / 2), line.min(u64::MAX / 2));
            self.input.source.chunker().start_at(start.offset);
            self.input.parser.start_at(start);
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
        Ok(self.with_selection(Selection::value_at(pointer)?))
    }

    /// Gives each element or member value of the container at `pointer`, in each document.
    /// Anything else at that pointer is a data error.
    ///
    /// # Errors
    ///
    /// If `pointer` is not a JSON Pointer.
    pub fn select_children(self, pointer: &str) -> Result<Self, InvalidPointer> {
        Ok(self.with_selection(Selection::children_at(pointer)?))
    }

    /// Gives every value that any of `paths` picks in each document, in one pass and in the order of
    /// the text. After each, [`path_index`](Self::path_index), [`path`](Self::path) and
    /// [`span`](Self::span) say which path it answers and where it is.
    ///
    /// A path is a JSON Pointer, or a JSONPath (RFC 9535) without filters or backward slices. A value
    /// that is picked several times is given once for each, and one that lies inside another is given
    /// after it. The text of a value that has to be read again is held in memory. So are the last
    /// elements so far of an array that is counted from its end.
    ///
    /// ```
    /// # use stackjson_parser as stackjson;
    /// use stackjson::{Options, Records};
    ///
    /// let input = r#"{"rows": [{"id": 7}, {"id": 8}], "next": null}"#;
    /// let mut found = Records::document(input, &Options::new()).select_paths(["/next", "$.rows[*].id"])?;
    /// found.build_next(());
    /// assert_eq!((found.path_index(), found.path()), (1, "/rows/0/id".into()));
    /// assert_eq!(&input[found.span().range()], "7");
    /// # Ok::<(), stackjson_parser::InvalidPath>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a path is neither, or uses any other part of JSONPath, which the error then names.
    pub fn select_paths(
        self,
        paths: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, InvalidPath> {
        Ok(self.with_selection(Selection::of_paths(paths)?))
    }

    /// Validates each line or document before building anything from it, so that a bad one gives its
    /// error and no values. Its text is held in memory meanwhile, and is read twice.
    #[must_use]
    pub fn validate_first(mut self) -> Self {
        self.framer.checks_first = true;
        self
    }

    fn with_selection(mut self, selection: Selection) -> Self {
        self.framer.select(selection, &self.input.parser, self.input.source.text().all());
        self
    }

    /// Builds the next record, or gives `None` at the end. A record is handed over as soon as it
    /// is complete, with no wait for more input; a line is complete at its line feed. A selected
    /// value comes before the rest of its line or document has been checked, unless you ask to
    /// [`validate_first`](Self::validate_first).
    pub fn build_next<B: Builder<'a>>(
        &mut self,
        mut builder: B,
    ) -> Option<Result<B::Output, Error<B::Error>>> {
        self.build_next_with(&mut builder)
    }

    /// The JSON Pointer to the last record within its document, which tells a child's key or index.
    /// After an error, it leads to where reading stopped.
    pub fn path(&self) -> String {
        self.input.parser.path(self.input.source.text().all())
    }

    /// Which of the paths given to [`select_paths`](Self::select_paths) the last record answers,
    /// from 0. Without that call it is 0.
    pub fn path_index(&self) -> usize {
        self.framer.selection.answered()
    }

    /// Where the last record lies in the input, from its first byte to its last. After an error
    /// outside any record, this and `path_index` tell nothing.
    pub fn span(&self) -> Span {
        self.framer.record_span(&self.input.parser)
    }

    /// The offset just past the last record, or past the last token that was read for it.
    pub fn byte_offset(&self) -> u64 {
        self.input.parser.machine.span.end()
    }

    /// How many values have been found at the pointer, or by the paths, so far. For
    /// [`select_children`](Self::select_children), this tells an empty container from none.
    pub fn matches(&self) -> u64 {
        self.framer.selection.matches()
    }

    /// Like `build_next` on `&mut B`, but the loops reach the builder through one pointer, not two.
    #[inline]
    pub(super) fn build_next_with<B: Builder<'a>>(
        &mut self,
        builder: &mut B,
    ) -> Option<Result<B::Output, Error<B::Error>>> {
        let SourceParser { parser, source } = &mut self.input;
        let mut driver = Driver::<B, _, _>::new(&mut **parser, builder);
        let error = loop {
            match self.framer.build_record(&mut driver, source.text()) {
                Ok(record) => return record.map(Ok),
                Err(HaltReason::Failed(error)) => break error,
                Err(HaltReason::NeedsInput) => {
                    let Err(error) = driver.parser.advance(source) else { continue };
                    break error.widen();
                }
            }
        };
        drop(driver);
        Some(Err(self.recover(error)))
    }

    /// Calls a method of the framer on one chunk after another, until it gets through or fails.
    #[inline]
    fn retry<T>(
        &mut self,
        attempt: impl Fn(&mut Framer, &mut Parser, &str) -> Result<T, HaltReason>,
    ) -> Result<T, Error> {
        let SourceParser { parser, source } = &mut self.input;
        loop {
            match attempt(&mut self.framer, parser, source.text().all()) {
                Ok(done) => return Ok(done),
                Err(HaltReason::Failed(error)) => return Err(error),
                Err(HaltReason::NeedsInput) => parser.advance(source)?,
            }
        }
    }

    #[cold]
    fn recover<E>(&mut self, error: Error<E>) -> Error<E> {
        self.framer.recover(&self.input.parser);
        self.renumber(error)
    }
}

impl<S> SourceParser<S> {
    /// The concatenated documents that follow any that has been begun.
    pub fn into_records(self) -> Records<S> {
        Records {
            framer: Framer::resuming(&self.parser),
            input: self,
            numbering: Numbering::Absolute,
        }
    }
}

/// Has `read` decode the next record. However little of it `read` takes, the rest is skipped.
#[inline]
pub fn read_record<'a, S: Source<'a>, T>(
    records: &mut Records<S>,
    read: impl FnOnce(Cursor<'_, S>) -> Result<T, Error>,
) -> Option<Result<T, Error>> {
    let record = match records.retry(Framer::find_record) {
        Ok(false) => return None,
        Ok(true) => read(records.input.cursor())
            .and_then(|record| records.retry(Framer::end_record).map(|_| record)),
        Err(error) => Err(error),
    };
    Some(record.map_err(|error| records.recover(error)))
}

/// After an error or at the end: the offset from which a new parser would read every document that
/// has not been given yet. It is `None` if the records are not whole documents.
pub fn restart_offset<S>(records: &Records<S>) -> Option<u64> {
    records.framer.restart_offset(&records.input.parser)
}

impl<S> fmt::Debug for Records<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("framer", &self.framer).finish_non_exhaustive()
    }
}
