//! Writes JSON text. The [`Writer`] is a [`Builder`](stackjson_builder::Builder), so reformatting
//! is the parser feeding it and printing a tree is the tree feeding it. You can also drive it by
//! hand. It reads nothing, and knows no tree. The `stackjson` crate re-exports all of it.
//!
//! ```
//! use stackjson_writer::{Style, Writer};
//!
//! let mut writer = Writer::for_string(Style::compact().ascii_only(true));
//! writer.open_object()?;
//! writer.write_key("café")?;
//! writer.write_number(2.5)?;
//! writer.close()?;
//! assert_eq!(writer.end()?, r#"{"caf\u00e9":2.5}"#);
//! # Ok::<(), stackjson_writer::WriteError>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod builder;
mod canonical;
mod error;
mod idle_buffer;
#[doc(hidden)]
pub mod internal;
mod line_break;
mod number;
mod reformat;
mod sink;
mod string;
mod style;
mod text;
mod writer;

pub use canonical::Canonical;
pub use error::{CanonicalError, WriteError};
pub use reformat::Reformatter;
#[cfg(feature = "std")]
pub use sink::IoSink;
pub use sink::{FmtSink, Sink};
pub use style::{NonFinite, Style};
pub use writer::Writer;
