//! The response that writes a stream of records.

use std::pin::Pin;
use std::task::{Context, Poll};

use axum_core::BoxError;
use axum_core::body::Body;
use axum_core::response::{IntoResponse, Response};
use futures_core::Stream;
use http::HeaderValue;
use http::header::CONTENT_TYPE;
use serde_core::Serialize;

use crate::media_type::{self, Layout};

/// Records that are ready at once are sent together, in chunks of about this size.
const CHUNK_BYTES: usize = 16 * 1024;

/// A response that writes each record of a stream as it comes, and asks for more only as the client reads.
///
/// The status has been sent by the time that the stream gives an error, or a record cannot be encoded. The
/// connection is then broken off, so that the client cannot take the body for a whole one.
///
/// ```
/// use stackjson_axum::{JsonRecords, RecordsResponse};
///
/// async fn to_lines(names: JsonRecords<String>) -> RecordsResponse {
///     RecordsResponse::lines(names)
/// }
/// ```
#[derive(Debug)]
#[must_use]
pub struct RecordsResponse {
    layout: Layout,
    body: Body,
}

impl RecordsResponse {
    /// Writes one array, as `application/json`.
    pub fn array<T: Serialize, E: Into<BoxError>>(
        records: impl Stream<Item = Result<T, E>> + Send + 'static,
    ) -> Self {
        Self::new(records, Layout::Document)
    }

    /// Writes JSON Lines, as `application/x-ndjson`.
    pub fn lines<T: Serialize, E: Into<BoxError>>(
        records: impl Stream<Item = Result<T, E>> + Send + 'static,
    ) -> Self {
        Self::new(records, Layout::Lines)
    }

    fn new<T: Serialize, E: Into<BoxError>>(
        records: impl Stream<Item = Result<T, E>> + Send + 'static,
        layout: Layout,
    ) -> Self {
        let chunks = Chunks { records: Box::pin(records), layout, progress: Progress::NotBegun };
        Self { layout, body: Body::from_stream(chunks) }
    }
}

impl IntoResponse for RecordsResponse {
    fn into_response(self) -> Response {
        let content_type = match self.layout {
            Layout::Document => media_type::JSON,
            Layout::Lines => media_type::LINES,
        };
        ([(CONTENT_TYPE, HeaderValue::from_static(content_type))], self.body).into_response()
    }
}

/// The text of a stream of records.
struct Chunks<S> {
    records: Pin<Box<S>>,
    layout: Layout,
    progress: Progress,
}

enum Progress {
    NotBegun,
    AfterRecord,
    /// The error waits until the records before it have been given.
    Failed(BoxError),
    /// It has also waited for the server to send them.
    Flushed(BoxError),
    Ended,
}

impl<S> Chunks<S> {
    fn append(&mut self, record: &[u8], chunk: &mut Vec<u8>) {
        if self.layout == Layout::Document {
            chunk.push(if matches!(self.progress, Progress::NotBegun) { b'[' } else { b',' });
            chunk.extend_from_slice(record);
        } else {
            // A raw value may have line breaks between its tokens.
            let on_one_line = |&byte| if matches!(byte, b'\n' | b'\r') { b' ' } else { byte };
            chunk.extend(record.iter().map(on_one_line));
            chunk.push(b'\n');
        }
        self.progress = Progress::AfterRecord;
    }

    fn end(&mut self, chunk: &mut Vec<u8>) {
        chunk.extend_from_slice(match (self.layout, &self.progress) {
            (Layout::Document, Progress::NotBegun) => b"[]",
            (Layout::Document, _) => b"]",
            (Layout::Lines, _) => b"",
        });
        self.progress = Progress::Ended;
    }
}

impl<T: Serialize, E: Into<BoxError>, S: Stream<Item = Result<T, E>>> Stream for Chunks<S> {
    type Item = Result<Vec<u8>, BoxError>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut chunk = Vec::new();
        while chunk.len() < CHUNK_BYTES
            && matches!(self.progress, Progress::NotBegun | Progress::AfterRecord)
        {
            match self.records.as_mut().poll_next(context) {
                Poll::Ready(Some(Ok(record))) => match stackjson::to_vec(&record) {
                    Ok(text) => self.append(&text, &mut chunk),
                    Err(error) => self.progress = Progress::Failed(error.into()),
                },
                Poll::Ready(Some(Err(error))) => self.progress = Progress::Failed(error.into()),
                Poll::Ready(None) => self.end(&mut chunk),
                Poll::Pending if chunk.is_empty() => return Poll::Pending,
                Poll::Pending => break,
            }
        }
        if !chunk.is_empty() {
            return Poll::Ready(Some(Ok(chunk)));
        }
        match std::mem::replace(&mut self.progress, Progress::Ended) {
            // hyper drops what it has not yet sent at an error, the status included. A pause has it send that.
            Progress::Failed(error) => {
                self.progress = Progress::Flushed(error);
                context.waker().wake_by_ref();
                Poll::Pending
            }
            Progress::Flushed(error) => Poll::Ready(Some(Err(error))),
            _ => Poll::Ready(None),
        }
    }
}
