//! A report of something wrong with one input, which names flags where the library names options.

use std::io;

use stackjson::{Error, ErrorKind, Excerpt};

use crate::compare::{Difference, DifferenceKind};

/// What the library's messages may name, and the flag for each.
const FLAGS: [(&str, &str); 16] = [
    ("`Transcoder::replace_invalid_utf8`", "`--replace-invalid-utf8`"),
    ("`allow_comments`", "`--allow-comments`"),
    ("`allow_control_characters`", "`--allow-control-characters`"),
    ("`allow_json5`", "`--json5`"),
    ("`allow_non_finite`", "`--allow-non-finite`"),
    ("`allow_trailing_commas`", "`--allow-trailing-commas`"),
    ("`concatenated`", "`--concatenated`"),
    ("`max_depth`", "`--max-depth`"),
    ("`max_document_bytes`", "`--max-document-bytes`"),
    ("`max_token_bytes`", "`--max-token-bytes`"),
    ("`max_values`", "`--max-values`"),
    ("`reject_bom`", "`--reject-bom`"),
    ("`reject_duplicates`", "`--reject-duplicates`"),
    ("`replace_lone_surrogates`", "`--replace-lone-surrogates`"),
    ("`round_integers`", "`--round-integers`"),
    ("`sequence`", "`--seq`"),
];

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

    /// The input is valid, but is not what formatting would make of it.
    pub fn not_formatted(Difference { line, kind }: Difference) -> Self {
        let line_ends = format!("not formatted: only the line ends differ, from line {line} on");
        let other = format!("not formatted: line {line} is the first that differs");
        let (message, hint) = match kind {
            DifferenceKind::AllCrlf => {
                (line_ends, Some("`--crlf` ends lines with CRLF, as this file does"))
            }
            DifferenceKind::LineEnds => (line_ends, None),
            DifferenceKind::Tab => (other, Some("`--tabs` indents with tabs, as this file does")),
            DifferenceKind::Other => (other, None),
        };
        Self { hint: hint.map(String::from), ..Self::about_content(message) }
    }

    /// Reports the damage in place of this error in the text, which becomes the hint.
    pub fn in_damaged_archive(self, damage: &io::Error) -> Self {
        let hint = self.location.map(|Location { line, column, .. }| {
            format!("this may be the cause of an error at {line}:{column}: {}", self.message)
        });
        Self { hint, ..Self::from_io_error(damage) }
    }

    /// Adds that this error in the text may come from damage that nothing has ruled out.
    pub fn in_unverified_archive(self) -> Self {
        let doubt = "the archive was not read to its end, so it may be damaged";
        let hint = self.hint.map_or(doubt.into(), |hint| format!("{hint}; {doubt}"));
        Self { hint: Some(hint), ..self }
    }

    /// Whether nothing more can be read from the input.
    pub fn ends_input(&self) -> bool {
        matches!(self.kind, ErrorKind::Io | ErrorKind::Encoding)
    }
}

fn hint(error: &Error) -> Option<String> {
    Some(match (error.kind(), error.hint()?) {
        // The command has already transcoded the input, so that hint would not help.
        (ErrorKind::Encoding, hint) if hint.contains("`Transcoder`") => return None,
        // `--lines` is of use only if the first document was on a line of its own.
        (ErrorKind::TrailingContent, hint) if hint.contains("JSON Lines") => match error.line() {
            2 => {
                "this looks like a second document; `--lines` reads one document a line, \
                  and `--concatenated` documents however they are laid out"
            }
            _ => "this looks like a second document; `--concatenated` reads one after another",
        }
        .into(),
        (_, hint) => with_flags(hint.to_owned()),
    })
}

pub fn with_flags(text: String) -> String {
    FLAGS.iter().fold(
        text,
        |text, (name, flag)| if text.contains(name) { text.replace(name, flag) } else { text },
    )
}
