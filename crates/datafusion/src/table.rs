//! The table that can be sent to a cluster.

use std::sync::Arc;

use async_trait::async_trait;
use datafusion::arrow::datatypes::SchemaRef;
use datafusion::catalog::{Session, TableProvider};
use datafusion::common::{Constraints, Result, plan_err};
use datafusion::datasource::TableType;
use datafusion::datasource::file_format::FileFormat;
use datafusion::datasource::listing::{
    ListingOptions, ListingTable, ListingTableConfig, ListingTableUrl,
};
use datafusion::logical_expr::{Expr, TableProviderFilterPushDown};
use datafusion::physical_plan::ExecutionPlan;

use crate::JsonLinesFormat;
use crate::files::Files;

/// A table of JSON Lines files.
///
/// It wraps a `ListingTable`, which DataFusion can serialise only with its built-in formats. The
/// [`LogicalCodec`](crate::LogicalCodec) serialises this one.
#[derive(Clone, Debug)]
pub struct JsonLinesTable {
    pub(crate) files: ListingTable,
    pub(crate) format: JsonLinesFormat,
}

impl JsonLinesTable {
    /// Opens a file, the files that match a glob, or the `.jsonl` files in a folder, and infers their
    /// schema. The [option](JsonLinesFormat::with_option) `files` takes more of a folder.
    ///
    /// # Errors
    ///
    /// If the files cannot be read, or their first records are bad.
    pub async fn open(state: &dyn Session, url: &str, format: JsonLinesFormat) -> Result<Self> {
        let url = ListingTableUrl::parse(url)?;
        let is_folder = url.is_collection() && url.get_glob().is_none();
        let extension = if is_folder && format.files == Files::Jsonl {
            format!(".{}", format.get_ext_with_compression(&format.compression)?)
        } else {
            String::new()
        };
        let options = ListingOptions::new(Arc::new(format)).with_file_extension(extension);
        let schema = options.infer_schema(state, &url).await?;
        let config = ListingTableConfig::new(url).with_listing_options(options).with_schema(schema);
        Self::try_new(ListingTable::try_new(config)?)
    }

    /// Wraps a table that you have set up, such as one with a given schema or partition columns.
    ///
    /// # Errors
    ///
    /// If its format is not a [`JsonLinesFormat`].
    pub fn try_new(files: ListingTable) -> Result<Self> {
        match files.options().format.downcast_ref::<JsonLinesFormat>() {
            Some(&format) => Ok(Self { files, format }),
            None => plan_err!("the table's format is not a JsonLinesFormat"),
        }
    }
}

#[async_trait]
impl TableProvider for JsonLinesTable {
    fn schema(&self) -> SchemaRef {
        self.files.schema()
    }

    fn table_type(&self) -> TableType {
        self.files.table_type()
    }

    fn constraints(&self) -> Option<&Constraints> {
        self.files.constraints()
    }

    fn get_table_definition(&self) -> Option<&str> {
        self.files.get_table_definition()
    }

    fn supports_filters_pushdown(
        &self,
        filters: &[&Expr],
    ) -> Result<Vec<TableProviderFilterPushDown>> {
        self.files.supports_filters_pushdown(filters)
    }

    async fn scan(
        &self,
        state: &dyn Session,
        projection: Option<&Vec<usize>>,
        filters: &[Expr],
        limit: Option<usize>,
    ) -> Result<Arc<dyn ExecutionPlan>> {
        self.files.scan(state, projection, filters, limit).await
    }
}
