//! Runs a SQL query on a JSON Lines file, which the query calls `t`.

use std::sync::Arc;

use datafusion::common::{Result, plan_err};
use datafusion::prelude::SessionContext;
use stackjson_datafusion::{JsonLinesFormat, JsonLinesTable};

#[tokio::main]
async fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [file, query] = &arguments[..] else { return plan_err!("usage: sql FILE QUERY") };
    let context = SessionContext::new();
    let table = JsonLinesTable::open(&context.state(), file, JsonLinesFormat::new()).await?;
    context.register_table("t", Arc::new(table))?;
    context.sql(query).await?.show().await
}
