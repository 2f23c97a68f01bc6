//! Tables of JSON Lines: splitting, bad records and folders.

use std::sync::Arc;

use stackjson_datafusion::{JsonLinesFormat, JsonLinesTable};

use crate::support::{Files, ONE_FILE, assert_fails, compress, run};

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
        r#"Execution error: "a.jsonl", line 7 column 12, at "/m": column "m": expected Decimal128(5, 2), found true"#
    );
}

#[tokio::test]
async fn bad_records_are_skipped_and_counted_on_request() {
    let files = Files::new(&[("a.jsonl", b"{\"n\":1}\n{\"n\":\n[]\n{\"n\":2}\n{")]).await;
    let error = files.query(ONE_FILE, "SELECT 1").await.unwrap_err();
    assert!(error.contains("\"a.jsonl\", line 2 column 6"), "{error}");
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
    let files = Files::new(&[("a.jsonl", b"n\n1\n2\n")]).await;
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
async fn a_file_is_read_to_its_end_whatever_size_was_listed() {
    let lines = |count| (1..=count).map(|n| format!("{{\"n\":{n}}}\n")).collect::<String>();
    for (root, partitions) in [(0, 1), (0, 5), (1, 1), (1, 5)] {
        let files = Files::new(&[("t/a.jsonl", lines(10).as_bytes())]).await;
        let (context, root) = (files.context(partitions), &files.roots()[root]);
        let create = format!("CREATE EXTERNAL TABLE t STORED AS JSONL LOCATION '{root}/t/'");
        context.sql(&create).await.unwrap();
        for (text, expected) in [
            (lines(10), "10,55"),
            (lines(100), "100,5050"),
            (format!("{}{}", " ".repeat(200), lines(4)), "4,10"),
            (lines(2), "2,3"),
            (String::new(), "0,"),
        ] {
            files.write("t/a.jsonl", text.as_bytes()).await;
            assert_eq!(run(&context, "SELECT count(*), sum(n) FROM t").await.unwrap(), [expected]);
        }
    }
}

#[tokio::test]
async fn new_files_are_seen_once_listings_are_not_cached() {
    let files = Files::new(&[("t/a.jsonl", b"{\"n\":1}"), ("t/b.jsonl", b"")]).await;
    let context = files.context(2);
    for statement in [
        "SET datafusion.runtime.list_files_cache_limit = '0K'",
        "CREATE EXTERNAL TABLE t STORED AS JSONL LOCATION 'memory://files/t/'",
        "SELECT n FROM t",
    ] {
        run(&context, statement).await.unwrap();
    }
    files.write("t/b.jsonl", b"{\"n\":2}").await;
    files.write("t/c.jsonl", b"{\"n\":4}").await;
    assert_eq!(run(&context, "SELECT sum(n) FROM t").await.unwrap(), ["7"]);
}

#[tokio::test]
async fn every_json_file_of_a_folder_is_taken_on_request() {
    let files = Files::new(&[
        ("t/a.jsonl", b"{\"n\":1}"),
        ("t/b.json", b"{\"n\":2}"),
        ("t/c.ndjson", b"{\"n\":4}"),
        ("t/d.jsonl.gz", &compress("gzip", &["{\"n\":8}\n{\"n\":16}"]).await),
        ("t/e.json.zst", &compress("zstd", &["{\"n\":32}"]).await),
        ("t/notes.txt", b"not JSON"),
    ])
    .await;
    let table = "STORED AS JSONL LOCATION '{}/t/' OPTIONS (files 'any_json')";
    for table in [table, &format!("(n INT) {table}")] {
        assert_eq!(files.query(table, "SELECT sum(n) FROM t").await.unwrap(), ["63"]);
    }
    assert_fails(
        files.query(&table.replace("t/", "t/notes.txt"), "SELECT 1").await,
        &["extensions"],
    );

    for root in files.roots() {
        for (choice, expected) in [("jsonl", "1"), ("any_json", "63")] {
            let (context, url) = (files.context(2), format!("{root}/t/"));
            let format = JsonLinesFormat::new().with_option("files", choice).unwrap();
            let table = JsonLinesTable::open(&context.state(), &url, format).await.unwrap();
            context.register_table("t", Arc::new(table)).unwrap();
            assert_eq!(run(&context, "SELECT sum(n) FROM t").await.unwrap(), [expected]);
        }
    }
}
