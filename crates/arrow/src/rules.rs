//! What a record may have that its schema does not say.

/// What to do where a record has drifted from the schema.
///
/// Drift is a key outside the schema, at any depth, or a value that its column cannot hold as it is:
/// one of another kind or out of range, a string in a column of numbers, or an integer that a float
/// would round. A null in a column is not drift. Neither is a fraction that is rounded to the nearest
/// float, a string that is read as a date or time, or what
/// [`with_coerce_primitive`](crate::ReaderBuilder::with_coerce_primitive) lets in.
///
/// ```
/// use std::sync::Arc;
/// use arrow_array::cast::AsArray;
/// use stackjson_arrow::{Drift, ReaderBuilder, infer_json_schema};
///
/// let lines = "{\"a\": 1}\n{\"a\": \"007\", \"b\": [2]}\n".as_bytes();
/// let (schema, _) = infer_json_schema(lines, Some(1))?;
/// let mut reader = ReaderBuilder::new(Arc::new(schema)).with_drift(Drift::Keep).build(lines)?;
/// let batch = reader.next().unwrap()?;
/// let rest: Vec<_> = batch["_rest"].as_string::<i32>().iter().collect();
/// assert_eq!(rest, [None, Some(r#"{"/a":"007","/b":[2]}"#)]);
/// # Ok::<(), arrow_schema::ArrowError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drift {
    /// Leave the key out, or convert the value, and count it. A value that cannot be converted makes
    /// its record bad.
    #[default]
    Ignore,
    /// Give an error for the record at its first drift, even if bad records are skipped.
    Error,
    /// Leave a null in the value's column, and keep the value in the column `_rest`. Each row of that
    /// is null, or the text of a JSON object that has the values under their JSON Pointers.
    ///
    /// `_rest` is added as the last column, unless the schema has a nullable string field of that name.
    /// A record is still bad if the value's column is not nullable, if the value has a `NaN` or an
    /// infinity, if an array has the wrong length or a map's key the wrong type, or if the pointers to
    /// its containers take more than 1 MiB plus 256 bytes each.
    Keep,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    pub(crate) refuses_unknown_fields: bool,
    pub(crate) takes_scalars_as_strings: bool,
    pub(crate) drift: Drift,
}

impl Drift {
    /// The name of the column that [`Drift::Keep`] adds.
    pub const COLUMN: &str = "_rest";
}
