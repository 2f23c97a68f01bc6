//! SQL over our format, from local files and from a store that streams.

use std::path::Path;
use std::sync::Arc;

use datafusion::arrow::array::RecordBatch;
use datafusion::arrow::util::display::array_value_to_string;
use datafusion::common::Result;
use datafusion::execution::SessionStateBuilder;
use datafusion::execution::object_store::ObjectStoreUrl;
use datafusion::object_store::ObjectStoreExt;
use datafusion::object_store::memory::InMemory;
use datafusion::physical_plan::collect;
use datafusion::prelude::{SessionConfig, SessionContext};
use datafusion_proto::logical_plan::{AsLogicalPlan, DefaultLogicalExtensionCodec};
use datafusion_proto::physical_plan::{AsExecutionPlan, DefaultPhysicalExtensionCodec};
use datafusion_proto::protobuf::{LogicalPlanNode, PhysicalPlanNode};
use stackjson_datafusion::{JsonLinesFormat, JsonLinesTable, LogicalCodec, PhysicalCodec};
use tempfile::TempDir;

/// The same files in a folder and in a store in memory.
struct Files {
    folder: TempDir,
    store: Arc<InMemory>,
}

impl Files {
    async fn new(files: &[(&str, &[u8])]) -> Self {
        let (folder, store) = (TempDir::new().unwrap(), Arc::new(InMemory::new()));
        for &(name, bytes) in files {
            let file = folder.path().join(name);
            std::fs::create_dir_all(file.parent().unwrap_or(Path::new(""))).unwrap();
            std::fs::write(file, bytes).unwrap();
            store.put(&name.into(), bytes.to_vec().into()).await.unwrap();
        }
        Self { folder, store }
    }

    fn roots(&self) -> [String; 2] {
        [self.folder.path().display().to_string(), "memory://files".into()]
    }

    fn context(&self, partitions: usize) -> SessionContext {
        let config = SessionConfig::new().with_target_partitions(partitions).with_batch_size(3);
        let config = config.with_repartition_file_min_size(1);
        let mut state =
            SessionStateBuilder::new().with_config(config).with_default_features().build();
        stackjson_datafusion::register(&mut state).unwrap();
        let context = SessionContext::new_with_state(state);
        let url = ObjectStoreUrl::parse("memory://files").unwrap();
        context.register_object_store(url.as_ref(), self.store.clone());
        context
    }

    /// Runs a query on a table made by `definition`, in which `{}` is the files' root. Every store and
    /// number of partitions must agree, before and after the plans have been serialised.
    async fn query(&self, definition: &str, query: &str) -> Result<Vec<String>, String> {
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
                let cause = |error: String| error.rsplit(".jsonl").next().unwrap().to_owned();
                answers.push(answer.map_err(|error| cause(error.strip_backtrace())));
            }
        }
        answers.dedup();
        assert_eq!(answers.len(), 1, "{answers:?}");
        answers.remove(0)
    }
}

fn rows(batches: &[RecordBatch]) -> Vec<String> {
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

async fn run(context: &SessionContext, query: &str) -> Result<Vec<String>> {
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

const ONE_FILE: &str = "STORED AS JSONL LOCATION '{}/a.jsonl'";

#[tokio::test]
async fn any_split_gives_every_row_once() {
    let line =
        |n| format!("{{\"s\":\"é{}\",\"n\":{n},\"o\":{{\"x\":{n}}}}}\r\n\n", "\\n".repeat(n));
    let text: String = (1..=20).map(line).collect();
    let files = Files::new(&[("a.jsonl", text.trim_end().as_bytes())]).await;
    for (query, expected) in [
        ("SELECT count(*) FROM t", "20"),
        ("SELECT sum(n), sum(o['x']), sum(length(s)) FROM t", "210,210,230"),
        ("SELECT n + 1 AS m, o FROM t ORDER BY m DESC LIMIT 1", "21,{x: 20}"),
    ] {
        assert_eq!(files.query(ONE_FILE, query).await.unwrap(), [expected]);
    }
}

#[tokio::test]
async fn an_error_has_its_line_in_the_whole_file_and_only_wanted_columns_are_built() {
    let good = "{\"n\":1,\"m\":1}\n".repeat(6);
    let text = format!("{good}{{\"n\":1,\"m\":true}}\n{good}");
    let files = Files::new(&[("a.jsonl", text.as_bytes())]).await;
    let table = format!("(n BIGINT, m DECIMAL(5, 2)) {ONE_FILE}");
    assert_eq!(files.query(&table, "SELECT sum(n) FROM t").await.unwrap(), ["13"]);
    assert_eq!(
        files.query(&table, "SELECT sum(m) FROM t").await.unwrap_err(),
        r#"", line 7 column 12, at "/m": column "m": expected Decimal128(5, 2), found true"#
    );
}

#[tokio::test]
async fn bad_records_are_skipped_and_counted_on_request() {
    let files = Files::new(&[("a.jsonl", b"{\"n\":1}\n{\"n\":\n[]\n{\"n\":2}\n{")]).await;
    let error = files.query(ONE_FILE, "SELECT 1").await.unwrap_err();
    assert!(error.starts_with("\", line 2 column 6"), "{error}");
    let table = format!("{ONE_FILE} OPTIONS (bad_records 'skip')");
    assert_eq!(files.query(&table, "SELECT sum(n) FROM t").await.unwrap(), ["3"]);

    for root in files.roots() {
        let context = files.context(3);
        context
            .sql(&format!("CREATE EXTERNAL TABLE t {}", table.replace("{}", &root)))
            .await
            .unwrap();
        let plan = run(&context, "EXPLAIN ANALYZE SELECT n FROM t").await.unwrap().concat();
        assert!(plan.contains("skipped_records=3"), "{plan}");
    }
    for options in ["bad_records 'perhaps'", "schema_infer_max_rec '-1'", "no_such_option '1'"] {
        assert!(files.query(&format!("{ONE_FILE} OPTIONS ({options})"), "SELECT 1").await.is_err());
    }
}

#[tokio::test]
async fn a_bad_line_that_starts_a_range_is_not_taken_for_another_encoding() {
    let text = b"{\"n\":1}\n\xff\xfex\n{\"n\":2}\nx\0y\0\n{\"n\":3}\n\x1f\x8b\x08x\n{\"n\":4}\n";
    let files = Files::new(&[("a.jsonl", text)]).await;
    let table = format!("{ONE_FILE} OPTIONS (bad_records 'skip')");
    assert_eq!(files.query(&table, "SELECT sum(n) FROM t").await.unwrap(), ["10"]);
}

#[tokio::test]
async fn a_sample_of_bad_lines_alone_gives_no_table() {
    let files = Files::new(&[("a.jsonl", b"{\n  \"n\": 1\n}\n")]).await;
    let table = format!("{ONE_FILE} OPTIONS (bad_records 'skip')");
    let error = files.query(&table, "SELECT 1").await.unwrap_err();
    assert!(error.contains("none of the first 3 lines"), "{error}");
}

#[tokio::test]
async fn a_folder_is_one_table_with_its_partition_columns() {
    let files = Files::new(&[
        ("t/day=1/a.jsonl", b"{\"n\":1}"),
        ("t/day=2/b.jsonl", b"{\"n\":2.5,\"s\":\"x\"}\n"),
        ("t/day=2/empty.jsonl", b""),
        ("u/a.jsonl", b"{\"n\":3}"),
        ("u/notes.txt", b"not JSON"),
    ])
    .await;
    let table = "STORED AS JSONL PARTITIONED BY (day) LOCATION '{}/t/'";
    assert_eq!(
        files.query(table, "SELECT * FROM t ORDER BY n").await.unwrap(),
        ["1.0,,1", "2.5,x,2"]
    );
    assert_eq!(files.query(table, "SELECT n FROM t WHERE day = '2'").await.unwrap(), ["2.5"]);

    for root in files.roots() {
        let (context, url) = (files.context(2), format!("{root}/u/"));
        let table =
            JsonLinesTable::open(&context.state(), &url, JsonLinesFormat::new()).await.unwrap();
        context.register_table("t", Arc::new(table)).unwrap();
        assert_eq!(run(&context, "SELECT * FROM t").await.unwrap(), ["3"]);
    }
}

#[tokio::test]
async fn opening_a_file_that_is_not_there_is_an_error() {
    let files = Files::new(&[]).await;
    for root in files.roots() {
        let (state, url) = (files.context(1).state(), format!("{root}/missing.jsonl"));
        assert!(JsonLinesTable::open(&state, &url, JsonLinesFormat::new()).await.is_err());
    }
}

#[tokio::test]
#[ignore = "needs DataFusion's `compression` feature, which `--workspace` turns on"]
async fn compressed_files_are_read_whole() {
    use datafusion::datasource::file_format::file_compression_type::FileCompressionType;
    use futures::{StreamExt, TryStreamExt, stream};

    let text = stream::iter([Ok("{\"n\":2}\n".repeat(50).into())]).boxed();
    let chunks = FileCompressionType::GZIP.convert_to_compress_stream(text).unwrap();
    let bytes = chunks.try_collect::<Vec<_>>().await.unwrap().concat();
    let files = Files::new(&[("a.jsonl.gz", &bytes)]).await;
    let table = "STORED AS JSONL LOCATION '{}/a.jsonl.gz' OPTIONS (compression 'gzip')";
    assert_eq!(files.query(table, "SELECT sum(n) FROM t").await.unwrap(), ["100"]);
}
