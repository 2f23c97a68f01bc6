//! `CREATE EXTERNAL TABLE ... STORED AS JSONL`.

use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use datafusion::catalog::{Session, TableProvider, TableProviderFactory};
use datafusion::common::{GetExt, Result, config_datafusion_err, config_err};
use datafusion::datasource::file_format::{FileFormat, FileFormatFactory};
use datafusion::datasource::listing::ListingTable;
use datafusion::datasource::listing_table_factory::ListingTableFactory;
use datafusion::execution::SessionState;
use datafusion::logical_expr::CreateExternalTable;

use crate::format::EXTENSION;
use crate::{BadRecords, JsonLinesFormat, JsonLinesTable};

/// Lets a session run `CREATE EXTERNAL TABLE ... STORED AS JSONL`.
///
/// Its `OPTIONS` are `compression`, `schema_infer_max_rec`, and `bad_records`, which is `report` or
/// `skip`. See [`JsonLinesFormat`].
///
/// # Errors
///
/// If the session already has a format of that name.
pub fn register(state: &mut SessionState) -> Result<()> {
    state.register_file_format(Arc::new(Factory), false)?;
    state.table_factories_mut().insert(EXTENSION.to_uppercase(), Arc::new(Factory));
    Ok(())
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
        let mut format = JsonLinesFormat::new();
        for (key, value) in options {
            let invalid = || config_datafusion_err!("{value:?} is not a value for {key:?}");
            format = match key.strip_prefix("format.") {
                Some("compression") => format.with_file_compression_type(value.parse()?),
                Some("schema_infer_max_rec") => {
                    format.with_schema_infer_max_rec(value.parse().map_err(|_| invalid())?)
                }
                Some("bad_records") => format.with_bad_records(match &*value.to_lowercase() {
                    "report" => BadRecords::Report,
                    "skip" => BadRecords::Skip,
                    _ => return Err(invalid()),
                }),
                Some(_) => return config_err!("JSONL has no option {key:?}"),
                // The option is another's, such as the object store's.
                None => format,
            };
        }
        Ok(Arc::new(format))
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
        let table = ListingTableFactory::new().create(state, command).await?;
        Ok(match table.downcast_ref::<ListingTable>() {
            Some(files) => Arc::new(JsonLinesTable::try_new(files.clone())?),
            None => table,
        })
    }
}
