//! Properties of archives that are joined, cut, changed and added to at random, from fixed seeds.

use fastrand::Rng;

use crate::compress::{FORMATS, Format, SKIPPABLE_FRAME};
use crate::harness::{Folder, Run, run};

const CASES: u64 = 60;
/// A change within this many bytes of the start may leave nothing to tell the format by.
const MAGIC_BYTES: usize = 4;

/// A valid text, a command to run on it, and the text as an archive.
struct Case {
    rng: Rng,
    arguments: String,
    source: Source,
    text: Vec<u8>,
    format: Format,
    archive: Vec<u8>,
    /// For each flush and each member's end: the length of the archive and of its text so far.
    flushes: Vec<(usize, usize)>,
    /// The lengths at which the archive is whole.
    member_ends: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Source {
    File,
    Stdin,
}

fn for_each_case(check: impl Fn(&mut Case)) {
    for seed in 0..CASES {
        let mut case = Case::new(Rng::with_seed(seed));
        // The test harness shows this only after a failure.
        println!("seed {seed}: `{}` on {:?}", case.arguments, case.format);
        check(&mut case);
    }
}

fn record(rng: &mut Rng) -> String {
    match rng.u8(..4) {
        0 => rng.u64(..).to_string(),
        1 => format!("\"{}\"", "é🦀".repeat(rng.usize(..40))),
        _ => format!("{{\"n\":{},\"s\":\"{}\"}}", rng.u16(..), rng.alphanumeric()),
    }
}

impl Case {
    fn new(mut rng: Rng) -> Self {
        let count = if rng.u8(..30) == 0 { 12_000 } else { rng.usize(1..60) };
        let records: Vec<_> = (0..count).map(|_| record(&mut rng)).collect();
        let (flags, text) = match rng.u8(..6) {
            0 => (String::new(), format!("[{}]\n", records.join(","))),
            1 => ("--concatenated".into(), records.join("\n") + "\n"),
            2 => ("--seq".into(), format!("\x1E{}\n", records.join("\n\x1E"))),
            _ => (format!("--lines --threads {}", rng.u8(1..4)), records.join("\n") + "\n"),
        };
        let recovers = (flags == "--seq" || flags.starts_with("--lines")) && rng.bool();
        let verb = rng.choice(["check", "fmt --compact", "fmt --compact --check", "get ''"]);
        let arguments =
            format!("{} {flags} {}", verb.unwrap(), if recovers { "--keep-going" } else { "" });
        let format = rng.choice(FORMATS).unwrap();
        let source = rng.choice([Source::File, Source::Stdin]).unwrap();
        let (archive, flushes, member_ends) = Default::default();
        let mut case = Self {
            rng,
            arguments,
            source,
            text: text.into(),
            format,
            archive,
            flushes,
            member_ends,
        };
        case.compress();
        case
    }

    /// Members and flushes end at any byte of the text, even inside a character.
    fn compress(&mut self) {
        let len = self.text.len();
        let mut ends: Vec<_> = (0..self.rng.u8(..6)).map(|_| self.rng.usize(..=len)).collect();
        ends.sort();
        let (mut open, mut start) = (None, 0);
        for end in ends.into_iter().chain([len]) {
            if open.is_none() && self.format == Format::Zstd && self.rng.u8(..4) == 0 {
                self.archive.extend(SKIPPABLE_FRAME);
                self.member_ends.push(self.archive.len());
            }
            let mut encoder = open.take().unwrap_or_else(|| self.format.encoder());
            if end < len && self.rng.bool() {
                self.archive.extend(encoder.flush(&self.text[start..end]));
                open = Some(encoder);
            } else {
                self.archive.extend(encoder.finish(&self.text[start..end]));
                self.member_ends.push(self.archive.len());
            }
            self.flushes.push((self.archive.len(), end));
            start = end;
        }
    }

    fn run(&self, input: &[u8]) -> Run {
        match self.source {
            Source::File => Folder::new().with("a", input).run(&format!("{} a", self.arguments)),
            Source::Stdin => run(&self.arguments, input),
        }
    }

    fn run_on_text(&self, len: usize) -> Run {
        self.run(&self.text[..len])
    }

    /// Asserts that the last error, and no other, names the damage.
    #[track_caller]
    fn assert_damaged(&self, result: &Run) {
        let errors: Vec<_> = result.err.lines().filter(|line| line.contains(": error: ")).collect();
        let first = errors.iter().position(|error| error.contains(&self.format.damage()));
        assert_eq!((result.code, first), (2, Some(errors.len().max(1) - 1)), "{}", result.err);
        assert!(errors.len() == 1 || self.arguments.contains("--keep-going"), "{}", result.err);
    }

    /// Asserts that each document that ends before byte `damaged_at` of the archive was printed.
    #[track_caller]
    fn assert_prints_up_to(&self, damaged_at: usize, result: &Run) {
        let flush = self.flushes.iter().rfind(|(end, _)| *end <= damaged_at);
        let decoded = &self.text[..flush.map_or(0, |(_, len)| *len)];
        let mut len = decoded.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        if self.arguments.contains("--seq") {
            // Only the next separator ends a record of a sequence.
            len = decoded.iter().rposition(|&byte| byte == 0x1E).unwrap_or(0);
        } else if !self.arguments.contains("--lines") && !self.arguments.contains("--concat") {
            return;
        }
        let due = self.run_on_text(len).out;
        assert!(result.out.starts_with(&due), "{:?} should start with {due:?}", result.out);
    }
}

#[test]
fn an_archive_reads_as_its_text_does() {
    for_each_case(|case| {
        let plain = case.run_on_text(case.text.len());
        assert_eq!((plain.code, plain.err.as_str()), (0, ""));
        assert_eq!(case.run(&case.archive), plain);
    });
}

#[test]
fn an_error_in_a_sound_archive_is_that_of_its_text() {
    for_each_case(|case| {
        let mut text = case.text.clone();
        text.insert(case.rng.usize(..text.len()), 0xFF);
        let (plain, compressed) = (case.run(&text), case.run(&case.format.compress(&text)));
        assert_eq!(plain.code, 1);
        assert_eq!(compressed.code, 1);
        assert_eq!(compressed.err.lines().next(), plain.err.lines().next());
    });
}

#[test]
fn a_cut_loses_only_what_follows_it() {
    for_each_case(|case| {
        let len = case.rng.usize(MAGIC_BYTES..case.archive.len());
        let result = case.run(&case.archive[..len]);
        if !case.member_ends.contains(&len) {
            case.assert_damaged(&result);
            assert_eq!(result.err.matches("error:").count(), 1, "{}", result.err);
            // A half-printed document has a line feed added.
            let printed = result.out.strip_suffix('\n').unwrap_or(&result.out);
            assert!(case.run_on_text(case.text.len()).out.starts_with(printed));
        }
        case.assert_prints_up_to(len, &result);
    });
}

#[test]
fn a_changed_byte_is_harmless_or_named_as_damage() {
    for_each_case(|case| {
        let (mut archive, plain) = (case.archive.clone(), case.run_on_text(case.text.len()));
        let at = case.rng.usize(MAGIC_BYTES..archive.len());
        archive[at] ^= if case.rng.bool() { 1 << case.rng.u8(..8) } else { case.rng.u8(1..) };
        let result = case.run(&archive);
        // No checksum covers some bytes, such as the time in a gzip header.
        if result != plain {
            case.assert_damaged(&result);
            case.assert_prints_up_to(at, &result);
        }
    });
}

#[test]
fn bytes_after_the_end_are_named_after_all_the_text() {
    for_each_case(|case| {
        let extra = match case.rng.u8(..4) {
            0 => vec![0; case.rng.usize(1..600)],
            1 => case.archive[..case.rng.usize(1..8)].to_vec(),
            2 => b"[1]\n".to_vec(),
            _ => (0..case.rng.u8(1..)).map(|_| case.rng.u8(..)).collect(),
        };
        let result = case.run(&[&case.archive[..], &extra].concat());
        case.assert_damaged(&result);
        case.assert_prints_up_to(case.archive.len(), &result);
    });
}
