//! Why a record does not fit a schema, and how errors become Arrow's.

use std::fmt;

use arrow_schema::ArrowError;

/// What is wrong with a record, with its line, column and path. If the record is valid JSON that does
/// not fit the schema, `builder_error` gives a [`ColumnError`].
pub type RecordError = stackjson::Error<ColumnError>;

/// A value that does not fit its column, or a record that does not fit the schema.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    column: Option<String>,
    message: String,
}

impl ColumnError {
    #[cold]
    pub(crate) fn new(column: Option<String>, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { column, message: message.to_string() }))
    }

    /// The column's name after those of the columns around it, such as `user.tags.item`. Each is cut
    /// short after 100 characters. It is `None` if the fault is with the record as a whole.
    pub fn column(&self) -> Option<&str> {
        self.0.column.as_deref()
    }
}

impl fmt::Display for ColumnError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(column) = self.column() {
            write!(f, "column {column:?}: ")?;
        }
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for ColumnError {}

/// The start of a name or value, which keeps a message short however long the input is.
pub(crate) fn shorten(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

pub(crate) fn into_arrow_error(error: RecordError) -> ArrowError {
    if error.is_io() {
        ArrowError::IoError(error.to_string(), error.into_untyped().into())
    } else {
        ArrowError::ExternalError(Box::new(error))
    }
}

pub(crate) fn invalid_argument(message: impl fmt::Display) -> ArrowError {
    ArrowError::InvalidArgumentError(message.to_string())
}
