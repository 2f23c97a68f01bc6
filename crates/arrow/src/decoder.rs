//! Batches from chunks that the caller feeds.

use std::mem;

use arrow_array::RecordBatch;
use arrow_schema::ArrowError;
use stackjson::PushRecords;

use crate::BatchBuilder;
use crate::format::ErrorPolicy;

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
}

impl Decoder {
    pub(crate) fn new(records: PushRecords<'static, BatchBuilder>, errors: ErrorPolicy) -> Self {
        Self { records, errors, is_finishing: false }
    }

    /// Parses the next bytes, and gives the errors in them and the batches that they fill. If you drop
    /// the iterator early, the rest of the chunk is copied, and comes first in the next call.
    pub fn feed<'s>(&'s mut self, chunk: &'s (impl AsRef<[u8]> + ?Sized)) -> Batches<'s> {
        Batches { decoder: self, rest: chunk.as_ref() }
    }

    /// Ends the input, and gives what is left. Any bytes fed later are ignored.
    pub fn finish(&mut self) -> Batches<'_> {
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

    fn next_batch(&mut self, rest: &mut &[u8]) -> Result<Option<RecordBatch>, ArrowError> {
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
