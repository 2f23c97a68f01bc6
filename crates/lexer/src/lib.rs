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

#[doc(hidden)]
mod chunk;
mod comment;
#[doc(hidden)]
mod count;
#[doc(hidden)]
mod cursor;
mod digits;
#[doc(hidden)]
mod encoding;
mod error;
mod escape;
#[doc(hidden)]
mod index;
mod input;
mod level;
#[doc(hidden)]
mod lexer;
#[doc(hidden)]
mod number;
#[doc(hidden)]
mod problem;
mod scan;
mod string;
mod tokens;
#[doc(hidden)]
mod word;

pub use error::Error;
pub use input::Input;
pub use stackjson_builder::{NumberRef, Span};
pub use tokens::{Token, TokenKind, Tokens};

/// What the other stackjson crates build on. It may change in any release.
#[doc(hidden)]
pub mod raw {
    pub use crate::chunk::{Chunk, Edge};
    pub use crate::count::{count_characters, count_line_feeds};
    pub use crate::cursor::{Cursor, Lexeme, Literal, Place, Strings};
    pub use crate::encoding::{Encoding, Sniffed, sniff};
    pub use crate::index::{Lead, Leads, MAX_WINDOW};
    pub use crate::level::VectorLevel;
    pub use crate::lexer::{Halt, Lexer, Settings};
    pub use crate::number::Numeral;
    pub use crate::problem::{Expected, Found, Problem};
    pub use crate::word::Salvage;
}
