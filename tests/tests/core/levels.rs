//! Every vector level against the naive parser, with cases slid across the scanner's edges.

use stackjson::{Options, parse_with};
use stackjson_parser::internal::{MAX_WINDOW, VectorLevel};
use stackjson_tests::entry::shown;
use stackjson_tests::random::Random;
use stackjson_tests::reference;
use stackjson_tests::trace::Tracer;

use crate::scaled;

const CASES: &[&[u8]] = &[
    br#"{"a\"b":[12.5e-3,true],"\\":null}"#,
    br#""\\\\\\\"\uD83E\uDD80\n""#,
    "\"é日🦀\"".as_bytes(),
    b"-1234567890.123456789",
    b"false",
    b"\"a\tb\"",
    b"\"\\ud800x\"",
    b"\"\xE6\x97\"",
    b"falsey",
    b"12\"3\"",
    b"1.e5",
];

#[track_caller]
fn assert_levels_agree(input: &[u8]) {
    let expected = reference::parse(input);
    for (name, level) in VectorLevel::available() {
        let found = parse_with(input, Tracer::default(), &Options::new().vector_level(level));
        let found = found.map_err(|error| error.offset() as usize);
        // Traces can be long, and the input says more.
        let errors = (found.as_ref().err(), expected.as_ref().err());
        assert!(found == expected, "{name} on {}: {errors:?}", shown(input));
    }
}

/// Starts each case at every offset from wholly before `edge` to just after it.
fn slide(edge: usize, step: usize, lead: impl Fn(usize) -> String) {
    for case in CASES {
        for start in (edge - case.len() - 1..=edge + 1).rev().step_by(step) {
            let lead = lead(start);
            assert_eq!(lead.len(), start);
            for room in [70, STRIP] {
                assert_levels_agree(&[lead.as_bytes(), case, &vec![b' '; room], b"]"].concat());
            }
        }
    }
}

/// The scanner takes this many bytes at a step, and what is left a block at a time.
const STRIP: usize = 1024;
const STEP: usize = if cfg!(debug_assertions) { 5 } else { 1 };

fn spaces(len: usize) -> String {
    format!("[{}", " ".repeat(len - 1))
}

fn string(len: usize) -> String {
    format!("[\"{}\",", "x".repeat(len - 4))
}

/// A mark at every byte but perhaps the last.
fn marks(len: usize) -> String {
    format!("[{}{}", "0,".repeat((len - 1) / 2), " ".repeat((len - 1) % 2))
}

#[test]
fn there_is_a_level_to_test() {
    assert!(!VectorLevel::available().is_empty());
}

#[test]
fn cases_slide_across_blocks() {
    for edge in [64, 128] {
        [spaces, string, marks].into_iter().for_each(|lead| slide(edge, 1, lead));
    }
}

#[test]
fn cases_slide_across_a_strip() {
    [spaces, string, marks].into_iter().for_each(|lead| slide(STRIP, STEP, lead));
}

#[test]
fn cases_slide_across_a_window() {
    [spaces, string].into_iter().for_each(|lead| slide(MAX_WINDOW, STEP, lead));
}

#[test]
fn cases_slide_across_a_full_index() {
    // After three strips of nothing but marks, the index has no room for a fourth.
    slide(3 * STRIP, STEP, marks);
}

#[test]
fn strings_full_of_escapes_outlast_the_index() {
    for (unit, shift) in
        ["\\\\", "\\uD83E\\uDD80"].into_iter().flat_map(|u| [(u, 0), (u, 1), (u, 7)])
    {
        assert_levels_agree(
            format!("{}\"{}\"", " ".repeat(shift), unit.repeat(MAX_WINDOW / 2 + 100)).as_bytes(),
        );
    }
}

#[test]
fn cases_slide_into_the_last_bytes_of_the_input() {
    for (case, room) in CASES.iter().flat_map(|case| (0..=66).map(move |room| (case, room))) {
        assert_levels_agree(&[case, &b" ".repeat(room)[..]].concat());
    }
}

#[test]
fn cases_slide_out_of_the_first_bytes_of_the_input() {
    for (case, room) in CASES.iter().flat_map(|case| (0..=17).map(move |room| (case, room))) {
        assert_levels_agree(&[&b" ".repeat(room)[..], case, &[b' '; 64]].concat());
    }
}

#[test]
fn every_byte_is_judged_alike_in_every_place() {
    let places =
        [("[ ", "]"), ("[1", "]"), ("[1.5", "]"), ("[true", "]"), ("[\"", "\"]"), ("[\"\\", "\"]")];
    for (byte, (before, after)) in (0..=255).flat_map(|byte| places.map(|place| (byte, place))) {
        for room in [64, STRIP] {
            assert_levels_agree(
                &[before.as_bytes(), &[byte], after.as_bytes(), &vec![b' '; room]].concat(),
            );
        }
    }
}

#[test]
fn damaged_documents_fail_at_their_first_fault() {
    let mut random = Random(1);
    for _ in 0..scaled(40_000) {
        // Two spaces at least, so that a zero byte is not taken for UTF-16.
        let [before, after] =
            [2 + random.below(64), STRIP * random.below(2)].map(|len| vec![b' '; len]);
        assert_levels_agree(&[before, random.damaged(3), after].concat());
    }
}

/// The scanner may take such a byte for a backslash or for punctuation.
#[test]
fn a_control_character_in_a_comment_hides_nothing_after_it() {
    let expected = reference::parse(br#"["a",1,"b",2]"#).ok().map(|trace| trace.len());
    for (byte, room) in (0..0x20).flat_map(|byte| [(byte, 0), (byte, STRIP)]) {
        let control = char::from(byte);
        let text =
            format!(r#"[/*{control}*/"a",1/*"{control}"*/,"b"/*{control}"*/,2]{:room$}"#, "");
        for (name, level) in VectorLevel::available() {
            let options = Options::jsonc().vector_level(level);
            let found = parse_with(&text, Tracer::default(), &options).ok();
            assert_eq!(found.map(|trace| trace.len()), expected, "{name} on {text:?}");
        }
    }
}
