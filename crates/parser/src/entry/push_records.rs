use alloc::string::String;
use alloc::vec::Vec;
use core::{fmt, iter};

use stackjson_builder::Builder;
use stackjson_lexer::internal::Chunk;

use crate::drive::{Driver, PooledParser, Stop};
use crate::error::Error;
use crate::framing::{Framer, Framing};
use crate::input::{FedBytes, Following};
use crate::options::Options;

type Record<'a, B> = Result<<B as Builder<'a>>::Output, Error<<B as Builder<'a>>::Error>>;

/// Parses many documents from chunks that you feed it: [`Records`](crate::Records) without I/O.
///
/// Each call gives the records that its bytes complete. A record that the builder refuses is an
/// error, and the next still parses. So does the line after a bad line. Any other error is the last
/// item.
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
    input: FedBytes,
    /// A copy of the current chunk, since the caller may stop in the middle of it.
    text: String,
    /// Whether that chunk is used up, so that parsing cannot go on until the next is loaded.
    needs_input: bool,
}

impl<'a, B: Builder<'a>> PushRecords<'a, B> {
    /// Reads values that follow one another, with or without whitespace between them.
    pub fn concatenated(builder: B, options: &Options) -> Self {
        Self::new(builder, options, Framing::Concatenated)
    }

    /// Reads JSON Lines: one document a line, with LF or CRLF, passing over blank lines.
    pub fn lines(builder: B, options: &Options) -> Self {
        let mut records = Self::new(builder, options, Framing::Lines);
        records.input.chunker.split_lines();
        records
    }

    fn new(builder: B, options: &Options, framing: Framing) -> Self {
        let driver = Driver::new(PooledParser::new(Chunk::EMPTY, options), builder);
        let (framer, input) = (Framer::new(framing), FedBytes::new());
        Self { driver, framer, input, text: String::new(), needs_input: false }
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
    pub fn feed_iter<'s>(
        &'s mut self,
        chunk: &'s (impl AsRef<[u8]> + ?Sized),
    ) -> impl Iterator<Item = Record<'a, B>> {
        Feeding { records: self, rest: chunk.as_ref() }
    }

    /// Ends the input, and gives the records that only its end completes.
    #[must_use]
    pub fn finish(mut self) -> Vec<Record<'a, B>> {
        iter::from_fn(|| self.next_record(&mut &[][..], Following::Nothing)).collect()
    }

    /// The next record, taking bytes off the front of `fresh` as needed.
    fn next_record(&mut self, fresh: &mut &[u8], following: Following) -> Option<Record<'a, B>> {
        self.driver.abandon_if_panicked();
        loop {
            if self.needs_input {
                self.load_chunk(fresh, following)?;
            }
            match self.framer.build_record(&mut self.driver, self.text.as_str()) {
                Ok(Some(record)) => return Some(Ok(record)),
                Ok(None) => {
                    // An error has ended the input, so there is no reason to keep the rest.
                    *fresh = &[];
                    return None;
                }
                Err(Stop::Failed(error)) => {
                    self.driver.abandon();
                    self.framer.recover(&self.driver.parser);
                    return Some(Err(error));
                }
                Err(Stop::NeedsInput) => self.needs_input = true,
            }
        }
    }

    /// Replaces the chunk that is used up, if there is another yet.
    fn load_chunk(&mut self, fresh: &mut &[u8], following: Following) -> Option<()> {
        self.input.next_chunk(fresh, following, |text, place| {
            self.driver.parser.release(&self.text);
            self.text.clear();
            self.text.push_str(text);
            self.needs_input = false;
            self.driver.parser.load(text, place);
        })
    }
}

/// The iterator of [`PushRecords::feed_iter`].
struct Feeding<'s, 'a, B: Builder<'a>> {
    records: &'s mut PushRecords<'a, B>,
    rest: &'s [u8],
}

impl<'a, B: Builder<'a>> Iterator for Feeding<'_, 'a, B> {
    type Item = Record<'a, B>;

    fn next(&mut self) -> Option<Self::Item> {
        self.records.next_record(&mut self.rest, Following::More)
    }
}

impl<'a, B: Builder<'a>> Drop for Feeding<'_, 'a, B> {
    fn drop(&mut self) {
        self.records.input.keep(self.rest);
    }
}

impl<'a, B: Builder<'a>> fmt::Debug for PushRecords<'a, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushRecords").field("framer", &self.framer).finish_non_exhaustive()
    }
}
