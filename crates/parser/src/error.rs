//! What went wrong, and where. Nothing here runs until there is an error, except that lines are
//! counted before a chunk of a stream is dropped.

mod excerpt;
pub(crate) mod hint;
#[cfg(feature = "std")]
mod path;
#[cfg(not(feature = "std"))]
#[path = "error/plain_path.rs"]
mod path;
mod position;
mod printable;
mod report;
#[cfg(feature = "serde")]
mod serde;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::convert::Infallible;
use core::fmt;

use stackjson_lexer::Input;

pub use excerpt::Excerpt;
pub(crate) use path::{Path, PathCache};
pub(crate) use position::{Distance, Locator, Position};
pub use printable::Printable;
pub(crate) use report::Report;

pub(crate) use crate::error_kind::ErrorKind;
use crate::error_kind::{Category, DataKind};

/// What went wrong, and where.
///
/// `E` is the builder's own error type. Whatever the input, the displayed text is one short line
/// with no control characters. It includes the message of a builder's or an I/O error, so neither
/// is a `source` too.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{ErrorKind, validate};
///
/// let source = r#"{"tags": ["a" "b"]}"#;
/// let error = validate(source).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
/// assert_eq!(error.to_string(), "/tags: expected `,` or `]`, found `\"` at line 1 column 15");
/// assert_eq!(error.excerpt(source).to_string(), "{\"tags\": [\"a\" \"b\"]}\n              ^");
/// ```
#[derive(thiserror::Error)]
pub struct Error<E = Infallible>(Box<Inner<E>>);

struct Inner<E> {
    report: Report,
    cause: Cause<E>,
}

enum Cause<E> {
    None,
    Builder(E),
    #[cfg(feature = "std")]
    Io(std::io::Error),
}

impl<E> Error<E> {
    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.report.kind
    }

    /// The broad class of the fault.
    pub fn classify(&self) -> Category {
        self.kind().category()
    }

    /// Whether the input is not JSON, other than by ending too soon.
    pub fn is_syntax(&self) -> bool {
        self.classify() == Category::Syntax
    }

    /// Whether the input ended too soon, so that more of it might have made it valid.
    pub fn is_eof(&self) -> bool {
        self.classify() == Category::Eof
    }

    /// Whether the input passed a limit.
    pub fn is_limit(&self) -> bool {
        self.classify() == Category::Limit
    }

    /// Whether reading or writing failed.
    pub fn is_io(&self) -> bool {
        self.classify() == Category::Io
    }

    /// Whether valid JSON did not fit the type asked for, or a value cannot be written as JSON.
    pub fn is_data(&self) -> bool {
        self.classify() == Category::Data
    }

    /// How the value fails to fit, if this [is a data error](Self::is_data).
    pub fn data_kind(&self) -> Option<DataKind> {
        self.is_data().then_some(self.0.report.data_kind)
    }

    /// The name of the field that is missing, unknown or repeated, or of the variant that is unknown. It
    /// is whole and raw, like the [`path`](Self::path), which for a missing field leads to its object.
    pub fn field(&self) -> Option<&str> {
        self.0.report.field.as_deref()
    }

    /// Where the fault is, in bytes from the start of the input. It is 0 if there was no text.
    pub fn offset(&self) -> u64 {
        self.0.report.position.map_or(0, |position| position.offset)
    }

    /// The line of the fault, from 1; lines end at U+000A. It is 0 if there was no text.
    pub fn line(&self) -> usize {
        self.0.report.position.map_or(0, |position| saturate(position.line))
    }

    /// The column of the fault, from 1, in characters. It is 0 if there was no text.
    pub fn column(&self) -> usize {
        self.0.report.position.map_or(0, |position| saturate(position.column))
    }

    /// The JSON Pointer to the value at fault or, between two values, to their container. It is
    /// whole and raw, where the displayed error shortens it and escapes control characters.
    pub fn path(&self) -> &str {
        self.0.report.path.as_str()
    }

    /// What should have stood there, such as ``"`,` or `]`"``, if that is the fault.
    pub fn expected(&self) -> Option<&str> {
        self.0.report.mismatch.as_ref().map(|(expected, _)| expected.as_str())
    }

    /// What stood there instead of what was [expected](Self::expected).
    pub fn found(&self) -> Option<&str> {
        self.0.report.mismatch.as_ref().map(|(_, found)| found.as_str())
    }

    /// Advice, if the fault looks like a common slip.
    pub fn hint(&self) -> Option<&str> {
        self.0.report.hint
    }

    /// The builder's own error, if that is what this is.
    pub fn builder_error(&self) -> Option<&E> {
        match &self.0.cause {
            Cause::Builder(error) => Some(error),
            _ => None,
        }
    }

    /// The builder's own error, by value.
    ///
    /// # Errors
    ///
    /// Any other error is given back.
    pub fn into_builder_error(self) -> Result<E, Error> {
        match self.map_builder_error() {
            (_, Some(error)) => Ok(error),
            (other, None) => Err(other),
        }
    }

    /// The kind of the I/O error, if that is what this is.
    #[cfg(feature = "std")]
    pub fn io_error_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.report.io_kind
    }

    /// The line of `source` around the fault, with a caret under it.
    pub fn excerpt<'s>(&self, source: &'s (impl Input + ?Sized)) -> Excerpt<'s> {
        let bytes = source.input_bytes();
        Excerpt::new(bytes, saturate(self.offset()).min(bytes.len()), 0)
    }

    /// Like [`excerpt`](Self::excerpt), when you have only the part of a stream that starts at
    /// offset `start`. Gives `None` if the fault is not in that part.
    pub fn excerpt_in<'s>(
        &self,
        part: &'s (impl Input + ?Sized),
        start: u64,
    ) -> Option<Excerpt<'s>> {
        let (bytes, at) = (part.input_bytes(), saturate(self.offset().checked_sub(start)?));
        (at <= bytes.len()).then(|| Excerpt::new(bytes, at, start))
    }

    pub(crate) fn from_report(report: Report) -> Self {
        Self(Box::new(Inner { report, cause: Cause::None }))
    }

    #[cold]
    pub(crate) fn of_builder(error: E) -> Self {
        let report = Report::new(ErrorKind::Builder, "the builder refused the document");
        Self(Box::new(Inner { report, cause: Cause::Builder(error) }))
    }

    pub(crate) fn report(&self) -> &Report {
        &self.0.report
    }

    pub(crate) fn report_mut(&mut self) -> &mut Report {
        &mut self.0.report
    }

    /// Takes out any builder's error, which leaves one that can have any type.
    fn map_builder_error<F>(self) -> (Error<F>, Option<E>) {
        let Inner { report, cause } = *self.0;
        let (cause, taken) = match cause {
            Cause::None => (Cause::None, None),
            Cause::Builder(error) => (Cause::None, Some(error)),
            #[cfg(feature = "std")]
            Cause::Io(error) => (Cause::Io(error), None),
        };
        (Error(Box::new(Inner { report, cause })), taken)
    }
}

impl<E: fmt::Display> Error<E> {
    /// What is wrong, without the position, path or hint.
    pub fn message(&self) -> String {
        if self.builder_error().is_some() { self.plain_message() } else { self.0.report.message() }
    }

    /// Like [`message`](Self::message), but for a fault in the input it names no option of stackjson. So it
    /// suits the sender, who cannot change those.
    pub fn plain_message(&self) -> String {
        match self.builder_error() {
            Some(error) => Printable::message(&error.to_string()).to_string(),
            None => self.0.report.message.clone(),
        }
    }

    /// Keeps only the message of any builder's error, so that errors from different builders have
    /// one type.
    pub fn into_untyped(mut self) -> Error {
        self.0.report.message = self.plain_message();
        self.map_builder_error().0
    }
}

impl Error {
    /// An error of your own at an offset of `source`, such as the start of a span that a builder
    /// kept. It gives your message a line, a column and an [`excerpt`](Self::excerpt).
    ///
    /// ```
    /// # use stackjson_parser as stackjson;
    /// let source = "{\n  \"port\": 80800\n}";
    /// let error = stackjson::Error::at(source, 12, "no such port");
    /// assert_eq!(error.to_string(), "no such port at line 2 column 11");
    /// ```
    pub fn at(source: &(impl Input + ?Sized), offset: u64, message: impl fmt::Display) -> Self {
        let bytes = source.input_bytes();
        let mut report = Report::new(ErrorKind::Data, message);
        report.position = Some(Position::START.after(&bytes[..saturate(offset).min(bytes.len())]));
        Self::from_report(report)
    }

    /// An I/O error with no position.
    #[cfg(feature = "std")]
    #[cold]
    pub fn io(error: std::io::Error) -> Self {
        let mut report = Report::new(ErrorKind::Io, &error);
        report.io_kind = Some(error.kind());
        Self(Box::new(Inner { report, cause: Cause::Io(error) }))
    }
}

/// For the other stackjson crates. These may change in any release.
#[doc(hidden)]
impl Error {
    /// An error with no position.
    #[cold]
    pub fn of_kind(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self::from_report(Report::new(kind, message))
    }

    /// The error for a value of the wrong type, with no position.
    #[cold]
    pub fn mismatch(expected: impl fmt::Display, found: impl fmt::Display) -> Self {
        Self::misfit(DataKind::WrongType, &expected, &found)
    }

    /// A data error of any kind, with no position.
    #[doc(hidden)]
    #[cold]
    pub fn misfit(
        data_kind: DataKind,
        expected: &dyn fmt::Display,
        found: &dyn fmt::Display,
    ) -> Self {
        Self::from_report(Report {
            data_kind,
            ..Report::mismatch(ErrorKind::Data, expected, found)
        })
    }

    /// Changes how a data error says that its value fails to fit.
    #[doc(hidden)]
    #[must_use]
    pub fn of_data_kind(mut self, data_kind: DataKind) -> Self {
        if self.is_data() {
            self.0.report.data_kind = data_kind;
        }
        self
    }

    /// The error for a type that nests deeper than `limit`, with no position.
    #[doc(hidden)]
    #[cold]
    pub fn too_deep_for_types(limit: usize) -> Self {
        let message =
            format_args!("the nesting passes the limit of {limit} levels for typed decoding");
        let report = Report::new(ErrorKind::DepthLimit, message);
        Self::from_report(Report { option: Some("max_typed_depth"), ..report })
    }

    /// Turns the error of a builder that works behind serde into a data error, since the caller of
    /// serde knows nothing of that builder.
    pub fn from_inner_builder<E: fmt::Display>(mut error: Error<E>) -> Self {
        if error.kind() == ErrorKind::Builder {
            error.0.report.kind = ErrorKind::Data;
        }
        error.into_untyped()
    }

    /// Puts `key` at the front of the path of an error that has no position.
    #[cold]
    #[must_use]
    pub fn within(self, key: impl fmt::Display) -> Self {
        let mut pointer = String::new();
        crate::pointer::PointerToken::push(&mut pointer, &key.to_string());
        self.within_pointer(&pointer)
    }

    /// Puts a JSON Pointer at the front of the path of an error that has no position.
    #[cold]
    #[must_use]
    pub fn within_pointer(mut self, pointer: &str) -> Self {
        if self.0.report.position.is_none() {
            self.0.report.path = Path::from([pointer, self.path()].concat());
        }
        self
    }

    /// Changes the type of the builder's error, which this error does not have.
    #[cold]
    pub fn widen<E>(self) -> Error<E> {
        self.map_builder_error().0
    }
}

fn saturate(count: u64) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

// A derive cannot leave out the parts that an error lacks.
impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.0.report.path.abridged();
        if !path.is_empty() {
            write!(f, "{}: ", Printable::short(&path))?;
        }
        f.write_str(&self.message())?;
        if let Some(position) = self.0.report.position {
            write!(f, " at line {} column {}", position.line, position.column)?;
        }
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Error");
        fields.field("kind", &self.kind());
        match self.builder_error() {
            Some(error) => fields.field("error", error),
            None => fields.field("message", &self.0.report.message()),
        };
        let path = self.0.report.path.abridged();
        fields.field("path", &format_args!("\"{}\"", Printable::short(&path)));
        fields.field("offset", &self.offset()).field("line", &self.line());
        fields.field("column", &self.column()).finish()
    }
}

/// Errors are equal when all that can be asked of them is. I/O errors compare by kind and message.
impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        self.0.report == other.0.report && self.builder_error() == other.builder_error()
    }
}

impl<E: Eq> Eq for Error<E> {}

/// Gives back the I/O error if that is what this is, and wraps any other.
#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        let kind = match error.0.cause {
            Cause::Io(inner) => return inner,
            _ if error.is_eof() => std::io::ErrorKind::UnexpectedEof,
            _ => error.io_error_kind().unwrap_or(std::io::ErrorKind::InvalidData),
        };
        Self::new(kind, error)
    }
}
