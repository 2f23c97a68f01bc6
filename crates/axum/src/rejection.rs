//! Why a request was refused, and the problem document that says so.

use std::error::Error as StdError;
use std::iter::successors;

use axum_core::response::{IntoResponse, Response};
use http::header::CONTENT_TYPE;
use http::{HeaderValue, StatusCode};
use http_body_util::LengthLimitError;
use stackjson::{Error, Map, Value};

/// Why the body of a request was refused.
///
/// As a response it is an RFC 9457 problem document, which names no option of stackjson. Beside `title`,
/// `status` and `detail` it has a [`code`](Self::code), and for a fault in the JSON the `pointer`, `line`,
/// `column` and any `field`.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct JsonRejection(Fault);

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("the content type has to be `application/json`")]
    NotJson,
    #[error("the content type has to be `application/json` or `application/x-ndjson`")]
    NotRecords,
    #[error("the body is too large")]
    TooLarge,
    #[error("the body could not be read to its end")]
    Unreadable(#[source] Box<dyn StdError + Send + Sync>),
    #[error(transparent)]
    Json(Error),
    /// A fault in one record, after which the next can be read.
    #[error(transparent)]
    Record(Error),
}

impl Fault {
    /// The fault for an error that the body itself has given.
    pub(crate) fn of_body(error: axum_core::Error) -> Self {
        // Each layer that wraps the body wraps its errors too.
        let outermost: &dyn StdError = &error;
        let mut causes = successors(Some(outermost), |&cause| cause.source());
        if causes.any(<dyn StdError>::is::<LengthLimitError>) {
            Self::TooLarge
        } else {
            Self::Unreadable(error.into_inner())
        }
    }
}

impl From<Fault> for JsonRejection {
    fn from(fault: Fault) -> Self {
        Self(fault)
    }
}

impl JsonRejection {
    /// 415 for the wrong content type, 413 past axum's `DefaultBodyLimit`, 422 for JSON that does not fit
    /// the type, and otherwise 400.
    pub fn status(&self) -> StatusCode {
        match &self.0 {
            Fault::NotJson | Fault::NotRecords => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Fault::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            _ if self.json_error().is_some_and(Error::is_data) => StatusCode::UNPROCESSABLE_ENTITY,
            _ => StatusCode::BAD_REQUEST,
        }
    }

    /// A name for the fault that stays the same in every release: `unsupported_media_type`,
    /// `body_too_large`, `unreadable_body`, or the name of a [`DataKind`](stackjson::error::DataKind) or
    /// else of an [`ErrorKind`](stackjson::ErrorKind).
    pub fn code(&self) -> String {
        match &self.0 {
            Fault::NotJson | Fault::NotRecords => "unsupported_media_type".into(),
            Fault::TooLarge => "body_too_large".into(),
            Fault::Unreadable(_) => "unreadable_body".into(),
            Fault::Json(error) | Fault::Record(error) => {
                error.data_kind().map_or_else(|| error.kind().to_string(), |kind| kind.to_string())
            }
        }
    }

    /// What is wrong, in words for the sender: the `detail` of the problem document.
    pub fn body_text(&self) -> String {
        self.json_error().map_or_else(|| self.to_string(), Error::plain_message)
    }

    /// Whether only one record of a [`JsonRecords`](crate::JsonRecords) is at fault, so that it can be
    /// skipped. After any other rejection the rest of the body is not read.
    pub fn is_skippable(&self) -> bool {
        matches!(self.0, Fault::Record(_))
    }

    /// The parser's error, if the fault is in the JSON.
    pub fn json_error(&self) -> Option<&Error> {
        match &self.0 {
            Fault::Json(error) | Fault::Record(error) => Some(error),
            _ => None,
        }
    }
}

impl IntoResponse for JsonRejection {
    fn into_response(self) -> Response {
        let (code, detail) = (&self.code(), &self.body_text());
        Problem { status: self.status(), code, detail, cause: self.json_error() }.into_response()
    }
}

/// An RFC 9457 problem document. It has no `type`, so its title is that of its status.
pub(crate) struct Problem<'p> {
    pub(crate) status: StatusCode,
    pub(crate) code: &'p str,
    pub(crate) detail: &'p str,
    /// The error whose place in the request is given.
    pub(crate) cause: Option<&'p Error>,
}

impl IntoResponse for Problem<'_> {
    fn into_response(self) -> Response {
        let mut members = Map::new();
        let mut add = |name: &str, value: Value| drop(members.insert(name.to_owned(), value));
        add("title", self.status.canonical_reason().into());
        add("status", self.status.as_u16().into());
        add("detail", self.detail.into());
        add("code", self.code.into());
        if let Some(error) = self.cause {
            add("pointer", error.path().into());
            add("line", error.line().into());
            add("column", error.column().into());
            if let Some(field) = error.field() {
                add("field", field.into());
            }
        }
        let headers = [(CONTENT_TYPE, HeaderValue::from_static("application/problem+json"))];
        (self.status, headers, Value::Object(members).to_string()).into_response()
    }
}
