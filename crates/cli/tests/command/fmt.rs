use crate::harness::{Folder, run};

#[test]
fn lays_out_as_asked() {
    let input = r#" {"é" : [1, []]} "#;
    run("fmt", input).prints("{\n  \"é\": [\n    1,\n    []\n  ]\n}\n");
    run("fmt --indent 1", input).prints("{\n \"é\": [\n  1,\n  []\n ]\n}\n");
    run("fmt --compact", input).prints("{\"é\":[1,[]]}\n");
    run("fmt --compact --ascii", r#""é🦀""#).prints("\"\\u00e9\\ud83e\\udd80\"\n");
}

#[test]
fn keeps_every_member_and_spelling() {
    let input =
        "{\"a\":1.50,\"a\":-0,\"b\":[1E+2,1e999,123456789012345678901234567890,NaN,-Infinity]}\n";
    for verb in ["fmt --compact", "fmt --compact --sort-keys", "get ''", "get '' --raw"] {
        run(&format!("{verb} --allow-non-finite"), input).prints(input);
    }
}

#[test]
fn sorts_by_unescaped_key_at_every_level() {
    run("fmt --compact --sort-keys", r#"{"é":[{"z":null,"y":true},"s"],"\u0062":{},"a":[],"":1}"#)
        .prints("{\"\":1,\"a\":[],\"b\":{},\"é\":[{\"y\":true,\"z\":null},\"s\"]}\n");
    run("fmt --sort-keys", "7").prints("7\n");
}

#[test]
fn sorting_is_stable() {
    let object = |numbers: Vec<u32>| {
        let members: Vec<_> = numbers.iter().map(|n| format!("\"{}\":{n}", n % 2)).collect();
        format!("{{{}}}\n", members.join(","))
    };
    let sorted = (0..200).step_by(2).chain((1..200).step_by(2)).collect();
    run("fmt --compact --sort-keys", object((0..200).collect())).prints(&object(sorted));
}

#[test]
fn sorts_at_any_depth() {
    let nest = |open: &str, close: &str| open.repeat(100_000) + "0" + &close.repeat(100_000) + "\n";
    let run = run("fmt --compact --sort-keys --max-depth none", nest("{\"b\":[", "],\"a\":1}"));
    assert!(run.code == 0 && run.out == nest("{\"a\":1,\"b\":[", "]}"), "{}", run.err);
}

#[test]
fn half_a_document_does_not_run_into_the_next() {
    let folder = Folder::new().with("a", format!("[{}", "1,".repeat(50_000))).with("b", "[true]");
    assert!(folder.run("fmt --compact a b").fails(1, "a:1:").out.ends_with("\n[true]\n"));
}

#[test]
fn check_tells_any_difference() {
    run("fmt --check", "[\n  1\n]\n").prints("");
    run("fmt --check --compact", "[1]\n").prints("");
    run("fmt --check --lines", "1\n2\n").prints("");
    for input in ["[1]", "[1]\n\n", "[ 1]\n", "[1]\r\n", "\u{FEFF}[1]\n"] {
        assert_eq!(run("fmt --check --compact", input).fails(1, "not formatted").out, "");
    }
    run("fmt --check --compact --sort-keys", "{\"b\":1,\"a\":2}\n").fails(1, "not formatted");
}

#[test]
fn check_names_only_the_files_that_differ_however_late() {
    let long = format!("[{}1", "1,".repeat(100_000));
    let folder = Folder::new().with("a", format!("{long} ]\n")).with("b", format!("{long}]\n"));
    let run = folder.run("fmt --check --compact a b");
    assert_eq!(
        (run.code, &*run.err),
        (1, "a: error: not formatted: line 1 is the first that differs\n")
    );
}
