use crate::fault::{Found, TokenFault};

/// Input that is not a JSON token.
///
/// ```
/// # mod stackjson { pub use stackjson_lexer as lexer; }
/// let error = stackjson::lexer::Tokens::new("1.e5").next().unwrap().unwrap_err();
/// assert_eq!(error.to_string(), "expected a digit, found `e` at offset 2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault} at offset {offset}")]
pub struct Error {
    pub(crate) fault: TokenFault,
    pub(crate) offset: u64,
}

impl Error {
    /// Where the fault is, in bytes from the start of the input.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Whether the input ended inside a token.
    pub fn is_eof(&self) -> bool {
        matches!(self.fault, TokenFault::Unexpected { found: Found::End, .. })
    }
}
