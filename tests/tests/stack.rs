//! The stack that the docs promise for the ways through serde. `.ci/profiles` also runs this file in
//! a crate of its own, under Cargo's default debug and release profiles.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stackjson::{
    CutScalar, Document, Map, Options, PushDeserializer, PushRecords, Reader, Records,
    StreamDeserializer, Value,
};

const KIB: usize = 1024;
const UNLIMITED: &Options = &Options::new().max_depth(usize::MAX);

/// The figures in `docs/hostile-input.md`. Each test gets three quarters of its figure.
const FOR_A_DERIVED_TYPE: usize = if cfg!(debug_assertions) { 1024 * KIB } else { 256 * KIB };
const FOR_ANOTHER_FORMAT: usize = if cfg!(debug_assertions) { 2048 * KIB } else { 1024 * KIB };

fn on_stack(bytes: usize, test: impl FnOnce() + Send) {
    let thread = std::thread::Builder::new().stack_size(bytes);
    std::thread::scope(|scope| thread.spawn_scoped(scope, test).unwrap().join().unwrap());
}

fn objects(depth: usize) -> String {
    r#"{"k":"#.repeat(depth) + "null" + &"}".repeat(depth)
}

fn arrays(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    body: Option<Box<Value>>,
}

/// Sends a value through each of our serde functions, and checks the text that comes out.
fn passes_every_way(text: &str, options: &Options) {
    let check = |way: &str, value: stackjson::Result<Value>| {
        let printed = value.unwrap().to_string();
        assert!(printed == text, "{way}");
    };
    let reader = || Reader::new(text.as_bytes());
    check("from_str", stackjson::from_str_with(text, options));
    check("from_slice", stackjson::from_slice_with(text.as_bytes(), options));
    check("from_reader", stackjson::from_reader_with(text.as_bytes(), options));
    check(
        "Deserializer",
        Value::deserialize(&mut stackjson::Deserializer::with_options(reader(), options)),
    );
    check("lines", StreamDeserializer::new(Records::lines(reader(), options)).next().unwrap());
    let mut fed = PushDeserializer::new(PushRecords::concatenated((), options));
    check("chunks", text.as_bytes().chunks(700).find_map(|chunk| fed.feed(chunk).next()).unwrap());
    let cut = text.trim_end_matches([']', '}']);
    check(
        "from_partial",
        stackjson::from_partial_with(cut, CutScalar::Drop, options).map(Option::unwrap),
    );

    let (value, document) =
        (Value::parse_with(text, options).unwrap(), Document::parse_with(text, options).unwrap());
    check("to_value", stackjson::to_value(&value));
    check("to_value of a Document", stackjson::to_value(&document));
    check("from_value", stackjson::from_value(value.clone()));
    check("from a Document", Value::deserialize(&document));
    assert!(stackjson::to_string(&value).unwrap() == text);
    assert!(stackjson::to_string(&document).unwrap() == text);
    let mut serializer = stackjson::Serializer::new(Vec::new());
    value.serialize(&mut serializer).unwrap();
    assert!(serializer.into_inner() == text.as_bytes());

    let wrapped = format!(r#"{{"body":{text}}}"#);
    let envelope: Envelope = stackjson::from_str_with(&wrapped, options).unwrap();
    let envelope: Envelope = stackjson::from_value(stackjson::to_value(envelope).unwrap()).unwrap();
    assert!(stackjson::to_string(&envelope).unwrap() == wrapped);
    let map: Map = stackjson::from_str_with(&wrapped, options).unwrap();
    assert!(stackjson::to_string(&map).unwrap() == wrapped);
    let printed = Value::deserialize(&map).unwrap().to_string();
    assert!(printed == wrapped);
}

#[test]
fn a_value_of_any_depth_needs_64_kib() {
    on_stack(64 * KIB, || {
        for nest in [objects, arrays] {
            passes_every_way(&nest(1000), &Options::new());
            passes_every_way(&nest(20_000), UNLIMITED);
        }
    });
}

#[test]
fn a_flattened_value_is_written_without_recursion() {
    #[derive(Serialize)]
    struct Flattened {
        #[serde(flatten)]
        rest: Value,
    }
    on_stack(64 * KIB, || {
        let rest = Value::parse_with(&objects(20_000), UNLIMITED).unwrap();
        assert!(stackjson::to_string(&Flattened { rest }).unwrap() == objects(20_000));
    });
}

#[test]
fn the_deepest_value_fits_inside_the_deepest_type() {
    #[derive(Serialize, Deserialize)]
    struct Holder {
        #[serde(skip_serializing_if = "Option::is_none")]
        k: Option<Box<Holder>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        map: Option<Map>,
    }
    on_stack(FOR_A_DERIVED_TYPE / 4 * 3, || {
        let text = objects(127).replace("null", &format!(r#"{{"map":{}}}"#, objects(1024)));
        let tree = Value::parse_with(&text, UNLIMITED).unwrap();
        let from_text = stackjson::from_str_with(&text, UNLIMITED);
        for holder in [from_text, Holder::deserialize(tree.as_object().unwrap())] {
            assert!(stackjson::to_string(&holder.unwrap()).unwrap() == text);
        }
    });
}

#[test]
fn a_value_in_serdes_buffer_counts_as_a_derived_type() {
    #[derive(Debug, Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    on_stack(FOR_A_DERIVED_TYPE / 4 * 3, || {
        let flattened: Flattened = stackjson::from_str(&objects(128)).unwrap();
        assert_eq!(flattened.rest["k"].to_string(), objects(127));
        assert!(stackjson::from_str::<Flattened>(&objects(129)).unwrap_err().is_limit());
    });
}

#[test]
fn a_value_of_1024_levels_passes_through_another_format() {
    on_stack(FOR_ANOTHER_FORMAT / 4 * 3, || {
        for text in [objects(1024), arrays(1024)] {
            let mut deserializer = serde_json::Deserializer::from_str(&text);
            deserializer.disable_recursion_limit();
            let value = Value::deserialize(&mut deserializer).unwrap();
            assert!(serde_json::to_string(&value).unwrap() == text);
        }
    });
}
