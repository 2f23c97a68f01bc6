//! Cuts the input into documents, and finds the records in them. It does no I/O, so slices, readers
//! and fed bytes all share it.
//!
//! A *record* is a value that is handed to the caller: a whole document, or a part that a
//! `Selection` picks out of one. The `Framer` matches on the `Framing` wherever the ways of separating
//! documents differ, so the compiler lists the places that a new one has to fill in.

mod framer;
mod json_path;
mod lookahead;
mod query;
mod seeker;
mod selection;

pub(crate) use framer::{Framer, Framing};
pub use json_path::InvalidPath;
pub(crate) use selection::Selection;
