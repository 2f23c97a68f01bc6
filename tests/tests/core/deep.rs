//! A million levels of nesting on a small stack.

use std::hash::{BuildHasher, RandomState};

use stackjson::{
    Action, Document, DocumentBuilder, ErrorKind, Filter, LiveValue, Options, Pull,
    PushDeserializer, PushRecords, RawValue, Records, Style, Value, ValueBuilder, Writer, from_fn,
    parse_partial_with, parse_reader_with, parse_with, validate_with,
};
use stackjson_parser::internal::VectorLevel;
use stackjson_tests::entry::push;

use crate::{MILLION, UNLIMITED, prints_as, scaled, with_small_stack};

fn nested(depth: usize) -> [String; 2] {
    [("[", "]"), (r#"{"k":"#, "}")]
        .map(|(open, close)| open.repeat(depth) + "1" + &close.repeat(depth))
}

fn on_small_stack(depth: usize, test: impl Fn(&str) + Sync) {
    for text in nested(depth) {
        with_small_stack(|| test(&text));
    }
}

// These compare with `assert!`, since `assert_eq!` would print megabytes.

#[test]
fn a_value_is_parsed_written_cloned_compared_hashed_and_dropped() {
    on_small_stack(MILLION, |text| {
        let value = Value::parse_with(text, UNLIMITED).unwrap();
        let (copy, hasher) = (value.clone(), RandomState::new());
        assert!(copy == value);
        assert_eq!(hasher.hash_one(&copy), hasher.hash_one(&value));
        assert!(prints_as(&value, text));
        assert!(format!("{copy:?}") == text);
    });
}

#[test]
fn a_document_is_parsed_written_cloned_compared_and_dropped() {
    on_small_stack(MILLION, |text| {
        let document = Document::parse_with(text, UNLIMITED).unwrap();
        let copy = document.clone().into_owned();
        assert!(copy == document);
        assert!(prints_as(&document, text));
        assert!(format!("{copy:?}") == text);
    });
}

#[test]
fn both_trees_are_cleaned_up_after_a_late_error() {
    on_small_stack(MILLION, |text| {
        let text = format!("[{text},?");
        let error = Value::parse_with(&text, UNLIMITED).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::UnexpectedToken, "/1"));
        assert_eq!(Document::parse_with(&text, UNLIMITED).unwrap_err(), error);
    });
}

#[test]
fn the_other_operations_on_trees_do_not_recurse() {
    on_small_stack(scaled(MILLION), |text| {
        let mut value = Value::parse_with(text, UNLIMITED).unwrap();
        value.sort_all_objects();
        let (document, hasher) =
            (value.replay(DocumentBuilder::new()).unwrap(), RandomState::new());
        assert_eq!(hasher.hash_one(&document), hasher.hash_one(&value));
        assert!(format!("{value:#?}").len() < 3 * MILLION + text.len());
        assert!(Value::parse_with(&text.replace('1', "2"), UNLIMITED).unwrap() != value);

        let replaced = format!(r#"{{"a":{text},"a":0}}"#);
        assert_eq!(Value::parse_with(&replaced, UNLIMITED).unwrap()["a"], 0);
        for late in [format!("{text}?"), text[..text.len() - 1].into(), text.replace('1', "?")] {
            assert!(Value::parse_with(&late, UNLIMITED).unwrap_err().to_string().len() < 300);
        }
    });
}

#[test]
fn no_entry_point_recurses() {
    on_small_stack(scaled(MILLION), |text| {
        let rewritten = parse_with(text, Writer::for_string(Style::compact()), UNLIMITED);
        assert!(rewritten.unwrap() == text);
        let pieces: Vec<_> = text.as_bytes().chunks(100).collect();
        let read = [
            push(&pieces, ValueBuilder::new(), UNLIMITED).ok(),
            parse_reader_with(text.as_bytes(), ValueBuilder::new(), UNLIMITED).ok(),
            Pull::with_options(text, UNLIMITED).build_value(ValueBuilder::new()).unwrap(),
            Records::lines(text, UNLIMITED).build_next(ValueBuilder::new()).unwrap().ok(),
            parse_partial_with(text.trim_end_matches([']', '}']), ValueBuilder::new(), UNLIMITED)
                .unwrap()
                .into_value(),
        ];
        assert!(read.into_iter().all(|value| prints_as(&value.unwrap(), text)));
        assert_eq!(Pull::with_options(text, UNLIMITED).skip_value(), Ok(true));
    });
}

#[test]
fn filters_paths_and_live_values_do_not_recurse() {
    on_small_stack(MILLION, |text| {
        let chunks = || text.as_bytes().chunks(1000);
        let keeping = Filter::new(Writer::for_string(Style::compact()), |_| Action::Keep);
        assert!(parse_with(text, keeping, UNLIMITED).unwrap() == text);
        assert_eq!(parse_with(text, from_fn(|_, _| Ok::<_, ()>(())), UNLIMITED), Ok(()));

        let mut live = LiveValue::with_options(UNLIMITED);
        for (count, chunk) in chunks().enumerate() {
            live.feed(chunk).unwrap();
            assert!(count % 999 != 0 || live.value().is_some());
        }
        assert!(prints_as(&live.finish().unwrap(), text));

        let records = PushRecords::document((), UNLIMITED).select_paths(["$.*", "$.*.*"]).unwrap();
        let records = records.validate_first();
        let mut raw = PushDeserializer::<RawValue>::new(records);
        let found: usize = chunks().map(|chunk| raw.feed(chunk).map(Result::unwrap).count()).sum();
        assert_eq!((found, raw.finish().map(Result::unwrap).count()), (0, 2));
    });
}

#[test]
fn a_deep_replacement_a_long_path_and_an_unfinished_live_value_do_not_recurse() {
    on_small_stack(scaled(MILLION), |text| {
        let deep = Value::parse_with(text, UNLIMITED).unwrap();
        let replacing = Filter::new(ValueBuilder::new(), |_| Action::Replace(deep.clone()));
        assert!(parse_with("[0]", replacing, UNLIMITED).unwrap()[0] == deep);

        let path = format!("${}", ".*".repeat(scaled(MILLION)));
        let records = Records::document(text, UNLIMITED).select_paths([path]).unwrap();
        assert!(records.build(ValueBuilder::new()).eq([Ok(1.into())]));

        let mut live = LiveValue::with_options(UNLIMITED);
        live.feed(text.trim_end_matches([']', '}'])).unwrap();
        assert!(live.value() == Some(&deep));

        let cut = text.trim_end_matches([']', '}']);
        let raw =
            stackjson::from_partial_with::<RawValue>(cut, stackjson::CutScalar::Keep, UNLIMITED);
        assert!(raw.unwrap().unwrap().get() == text);
    });
}

#[test]
fn every_vector_level_fits_on_the_small_stack() {
    on_small_stack(100, |text| {
        for (name, level) in VectorLevel::available() {
            assert_eq!(validate_with(text, &Options::new().vector_level(level)), Ok(()), "{name}");
        }
    });
}
