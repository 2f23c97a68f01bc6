//! Infers one schema from the first lines of some files.

use std::sync::Arc;

use datafusion::arrow::datatypes::Schema;
use datafusion::common::{Result, exec_err};
use datafusion::object_store::{ObjectMeta, ObjectStore};
use futures::TryStreamExt;

use crate::JsonLinesFormat;
use crate::opener::{file_error, whole_file};

pub(crate) async fn infer_schema(
    format: &JsonLinesFormat,
    store: &Arc<dyn ObjectStore>,
    objects: &[ObjectMeta],
) -> Result<Schema> {
    let mut sample = Sample { text: Vec::new(), lines_left: format.sample_lines, is_blank: true };
    for object in objects {
        if sample.lines_left == 0 {
            break;
        }
        let start = sample.text.len();
        let mut chunks = whole_file(format, store, &object.location).await?;
        while sample.lines_left > 0
            && let Some(chunk) = chunks.try_next().await?
        {
            sample.extend(&chunk);
        }
        sample.extend(b"\n");
        // Each file's part is read alone first, so that an error has its file and line.
        let alone = format.record_format().infer_schema(&sample.text[start..], None);
        alone.map_err(|error| file_error(&object.location, error, 0))?;
    }
    let (schema, records) = format.record_format().infer_schema(&sample.text[..], None)?;
    let lines = format.sample_lines - sample.lines_left;
    if records == 0 && lines > 0 {
        return exec_err!(
            "no schema can be inferred: none of the first {lines} lines is a JSON object"
        );
    }
    Ok(schema)
}

struct Sample {
    text: Vec<u8>,
    /// How many more lines that are not blank it takes.
    lines_left: usize,
    /// Whether the unfinished line is blank so far.
    is_blank: bool,
}

impl Sample {
    fn extend(&mut self, chunk: &[u8]) {
        for piece in chunk.split_inclusive(|&byte| byte == b'\n') {
            if self.lines_left == 0 {
                return;
            }
            self.text.extend_from_slice(piece);
            self.is_blank &= piece.trim_ascii_start().is_empty();
            if piece.ends_with(b"\n") && !self.is_blank {
                (self.lines_left, self.is_blank) = (self.lines_left - 1, true);
            }
        }
    }
}
