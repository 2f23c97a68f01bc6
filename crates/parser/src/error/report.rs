//! Puts faults into words.

use alloc::string::{String, ToString};
use core::fmt;

use stackjson_lexer::internal::{Expected, Found, Lexer, Mark, TokenFault};

use super::{DataKind, ErrorKind, Path, Position, Printable, hint};
use crate::grammar::{GrammarFault, Limit, State};
use crate::options::Options;

/// All of an error but its cause, which cannot be cloned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Report {
    pub(crate) kind: ErrorKind,
    /// It matters only if `kind` is `Data`.
    pub(crate) data_kind: DataKind,
    pub(crate) message: String,
    /// The option that raises the limit which was passed.
    pub(crate) option: Option<&'static str>,
    /// The name of the field or variant at fault.
    pub(crate) field: Option<String>,
    /// What was expected, and what was found.
    pub(crate) mismatch: Option<(String, String)>,
    pub(crate) hint: Option<&'static str>,
    pub(crate) position: Option<Position>,
    pub(crate) path: Path,
    #[cfg(feature = "std")]
    pub(crate) io_kind: Option<std::io::ErrorKind>,
}

impl Report {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            data_kind: DataKind::InvalidValue,
            message: printable(message),
            option: None,
            field: None,
            mismatch: None,
            hint: None,
            position: None,
            path: Path::default(),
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

    /// The message, with the option that it may call for.
    pub(crate) fn message(&self) -> String {
        match self.option {
            Some(option) => alloc::format!("{}, which `{option}` raises", self.message),
            None => self.message.clone(),
        }
    }

    pub(crate) fn of_grammar(
        fault: GrammarFault,
        state: State,
        options: &Options,
        lexer: &Lexer,
    ) -> Self {
        match fault {
            GrammarFault::Unexpected(found) => {
                let kind = match state {
                    State::End => ErrorKind::TrailingContent,
                    _ => ErrorKind::UnexpectedToken,
                };
                let expected = state.expects().unwrap_or(end_of_document(lexer));
                let hint = hint::between_tokens(state, found, lexer);
                Self { hint, ..Self::unexpected(kind, expected, found, lexer) }
            }
            GrammarFault::DuplicateKey => {
                Self::new(ErrorKind::DuplicateKey, "the object already has this key")
            }
            GrammarFault::Limit(limit) => Self::of_limit(limit, options),
        }
    }

    pub(crate) fn of_token(fault: TokenFault, options: &Options, lexer: &Lexer) -> Self {
        let report = match fault {
            TokenFault::Unexpected { expected, found } => {
                Self::unexpected(kind_of(expected), expected.describe(), found, lexer)
            }
            TokenFault::LoneSurrogate(_) => Self::new(ErrorKind::LoneSurrogate, fault),
            TokenFault::BadByte(_) | TokenFault::CutCharacter(_) => {
                Self::new(ErrorKind::InvalidUtf8, fault)
            }
            TokenFault::Foreign(_) | TokenFault::Compressed(_) => {
                Self::new(ErrorKind::Encoding, fault)
            }
            TokenFault::TokenTooLong => Self::of_limit(Limit::TokenBytes, options),
            TokenFault::CommentTooLong => Self::of_limit(Limit::CommentBytes, options),
            TokenFault::DocumentTooLong => Self::of_limit(Limit::DocumentBytes, options),
        };
        Self { hint: hint::within_token(fault, lexer), ..report }
    }

    /// The error is of this `kind` unless it is the end that was found.
    pub(crate) fn unexpected(kind: ErrorKind, expected: &str, found: Found, lexer: &Lexer) -> Self {
        match found {
            Found::End => {
                Self::mismatch(ErrorKind::UnexpectedEnd, expected, end_of_document(lexer))
            }
            Found::Character(_) => Self::mismatch(kind, expected, found),
        }
    }

    fn of_limit(limit: Limit, options: &Options) -> Self {
        let (kind, message, option) = limit.describe(options);
        Self { option: Some(option), ..Self::new(kind, message) }
    }
}

fn end_of_document(lexer: &Lexer) -> &'static str {
    match lexer.separator() {
        None => "the end of the input",
        Some(Mark::LINE_FEED) => "the end of the line",
        Some(_) => "the end of the record",
    }
}

fn kind_of(expected: Expected) -> ErrorKind {
    match expected {
        Expected::StringCharacter => ErrorKind::ControlCharacter,
        Expected::Escape | Expected::HexDigit | Expected::NoOctal => ErrorKind::InvalidEscape,
        Expected::Digit | Expected::EndOfNumber | Expected::ShorterHex => ErrorKind::InvalidNumber,
        Expected::Literal(_) | Expected::EndOfLiteral => ErrorKind::InvalidLiteral,
        Expected::Token
        | Expected::Name
        | Expected::ClosingQuote
        | Expected::CommentStart
        | Expected::CommentEnd => ErrorKind::UnexpectedToken,
    }
}

fn printable(text: impl fmt::Display) -> String {
    Printable::message(&text.to_string()).to_string()
}
