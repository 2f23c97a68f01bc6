//! Reads one file, or one range of it, as a stream of batches.

use std::fs::File;
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use datafusion::arrow::array::RecordBatch;
use datafusion::arrow::error::ArrowError;
use datafusion::common::{DataFusionError, Result, exec_datafusion_err};
use datafusion::datasource::listing::PartitionedFile;
use datafusion::datasource::physical_plan::{FileOpenFuture, FileOpener};
use datafusion::object_store::path::Path;
use datafusion::object_store::{GetOptions, GetResultPayload, ObjectStore, ObjectStoreExt};
use datafusion::physical_plan::metrics::Count;
use datafusion_datasource::boundary_stream::AlignedBoundaryStream;
use futures::stream::{self, BoxStream};
use futures::{StreamExt, TryStreamExt, future};
use stackjson_arrow::{Decoder, ReaderBuilder, RecordError};

use crate::JsonLinesFormat;

type Chunks = BoxStream<'static, Result<Bytes>>;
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
    pub(crate) skipped: Count,
}

impl FileOpener for Opener {
    fn open(&self, file: PartitionedFile) -> Result<FileOpenFuture> {
        Ok(Box::pin(self.clone().batches(file)))
    }
}

impl Opener {
    async fn batches(self, file: PartitionedFile) -> Result<Batches> {
        let (location, size) = (file.object_meta.location, file.object_meta.size);
        let offset = |offset: i64| u64::try_from(offset).unwrap_or(0);
        let range = file.range.map_or(0..size, |range| offset(range.start)..offset(range.end));
        log::debug!("reading bytes {range:?} of {:?}", location.as_ref());

        let is_compressed = self.format.compression.is_compressed();
        if self.is_local
            && !is_compressed
            && let GetResultPayload::File(file, _) = self.store.get(&location).await?.payload
        {
            return self.read_file(file, range, location);
        }
        let chunks = if range == (0..size) {
            whole_file(&self.format, &self.store, &location).await?
        } else if is_compressed {
            return Err(exec_datafusion_err!("a compressed file cannot be read by byte range"));
        } else {
            let (store, Range { start, end }) = (self.store.clone(), range.clone());
            let lines =
                AlignedBoundaryStream::new(store, location.clone(), start, end, size, b'\n');
            lines.await?.err_into().boxed()
        };
        let mut decoder = self.builder.clone().build_decoder()?;
        if range.start > 0 {
            decoder.feed(BLANK_LINE).try_for_each(|batch| batch.map(drop))?;
        }
        let reading = Reading {
            opener: self,
            location,
            start: range.start,
            chunks: Some(chunks),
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
    fn read_file(self, file: File, range: Range<u64>, location: Path) -> Result<Batches> {
        let (mut reader, skipped) = (self.builder.build_range(file, range)?, self.skipped);
        let batches = std::iter::from_fn(move || {
            let (before, batch) = (reader.skipped(), reader.next());
            skipped.add((reader.skipped() - before) as usize);
            batch.map(|batch| batch.map_err(|error| file_error(&location, error, 0)))
        });
        Ok(stream::iter(batches).boxed())
    }
}

/// A range of lines that is being streamed from a store.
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
        let before = self.decoder.skipped();
        let batch = self.decode().await?;
        self.opener.skipped.add((self.decoder.skipped() - before) as usize);
        match batch.transpose() {
            Ok(batch) => Ok(batch),
            Err(error) => {
                let lines_before = self.lines_before().await?;
                Err(file_error(&self.location, error, lines_before))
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

    /// Counts the lines before the decoder's first. That is worth its cost only for an error.
    async fn lines_before(&mut self) -> Result<usize> {
        // The byte before the range is in the line that `BLANK_LINE` stands for.
        let end = self.start.saturating_sub(1);
        if end == 0 {
            return Ok(0);
        }
        let options = GetOptions::new().with_range(Some(0..end));
        let chunks = self.opener.store.get_opts(&self.location, options).await?.into_stream();
        let add = |count: usize, chunk: Bytes| {
            future::ok(count + chunk.iter().filter(|&&byte| byte == b'\n').count())
        };
        Ok(chunks.try_fold(0, add).await?)
    }
}

/// The text of a file, decompressed.
pub(crate) async fn whole_file(
    format: &JsonLinesFormat,
    store: &Arc<dyn ObjectStore>,
    location: &Path,
) -> Result<Chunks> {
    format.compression.convert_stream(store.get(location).await?.into_stream().err_into().boxed())
}

/// Names the file in an error, whose line was counted from after `lines_before` lines.
pub(crate) fn file_error(
    location: &Path,
    error: ArrowError,
    lines_before: usize,
) -> DataFusionError {
    let file: &str = location.as_ref();
    let ArrowError::ExternalError(cause) = &error else {
        return DataFusionError::from(error).context(format!("reading {file:?}"));
    };
    let Some(record) = cause.downcast_ref::<RecordError>() else { return error.into() };
    let (line, column) = (lines_before + record.line(), record.column());
    let path: String = record.path().chars().take(200).collect();
    let hint = record.hint().map(|hint| format!(" ({hint})")).unwrap_or_default();
    let message = record.message();
    exec_datafusion_err!("{file:?}, line {line} column {column}, at {path:?}: {message}{hint}")
}
