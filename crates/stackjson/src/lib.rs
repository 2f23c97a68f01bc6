//! A JSON parser that never recurses, builds your own data model, takes its input whole or in
//! pieces, and has no `unsafe` code.
//!
//! ```
//! use stackjson::Document;
//!
//! let document = Document::parse(r#"{"crew": [{"name": "Ada"}]}"#)?;
//! assert_eq!(document.pointer("/crew/0/name").and_then(|name| name.as_str()), Some("Ada"));
//! # Ok::<(), stackjson::Error>(())
//! ```
//!
//! # What to make
//!
//! | you want | use |
//! | --- | --- |
//! | only to know that it is JSON | [`validate`] |
//! | to read it, fast | [`Document`], or [`DocumentParser`] to reuse buffers |
//! | to edit it | [`Value`] |
//! | your own structs | `from_str`, `from_slice`, `from_reader`, as in serde_json |
//! | your own tree, or no tree | [`parse`] with a [`Builder`] |
//! | only some of it | [`Records::select_paths`], or a [`Filter`] in front of any builder |
//! | a function called with each event | [`from_fn`] |
//! | JSON text | [`Writer`], `Display`, or `to_string` and its kin |
//! | tokens | [`lexer`] |
//!
//! # How it arrives
//!
//! | the input is | use |
//! | --- | --- |
//! | a `&str` or `&[u8]` | any of the above |
//! | a `Read` | `parse_reader`, with `Transcoder` for UTF-16 and UTF-32 |
//! | chunks, as from a socket | [`Push`], or [`PushRecords`] for many documents or a part of one |
//! | an asynchronous stream of bytes | `RecordStream` |
//! | larger than memory | [`Records`] for one value at a time, or [`Pull`] for events |
//! | JSON Lines, or concatenated | [`Records`] |
//! | cut off | [`parse_partial`], or [`LiveValue`] while it is still arriving |
//! | from a stranger | any of these with [`Options::untrusted`] |
//!
//! Each runs the one grammar, so a result or an [`Error`] is the same from all of them.
//!
//! ```
//! use stackjson::{Options, Records, Style, ValueBuilder, Writer, parse};
//!
//! // Reformatting is the parser feeding the writer.
//! assert_eq!(parse("[ 1.50, 2 ]", Writer::for_string(Style::compact()))?, "[1.50,2]");
//!
//! // Any builder works on any input.
//! let lines = Records::lines("{\"n\":1}\n{\"n\":2}\n", &Options::new());
//! let values = lines.build(ValueBuilder::new()).collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(values[1]["n"], 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `std` (default) | readers and writers, and the choice of vector instructions at run time |
//! | `serde` (default) | serde_json's functions and types, and `json!` |
//! | `futures` | `RecordStream`, which reads any `futures_core::Stream` of bytes |
//!
//! Without `std` the crate needs only `alloc`. No feature changes a result.
//!
//! serde_json's features `float_roundtrip`, `preserve_order`, `raw_value` and `unbounded_depth` are
//! accepted and do nothing, and `alloc` is another name for `serde`.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "futures")]
extern crate std;

#[cfg(feature = "futures")]
mod record_stream;

#[cfg(feature = "futures")]
pub use record_stream::{FedRecords, RecordStream};
pub use stackjson_builder::{Builder, InvalidNumber, NumberRef, Numeric, Span, Str};
pub use stackjson_parser::{
    Built, Category, Error, ErrorKind, Event, Excerpt, Feed, FromFn, Input, IntoSource,
    InvalidPath, InvalidPointer, Options, Partial, Pull, Push, PushRecords, Records, Slice, Source,
    from_fn, parse, parse_partial, parse_partial_with, parse_with, validate, validate_with,
};
#[cfg(feature = "std")]
pub use stackjson_parser::{Reader, Transcoder, parse_reader, parse_reader_with};
#[cfg(feature = "serde")]
pub use stackjson_serde::{
    BorrowedRawValue, Deserializer, PushDeserializer, RawValue, StreamDeserializer, from_slice,
    from_slice_with, from_str, from_str_with, to_raw_value, to_string, to_string_pretty,
    to_string_with, to_vec, to_vec_pretty, to_vec_with,
};
#[cfg(all(feature = "serde", feature = "std"))]
pub use stackjson_serde::{
    Serializer, from_reader, from_reader_with, to_writer, to_writer_pretty, to_writer_with,
};
pub use stackjson_value::{
    Action, Array, Document, DocumentBuilder, DocumentParser, DocumentRecords, Filter, Index,
    LiveValue, Map, Node, Number, Path, Value, ValueBuilder, document, map,
};
#[cfg(feature = "serde")]
pub use stackjson_value::{CutScalar, from_partial, from_partial_with, from_value, json, to_value};
#[cfg(feature = "std")]
pub use stackjson_writer::IoSink;
pub use stackjson_writer::{FmtSink, NonFinite, Sink, Style, WriteError, Writer};

/// The lexer on its own: tokens with spans, and no grammar.
pub mod lexer {
    pub use stackjson_lexer::{Error, Token, TokenKind, Tokens};
}

/// Decoding, under the paths that serde_json has.
#[cfg(feature = "serde")]
pub mod de {
    #[cfg(feature = "std")]
    #[doc(no_inline)]
    pub use crate::from_reader;
    #[doc(no_inline)]
    pub use crate::{Deserializer, Source as Read, StreamDeserializer, from_slice, from_str};

    /// serde_json's name for the source that reads a `&str`.
    pub type StrRead<'a> = crate::Slice<'a>;
    /// serde_json's name for the source that reads a `&[u8]`.
    pub type SliceRead<'a> = crate::Slice<'a>;
    /// serde_json's name for the source that reads an `io::Read`.
    #[cfg(feature = "std")]
    pub type IoRead<R> = crate::Reader<R>;
}

/// Encoding, under the paths that serde_json has.
#[cfg(feature = "serde")]
pub mod ser {
    #[cfg(feature = "std")]
    #[doc(no_inline)]
    pub use crate::{Serializer, to_writer, to_writer_pretty};
    #[doc(no_inline)]
    pub use crate::{to_string, to_string_pretty, to_vec, to_vec_pretty};
    #[cfg(feature = "std")]
    pub use stackjson_serde::{CompactFormatter, Formatter, PrettyFormatter};
}

/// Errors, under the paths that serde_json has.
pub mod error {
    #[doc(no_inline)]
    pub use crate::{Category, Error, Result};
}

/// [`Value`] and its kin, under the paths that serde_json has.
pub mod value {
    #[doc(no_inline)]
    pub use crate::{Index, Map, Number, Value};
    #[cfg(feature = "serde")]
    #[doc(no_inline)]
    pub use crate::{RawValue, from_value, to_raw_value, to_value};
}

/// A result with our [`Error`], as in serde_json.
pub type Result<T, E = Error> = core::result::Result<T, E>;
