//! Reads tokens from the index.
//!
//! - `lexer` is the state, which `window` moves through the text, and `halt` stops.
//! - `cursor` is the fast path, for tokens of the common forms.
//! - `string`, `word`, `whitespace`, `comment` and `json5` take every other form. They can stop at the
//!   end of a chunk and carry on later.

mod comment;
mod cursor;
mod halt;
mod json5;
mod lexer;
mod settings;
mod string;
mod token;
mod whitespace;
mod window;
mod word;

pub use cursor::TokenCursor;
pub use halt::Halt;
pub use lexer::Lexer;
pub use settings::Settings;
pub use token::{CutToken, Literal, StringMode, TextToken};
