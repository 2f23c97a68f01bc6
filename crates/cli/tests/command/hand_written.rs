use crate::harness::{Folder, run};

const CONFIG: &str =
    "// Settings\r\n{\r\n\t\"lib\": [\"a\", \"b\"], // both\r\n\r\n\t\"port\": 80\r\n}\r\n";

#[test]
fn a_tidy_file_with_comments_passes_the_check() {
    let folder = Folder::new().with("tidy", CONFIG).with("loose", CONFIG.replace('\t', "   "));
    let fmt = "fmt --keep-comments --width 40 --tabs --crlf";
    folder.run(&format!("{fmt} --check tidy")).prints("");
    folder.run(&format!("{fmt} --check loose")).fails(1, "not formatted");
    folder.run(&format!("{fmt} --in-place loose")).prints("");
    assert_eq!(folder.read("loose"), CONFIG);
}

#[test]
fn the_width_works_with_the_other_flags() {
    run("fmt --width 30 --sort-keys --ascii", r#"{"b":"é","a":[1]}"#)
        .prints("{\"a\": [1], \"b\": \"\\u00e9\"}\n");
    run("fmt --width 30 --concatenated", "[1,2] {}").prints("[1, 2]\n{}\n");
    run("fmt --width 30 --json5", "{a:0xF,/**/b:'c'}").prints("{\"a\": 15, \"b\": \"c\"}\n");
}

#[test]
fn a_mix_that_cannot_work_is_refused() {
    for other in ["--compact", "--sort-keys", "--lines", "--concatenated", "--seq", "--canonical"] {
        run(&format!("fmt --keep-comments {other}"), "1").fails(2, "cannot be used with");
    }
    for other in ["--compact", "--canonical"] {
        run(&format!("fmt --width 9 {other}"), "1").fails(2, "cannot be used with");
    }
}

#[test]
fn json5_is_named_and_read_by_every_verb() {
    run("check", "{a:1}").fails(1, "`--json5`");
    run("check --json5 --lines", "{a:1}\n'b'").prints("");
    run("get /a --json5", "{a:+.5}").prints("0.5\n");
    run("set /a 0x10 --json5", "{a:1, b:.5}").prints("{a:16, b:.5}");
}

#[test]
fn set_and_remove_print_or_replace() {
    run("set /- -1.50", "[1]").prints("[1, -1.50]");
    run("remove /0", "[1, 2]\n").prints("[2]\n");
    let marked = format!("\u{FEFF}{CONFIG}");
    let folder = Folder::new().with("a", &marked);
    folder.run("set /tls true --jsonc --in-place a").prints("");
    assert_eq!(folder.read("a"), marked.replace("80", "80,\r\n\t\"tls\": true"));
    folder.run("remove /tls --jsonc --in-place a").prints("");
    assert_eq!((folder.read("a"), folder.file_count()), (marked, 1));
}

#[test]
fn after_an_error_the_file_is_untouched() {
    let text = r#"{"a": 1, "a": 2, "b": []} // c"#;
    let folder = Folder::new().with("f", text);
    for (arguments, code, message) in [
        ("set /x/y 1 --jsonc", 1, r#"no value at "/x""#),
        ("set /a 1 --jsonc", 1, "repeated"),
        ("set /b/0 [[]] --jsonc --max-depth 3", 1, "`--max-depth`"),
        ("set /b 1,\"c\":2 --jsonc", 2, "VALUE is not JSON"),
        ("set /b text --jsonc", 2, "needs its quotes"),
        ("set b 1 --jsonc", 2, "JSON Pointer"),
        ("remove /b", 1, "comment"),
        ("remove /c --jsonc", 1, "no value"),
    ] {
        folder.run(&format!("{arguments} --in-place f")).fails(code, message);
        assert_eq!((folder.read("f").as_str(), folder.file_count()), (text, 1));
    }
    run("remove /0 --in-place", "[1]").fails(2, "needs a file");
}
