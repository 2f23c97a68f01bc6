//! The codec for logical plans, which a client sends to the scheduler.

use std::sync::Arc;

use datafusion::arrow::datatypes::{Schema, SchemaRef};
use datafusion::catalog::TableProvider;
use datafusion::common::{Result, TableReference};
use datafusion::datasource::file_format::FileFormatFactory;
use datafusion::datasource::listing::{
    ListingOptions, ListingTable, ListingTableConfig, ListingTableUrl,
};
use datafusion::execution::TaskContext;
use datafusion::logical_expr::{Extension, LogicalPlan};
use datafusion_proto::logical_plan::LogicalExtensionCodec;
use prost::Message;

use super::{FormatMessage, decode, encode, forward_functions};
use crate::JsonLinesTable;

/// Serialises a [`JsonLinesTable`] in a logical plan, and leaves all else to another codec.
///
/// A declared sort order, partitioning or constraint is not sent, so the other end does not rely on it.
#[derive(Debug)]
pub struct LogicalCodec {
    inner: Arc<dyn LogicalExtensionCodec>,
}

impl LogicalCodec {
    /// Wraps `inner`, which for Ballista is its `BallistaLogicalExtensionCodec`.
    pub fn new(inner: Arc<dyn LogicalExtensionCodec>) -> Self {
        Self { inner }
    }
}

#[derive(Message)]
struct TableMessage {
    #[prost(message, required, tag = "1")]
    format: FormatMessage,
    #[prost(message, repeated, tag = "2")]
    locations: Vec<LocationMessage>,
    #[prost(string, tag = "3")]
    file_extension: String,
    /// The columns whose values are in the files' paths.
    #[prost(string, repeated, tag = "4")]
    partition_columns: Vec<String>,
}

#[derive(Message)]
struct LocationMessage {
    #[prost(string, tag = "1")]
    url: String,
    #[prost(string, optional, tag = "2")]
    glob: Option<String>,
}

impl TableMessage {
    fn new(table: &JsonLinesTable) -> Self {
        let options = table.files.options();
        let location = |url: &ListingTableUrl| LocationMessage {
            url: url.as_str().into(),
            glob: url.get_glob().as_ref().map(ToString::to_string),
        };
        Self {
            format: FormatMessage::new(&table.format),
            locations: table.files.table_paths().iter().map(location).collect(),
            file_extension: options.file_extension.clone(),
            partition_columns: options
                .table_partition_cols
                .iter()
                .map(|(name, _)| name.clone())
                .collect(),
        }
    }

    fn into_table(self, schema: &Schema) -> Result<JsonLinesTable> {
        let (in_paths, in_files): (Vec<_>, Vec<_>) = schema
            .fields()
            .iter()
            .cloned()
            .partition(|field| self.partition_columns.contains(field.name()));
        let in_paths =
            in_paths.iter().map(|field| (field.name().clone(), field.data_type().clone()));
        let options = ListingOptions::new(Arc::new(self.format.format()?))
            .with_file_extension(self.file_extension)
            .with_table_partition_cols(in_paths.collect());
        let urls = self.locations.iter().map(|location| {
            let url = ListingTableUrl::parse(&location.url)?;
            location.glob.iter().try_fold(url, |url, glob| url.with_glob(glob))
        });
        let config = ListingTableConfig::new_with_multi_paths(urls.collect::<Result<_>>()?)
            .with_listing_options(options)
            .with_schema(Arc::new(Schema::new_with_metadata(in_files, schema.metadata().clone())));
        JsonLinesTable::try_new(ListingTable::try_new(config)?)
    }
}

impl LogicalExtensionCodec for LogicalCodec {
    fn try_encode_table_provider(
        &self,
        name: &TableReference,
        table: Arc<dyn TableProvider>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let Some(table) = table.downcast_ref::<JsonLinesTable>() else {
            return self.inner.try_encode_table_provider(name, table, out);
        };
        encode(&TableMessage::new(table), out);
        Ok(())
    }

    fn try_decode_table_provider(
        &self,
        bytes: &[u8],
        name: &TableReference,
        schema: SchemaRef,
        context: &TaskContext,
    ) -> Result<Arc<dyn TableProvider>> {
        match decode::<TableMessage>(bytes)? {
            Some(message) => Ok(Arc::new(message.into_table(&schema)?)),
            None => self.inner.try_decode_table_provider(bytes, name, schema, context),
        }
    }

    fn try_encode(&self, node: &Extension, out: &mut Vec<u8>) -> Result<()> {
        self.inner.try_encode(node, out)
    }

    fn try_decode(
        &self,
        bytes: &[u8],
        inputs: &[LogicalPlan],
        context: &TaskContext,
    ) -> Result<Extension> {
        self.inner.try_decode(bytes, inputs, context)
    }

    fn try_encode_file_format(
        &self,
        out: &mut Vec<u8>,
        format: Arc<dyn FileFormatFactory>,
    ) -> Result<()> {
        self.inner.try_encode_file_format(out, format)
    }

    fn try_decode_file_format(
        &self,
        bytes: &[u8],
        context: &TaskContext,
    ) -> Result<Arc<dyn FileFormatFactory>> {
        self.inner.try_decode_file_format(bytes, context)
    }

    forward_functions!();
}
