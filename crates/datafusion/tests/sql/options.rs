//! Framings, and the parser's switches and limits.

use crate::support::{Files, ONE_FILE, answer, assert_fails};

const SUM: &str = "SELECT sum(a) FROM t";

#[tokio::test]
async fn an_error_names_the_option_that_reads_the_file() {
    for (text, option, expected) in [
        ("[\n{\"a\":1},\n{\"a\":2},\n{\"a\":3}\n]", "framing 'array'", "6"),
        ("{\"a\":1}{\"a\":2}", "framing 'concatenated'", "3"),
        ("{\n  \"a\": 1\n}\n{\n  \"a\": 2\n}\n", "framing 'concatenated'", "3"),
        ("{\"a\":1}\n{\"a\":\n2}", "framing 'concatenated'", "3"),
        ("\x1E{\"a\":1}\n\x1E{\"a\":2}\n", "framing 'sequence'", "3"),
        ("{\"a\":NaN}", "allow_non_finite 'true'", "NaN"),
        ("{\"a\":1} // one\n/* two */ {\"a\":2}", "allow_comments 'true'", "3"),
        ("{\"a\":1,}", "allow_trailing_commas 'true'", "1"),
        ("{\"a\":1,\"s\":\"\t\"}", "allow_control_characters 'true'", "1"),
        ("{\"a\":1,\"s\":\"\\ud800\"}", "replace_lone_surrogates 'true'", "1"),
    ] {
        assert_fails(answer(text, "", SUM).await, &["a.jsonl", option.trim_end_matches(" 'true'")]);
        assert_eq!(answer(text, option, SUM).await.unwrap(), [expected]);
    }
    assert_fails(answer(b"{\0}\0\n\0", "", SUM).await, &["convert the file to UTF-8"]);
}

#[tokio::test]
async fn an_array_does_not_pass_for_lines_that_can_be_skipped() {
    for text in ["[\n{\"a\":1},\n{\"a\":2},\n{\"a\":3}\n]", "[{\"a\":1},{\"a\":2}]"] {
        let files = Files::new(&[("a.jsonl", text.as_bytes())]).await;
        for columns in ["", "(a INT)"] {
            let table = format!("{columns} {ONE_FILE} OPTIONS (bad_records 'skip')");
            assert_fails(files.query(&table, SUM).await, &["one JSON array", "`framing 'array'`"]);
        }
    }
    let inner_array = "{\"a\":1}\n[{\"a\":9},\n[\n{\"a\":2}\n";
    assert_eq!(answer(inner_array, "bad_records 'skip'", SUM).await.unwrap(), ["3"]);
}

#[tokio::test]
async fn an_array_that_is_cut_off_is_an_error_even_if_records_are_skipped() {
    let options = "framing 'array', bad_records 'skip', schema_infer_max_rec '1'";
    assert_eq!(answer("[{\"a\":1},7,{\"a\":2}]", options, SUM).await.unwrap(), ["3"]);
    assert_fails(answer("[{\"a\":1},{\"a\":2}", options, SUM).await, &["line 1 column 17"]);
}

#[tokio::test]
async fn a_comment_ends_with_its_line_wherever_the_file_is_split() {
    let (text, options) =
        ("{\"a\":1}\n/*\n{\"a\":2}\n*/\n", "allow_comments 'true', bad_records 'skip'");
    assert_eq!(answer(text, options, SUM).await.unwrap(), ["3"]);
}

#[tokio::test]
async fn each_limit_makes_its_records_bad() {
    for (line, option) in [
        ("{\"a\":2,\"b\":[[]]}", "max_depth '2'"),
        ("{\"a\":2,\"long\":0}", "max_token_bytes '3'"),
        ("{\"a\":2     }", "max_document_bytes '10'"),
        ("{\"a\":2,\"b\":0}", "max_values '2'"),
        ("{\"a\":2,\"a\":2}", "reject_duplicates 'true'"),
        ("\u{FEFF}{\"a\":2}", "reject_bom 'true'"),
    ] {
        let text = format!("{{\"a\":1}}\n{line}\n");
        assert_eq!(answer(&text, "", SUM).await.unwrap(), ["3"]);
        let options = format!("{option}, bad_records 'skip'");
        assert_eq!(answer(&text, &options, SUM).await.unwrap(), ["1"], "{option}");
    }
}

#[tokio::test]
async fn a_wrong_value_is_refused_with_the_right_ones() {
    assert_fails(answer("{}", "drift 'maybe'", SUM).await, &[r#"["ignore", "error", "keep"]"#]);
    assert_fails(answer("{}", "max_depth 'deep'", SUM).await, &["not a count"]);
}
