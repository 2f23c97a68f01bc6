use std::io::{BufRead, BufReader, Write};

use crate::harness::command;

#[test]
fn a_closed_pipe_ends_it_quietly() {
    for (verb, start, more, code) in [
        ("fmt", "[", "1,", 0),
        ("get '' --each", "[", "1,", 0),
        ("fmt --lines --threads 1", "", "1\n", 0),
        ("fmt --lines --threads 2", "", "1\n", 0),
        ("check --lines --keep-going --format json", "", "?\n", 1),
    ] {
        let mut child = command(verb).spawn().unwrap();
        drop(child.stdout.take());
        // The input never ends, so only the closed pipe can end the command.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(start.as_bytes()).unwrap();
        while stdin.write_all(more.repeat(1000).as_bytes()).is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(code), vec![]), "{verb}");
    }
}

#[test]
fn a_live_stream_is_answered_line_by_line() {
    for threads in [1, 2] {
        let mut child = command(&format!("get /0 --lines --threads {threads}")).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for number in 0..3 {
            writeln!(stdin, "[{number}]").unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), number.to_string());
        }
        // The input is still open, and the command must not wait for it.
        stdin.write_all(b"oops\n").unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_exits_with_2() {
    use crate::harness::feed;

    let long = format!("[{}1]", "1,".repeat(50_000));
    for (verb, input) in [
        ("fmt", "1"),
        ("fmt", &*long),
        ("fmt --sort-keys", &*long),
        ("fmt --lines --threads 2", "1"),
        ("get '' --raw", "\"a\""),
        ("check --format json", "?"),
        ("completions bash", ""),
        ("--help", ""),
    ] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        feed(command(verb).stdout(full), input.as_bytes()).fails(2, "os error 28");
    }
}

#[cfg(unix)]
#[test]
fn a_missing_temporary_folder_is_named() {
    use crate::harness::{Folder, feed};

    let missing = Folder::new().path("missing");
    feed(command("fmt --check").env("TMPDIR", missing), b"1").fails(2, "a temporary file in ");
}
