//! The JSON grammar of stackjson: an LL(1) machine over a heap stack of frames, which can stop at
//! any byte and carry on later.
//!
//! It holds the options, limits and errors, and every way in: a whole slice ([`parse`]), chunks
//! ([`Push`]), events ([`Pull`]) and many documents ([`Records`]). It knows no tree; what it reads
//! goes to a [`Builder`](stackjson_builder::Builder). The `stackjson` crate re-exports all of it.
//!
//! ```
//! let error = stackjson_parser::validate(r#"{"a":[1,2,]}"#).unwrap_err();
//! assert_eq!((error.offset(), error.path()), (10, "/a/2"));
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each of these folders uses only those after it, and `options` and `pointer`:
// `entry`, `framing`, `drive`, `input`, `error`, `grammar`.
mod drive;
mod entry;
mod error;
mod framing;
mod grammar;
mod input;
mod options;
mod pointer;

pub use drive::Event;
pub use entry::{Built, Feed, FromFn, Partial, Pull, Push, PushRecords, Records};
pub use entry::{
    from_fn, parse, parse_partial, parse_partial_with, parse_with, validate, validate_with,
};
#[cfg(feature = "std")]
pub use entry::{parse_reader, parse_reader_with};
pub use error::{Category, Error, ErrorKind, Excerpt};
pub use framing::InvalidPath;
pub use input::{IntoSource, Slice, Source};
#[cfg(feature = "std")]
pub use input::{Reader, Transcoder};
pub use options::Options;
pub use pointer::InvalidPointer;
pub use stackjson_lexer::Input;

/// The interface that the other stackjson crates build on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    // For `stackjson-serde`.
    pub use stackjson_lexer::internal::Literal;

    pub use crate::drive::{Cursor, SourceParser, Watch};
    pub use crate::entry::{read_fed_record, read_record, records_after, restart_offset};
    pub use crate::error::Printable;
    pub use crate::grammar::{Container, ValueKind};

    // For `stackjson-value`.
    pub use crate::entry::{CutText, Unfinished, parse_into, text_of, unfinished_value};
    pub use crate::pointer::{array_index, pointer_tokens, push_token};

    // For `stackjson`.
    #[cfg(feature = "std")]
    pub use crate::entry::interrupt_fed;

    // For tests and benchmarks.
    pub use stackjson_lexer::internal::{MAX_WINDOW, VectorLevel};
}
