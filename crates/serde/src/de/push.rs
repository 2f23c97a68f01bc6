use core::fmt;
use core::marker::PhantomData;

use serde_core::de::DeserializeOwned;
use stackjson_parser::internal::read_fed_record;
use stackjson_parser::{Error, PushRecords};

/// Decodes each record of the chunks that you feed it as a `T`: a
/// [`StreamDeserializer`](crate::StreamDeserializer) without I/O.
///
/// As an iterator, it gives the records that are complete so far, one at a time. `None` means that it
/// needs another chunk, unless its records [have ended](PushRecords::has_ended). It holds the text of
/// one record, and any bytes that you have fed but not yet iterated over.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_serde::*; }
/// use stackjson::{Options, PushDeserializer, PushRecords};
///
/// let records = PushRecords::document((), &Options::new()).select_children("/ages")?;
/// let mut ages = PushDeserializer::<u8>::new(records);
/// assert_eq!(ages.feed(r#"{"ages": [36, 30"#).collect::<Vec<_>>(), [Ok(36)]);
/// assert_eq!(ages.feed("0]}").next().unwrap().unwrap_err().path(), "/ages/1");
/// assert_eq!(ages.finish().next(), None);
/// # Ok::<(), stackjson_parser::InvalidPointer>(())
/// ```
#[must_use]
pub struct PushDeserializer<T> {
    records: PushRecords<'static, ()>,
    record_type: PhantomData<fn() -> T>,
}

impl<T: DeserializeOwned> PushDeserializer<T> {
    /// Decodes `records`, which give the framing, the options and any selection.
    pub fn new(records: PushRecords<'static, ()>) -> Self {
        Self { records, record_type: PhantomData }
    }

    /// Takes a copy of the next bytes, and gives itself back for you to iterate over.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> &mut Self {
        // An iterator that is dropped at once leaves all of its bytes waiting.
        drop(self.records.feed_iter(&chunk));
        self
    }

    /// Ends the input, and gives itself back for the last records, or for the error if the input
    /// is cut off.
    #[must_use = "the last records and errors are found only by iterating"]
    pub fn finish(&mut self) -> &mut Self {
        drop(self.records.finish_iter());
        self
    }

    /// Ends the input because its source has failed, as [`PushRecords::interrupt`] does.
    #[cfg(feature = "std")]
    pub fn interrupt(&mut self, error: std::io::Error) -> Error {
        self.records.interrupt(error)
    }

    /// The parser, whose `path`, `path_index` and `span` locate the record that was given last.
    pub fn records(&self) -> &PushRecords<'static, ()> {
        &self.records
    }
}

impl<T: DeserializeOwned> Iterator for PushDeserializer<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        read_fed_record(&mut self.records, super::decode)
    }
}

impl<T> fmt::Debug for PushDeserializer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PushDeserializer").field(&self.records).finish()
    }
}
