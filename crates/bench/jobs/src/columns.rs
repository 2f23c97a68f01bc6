//! The schemas that records are read into Arrow with, and the digest of a batch.

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;

use crate::digest::Digest;

/// The schema for a contender: arrow-json's own inference from all the records, or only the first
/// and last of those columns.
pub fn schema(contender: &str, lines: &[u8]) -> SchemaRef {
    let (schema, _) = arrow_json::reader::infer_json_schema(lines, None).expect("objects");
    let last = schema.fields().len() - 1;
    if contender.ends_with("two columns") { schema.project(&[0, last]).unwrap() } else { schema }
        .into()
}

pub fn digest(batch: &RecordBatch) -> Digest {
    let mut writer = arrow_json::ArrayWriter::new(Vec::new());
    writer.write(batch).and_then(|()| writer.finish()).expect("a batch that can be written");
    Digest::of_text(&writer.into_inner())
}
