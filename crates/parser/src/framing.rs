//! Cuts the input into documents, and finds the records in them. It does no I/O, so slices, readers
//! and fed bytes all share it.
//!
//! The `Splitter` finds the documents, and the `Framer` takes records from them. A *record* is a value
//! that is handed to the caller: a whole document, or a part that a `Selection` picks out of one.

mod framer;
mod json_path;
mod lengths;
mod lookahead;
mod matcher;
mod query;
mod seeker;
mod selection;
mod splitter;

pub(crate) use framer::Framer;
pub use json_path::InvalidPath;
pub(crate) use selection::Selection;
pub(crate) use splitter::Framing;
