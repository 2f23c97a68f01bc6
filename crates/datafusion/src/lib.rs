//! A JSON Lines file format for DataFusion and Ballista, read by stackjson.
//!
//! Only the columns that a query uses are built, and a large file is split by byte range across
//! partitions. It reads from any `object_store`, and does not write.
//!
//! ```no_run
//! use std::sync::Arc;
//! use datafusion::prelude::SessionContext;
//! use stackjson_datafusion::{JsonLinesFormat, JsonLinesTable};
//!
//! # async fn run() -> datafusion::error::Result<()> {
//! let context = SessionContext::new();
//! let table = JsonLinesTable::open(&context.state(), "logs.jsonl", JsonLinesFormat::new()).await?;
//! context.register_table("logs", Arc::new(table))?;
//! context.sql("SELECT status, count(*) FROM logs GROUP BY status").await?.show().await
//! # }
//! ```
//!
//! [`JsonLinesFormat`] also reads arrays and compressed files, and can refuse or keep what a schema has
//! no place for. [`register`] adds `CREATE EXTERNAL TABLE ... STORED AS JSONL`. [`LogicalCodec`] and
//! [`PhysicalCodec`] let Ballista ship plans that read such tables.

mod codec;
mod errors;
mod file_format;
mod files;
mod format;
mod opener;
mod options;
mod parser_options;
mod sample;
mod source;
mod sql;
mod table;
mod text;

pub use codec::{LogicalCodec, PhysicalCodec};
pub use format::JsonLinesFormat;
pub use sql::register;
pub use stackjson_arrow::{BadRecords, Drift, Framing};
pub use table::JsonLinesTable;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/arrow.md")]
struct Guide;
