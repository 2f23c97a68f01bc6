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

// Each of these uses only those after it: `tokens`, `read`, `decode`, `fault`, `scan`, `text`, `level`.
mod decode;
mod fault;
mod level;
mod read;
mod scan;
mod text;
mod tokens;

pub use stackjson_builder::{NumberRef, Span};
pub use text::Input;
pub use tokens::{Error, Token, TokenKind, Tokens};

/// The interface that `stackjson-parser` builds on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::fault::{Expected, Found, TokenFault};
    pub use crate::level::VectorLevel;
    pub use crate::read::{
        CutToken, Halt, Lexer, Literal, Settings, StringMode, TextToken, TokenCursor,
    };
    pub use crate::scan::Mark;
    pub use crate::text::{Chunk, ChunkEnd, Encoding, count_characters, count_line_feeds};
}
