//! Parses JSON records straight into Arrow columns, with no tree or tape between.
//!
//! ```
//! use std::sync::Arc;
//! use stackjson_arrow::{ReaderBuilder, infer_json_schema};
//!
//! let lines = "{\"id\": 1, \"tags\": [\"a\"]}\n{\"tags\": [], \"id\": 2}\n{\"id\": 3}\n";
//! let (schema, _) = infer_json_schema(lines.as_bytes(), Some(1000))?;
//! let reader = ReaderBuilder::new(Arc::new(schema)).with_batch_size(2).build(lines.as_bytes())?;
//! let batches = reader.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(batches.iter().map(|batch| batch.num_rows()).collect::<Vec<_>>(), [2, 1]);
//! # Ok::<(), arrow_schema::ArrowError>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | read a file, a socket or a slice | [`ReaderBuilder::build`] |
//! | read the lines in a range of a file | [`ReaderBuilder::build_range`] |
//! | feed chunks as they arrive | [`ReaderBuilder::build_decoder`] |
//! | drive the builder yourself, or wrap it in a `Filter` | [`ReaderBuilder::build_batch_builder`] |
//! | read other framings, set limits, or skip bad records | [`Format`] |
//! | refuse or keep what the schema has no place for | [`Drift`] |
//! | keep a subtree as JSON text | [`json_field`] |
//!
//! A bad record gives an `ArrowError::ExternalError` that holds a [`RecordError`], and adds nothing to
//! any column. Reading can go on after it.

mod batch_builder;
mod columns;
mod decoder;
mod error;
mod floats;
mod format;
mod framing;
mod infer;
mod reader;
mod reader_builder;
mod rules;
mod wrong_format;

pub use batch_builder::BatchBuilder;
pub use columns::json_field;
pub use decoder::{Batches, Decoder};
pub use error::{ColumnError, RecordError};
pub use format::{BadRecords, Format};
pub use framing::Framing;
pub use infer::infer_json_schema;
pub use reader::Reader;
pub use reader_builder::ReaderBuilder;
pub use rules::Drift;

/// For `stackjson-datafusion`. These may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::infer::FedSample;
    pub use crate::wrong_format::{StartCheck, WrongFormat};
}
