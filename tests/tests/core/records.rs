//! Many documents, selection, and ranges of lines.

use std::io::{self, Cursor, Read};

use stackjson::{
    ErrorKind, InvalidPointer, Options, PushRecords, Reader, Records, Source, Value, ValueBuilder,
};
use stackjson_tests::readers::{Endless, Pieces, cuttings};

use crate::STRICT;

/// A value as its text, and an error as its kind, line, column and offset.
fn describe(item: stackjson::Result<Value>) -> String {
    item.map_or_else(
        |e| format!("{}@{}:{}+{}", e.kind(), e.line(), e.column(), e.offset()),
        |v| v.to_string(),
    )
}

fn all<'a>(records: Records<impl Source<'a>>) -> Vec<String> {
    records.build(ValueBuilder::new()).map(describe).collect()
}

fn pushed(mut records: PushRecords<'static, ValueBuilder>, pieces: &[&[u8]]) -> Vec<String> {
    let items: Vec<_> = pieces.iter().flat_map(|piece| records.feed(piece)).collect();
    items.into_iter().chain(records.finish()).map(describe).collect()
}

#[test]
fn concatenated_values_end_at_the_first_error() {
    for (input, expected) in [
        ("{}[] 42", "{} [] 42"),
        ("\u{FEFF}1\"a\"\"b\"null[2]\n", "1 \"a\" \"b\" null [2]"),
        (" \n", ""),
        ("1\n[2 3] 4", "1 unexpected_token@2:4+5"),
        ("[] [", "[] unexpected_end@1:5+4"),
        ("truefalse", "invalid_literal@1:5+4"),
    ] {
        assert_eq!(all(Records::concatenated(input, STRICT)).join(" "), expected);
        for pieces in cuttings(input.as_bytes()) {
            let records = Records::concatenated(Reader::new(Pieces::new(&pieces)), STRICT);
            assert_eq!(all(records).join(" "), expected);
            let records = PushRecords::concatenated(ValueBuilder::new(), STRICT);
            assert_eq!(pushed(records, &pieces).join(" "), expected);
        }
    }
}

const LINES: &[(&[u8], &str)] = &[
    (b"{\"n\":1}\n{\"n\":\n{\"n\":3}\n", r#"{"n":1} unexpected_end@2:6+13 {"n":3}"#),
    (b"\xEF\xBB\xBF1\r\n\r\n \t\n\n2", "1 2"),
    (
        b"1 2\n\"a\n\"\xFF\"\n\"\xC3\n[]",
        "trailing_content@1:3+2 unexpected_end@2:3+6 invalid_utf8@3:2+8 invalid_utf8@4:2+12 []",
    ),
    (b"\n\n?\n", "unexpected_token@3:1+2"),
    (b"", ""),
];

#[test]
fn a_bad_line_is_an_error_and_the_next_still_parses() {
    for &(input, expected) in LINES {
        assert_eq!(all(Records::lines(input, STRICT)).join(" "), expected);
        for pieces in cuttings(input) {
            let records = Records::lines(Reader::new(Pieces::new(&pieces)), STRICT);
            assert_eq!(all(records).join(" "), expected);
            let records = PushRecords::lines(ValueBuilder::new(), STRICT);
            assert_eq!(pushed(records, &pieces).join(" "), expected);
        }
    }
}

#[test]
fn lines_in_another_encoding_are_one_error() {
    let input = b"[\0]\0\n\0[\0]\0\n\0";
    assert_eq!(all(Records::lines(input, STRICT)), ["encoding@1:1+0"]);
    assert_eq!(all(Records::lines(Reader::new(&input[..]), STRICT)), ["encoding@1:1+0"]);
    assert_eq!(
        pushed(PushRecords::lines(ValueBuilder::new(), STRICT), &[input]),
        ["encoding@1:1+0"]
    );
}

#[test]
fn adjacent_ranges_give_each_record_once_with_its_place_in_the_file() {
    for &(input, expected) in LINES {
        let past = input.len() as u64 + 2;
        for (first, second) in
            (0..past).flat_map(|first| (first..past).map(move |second| (first, second)))
        {
            let ranges = [0..first, first..second, second..u64::MAX];
            let in_slice =
                ranges.clone().map(|range| all(Records::lines_in_range(input, range, STRICT)));
            assert_eq!(in_slice.concat().join(" "), expected, "{ranges:?}");
            let in_file = ranges.map(|range| {
                all(Records::lines_in_file_range(Cursor::new(input), range, STRICT).unwrap())
            });
            assert_eq!(in_file, in_slice);
        }
    }
}

#[test]
fn counting_lines_for_an_error_does_not_disturb_a_long_range() {
    let input = format!("{}?\n{}?", "1\n".repeat(2000), "2\n".repeat(2000));
    let items =
        all(Records::lines_in_file_range(Cursor::new(&input), 3000..u64::MAX, STRICT).unwrap());
    assert_eq!(items.len(), 2502);
    assert_eq!(
        [&items[500], &items[2501]],
        ["unexpected_token@2001:1+4000", "unexpected_token@4002:1+8002"]
    );
}

#[test]
fn a_piece_of_a_file_reports_places_in_the_whole() {
    let expected = ["1", "unexpected_token@8:2+5000000003"];
    assert_eq!(all(Records::lines("1\n[?", STRICT).starting_at(5_000_000_000, 7)), expected);
    let reader = Reader::new(&b"1\n[?"[..]);
    assert_eq!(all(Records::concatenated(reader, STRICT).starting_at(5_000_000_000, 7)), expected);
}

const DOCUMENT: &str = r#"{"a":[1,{"b":2},[3]],"a/~":{"":4,"0":5},"\u0061":[6],"e":[]}"#;

#[test]
fn select_gives_every_match_in_order_with_its_path() {
    for (pointer, of_children, expected) in [
        ("/a", false, r#"/a=[1,{"b":2},[3]] /a=[6]"#),
        ("/a/0", false, "/a/0=1 /a/0=6"),
        ("/a/1/b", false, "/a/1/b=2"),
        ("/a~1~0/", false, "/a~1~0/=4"),
        ("/a~1~0/0", false, "/a~1~0/0=5"),
        ("/a/00", false, ""),
        ("/a/-", false, ""),
        ("/a/0/x", false, ""),
        ("/a", true, r#"/a/0=1 /a/1={"b":2} /a/2=[3] /a/0=6"#),
        ("/a~1~0", true, "/a~1~0/=4 /a~1~0/0=5"),
        ("/e", true, ""),
        ("/a/1/b", true, "/a/1/b=data@1:14+13"),
    ] {
        for pieces in cuttings(DOCUMENT.as_bytes()) {
            let records = Records::document(Reader::new(Pieces::new(&pieces)), STRICT);
            let select = if of_children { Records::select_children } else { Records::select };
            let (mut records, mut found) = (select(records, pointer).unwrap(), Vec::new());
            while let Some(item) = records.build_next(ValueBuilder::new()) {
                found.push(format!("{}={}", records.path(), describe(item)));
            }
            assert_eq!(found.join(" "), expected, "{pointer}");
        }
    }
}

#[test]
fn a_new_selection_applies_to_the_rest_of_the_input() {
    let input = "{\"a\":[[1,2],[3]],\"b\":[[4,5]]}\n{\"a\":[6],\"b\":7}";
    for (first, second, expected) in [
        ("/a/0/0", "/b/0/1", "5"),
        ("/a/0/0", "/a/0/1", "2"),
        ("/a/0/0", "/a/1", "[3]"),
        ("/a/0/0", "/a", "[6]"),
        ("/a/0", "", r#"{"a":[6],"b":7}"#),
        ("", "/b", "7"),
    ] {
        let mut records = Records::lines(input, STRICT).select(first).unwrap();
        assert_eq!(records.build_next(()), Some(Ok(())));
        assert_eq!(all(records.select(second).unwrap()).join(" "), expected, "{first} {second}");
    }
}

#[test]
fn where_reading_stopped_does_not_depend_on_the_chunks() {
    let options = Options::new().allow_non_finite(true);
    for (input, offset) in [("[1,2,NaN,4]", 8), ("[1,2,?]", 0)] {
        for pieces in cuttings(input.as_bytes()) {
            let mut records = Records::document(Reader::new(Pieces::new(&pieces)), &options);
            let writer = stackjson::Writer::for_string(stackjson::Style::compact());
            assert!(records.build_next(writer).unwrap().is_err());
            assert_eq!(records.byte_offset(), offset, "{pieces:?}");
        }
    }
}

#[test]
fn matches_tell_an_empty_container_from_none() {
    for (pointer, matches) in [("/e", 1), ("/x", 0)] {
        let mut records = Records::document(DOCUMENT, STRICT).select_children(pointer).unwrap();
        assert_eq!((records.build_next(()), records.matches()), (None, matches));
    }
}

#[test]
fn what_is_not_selected_is_still_validated() {
    let selected = |records: Records<_>| all(records.select("/a").unwrap()).join(" ");
    assert_eq!(
        selected(Records::document(r#"{"a":1,"b":[01]}"#, STRICT)),
        "1 invalid_number@1:14+13"
    );
    assert_eq!(selected(Records::document(r#"{"a":1} 2"#, STRICT)), "1 trailing_content@1:9+8");
    let input = "{\"a\":1}\n7\n{\"b\":?}\n{\"a\":2}";
    assert_eq!(selected(Records::lines(input, STRICT)), "1 unexpected_token@3:6+15 2");
    assert_eq!(selected(Records::concatenated(input, STRICT)), "1 unexpected_token@3:6+15");
}

#[test]
fn a_malformed_pointer_is_refused() {
    let select = |pointer| Records::document("1", STRICT).select(pointer).err();
    assert_eq!(select("a"), Some(InvalidPointer::MissingSlash));
    assert_eq!([select("/~2"), select("/a~")], [Some(InvalidPointer::BadEscape); 2]);
}

#[test]
fn a_complete_record_is_handed_over_without_another_read() {
    let reader = |text: &'static str| {
        Reader::new(Pieces::new(&[text.as_bytes()]).then_fail(io::ErrorKind::WouldBlock))
    };
    for mut records in [
        Records::lines(reader("1\n"), STRICT),
        Records::concatenated(reader("{}"), STRICT),
        Records::concatenated(reader("\"\""), STRICT),
        Records::concatenated(reader("1 "), STRICT),
        Records::document(reader("[[]"), STRICT).select_children("").unwrap(),
    ] {
        assert_eq!(records.build_next(()), Some(Ok(())));
        let error = records.build_next(()).unwrap().unwrap_err();
        assert_eq!(error.io_error_kind(), Some(io::ErrorKind::WouldBlock));
        assert_eq!(records.build_next(()), None);
    }
}

#[test]
fn a_read_that_fails_in_the_rest_of_a_bad_line_is_the_last_item() {
    let reader = Pieces::new(&[b"? and more"]).then_fail(io::ErrorKind::TimedOut);
    let kinds =
        Records::lines(Reader::new(reader), STRICT).build(()).map(|item| item.unwrap_err().kind());
    assert_eq!(kinds.collect::<Vec<_>>(), [ErrorKind::UnexpectedToken, ErrorKind::Io]);
}

#[test]
fn a_pushed_number_waits_for_its_end() {
    let mut records = PushRecords::concatenated(ValueBuilder::new(), STRICT);
    assert_eq!((records.feed("{}[] 4").len(), records.feed("2").len()), (2, 0));
    assert_eq!(records.finish(), [Ok(42.into())]);
}

#[test]
fn the_elements_of_a_huge_array_come_without_reading_ahead() {
    let (element, count) =
        (r#"{"n":1},"#, if cfg!(debug_assertions) { 50_000 } else { 10_000_000 });
    let mut input = Endless::new("[", element);
    let records = Records::document(Reader::new(input.by_ref()), &Options::new());
    let elements = records.select_children("").unwrap().build(ValueBuilder::new());
    assert_eq!(elements.take(count).filter(|item| item.as_ref().unwrap()["n"] == 1).count(), count);
    assert!(input.given <= (count * element.len() + 65 * 1024) as u64);
}
