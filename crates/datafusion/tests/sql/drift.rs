//! Keys and values that first appear after the sample.

use std::sync::Arc;

use datafusion::arrow::datatypes::{DataType, Field, Schema};
use datafusion::datasource::listing::{
    ListingOptions, ListingTable, ListingTableConfig, ListingTableUrl,
};
use stackjson_datafusion::{Drift, JsonLinesFormat};

use crate::support::{Files, ONE_FILE, answer, assert_fails, run};

/// A default sample of `usual` records, and then `late` ones.
fn after_sample(usual: &str, late: &[&str]) -> String {
    format!("{usual}\n").repeat(1000) + &late.join("\n")
}

fn drifting() -> String {
    after_sample(r#"{"a":1}"#, &[r#"{"a":2,"b":3}"#, r#"{"a":"007"}"#])
}

#[tokio::test]
async fn by_default_it_is_counted() {
    let files = Files::new(&[("a.jsonl", drifting().as_bytes())]).await;
    for root in files.roots() {
        let (context, table) = (files.context(3), ONE_FILE.replace("{}", &root));
        context.sql(&format!("CREATE EXTERNAL TABLE t {table}")).await.unwrap();
        assert_eq!(run(&context, "SELECT sum(a) FROM t").await.unwrap(), ["1009"]);
        for (query, count) in [("sum(a)", 2), ("count(*)", 1)] {
            let plan = run(&context, &format!("EXPLAIN ANALYZE SELECT {query} FROM t")).await;
            let plan = plan.unwrap().concat();
            assert!(plan.contains(&format!("drifted_values={count}")), "{plan}");
        }
    }
}

#[tokio::test]
async fn an_error_has_the_file_line_and_path() {
    for (usual, late, place) in [
        (r#"{"a":1}"#, r#"{"a":2,"b":3}"#, r#"line 1001 column 8, at "/b""#),
        (r#"{"a":1}"#, r#"{"a":"007"}"#, r#"line 1001 column 6, at "/a""#),
        (r#"{"a":{"j":1}}"#, r#"{"a":{"k":1}}"#, r#"line 1001 column 7, at "/a/k""#),
    ] {
        let (text, options) = (after_sample(usual, &[late]), "drift 'error', bad_records 'skip'");
        assert_fails(answer(text, options, "SELECT count(a) FROM t").await, &["a.jsonl", place]);
    }
}

#[tokio::test]
async fn a_key_that_is_not_selected_is_not_drift() {
    let (text, options) =
        ("{\"a\":1,\"b\":1}\n{\"a\":2,\"b\":[]}", "drift 'error', schema_infer_max_rec '1'");
    assert_eq!(answer(text, options, "SELECT sum(a) FROM t").await.unwrap(), ["3"]);
    assert_eq!(answer(text, options, "SELECT count(*) FROM t").await.unwrap(), ["2"]);
}

#[tokio::test]
async fn it_is_kept_in_a_column_whatever_else_is_selected() {
    let (both, alone) = ([r#"2,{"/b":3}"#, r#",{"/a":"007"}"#], [r#"{"/a":"007"}"#, r#"{"/b":3}"#]);
    for (query, expected) in [
        ("SELECT * FROM t WHERE _rest IS NOT NULL ORDER BY a", &both[..]),
        ("SELECT _rest FROM t WHERE _rest LIKE '{%' ORDER BY 1", &alone),
        ("SELECT count(*), sum(a) FROM t", &["1002,1002"]),
    ] {
        assert_eq!(answer(drifting(), "drift 'keep'", query).await.unwrap(), expected);
    }
    let text = r#"{"a":1,"_rest":[2]}"#;
    let kept = answer(text, "drift 'keep'", "SELECT * FROM t").await.unwrap();
    assert_eq!(kept, [r#"1,{"/_rest":[2]}"#]);
}

#[tokio::test]
async fn a_declared_table_gains_the_column() {
    let files = Files::new(&[("t/day=1/a.jsonl", br#"{"a":1,"b":2}"#)]).await;
    for columns in ["a INT, day INT", "a INT, _rest VARCHAR, day INT"] {
        let place = "STORED AS JSONL PARTITIONED BY (day) LOCATION '{}/t/'";
        let table = format!("({columns}) {place} OPTIONS (drift 'keep')");
        assert_eq!(files.query(&table, "SELECT * FROM t").await.unwrap(), [r#"1,{"/b":2},1"#]);
    }
}

#[tokio::test]
async fn a_given_schema_with_no_place_for_it_is_refused() {
    let files = Files::new(&[("a.jsonl", br#"{"a":true}"#)]).await;
    let format = JsonLinesFormat::new().with_drift(Drift::Keep);
    let config = ListingTableConfig::new(ListingTableUrl::parse(&files.roots()[0]).unwrap())
        .with_listing_options(ListingOptions::new(Arc::new(format)))
        .with_schema(Schema::new(vec![Field::new("a", DataType::Int64, true)]).into());
    let context = files.context(1);
    context.register_table("t", Arc::new(ListingTable::try_new(config).unwrap())).unwrap();
    assert_fails(run(&context, "SELECT a FROM t").await.map_err(|it| it.to_string()), &["_rest"]);
}

#[tokio::test]
async fn a_place_that_was_null_or_empty_in_the_sample_takes_any_value() {
    for (usual, late, expected) in [
        (r#"{"a":null}"#, r#"{"a":"x"}"#, r#""x""#),
        (r#"{"a":{}}"#, r#"{"a":{"k":1}}"#, r#"{"k":1}"#),
        (r#"{"a":[]}"#, r#"{"a":[1,"x"]}"#, r#"[1, "x"]"#),
    ] {
        let query = "SELECT a FROM t GROUP BY a HAVING count(*) = 1";
        assert_eq!(answer(after_sample(usual, &[late]), "", query).await.unwrap(), [expected]);
    }
}
