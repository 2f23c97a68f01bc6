//! Lets serde's visitors and serializers raise our error, in JSON's terms.

use core::fmt;

use serde_core::{de, ser};
use stackjson_builder::InvalidNumber;

use super::{Error, ErrorKind, Printable};

impl de::Error for Error {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::of_kind(ErrorKind::Data, message)
    }

    #[cold]
    fn invalid_type(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::mismatch(expected, InJsonTerms(found))
    }

    #[cold]
    fn invalid_value(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::mismatch(expected, InJsonTerms(found))
    }

    #[cold]
    fn invalid_length(len: usize, expected: &dyn de::Expected) -> Self {
        Self::mismatch(expected, format_args!("a length of {len}"))
    }
}

impl ser::Error for Error {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::of_kind(ErrorKind::Data, message)
    }
}

/// So that `text.parse::<Number>()?` works where serde_json's `Result` was returned.
impl From<InvalidNumber> for Error {
    #[cold]
    fn from(error: InvalidNumber) -> Self {
        Self::of_kind(ErrorKind::InvalidNumber, error)
    }
}

struct InJsonTerms<'u>(de::Unexpected<'u>);

impl fmt::Display for InJsonTerms<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            de::Unexpected::Unit => f.write_str("null"),
            de::Unexpected::Bool(value) => value.fmt(f),
            de::Unexpected::Unsigned(value) => value.fmt(f),
            de::Unexpected::Signed(value) => value.fmt(f),
            de::Unexpected::Float(value) => write!(f, "{value:?}"),
            de::Unexpected::Str(value) => write!(f, "\"{}\"", Printable::short(value)),
            de::Unexpected::Seq => f.write_str("an array"),
            de::Unexpected::Map => f.write_str("an object"),
            other => other.fmt(f),
        }
    }
}
