//! Which top-level fields are built, and which of those the batches have.

use std::sync::Arc;

use arrow_schema::{ArrowError, DataType, FieldRef, Schema, SchemaRef};

use super::json_field;
use crate::error::invalid_argument;
use crate::rules::Drift;

pub(crate) struct Projection {
    /// The schema of the batches.
    pub(super) schema: SchemaRef,
    /// The fields that get a column.
    pub(super) built: Vec<FieldRef>,
    /// For each field of the batches, its index in `built`.
    pub(super) output: Vec<usize>,
    /// The fields that get no column, but whose keys are not drift.
    pub(super) unselected: Vec<FieldRef>,
    /// The index in `built` of the field that keeps the drift.
    pub(super) rest: Option<usize>,
}

impl Projection {
    pub(crate) fn new(
        schema: SchemaRef,
        selected: Option<Vec<usize>>,
        drift: Drift,
    ) -> Result<Self, ArrowError> {
        let (all, rest) = match drift {
            Drift::Keep => with_rest_field(schema).map(|(all, rest)| (all, Some(rest)))?,
            _ => (schema, None),
        };
        let count = all.fields().len();
        let (schema, selected) = match selected {
            Some(selected) => (Arc::new(all.project(&selected)?), selected),
            None => (all.clone(), (0..count).collect()),
        };

        // Only a column can tell whether a value fits it, and `_rest` has to be the same whatever is
        // selected beside it.
        let selected_rest = rest.filter(|rest| selected.contains(rest));
        let mut is_built = vec![selected_rest.is_some(); count];
        selected.iter().for_each(|&index| is_built[index] = true);
        let (built, unselected): (Vec<_>, Vec<_>) = (0..count).partition(|&index| is_built[index]);

        let field = |&index: &usize| all.fields()[index].clone();
        let among_built = |index: &usize| built.partition_point(|other| other < index);
        Ok(Self {
            schema,
            built: built.iter().map(field).collect(),
            output: selected.iter().map(among_built).collect(),
            unselected: unselected.iter().filter(|&&i| Some(i) != rest).map(field).collect(),
            rest: selected_rest,
        })
    }
}

/// The schema with a field that keeps the drift, and the index of that field.
fn with_rest_field(schema: SchemaRef) -> Result<(SchemaRef, usize), ArrowError> {
    use DataType::{LargeUtf8, Utf8, Utf8View};
    match schema.column_with_name(Drift::COLUMN) {
        Some((index, field))
            if field.is_nullable() && matches!(field.data_type(), Utf8 | LargeUtf8 | Utf8View) =>
        {
            Ok((schema, index))
        }
        Some(_) => Err(invalid_argument(format_args!(
            "drift is kept in the column {:?}, so that must be a nullable string",
            Drift::COLUMN
        ))),
        None => {
            let mut fields = schema.fields().to_vec();
            fields.push(json_field(Drift::COLUMN).into());
            let longer = Schema::new_with_metadata(fields, schema.metadata().clone());
            Ok((longer.into(), schema.fields().len()))
        }
    }
}
