use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use serde_core::Deserialize;
use stackjson_parser::internal::{read_record, restart_offset};
use stackjson_parser::{Error, Records, Source};

/// An iterator that decodes each of some [`Records`] as a `T`: each line, each concatenated
/// document, or each element at a JSON Pointer.
///
/// A record that does not fit `T` is an error, and the next one is still read.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_serde::*; }
/// use stackjson::{Options, Records, StreamDeserializer};
///
/// let input = r#"{"ages": [36, 300, 41]}"#;
/// let records = Records::document(input, &Options::new()).select_children("/ages")?;
/// let ages: Vec<Result<u8, _>> = StreamDeserializer::new(records).collect();
/// assert!(matches!(&ages[..], [Ok(36), Err(error), Ok(41)] if error.path() == "/ages/1"));
/// # Ok::<(), stackjson_parser::InvalidPointer>(())
/// ```
#[must_use]
pub struct StreamDeserializer<'de, S, T> {
    records: Records<S>,
    offset: u64,
    types: PhantomData<fn(&'de str) -> T>,
}

impl<'de, S: Source<'de>, T: Deserialize<'de>> StreamDeserializer<'de, S, T> {
    /// Decodes the records that are still to come.
    pub fn new(records: Records<S>) -> Self {
        Self { offset: records.byte_offset(), records, types: PhantomData }
    }

    /// The records, which tell the path of the last one.
    pub fn records(&self) -> &Records<S> {
        &self.records
    }

    /// The offset just past the last record that was decoded, saturating on a 32-bit target. If
    /// the input ends inside a record, this is where to start again once there is more.
    ///
    /// As in serde_json, if the records are whole documents, it moves on to the start of a document
    /// that fails, and to the end of the input once that is reached. It stays before a bad last line
    /// that has no line feed, and with `allow_comments` it stays before what may be a cut comment.
    pub fn byte_offset(&self) -> usize {
        self.offset.try_into().unwrap_or(usize::MAX)
    }
}

impl<'de, S: Source<'de>, T: Deserialize<'de>> Iterator for StreamDeserializer<'de, S, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = read_record(&mut self.records, super::decode);
        self.offset = match record {
            Some(Ok(_)) => self.records.byte_offset(),
            _ => restart_offset(&self.records).unwrap_or(0).max(self.offset),
        };
        record
    }
}

impl<'de, S: Source<'de>, T: Deserialize<'de>> FusedIterator for StreamDeserializer<'de, S, T> {}

impl<S, T> fmt::Debug for StreamDeserializer<'_, S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StreamDeserializer").field(&self.records).finish()
    }
}
