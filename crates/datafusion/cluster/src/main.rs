//! A Ballista scheduler, executor and client that know stackjson's file format. The stock programs do
//! not have its codecs, so a cluster needs its own, which are as short as this.
//!
//! Ballista has no authentication, so everything here listens on 127.0.0.1 only.

use std::error::Error;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;

use ballista::prelude::{SessionConfigExt, SessionContextExt};
use ballista_core::serde::{BallistaLogicalExtensionCodec, BallistaPhysicalExtensionCodec};
use ballista_executor::executor_process::{ExecutorProcessConfig, start_executor_process};
use ballista_scheduler::cluster::BallistaCluster;
use ballista_scheduler::config::SchedulerConfig;
use ballista_scheduler::scheduler_process::start_server;
use datafusion::execution::SessionStateBuilder;
use datafusion::prelude::{SessionConfig, SessionContext};
use stackjson_datafusion::{JsonLinesFormat, JsonLinesTable, LogicalCodec, PhysicalCodec};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const HOST: Ipv4Addr = Ipv4Addr::LOCALHOST;
const USAGE: &str = "usage: stackjson-cluster scheduler PORT
       stackjson-cluster executor SCHEDULER_PORT DATA_PORT CONTROL_PORT
       stackjson-cluster query SCHEDULER_PORT PARTITIONS FILE SQL   (the file is the table `t`)";

#[tokio::main]
async fn main() -> Result<()> {
    log::set_logger(&Logger).map_err(|error| error.to_string())?;
    log::set_max_level(log::LevelFilter::Debug);
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["scheduler", port] => scheduler(port.parse()?).await,
        ["executor", scheduler, data, control] => {
            executor(scheduler.parse()?, data.parse()?, control.parse()?).await
        }
        ["query", scheduler, partitions, file, sql] => {
            query(scheduler.parse()?, partitions.parse()?, file, sql).await
        }
        _ => {
            eprintln!("{USAGE}");
            std::process::exit(2)
        }
    }
}

/// Prints warnings, and the ranges that are read.
struct Logger;

impl log::Log for Logger {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.level() <= log::Level::Warn || metadata.target().starts_with("stackjson")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            eprintln!("{}", record.args());
        }
    }

    fn flush(&self) {}
}

fn logical_codec() -> Arc<LogicalCodec> {
    Arc::new(LogicalCodec::new(Arc::new(BallistaLogicalExtensionCodec::default())))
}

fn physical_codec() -> Arc<PhysicalCodec> {
    Arc::new(PhysicalCodec::new(Arc::new(BallistaPhysicalExtensionCodec::default())))
}

async fn scheduler(port: u16) -> Result<()> {
    let config = SchedulerConfig {
        bind_host: HOST.to_string(),
        external_host: HOST.to_string(),
        bind_port: port,
        override_logical_codec: Some(logical_codec()),
        override_physical_codec: Some(physical_codec()),
        // Ballista would wait three minutes before it gave a lost executor's work to another.
        executor_timeout_seconds: 15,
        expire_dead_executor_interval_seconds: 2,
        ..SchedulerConfig::default()
    };
    let cluster = BallistaCluster::new_from_config(&config).await?;
    Ok(start_server(cluster, SocketAddr::from((HOST, port)), Arc::new(config)).await?)
}

async fn executor(scheduler_port: u16, data_port: u16, control_port: u16) -> Result<()> {
    let config = ExecutorProcessConfig {
        bind_host: HOST.to_string(),
        external_host: Some(HOST.to_string()),
        port: data_port,
        grpc_port: control_port,
        scheduler_host: HOST.to_string(),
        scheduler_port,
        scheduler_connect_timeout_seconds: 30,
        // The executors share one machine.
        vcores: 1,
        executor_heartbeat_interval_seconds: 2,
        override_logical_codec: Some(logical_codec()),
        override_physical_codec: Some(physical_codec()),
        ..ExecutorProcessConfig::default()
    };
    Ok(start_executor_process(Arc::new(config)).await?)
}

async fn query(scheduler_port: u16, partitions: usize, file: &str, sql: &str) -> Result<()> {
    let config = SessionConfig::new_with_ballista()
        .with_target_partitions(partitions)
        .with_ballista_logical_extension_codec(logical_codec())
        .with_ballista_physical_extension_codec(physical_codec());
    let state = SessionStateBuilder::new().with_config(config).with_default_features().build();
    let url = format!("df://{HOST}:{scheduler_port}");
    let context = SessionContext::remote_with_state(&url, state).await?;
    let table = JsonLinesTable::open(&context.state(), file, JsonLinesFormat::new()).await?;
    context.register_table("t", Arc::new(table))?;
    Ok(context.sql(sql).await?.show().await?)
}
