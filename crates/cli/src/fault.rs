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
            Some("this looks like a second document; `--lines` reads one document a line".into())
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
