//! Something wrong with one input, in the command's words.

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
pub struct Fault {
    pub kind: ErrorKind,
    pub message: String,
    pub hint: Option<String>,
    pub place: Option<Place>,
}

#[derive(Debug)]
pub struct Place {
    pub offset: u64,
    pub line: usize,
    pub column: usize,
    pub path: String,
    /// The text around the fault, and under it a line with a caret.
    pub excerpt: Option<String>,
}

impl Fault {
    pub fn of_parse(error: &Error, excerpt: Option<Excerpt<'_>>) -> Self {
        let place = (!error.is_io()).then(|| Place {
            offset: error.offset(),
            line: error.line(),
            column: error.column(),
            path: error.path().to_owned(),
            excerpt: excerpt.map(|excerpt| excerpt.to_string()),
        });
        Self { kind: error.kind(), message: with_flags(error.message()), hint: hint(error), place }
    }

    pub fn of_io(error: &io::Error) -> Self {
        Self { kind: ErrorKind::Io, message: error.to_string(), hint: None, place: None }
    }

    /// The input is valid, but is not what was asked for.
    pub fn of_content(message: String) -> Self {
        Self { kind: ErrorKind::Data, message, hint: None, place: None }
    }

    /// Rewords what the library says of a document, for one that is a line.
    pub fn within_line(mut self) -> Self {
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
    pub fn is_final(&self) -> bool {
        matches!(self.kind, ErrorKind::Io | ErrorKind::Encoding)
    }
}

fn hint(error: &Error) -> Option<String> {
    match (error.kind(), error.hint()?) {
        // It would advise the decoding that has already been done.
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
