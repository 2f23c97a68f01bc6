//! Runs the grammar over the input, in one of two ways.
//!
//! - A `Driver` pushes a whole value into a builder. It takes turns between `loops` (with `leaf`),
//!   which are fast, and `step`, which can take any token.
//! - A `Cursor` lets its caller pull one token at a time. `Pull` and serde are built on it.
//!
//! Both work on a `Parser`, which holds all that a parse keeps apart from its input and its builder.

mod builder_stack;
mod comments;
mod cursor;
mod driver;
mod event;
mod held_text;
mod leaf;
mod loops;
mod parser;
mod pool;
mod rewind;
mod skip;
mod source_parser;
mod step;

pub use cursor::Cursor;
pub(crate) use driver::Driver;
pub use event::Event;
pub(crate) use parser::{HaltReason, Parser};
pub(crate) use pool::PooledParser;
pub(crate) use rewind::Bookmark;
pub use source_parser::SourceParser;
