//! Why a record does not fit a schema, and how errors become Arrow's.

use std::{fmt, io};

use arrow_schema::ArrowError;

use crate::wrong_format::WrongFormat;

/// What is wrong with a record, with its line, column and path. If the record is valid JSON that does
/// not fit the schema, `builder_error` gives a [`ColumnError`].
pub type RecordError = stackjson::Error<ColumnError>;

/// A value that does not fit its column, or a record that does not fit the schema.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}", self.prefix(), self.0.message)]
pub struct ColumnError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    column: Option<String>,
    message: String,
    can_be_skipped: bool,
}

impl ColumnError {
    #[cold]
    pub(crate) fn new(column: Option<String>, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { column, message: message.to_string(), can_be_skipped: true }))
    }

    /// Has the error reported even if bad records are skipped.
    pub(crate) fn never_skipped(mut self) -> Self {
        self.0.can_be_skipped = false;
        self
    }

    pub(crate) fn can_be_skipped(&self) -> bool {
        self.0.can_be_skipped
    }

    fn prefix(&self) -> String {
        self.column().map(|column| format!("column {column:?}: ")).unwrap_or_default()
    }

    /// The column's name after those of the columns around it, such as `user.tags.item`. Each is cut
    /// short after 100 characters. It is `None` if the fault is with the record as a whole.
    pub fn column(&self) -> Option<&str> {
        self.0.column.as_deref()
    }
}

/// The start of a name or value, which keeps a message short however long the input is.
pub(crate) fn shorten(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

pub(crate) fn into_arrow_error(error: RecordError) -> ArrowError {
    if !error.is_io() {
        return ArrowError::ExternalError(Box::new(error));
    }
    let message = error.to_string();
    match io::Error::from(error.into_untyped()).downcast::<WrongFormat>() {
        Ok(wrong) => ArrowError::JsonError(wrong.explain()),
        Err(cause) => ArrowError::IoError(message, cause),
    }
}

pub(crate) fn invalid_argument(message: impl fmt::Display) -> ArrowError {
    ArrowError::InvalidArgumentError(message.to_string())
}
