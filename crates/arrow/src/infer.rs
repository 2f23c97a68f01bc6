//! Infers a schema from a sample of records.

mod fed_sample;
mod sampler;
mod shape;

use std::io::Read;

use arrow_schema::{ArrowError, Schema};

use crate::Format;
pub use fed_sample::FedSample;
use sampler::Sampler;
use shape::EmptyTypes;

/// Infers a schema from JSON Lines. See [`Format::infer_schema`].
///
/// # Errors
///
/// As that method does.
pub fn infer_json_schema(
    input: impl Read,
    max_read_records: Option<usize>,
) -> Result<(Schema, usize), ArrowError> {
    Format::new().infer_schema(input, max_read_records)
}

impl Format {
    /// Infers a schema that fits the first `max_read_records` records, or all of them, and gives how
    /// many there were. It may read `input` beyond the last.
    ///
    /// Every field is nullable, and fields are in the order in which they first appear. JSON text
    /// cannot hold `NaN` or an infinity, so a record that has one in such a column stays bad.
    ///
    /// | values | type |
    /// | --- | --- |
    /// | only nulls | `Null` |
    /// | booleans | `Boolean` |
    /// | integers | the first of `Int64`, `UInt64` and `Decimal128(38, 0)` that holds them all |
    /// | other numbers, or those mixed with integers of up to 64 bits that it holds exactly | `Float64` |
    /// | strings | `Utf8` |
    /// | arrays | `List` |
    /// | objects | `Struct` |
    /// | any other mix; containers more than 32 deep; inner objects of more than 1,000 different keys | [JSON text](crate::json_field) |
    ///
    /// # Errors
    ///
    /// If a record is bad or is not an object, unless such records are skipped; if the input is in
    /// another format; or if the schema would have more than 10,000 columns at all depths together.
    pub fn infer_schema(
        &self,
        input: impl Read,
        max_read_records: Option<usize>,
    ) -> Result<(Schema, usize), ArrowError> {
        let (mut records, mut errors) = (self.valid_records(input)?, self.error_policy());
        let (mut sampler, mut count) = (Sampler::new(), 0);
        while max_read_records.is_none_or(|max| count < max) {
            match records.build_next(&mut sampler) {
                Some(Ok(())) => count += 1,
                Some(Err(error)) => errors.handle(error)?,
                None => {
                    errors.check_end(records.matches())?;
                    break;
                }
            }
        }
        Ok((sampler.shapes.into_schema(EmptyTypes::Inferred)?, count))
    }
}
