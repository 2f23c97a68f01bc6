//! Concatenated documents and JSON text sequences, and the hints that lead to a flag.

use crate::harness::{Folder, run, utf16};

const INDENTED: &str = "{\n  \"id\": 1\n}\n{\n  \"id\": 2\n}\n";
const SEQUENCE: &str = "\u{1E}{\"id\":1}\n\u{1E}{\"id\":2}\n";

#[test]
fn every_framing_works_with_every_verb() {
    let compact = "{\"id\":1}\n{\"id\":2}\n";
    for (flag, input, formatted) in [
        ("--concatenated", INDENTED, compact),
        ("--concatenated", r#"{"id":1}{"id":2}"#, compact),
        ("--concatenated", "\u{FEFF}{\"id\":1}\u{FEFF}{\"id\":2}", compact),
        ("--lines", "\u{FEFF}{\"id\":1}\n\u{FEFF}{\"id\":2}\n", compact),
        ("--seq", "\u{1E}{\n\"id\":1}\n\u{1E}\u{1E}{\"id\":2}", SEQUENCE),
        ("--seq", "\u{FEFF}\u{1E}{\"id\":1}\n\u{FEFF}\u{1E}{\"id\":2}\n", SEQUENCE),
    ] {
        run(&format!("check {flag}"), input).prints("");
        run(&format!("get /id {flag}"), input).prints("1\n2\n");
        run(&format!("fmt --compact --sort-keys {flag}"), input).prints(formatted);
        let folder = Folder::new().with("a", input);
        folder.run(&format!("fmt --compact --in-place {flag} a")).prints("");
        assert_eq!(folder.read("a"), formatted);
        folder.run(&format!("fmt --compact --check {flag} a")).prints("");
        assert_eq!(
            run(&format!("check --reject-bom {flag}"), input).code,
            i32::from(input.contains('\u{FEFF}'))
        );
    }
    run("fmt --concatenated", compact).prints(INDENTED);
    run("get /x --seq", SEQUENCE).fails(1, "no value at `/x`");
}

#[test]
fn a_sequence_goes_on_after_a_bad_record() {
    let input = "\u{1E}{\"id\":1}\n\u{1E}{\"id\":7,\u{1E}12\u{1E}{\"id\":2}\n";
    let going = run("get /id --seq --keep-going", input);
    assert_eq!(
        going.fails(1, ":2:10: error: expected a key, found the end of the record").out,
        "1\n2\n"
    );
    let going = run("fmt --compact --seq --keep-going", input);
    assert_eq!((going.out.as_str(), going.err.matches("error:").count()), (SEQUENCE, 2));
    assert_eq!(run("get /id --seq", input).fails(1, "cut off").out, "1\n");
    run("check --concatenated --keep-going", "1").fails(2, "--lines");
}

/// The flags that the hint of an error names.
fn hinted_flags(report: &str) -> Vec<&str> {
    let hint = report.split_once("hint:").map_or("", |(_, hint)| hint);
    hint.split('`').filter(|word| word.starts_with("--")).collect()
}

#[test]
fn following_a_hint_reads_the_input() {
    let cases: [(&str, &[u8], &str); 18] = [
        ("check", INDENTED.as_bytes(), "--concatenated"),
        ("check", br#"{"id":1}{"id":2}"#, "--concatenated"),
        ("check", b"{\"id\":1}\n{\"id\":2}\n", "--lines --concatenated"),
        ("check", "\u{FEFF}[1]\n\u{FEFF}[2]\n".as_bytes(), "--lines --concatenated"),
        ("check --lines", INDENTED.as_bytes(), "--concatenated"),
        ("check --lines --threads 2", b"[1]\r[2]\r", "--concatenated"),
        ("check --seq", INDENTED.as_bytes(), "--concatenated"),
        ("check", SEQUENCE.as_bytes(), "--seq"),
        ("check --lines --keep-going", b"\x1E1\n", "--seq"),
        ("check --concatenated", SEQUENCE.as_bytes(), "--seq"),
        ("check", b"[\"a\tb\"]", "--allow-control-characters"),
        ("check", b"[\"a\nb\"]", "--allow-control-characters"),
        ("check --lines", b"{\"msg\":\"caf\xE9\"}", "--replace-invalid-utf8"),
        ("check", b"[1] // c", "--allow-comments"),
        ("check", b"[1,]", "--allow-trailing-commas"),
        ("check", b"[NaN]", "--allow-non-finite"),
        ("check", br#""\ud800""#, "--replace-lone-surrogates"),
        ("fmt --check", b"[\r\n  1\r\n]\r\n", "--crlf"),
    ];
    for (command, input, expected) in
        cases.into_iter().chain([("fmt --check", &b"[\n\t1\n]\n"[..], "--tabs")])
    {
        let refusal = run(command, input);
        let flags = hinted_flags(&refusal.err);
        assert_eq!((refusal.code, flags.join(" ").as_str()), (1, expected), "{}", refusal.err);
        flags.iter().for_each(|flag| run(&format!("{command} {flag}"), input).prints(""));
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let (line, in_utf16) = (b"{\"n\":1}\n".to_vec(), utf16("{\"n\":2}\n"));
    let with_mark = utf16("\u{FEFF}{\"n\":2}\n");
    for (flags, input, cause) in [
        ("--lines", [&line[..], &in_utf16].concat(), "the encoding may change here"),
        ("--lines", [&line[..], &with_mark].concat(), "the encoding may change here"),
        ("--lines", [&with_mark[..], &line].concat(), "the encoding may change here"),
        ("--lines", [&line[..], &[0; 4], &line].concat(), "a write that was cut off"),
        ("--lines", b"{\"n\":\n{}\n".into(), "found the end of the line"),
        ("--jsonc", b"// nothing set yet\n".into(), "the input has only comments"),
        ("", b"\xFD7zXZ\0".into(), "compressed with xz"),
    ] {
        run(&format!("check {flags}"), input).fails(1, cause);
    }
}

#[test]
fn what_the_lenient_flags_let_in_is_written_as_strict_json() {
    run("fmt --compact --allow-control-characters", "{\"\t\":\"a\n\u{1}\"}")
        .prints("{\"\\t\":\"a\\n\\u0001\"}\n");
    run("get /msg --raw --replace-invalid-utf8", b"{\"msg\":\"caf\xE9\"}").prints("caf\u{FFFD}\n");
}

#[test]
fn fmt_check_says_where_a_file_differs() {
    run("fmt --tabs --crlf", "[1]").prints("[\r\n\t1\r\n]\r\n");
    for (flags, input, message) in [
        ("", "[\n  1,\n 2\n]\n", "line 3 is the first that differs"),
        ("", "[]\n\n", "line 2 is the first that differs"),
        ("", "[\r\n  1,\r\n 2\r\n]\r\n", "line 1 is the first that differs"),
        ("", "[\n  1\r\n]\n", "only the line ends differ, from line 2 on"),
        ("", "[\n  1\n]", "only the line ends differ, from line 3 on"),
        ("--crlf", "[\n  1\n]\n", "only the line ends differ, from line 1 on"),
    ] {
        let report = run(&format!("fmt --check {flags}"), input);
        assert!(hinted_flags(&report.fails(1, message).err).is_empty());
    }
}
