//! gzip and zstd: sound, live, cut off and damaged.

use std::io::{BufRead, BufReader, Write};

use crate::compress::{FORMATS, Format, SKIPPABLE_FRAME, zstd};
use crate::harness::{Folder, Run, command, run, utf16};

fn lines(numbers: std::ops::Range<u32>) -> String {
    numbers.map(|n| format!("{{\"n\":{n}}}\n")).collect()
}

/// Runs the command on the archive in a file, and on standard input.
fn from_file_and_pipe(arguments: &str, archive: &[u8]) -> [Run; 2] {
    [Folder::new().with("a", archive).run(&format!("{arguments} a")), run(arguments, archive)]
}

#[track_caller]
fn assert_only_damage(run: &Run, format: Format) {
    assert_eq!(run.fails(2, &format.damage()).err.matches("error:").count(), 1, "{}", run.err);
}

#[test]
fn an_archive_may_have_several_members() {
    for format in FORMATS {
        let members = [&b"[1]\n[2"[..], b"", b",3]\n"].map(|text| format.compress(text)).concat();
        run("fmt --lines", &members).prints("[1]\n[2,3]\n");
        let folder = Folder::new().with("log", members);
        folder.run("get /0 --concatenated log").prints("1\n2\n");
        folder.run("fmt --lines --check log").prints("");
    }
    run("get ''", [SKIPPABLE_FRAME, &zstd(b"7"), SKIPPABLE_FRAME].concat()).prints("7\n");
}

#[test]
fn a_damaged_or_cut_archive_is_one_error() {
    for format in FORMATS {
        let whole = format.compress(lines(0..40).as_bytes());
        let message = format!("the {} data is damaged or cut off", format.name());
        let bad_checksum = format.garbled(lines(1..41).as_bytes(), lines(0..40).as_bytes());
        let cuts = (4..whole.len()).step_by(9).chain([2, 3, whole.len() - 1]);
        let cuts = cuts.map(|len| whole[..len].to_vec());
        for archive in cuts.chain([bad_checksum, [&whole[..], b"more bytes"].concat()]) {
            for flags in ["--lines --keep-going", "--concatenated"] {
                let report = run(&format!("check {flags}"), &archive);
                assert_eq!(report.fails(2, &message).err.matches("error:").count(), 1);
            }
        }
    }
}

#[test]
fn a_cut_archive_prints_all_that_can_be_decoded() {
    let text = lines(0..100_000);
    for format in FORMATS {
        let whole = format.compress(text.as_bytes());
        for threads in [1, 2] {
            let verb = format!("fmt --lines --keep-going --threads {threads}");
            let cut = run(&verb, &whole[..whole.len() - 20]);
            assert_only_damage(&cut, format);
            assert!(text.starts_with(&cut.out) && cut.out.ends_with('\n'));
            // zstd decodes whole blocks of 128 KiB, and the line that the last one cuts is not printed.
            assert!(cut.out.len() + 12 > text.len() - text.len() % (128 << 10), "{format:?}");
        }
    }
}

#[test]
fn the_text_just_before_damage_is_printed() {
    let text = lines(0..50);
    for format in FORMATS {
        // In either format, these bits start a block of a type that does not exist.
        let bad_block = [format.encoder().flush(text.as_bytes()), vec![0x06, 0, 0]].concat();
        let bad_checksum = format.garbled(b"", text.as_bytes());
        let whole = format.compress(text.as_bytes());
        let cut_checksum = whole[..whole.len() - 2].to_vec();
        for archive in [bad_block, bad_checksum, cut_checksum, [whole, vec![0]].concat()] {
            for verb in ["fmt --lines", "fmt --compact --concatenated"] {
                let damaged = run(verb, &archive);
                assert_only_damage(&damaged, format);
                assert_eq!(damaged.out, text, "{format:?}");
            }
        }
    }
}

#[test]
fn a_live_archive_is_answered_line_by_line() {
    let mut running = Vec::new();
    for format in FORMATS {
        for flags in ["--lines --threads 1", "--lines --threads 2", "--concatenated"] {
            let mut child = command(&format!("get /0 {flags}")).spawn().unwrap();
            let (mut stdin, mut encoder) = (child.stdin.take().unwrap(), format.encoder());
            let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
            // The long line takes few bytes, and fills more than one read of the text.
            for (number, spaces) in [(0, 0), (1, 400_000), (2, 0)] {
                let line = format!("[{number}{}]\n", " ".repeat(spaces));
                stdin.write_all(&encoder.flush(line.as_bytes())).unwrap();
                assert_eq!(answers.next().unwrap().unwrap(), number.to_string());
            }
            stdin.write_all(&encoder.flush(b"oops\n")).unwrap();
            running.push((child, stdin));
        }
    }
    // The input is still open, and the command must not wait for its checksum.
    for (child, _stdin) in running {
        let ended = Run::from(child.wait_with_output().unwrap());
        ended.fails(1, "<stdin>:4:1: error: ").fails(1, "was not read to its end");
    }
}

#[test]
fn a_zstd_frame_has_the_size_that_it_declares() {
    let (magic, text) = (&b"\x28\xB5\x2F\xFD"[..], &b"{\"n\":1}\n"[..]);
    let last_block = [b"\x41\0\0", text].concat();
    let before_an_empty_block = [b"\x40\0\0", text, b"\x01\0\0"].concat();
    for blocks in [last_block, before_an_empty_block] {
        for size in [0, 7, 8, 9, 16] {
            // The size in one byte and no window, or a window and then the size in four bytes.
            for header in [&[0x20, size][..], &[0x80, 0, size, 0, 0, 0]] {
                let result = run("get /n", [magic, header, &blocks].concat());
                if size == 8 {
                    result.prints("1\n")
                } else {
                    assert_only_damage(&result, Format::Zstd)
                }
            }
        }
    }
}

#[test]
fn what_a_zstd_frame_needs_is_named() {
    let frame = |header: &[u8]| [b"\x28\xB5\x2F\xFD", header, b"\x09\0\x007"].concat();
    run("get ''", frame(&[0, 17 << 3])).prints("7\n");
    run("get ''", frame(&[0, 18 << 3])).fails(2, "a window of more than 128 MiB");
    run("get ''", frame(&[1, 0, 5])).fails(2, "needs a dictionary");
}

#[test]
fn damage_that_breaks_the_json_is_named_in_its_place() {
    // Blank lines put the checksum further on than each way of reading looks ahead.
    for (flags, start, blank_kib) in [
        ("", "", 160),
        ("--untrusted", "", 160),
        ("--lines --threads 1", "", 300),
        ("--lines --threads 2", "", 2000),
        ("--concatenated", "", 160),
        ("--seq", "\x1E", 160),
    ] {
        let padding = ("\n".to_owned() + &" ".repeat(1023)).repeat(blank_kib);
        let [original, text] = ["[1,2]", "[1,?]"].map(|json| format!("{start}{json}{padding}"));
        for format in FORMATS {
            let garbled = format.garbled(original.as_bytes(), text.as_bytes());
            for verb in ["check", "fmt", "fmt --check", "get /0"] {
                for damaged in from_file_and_pipe(&format!("{verb} {flags}"), &garbled) {
                    assert_only_damage(&damaged, format);
                    damaged.fails(2, &format!("error at 1:{}: expected a value", 4 + start.len()));
                }
            }
            let sound = format.compress(text.as_bytes());
            for invalid in from_file_and_pipe(&format!("check {flags}"), &sound) {
                assert!(!invalid.fails(1, "expected a value").err.contains("damage"));
            }
        }
    }
}

#[test]
fn damage_is_named_after_the_errors_that_it_has_caused() {
    for format in FORMATS {
        let garbled = format.garbled(b"1\n2\n3\n", b"1\n?\n3\n");
        let damaged = run("fmt --lines --keep-going", garbled);
        assert_eq!(damaged.fails(2, ":2:1: error: ").fails(2, &format.damage()).out, "1\n3\n");

        // Nothing can be read after broken UTF-16, even under `--keep-going`.
        let broken = [utf16("[1"), vec![0x00, 0xDC], utf16("]\n")].concat();
        let garbled = format.garbled(&utf16("[12]\n"), &broken);
        assert_only_damage(&run("check --lines --keep-going", &garbled), format);
        let report = run("check --format json", garbled);
        let kind = &report.out.parse::<serde_json::Value>().unwrap()["kind"];
        assert_eq!((report.code, kind.as_str()), (2, Some("io")));
    }
}

#[test]
fn a_limit_on_the_document_also_bounds_the_search_for_damage() {
    for format in FORMATS {
        let garbled = format.garbled(b"", format!("?{}", " ".repeat(1 << 20)).as_bytes());
        for limited in from_file_and_pipe("check --max-document-bytes 1000", &garbled) {
            limited.fails(1, "was not read to its end");
        }
    }
}

#[test]
fn in_place_leaves_a_compressed_file_untouched() {
    for format in FORMATS {
        for archive in [format.compress(b"[ ]"), format.garbled(b"[1]", b"[ ]")] {
            let folder = Folder::new().with("a", &archive);
            folder.run("fmt --in-place a").fails(2, &format!("compressed with {}", format.name()));
            let left = std::fs::read(folder.path("a")).unwrap();
            assert_eq!((left, folder.file_count()), (archive, 1));
        }
    }
}
