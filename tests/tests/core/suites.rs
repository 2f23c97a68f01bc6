//! The public conformance suites, and real documents.

use stackjson::{
    Document, ErrorKind, NumberRef, Options, Reader, Records, Style, Transcoder, Value,
    ValueBuilder, Writer, parse, parse_reader,
};
use stackjson_tests::data::{corpus, suite};
use stackjson_tests::entry::{accepted, agreed, refused};
use stackjson_tests::readers::{Pieces, bytewise};

use crate::STRICT;

const PARSING: &str = "json-test-suite/test_parsing";

/// What we do with a case that JSONTestSuite leaves to the parser, as `docs/options.md` lists.
fn pinned_choice(name: &str) -> Option<ErrorKind> {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    match name {
        _ if has(&["i_number_", "i_structure_"]) => None,
        _ if has(&["UTF-16", "utf16"]) => Some(ErrorKind::Encoding),
        _ if has(&["surrogate", "lone_"]) && !has(&["UTF8_", "utf8_"]) => {
            Some(ErrorKind::LoneSurrogate)
        }
        _ => Some(ErrorKind::InvalidUtf8),
    }
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn json_test_suite_gives_its_verdicts_and_our_pinned_choices() {
    let mut open = Vec::new();
    for (name, bytes) in suite(PARSING, ".json") {
        let kind = agreed(&bytes, STRICT).err().map(|error| error.kind());
        match &name[..2] {
            "y_" => assert_eq!(kind, None, "{name}"),
            "n_" => assert_ne!(kind, None, "{name}"),
            _ => {
                assert_eq!(kind, pinned_choice(&name), "{name}");
                if kind == Some(ErrorKind::LoneSurrogate) {
                    let lenient = Options::new().replace_lone_surrogates(true);
                    assert!(accepted(&bytes, &lenient).contains('\u{FFFD}'), "{name}");
                }
                open.push(kind);
            }
        }
    }
    let kinds = [ErrorKind::LoneSurrogate, ErrorKind::InvalidUtf8, ErrorKind::Encoding].map(Some);
    let count = |kind| open.iter().filter(|&&found| found == kind).count();
    assert_eq!((count(None), kinds.map(count)), (12, [10, 10, 3]));
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn values_that_parsers_read_differently_are_kept() {
    for (name, bytes) in suite("json-test-suite/test_transform", ".json") {
        if name.contains("invalid_codepoint") {
            let kind =
                if bytes.is_ascii() { ErrorKind::LoneSurrogate } else { ErrorKind::InvalidUtf8 };
            assert_eq!(refused(&bytes, STRICT).kind(), kind, "{name}");
        } else {
            let written = accepted(&bytes, STRICT);
            let read = |bytes| serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
            assert_eq!(read(written.as_bytes()), read(&bytes), "{name}");
        }
    }
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn json_checker_gives_its_verdicts() {
    for (name, bytes) in suite("json-checker", ".json") {
        assert_eq!(agreed(bytes, STRICT).is_ok(), name.starts_with("pass"), "{name}");
    }
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn round_trips_give_the_same_text() {
    for (name, bytes) in suite("roundtrip", ".json") {
        let text = str::from_utf8(&bytes).unwrap().trim_end();
        assert_eq!(parse(text, Writer::for_string(Style::compact())).unwrap(), text, "{name}");
        assert_eq!(accepted(text, STRICT).replace("e+", "e"), text, "{name}");
    }
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn numbers_have_the_right_bits() {
    let mut rejected = 0;
    for (_, bytes) in suite("numbers", ".txt") {
        for line in str::from_utf8(&bytes).unwrap().lines() {
            let [_, single, double, text] = line.split(' ').collect::<Vec<_>>()[..] else {
                panic!("{line} does not have four columns");
            };
            // The padding lets the quick path run; `NumberRef::parse` is the other path.
            let padded = format!("{text}{:64}", "");
            let Ok(document) = Document::parse(&padded) else {
                assert!(NumberRef::parse(text).is_err() && agreed(text, STRICT).is_err(), "{text}");
                rejected += 1;
                continue;
            };
            for number in [document.as_number().unwrap(), NumberRef::parse(text).unwrap()] {
                assert_eq!(format!("{:016X}", number.to_f64().to_bits()), double, "{text}");
            }
            let bits = NumberRef::parse(text).unwrap().to_f32().to_bits();
            assert_eq!(format!("{bits:08X}"), single, "{text}");
        }
    }
    assert_eq!(rejected, 114);
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn other_encodings_are_refused_by_name_or_transcoded() {
    let expected = accepted(&suite("encodings", "utf8.json")[0].1, STRICT);
    for (name, bytes) in suite("encodings", ".json") {
        if name.starts_with("utf8") {
            assert_eq!(accepted(&bytes, STRICT), expected);
        } else {
            let encoding = format!("UTF-{}", name[3..7].to_uppercase());
            assert!(refused(&bytes, STRICT).message().contains(&encoding), "{name}");
        }
        let reader = Transcoder::new(Pieces::new(&bytewise(&bytes)));
        assert_eq!(parse_reader(reader, ValueBuilder::new()).unwrap().to_string(), expected);
    }
}

fn is_same(ours: &Value, theirs: &serde_json::Value) -> bool {
    use serde_json::Value as Theirs;
    match theirs {
        Theirs::Null => ours.is_null(),
        Theirs::Bool(value) => ours == value,
        Theirs::String(value) => ours == value,
        Theirs::Number(number) => {
            (ours.as_u64(), ours.as_i64(), ours.as_f64().map(f64::to_bits))
                == (number.as_u64(), number.as_i64(), number.as_f64().map(f64::to_bits))
        }
        Theirs::Array(array) => {
            ours.as_array().is_some_and(|ours| ours.len() == array.len())
                && ours.elements().zip(array).all(|(ours, theirs)| is_same(ours, theirs))
        }
        Theirs::Object(map) => {
            ours.as_object().is_some_and(|ours| ours.len() == map.len())
                && ours.members().zip(map).all(|(a, b)| a.0 == b.0 && is_same(a.1, b.1))
        }
    }
}

#[test]
#[ignore = "needs STACKJSON_CORPUS"]
fn real_documents_read_as_serde_json_reads_them() {
    for (name, bytes) in corpus(".json") {
        let theirs = serde_json::from_slice(&bytes).unwrap();
        assert!(is_same(&Document::parse(&bytes).unwrap().to_value(), &theirs), "{name}");
        let value = parse_reader(&bytes[..], ValueBuilder::new()).unwrap();
        assert!(is_same(&value, &theirs), "{name}");
        assert!(format!("{value:#}") == format!("{theirs:#}"), "{name}");
    }
}

#[test]
#[ignore = "needs STACKJSON_CORPUS"]
fn real_lines_read_as_serde_json_reads_them() {
    for (name, bytes) in corpus(".ndjson") {
        let mut ours = Records::lines(Reader::new(&bytes[..]), STRICT).build(ValueBuilder::new());
        for theirs in serde_json::Deserializer::from_slice(&bytes).into_iter() {
            assert!(is_same(&ours.next().unwrap().unwrap(), &theirs.unwrap()), "{name}");
        }
        assert!(ours.next().is_none());
    }
}
