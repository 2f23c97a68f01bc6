//! JSON Lines with many bad lines, or read in many ranges.

use std::io::Cursor;
use std::ops::Range;

use jobs::job::Job;
use stackjson::{Options, PushRecords, Records, Source};

const OPTIONS: Options = Options::new();
const BAD_LINE: &str = "{\"n\":?}\n";

pub fn bad_lines(n: usize) -> Job {
    let text = BAD_LINE.repeat(n);
    Job::new(move |_| assert_eq!(count_errors(Records::lines(&text, &OPTIONS)), n))
}

pub fn bad_lines_in_one_feed(n: usize) -> Job {
    let text = "x\n".repeat(n);
    Job::new(move |_| {
        let mut records = PushRecords::lines((), &OPTIONS);
        assert_eq!(records.feed_iter(&text).filter(Result::is_err).count(), n);
    })
}

pub fn long_line_in_ranges(n: usize) -> Job {
    long_line(n, |text, range| Records::lines_in_range(text, range, &OPTIONS).build(()).count())
}

pub fn long_line_in_file_ranges(n: usize) -> Job {
    long_line(n, |text, range| {
        Records::lines_in_file_range(Cursor::new(text), range, &OPTIONS).unwrap().build(()).count()
    })
}

fn long_line(n: usize, count_records: fn(&[u8], Range<u64>) -> usize) -> Job {
    let text = format!("\"{}\"\n", "s".repeat(n)).into_bytes();
    Job::new(move |_| {
        let counts = ranges(&text, 1 << 16).map(|range| count_records(&text, range));
        assert_eq!(counts.sum::<usize>(), 1);
    })
}

pub fn bad_line_in_each_range(n: usize) -> Job {
    bad_ranges(n, |text, range, first_line| {
        count_errors_from(first_line, Records::lines_in_range(text, range, &OPTIONS))
    })
}

pub fn bad_line_in_each_file_range(n: usize) -> Job {
    bad_ranges(n, |text, range, first_line| {
        let records = Records::lines_in_file_range(Cursor::new(text), range, &OPTIONS).unwrap();
        count_errors_from(first_line, records)
    })
}

/// Each range has a bad line and then a long string. That is quick to parse, so that any time spent
/// outside the range stands out.
fn bad_ranges(n: usize, count_errors: fn(&[u8], Range<u64>, u64) -> usize) -> Job {
    let block = format!("{BAD_LINE}\"{}\"\n", "s".repeat(1000));
    let text = block.repeat(n).into_bytes();
    Job::new(move |_| {
        let first_lines = (1..).step_by(2);
        for (range, first_line) in ranges(&text, block.len()).zip(first_lines) {
            assert_eq!(count_errors(&text, range, first_line), 1);
        }
    })
}

/// Counts the errors in a range, for a caller who knows the number of its first line.
fn count_errors_from<'a>(first_line: u64, range: Records<impl Source<'a>>) -> usize {
    count_errors(range.with_first_line(first_line))
}

fn count_errors<'a>(records: Records<impl Source<'a>>) -> usize {
    records.build(()).filter(Result::is_err).count()
}

fn ranges(text: &[u8], len: usize) -> impl Iterator<Item = Range<u64>> {
    (0..text.len() as u64).step_by(len).map(move |start| start..start + len as u64)
}
