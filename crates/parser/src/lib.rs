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

mod assembly;
mod context;
mod engine;
mod error;
mod grammar;
mod intake;
mod job;
mod keys;
mod leaf;
#[doc(hidden)]
mod lend;
mod loops;
mod machine;
mod options;
mod parse;
mod path;
mod pointer;
mod pool;
mod position;
mod pull;
mod push;
mod push_records;
mod records;
mod root;
mod source;
mod stack;
mod state;
mod step;
#[cfg(feature = "std")]
mod transcode;

pub use error::{Category, Error, ErrorKind, Excerpt};
pub use options::Options;
pub use parse::{parse, parse_partial, parse_partial_with, parse_with, validate, validate_with};
#[cfg(feature = "std")]
pub use parse::{parse_reader, parse_reader_with};
pub use pointer::InvalidPointer;
pub use pull::{Event, Pull};
pub use push::Push;
pub use push_records::PushRecords;
pub use records::{Built, Records};
pub use root::Partial;
#[cfg(feature = "std")]
pub use source::Reader;
pub use source::{IntoSource, Slice, Source};
pub use stackjson_lexer::Input;
#[cfg(feature = "std")]
pub use transcode::Transcoder;

/// What the other stackjson crates build on. It may change in any release.
#[doc(hidden)]
pub mod raw {
    pub use stackjson_lexer::raw::{Literal, MAX_WINDOW, VectorLevel};

    pub use crate::error::Printable;
    pub use crate::grammar::{Start, Token};
    pub use crate::parse::{parse_into, text_of};
    pub use crate::pointer::{array_index, pointer_tokens};
    pub use crate::pull::Found;
    pub use crate::stack::Container;
}
