//! What an error says: kind, place, path, hint and excerpt.

use std::io;

use stackjson::{Category, Error, ErrorKind, Options, validate};
use stackjson_tests::entry::refused;

use crate::STRICT;

#[test]
fn each_fault_has_its_kind_and_offset() {
    use ErrorKind::*;
    let cases: &[(&[u8], ErrorKind, u64)] = &[
        (b"", UnexpectedEnd, 0),
        (b"\"ab", UnexpectedEnd, 3),
        (b"\"\\u00", UnexpectedEnd, 5),
        (b"\"\\ud83e", UnexpectedEnd, 7),
        (b"tru", UnexpectedEnd, 3),
        (b"-", UnexpectedEnd, 1),
        (b"[-]", InvalidNumber, 2),
        (b"[1e+]", InvalidNumber, 4),
        (b"[nul]", InvalidLiteral, 4),
        (br#""\x""#, InvalidEscape, 2),
        (br#""\u12g4""#, InvalidEscape, 5),
        (br#""root\ud9ab""#, LoneSurrogate, 5),
        (br#""\udd00""#, LoneSurrogate, 1),
        (br#""\ud900\ue000""#, LoneSurrogate, 1),
        (b"\"a\nb\"", ControlCharacter, 2),
        (b"\"\xC0abcdef\"", InvalidUtf8, 1),
        (b"\"\xED\xA0\x80\"", InvalidUtf8, 1),
        (b"\"\xF4\x90\x80\x80\"", InvalidUtf8, 1),
        (b"\"\xE6\x97", InvalidUtf8, 1),
        (b"[] \xFF", InvalidUtf8, 3),
        (b"[?\xFF", UnexpectedToken, 1),
        (b"\xFF\xFE{\0}\0", Encoding, 0),
        (b"[]]", TrailingContent, 2),
    ];
    for &(input, kind, offset) in cases {
        let error = refused(input, STRICT);
        assert_eq!((error.kind(), error.offset()), (kind, offset), "{}", input.escape_ascii());
        let category = if kind == UnexpectedEnd { Category::Eof } else { Category::Syntax };
        assert_eq!(error.classify(), category);
    }
}

#[test]
fn a_fault_in_a_word_comes_before_whatever_stops_the_word() {
    let options = Options::new().allow_non_finite(true);
    for word in ["01", "1.e", "-x", "tx", "nullx", "Nax", "-Infinite"] {
        let alone = refused(format!("[{word}]"), &options);
        for stop in [b"\xFF", b"\xC3"] {
            assert_eq!(refused([b"[", word.as_bytes(), stop].concat(), &options), alone);
        }
        let limited = options.clone().max_document_bytes(1 + word.len() as u64);
        assert_eq!(refused(format!("[{word}0]"), &limited), alone);
    }
    for word in ["1", "1.", "-", "tr", "null", "Na"] {
        let error = refused([b"[", word.as_bytes(), b"\xFF"].concat(), &options);
        assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidUtf8, 1 + word.len() as u64));
    }
}

#[test]
fn lines_and_columns_count_characters_from_one() {
    let long = format!("[{}\"{}\",?", "\n".repeat(200), "é".repeat(100));
    for (text, line, column) in [
        (r#"["日本",?]"#, 1, 7),
        ("[\r\n1,\n\t\"🦀\" ?", 3, 6),
        ("\u{FEFF}[?", 1, 2),
        ("[\n", 2, 1),
        ("[\n\"é\",12.x", 2, 8),
        (&long, 201, 104),
    ] {
        let error = refused(text, STRICT);
        assert_eq!((error.line(), error.column()), (line, column), "{text}");
    }
}

#[test]
fn the_path_is_a_json_pointer() {
    for (text, path) in [
        (r#"{"a":[0,{"b":?"#, "/a/1/b"),
        (r#"{"a/b":{"~":{"":?"#, "/a~1b/~0/"),
        (r#"{"\u00e9\n":[tx"#, "/é\n/0"),
        (r#"{"a":{"gone":1},"b":[[],[1 2"#, "/b/1"),
        (r#"{"a":{"b":1,"c\x"#, "/a"),
    ] {
        assert_eq!(refused(text, STRICT).path(), path);
    }
}

#[test]
fn common_slips_get_a_hint() {
    for (text, hint) in [
        ("{'a':1}", "double quotes"),
        ("['a']", "double quotes"),
        ("[“a”]", "straight double quotes"),
        ("{a:1}", "keys need double quotes"),
        ("[True]", "lower case"),
        ("[None]", "`null`"),
        ("[1] // why", "allow_comments"),
        ("[1/**/]", "allow_comments"),
        ("[1,]", "allow_trailing_commas"),
        (r#"{"a":1,}"#, "allow_trailing_commas"),
        ("{} {}", "second document"),
        ("<!DOCTYPE html>", "HTML"),
        ("```json", "Markdown"),
        ("NaN", "allow_non_finite"),
        ("-Infinity", "allow_non_finite"),
        (r#""C:\Users""#, "backslash"),
        (r#""\ud800 ""#, "replace_lone_surrogates"),
        ("007", "leading zeros"),
        (" ", "empty"),
    ] {
        let error = refused(text, STRICT);
        assert!(error.hint().is_some_and(|found| found.contains(hint)), "{text}: {error}");
        assert!(error.to_string().contains(hint));
    }
    assert_eq!(refused("[1 2]", STRICT).hint(), None);
}

#[test]
fn a_slip_keeps_its_hint_when_it_starts_like_an_allowed_literal() {
    for text in ["[None]", "[NULL]"] {
        let error = refused(text, &Options::new().allow_non_finite(true));
        assert!(error.hint().is_some_and(|hint| hint.contains("`null`")), "{error}");
    }
}

#[test]
fn bad_encodings_are_explained() {
    assert!(refused(b"\"caf\xE9\"", STRICT).message().contains("legacy code page"));
    assert!(refused(b"\xFF\xFE{\0}\0", STRICT).message().contains("UTF-16"));
}

#[test]
fn an_excerpt_puts_a_caret_under_the_fault() {
    let cases: [(&[u8], &str); 7] = [
        (b"[1,\r\n 2 ?]\r\n", " 2 ?]\n   ^"),
        (b"[1,", "[1,\n   ^"),
        (b"", "\n^"),
        ("\u{FEFF}[\"日本\",?]".as_bytes(), "[\"日本\",?]\n        ^"),
        (b"[\t\"\x1B[2J\"]", "[\\t\"\\u001b[2J\"]\n    ^"),
        (b"[\"a\xFFb\"]", "[\"a\\xFFb\"]\n   ^"),
        (b"[\"a\xE6\x97", "[\"a\\xE6\\x97\n   ^"),
    ];
    for (input, excerpt) in cases {
        assert_eq!(refused(input, STRICT).excerpt(input).to_string(), excerpt);
    }
}

#[test]
fn an_excerpt_can_be_taken_from_part_of_a_stream() {
    let error = validate("[1,2,3,?]").unwrap_err();
    assert_eq!(error.excerpt_in("3,?]", 5).unwrap().to_string(), "…3,?]\n   ^");
    assert!(error.excerpt_in("[1,2", 0).is_none() && error.excerpt_in("]", 8).is_none());
    assert_eq!(error.excerpt("[1").to_string(), "[1\n  ^");
}

#[test]
fn huge_or_hostile_input_gives_a_short_printable_error() {
    let key = "é\\u001b\\n\u{202E}".repeat(1000);
    let text = format!(r#"{{"{key}":?"{key}"}}"#);
    let error = validate(&text).unwrap_err();
    assert_eq!(error.path().chars().count(), 4001);
    let excerpt = error.excerpt(&text).to_string().replacen('\n', "", 1);
    for shown in [error.to_string(), format!("{error:?}"), excerpt] {
        assert!(shown.len() < 700 && shown.contains('…'), "{shown}");
        assert!(!shown.contains(|c: char| c.is_control() || c == '\u{202E}'), "{shown}");
    }
}

#[test]
fn an_error_is_one_pointer_and_converts_to_others() {
    assert_eq!(size_of::<Error>(), size_of::<usize>());
    let kind_of = |text: &str| io::Error::from(validate(text).unwrap_err()).kind();
    assert_eq!(
        (kind_of("["), kind_of("?")),
        (io::ErrorKind::UnexpectedEof, io::ErrorKind::InvalidData)
    );
    let boxed: Box<dyn std::error::Error + Send + Sync> = validate("[?").unwrap_err().into();
    assert_eq!(boxed.to_string(), "expected a value or `]`, found `?` at line 1 column 2");
}
