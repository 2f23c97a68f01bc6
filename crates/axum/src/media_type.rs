//! What the `Content-Type` header says of a body.

use http::HeaderMap;
use http::header::CONTENT_TYPE;
use mime::Mime;

pub(crate) const JSON: &str = "application/json";
pub(crate) const LINES: &str = "application/x-ndjson";

/// How the JSON in a body is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Document,
    Lines,
}

impl Layout {
    /// Gives `None` if the body is not declared to be JSON.
    pub(crate) fn of(headers: &HeaderMap) -> Option<Self> {
        let declared: Mime = headers.get(CONTENT_TYPE)?.to_str().ok()?.parse().ok()?;
        if declared.type_() != mime::APPLICATION {
            return None;
        }
        match declared.subtype().as_str() {
            _ if declared.suffix() == Some(mime::JSON) => Some(Self::Document),
            "json" => Some(Self::Document),
            // JSON Lines has no registered type, and all of these are in use.
            "jsonl" | "jsonlines" | "ndjson" | "x-jsonlines" | "x-ndjson" => Some(Self::Lines),
            _ => None,
        }
    }
}
