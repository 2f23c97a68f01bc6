//! Values that follow one another: reused deserializers, shared readers and raw records.

use std::io::{self, Read};

use serde::Deserialize;
use serde::de::IgnoredAny;
use stackjson::de::{IoRead, SliceRead, StrRead};
use stackjson::{
    Deserializer, ErrorKind, Options, RawValue, Reader, Records, StreamDeserializer, Value, json,
};
use stackjson_tests::readers::Pieces;

use crate::support::{Drip, Maybe, arrays, decode_with};

fn lenient_options() -> [Options; 4] {
    [
        Options::new().allow_comments(true),
        Options::new().allow_trailing_commas(true),
        Options::new().allow_non_finite(true),
        Options::new().replace_lone_surrogates(true),
    ]
}

fn raw<'a>(records: Records<impl stackjson::Source<'a>>) -> Vec<String> {
    StreamDeserializer::<_, RawValue>::new(records).map(|raw| raw.unwrap().into()).collect()
}

#[test]
fn a_raw_record_is_its_own_text_under_lenient_options() {
    for options in &lenient_options() {
        let (object, lines) = (r#"{"a":[1],"b":2}"#, "[1]\n[2]");
        assert_eq!(raw(Records::document(object, options).select("/a").unwrap()), ["[1]"]);
        assert_eq!(
            raw(Records::document(object, options).select_children("").unwrap()),
            ["[1]", "2"]
        );
        assert_eq!(raw(Records::lines(lines, options)), ["[1]", "[2]"]);
        let reader = Reader::new(Drip(lines.as_bytes(), 1));
        assert_eq!(raw(Records::concatenated(reader, options)), ["[1]", "[2]"]);
    }
}

#[test]
fn a_raw_value_that_is_refused_takes_no_other_with_it() {
    let options = Options::new().allow_non_finite(true);
    for text in ["[NaN,1,2,3]", "[[0,[NaN,0],0],1,2,3]", r#"[{"a":NaN,"b":0},1,2,3]"#] {
        let items: Vec<Maybe<RawValue>> = decode_with(text, &options).unwrap();
        let items: Vec<_> = items.iter().map(|item| item.0.as_ref().map(RawValue::get)).collect();
        assert_eq!(items, [None, Some("1"), Some("2"), Some("3")]);
    }
}

#[test]
fn a_deserializer_leaves_what_follows_its_value_in_the_reader() {
    for (text, rest) in [
        (r#"{"a":1}{"a":2}"#, r#"{"a":2}"#),
        (r#" [[1],"],\"é"] 2"#, " 2"),
        (r#""é\"" "b""#, r#" "b""#),
        (r#""""""#, r#""""#),
        ("[],", ","),
        ("1 23", "23"),
        ("12.5e3,4", "4"),
        ("null\n[]", "[]"),
    ] {
        let mut reader = text.as_bytes();
        Value::deserialize(&mut Deserializer::from_reader(&mut reader)).unwrap();
        assert_eq!(reader, rest.as_bytes(), "{text}");

        let mut reader = text.as_bytes();
        let mut values = Deserializer::new(IoRead::new(&mut reader)).into_iter::<IgnoredAny>();
        values.next().unwrap().unwrap();
        drop(values);
        assert_eq!(reader, rest.as_bytes(), "{text}");
    }
}

#[test]
fn a_new_deserializer_for_each_value_reads_them_all() {
    let mut reader = &br#"{"a":1}{"a":2}{"a":3}"#[..];
    let next = || Deserializer::from_reader(reader.by_ref()).into_iter::<Value>().next();
    let values: Vec<_> = std::iter::from_fn(next).map(Result::unwrap).collect();
    assert_eq!(values, [json!({"a": 1}), json!({"a": 2}), json!({"a": 3})]);
}

#[test]
fn an_unbuffered_reader_reports_errors_in_the_order_of_the_input() {
    for (text, kind, offset) in [("[1 2", ErrorKind::UnexpectedToken, 3), ("[12", ErrorKind::Io, 3)]
    {
        let reader = Pieces::new(&[text.as_bytes()]).then_fail(io::ErrorKind::TimedOut);
        let error = Value::deserialize(&mut Deserializer::from_reader(reader)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, offset));
    }
}

#[test]
fn a_deserializer_that_is_used_again_starts_at_the_next_root() {
    let mut deserializer = Deserializer::new(StrRead::new("[[7]] [2] [[8],9] [3] [4]"));
    assert!(u8::deserialize(&mut deserializer).is_err());
    assert_eq!(Vec::<u8>::deserialize(&mut deserializer).unwrap(), [2]);
    assert!(Vec::<Vec<bool>>::deserialize(&mut deserializer).is_err());
    let rest: Vec<Vec<u8>> = deserializer.into_iter().map(Result::unwrap).collect();
    assert_eq!(rest, [[3], [4]]);

    let mut deserializer = Deserializer::new(SliceRead::new(b"[[7] x] [2]"));
    assert!(u8::deserialize(&mut deserializer).unwrap_err().is_data());
    assert_eq!(Vec::<u8>::deserialize(&mut deserializer).unwrap_err().offset(), 5);
}

#[test]
fn the_limits_start_afresh_for_each_root() {
    let options = Options::new().max_values(3).max_document_bytes(8);
    let mut deserializer = Deserializer::with_options("[1,2] [3,4] [5,6] [7,8,9]", &options);
    for expected in [[1, 2], [3, 4], [5, 6]] {
        assert_eq!(Vec::<u8>::deserialize(&mut deserializer).unwrap(), expected);
    }
    assert_eq!(
        Vec::<u8>::deserialize(&mut deserializer).unwrap_err().kind(),
        ErrorKind::ValueLimit
    );
}

#[test]
fn a_deserializer_that_is_used_again_reads_what_concatenated_records_do() {
    let options = Options::new().max_document_bytes(3);
    for text in [
        "[1] [2]",
        "[1]\u{FEFF}[2]",
        "[1]\n \u{FEFF} [2]\n\u{FEFF}",
        "[1] [22]",
        "[1] x",
        "1 2 345 6789",
    ] {
        let records = StreamDeserializer::new(Records::concatenated(text, &options));
        let expected: Vec<stackjson::Result<stackjson::Value>> = records.collect();
        let reader = stackjson::Reader::new(Drip(text.as_bytes(), 1));
        let mut from_text = Deserializer::with_options(text, &options);
        let mut from_reader = Deserializer::with_options(reader, &options);
        for item in &expected {
            assert_eq!(&Deserialize::deserialize(&mut from_text), item, "{text}");
            assert_eq!(&Deserialize::deserialize(&mut from_reader), item, "{text}");
        }
        let end = expected.last().unwrap().as_ref().map(drop);
        assert_eq!(from_text.end().as_ref().map(drop), end, "{text}");
        assert_eq!(from_reader.end().as_ref().map(drop), end, "{text}");
    }
}

#[test]
fn byte_offset_moves_as_in_serde_json() {
    for text in ["{} \n", "{}\n{", " 1 [2] ", "[] ?", "", " "] {
        let mut ours = Deserializer::from_str(text).into_iter::<IgnoredAny>();
        let mut theirs = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
        loop {
            let found = ours.next().map(|item| item.is_ok());
            assert_eq!(found, theirs.next().map(|item| item.is_ok()));
            assert_eq!(ours.byte_offset(), theirs.byte_offset(), "{text:?}");
            if found != Some(true) {
                break;
            }
        }
    }
}

#[test]
fn byte_offset_stays_before_a_last_line_that_is_cut_off() {
    for (text, offset) in [("[1]\n[2,", 4), ("[1]\n[2,\n", 8)] {
        let mut lines =
            StreamDeserializer::<_, Vec<u8>>::new(Records::lines(text, &Options::new()));
        assert_eq!((lines.by_ref().count(), lines.byte_offset()), (2, offset));
    }
}

#[test]
fn a_failed_read_ends_the_lines_even_if_a_type_swallows_it() {
    let reader = Pieces::new(&[b"[1]\n[2,"]).then_fail(io::ErrorKind::TimedOut);
    let records = Records::lines(Reader::new(reader), &Options::new());
    let items: Vec<_> = StreamDeserializer::<_, Maybe<Vec<u8>>>::new(records).collect();
    assert!(matches!(&items[..], [Ok(_), Err(error)] if error.is_io()));
}

#[test]
fn the_recursion_limit_can_be_disabled() {
    #[derive(Deserialize)]
    struct Nest(Vec<Nest>);

    let text = arrays(200);
    assert!(stackjson::from_str::<Nest>(&text).is_err_and(|error| error.is_limit()));
    let mut deserializer = Deserializer::from_str(&text);
    deserializer.disable_recursion_limit();
    assert_eq!(Nest::deserialize(&mut deserializer).unwrap().0.len(), 1);
}
