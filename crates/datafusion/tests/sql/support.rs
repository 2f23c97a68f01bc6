//! Runs a query in every way: from local files and from a store that streams, split and sent elsewhere.

use std::path::Path;
use std::sync::Arc;

use datafusion::arrow::array::RecordBatch;
use datafusion::arrow::util::display::array_value_to_string;
use datafusion::common::Result;
use datafusion::datasource::file_format::file_compression_type::FileCompressionType;
use datafusion::execution::SessionStateBuilder;
use datafusion::execution::object_store::ObjectStoreUrl;
use datafusion::object_store::ObjectStoreExt;
use datafusion::object_store::memory::InMemory;
use datafusion::physical_plan::collect;
use datafusion::prelude::{SessionConfig, SessionContext};
use datafusion_proto::logical_plan::{AsLogicalPlan, DefaultLogicalExtensionCodec};
use datafusion_proto::physical_plan::{AsExecutionPlan, DefaultPhysicalExtensionCodec};
use datafusion_proto::protobuf::{LogicalPlanNode, PhysicalPlanNode};
use futures::{StreamExt, TryStreamExt, stream};
use stackjson_datafusion::{LogicalCodec, PhysicalCodec};
use tempfile::TempDir;

/// The same files in a folder and in a store in memory.
pub struct Files {
    folder: TempDir,
    store: Arc<InMemory>,
}

impl Files {
    pub async fn new(files: &[(&str, &[u8])]) -> Self {
        let made = Self { folder: TempDir::new().unwrap(), store: Arc::new(InMemory::new()) };
        for &(name, bytes) in files {
            made.write(name, bytes).await;
        }
        made
    }

    pub async fn write(&self, name: &str, bytes: &[u8]) {
        let file = self.folder.path().join(name);
        std::fs::create_dir_all(file.parent().unwrap_or(Path::new(""))).unwrap();
        std::fs::write(file, bytes).unwrap();
        self.store.put(&name.into(), bytes.to_vec().into()).await.unwrap();
    }

    pub fn roots(&self) -> [String; 2] {
        [self.folder.path().display().to_string(), "memory://files".into()]
    }

    pub fn context(&self, partitions: usize) -> SessionContext {
        let context = context(SessionConfig::new().with_batch_size(3), partitions);
        let url = ObjectStoreUrl::parse("memory://files").unwrap();
        context.register_object_store(url.as_ref(), self.store.clone());
        context
    }

    /// Runs a query on a table made by `definition`, in which `{}` is the files' root. Every store and
    /// number of partitions must agree, before and after the plans have been serialised.
    pub async fn query(&self, definition: &str, query: &str) -> Result<Vec<String>, String> {
        let mut answers = Vec::new();
        for root in self.roots() {
            for partitions in [1, 2, 5, 64] {
                let context = self.context(partitions);
                let create = format!("CREATE EXTERNAL TABLE t {}", definition.replace("{}", &root));
                let answer = async {
                    context.sql(&create).await?;
                    let rows = run(&context, query).await?;
                    assert_eq!(
                        run_elsewhere(&context, &self.context(partitions), query).await?,
                        rows
                    );
                    Ok(rows)
                };
                let answer: Result<_> = answer.await;
                // The file's name starts with its root.
                let folder = format!("{}/", self.folder.path().display());
                answers.push(
                    answer.map_err(|error| error.strip_backtrace().replace(&folder[1..], "")),
                );
            }
        }
        answers.dedup();
        assert_eq!(answers.len(), 1, "{answers:?}");
        answers.remove(0)
    }
}

/// A session that knows the format, and splits even the smallest file.
pub fn context(config: SessionConfig, partitions: usize) -> SessionContext {
    let config = config.with_target_partitions(partitions).with_repartition_file_min_size(1);
    let mut state = SessionStateBuilder::new().with_config(config).with_default_features().build();
    stackjson_datafusion::register(&mut state).unwrap();
    SessionContext::new_with_state(state)
}

/// Each compression's name and extension.
pub const COMPRESSIONS: [(&str, &str); 4] =
    [("gzip", "gz"), ("bzip2", "bz2"), ("xz", "xz"), ("zstd", "zst")];

/// One frame for each part, one after another.
pub async fn compress(compression: &str, parts: &[&str]) -> Vec<u8> {
    let (compression, mut bytes) =
        (compression.parse::<FileCompressionType>().unwrap(), Vec::new());
    for &part in parts {
        let text = stream::iter([Ok(part.to_owned().into())]).boxed();
        let chunks = compression.convert_to_compress_stream(text).unwrap();
        bytes.extend(chunks.try_collect::<Vec<_>>().await.unwrap().concat());
    }
    bytes
}

/// The answer to a query on one file, in a table with these options.
pub async fn answer(
    text: impl AsRef<[u8]>,
    options: &str,
    query: &str,
) -> Result<Vec<String>, String> {
    let files = Files::new(&[("a.jsonl", text.as_ref())]).await;
    let options = if options.is_empty() { String::new() } else { format!("OPTIONS ({options})") };
    files.query(&format!("{ONE_FILE} {options}"), query).await
}

#[track_caller]
pub fn assert_fails(answer: Result<Vec<String>, String>, parts: &[&str]) {
    let error = answer.unwrap_err();
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

pub fn rows(batches: &[RecordBatch]) -> Vec<String> {
    let row = |batch: &RecordBatch, row| {
        let cells =
            batch.columns().iter().map(|column| array_value_to_string(column, row).unwrap());
        cells.collect::<Vec<_>>().join(",")
    };
    batches
        .iter()
        .flat_map(|batch| (0..batch.num_rows()).map(move |index| row(batch, index)))
        .collect()
}

pub async fn run(context: &SessionContext, query: &str) -> Result<Vec<String>> {
    Ok(rows(&context.sql(query).await?.collect().await?))
}

/// Plans in `client`, and runs in a session that has no tables, by way of both codecs.
async fn run_elsewhere(
    client: &SessionContext,
    other: &SessionContext,
    query: &str,
) -> Result<Vec<String>> {
    let codec = LogicalCodec::new(Arc::new(DefaultLogicalExtensionCodec {}));
    let plan =
        LogicalPlanNode::try_from_logical_plan(client.sql(query).await?.logical_plan(), &codec)?;
    let plan = plan.try_into_logical_plan(&other.task_ctx(), &codec)?;

    let codec = PhysicalCodec::new(Arc::new(DefaultPhysicalExtensionCodec {}));
    let plan = other.state().create_physical_plan(&plan).await?;
    let plan = PhysicalPlanNode::try_from_physical_plan(plan, &codec)?;
    let plan = plan.try_into_physical_plan(&other.task_ctx(), &codec)?;
    Ok(rows(&collect(plan, other.task_ctx()).await?))
}

pub const ONE_FILE: &str = "STORED AS JSONL LOCATION '{}/a.jsonl'";
