//! The settings from which readers, decoders and builders are made.

use std::io::{Read, Seek};
use std::ops::Range;

use arrow_schema::{ArrowError, SchemaRef};

use crate::columns::{Columns, Projection};
use crate::error::invalid_argument;
use crate::rules::{Drift, Rules};
use crate::{BatchBuilder, Decoder, Format, Reader};

/// Makes a [`Reader`], a [`Decoder`] or a [`BatchBuilder`] for a schema.
///
/// # Errors
///
/// Each `build*` method fails if the schema has a type that is not supported or is nested more than 64
/// deep, if the batch size is 0, if the projection is out of bounds, or if the format's pointer is not a
/// JSON Pointer.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReaderBuilder {
    schema: SchemaRef,
    projection: Option<Vec<usize>>,
    batch_size: usize,
    format: Format,
    rules: Rules,
}

impl ReaderBuilder {
    /// Reads JSON Lines of objects, in batches of 1,024 rows. Fields outside `schema` are validated
    /// and left out.
    pub fn new(schema: SchemaRef) -> Self {
        let (format, rules) = (Format::new(), Rules::default());
        Self { schema, projection: None, batch_size: 1024, format, rules }
    }

    /// Sets how many rows a batch has. The last may have fewer, and so may one whose records take
    /// more than 512 MiB of text, which keeps its strings within Arrow's 32-bit offsets, or whose lists
    /// and maps of structs take more than 2²⁴ cells.
    pub fn with_batch_size(self, batch_size: usize) -> Self {
        Self { batch_size, ..self }
    }

    /// Refuses a record that has a field outside the schema, at any depth.
    pub fn with_strict_mode(mut self, strict_mode: bool) -> Self {
        self.rules.refuses_unknown_fields = strict_mode;
        self
    }

    /// Lets a string column take numbers and booleans, as they are spelled.
    pub fn with_coerce_primitive(mut self, coerce_primitive: bool) -> Self {
        self.rules.takes_scalars_as_strings = coerce_primitive;
        self
    }

    /// Sets what happens to keys and values that the schema has no place for.
    pub fn with_drift(mut self, drift: Drift) -> Self {
        self.rules.drift = drift;
        self
    }

    /// Gives the batches only the fields at these indices of the schema, in this order. The values of
    /// the others are validated and left out, and are not drift.
    ///
    /// A `_rest` that [`Drift::Keep`] adds has the index after the schema's last. If `_rest` is selected,
    /// every field is read, so that it has the same text in any projection.
    pub fn with_projection(self, projection: Vec<usize>) -> Self {
        Self { projection: Some(projection), ..self }
    }

    /// Sets the framing, the parser's options, and what happens to bad records.
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Reads batches from `input`, which needs no buffer of its own.
    pub fn build<R: Read>(self, input: R) -> Result<Reader<R>, ArrowError> {
        let (records, errors) = (self.format.records(input)?, self.format.error_policy());
        Ok(Reader::new(records, self.build_batch_builder()?, errors))
    }

    /// Reads the JSON Lines that start within a range of bytes of `file`. Ranges that adjoin give every
    /// record once, wherever they are cut, and errors have their line in the whole file.
    ///
    /// # Errors
    ///
    /// Also if the framing is not JSON Lines, or seeking fails.
    pub fn build_range<R: Read + Seek>(
        self,
        file: R,
        range: Range<u64>,
    ) -> Result<Reader<R>, ArrowError> {
        let records = self.format.records_in_range(file, range, self.rules.drift)?;
        let errors = self.format.error_policy();
        Ok(Reader::new(records, self.build_batch_builder()?, errors))
    }

    /// Makes batches from chunks that you feed it.
    pub fn build_decoder(self) -> Result<Decoder, ArrowError> {
        let format = self.format.clone();
        let records = format.push_records(self.build_batch_builder()?)?;
        Ok(Decoder::new(records, format.error_policy(), format.start_check()))
    }

    /// Makes the builder alone, for any of stackjson's ways in. The format does not apply to it.
    pub fn build_batch_builder(self) -> Result<BatchBuilder, ArrowError> {
        if self.batch_size == 0 {
            return Err(invalid_argument("the batch size must be at least 1"));
        }
        let projection = Projection::new(self.schema, self.projection, self.rules.drift)?;
        Ok(BatchBuilder::new(
            Columns::new(projection, self.rules.drift)?,
            self.batch_size,
            self.rules,
        ))
    }
}
