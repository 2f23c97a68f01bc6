//! Turns an asynchronous stream of bytes into a stream of records.

use core::fmt;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::boxed::Box;
use std::io;

use futures_core::Stream;

use crate::{Builder, Error, PushRecords};

/// An asynchronous stream of the records in a stream of bytes, such as the body of a request or a
/// response in hyper, axum or reqwest.
///
/// It asks for a chunk only when it has no record left to give, so a slow consumer slows the sender.
/// After an error that ends the input, such as a limit on a single document, it asks for no more. An
/// error of the byte stream is an I/O error, and the last item.
///
/// ```
/// use stackjson::{Options, PushDeserializer, PushRecords, RecordStream};
/// # use futures_util::{StreamExt, stream};
/// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
/// # let body = stream::iter(["[1, 2", "0]"].map(Ok::<_, std::io::Error>));
///
/// let elements = PushRecords::document((), &Options::untrusted()).select_children("").unwrap();
/// let mut numbers = RecordStream::new(body, PushDeserializer::<u64>::new(elements));
/// let mut sum = 0;
/// while let Some(number) = numbers.next().await {
///     sum += number.unwrap();
/// }
/// assert_eq!(sum, 21);
/// # });
/// ```
#[must_use = "a stream does nothing unless it is polled"]
pub struct RecordStream<S, R> {
    /// It is `None` once it has ended or failed, or is no longer needed.
    chunks: Option<Pin<Box<S>>>,
    records: R,
}

/// What a [`RecordStream`] feeds its bytes to: a [`PushRecords`] for records that a builder makes, or
/// a `PushDeserializer` for those of a type. This trait is sealed.
pub trait FedRecords: sealed::Feeds {}

mod sealed {
    pub trait Feeds {
        type Record;
        type BuilderError;

        fn take_chunk(&mut self, chunk: &[u8]);
        fn end_input(&mut self);
        fn interrupt(&mut self, error: std::io::Error) -> crate::Error<Self::BuilderError>;
        fn next_record(&mut self)
        -> Option<Result<Self::Record, crate::Error<Self::BuilderError>>>;
        fn has_ended(&self) -> bool;
    }
}

impl<S: Stream, R: FedRecords> RecordStream<S, R> {
    /// Feeds `records` with `chunks`, whose items are `Result`s of bytes.
    pub fn new(chunks: S, records: R) -> Self {
        Self { chunks: Some(Box::pin(chunks)), records }
    }

    /// What the bytes are fed to, which can locate the record that was given last.
    pub fn records(&self) -> &R {
        &self.records
    }
}

/// Nothing is pinned but the chunks, which are in a box.
impl<S, R> Unpin for RecordStream<S, R> {}

impl<S, R, C, E> Stream for RecordStream<S, R>
where
    S: Stream<Item = Result<C, E>>,
    R: FedRecords,
    C: AsRef<[u8]>,
    E: Into<Box<dyn std::error::Error + Send + Sync>>,
{
    type Item = Result<R::Record, Error<R::BuilderError>>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let Self { chunks, records } = self.get_mut();
        loop {
            let record = records.next_record();
            if records.has_ended() {
                *chunks = None;
            }
            let (None, Some(source)) = (&record, &mut *chunks) else { return Poll::Ready(record) };
            match ready!(source.as_mut().poll_next(context)) {
                Some(Ok(chunk)) => records.take_chunk(chunk.as_ref()),
                Some(Err(error)) => {
                    *chunks = None;
                    let error =
                        error.into().downcast().map_or_else(io::Error::other, |error| *error);
                    return Poll::Ready(Some(Err(records.interrupt(error))));
                }
                None => {
                    *chunks = None;
                    records.end_input();
                }
            }
        }
    }
}

impl<S, R: fmt::Debug> fmt::Debug for RecordStream<S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RecordStream").field("records", &self.records).finish_non_exhaustive()
    }
}

impl<'a, B: Builder<'a>> FedRecords for PushRecords<'a, B> {}

// A `Feed` that is dropped leaves its bytes waiting, for the next one to parse.
impl<'a, B: Builder<'a>> sealed::Feeds for PushRecords<'a, B> {
    type Record = B::Output;
    type BuilderError = B::Error;

    fn take_chunk(&mut self, chunk: &[u8]) {
        drop(self.feed_iter(chunk));
    }

    fn end_input(&mut self) {
        drop(self.finish_iter());
    }

    fn interrupt(&mut self, error: io::Error) -> Error<B::Error> {
        PushRecords::interrupt(self, error)
    }

    fn next_record(&mut self) -> Option<Result<B::Output, Error<B::Error>>> {
        self.feed_iter("").next()
    }

    fn has_ended(&self) -> bool {
        PushRecords::has_ended(self)
    }
}

#[cfg(feature = "serde")]
mod typed {
    use serde_core::de::DeserializeOwned;

    use super::{FedRecords, sealed};
    use crate::{Error, PushDeserializer};

    impl<T: DeserializeOwned> FedRecords for PushDeserializer<T> {}

    impl<T: DeserializeOwned> sealed::Feeds for PushDeserializer<T> {
        type Record = T;
        type BuilderError = core::convert::Infallible;

        fn take_chunk(&mut self, chunk: &[u8]) {
            self.feed(chunk);
        }

        fn end_input(&mut self) {
            _ = self.finish();
        }

        fn interrupt(&mut self, error: std::io::Error) -> Error {
            PushDeserializer::interrupt(self, error)
        }

        fn next_record(&mut self) -> Option<Result<T, Error>> {
            self.next()
        }

        fn has_ended(&self) -> bool {
            self.records().has_ended()
        }
    }
}
