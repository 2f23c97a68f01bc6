use serde_json::{Value, json};

use crate::harness::{Folder, run, utf16};

#[test]
fn valid_input_is_silent() {
    run("check", "[1]").prints("");
    run("check -", "[1]").prints("");
    run("check --format json", "[1]").prints("");
    Folder::new().with("a", "1").with("b", "{}").run("check --format text a b").prints("");
}

#[test]
fn an_error_has_a_position_a_path_and_an_excerpt() {
    let run = run("check", "{\n\"é\": [1 2]}");
    let expected = "<stdin>:2:9: error: expected `,` or `]`, found `2`\n  path: /é\n  \"é\": [1 2]}\n          ^\n";
    assert_eq!((run.code, &*run.out, &*run.err), (1, "", expected));
}

#[test]
fn every_verb_names_what_is_wrong_with_bad_input() {
    let folder = Folder::new()
        .with("empty", "")
        .with("truncated", r#"{"a":["b"#)
        .with("binary", b"\x89PNG\r\n\x1a\n\0\0\0\r")
        .with("legacy", b"[\"caf\xE9\"]");
    std::fs::create_dir(folder.path("folder")).unwrap();
    for verb in ["check", "fmt", "fmt --check", "fmt --in-place", "fmt --sort-keys", "get /x"] {
        let run = |file: &str| folder.run(&format!("{verb} {file}"));
        assert_eq!(run("empty").fails(1, "the input is empty").out, "");
        assert_eq!(run("truncated").fails(1, "truncated:1:9: error: ").out, "");
        assert_eq!(run("binary").fails(1, "binary:1:1: error: invalid UTF-8").out, "");
        assert_eq!(run("legacy").fails(1, "Windows-1252").fails(1, "caf\\xE9").out, "");
        assert_eq!(run("folder").fails(2, "folder: error: ").out, "");
        assert_eq!(run("missing").fails(2, "missing: error: ").out, "");
    }
}

#[test]
fn goes_on_after_a_bad_file_and_exits_with_the_worst_status() {
    let folder = Folder::new().with("a", "[").with("b", "1").with("c", "]");
    folder.run("check a b c").fails(1, "a:1:2").fails(1, "c:1:1");
    folder.run("check missing a b").fails(2, "missing").fails(2, "a:1:2");
}

#[test]
fn the_json_format_has_an_object_for_each_error() {
    let run = Folder::new().with("a", "{\"k\":\n[1 2]}").run("check --format json a missing");
    assert_eq!((run.code, &*run.err), (2, ""));
    let errors: Vec<Value> = run.out.lines().map(|line| line.parse().unwrap()).collect();
    let first = json!({
        "file": "a", "kind": "unexpected_token", "offset": 9, "line": 2, "column": 4, "path": "/k",
        "message": "expected `,` or `]`, found `2`",
    });
    assert_eq!((errors.len(), &errors[0]), (2, &first));
    assert_eq!((&errors[1]["kind"], &errors[1]["line"]), (&json!("io"), &Value::Null));
}

#[test]
fn an_error_deep_in_one_line_gets_a_short_excerpt() {
    let text = format!("[{}oops{}]", "1,".repeat(600_000), ",2".repeat(1000));
    let folder = Folder::new().with("plain", &text).with("wide", utf16(&text));
    let files = ["check plain", "check wide", "check --lines plain", "get /x plain"];
    for run in files.map(|it| folder.run(it)).into_iter().chain([run("check", &text)]) {
        assert!(run.fails(1, ":1:1200002: ").fails(1, "1,1,oops,2,2").err.len() < 500);
    }
}

#[test]
fn an_excerpt_shows_what_follows_the_end_of_a_read() {
    for padding in 1015..1030 {
        let folder = Folder::new().with("a", format!("{}?after", " ".repeat(padding)));
        folder.run("check a").fails(1, "?after\n");
    }
}

#[test]
fn a_path_is_shortened_and_escaped() {
    let run = run("check", format!("{{\"\\u001b\\u009b\u{202E}{}\":?", "k".repeat(5000)));
    assert!(run.fails(1, "path: /\\u001b\\u009b\\u202ekkk").err.len() < 500);
}

#[test]
fn a_second_document_suggests_the_flag_for_it() {
    run("check", "{}\n{}").fails(1, "`--lines`");
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_may_be_any_bytes_and_is_shown_as_text() {
    use std::os::unix::ffi::OsStrExt;

    use crate::harness::{command, feed};

    let name = std::ffi::OsStr::from_bytes(b"caf\xE9\x1b[2J\n");
    let folder = Folder::new().with(name, "?");
    let run = |verb| feed(command(verb).arg(name).current_dir(folder.path("")), b"");
    run("check").fails(1, "caf\\xE9\\u001b[2J\\n:1:1: ");
    assert!(run("check --format json").out.starts_with("{\"file\":\"caf\u{FFFD}\\u001b[2J\\n\""));
}
