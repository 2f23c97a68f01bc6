//! The file format, and its settings.

use std::sync::Arc;

use async_trait::async_trait;
use datafusion::arrow::datatypes::SchemaRef;
use datafusion::catalog::Session;
use datafusion::common::{GetExt, Result, Statistics};
use datafusion::datasource::file_format::FileFormat;
use datafusion::datasource::file_format::file_compression_type::FileCompressionType;
use datafusion::datasource::physical_plan::{FileScanConfig, FileScanConfigBuilder, FileSource};
use datafusion::datasource::source::DataSourceExec;
use datafusion::datasource::table_schema::TableSchema;
use datafusion::object_store::{ObjectMeta, ObjectStore};
use datafusion::physical_plan::ExecutionPlan;
use stackjson_arrow::{BadRecords, Drift, Format, Framing};

use crate::files::Files;
use crate::options::ParserOptions;
use crate::sample;
use crate::source::JsonLinesSource;

/// The format's name in SQL, and the extension of its files.
pub(crate) const EXTENSION: &str = "jsonl";

/// JSON Lines of objects, as a DataFusion `FileFormat`.
///
/// It works in any `ListingTable`. For a plan that is sent to a cluster, use a
/// [`JsonLinesTable`](crate::JsonLinesTable).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct JsonLinesFormat {
    pub(crate) compression: FileCompressionType,
    pub(crate) bad_records: BadRecords,
    pub(crate) drift: Drift,
    pub(crate) files: Files,
    pub(crate) framing: Framing,
    pub(crate) sample_records: usize,
    pub(crate) parser: ParserOptions,
}

impl JsonLinesFormat {
    /// Uncompressed files, in which a bad record fails the query. A schema that is not given is
    /// inferred from the first 1,000 lines that are not blank.
    pub fn new() -> Self {
        Self {
            compression: FileCompressionType::UNCOMPRESSED,
            bad_records: BadRecords::Report,
            drift: Drift::Ignore,
            files: Files::Jsonl,
            framing: Framing::Lines,
            sample_records: 1000,
            parser: ParserOptions::default(),
        }
    }

    /// Sets how the files are compressed. A compressed file is not split.
    pub fn with_file_compression_type(self, compression: FileCompressionType) -> Self {
        Self { compression, ..self }
    }

    /// Sets what happens to bad records. Those that are skipped are counted in the scan's
    /// `skipped_records` metric. Only the columns that a query reads can make a record bad, so queries
    /// on different columns may skip different records.
    pub fn with_bad_records(self, bad_records: BadRecords) -> Self {
        Self { bad_records, ..self }
    }

    /// Sets how many records a schema is inferred from, good or bad, in all the files together.
    /// `usize::MAX` reads them all. Only the schema is held in memory.
    pub fn with_schema_infer_max_rec(self, sample_records: usize) -> Self {
        Self { sample_records, ..self }
    }

    /// Sets how the records of a file are separated. Only JSON Lines are split.
    pub fn with_framing(self, framing: Framing) -> Self {
        Self { framing, ..self }
    }

    /// Sets what happens to keys and values that the table's schema has no place for. They are counted
    /// in the scan's `drifted_values` metric.
    ///
    /// Under [`Drift::Keep`], a schema that is inferred or declared in SQL gains the column `_rest`. One
    /// that you give to a `ListingTable` needs a nullable string field of that name.
    pub fn with_drift(self, drift: Drift) -> Self {
        Self { drift, ..self }
    }

    pub(crate) fn record_format(&self) -> Format {
        Format::new()
            .with_framing(self.framing)
            .with_options(self.parser.to_options())
            .with_bad_records(self.bad_records)
            .with_start_checked()
    }
}

impl Default for JsonLinesFormat {
    fn default() -> Self {
        Self::new()
    }
}

#[async_trait]
impl FileFormat for JsonLinesFormat {
    fn get_ext(&self) -> String {
        EXTENSION.into()
    }

    fn get_ext_with_compression(&self, compression: &FileCompressionType) -> Result<String> {
        Ok(match self.files {
            Files::Jsonl => format!("{EXTENSION}{}", compression.get_ext()),
            // DataFusion makes a glob of this. We choose among the files that it lists.
            Files::AnyJson => "*json*".into(),
        })
    }

    fn compression_type(&self) -> Option<FileCompressionType> {
        Some(self.compression)
    }

    async fn infer_schema(
        &self,
        _: &dyn Session,
        store: &Arc<dyn ObjectStore>,
        objects: &[ObjectMeta],
    ) -> Result<SchemaRef> {
        sample::infer_schema(self, &**store, objects).await.map(Arc::new)
    }

    async fn infer_stats(
        &self,
        _: &dyn Session,
        _: &Arc<dyn ObjectStore>,
        table_schema: SchemaRef,
        _: &ObjectMeta,
    ) -> Result<Statistics> {
        Ok(Statistics::new_unknown(&table_schema))
    }

    async fn create_physical_plan(
        &self,
        _: &dyn Session,
        mut config: FileScanConfig,
    ) -> Result<Arc<dyn ExecutionPlan>> {
        if self.files == Files::AnyJson {
            for group in &mut config.file_groups {
                let files = group.iter().filter(|file| self.reads(&file.object_meta.location));
                *group = files.cloned().collect();
            }
        }
        Ok(self.scan(config))
    }

    fn file_source(&self, table_schema: TableSchema) -> Arc<dyn FileSource> {
        Arc::new(JsonLinesSource::new(*self, table_schema))
    }
}

impl JsonLinesFormat {
    pub(crate) fn scan(&self, config: FileScanConfig) -> Arc<dyn ExecutionPlan> {
        // DataFusion decides by this whether the files can be split.
        let config =
            FileScanConfigBuilder::from(config).with_file_compression_type(self.compression);
        DataSourceExec::from_data_source(config.build())
    }
}
