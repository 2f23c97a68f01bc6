//! Typed values from the streaming readers.

use std::fmt::Debug;

use proptest::collection::vec;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use stackjson::{Deserializer, Error, Options, Reader, Records, Source, StreamDeserializer};

use crate::family::{self, External};
use crate::support::{Drip, for_all};

fn all<'a, T: DeserializeOwned>(records: Records<impl Source<'a>>) -> Vec<Result<T, Error>> {
    StreamDeserializer::new(records).collect()
}

fn drip(text: &str) -> Reader<Drip<'_>> {
    Reader::new(Drip(text.as_bytes(), 3))
}

fn summary<T: Debug>(records: &[Result<T, Error>]) -> Vec<String> {
    let failure = |error: &Error| format!("{} {}:{}", error.kind(), error.line(), error.path());
    records
        .iter()
        .map(|record| record.as_ref().map_or_else(failure, |ok| format!("{ok:?}")))
        .collect()
}

#[test]
fn every_framing_gives_every_record() {
    let options = Options::new();
    for_all(64, vec(family::external(), 0..5), |values| {
        let texts: Vec<_> =
            values.iter().map(|value| serde_json::to_string(value).unwrap()).collect();
        let (lines, joined) = (texts.join("\r\n"), texts.concat());
        let nested = format!(r#"{{"before":[1],"rows":[{}],"after":2}}"#, texts.join(","));
        let expected: Vec<_> = values.iter().map(|value| format!("{value:?}")).collect();
        for records in [
            all::<External>(Records::lines(&lines, &options)),
            all(Records::lines(drip(&lines), &options)),
            all(Records::concatenated(drip(&joined), &options)),
            all(Records::document(&nested, &options).select_children("/rows").unwrap()),
            all(Records::document(drip(&nested), &options).select_children("/rows").unwrap()),
            Deserializer::from_str(&joined).into_iter().collect(),
        ] {
            assert_eq!(summary(&records), expected);
        }
    });
}

#[test]
fn a_bad_line_does_not_stop_the_rest() {
    let text = "[1]\n[300,[2]]\n[\n\n[4] 5\n[6]";
    let expected = ["[1]", "data 2:/0", "unexpected_end 3:", "trailing_content 5:", "[6]"];
    assert_eq!(summary(&all::<Vec<u8>>(Records::lines(text, &Options::new()))), expected);
    assert_eq!(summary(&all::<Vec<u8>>(Records::lines(drip(text), &Options::new()))), expected);
}

#[test]
fn a_misfit_at_a_pointer_has_its_whole_path_and_bad_syntax_is_last() {
    let text = r#"{"rows":[[1],[{"a":[]},2],[3] [4]]}"#;
    let rows = Records::document(drip(text), &Options::new()).select_children("/rows").unwrap();
    let expected = ["[1]", "data 1:/rows/1/0", "[3]", "unexpected_token 1:/rows"];
    assert_eq!(summary(&all::<Vec<u8>>(rows)), expected);
}

#[test]
fn the_typed_limit_counts_from_the_record() {
    let options = Options::new().max_typed_depth(1);
    let rows = Records::document("[[[[1],[[2]],[3]]]]", &options).select_children("/0/0").unwrap();
    let fits: Vec<_> = all::<serde_json::Value>(rows).iter().map(Result::is_ok).collect();
    assert_eq!(fits, [true, false, true]);
}

#[test]
fn records_borrow_and_tell_where_they_end() {
    let mut stream = Deserializer::from_str(r#"["a"] ["b"]  ["c"#).into_iter::<[&str; 1]>();
    assert_eq!((stream.next(), stream.byte_offset()), (Some(Ok(["a"])), 5));
    assert_eq!((stream.next(), stream.byte_offset()), (Some(Ok(["b"])), 11));
    assert!(stream.next().unwrap().unwrap_err().is_eof());
    assert_eq!(stream.next(), None);
}

/// Callers keep the text from `byte_offset` on, and try again when more has arrived.
#[test]
fn the_offset_after_a_cut_record_is_where_to_resume() {
    for text in ["[1] [2, 3", "[1] [", "[1]  ", "", " [[", "[1]\n[2]\n[3,"] {
        let mut ours = Deserializer::from_str(text).into_iter::<stackjson::Value>();
        let mut theirs = serde_json::Deserializer::from_str(text).into_iter::<serde_json::Value>();
        assert_eq!(
            ours.by_ref().map_while(Result::ok).count(),
            theirs.by_ref().map_while(Result::ok).count()
        );
        assert_eq!(text[ours.byte_offset()..].trim(), text[theirs.byte_offset()..].trim());
    }
}

#[test]
fn a_deserializer_goes_on_to_the_next_value() {
    let mut deserializer = Deserializer::from_reader(Drip(b"1 [2] 3 4", 1));
    assert_eq!(u8::deserialize(&mut deserializer), Ok(1));
    assert_eq!(Vec::deserialize(&mut deserializer), Ok(vec![2]));
    assert_eq!(deserializer.into_iter().collect::<Result<Vec<u8>, _>>(), Ok(vec![3, 4]));
}
