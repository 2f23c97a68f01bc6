use crate::harness::{Folder, run};

#[test]
fn reads_a_document_a_line() {
    run("fmt --lines", "[ 1 ]\r\n\n  \n{ }").prints("[1]\n{}\n");
    run("fmt --lines --indent 1", "[1]\n2").prints("[\n 1\n]\n2\n");
    run("fmt --lines --sort-keys", "{\"b\":1,\"a\":2}\n[3]").prints("{\"a\":2,\"b\":1}\n[3]\n");
    run("check --lines", "").prints("");
}

#[test]
fn input_that_is_not_in_lines_is_told_so() {
    run("check --lines", "[1,\n2]")
        .fails(1, "<stdin>:1:4: error: expected a value, found the end of the line")
        .fails(1, "`--concatenated` reads them");
    run("check --lines", "{}\r{}\r").fails(1, "not CR alone");
}

#[test]
fn stops_at_a_bad_line_unless_it_keeps_going() {
    let stopped = run("fmt --lines", "1\n[2,?]\n3\n!");
    assert!(!stopped.fails(1, ":2:4: ").err.contains(":4:1: "));
    assert_eq!(stopped.out, "1\n");
    let went_on = run("fmt --lines --keep-going", "1\n[2,?]\n3\n!");
    assert_eq!(went_on.fails(1, "\n  [2,?]\n").fails(1, ":4:1: ").out, "1\n3\n");
}

#[test]
fn get_needs_a_match_in_some_line() {
    run("get /a --lines", "{}\n{\"a\":1}\n[]").prints("1\n");
    run("get /a --lines", "{}\n[]").fails(1, "no value at `/a`");
}

#[test]
fn a_bad_line_prints_nothing_however_long() {
    for count in [1, 30_000, 700_000] {
        let input = format!("[1]\n[{}?{}]\n[3]\n", "2,".repeat(count), ",2".repeat(count));
        for (verb, out) in
            [("fmt", "[1]\n[3]\n"), ("get /0", "1\n3\n"), ("get '' --each", "1\n3\n")]
        {
            let run = run(&format!("{verb} --lines --keep-going --threads 2"), &input);
            assert_eq!(run.fails(1, &format!(":2:{}: ", 2 * count + 2)).out, out);
        }
    }
}

#[test]
fn lines_around_the_size_of_a_block_are_whole() {
    let line = |len: usize| format!("\"{}\"\n", "x".repeat(len - 3));
    let text: String =
        [1 << 18, 1 << 19].iter().flat_map(|len| len - 1..=len + 1).map(line).collect();
    let folder = Folder::new().with("a", format!("{text}?"));
    for threads in [1, 3] {
        let run = folder.run(&format!("fmt --lines --threads {threads} a"));
        assert!(run.fails(1, "a:7:1: ").out == text);
    }
}

#[test]
fn any_number_of_threads_gives_the_same_results_in_order() {
    let (mut input, mut good, mut bad) = (String::new(), String::new(), Vec::new());
    for number in 1..=60_000 {
        // Lone faults, a run of more than a worker holds, and lines too long for a block.
        if number % 7001 == 0 || (30_000..30_600).contains(&number) {
            bad.push((number, input.len() as u64 + 3));
            input += "[1,]\n";
        } else {
            let padding = "x".repeat(if number % 25_000 == 0 { 1_200_000 } else { 20 });
            let line = format!("[{number},\"{padding}\"]\n");
            input += &line;
            good += &line;
        }
    }
    let folder = Folder::new().with("a", &input);
    let first = folder.run("fmt --lines --keep-going --threads 1 a");
    assert!(first.code == 1 && first.out == good);
    for threads in [1, 2, 5] {
        let flags = format!("--lines --threads {threads}");
        assert!(folder.run(&format!("fmt {flags} --keep-going a")) == first);
        assert_eq!(run(&format!("fmt {flags}"), &input).out.lines().count(), 7000);
        let report = run(&format!("check {flags} --keep-going --format json"), &input).out;
        let place = |error: &str| {
            let error: serde_json::Value = error.parse().unwrap();
            (error["line"].as_u64().unwrap(), error["offset"].as_u64().unwrap())
        };
        assert_eq!(report.lines().map(place).collect::<Vec<_>>(), bad);
    }
}
