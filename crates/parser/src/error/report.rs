//! Puts faults into words.

use alloc::string::{String, ToString};
use core::fmt;

use stackjson_lexer::raw::{Expected, Found, Problem};

use super::{ErrorKind, Printable, hint};
use crate::context::Fault;
use crate::options::Options;
use crate::position::Position;
use crate::state::State;

/// All of an error but its cause, which cannot be cloned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Report {
    pub(crate) kind: ErrorKind,
    pub(crate) message: String,
    /// What was expected, and what was found.
    pub(crate) mismatch: Option<(String, String)>,
    pub(crate) hint: Option<&'static str>,
    pub(crate) position: Option<Position>,
    pub(crate) path: String,
    #[cfg(feature = "std")]
    pub(crate) io_kind: Option<std::io::ErrorKind>,
}

#[derive(Debug, thiserror::Error)]
enum Limit {
    #[error("the nesting passes the limit of {0} levels, which `max_depth` raises")]
    Depth(usize),
    #[error("a string or number passes the limit of {0} bytes, which `max_token_bytes` raises")]
    Token(usize),
    #[error("the document passes the limit of {0} bytes, which `max_document_bytes` raises")]
    Size(u64),
    #[error("the document passes the limit of {0} values, which `max_values` raises")]
    Values(u64),
}

impl Report {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            message: printable(message),
            mismatch: None,
            hint: None,
            position: None,
            path: String::new(),
            #[cfg(feature = "std")]
            io_kind: None,
        }
    }

    pub(crate) fn mismatch(
        kind: ErrorKind,
        expected: impl fmt::Display,
        found: impl fmt::Display,
    ) -> Self {
        let (expected, found) = (printable(expected), printable(found));
        let report = Self::new(kind, format_args!("expected {expected}, found {found}"));
        Self { mismatch: Some((expected, found)), ..report }
    }

    pub(crate) fn of_fault(fault: Fault, state: State, options: &Options) -> Self {
        match fault {
            Fault::Unexpected(found) => {
                let kind = match (found, state) {
                    (Found::End, _) => ErrorKind::UnexpectedEnd,
                    (_, State::End) => ErrorKind::TrailingContent,
                    _ => ErrorKind::UnexpectedToken,
                };
                let hint = hint::between_tokens(state, found);
                Self { hint, ..Self::mismatch(kind, state.expects(), found) }
            }
            Fault::DuplicateKey => {
                Self::new(ErrorKind::DuplicateKey, "the object already has this key")
            }
            Fault::TooDeep => Self::new(ErrorKind::DepthLimit, Limit::Depth(options.max_depth)),
            Fault::TooManyValues => {
                Self::new(ErrorKind::ValueLimit, Limit::Values(options.max_values))
            }
        }
    }

    pub(crate) fn of_problem(problem: Problem, options: &Options) -> Self {
        let report = match problem {
            Problem::Unexpected { expected, found } => {
                let kind =
                    if found == Found::End { ErrorKind::UnexpectedEnd } else { kind_of(expected) };
                Self::mismatch(kind, expected.describe(), found)
            }
            Problem::LoneSurrogate(_) => Self::new(ErrorKind::LoneSurrogate, problem),
            Problem::BadByte(_) | Problem::CutCharacter(_) => {
                Self::new(ErrorKind::InvalidUtf8, problem)
            }
            Problem::Foreign(_) => Self::new(ErrorKind::Encoding, problem),
            Problem::TokenTooLong => {
                Self::new(ErrorKind::TokenLimit, Limit::Token(options.lexer.max_token_bytes))
            }
            Problem::PastDeadline => {
                Self::new(ErrorKind::SizeLimit, Limit::Size(options.max_document_bytes))
            }
        };
        Self { hint: hint::within_token(problem), ..report }
    }

    pub(crate) fn place(&mut self, position: Position, path: String) {
        (self.position, self.path) = (Some(position), path);
    }
}

fn kind_of(expected: Expected) -> ErrorKind {
    match expected {
        Expected::StringCharacter => ErrorKind::ControlCharacter,
        Expected::Escape | Expected::HexDigit => ErrorKind::InvalidEscape,
        Expected::Digit | Expected::EndOfNumber => ErrorKind::InvalidNumber,
        Expected::Literal(_) | Expected::EndOfLiteral => ErrorKind::InvalidLiteral,
        Expected::Token
        | Expected::ClosingQuote
        | Expected::CommentStart
        | Expected::CommentEnd => ErrorKind::UnexpectedToken,
    }
}

fn printable(text: impl fmt::Display) -> String {
    Printable::message(&text.to_string()).to_string()
}
