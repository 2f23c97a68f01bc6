//! A report of something wrong with one input, which names flags where the library names options.

use std::io;

use stackjson::{Error, ErrorKind, Excerpt};

/// The options that the library's messages may name. Each has a flag of the same name.
const OPTIONS: [&str; 10] = [
    "allow_comments",
    "allow_non_finite",
    "allow_trailing_commas",
    "max_depth",
    "max_document_bytes",
    "max_token_bytes",
    "max_values",
    "reject_bom",
    "reject_duplicates",
    "replace_lone_surrogates",
];

const SECOND_DOCUMENT: &str =
    "this looks like a second document; `--lines` reads one document a line";

#[derive(Debug)]
pub struct Diagnostic {
    pub kind: ErrorKind,
    pub message: String,
    pub hint: Option<String>,
    pub location: Option<Location>,
}

#[derive(Debug)]
pub struct Location {
    pub offset: u64,
    pub line: usize,
    pub column: usize,
    pub path: String,
    /// The text around the error, and under it a line with a caret.
    pub excerpt: Option<String>,
}

impl Diagnostic {
    pub fn from_parse_error(error: &Error, excerpt: Option<Excerpt<'_>>) -> Self {
        let location = (!error.is_io()).then(|| Location {
            offset: error.offset(),
            line: error.line(),
            column: error.column(),
            path: error.path().to_owned(),
            excerpt: excerpt.map(|excerpt| excerpt.to_string()),
        });
        Self {
            kind: error.kind(),
            message: with_flags(error.message()),
            hint: hint(error),
            location,
        }
    }

    pub fn from_io_error(error: &io::Error) -> Self {
        Self { kind: ErrorKind::Io, message: error.to_string(), hint: None, location: None }
    }

    /// The input is valid, but is not what was asked for.
    pub fn about_content(message: String) -> Self {
        Self { kind: ErrorKind::Data, message, hint: None, location: None }
    }

    /// Rewords the message and the hint for a document that is one line of JSON Lines.
    pub fn for_json_lines(mut self) -> Self {
        let hint = match self.kind {
            ErrorKind::UnexpectedEnd => {
                self.message = self.message.replace("the end of the input", "the end of the line");
                "the line may be cut off; if the document spans lines, leave out `--lines`"
            }
            ErrorKind::TrailingContent if self.hint.as_deref() == Some(SECOND_DOCUMENT) => {
                "each document needs a line of its own, which ends with LF or CRLF, not CR alone"
            }
            _ => return self,
        };
        Self { hint: Some(hint.into()), ..self }
    }

    /// Whether nothing more can be read from the input.
    pub fn ends_input(&self) -> bool {
        matches!(self.kind, ErrorKind::Io | ErrorKind::Encoding)
    }
}

fn hint(error: &Error) -> Option<String> {
    match (error.kind(), error.hint()?) {
        // The library's hint is to transcode the input, which the command has already done.
        (ErrorKind::Encoding, _) => None,
        (ErrorKind::TrailingContent, hint) if hint.contains("JSON Lines") => {
            Some(SECOND_DOCUMENT.into())
        }
        (_, hint) => Some(with_flags(hint.to_owned())),
    }
}

fn with_flags(mut text: String) -> String {
    for option in OPTIONS {
        if text.contains(option) {
            text =
                text.replace(&format!("`{option}`"), &format!("`--{}`", option.replace('_', "-")));
        }
    }
    text
}
