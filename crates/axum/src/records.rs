//! The extractor for a body of many records.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use axum_core::RequestExt;
use axum_core::body::BodyDataStream;
use axum_core::extract::{FromRequest, Request};
use futures_core::Stream;
use serde_core::de::DeserializeOwned;
use stackjson::streams::RecordStream;
use stackjson::{Error, PushDeserializer, PushRecords};
use stackjson_parser::internal::fed_elements;

use crate::config::options_in;
use crate::media_type::Layout;
use crate::rejection::{Fault, JsonRejection};

/// The body of a request as a `Stream` of records, of which it holds one at a time.
///
/// The records are the elements of an array if the content type is `application/json`, and the lines of
/// JSON Lines if it is `application/x-ndjson` or `application/jsonl`. The whole body is held to axum's
/// `DefaultBodyLimit`, and each record to `max_document_bytes`.
///
/// After a record that does not fit `T`, or a bad line, the next can still be read. Any other error is the
/// last item, and [`JsonRejection::is_skippable`] tells the two apart.
///
/// ```
/// use stackjson_axum::{Json, JsonRecords, JsonRejection};
///
/// async fn sum(mut numbers: JsonRecords<f64>) -> Result<Json<f64>, JsonRejection> {
///     let mut sum = 0.0;
///     while let Some(number) = numbers.next().await {
///         sum += number?;
///     }
///     Ok(Json(sum))
/// }
/// ```
#[must_use = "the body is read only as the records are asked for"]
pub struct JsonRecords<T>(RecordStream<BodyDataStream, PushDeserializer<T>>);

impl<T: DeserializeOwned> JsonRecords<T> {
    /// The next record, or `None` after the last.
    pub async fn next(&mut self) -> Option<Result<T, JsonRejection>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }
}

impl<T: DeserializeOwned> Stream for JsonRecords<T> {
    type Item = Result<T, JsonRejection>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let record = ready!(Pin::new(&mut self.0).poll_next(context));
        let has_ended = self.0.records().records().has_ended();
        let fault_of = if has_ended { last_fault } else { Fault::Record };
        Poll::Ready(record.map(|record| record.map_err(|error| fault_of(error).into())))
    }
}

/// The fault that has ended a stream. An error of the body comes out of it inside an I/O error.
fn last_fault(error: Error) -> Fault {
    if !error.is_io() {
        return Fault::Json(error);
    }
    std::io::Error::from(error)
        .downcast()
        .map_or_else(|other| Fault::Unreadable(other.into()), Fault::of_body)
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for JsonRecords<T> {
    type Rejection = JsonRejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, JsonRejection> {
        let options = options_in(request.extensions());
        let records = match Layout::of(request.headers()).ok_or(Fault::NotRecords)? {
            Layout::Document => fed_elements(options),
            Layout::Lines => PushRecords::lines((), options),
        };
        let chunks = request.into_limited_body().into_data_stream();
        Ok(Self(RecordStream::new(chunks, PushDeserializer::new(records))))
    }
}

impl<T> fmt::Debug for JsonRecords<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("JsonRecords").finish_non_exhaustive()
    }
}
