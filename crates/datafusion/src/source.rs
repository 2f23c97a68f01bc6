//! The part of a scan's plan that knows the format, and which columns are wanted.

use std::sync::Arc;

use datafusion::common::tree_node::TreeNodeRecursion;
use datafusion::common::{Result, plan_err};
use datafusion::datasource::physical_plan::{FileOpener, FileScanConfig, FileSource};
use datafusion::datasource::table_schema::TableSchema;
use datafusion::execution::object_store::ObjectStoreUrl;
use datafusion::object_store::ObjectStore;
use datafusion::physical_plan::metrics::{ExecutionPlanMetricsSet, MetricBuilder};
use datafusion::physical_plan::projection::ProjectionExprs;
use datafusion::physical_plan::{PhysicalExpr, apply_expression_roots};
use datafusion_datasource::projection::{ProjectionOpener, SplitProjection};
use stackjson_arrow::ReaderBuilder;

use crate::format::EXTENSION;
use crate::opener::{Opener, Tally};
use crate::{Drift, Framing, JsonLinesFormat};

#[derive(Clone)]
pub(crate) struct JsonLinesSource {
    pub(crate) format: JsonLinesFormat,
    schema: TableSchema,
    /// The columns to read from the files, and the expressions to compute from those.
    projection: SplitProjection,
    /// DataFusion sets this before it opens a file.
    batch_size: usize,
    metrics: ExecutionPlanMetricsSet,
}

impl JsonLinesSource {
    pub(crate) fn new(format: JsonLinesFormat, schema: TableSchema) -> Self {
        let projection = SplitProjection::unprojected(&schema);
        Self { format, schema, projection, batch_size: 8192, metrics: Default::default() }
    }
}

impl FileSource for JsonLinesSource {
    fn create_file_opener(
        &self,
        store: Arc<dyn ObjectStore>,
        config: &FileScanConfig,
        partition: usize,
    ) -> Result<Arc<dyn FileOpener>> {
        let in_files = self.schema.file_schema();
        if self.format.drift == Drift::Keep && in_files.column_with_name(Drift::COLUMN).is_none() {
            return plan_err!("to keep drift, the table needs a string column {:?}", Drift::COLUMN);
        }
        let tally = |name| Tally::new(MetricBuilder::new(&self.metrics).counter(name, partition));
        let opener = Opener {
            store,
            is_local: config.object_store_url == ObjectStoreUrl::local_filesystem(),
            format: self.format,
            builder: ReaderBuilder::new(in_files.clone())
                .with_projection(self.projection.file_indices.clone())
                .with_drift(self.format.drift)
                .with_batch_size(self.batch_size)
                .with_format(self.format.record_format()),
            skipped: tally("skipped_records"),
            drifted: tally("drifted_values"),
        };
        ProjectionOpener::try_new(self.projection.clone(), Arc::new(opener), in_files)
    }

    fn try_pushdown_projection(
        &self,
        outer: &ProjectionExprs,
    ) -> Result<Option<Arc<dyn FileSource>>> {
        let combined = self.projection.source.try_merge(outer)?;
        let projection = SplitProjection::new(self.schema.file_schema(), &combined);
        Ok(Some(Arc::new(Self { projection, ..self.clone() })))
    }

    fn supports_repartitioning(&self) -> bool {
        self.format.framing == Framing::Lines
    }

    fn projection(&self) -> Option<&ProjectionExprs> {
        Some(&self.projection.source)
    }

    fn apply_expressions(
        &self,
        visit: &mut dyn FnMut(&Arc<dyn PhysicalExpr>) -> Result<TreeNodeRecursion>,
    ) -> Result<TreeNodeRecursion> {
        apply_expression_roots(self.projection.source.iter(), visit)
    }

    fn with_batch_size(&self, batch_size: usize) -> Arc<dyn FileSource> {
        Arc::new(Self { batch_size, ..self.clone() })
    }

    fn table_schema(&self) -> &TableSchema {
        &self.schema
    }

    fn metrics(&self) -> &ExecutionPlanMetricsSet {
        &self.metrics
    }

    fn file_type(&self) -> &str {
        EXTENSION
    }
}
