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
//! This page has the names that most programs need, and the modules have the rest. A name that the
//! tables below give without a module can be imported from here too.
//!
//! # What to make
//!
//! | you want | use |
//! | --- | --- |
//! | only to know that it is JSON | [`validate`] |
//! | to read it, fast | [`Document`], or [`DocumentParser`] to reuse buffers |
//! | to edit it | [`Value`] |
//! | your own structs | `from_str`, `from_slice`, `from_reader`, as in serde_json |
//! | your own tree | [`parse`] with a [`builders::Tree`] |
//! | anything else, or no tree | [`parse`] with a [`Builder`]; [`builders::Tee`] feeds two |
//! | text to hash or sign | [`builders::Canonical`] |
//! | only some of it | [`Records::select_paths`], or a [`Filter`] in front of any builder |
//! | a function called with each event | [`from_fn`] |
//! | JSON text | [`Writer`], `Display`, or `to_string` and its kin |
//! | a hand-written file, tidied or with one value changed | [`edit`] |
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

extern crate alloc;
#[cfg(feature = "futures")]
extern crate std;

pub mod edit;
#[cfg(feature = "futures")]
mod record_stream;
mod short_paths;

#[doc(no_inline)]
pub use short_paths::*;
pub use stackjson_builder::Builder;
pub use stackjson_parser::{Error, Options, Records, parse, validate};
#[cfg(feature = "serde")]
pub use stackjson_serde::{from_slice, from_str, to_string, to_string_pretty};
#[cfg(feature = "serde")]
pub use stackjson_value::json;
pub use stackjson_value::{Document, Value, document, map};

/// A result with our [`Error`], as in serde_json.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Parsing into a data model of your own: what a [`Builder`] is given, and ready-made builders.
pub mod builders {
    pub use stackjson_builder::{Comment, InvalidNumber, NumberRef, Numeric, Span, Str};
    pub use stackjson_parser::{FromFn, Input, from_fn, parse_with, validate_with};
    pub use stackjson_value::{
        Action, DocumentBuilder, Filter, Path, Scalar, Tee, TeeError, Tree, TreeBuilder,
        ValueBuilder,
    };
    pub use stackjson_writer::{Canonical, CanonicalError};

    #[doc(no_inline)]
    pub use crate::{Builder, parse, validate};
}

/// Input that comes from a reader or in chunks, has many documents, or is larger than memory.
pub mod streams {
    pub use stackjson_parser::{
        Built, Event, Feed, IntoSource, Pending, Pull, Push, PushRecords, Slice, Source,
    };
    #[cfg(feature = "std")]
    pub use stackjson_parser::{Reader, Transcoder, parse_reader, parse_reader_with};

    #[doc(no_inline)]
    pub use crate::Records;
    #[cfg(feature = "futures")]
    pub use crate::record_stream::{FedRecords, RecordStream};
}

/// Documents that are cut off, or are still arriving.
pub mod partial {
    pub use stackjson_parser::{Partial, parse_partial, parse_partial_with};
    pub use stackjson_value::LiveValue;
    #[cfg(feature = "serde")]
    pub use stackjson_value::{CutScalar, from_partial, from_partial_with};
}

/// Writing JSON text, by hand or as a builder.
pub mod writer {
    #[cfg(feature = "std")]
    pub use stackjson_writer::IoSink;
    pub use stackjson_writer::{FmtSink, NonFinite, Sink, Style, WriteError, Writer};
}

/// The lexer on its own: tokens with spans, and no grammar.
pub mod lexer {
    pub use stackjson_lexer::{Error, Token, TokenKind, Tokens};
}

/// Decoding through serde.
#[cfg(feature = "serde")]
pub mod de {
    pub use stackjson_serde::{
        Deserializer, PushDeserializer, StreamDeserializer, from_slice_with, from_str_with,
    };
    #[cfg(feature = "std")]
    pub use stackjson_serde::{from_reader, from_reader_with};

    #[doc(no_inline)]
    pub use crate::{from_slice, from_str, streams::Source as Read};

    /// serde_json's name for the source that reads a `&str`.
    pub type StrRead<'a> = crate::streams::Slice<'a>;
    /// serde_json's name for the source that reads a `&[u8]`.
    pub type SliceRead<'a> = crate::streams::Slice<'a>;
    /// serde_json's name for the source that reads an `io::Read`.
    #[cfg(feature = "std")]
    pub type IoRead<R> = crate::streams::Reader<R>;
}

/// Encoding through serde.
#[cfg(feature = "serde")]
pub mod ser {
    #[cfg(feature = "std")]
    pub use stackjson_serde::{
        CompactFormatter, Formatter, PrettyFormatter, Serializer, to_writer, to_writer_pretty,
        to_writer_with,
    };
    pub use stackjson_serde::{to_string_with, to_vec, to_vec_pretty, to_vec_with};

    #[doc(no_inline)]
    pub use crate::{to_string, to_string_pretty};
}

/// What an [`Error`] can tell, and the errors of paths.
pub mod error {
    pub use stackjson_parser::{
        Category, DataKind, ErrorKind, Excerpt, InvalidPath, InvalidPointer,
    };

    #[doc(no_inline)]
    pub use crate::{Error, Result};
}

/// The parts of a [`Value`], its conversions, and raw values.
pub mod value {
    #[cfg(feature = "serde")]
    pub use stackjson_serde::{BorrowedRawValue, RawValue, to_raw_value};
    pub use stackjson_value::{Array, Index, Number};
    #[cfg(feature = "serde")]
    pub use stackjson_value::{from_value, to_value};

    #[doc(no_inline)]
    pub use crate::{Value, map::Map};
}
