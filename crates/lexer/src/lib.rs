//! Turns bytes into JSON tokens: the vector scan, UTF-8, escapes and numbers.
//!
//! It knows no grammar, so `]]:,` is four good tokens; `stackjson-parser` checks their order. The
//! widest vector instructions that the CPU has are chosen at run time.
//!
//! ```
//! use stackjson_lexer::{TokenKind, Tokens};
//!
//! let mut tokens = Tokens::new(r#"["a\n", 7]"#);
//! assert_eq!(tokens.next().unwrap()?.kind(), &TokenKind::OpenBracket);
//!
//! let string = tokens.next().unwrap()?;
//! assert_eq!(string.kind(), &TokenKind::String("a\n".into()));
//! assert_eq!(string.span().range(), 1..6);
//!
//! assert!(matches!(tokens.peek(), Some(Ok(token)) if token.kind() == &TokenKind::Comma));
//! assert_eq!(tokens.count(), 3);
//! # Ok::<(), stackjson_lexer::Error>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

// Text flows from `chunk` through `scan` into an `index`, from which `read` takes tokens.
mod chunk;
mod count;
mod digits;
mod encoding;
mod error;
mod escape;
mod fault;
mod index;
mod input;
mod level;
mod lexer;
mod number;
mod read;
mod scan;
mod settings;
mod token;
mod tokens;

pub use error::Error;
pub use input::Input;
pub use stackjson_builder::{NumberRef, Span};
pub use tokens::{Token, TokenKind, Tokens};

/// The interface that `stackjson-parser` builds on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::chunk::{Chunk, ChunkEnd};
    pub use crate::count::{count_characters, count_line_feeds};
    pub use crate::encoding::{Compression, Detected, Encoding, detect_encoding};
    pub use crate::fault::{Expected, Found, TokenFault};
    pub use crate::index::{MAX_WINDOW, Mark, ThreeMarks};
    pub use crate::level::VectorLevel;
    pub use crate::lexer::{Halt, Lexer};
    pub use crate::read::TokenCursor;
    pub use crate::settings::{Separator, Settings};
    pub use crate::token::{CutToken, Literal, NumberToken, Storage, StringMode, TextToken};

    /// What is wrong with the input.
    pub fn fault_of(error: &crate::Error) -> TokenFault {
        error.fault
    }
}
