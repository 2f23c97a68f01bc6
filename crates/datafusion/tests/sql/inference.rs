//! Inferred schemas, and what SQL can do with their types.

use crate::support::{Files, ONE_FILE, answer, run};

#[tokio::test]
async fn a_large_integer_beside_a_fraction_keeps_its_digits() {
    let text = "{\"a\":9007199254740993}\n{\"a\":0.5}";
    let rows = answer(text, "", "SELECT a FROM t ORDER BY a").await.unwrap();
    assert_eq!(rows, ["0.5", "9007199254740993"]);
    let sum = answer(text, "", "SELECT sum(a::DECIMAL(20, 1)) FROM t").await.unwrap();
    assert_eq!(sum, ["9007199254740993.5"]);
}

#[tokio::test]
async fn empty_objects_can_be_compared_and_copied_to_parquet() {
    let text = "{\"e\":{},\"o\":{\"e\":{},\"n\":null},\"l\":[{}]}\n".repeat(2);
    let expected = ["{},{e: {}, n: },[{}]"];
    assert_eq!(answer(&text, "", "SELECT DISTINCT * FROM t").await.unwrap(), expected);

    let files = Files::new(&[("a.jsonl", text.as_bytes())]).await;
    let (context, [root, _]) = (files.context(1), files.roots());
    for statement in [
        format!("CREATE EXTERNAL TABLE t {} OPTIONS (drift 'keep')", ONE_FILE.replace("{}", &root)),
        format!("COPY t TO '{root}/a.parquet'"),
        format!("CREATE EXTERNAL TABLE copied STORED AS PARQUET LOCATION '{root}/a.parquet'"),
    ] {
        run(&context, &statement).await.unwrap();
    }
    assert_eq!(run(&context, "SELECT DISTINCT e, o, l FROM copied").await.unwrap(), expected);
}

#[tokio::test]
async fn json_text_joins_a_union_with_strings() {
    let text = r#"{"l":[1,"x"],"a":{}}"#;
    for (query, expected) in [
        ("SELECT l::VARCHAR[] FROM t UNION ALL SELECT ['q'] ORDER BY 1", [r#"[1, "x"]"#, "[q]"]),
        ("SELECT a FROM t UNION ALL SELECT 'q' ORDER BY 1", ["q", "{}"]),
    ] {
        assert_eq!(answer(text, "", query).await.unwrap(), expected);
    }
}

#[tokio::test]
async fn the_sample_may_be_every_record_of_every_file() {
    let first = "{\"a\":1}\n".repeat(1001) + "{\"b\":2}";
    let files = Files::new(&[("t/a.jsonl", first.as_bytes()), ("t/b.jsonl", b"{\"c\":3}")]).await;
    let table = "STORED AS JSONL LOCATION '{}/t/' OPTIONS (schema_infer_max_rec 'all')";
    let sums = files.query(table, "SELECT sum(a), sum(b), sum(c) FROM t").await.unwrap();
    assert_eq!(sums, ["1001,2,3"]);
}
