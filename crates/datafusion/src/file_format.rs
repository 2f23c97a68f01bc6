//! What DataFusion asks of a file format.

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

use crate::files::Files;
use crate::format::{EXTENSION, JsonLinesFormat};
use crate::sample;
use crate::source::JsonLinesSource;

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
