use crate::harness::{Folder, run};

const INPUT: &str = r#"{"a": ["x\ny", {"k": "v"}, 1.0, null, true], "m/~": {}, "d": 1, "d": 2}"#;

#[test]
fn prints_each_match_compactly() {
    run("get /a/1", INPUT).prints("{\"k\":\"v\"}\n");
    run("get /m~1~0 -", INPUT).prints("{}\n");
    run("get /d", INPUT).prints("1\n2\n");
    Folder::new().with("a", INPUT).run("get /a/0 a").prints("\"x\\ny\"\n");
}

#[test]
fn a_path_that_starts_with_a_dollar_is_a_json_path() {
    run("get $.a[1:4:2]", INPUT).prints("{\"k\":\"v\"}\nnull\n");
    run("get $.*[*].k --raw", INPUT).prints("v\n");
    run("get $.a[1] --each", INPUT).prints("\"v\"\n");
    run("get $[*].n --lines", "[{\"n\":1},{\"n\":2}]\n[{\"n\":3}]").prints("1\n2\n3\n");
    run("get $.b", INPUT).fails(1, "no value at `$.b`");
    run("get $..k", INPUT).prints("\"v\"\n");
    run("get $.a[-1,0]", INPUT).prints("\"x\\ny\"\ntrue\n");
    run("get $..[-3:-2] --lines", "[1,2,3]\n[[4,5,6,7]]").prints("1\n5\n");
    run("get $[?@.k]", INPUT).fails(2, "filters");
}

#[test]
fn each_prints_children() {
    run("get /a --each", INPUT).prints("\"x\\ny\"\n{\"k\":\"v\"}\n1.0\nnull\ntrue\n");
    run("get /a/1 --each", INPUT).prints("\"v\"\n");
    run("get /m~1~0 --each", INPUT).prints("");
    run("get /a/2 --each", INPUT).fails(1, "expected an array or an object, found a number");
}

#[test]
fn raw_unquotes_only_whole_values() {
    run("get /a --each --raw", INPUT).prints("x\ny\n{\"k\":\"v\"}\n1.0\nnull\ntrue\n");
    run("get '' --raw", r#""\u001b\u009b""#).prints("\u{1b}\u{9b}\n");
}

#[test]
fn no_match_exits_with_1() {
    for pointer in ["/b", "/a/5", "/a/01", "/d/0", "/b --each"] {
        assert_eq!(run(&format!("get {pointer}"), INPUT).fails(1, "no value at `/").out, "");
    }
}

#[test]
fn the_rest_of_the_input_is_validated() {
    assert_eq!(run("get /0", "[1, oops]").fails(1, "<stdin>:1:5").out, "1\n");
}
