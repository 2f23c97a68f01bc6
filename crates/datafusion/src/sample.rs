//! Infers one schema from the first records of some files.

use datafusion::arrow::datatypes::Schema;
use datafusion::common::{Result, exec_err, plan_err};
use datafusion::object_store::{ObjectMeta, ObjectStore};
use futures::TryStreamExt;
use stackjson_arrow::internal::FedSample;
use stackjson_arrow::json_field;

use crate::errors::record_error;
use crate::files::JSON_EXTENSIONS;
use crate::text::{self, WHOLE_FILE};
use crate::{Drift, Framing, JsonLinesFormat};

pub(crate) async fn infer_schema(
    format: &JsonLinesFormat,
    store: &dyn ObjectStore,
    objects: &[ObjectMeta],
) -> Result<Schema> {
    let files: Vec<_> = objects.iter().filter(|file| format.reads(&file.location)).collect();
    if files.is_empty() && !objects.is_empty() {
        return plan_err!("none of the files has one of the extensions {JSON_EXTENSIONS:?}");
    }
    let mut sample = FedSample::new(format.record_format(), format.sample_records)?;
    for ObjectMeta { location, .. } in files {
        if sample.is_full() {
            break;
        }
        let mut chunks = text::read(format, store, location, WHOLE_FILE).await?;
        while !sample.is_full()
            && let Some(chunk) = chunks.try_next().await?
        {
            sample.feed(&chunk).map_err(|error| record_error(location, error, 0))?;
        }
        sample.end_input().map_err(|error| record_error(location, error, 0))?;
    }
    if let Some(count) = sample.only_bad_records() {
        let records = if format.framing == Framing::Lines { "lines" } else { "records" };
        return exec_err!(
            "no schema can be inferred: none of the first {count} {records} is a JSON object \
             (`bad_records 'report'` says why)"
        );
    }
    let schema = sample.into_schema()?;
    Ok(if format.drift == Drift::Keep { with_rest_column(&schema) } else { schema })
}

/// Adds the column that keeps the drift. A key of the same name is then kept in it, as drift.
fn with_rest_column(schema: &Schema) -> Schema {
    let others = schema.fields().iter().filter(|field| field.name() != Drift::COLUMN).cloned();
    Schema::new(others.chain([json_field(Drift::COLUMN).into()]).collect::<Vec<_>>())
}
