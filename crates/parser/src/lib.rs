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

// Each of these folders uses only those after it, and the three files that stand alone:
// `entry`, `framing`, `drive`, `input`, `error`, `grammar`.
mod drive;
mod entry;
mod error;
mod error_kind;
mod framing;
mod grammar;
mod input;
mod options;
mod pointer;

pub use drive::Event;
pub use entry::{Built, Feed, FromFn, Partial, Pending, Pull, Push, PushRecords, Records};
pub use entry::{
    from_fn, parse, parse_partial, parse_partial_with, parse_with, validate, validate_with,
};
#[cfg(feature = "std")]
pub use entry::{parse_reader, parse_reader_with};
pub use error::{Error, Excerpt};
pub use error_kind::{Category, DataKind, ErrorKind};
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
    pub use stackjson_lexer::internal::VectorLevel;

    pub use crate::drive::{Cursor, SourceParser};
    pub use crate::entry::{
        fed_elements, parse_into, read_fed_record, read_record, restart_offset, text_of,
    };
    pub use crate::error::Printable;
    pub use crate::grammar::{Container, ValueKind};
    pub use crate::input::Whole;
    pub use crate::pointer::PointerToken;

    /// The most bytes that are scanned at once, for tests of the boundaries.
    pub const MAX_WINDOW: usize = stackjson_lexer::internal::Lexer::MAX_WINDOW;
}
