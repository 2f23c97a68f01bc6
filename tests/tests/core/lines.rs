//! JSON Lines are scanned as one text, yet each line has to read as it would alone.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use stackjson::{
    DocumentRecords, Error, ErrorKind, Options, PushRecords, Reader, Records, Source, Value,
    ValueBuilder,
};
use stackjson_tests::entry::shown;
use stackjson_tests::random::Random;
use stackjson_tests::readers::Pieces;

use crate::{STRICT, scaled};

/// An error is its kind and its place, since its words say whether a line or the input has ended.
type Item = Result<Value, (ErrorKind, u64, usize, usize, String)>;

fn item(result: Result<Value, Error>) -> Item {
    result.map_err(|e| (e.kind(), e.offset(), e.line(), e.column(), e.path().into()))
}

fn all<'a>(records: Records<impl Source<'a>>) -> Vec<Item> {
    records.build(ValueBuilder::new()).map(item).collect()
}

/// Parses each line as a document of its own.
fn one_by_one(input: &[u8], options: &Options) -> Vec<Item> {
    let (mut items, mut offset) = (Vec::new(), 0);
    for (line, number) in input.split(|&byte| byte == b'\n').zip(1..) {
        let mut document = Records::document(line, options).starting_at(offset, number);
        let result = document.build_next(ValueBuilder::new()).unwrap();
        let hint = result.as_ref().err().and_then(Error::hint);
        if !matches!(hint, Some("the input is empty" | "the input has only comments")) {
            items.push(item(result));
        }
        offset += line.len() as u64 + 1;
    }
    items
}

#[track_caller]
fn check_every_way(input: &[u8], options: &Options, random: &mut Random) {
    let expected = one_by_one(input, options);
    let same = |way, found: Vec<Item>| {
        assert_eq!(found, expected, "{way} on {} with {options:?}", shown(input));
    };
    same("slice", all(Records::lines(input, options)));
    if let Ok(text) = str::from_utf8(input) {
        same("str", all(Records::lines(text, options)));
    }
    let (mut lines, mut items) = (DocumentRecords::new(Records::lines(input, options)), Vec::new());
    while let Some(line) = lines.next_document() {
        items.push(item(line.map(|document| document.clone().into_owned().to_value())));
    }
    same("documents", items);
    let pieces = random.pieces(input);
    same("reader", all(Records::lines(Reader::new(Pieces::new(&pieces)), options)));

    let (mut records, mut items) = (PushRecords::lines(ValueBuilder::new(), options), Vec::new());
    for piece in &pieces {
        items.extend(records.feed_iter(piece).take(random.below(4)).map(item));
    }
    items.extend(records.finish_iter().map(item));
    same("chunks", items);

    let mut cuts = [0, random.below(input.len()), random.below(input.len()), input.len()];
    cuts.sort_unstable();
    let ranges = || cuts.windows(2).map(|pair| pair[0] as u64..pair[1] as u64);
    let of_slice = |range| all(Records::lines_in_range(input, range, options));
    same("ranges", ranges().flat_map(of_slice).collect());
    let of_file =
        |range| all(Records::lines_in_file_range(Cursor::new(input), range, options).unwrap());
    same("file ranges", ranges().flat_map(of_file).collect());
}

fn damaged_lines(random: &mut Random, count: usize) -> Vec<u8> {
    // A first line of plain text keeps a zero byte from being taken for a sign of UTF-16.
    let mut input = b"[] \n".to_vec();
    for _ in 0..count {
        let mut line = random.damaged(2);
        // A byte-order mark, which starts with 0xEF, may begin any line but only the first document.
        line.retain(|&byte| byte != 0xEF && (byte != b'\n' || random.one_in(8)));
        input.extend(line);
        input.push(b'\n');
    }
    input.truncate(input.len() - random.below(2));
    input
}

#[test]
fn each_line_reads_as_it_would_alone() {
    let mut random = Random(21);
    for _ in 0..scaled(60_000) {
        let (input, options) = (damaged_lines(&mut random, 4), random.options());
        check_every_way(&input, &options, &mut random);
    }
}

#[test]
fn lines_read_alike_across_windows_and_chunks() {
    let mut random = Random(22);
    for options in [Options::new(), Options::jsonc().max_document_bytes(90), Options::untrusted()] {
        let input = damaged_lines(&mut random, 2500);
        assert!(input.len() > 128 * 1024);
        check_every_way(&input, &options, &mut random);
    }
}

#[test]
fn a_record_as_a_document_borrows_its_own_text() {
    let input = r#"{"rows": [{"a": "x"}, ["y\n", "z"]]}"#;
    let rows = Records::document(input, STRICT).starting_at(1 << 40, 1).select_children("/rows");
    let mut rows = DocumentRecords::new(rows.unwrap());
    let first = rows.next_document().unwrap().unwrap().clone();
    assert_eq!(rows.next_document().unwrap().unwrap().to_string(), r#"["y\n","z"]"#);
    assert_eq!((rows.records().path(), rows.next_document().is_none()), ("/rows/1".into(), true));
    assert_eq!(first.get("a").unwrap().as_str().unwrap().as_ptr(), input[17..].as_ptr());
}

/// A file that counts the bytes read from it.
struct Counted<'c>(Cursor<&'c [u8]>, &'c mut usize);

impl Read for Counted<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out).inspect(|len| *self.1 += len)
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

/// The offset of each record's error, if it has one, and how many bytes all the ranges have read.
fn read_in_ranges(input: &str) -> (Vec<Option<u64>>, usize) {
    let (mut offsets, mut read) = (Vec::new(), 0);
    for start in (0..input.len() as u64).step_by(4096) {
        let file = Counted(Cursor::new(input.as_bytes()), &mut read);
        let records = Records::lines_in_file_range(file, start..start + 4096, STRICT).unwrap();
        let items = records.with_first_line(1).build(());
        offsets.extend(items.map(|item| item.err().map(|error| error.offset())));
    }
    (offsets, read)
}

#[test]
fn a_range_in_which_no_line_starts_reads_little_past_its_end() {
    let input = format!("\"{}\"\n", "a".repeat(1 << 20));
    let (offsets, read) = read_in_ranges(&input);
    assert_eq!(offsets, [None]);
    assert!(read < 4 * input.len(), "{read}");
}

#[test]
fn a_cut_number_in_a_sequence_is_an_error_even_if_it_is_not_selected() {
    let records = Records::sequence("\x1e12\x1e{\"a\":1}\n", STRICT).select("/a").unwrap();
    let kinds: Vec<_> = records.build(()).map(|item| item.map_err(|error| error.kind())).collect();
    assert_eq!(kinds, [Err(ErrorKind::UnexpectedEnd), Ok(())]);
}

#[test]
fn a_range_after_the_first_byte_of_a_foreign_file_ends() {
    for input in [&b"\n\0[\x001\0]\0"[..], b"\x1f\x8b\x08\0\nx"] {
        let in_slice = Records::lines_in_range(input, 1..9, STRICT).build(());
        let in_file = Records::lines_in_file_range(Cursor::new(input), 1..9, STRICT).unwrap();
        let items: Vec<_> = in_slice.collect();
        assert!(matches!(items[..], [Err(_)]) && in_file.build(()).eq(items));
    }
}

#[test]
fn a_range_that_is_told_its_first_line_does_not_read_the_file_before_it() {
    let input = format!("x{}\n", " ".repeat(4094)).repeat(256);
    let (offsets, read) = read_in_ranges(&input);
    assert!(offsets.into_iter().eq((0..256).map(|line| Some(line * 4096))));
    assert!(read < 4 * input.len(), "{read}");
}

#[test]
fn fed_records_are_parsed_only_as_they_are_asked_for() {
    let mut records = PushRecords::lines((), STRICT);
    let input = "x\n".repeat(100_000);
    let first: Vec<_> =
        records.feed_iter(&input).take(2).map(|item| item.unwrap_err().line()).collect();
    assert_eq!(first, [1, 2]);
    let next = records.feed_iter("").next().unwrap().unwrap_err();
    assert_eq!((next.kind(), next.line()), (ErrorKind::UnexpectedToken, 3));
}
