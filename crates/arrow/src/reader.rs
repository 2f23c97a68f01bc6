//! Batches from an `io::Read`.

use std::fmt;
use std::io::Read;

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_schema::{ArrowError, SchemaRef};

use crate::BatchBuilder;
use crate::format::{ErrorPolicy, InputRecords};

/// An iterator over the batches of an input, made by a [`ReaderBuilder`](crate::ReaderBuilder).
///
/// An error comes as soon as its record has been read. The good rows before it are not lost: if you go
/// on, they are in the next batch.
pub struct Reader<R> {
    records: InputRecords<R>,
    builder: BatchBuilder,
    errors: ErrorPolicy,
}

impl<R> Reader<R> {
    pub(crate) fn new(
        records: InputRecords<R>,
        builder: BatchBuilder,
        errors: ErrorPolicy,
    ) -> Self {
        Self { records, builder, errors }
    }

    /// How many bad records have been [skipped](crate::BadRecords::Skip) so far.
    pub fn skipped(&self) -> u64 {
        self.errors.skipped
    }

    /// How many keys and values have [drifted](crate::Drift) in the rows so far.
    pub fn drifted(&self) -> u64 {
        self.builder.drifted()
    }
}

impl<R: Read> Reader<R> {
    fn next_batch(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        while !self.builder.is_full() {
            match self.records.build_next(&mut self.builder) {
                Some(Ok(_)) => {}
                Some(Err(error)) => self.errors.handle(error)?,
                None => {
                    self.errors.check_end(self.records.matches())?;
                    break;
                }
            }
        }
        self.builder.flush()
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<RecordBatch, ArrowError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_batch().transpose()
    }
}

impl<R: Read> RecordBatchReader for Reader<R> {
    fn schema(&self) -> SchemaRef {
        self.builder.schema()
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("builder", &self.builder).finish_non_exhaustive()
    }
}
