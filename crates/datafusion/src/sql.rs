//! `CREATE EXTERNAL TABLE ... STORED AS JSONL`.

use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use datafusion::arrow::datatypes::Schema;
use datafusion::catalog::{Session, TableProvider, TableProviderFactory};
use datafusion::common::{DFSchema, GetExt, Result};
use datafusion::datasource::file_format::{FileFormat, FileFormatFactory};
use datafusion::datasource::listing::ListingTable;
use datafusion::datasource::listing_table_factory::ListingTableFactory;
use datafusion::execution::SessionState;
use datafusion::logical_expr::CreateExternalTable;
use stackjson_arrow::json_field;

use crate::format::EXTENSION;
use crate::{Drift, JsonLinesFormat, JsonLinesTable};

/// Lets a session run `CREATE EXTERNAL TABLE ... STORED AS JSONL`.
///
/// Its `OPTIONS` are those of [`JsonLinesFormat::with_option`].
///
/// # Errors
///
/// If the session already has a format of that name.
pub fn register(state: &mut SessionState) -> Result<()> {
    state.register_file_format(Arc::new(Factory), false)?;
    state.table_factories_mut().insert(EXTENSION.to_uppercase(), Arc::new(Factory));
    Ok(())
}

fn format_of(options: &HashMap<String, String>) -> Result<JsonLinesFormat> {
    options.iter().try_fold(JsonLinesFormat::new(), |format, (key, value)| {
        // An option without this prefix is another's, such as the object store's.
        key.strip_prefix("format.").map_or(Ok(format), |name| format.with_option(name, value))
    })
}

#[derive(Debug)]
struct Factory;

impl GetExt for Factory {
    fn get_ext(&self) -> String {
        EXTENSION.into()
    }
}

impl FileFormatFactory for Factory {
    fn create(
        &self,
        _: &dyn Session,
        options: &HashMap<String, String>,
    ) -> Result<Arc<dyn FileFormat>> {
        Ok(Arc::new(format_of(options)?))
    }

    fn default(&self) -> Arc<dyn FileFormat> {
        Arc::new(JsonLinesFormat::new())
    }
}

#[async_trait]
impl TableProviderFactory for Factory {
    async fn create(
        &self,
        state: &dyn Session,
        command: &CreateExternalTable,
    ) -> Result<Arc<dyn TableProvider>> {
        let mut command = command.clone();
        let is_declared = !command.schema.fields().is_empty();
        if is_declared
            && format_of(&command.options)?.drift == Drift::Keep
            && !command.schema.has_column_with_unqualified_name(Drift::COLUMN)
        {
            let rest = DFSchema::try_from(Schema::new(vec![json_field(Drift::COLUMN)]))?;
            command.schema = Arc::new(command.schema.join(&rest)?);
        }
        let table = ListingTableFactory::new().create(state, &command).await?;
        Ok(match table.downcast_ref::<ListingTable>() {
            Some(files) => Arc::new(JsonLinesTable::try_new(files.clone())?),
            None => table,
        })
    }
}
