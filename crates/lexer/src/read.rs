//! Reads tokens from the index.
//!
//! [`TokenCursor`] is the fast path, for tokens of the common forms. It hands every other form to
//! the slow paths in the other modules, which can stop at the end of a chunk and carry on later.

mod cursor;
mod string;
mod whitespace;
mod word;

pub use cursor::TokenCursor;
