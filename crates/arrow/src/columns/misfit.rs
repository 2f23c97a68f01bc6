//! Why a column refuses a value, in words.

use arrow_schema::{DataType, Field};
use stackjson::WriteError;

use crate::error::shorten;

/// A refusal that does not know its column yet. It is one pointer wide, to keep results small.
pub(crate) struct Misfit(Box<Reason>);

enum Reason {
    /// This value is not one of the column's type.
    Found(String),
    Null,
    Other(String),
}

impl Misfit {
    #[cold]
    fn new(reason: Reason) -> Self {
        Self(Box::new(reason))
    }

    #[cold]
    pub(super) fn kind(found: &str) -> Self {
        Self::new(Reason::Found(found.into()))
    }

    #[cold]
    pub(super) fn number(text: &str) -> Self {
        Self::new(Reason::Found(shorten(text)))
    }

    #[cold]
    pub(crate) fn rounded(text: &str) -> Self {
        Self::new(Reason::Found(format!("{}, which it would round", shorten(text))))
    }

    #[cold]
    pub(crate) fn string(text: &str) -> Self {
        Self::new(Reason::Found(format!("the string {:?}", shorten(text))))
    }

    #[cold]
    pub(super) fn null() -> Self {
        Self::new(Reason::Null)
    }

    #[cold]
    pub(super) fn missing() -> Self {
        Self::new(Reason::Other("the field is missing, and is not nullable".into()))
    }

    #[cold]
    pub(super) fn length(expected: usize, found: usize) -> Self {
        Self::new(Reason::Other(format!("expected {expected} elements, found {found}")))
    }

    #[cold]
    pub(super) fn overflow() -> Self {
        Self::new(Reason::Other("the batch has more than 32-bit offsets can address".into()))
    }

    #[cold]
    pub(crate) fn too_sparse() -> Self {
        let message = "the record would fill too many cells with nulls; \
            read this column as a map or as JSON text";
        Self::new(Reason::Other(message.into()))
    }

    #[cold]
    pub(super) fn long_pointers() -> Self {
        Self::new(Reason::Other("the pointers to the record's drift are too long to keep".into()))
    }

    #[cold]
    pub(crate) fn lost_value() -> Self {
        Self::new(Reason::Other("a key is repeated without a value".into()))
    }

    #[cold]
    pub(super) fn not_json(number: &str) -> Self {
        Self::new(Reason::Other(format!("{number} cannot be kept as JSON text")))
    }

    #[cold]
    pub(crate) fn unknown_field(key: &str) -> Self {
        Self::new(Reason::Other(format!("the field {:?} is not in the schema", shorten(key))))
    }

    /// Whether a value is not of its column's type, so that JSON text could hold it instead.
    pub(crate) fn is_of_type(&self) -> bool {
        matches!(*self.0, Reason::Found(_))
    }

    pub(super) fn describe(self, field: &Field) -> String {
        // A nested type is named by its kind, since its whole name can be as long as the schema.
        let expected = match field.data_type() {
            DataType::Struct(_) | DataType::Map(..) => "an object".into(),
            nested if nested.is_nested() => "an array".into(),
            scalar => scalar.to_string(),
        };
        match *self.0 {
            Reason::Found(found) => format!("expected {expected}, found {found}"),
            Reason::Null => format!("expected {expected} that is not nullable, found null"),
            Reason::Other(message) => message,
        }
    }
}

impl From<WriteError> for Misfit {
    #[cold]
    fn from(error: WriteError) -> Self {
        Self::new(Reason::Other(error.to_string()))
    }
}
