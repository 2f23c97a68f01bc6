//! Streams the text of a file, or of a range of its lines, from a store.
//!
//! DataFusion has helpers for this, which can stop short with no error: its decompression ends with the
//! first frame, and its ranges end at the size that the file had when it was listed.

use std::io::{self, ErrorKind};
use std::ops::Range;

use async_compression::tokio::bufread::{BzDecoder, GzipDecoder, XzDecoder, ZstdDecoder};
use bytes::Bytes;
use datafusion::common::parsers::CompressionTypeVariant;
use datafusion::common::{DataFusionError, Result, exec_datafusion_err, exec_err};
use datafusion::object_store::path::Path;
use datafusion::object_store::{GetOptions, GetRange, GetResult, GetResultPayload};
use datafusion::object_store::{ObjectStore, ObjectStoreExt};
use futures::stream::{self, BoxStream};
use futures::{StreamExt, TryStreamExt, future};
use stackjson_arrow::internal::StartCheck;
use tokio_util::io::{ReaderStream, StreamReader};

use crate::JsonLinesFormat;
use crate::errors::{format_error, read_error};

pub(crate) type Chunks = BoxStream<'static, Result<Bytes>>;

/// The range of a file that is not split.
pub(crate) const WHOLE_FILE: Range<u64> = 0..u64::MAX;

const DECOMPRESSED_CHUNK_BYTES: usize = 64 * 1024;

/// The text of the lines that start in `range`, which is `WHOLE_FILE` unless the file can be split.
pub(crate) async fn read(
    format: &JsonLinesFormat,
    store: &dyn ObjectStore,
    location: &Path,
    range: Range<u64>,
) -> Result<Chunks> {
    let cutter = LineCutter::new(range.clone());
    let bytes = bytes_from(store, location, cutter.offset).await;
    let bytes = bytes.map_err(|error| read_error(location, error))?;
    let text = decompress(bytes, *format.compression_of(location).get_variant());
    let name = location.clone();
    let text = text.map_err(move |error| read_error(&name, error)).boxed();
    let text = if range.start == 0 { check_start(text, format, location).await? } else { text };
    Ok(cutter.cut_all(text))
}

/// How many line feeds come before `end`.
pub(crate) async fn count_lines(
    store: &dyn ObjectStore,
    location: &Path,
    end: u64,
) -> Result<usize> {
    if end == 0 {
        return Ok(0);
    }
    let response = store.get_opts(location, GetOptions::new().with_range(Some(0..end))).await?;
    let add = |count: usize, chunk: Bytes| {
        future::ok(count + chunk.iter().filter(|&&byte| byte == b'\n').count())
    };
    body(response).try_fold(0, add).await
}

/// The bytes from `offset` to the end of the file. One request takes them from one version of it.
async fn bytes_from(store: &dyn ObjectStore, location: &Path, offset: u64) -> Result<Chunks> {
    let range = (offset > 0).then_some(GetRange::Offset(offset));
    match store.get_opts(location, GetOptions::new().with_range(range)).await {
        Ok(response) => Ok(body(response)),
        // The file has shrunk since it was listed. Stores have no common error for that.
        Err(_)
            if offset > 0 && store.head(location).await.is_ok_and(|file| file.size <= offset) =>
        {
            Ok(stream::empty().boxed())
        }
        Err(error) => Err(error.into()),
    }
}

/// The bytes of a response, and an error if there are fewer than it has promised.
fn body(response: GetResult) -> Chunks {
    let promised = response.range.end.saturating_sub(response.range.start);
    // A local file that shrinks while it is read gives empty chunks for ever.
    let is_file = matches!(response.payload, GetResultPayload::File(..));
    let next = move |(mut chunks, missing): (BoxStream<'static, _>, u64)| async move {
        let chunk: Option<Bytes> = chunks.try_next().await?;
        match chunk.filter(|chunk| !(is_file && chunk.is_empty())) {
            Some(chunk) => {
                let missing = missing.saturating_sub(chunk.len() as u64);
                Ok(Some((chunk, (chunks, missing))))
            }
            None if missing > 0 => exec_err!("the store stopped {missing} bytes short of the end"),
            None => Ok(None),
        }
    };
    stream::try_unfold((response.into_stream(), promised), next).boxed()
}

fn decompress(bytes: Chunks, compression: CompressionTypeVariant) -> Chunks {
    // The decoders have the same methods, but no trait in common.
    macro_rules! every_frame {
        ($decoder:ident) => {{
            let mut decoder = $decoder::new(StreamReader::new(bytes.map_err(io::Error::other)));
            decoder.multiple_members(true);
            ReaderStream::with_capacity(decoder, DECOMPRESSED_CHUNK_BYTES)
                .map_err(move |error| decoder_error(error, compression))
                .boxed()
        }};
    }
    match compression {
        CompressionTypeVariant::GZIP => every_frame!(GzipDecoder),
        CompressionTypeVariant::BZIP2 => every_frame!(BzDecoder),
        CompressionTypeVariant::XZ => every_frame!(XzDecoder),
        CompressionTypeVariant::ZSTD => every_frame!(ZstdDecoder),
        CompressionTypeVariant::UNCOMPRESSED => bytes,
    }
}

fn decoder_error(error: io::Error, compression: CompressionTypeVariant) -> DataFusionError {
    let name = compression.to_string().to_lowercase();
    match error.downcast::<DataFusionError>() {
        Ok(store_error) => store_error,
        // The xz decoder says that it is out of memory when it is out of input.
        Err(error)
            if error.kind() == ErrorKind::UnexpectedEof
                || (error.kind() == ErrorKind::OutOfMemory
                    && compression == CompressionTypeVariant::XZ) =>
        {
            exec_datafusion_err!("the file ends inside its {name} data")
        }
        Err(error) => exec_datafusion_err!("the file cannot be decompressed as {name}: {error}"),
    }
}

/// Gives the text back, unless its first bytes show that it is in another format.
async fn check_start(text: Chunks, format: &JsonLinesFormat, location: &Path) -> Result<Chunks> {
    let mut text = text.try_filter(|chunk| future::ready(!chunk.is_empty())).fuse();
    let mut check = StartCheck::new(Some(format.framing));
    loop {
        let chunk = text.try_next().await?.unwrap_or_default();
        let mut rest = &chunk[..];
        if let Some(verdict) = check.feed(&mut rest) {
            verdict.map_err(|wrong| format_error(location, wrong))?;
            let read = [Ok(check.into_head().into()), Ok(chunk.slice_ref(rest))];
            return Ok(stream::iter(read).chain(text).boxed());
        }
    }
}

/// Keeps the lines that start in a range. A line starts after a line feed, so it is given the text from
/// one byte before the range.
struct LineCutter {
    /// Where the next chunk starts.
    offset: u64,
    end: u64,
    has_started: bool,
    has_ended: bool,
}

impl LineCutter {
    fn new(range: Range<u64>) -> Self {
        let (offset, has_started) = (range.start.saturating_sub(1), range.start == 0);
        Self { offset, end: range.end, has_started, has_ended: range.is_empty() }
    }

    fn cut_all(self, text: Chunks) -> Chunks {
        let next = |(mut cutter, mut text): (Self, Chunks)| async move {
            let chunk = if cutter.has_ended { None } else { text.try_next().await? };
            Ok(chunk.map(|chunk| (cutter.cut(chunk), (cutter, text))))
        };
        stream::try_unfold((self, text), next).boxed()
    }

    fn cut(&mut self, mut chunk: Bytes) -> Bytes {
        let after_line_feed = |bytes: &[u8], from: usize| {
            Some(from + bytes.get(from..)?.iter().position(|&byte| byte == b'\n')? + 1)
        };
        let last_in_range = (self.end - 1).saturating_sub(self.offset);
        self.offset += chunk.len() as u64;
        if let Some(end) = after_line_feed(&chunk, last_in_range.try_into().unwrap_or(usize::MAX)) {
            chunk.truncate(end);
            self.has_ended = true;
        }
        if self.has_started {
            return chunk;
        }
        let start = after_line_feed(&chunk, 0);
        self.has_started = start.is_some();
        self.has_ended |= start.is_none() && self.offset >= self.end;
        chunk.slice(start.unwrap_or(chunk.len())..)
    }
}

#[cfg(test)]
mod tests {
    use datafusion::object_store::memory::InMemory;

    use super::*;

    #[tokio::test]
    async fn ranges_that_adjoin_give_each_line_once_however_the_chunks_are_cut() {
        let text = b"a\n\nlong line\r\nb\nlast";
        for (range_bytes, chunk_bytes) in
            (1..=20).flat_map(|range| [1, 2, 3, 20].map(|it| (range, it)))
        {
            let mut joined = Vec::new();
            for start in (0..text.len() as u64).step_by(range_bytes) {
                let cutter = LineCutter::new(start..start + range_bytes as u64);
                let chunks = text[cutter.offset as usize..].chunks(chunk_bytes);
                let chunks =
                    stream::iter(chunks.map(|chunk| Ok(Bytes::from_static(chunk)))).boxed();
                joined
                    .extend(cutter.cut_all(chunks).try_collect::<Vec<_>>().await.unwrap().concat());
                assert!(joined.ends_with(b"\n") || joined == text);
            }
            assert_eq!(joined, text);
        }
    }

    #[tokio::test]
    async fn a_response_that_ends_early_is_an_error() {
        let (store, location) = (InMemory::new(), Path::from("a"));
        store.put(&location, "{}\n{}\n".into()).await.unwrap();
        let mut file = tempfile::tempfile().unwrap();
        io::Write::write_all(&mut file, b"{}\n").unwrap();
        for payload in [
            GetResultPayload::Stream(stream::iter([Ok("{}\n".into())]).boxed()),
            GetResultPayload::File(file, "a".into()),
        ] {
            let response = GetResult { payload, ..store.get(&location).await.unwrap() };
            let error = body(response).try_collect::<Vec<_>>().await.unwrap_err();
            assert!(error.to_string().contains("3 bytes short"), "{error}");
        }
    }
}
