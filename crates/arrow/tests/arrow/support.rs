//! Short ways to make schemas and to look at batches.

use std::sync::Arc;

use arrow_array::RecordBatch;
use arrow_json::writer::{LineDelimited, WriterBuilder};
use arrow_schema::{ArrowError, DataType, Field, Schema, SchemaRef};
use stackjson_arrow::{ReaderBuilder, RecordError};

pub fn field(name: &str, data_type: DataType) -> Field {
    Field::new(name, data_type, true)
}

pub fn list_of(item: DataType) -> DataType {
    DataType::new_list(item, true)
}

pub fn struct_of(fields: impl IntoIterator<Item = Field>) -> DataType {
    DataType::Struct(fields.into_iter().collect())
}

pub fn map_of(key: DataType, value: Field) -> DataType {
    let entries = struct_of([Field::new("key", key, false), value]);
    DataType::Map(Arc::new(Field::new("entries", entries, false)), false)
}

pub fn schema(fields: impl IntoIterator<Item = Field>) -> SchemaRef {
    Arc::new(Schema::new(fields.into_iter().collect::<Vec<_>>()))
}

pub fn reading(fields: impl IntoIterator<Item = Field>) -> ReaderBuilder {
    ReaderBuilder::new(schema(fields))
}

/// Each row as JSON, without its null fields.
pub fn rows(batch: &RecordBatch) -> Vec<String> {
    batch.columns().iter().for_each(|column| column.to_data().validate_full().unwrap());
    let mut writer = WriterBuilder::new().build::<_, LineDelimited>(Vec::new());
    writer.write(batch).unwrap();
    String::from_utf8(writer.into_inner()).unwrap().lines().map(String::from).collect()
}

/// The rows of all batches, and the messages of all errors.
#[derive(Debug, Default, PartialEq)]
pub struct Results {
    pub rows: Vec<String>,
    pub errors: Vec<String>,
}

impl FromIterator<Result<RecordBatch, ArrowError>> for Results {
    fn from_iter<I: IntoIterator<Item = Result<RecordBatch, ArrowError>>>(items: I) -> Self {
        let mut results = Self::default();
        for item in items {
            match item {
                Ok(batch) => results.rows.extend(rows(&batch)),
                Err(ArrowError::ExternalError(error)) => results.errors.push(error.to_string()),
                Err(error) => results.errors.push(error.to_string()),
            }
        }
        results
    }
}

/// Reads `text` from a reader, and checks that chunks of any size give the same.
pub fn read(builder: ReaderBuilder, text: impl AsRef<[u8]>) -> Results {
    let text = text.as_ref();
    let results: Results = builder.clone().build(text).unwrap().collect();
    for size in [1, 7, usize::MAX] {
        assert_eq!(feed(builder.clone(), text, size).into_iter().collect::<Results>(), results);
    }
    results
}

pub fn feed(
    builder: ReaderBuilder,
    text: &[u8],
    size: usize,
) -> Vec<Result<RecordBatch, ArrowError>> {
    let (mut decoder, mut items) = (builder.build_decoder().unwrap(), Vec::new());
    text.chunks(size).for_each(|chunk| items.extend(decoder.feed(chunk)));
    items.extend(decoder.finish());
    items
}

pub fn record_error(error: &ArrowError) -> &RecordError {
    let ArrowError::ExternalError(error) = error else { panic!("{error:?}") };
    error.downcast_ref().unwrap()
}
