//! Every verb and flag that has been released, with its effect. Scripts rely on these, so a case
//! may be added here but never changed or removed.

use crate::compress::{gzip, zstd};
use crate::harness::{Folder, run, utf16};

/// Each verb that reads JSON, in a form that prints a valid input compactly or not at all.
const READING_VERBS: [&str; 3] = ["check", "fmt --compact", "get ''"];

#[track_caller]
fn assert_accepts(verb: &str, flags: &str, input: impl AsRef<[u8]>, compact: &str) {
    run(&format!("{verb} {flags}"), input).prints(if verb == "check" { "" } else { compact });
}

#[test]
fn help_and_version() {
    for flag in ["--version", "-V"] {
        run(flag, "").prints(concat!("stackjson ", env!("CARGO_PKG_VERSION"), "\n"));
    }
    for verb in ["", "check", "fmt", "get", "completions"] {
        for arguments in [format!("{verb} --help"), format!("{verb} -h"), format!("help {verb}")] {
            let help = run(&arguments, "");
            assert_eq!(help.code, 0, "{arguments}");
            assert!(help.out.contains(&format!("Usage: stackjson {verb}")), "{arguments}");
        }
    }
}

#[test]
fn completions() {
    for (shell, registration) in [
        ("bash", "complete -F _stackjson"),
        ("elvish", "edit:completion:arg-completer[stackjson]"),
        ("fish", "complete -c stackjson"),
        ("powershell", "Register-ArgumentCompleter"),
        ("zsh", "#compdef stackjson"),
    ] {
        let script = run(&format!("completions {shell}"), "");
        assert!(script.code == 0 && script.out.contains(registration), "{shell}");
    }
}

#[test]
fn check() {
    let folder = Folder::new().with("good", "1").with("bad", "?");
    folder.run("check good good").prints("");
    folder.run("check good bad").fails(1, "bad:1:1: error: ");
    folder.run("check absent").fails(2, "absent: error: ");
    run("check - --format text", "?").fails(1, "<stdin>:1:1: error: ");

    let report = run("check --format json", "[1,?");
    assert_eq!((report.code, report.err.as_str()), (1, ""));
    let report: serde_json::Value = report.out.parse().unwrap();
    let fields = ["file", "offset", "line", "column", "path"].map(|key| report[key].to_string());
    assert_eq!(fields, [r#""-""#, "3", "1", "4", r#""/1""#]);
    assert!(report["kind"].is_string() && report["message"].is_string());
}

#[test]
fn fmt() {
    for (flags, output) in [
        ("", "{\n  \"b\": \"é\",\n  \"a\": 1.0\n}\n"),
        ("- --indent 1", "{\n \"b\": \"é\",\n \"a\": 1.0\n}\n"),
        ("--tabs", "{\n\t\"b\": \"é\",\n\t\"a\": 1.0\n}\n"),
        ("--crlf", "{\r\n  \"b\": \"é\",\r\n  \"a\": 1.0\r\n}\r\n"),
        ("--compact", "{\"b\":\"é\",\"a\":1.0}\n"),
        ("--compact --ascii", "{\"b\":\"\\u00e9\",\"a\":1.0}\n"),
        ("--compact --sort-keys", "{\"a\":1.0,\"b\":\"é\"}\n"),
    ] {
        run(&format!("fmt {flags}"), r#"{"b":"é", "a":1.0}"#).prints(output);
    }
    let folder = Folder::new().with("a", "[ ]").with("b", "{ }");
    folder.run("fmt a b").prints("[]\n{}\n");
    folder.run("fmt --check a").fails(1, "not formatted");
    folder.run("fmt --in-place a b").prints("");
    assert_eq!([folder.read("a"), folder.read("b")], ["[]\n", "{}\n"]);
    folder.run("fmt --check a b").prints("");
}

#[test]
fn get() {
    let input = r#"{"a": ["x", 2]}"#;
    Folder::new().with("file", input).run("get /a file").prints("[\"x\",2]\n");
    run("get /a - --each", input).prints("\"x\"\n2\n");
    run("get /a/0 --raw", input).prints("x\n");
    run("get $.a[*]", input).prints("\"x\"\n2\n");
    run("get $.a[1:]", input).prints("2\n");
    run("get $.a --each --raw", input).prints("x\n2\n");
    run("get /b", input).fails(1, "no value at `/b`");
}

#[test]
fn flags_for_json_lines() {
    for verb in READING_VERBS {
        assert_eq!(run(verb, "1\n2").code, 1);
        for flags in ["--lines", "--lines --threads 1", "--lines --threads 256"] {
            assert_accepts(verb, flags, "1\n2", "1\n2\n");
        }
        for (flags, errors) in [("--lines", 1), ("--lines --keep-going", 2)] {
            let run = run(&format!("{verb} {flags}"), "?\n?");
            assert_eq!((run.code, run.err.matches("error:").count()), (1, errors), "{verb}");
        }
    }
}

#[test]
fn flags_for_other_framings() {
    for verb in READING_VERBS {
        for flags in ["--concatenated", "--lines --concatenated", "--concatenated --threads 2"] {
            assert_accepts(verb, flags, "[\n1]{} 2", "[1]\n{}\n2\n");
        }
        let printed = if verb.starts_with("fmt") { "\x1E[1]\n\x1E2\n" } else { "[1]\n2\n" };
        for flags in ["--seq", "--concatenated --seq", "--seq --threads 2"] {
            assert_accepts(verb, flags, "\x1E[\n1]\n\x1E2\n", printed);
        }
        assert_eq!(run(&format!("{verb} --concatenated --lines"), "1 2").code, 1);
        for (flags, errors) in [("--seq", 1), ("--seq --keep-going", 2)] {
            let run = run(&format!("{verb} {flags}"), "\x1E?\n\x1E?\n");
            assert_eq!((run.code, run.err.matches("error:").count()), (1, errors), "{verb}");
        }
    }
}

#[test]
fn input_that_needs_no_flag() {
    for verb in READING_VERBS {
        for input in [utf16("[1]"), gzip(b"[1]"), zstd(b"[1]")] {
            assert_accepts(verb, "", input, "[1]\n");
        }
    }
}

#[test]
fn flag_that_repairs_utf8() {
    for verb in READING_VERBS {
        assert_eq!(run(verb, b"\"\xFF\"").code, 1);
        assert_accepts(verb, "--replace-invalid-utf8", b"\"\xFF\"", "\"\u{FFFD}\"\n");
    }
}

#[test]
fn flags_that_accept_more() {
    let deep = "[".repeat(1025) + &"]".repeat(1025) + "\n";
    for (flags, input, compact) in [
        ("--jsonc", "[1, /* c */]", "[1]\n"),
        ("--allow-comments", "[1] // c", "[1]\n"),
        ("--allow-trailing-commas", "[1,]", "[1]\n"),
        ("--allow-non-finite", "[NaN]", "[NaN]\n"),
        ("--allow-control-characters", "\"\t\"", "\"\\t\"\n"),
        ("--replace-lone-surrogates", r#""\ud800""#, "\"\u{FFFD}\"\n"),
        ("--max-depth none", &deep, &deep),
    ] {
        for verb in READING_VERBS {
            assert_eq!(run(verb, input).code, 1, "{verb} without {flags}");
            assert_accepts(verb, flags, input, compact);
        }
    }
}

#[test]
fn flags_that_accept_less() {
    let (input, compact) = ("\u{FEFF}{\"a\":[\"xyz\"],\"a\":1}", "{\"a\":[\"xyz\"],\"a\":1}\n");
    for verb in READING_VERBS {
        let unlimited = "--max-token-bytes none --max-document-bytes none --max-values none";
        assert_accepts(verb, unlimited, input, compact);
        for (flags, message) in [
            ("--reject-duplicates", "already has this key"),
            ("--reject-bom", "byte-order mark"),
            ("--untrusted", "already has this key"),
            ("--max-depth 1", "`--max-depth`"),
            ("--max-token-bytes 2", "`--max-token-bytes`"),
            ("--max-document-bytes 9", "`--max-document-bytes`"),
            ("--max-values 2", "`--max-values`"),
        ] {
            run(&format!("{verb} {flags}"), input).fails(1, message);
        }
    }
}

#[test]
fn flags_for_hand_written_and_signed_files() {
    READING_VERBS.iter().for_each(|verb| assert_accepts(verb, "--json5", "[0xF]", "[15]\n"));
    run("fmt --keep-comments --width 9", "[1,2] // c").prints("[1, 2] // c\n");
    run("fmt --canonical --round-integers", "[1.0]").prints("[1]");
    run("get $..a[-1,0]", r#"[{"a":[1,2]}]"#).prints("1\n2\n");
    let folder = Folder::new().with("a", "[1]");
    folder.run("set /0 2 a").prints("[2]");
    folder.run("remove /0 --in-place a").prints("");
    assert_eq!(folder.read("a"), "[]");
}
