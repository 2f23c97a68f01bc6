use core::fmt;

/// What kind of fault an [`Error`](crate::Error) is. It displays as its name in `snake_case`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside the document, or is empty.
    UnexpectedEnd,
    /// A token, or a character that starts none, stands where the grammar has no place for it.
    UnexpectedToken,
    /// Something follows the document.
    TrailingContent,
    /// A number is malformed.
    InvalidNumber,
    /// A word starts like a literal, but is not one.
    InvalidLiteral,
    /// A backslash starts no valid escape.
    InvalidEscape,
    /// An escape is half of a surrogate pair.
    LoneSurrogate,
    /// A string has a control character that is not escaped.
    ControlCharacter,
    /// The input is not valid UTF-8.
    InvalidUtf8,
    /// The input is UTF-16 or UTF-32, or claims to be and is not valid, or is compressed.
    Encoding,
    /// An object has a key twice, and the options refuse that.
    DuplicateKey,
    /// The nesting passes `max_depth`, or the limit for typed decoding.
    DepthLimit,
    /// A string or number passes `max_token_bytes`.
    TokenLimit,
    /// The document passes `max_document_bytes`, or is more than a `Document` can address.
    SizeLimit,
    /// The document passes `max_values`.
    ValueLimit,
    /// Reading or writing failed.
    Io,
    /// The builder gave an error of its own.
    Builder,
    /// Valid JSON does not fit the type asked for, or a value cannot be written as JSON.
    Data,
}

/// The broad class of an [`Error`](crate::Error).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Category {
    /// The input is not JSON, or not the JSON that the options allow.
    Syntax,
    /// The input ended too soon.
    Eof,
    /// The input passed a limit.
    Limit,
    /// Reading or writing failed.
    Io,
    /// The builder gave an error of its own.
    Builder,
    /// Valid JSON does not fit the type asked for, or a value cannot be written as JSON.
    Data,
}

impl ErrorKind {
    pub(crate) fn category(self) -> Category {
        self.describe().0
    }

    fn describe(self) -> (Category, &'static str) {
        match self {
            Self::UnexpectedEnd => (Category::Eof, "unexpected_end"),
            Self::UnexpectedToken => (Category::Syntax, "unexpected_token"),
            Self::TrailingContent => (Category::Syntax, "trailing_content"),
            Self::InvalidNumber => (Category::Syntax, "invalid_number"),
            Self::InvalidLiteral => (Category::Syntax, "invalid_literal"),
            Self::InvalidEscape => (Category::Syntax, "invalid_escape"),
            Self::LoneSurrogate => (Category::Syntax, "lone_surrogate"),
            Self::ControlCharacter => (Category::Syntax, "control_character"),
            Self::InvalidUtf8 => (Category::Syntax, "invalid_utf8"),
            Self::Encoding => (Category::Syntax, "encoding"),
            Self::DuplicateKey => (Category::Syntax, "duplicate_key"),
            Self::DepthLimit => (Category::Limit, "depth_limit"),
            Self::TokenLimit => (Category::Limit, "token_limit"),
            Self::SizeLimit => (Category::Limit, "size_limit"),
            Self::ValueLimit => (Category::Limit, "value_limit"),
            Self::Io => (Category::Io, "io"),
            Self::Builder => (Category::Builder, "builder"),
            Self::Data => (Category::Data, "data"),
        }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.describe().1)
    }
}

/// How valid JSON fails to fit a type. It displays as its name in `snake_case`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataKind {
    /// An object lacks a field that the type needs.
    MissingField,
    /// An object has a field that the type refuses.
    UnknownField,
    /// An object gives a field twice.
    DuplicateField,
    /// A name is not one of an enum's variants.
    UnknownVariant,
    /// A value is of the wrong kind, such as a string or a fraction in place of an integer.
    WrongType,
    /// An array has too few or too many elements.
    WrongLength,
    /// A number is of the right kind, but the type cannot hold it.
    OutOfRange,
    /// Any other fault, such as one that a type reports in its own words.
    InvalidValue,
}

impl fmt::Display for DataKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::MissingField => "missing_field",
            Self::UnknownField => "unknown_field",
            Self::DuplicateField => "duplicate_field",
            Self::UnknownVariant => "unknown_variant",
            Self::WrongType => "wrong_type",
            Self::WrongLength => "wrong_length",
            Self::OutOfRange => "out_of_range",
            Self::InvalidValue => "invalid_value",
        })
    }
}
