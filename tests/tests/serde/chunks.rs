//! Types from chunks, from cut-off documents and from a `Document`.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use stackjson::{
    CutScalar, Document, Error, Node, PushDeserializer, PushRecords, RawValue, Records,
    StreamDeserializer, Value, from_partial, json,
};
use stackjson_tests::entry::shown;
use stackjson_tests::random::Random;

use crate::support::Maybe;

/// Chunks have to give each record, and each error with its line and path, as a slice does.
fn check<T: DeserializeOwned + PartialEq + std::fmt::Debug>(random: &mut Random) {
    let lines: Vec<_> = (0..3).map(|_| random.damaged(2)).collect();
    let (input, options) = (lines.join(&b'\n'), random.options());
    let (slice, chunks) = match random.below(3) {
        0 => (Records::document(&input, &options), PushRecords::document((), &options)),
        1 => (Records::concatenated(&input, &options), PushRecords::concatenated((), &options)),
        _ => (Records::lines(&input, &options), PushRecords::lines((), &options)),
    };
    let paths = ["", "$.*", "$.*[0]"];
    let (slice, chunks) = match random.below(3) {
        0 => (slice, chunks),
        1 => (slice.select_children("").unwrap(), chunks.select_children("").unwrap()),
        _ => (slice.select_paths(paths).unwrap(), chunks.select_paths(paths).unwrap()),
    };
    let expected: Vec<Result<T, Error>> = StreamDeserializer::new(slice).collect();
    let (mut decoder, mut found) = (PushDeserializer::<T>::new(chunks), Vec::new());
    for piece in random.pieces(&input) {
        found.extend(decoder.feed(piece).take(random.below(4)));
    }
    found.extend(decoder.finish());
    assert_eq!(found, expected, "{} with {options:?}", shown(&input));
    assert!(decoder.records().has_ended());
}

#[test]
fn typed_records_from_chunks_are_those_from_a_slice() {
    let mut random = Random(71);
    for _ in 0..1000 {
        check::<Value>(&mut random);
        check::<RawValue>(&mut random);
        check::<Vec<Maybe<String>>>(&mut random);
        check::<BTreeMap<String, Option<u8>>>(&mut random);
    }
}

#[test]
fn a_typed_record_comes_as_soon_as_it_is_complete() {
    let mut lines = PushDeserializer::<Vec<u8>>::new(PushRecords::lines((), &Default::default()));
    assert_eq!(lines.feed("[1]").next(), None);
    assert_eq!(lines.feed("\n[2,").collect::<Vec<_>>(), [Ok(vec![1])]);
    let error = lines.feed(" 300]\n").next().unwrap().unwrap_err();
    assert_eq!((error.line(), error.column(), error.path()), (2, 5, "/1"));
}

#[test]
fn a_record_that_was_begun_without_a_type_is_an_error() {
    for mut records in [
        PushRecords::lines((), &Default::default()),
        PushRecords::concatenated((), &Default::default()),
    ] {
        assert_eq!(records.feed("[1"), []);
        let items: Vec<_> = PushDeserializer::<Vec<u8>>::new(records).feed("]\n[2]\n").collect();
        assert!(
            matches!(&items[..], [Err(error), Ok(second)] if error.is_data() && second == &[2])
        );
    }
}

#[test]
fn the_scalar_that_was_cut_is_kept_or_dropped() {
    for (text, kept, dropped) in [
        (r#"{"a":1,"b":"x"#, json!({"a": 1, "b": "x"}), json!({"a": 1})),
        (r#"{"a":1,"b":"x\""#, json!({"a": 1, "b": "x\""}), json!({"a": 1})),
        (r#"{"a":1,"b":"x""#, json!({"a": 1, "b": "x"}), json!({"a": 1, "b": "x"})),
        (r#"{"a":1,"b"#, json!({"a": 1}), json!({"a": 1})),
        ("[1,3", json!([1, 3]), json!([1])),
        ("[1,3e-", json!([1, 3]), json!([1])),
        ("[1,3 ", json!([1, 3]), json!([1, 3])),
        ("[1,-", json!([1]), json!([1])),
        ("[true", json!([true]), json!([true])),
        ("12", json!(12), json!(12)),
        ("12.", json!(12), json!(12)),
        (" 1.5e-", json!(1.5), json!(1.5)),
    ] {
        assert_eq!(from_partial(text, CutScalar::Keep), Ok(Some(kept)), "{text}");
        assert_eq!(from_partial(text, CutScalar::Drop), Ok(Some(dropped)), "{text}");
    }
    assert_eq!(from_partial::<String>(b"\"caf\xC3", CutScalar::Drop), Ok(None));
    assert!(from_partial::<Value>("[1 2", CutScalar::Drop).unwrap_err().is_syntax());
    let error = from_partial::<Vec<u8>>("[1,\n300,", CutScalar::Drop).unwrap_err();
    assert_eq!((error.path(), error.line()), ("/1", 2));
    let shallow = stackjson::Options::new().max_typed_depth(1);
    let deep = stackjson::from_partial_with::<Vec<Vec<u8>>>("[[1", CutScalar::Keep, &shallow);
    assert!(deep.unwrap_err().is_limit());
}

#[test]
fn a_whole_string_is_never_taken_for_a_cut_one() {
    let options = stackjson::Options::new().allow_control_characters(true);
    for (text, kept, dropped) in [
        ("[\"\0a\",1", json!(["\0a", 1]), json!(["\0a"])),
        ("[\"\0a\",", json!(["\0a"]), json!(["\0a"])),
        ("[\"\0a\"]", json!(["\0a"]), json!(["\0a"])),
        ("[\"\0a", json!(["\0a"]), json!([])),
    ] {
        assert_eq!(stackjson::from_partial_with(text, CutScalar::Keep, &options), Ok(Some(kept)));
        assert_eq!(
            stackjson::from_partial_with(text, CutScalar::Drop, &options),
            Ok(Some(dropped))
        );
    }
}

#[test]
fn a_cut_document_decodes_to_what_parse_partial_makes_of_it() {
    let mut random = Random(72);
    for _ in 0..3000 {
        let (mut input, options) = (random.damaged(3), random.options());
        input.truncate(random.below(input.len() + 1));
        let expected =
            stackjson::parse_partial_with(&input, stackjson::ValueBuilder::new(), &options);
        let found = stackjson::from_partial_with::<Value>(&input, CutScalar::Keep, &options);
        assert_eq!(
            found,
            expected.map(stackjson::Partial::into_value),
            "{} with {options:?}",
            shown(&input)
        );
    }
}

#[test]
fn a_document_decodes_as_its_root_does() {
    let document = Document::parse(r#"[["Ada", 36]]"#).unwrap();
    assert_eq!(Vec::<(&str, u8)>::deserialize(&document), Ok(vec![("Ada", 36)]));
    assert_eq!(Node::from(&document), document.root());
}
