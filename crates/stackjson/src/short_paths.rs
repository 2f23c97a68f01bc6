//! The names that are at the root of the crate as well as in a module.
//! New names go in the modules only.

pub use crate::builders::{
    Action, DocumentBuilder, Filter, FromFn, Input, InvalidNumber, NumberRef, Numeric, Path, Span,
    Str, ValueBuilder, from_fn, parse_with, validate_with,
};
#[cfg(feature = "serde")]
pub use crate::de::{
    Deserializer, PushDeserializer, StreamDeserializer, from_slice_with, from_str_with,
};
#[cfg(all(feature = "serde", feature = "std"))]
pub use crate::de::{from_reader, from_reader_with};
pub use crate::document::{DocumentParser, DocumentRecords, Node};
pub use crate::error::{Category, ErrorKind, Excerpt, InvalidPath, InvalidPointer};
#[cfg(feature = "serde")]
pub use crate::partial::{CutScalar, from_partial, from_partial_with};
pub use crate::partial::{LiveValue, Partial, parse_partial, parse_partial_with};
#[cfg(all(feature = "serde", feature = "std"))]
pub use crate::ser::{Serializer, to_writer, to_writer_pretty, to_writer_with};
#[cfg(feature = "serde")]
pub use crate::ser::{to_string_with, to_vec, to_vec_pretty, to_vec_with};
pub use crate::streams::{Built, Event, Feed, IntoSource, Pull, Push, PushRecords, Slice, Source};
#[cfg(feature = "futures")]
pub use crate::streams::{FedRecords, RecordStream};
#[cfg(feature = "std")]
pub use crate::streams::{Reader, Transcoder, parse_reader, parse_reader_with};
pub use crate::value::{Array, Index, Map, Number};
#[cfg(feature = "serde")]
pub use crate::value::{BorrowedRawValue, RawValue, from_value, to_raw_value, to_value};
#[cfg(feature = "std")]
pub use crate::writer::IoSink;
pub use crate::writer::{FmtSink, NonFinite, Sink, Style, WriteError, Writer};
