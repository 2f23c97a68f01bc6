//! How records are found in the input, and what happens to the bad ones.

use std::io::{Read, Seek};
use std::ops::Range;

use arrow_schema::ArrowError;
use stackjson::{Builder, ErrorKind, Options, PushRecords, Reader, Records};

use crate::error::{RecordError, into_arrow_error, invalid_argument};
use crate::framing::Framing;
use crate::rules::Drift;
use crate::wrong_format::{CheckedInput, StartCheck};

pub(crate) type InputRecords<R> = Records<Reader<CheckedInput<R>>>;

/// What to do with a record that is not JSON, passes a limit, or does not fit the schema.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BadRecords {
    /// Give an error for it.
    #[default]
    Report,
    /// Leave it out and count it. An error after which nothing more can be read is still reported,
    /// and so is an input whose first bytes show that all of it is in another format.
    Skip,
}

/// How an input is read. By default it is strict JSON Lines, and bad records are errors.
///
/// ```
/// use std::sync::Arc;
/// use stackjson_arrow::{Format, ReaderBuilder};
///
/// let page = r#"{"next": null, "rows": [{"id": 1}, {"id": 2}]}"#.as_bytes();
/// let format = Format::new().with_array_at("/rows");
/// let (schema, _) = format.infer_schema(page, None)?;
/// let mut reader = ReaderBuilder::new(Arc::new(schema)).with_format(format).build(page)?;
/// assert_eq!(reader.next().unwrap()?.num_rows(), 2);
/// # Ok::<(), arrow_schema::ArrowError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Format {
    framing: Option<Framing>,
    pointer: Option<String>,
    options: Options,
    bad_records: BadRecords,
    is_start_checked: bool,
}

impl Format {
    /// The default format.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how documents are separated.
    pub fn with_framing(self, framing: Framing) -> Self {
        Self { framing: Some(framing), ..self }
    }

    /// Takes as records the children of the array or object at this JSON Pointer in each document,
    /// instead of the documents. The empty pointer is the document itself.
    ///
    /// Unless a framing is set, the input is then a single document, which must have a container there.
    /// One of many documents may lack it. A line, or a document of a sequence, is held in memory until
    /// all of it has been validated.
    pub fn with_array_at(self, pointer: impl Into<String>) -> Self {
        Self { pointer: Some(pointer.into()), ..self }
    }

    /// Sets the parser's limits and leniencies.
    pub fn with_options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Sets what happens to bad records.
    pub fn with_bad_records(self, bad_records: BadRecords) -> Self {
        Self { bad_records, ..self }
    }

    /// Says that the caller has run a `StartCheck`, or feeds bytes from the middle of the input. It is for
    /// `stackjson-datafusion`, and may change in any release.
    #[doc(hidden)]
    pub fn with_start_checked(self) -> Self {
        Self { is_start_checked: true, ..self }
    }

    fn framing(&self) -> Framing {
        let default = if self.pointer.is_some() { Framing::Document } else { Framing::Lines };
        self.framing.unwrap_or(default)
    }

    /// The pointer to the container of the records in each document, unless the documents are the records.
    fn pointer(&self) -> Option<&str> {
        self.pointer.as_deref().or((self.framing() == Framing::Array).then_some(""))
    }

    /// The check that an input needs if its errors would not show that it is in another format.
    pub(crate) fn start_check(&self) -> Option<StartCheck> {
        let hides_errors = self.bad_records == BadRecords::Skip || self.framing() == Framing::Array;
        (hides_errors && !self.is_start_checked).then(|| self.new_start_check())
    }

    fn new_start_check(&self) -> StartCheck {
        StartCheck::new(self.pointer.is_none().then(|| self.framing())).before_parser()
    }

    pub(crate) fn records<R: Read>(&self, input: R) -> Result<InputRecords<R>, ArrowError> {
        self.frame(CheckedInput::new(input, self.start_check()))
    }

    fn frame<R: Read>(&self, input: CheckedInput<R>) -> Result<InputRecords<R>, ArrowError> {
        let (input, options) = (Reader::new(input), &self.options);
        self.select(match self.framing() {
            Framing::Lines => Records::lines(input, options),
            Framing::Concatenated => Records::concatenated(input, options),
            Framing::Sequence => Records::sequence(input, options),
            Framing::Document | Framing::Array => Records::document(input, options),
        })
    }

    pub(crate) fn records_in_range<R: Read + Seek>(
        &self,
        file: R,
        range: Range<u64>,
        drift: Drift,
    ) -> Result<InputRecords<R>, ArrowError> {
        if self.framing() != Framing::Lines {
            return Err(invalid_argument("only JSON Lines can be read by byte range"));
        }
        let file = CheckedInput::new(file, self.start_check().filter(|_| range.start == 0));
        let records = Records::lines_in_file_range(file, range, &self.options)?;
        // Counting the lines before the range would be wasted on errors that nobody sees.
        let is_skipping = self.bad_records == BadRecords::Skip && drift != Drift::Error;
        self.select(if is_skipping { records.with_first_line(1) } else { records })
    }

    fn select<R: Read>(&self, records: InputRecords<R>) -> Result<InputRecords<R>, ArrowError> {
        let Some(pointer) = self.pointer() else { return Ok(records) };
        // A document that is passed over as bad must not have given rows already.
        let records = if self.framing().recovers() { records.validate_first() } else { records };
        records.select_children(pointer).map_err(invalid_argument)
    }

    /// Like `records`, but the start is always checked, and nothing of a document that is skipped as bad
    /// JSON reaches the builder.
    pub(crate) fn valid_records<R: Read>(&self, input: R) -> Result<InputRecords<R>, ArrowError> {
        let records = self.frame(CheckedInput::new(input, Some(self.new_start_check())))?;
        Ok(if self.skips_bad_json() { records.validate_first() } else { records })
    }

    /// Like `push_records`, but nothing of a document that is skipped as bad JSON reaches the builder.
    pub(crate) fn valid_push_records<B: Builder<'static>>(
        &self,
        builder: B,
    ) -> Result<PushRecords<'static, B>, ArrowError> {
        let records = self.push_records(builder)?;
        Ok(if self.skips_bad_json() { records.validate_first() } else { records })
    }

    fn skips_bad_json(&self) -> bool {
        self.bad_records == BadRecords::Skip && self.framing().recovers()
    }

    pub(crate) fn push_records<B: Builder<'static>>(
        &self,
        builder: B,
    ) -> Result<PushRecords<'static, B>, ArrowError> {
        let records = match self.framing() {
            Framing::Lines => PushRecords::lines(builder, &self.options),
            Framing::Concatenated => PushRecords::concatenated(builder, &self.options),
            Framing::Sequence => PushRecords::sequence(builder, &self.options),
            Framing::Document | Framing::Array => PushRecords::document(builder, &self.options),
        };
        let Some(pointer) = self.pointer() else { return Ok(records) };
        let records = if self.framing().recovers() { records.validate_first() } else { records };
        records.select_children(pointer).map_err(invalid_argument)
    }

    pub(crate) fn error_policy(&self) -> ErrorPolicy {
        ErrorPolicy {
            framing: self.framing(),
            bad_records: self.bad_records,
            required_pointer: self.pointer().filter(|_| self.framing().is_single()).map(Into::into),
            skipped: 0,
        }
    }
}

/// Decides which errors of one input are reported, and counts the others.
#[derive(Debug)]
pub(crate) struct ErrorPolicy {
    framing: Framing,
    bad_records: BadRecords,
    /// The pointer at which the input must have a container, until that has been checked.
    required_pointer: Option<String>,
    pub(crate) skipped: u64,
}

impl ErrorPolicy {
    /// Gives the error back unless its record is skipped.
    #[cold]
    pub(crate) fn handle(&mut self, error: RecordError) -> Result<(), ArrowError> {
        // The input may stop short of the pointer, which then needs no error of its own.
        self.required_pointer = None;
        // A data error is a scalar at the pointer, which leaves a single document without records.
        let can_go_on = match (error.builder_error(), error.kind()) {
            (Some(misfit), _) => misfit.can_be_skipped(),
            (None, ErrorKind::Data) => !self.framing.is_single(),
            (None, ErrorKind::Io | ErrorKind::Encoding) => false,
            (None, _) => self.framing.recovers(),
        };
        if self.bad_records == BadRecords::Skip && can_go_on {
            self.skipped += 1;
            return Ok(());
        }
        Err(into_arrow_error(error))
    }

    /// At the end of the input, in which `matches` containers were found at the pointer.
    pub(crate) fn check_end(&mut self, matches: u64) -> Result<(), ArrowError> {
        match self.required_pointer.take() {
            Some(pointer) if matches == 0 => {
                Err(ArrowError::JsonError(format!("the document has no array at {pointer:?}")))
            }
            _ => Ok(()),
        }
    }
}
