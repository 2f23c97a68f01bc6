use crate::harness::{Folder, run};

#[test]
fn one_document_has_no_line_feed_after_it() {
    run("fmt --canonical", r#"{"b": 1.50, "a": ["\u00e9", 1E21]}"#)
        .prints(r#"{"a":["é",1e+21],"b":1.5}"#);
}

#[test]
fn each_of_many_documents_ends_its_line() {
    run("fmt --canonical --lines", "1.0\n2.0").prints("1\n2\n");
    run("fmt --canonical --concatenated", "1.0 2.0").prints("1\n2\n");
    run("fmt --canonical --seq", "\x1E1.0\n\x1E2.0\n").prints("\x1E1\n\x1E2\n");
    let run = run("fmt --canonical --lines --keep-going", "1\n[2,1e999]\n3");
    assert_eq!(run.fails(1, "<stdin>:2:4").out, "1\n3\n");
}

#[test]
fn what_the_rfc_forbids_prints_nothing() {
    for (input, message) in [
        (r#"{"a":1,"\u0061":2}"#, r#"repeats "a""#),
        (r#"["\ud800"]"#, "surrogate"),
        ("[NaN]", "finite"),
        ("[9007199254740993]", "`--round-integers` allows that"),
        ("[1] 2", "expected the end"),
    ] {
        assert_eq!(run("fmt --canonical --allow-non-finite", input).fails(1, message).out, "");
    }
    run("fmt --canonical --round-integers", "9007199254740993").prints("9007199254740992");
}

#[test]
fn files_are_checked_and_replaced() {
    let folder = Folder::new().with("a", "{\"b\": 1, \"a\": 2}\n").with("b", "1");
    folder.run("fmt --canonical a b").fails(2, "one file at a time");
    folder.run("fmt --canonical --indent 2 a").fails(2, "cannot be used with");
    folder.run("fmt --canonical --check a b").fails(1, "a: error: not formatted");
    folder.run("fmt --canonical --in-place a b").prints("");
    assert_eq!(folder.read("a"), r#"{"a":2,"b":1}"#);
    folder.run("fmt --canonical --check a b").prints("");
}
