//! Batches from chunks that the caller feeds.

use std::mem;

use arrow_array::RecordBatch;
use arrow_schema::ArrowError;
use stackjson::PushRecords;

use crate::BatchBuilder;
use crate::format::ErrorPolicy;
use crate::wrong_format::{StartCheck, WrongFormat};

/// How much of a chunk the parser is given at once. It copies what is left of that when a batch fills.
const PIECE_BYTES: usize = 64 * 1024;

/// Makes batches from chunks, which may be cut anywhere. It does no I/O, so it suits async code.
///
/// Errors and the rows before them come as from a [`Reader`](crate::Reader).
///
/// ```
/// # use std::sync::Arc;
/// # use arrow_schema::{DataType, Field, Schema};
/// # let schema = Arc::new(Schema::new(vec![Field::new("n", DataType::Int64, true)]));
/// let mut decoder = stackjson_arrow::ReaderBuilder::new(schema).with_batch_size(2).build_decoder()?;
/// assert_eq!(decoder.feed("{\"n\": 1}\n{\"n\"").count(), 0);
/// assert_eq!(decoder.feed(": 2}\n{\"n\": 3}").next().unwrap()?.num_rows(), 2);
/// assert_eq!(decoder.finish().next().unwrap()?.num_rows(), 1);
/// # Ok::<(), arrow_schema::ArrowError>(())
/// ```
#[derive(Debug)]
pub struct Decoder {
    records: PushRecords<'static, BatchBuilder>,
    errors: ErrorPolicy,
    /// Whether `finish` has been called.
    is_finishing: bool,
    start: Start,
}

/// What the first bytes of the input have shown of its format.
#[derive(Debug)]
enum Start {
    Checking(StartCheck),
    Passed,
    /// It has the reason until that has been reported.
    Refused(Option<WrongFormat>),
}

impl Decoder {
    pub(crate) fn new(
        records: PushRecords<'static, BatchBuilder>,
        errors: ErrorPolicy,
        check: Option<StartCheck>,
    ) -> Self {
        let start = check.map_or(Start::Passed, Start::Checking);
        Self { records, errors, is_finishing: false, start }
    }

    /// Parses the next bytes, and gives the errors in them and the batches that they fill. If you drop
    /// the iterator early, the rest of the chunk is copied, and comes first in the next call.
    pub fn feed<'s>(&'s mut self, chunk: &'s (impl AsRef<[u8]> + ?Sized)) -> Batches<'s> {
        let chunk = chunk.as_ref();
        let rest = if chunk.is_empty() { chunk } else { self.check_start(chunk) };
        Batches { decoder: self, rest }
    }

    /// Ends the input, and gives what is left. Any bytes fed later are ignored.
    pub fn finish(&mut self) -> Batches<'_> {
        self.check_start(&[]);
        drop(self.records.finish_iter());
        self.is_finishing = true;
        self.feed("")
    }

    /// Takes the rows so far without waiting for a full batch, or gives `None` if there are none.
    ///
    /// # Errors
    ///
    /// If the decoder [has a partial record](Self::has_partial_record). Nothing is lost.
    pub fn flush(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        self.records.builder_mut().flush()
    }

    /// Whether a record has begun and is not yet complete. A line is complete at its line feed.
    pub fn has_partial_record(&self) -> bool {
        self.records.builder().has_partial_record()
    }

    /// How many bad records have been [skipped](crate::BadRecords::Skip) so far.
    pub fn skipped(&self) -> u64 {
        self.errors.skipped
    }

    /// How many keys and values have [drifted](crate::Drift) in the rows so far.
    pub fn drifted(&self) -> u64 {
        self.records.builder().drifted()
    }

    /// Shows the next bytes to the check of the input's start, or its end if there are none. Gives back
    /// those that the parser may go on to read.
    fn check_start<'c>(&mut self, mut chunk: &'c [u8]) -> &'c [u8] {
        self.start = match mem::replace(&mut self.start, Start::Passed) {
            Start::Checking(mut check) => match check.feed(&mut chunk) {
                None => Start::Checking(check),
                Some(Ok(())) => {
                    // The parser keeps the bytes of an iterator that is dropped.
                    drop(self.records.feed_iter(&check.into_head()));
                    Start::Passed
                }
                Some(Err(wrong)) => Start::Refused(Some(wrong)),
            },
            settled => settled,
        };
        if matches!(self.start, Start::Passed) { chunk } else { &[] }
    }

    fn next_batch(&mut self, rest: &mut &[u8]) -> Result<Option<RecordBatch>, ArrowError> {
        if let Start::Refused(wrong) = &mut self.start {
            return wrong
                .take()
                .map_or(Ok(None), |wrong| Err(ArrowError::JsonError(wrong.explain())));
        }
        // Bytes that the parser has kept come before any more, or they would pile up.
        let mut piece: &[u8] = &[];
        while !self.fill(piece)? {
            if rest.is_empty() {
                return self.last_batch();
            }
            (piece, *rest) = rest.split_at(rest.len().min(PIECE_BYTES));
        }
        self.flush()
    }

    /// Adds rows until the batch is full or the bytes are used up, and says whether it is full.
    fn fill(&mut self, piece: &[u8]) -> Result<bool, ArrowError> {
        let mut records = self.records.feed_iter(piece);
        while !records.records().builder().is_full() {
            match records.next() {
                Some(Ok(_)) => {}
                Some(Err(error)) => self.errors.handle(error)?,
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    fn last_batch(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        if !self.is_finishing {
            return Ok(None);
        }
        self.errors.check_end(self.records.matches())?;
        self.flush()
    }
}

/// An iterator over the batches that some fed bytes fill. See [`Decoder::feed`].
#[derive(Debug)]
#[must_use]
pub struct Batches<'s> {
    decoder: &'s mut Decoder,
    rest: &'s [u8],
}

impl Iterator for Batches<'_> {
    type Item = Result<RecordBatch, ArrowError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.decoder.next_batch(&mut self.rest).transpose()
    }
}

impl Drop for Batches<'_> {
    fn drop(&mut self) {
        // The parser keeps the bytes of an iterator that is dropped.
        drop(self.decoder.records.feed_iter(mem::take(&mut self.rest)));
    }
}
