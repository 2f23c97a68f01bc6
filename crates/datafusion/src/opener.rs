//! Reads one file, or one range of it, as a stream of batches.

use std::fs::File;
use std::io::Seek;
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use datafusion::arrow::array::RecordBatch;
use datafusion::arrow::error::ArrowError;
use datafusion::common::Result;
use datafusion::datasource::listing::PartitionedFile;
use datafusion::datasource::physical_plan::{FileOpenFuture, FileOpener};
use datafusion::object_store::path::Path;
use datafusion::object_store::{GetResultPayload, ObjectStore, ObjectStoreExt};
use datafusion::physical_plan::metrics::Count;
use futures::stream::{self, BoxStream};
use futures::{StreamExt, TryStreamExt};
use stackjson_arrow::internal::StartCheck;
use stackjson_arrow::{Decoder, ReaderBuilder};

use crate::errors::{format_error, read_error, record_error};
use crate::text::{self, Chunks, WHOLE_FILE};
use crate::{Framing, JsonLinesFormat};

type Batches = BoxStream<'static, Result<RecordBatch>>;

/// How much of a chunk the decoder is given at once. It copies what is left of that when a batch fills.
const PIECE_BYTES: usize = 256 * 1024;

/// This stands in for the line before a range. A decoder judges the encoding by its first four bytes, and
/// must not take a bad line in the middle of a file for the start of UTF-16 or of an archive.
const BLANK_LINE: &str = "   \n";

#[derive(Clone)]
pub(crate) struct Opener {
    pub(crate) store: Arc<dyn ObjectStore>,
    /// Whether the store is likely to hand over open files.
    pub(crate) is_local: bool,
    pub(crate) format: JsonLinesFormat,
    pub(crate) builder: ReaderBuilder,
    pub(crate) skipped: Tally,
    pub(crate) drifted: Tally,
}

/// Adds one reader's running total to a metric that many readers share.
#[derive(Clone)]
pub(crate) struct Tally {
    metric: Count,
    added: u64,
}

impl Tally {
    pub(crate) fn new(metric: Count) -> Self {
        Self { metric, added: 0 }
    }

    fn update(&mut self, total: u64) {
        self.metric.add((total - self.added) as usize);
        self.added = total;
    }
}

impl FileOpener for Opener {
    fn open(&self, file: PartitionedFile) -> Result<FileOpenFuture> {
        Ok(Box::pin(self.clone().batches(file)))
    }
}

impl Opener {
    /// The bytes in which the records to read start, or `None` if they all belong to other ranges.
    fn range_of(&self, file: &PartitionedFile) -> Option<Range<u64>> {
        let Some(range) = &file.range else { return Some(WHOLE_FILE) };
        let [start, end] = [range.start, range.end].map(|offset| offset.try_into().unwrap_or(0));
        let can_split = self.format.framing == Framing::Lines
            && !self.format.compression_of(&file.object_meta.location).is_compressed();
        if !can_split {
            return (start..end).contains(&0).then_some(WHOLE_FILE);
        }
        // The size is that of a listing, which DataFusion caches. The file may have grown since.
        let listed_size = file.object_meta.size;
        let is_last = end >= listed_size;
        (start < end.min(listed_size)).then_some(start..if is_last { u64::MAX } else { end })
    }

    async fn batches(self, file: PartitionedFile) -> Result<Batches> {
        let Some(range) = self.range_of(&file) else { return Ok(stream::empty().boxed()) };
        let (location, size) = (file.object_meta.location, file.object_meta.size);
        log::debug!(
            "reading bytes {:?} of {:?}",
            range.start..range.end.min(size),
            location.as_ref()
        );

        if self.is_local && !self.format.compression_of(&location).is_compressed() {
            let response = self.store.get(&location).await;
            let response = response.map_err(|error| read_error(&location, error))?;
            if let GetResultPayload::File(file, _) = response.payload {
                return self.read_file(file, range, location);
            }
        }
        let mut decoder = self.builder.clone().build_decoder()?;
        if range.start > 0 {
            decoder.feed(BLANK_LINE).try_for_each(|batch| batch.map(drop))?;
        }
        let reading = Reading {
            start: range.start,
            chunks: Some(text::read(&self.format, &*self.store, &location, range).await?),
            opener: self,
            location,
            unread: Bytes::new(),
            decoder,
        };
        let next = |mut reading: Reading| async {
            Ok(reading.next_batch().await?.map(|batch| (batch, reading)))
        };
        Ok(stream::try_unfold(reading, next).boxed())
    }

    /// A store streams a local file in small pieces, each of which passes between threads. Reading it
    /// here blocks for a batch at a time instead, as DataFusion's own formats do.
    fn read_file(self, mut file: File, range: Range<u64>, location: Path) -> Result<Batches> {
        if range.start == 0 {
            let verdict = StartCheck::new(Some(self.format.framing)).read_from(&mut file);
            let verdict = verdict.and_then(|verdict| file.rewind().map(|()| verdict));
            verdict
                .map_err(|error| read_error(&location, error))?
                .map_err(|wrong| format_error(&location, wrong))?;
        }
        let Self { builder, mut skipped, mut drifted, .. } = self;
        let mut reader = if range == WHOLE_FILE {
            builder.build(file)?
        } else {
            builder.build_range(file, range)?
        };
        let batches = std::iter::from_fn(move || {
            let batch = reader.next();
            skipped.update(reader.skipped());
            drifted.update(reader.drifted());
            batch.map(|batch| batch.map_err(|error| record_error(&location, error, 0)))
        });
        Ok(stream::iter(batches).boxed())
    }
}

/// A file or a range of lines that is being streamed from a store.
struct Reading {
    opener: Opener,
    location: Path,
    /// Where the range starts, which may be inside a line that is not part of it.
    start: u64,
    /// It is `None` after the last chunk.
    chunks: Option<Chunks>,
    unread: Bytes,
    decoder: Decoder,
}

impl Reading {
    async fn next_batch(&mut self) -> Result<Option<RecordBatch>> {
        let batch = self.decode().await?;
        self.opener.skipped.update(self.decoder.skipped());
        self.opener.drifted.update(self.decoder.drifted());
        match batch.transpose() {
            Ok(batch) => Ok(batch),
            Err(error) => {
                // The byte before the range is in the line that `BLANK_LINE` stands for.
                let (location, end) = (&self.location, self.start.saturating_sub(1));
                let lines_before = text::count_lines(&*self.opener.store, location, end).await;
                let lines_before = lines_before.map_err(|error| read_error(location, error))?;
                Err(record_error(location, error, lines_before))
            }
        }
    }

    async fn decode(&mut self) -> Result<Option<Result<RecordBatch, ArrowError>>> {
        // What the decoder has kept comes first.
        let mut piece = Bytes::new();
        while let Some(chunks) = &mut self.chunks {
            if let Some(batch) = self.decoder.feed(&piece).next() {
                return Ok(Some(batch));
            }
            if self.unread.is_empty() {
                match chunks.try_next().await? {
                    Some(chunk) => self.unread = chunk,
                    None => self.chunks = None,
                }
            }
            piece = self.unread.split_to(self.unread.len().min(PIECE_BYTES));
        }
        Ok(self.decoder.finish().next())
    }
}
