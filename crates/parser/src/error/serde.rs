//! Lets serde's visitors and serializers raise our error, in JSON's terms.

use core::fmt;

use serde_core::{de, ser};
use stackjson_builder::InvalidNumber;

use super::{DataKind, Error, ErrorKind, Printable, Report};

impl de::Error for Error {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::of_kind(ErrorKind::Data, message)
    }

    #[cold]
    fn invalid_type(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::misfit(DataKind::WrongType, &expected, &InJsonTerms(found))
    }

    #[cold]
    fn invalid_value(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        use de::Unexpected::{Float, Signed, Unsigned};
        let is_number = matches!(found, Unsigned(_) | Signed(_) | Float(_));
        let kind = if is_number { DataKind::OutOfRange } else { DataKind::InvalidValue };
        Self::misfit(kind, &expected, &InJsonTerms(found))
    }

    #[cold]
    fn invalid_length(len: usize, expected: &dyn de::Expected) -> Self {
        Self::misfit(DataKind::WrongLength, &expected, &format_args!("a length of {len}"))
    }

    #[cold]
    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        let message = de::value::Error::unknown_variant(variant, expected);
        about_field(DataKind::UnknownVariant, variant, format_args!("{message}"))
    }

    #[cold]
    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        let message = de::value::Error::unknown_field(field, expected);
        about_field(DataKind::UnknownField, field, format_args!("{message}"))
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        about_field(DataKind::MissingField, field, format_args!("missing field `{field}`"))
    }

    #[cold]
    fn duplicate_field(field: &'static str) -> Self {
        about_field(DataKind::DuplicateField, field, format_args!("duplicate field `{field}`"))
    }
}

fn about_field(data_kind: DataKind, name: &str, message: fmt::Arguments<'_>) -> Error {
    let mut report = Report::new(ErrorKind::Data, message);
    (report.data_kind, report.field) = (data_kind, Some(name.into()));
    Error::from_report(report)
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
            de::Unexpected::Float(value) => f.write_str(zmij::Buffer::new().format(value)),
            de::Unexpected::Str(value) => write!(f, "\"{}\"", Printable::short(value)),
            de::Unexpected::Seq => f.write_str("an array"),
            de::Unexpected::Map => f.write_str("an object"),
            other => other.fmt(f),
        }
    }
}
