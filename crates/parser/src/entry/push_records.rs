use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use stackjson_builder::{Builder, Span};
use stackjson_lexer::internal::Chunk;

use crate::drive::{Cursor, Driver, HaltReason, PooledParser};
use crate::error::{Error, ErrorKind};
use crate::framing::{Framer, Framing, InvalidPath, Selection};
use crate::input::{FedBytes, FedChunk, Following};
use crate::options::Options;
use crate::pointer::InvalidPointer;

type Record<'a, B> = Result<<B as Builder<'a>>::Output, Error<<B as Builder<'a>>::Error>>;

/// Parses many documents from chunks that you feed it: [`Records`](crate::Records) without I/O.
///
/// Each call gives the records that its bytes complete. A record that the builder refuses is an
/// error, and the next still parses. So does the line after a bad line, and the next document of
/// a sequence. Any other error is the last item.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Options, PushRecords};
///
/// let mut lines = PushRecords::lines((), &Options::new());
/// assert_eq!(lines.feed("[1]\n[2").len(), 1);
/// assert_eq!(lines.feed(",]\n[3]")[0].as_ref().unwrap_err().line(), 2);
/// assert_eq!(lines.finish(), [Ok(())]);
/// ```
pub struct PushRecords<'a, B: Builder<'a>> {
    driver: Driver<'a, B, PooledParser, B>,
    framer: Framer,
    input: FedChunk,
    /// Whether the current chunk is used up, so that parsing cannot go on until the next is loaded.
    needs_input: bool,
    /// Whether the caller may feed more.
    following: Following,
}

impl<'a, B: Builder<'a>> PushRecords<'a, B> {
    pub(super) fn new(builder: B, options: &Options, framing: Framing) -> Self {
        let driver = Driver::new(PooledParser::new(Chunk::EMPTY, options), builder);
        let mut input = FedChunk { bytes: FedBytes::new(), text: String::new() };
        if let Some(separator) = framing.separator() {
            input.bytes.chunker.split_at(separator);
        }
        Self {
            driver,
            framer: Framer::new(framing),
            input,
            needs_input: false,
            following: Following::More,
        }
    }

    /// As [`Records::select`](crate::Records::select) does, gives the value at `pointer`. Like the
    /// other ways to select, it applies to the documents that have not been begun.
    ///
    /// # Errors
    ///
    /// If `pointer` is not a JSON Pointer.
    pub fn select(self, pointer: &str) -> Result<Self, InvalidPointer> {
        Ok(self.with_selection(Selection::value_at(pointer)?))
    }

    /// As [`Records::select_children`](crate::Records::select_children) does, gives each child of
    /// the container at `pointer`.
    ///
    /// # Errors
    ///
    /// If `pointer` is not a JSON Pointer.
    pub fn select_children(self, pointer: &str) -> Result<Self, InvalidPointer> {
        Ok(self.with_selection(Selection::children_at(pointer)?))
    }

    /// As [`Records::select_paths`](crate::Records::select_paths) does, gives every value that any
    /// of `paths` picks.
    ///
    /// # Errors
    ///
    /// If a path is neither a JSON Pointer nor a JSONPath that is supported.
    pub fn select_paths(
        self,
        paths: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, InvalidPath> {
        Ok(self.with_selection(Selection::of_paths(paths)?))
    }

    /// As [`Records::validate_first`](crate::Records::validate_first) does, holds back the values
    /// selected from a line or document until all of it is known to be valid.
    #[must_use]
    pub fn validate_first(mut self) -> Self {
        self.framer.checks_first = true;
        self
    }

    fn with_selection(mut self, selection: Selection) -> Self {
        self.framer.next_selection = Some(selection);
        self
    }

    /// Parses the next bytes, and gives the records that end in them.
    ///
    /// They are all in memory at once, and an error takes a few hundred bytes for as little as two
    /// of input. If someone else decides how large a chunk is, use [`feed_iter`](Self::feed_iter).
    #[must_use]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Vec<Record<'a, B>> {
        self.feed_iter(&chunk).collect()
    }

    /// Like [`feed`](Self::feed), but parses each record only when the iterator is asked for it.
    ///
    /// If you drop the iterator early, the rest of the chunk is copied, and its records come first
    /// in the next call.
    ///
    /// ```
    /// # use stackjson_parser as stackjson;
    /// use stackjson::{Options, PushRecords};
    ///
    /// let mut lines = PushRecords::lines((), &Options::new());
    /// assert_eq!(lines.feed_iter("[1]\nx\n[3]\n").position(|record| record.is_err()), Some(1));
    /// assert_eq!(lines.finish(), [Ok(())]);
    /// ```
    pub fn feed_iter<'s>(&'s mut self, chunk: &'s (impl AsRef<[u8]> + ?Sized)) -> Feed<'s, 'a, B> {
        let rest = if self.following == Following::More { chunk.as_ref() } else { &[] };
        Feed { records: self, rest }
    }

    /// Ends the input, and gives the records that only its end completes.
    #[must_use]
    pub fn finish(mut self) -> Vec<Record<'a, B>> {
        self.finish_iter().collect()
    }

    /// Like [`finish`](Self::finish), but one record at a time. Any bytes fed later are ignored.
    pub fn finish_iter(&mut self) -> Feed<'_, 'a, B> {
        self.following = Following::Nothing;
        self.feed_iter("")
    }

    /// Ends the input because its source has failed, and gives the error a position and a path. Take
    /// the records of the bytes so far first, since there are none afterwards.
    #[cfg(feature = "std")]
    pub fn interrupt(&mut self, error: std::io::Error) -> Error<B::Error> {
        self.driver.parser.release(&core::mem::take(&mut self.input.text));
        let error = self.driver.parser.interrupt(Error::io(error)).widen();
        self.driver.abandon();
        self.framer.fail();
        error
    }

    /// Whether the last record has been given. An error can bring that about before the end of the
    /// input, and there is then no point in fetching the rest.
    pub fn has_ended(&self) -> bool {
        self.framer.splitter.has_ended()
    }

    /// The JSON Pointer to the last record within its document. While iterating, reach this and the
    /// next methods through [`Feed::records`].
    pub fn path(&self) -> String {
        self.driver.parser.path(&self.input.text)
    }

    /// Which of the paths given to [`select_paths`](Self::select_paths) the last record answers.
    pub fn path_index(&self) -> usize {
        self.framer.selection.answered()
    }

    /// Where the last record lies in the input, from its first byte to its last.
    pub fn span(&self) -> Span {
        self.framer.record_span(&self.driver.parser)
    }

    /// As [`Records::matches`](crate::Records::matches), how many values have been found so far.
    pub fn matches(&self) -> u64 {
        self.framer.selection.matches()
    }

    /// The builder, which may be in the middle of a record.
    pub fn builder(&self) -> &B {
        &self.driver.builder
    }

    /// The builder, from which you can take what it has gathered. It may be in the middle of a record.
    pub fn builder_mut(&mut self) -> &mut B {
        &mut self.driver.builder
    }

    /// Calls `attempt` on one chunk after another, taking bytes off the front of `fresh` as needed,
    /// until it gives a record or an error. Gives `None` if the bytes or the records run out.
    fn next_with<T, E>(
        &mut self,
        fresh: &mut &[u8],
        mut attempt: impl FnMut(&mut Self) -> Result<Option<T>, HaltReason<E>>,
    ) -> Option<Result<T, Error<E>>> {
        self.driver.abandon_if_panicked();
        loop {
            if self.needs_input {
                self.load_chunk(fresh)?;
            }
            match attempt(self) {
                Ok(record) => return record.map(Ok),
                Err(HaltReason::Failed(error)) => {
                    self.driver.abandon();
                    self.framer.recover(&self.driver.parser);
                    return Some(Err(error));
                }
                Err(HaltReason::NeedsInput) => self.needs_input = true,
            }
        }
    }

    /// Replaces the chunk that is used up, if there is another yet.
    fn load_chunk(&mut self, fresh: &mut &[u8]) -> Option<()> {
        let (parser, input) = (&mut self.driver.parser, &mut self.input);
        if !parser.join(input) {
            input.bytes.next_chunk(fresh, self.following, |text, place| {
                parser.release(&input.text);
                input.text.clear();
                input.text.push_str(text);
                parser.load(text, place);
            })?;
        }
        self.needs_input = false;
        Some(())
    }
}

/// Records that are the elements of one array. `max_document_bytes` applies to each, and not to the whole.
pub fn fed_elements(options: &Options) -> PushRecords<'static, ()> {
    let Ok(mut records) = PushRecords::document((), options).select_children("") else {
        unreachable!("the empty pointer is valid")
    };
    records.framer.streams_array = true;
    records.driver.parser.lexer.set_byte_limit("", u64::MAX);
    records
}

/// Has `read` decode the next record of the bytes that have been fed, once all of it has arrived.
pub fn read_fed_record<T>(
    records: &mut PushRecords<'static, ()>,
    read: impl Fn(Cursor<'_, FedChunk>) -> Result<T, Error>,
) -> Option<Result<T, Error>> {
    records.framer.gathers_records = true;
    if records.driver.is_open() {
        let (driver, text) = (&mut records.driver, records.input.text.as_str());
        driver.abandon();
        records.framer.recover(&driver.parser);
        let error = Error::of_kind(
            ErrorKind::Data,
            "the start of this record was fed before its type was known",
        );
        let offset = driver.parser.lexer.end_offset();
        return Some(Err(driver.parser.locate(error, text, offset)));
    }
    records.next_with(&mut &[][..], |PushRecords { driver, framer, input, .. }| {
        let parser = &mut *driver.parser;
        if !framer.find_record(parser, &input.text)? {
            return Ok(None);
        }
        let record = read(Cursor { parser, source: input }).map_err(HaltReason::Failed)?;
        framer.end_record(parser, &input.text).map(|_| Some(record))
    })
}

/// An iterator over the records that some fed bytes complete. See [`PushRecords::feed_iter`].
#[must_use]
pub struct Feed<'s, 'a, B: Builder<'a>> {
    records: &'s mut PushRecords<'a, B>,
    rest: &'s [u8],
}

impl<'a, B: Builder<'a>> Feed<'_, 'a, B> {
    /// The parser, whose `path`, `path_index` and `span` locate the record that was given last.
    pub fn records(&self) -> &PushRecords<'a, B> {
        self.records
    }
}

impl<'a, B: Builder<'a>> Iterator for Feed<'_, 'a, B> {
    type Item = Record<'a, B>;

    fn next(&mut self) -> Option<Self::Item> {
        self.records.next_with(&mut self.rest, |records| {
            records.framer.build_record(&mut records.driver, records.input.text.as_str())
        })
    }
}

impl<'a, B: Builder<'a>> Drop for Feed<'_, 'a, B> {
    fn drop(&mut self) {
        if !self.records.has_ended() {
            self.records.input.bytes.keep(self.rest);
        }
    }
}

impl<'a, B: Builder<'a>> fmt::Debug for Feed<'_, 'a, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Feed").field(self.records).finish()
    }
}

impl<'a, B: Builder<'a>> fmt::Debug for PushRecords<'a, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushRecords").field("framer", &self.framer).finish_non_exhaustive()
    }
}
