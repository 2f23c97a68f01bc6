//! `Value` in daily use.

use std::borrow::Cow;

use stackjson::{Options, Value, json};

use crate::family;
use crate::support::{for_all, hash_of};

fn ours(theirs: &serde_json::Value) -> Value {
    theirs.to_string().parse().unwrap()
}

#[test]
fn accessors_answer_as_serde_jsons() {
    macro_rules! answers {
        ($value:expr) => {{
            let v = $value;
            let kinds = [v.is_null(), v.is_boolean(), v.is_number(), v.is_string(), v.is_array()];
            let more = [v.is_object(), v.is_u64(), v.is_i64(), v.is_f64()];
            let scalars =
                (v.as_null(), v.as_bool(), v.as_u64(), v.as_i64(), v.as_f64(), v.as_str());
            let lens = (v.as_array().map(Vec::len), v.as_object().map(|map| map.len()));
            let equals = [*v == 1, 0_u64 == *v, *v == 1.0, *v == 0_f32, *v == true, *v == ""];
            let found = ["", "/0", "/00", "/-", "/a", "/a/0", "/~0~1", "a", "/", "/1/a"]
                .map(|pointer| v.pointer(pointer).map(ToString::to_string));
            let indexed = (v[0].to_string(), v["a"][1].to_string(), v.get("a").is_some());
            format!("{:?}", (kinds, more, scalars, lens, equals, found, indexed))
        }};
    }
    for_all(512, family::tree(), |theirs| assert_eq!(answers!(&ours(&theirs)), answers!(&theirs)));
}

#[test]
fn equality_is_serde_jsons_and_equal_values_hash_alike() {
    for_all(512, (family::tree(), family::tree()), |(mut left, right)| {
        let unsorted = ours(&left);
        assert_eq!(unsorted == ours(&right), left == right);
        assert_eq!(hash_of(&unsorted) == hash_of(&ours(&right)), left == right);
        let mut sorted = unsorted.clone();
        sorted.sort_all_objects();
        left.sort_all_objects();
        assert_eq!(sorted.to_string(), left.to_string());
        assert!(sorted == unsorted && hash_of(&sorted) == hash_of(&unsorted));
    });
}

#[test]
fn values_are_equal_only_within_their_class() {
    let classes: &[&[&str]] = &[
        &["1"],
        &["1.0", "1.00", "10e-1"],
        &["0"],
        &["0.0", "-0.0", "-0"],
        &["18446744073709551616"],
        &["[[],[1]]"],
        &["[[1],[]]"],
        &["[]"],
        &["{}"],
        &["null"],
        &[r#"{"a":null}"#],
        &[r#"{"b":null}"#],
        &[r#"{"a":[1],"b":[2]}"#, r#"{"b":[2],"a":[1]}"#],
        &[r#"{"a":[2],"b":[1]}"#],
    ];
    let mut values = Vec::new();
    for (class, texts) in classes.iter().enumerate() {
        for options in [Options::new(), Options::new().exact_numbers(true)] {
            values.extend(
                texts.iter().map(|text| (class, Value::parse_with(*text, &options).unwrap())),
            );
        }
    }
    for (class, left) in &values {
        for (other, right) in &values {
            let alike = [left == right, hash_of(left) == hash_of(right)];
            assert_eq!(alike, [class == other; 2], "{left} and {right}");
        }
    }
}

#[test]
fn it_is_edited_in_place() {
    let mut value = Value::Null;
    value["a"]["b"] = json!([1, 2]);
    value["a"]["b"][1] = "two".into();
    *value.pointer_mut("/a/b/0").unwrap() = true.into();
    value["a"].get_mut("b").and_then(Value::as_array_mut).unwrap().push(Value::Null);
    assert_eq!(value["a"].take(), json!({ "b": [true, "two", null] }));
    assert_eq!(value, json!({ "a": null }));
    assert!(value.get_mut(0).is_none() && value.pointer_mut("/a/b").is_none());
}

#[test]
#[should_panic = "no element 1"]
fn assigning_past_the_end_panics() {
    json!([0])[1] = Value::Null;
}

#[test]
#[should_panic = "not an object"]
fn assigning_a_key_to_an_array_panics() {
    json!([0])["a"] = Value::Null;
}

#[test]
fn conversions_give_what_serde_jsons_do() {
    macro_rules! alike {
        ($($plain:expr),*) => {$(
            assert_eq!(Value::from($plain).to_string(), serde_json::Value::from($plain).to_string());
        )*};
    }
    alike!((), true, -1_i8, u64::MAX, isize::MIN, 0.1_f32, 1e21, f64::NAN, "a", Cow::from("b"));
    alike!(Some(1), None::<u8>, vec![vec![1]], [1, 2], &["a"][..], String::from("c"));
    assert_eq!((1..3).collect::<Value>(), json!([1, 2]));
    assert_eq!([("a", 1), ("a", 2)].into_iter().collect::<Value>(), json!({ "a": 2 }));
}

#[test]
fn the_macro_takes_the_forms_that_serde_jsons_does() {
    macro_rules! alike {
        ($($json:tt)*) => {
            assert_eq!(json!($($json)*).to_string(), serde_json::json!($($json)*).to_string())
        };
    }
    let (key, list, n) = (String::from("k"), vec![1, 2], 3);
    alike!(null);
    alike!(-1);
    alike!([]);
    alike!({});
    alike!([null, true, -1, 0.1_f32, n + 1, [], {}, [[null,],], list, &list[1..], (1, "a"), ()]);
    alike!({ "a": -n, "b": null, "c": { "d": [-1, { "e": null, }] }, "a": list.len(), });
    alike!({ key.clone(): 1, &key[..0]: 2, format!("{n}"): 3, (key.to_uppercase()): 4, 'c': 5 });
    alike!({ "if": if n > 1 { "a" } else { "b" }, "match": match n { 0 => None, n => Some(n) } });
    alike!([list.iter().map(|n| n * 2).collect::<Vec<_>>(), None::<u8>, f64::NAN]);
    alike!({ "typed": family::Colour::Red, "generic": std::collections::BTreeMap::<u8, u8>::new() });
}

#[test]
fn kept_spellings_survive_our_bridge_and_reach_others_as_numbers() {
    let text = "[1.50,18446744073709551617,-0]";
    let value: Value = stackjson::from_str_with(text, &Options::new().exact_numbers(true)).unwrap();
    assert_eq!(stackjson::to_string(&value).unwrap(), text);
    assert_eq!(stackjson::to_value(&value).unwrap().to_string(), text);
    assert_eq!(stackjson::from_value::<Value>(value.clone()).unwrap().to_string(), text);
    assert_eq!(serde_json::to_string(&value).unwrap(), "[1.5,18446744073709551617,-0.0]");
    assert_eq!(stackjson::from_value(value), Ok((1.5_f32, (1_u128 << 64) + 1, 0.0)));
}

#[test]
fn a_value_through_serde_is_that_of_parse() {
    use crate::support::{Maybe, arrays, decode, decode_with};

    let rows = r#"{"a":[1,-2.50,1e999,100000000000000000000],"b\n":null},"#.repeat(2500);
    for (head, tail) in
        [("[", "0]"), ("\u{FEFF} [", "0]\r\n"), ("[", "]"), ("[", "0] 1"), ("[", "")]
    {
        let text = format!("{head}{rows}{tail}");
        assert_eq!(decode::<Value>(&text), Value::parse(&text));
        assert_eq!(
            decode::<Maybe<Value>>(&text).map(|value| value.0),
            Value::parse(&text).map(Some)
        );
    }
    let text = format!("[{rows}{}]", arrays(1024));
    assert_eq!(decode::<Value>(&text), Value::parse(&text));

    let (text, strict) = (format!(r#"[{rows}{{"c":1,"c":2}}] "#), stackjson::Options::new());
    for options in [
        strict.clone().exact_numbers(true),
        strict.clone().max_values(9),
        strict.reject_duplicates(true),
    ] {
        assert_eq!(decode_with::<Value>(&text, &options), Value::parse_with(&text, &options));
    }
    assert_eq!(decode::<stackjson::Map>(&text).unwrap_err().offset(), text.len() as u64 - 2);
}

#[test]
fn a_finite_number_equals_no_infinity() {
    assert!(json!(1e300) != f32::INFINITY && json!(-1e300) != f32::NEG_INFINITY);
    assert!(Value::parse("1e999").unwrap() != f32::INFINITY);
    assert!(Value::parse("1e999").unwrap() != f64::INFINITY);
    let infinity = Value::parse_with("Infinity", &Options::new().allow_non_finite(true)).unwrap();
    assert!(infinity == f32::INFINITY && json!(0.1) == 0.1_f32);
}

#[test]
fn a_failure_to_write_a_tree_has_the_path_within_it() {
    let options = Options::new().allow_non_finite(true);
    for (text, path) in [
        ("[NaN]", "/0/0"),
        (r#"{"a":[[],{}],"b/":[1,{"c":0,"d":NaN}]}"#, "/0/b~1/1/d"),
        ("NaN", "/0"),
    ] {
        let value = Value::parse_with(text, &options).unwrap();
        let error = stackjson::to_string(&[&value]).unwrap_err();
        assert!(error.path() == path && error.message().contains("no NaN"), "{error}");
        let document = stackjson::Document::parse_with(text, &options).unwrap();
        assert_eq!(stackjson::to_string(&[&document]), Err(error));
    }
}

#[test]
fn a_buffered_number_is_no_map_whatever_its_keys_are() {
    use std::collections::HashMap;

    use serde::Deserialize;

    #[derive(Debug, Deserialize, PartialEq, Eq, Hash)]
    struct Name(String);
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "t")]
    enum Tagged<M> {
        A { m: M },
    }
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(untagged)]
    enum Untagged {
        Map(HashMap<Name, String>),
        Number(stackjson::Number),
    }
    fn is_refused<K: serde::de::DeserializeOwned + Eq + std::hash::Hash>() -> bool {
        let text = r#"{"t":"A","m":12345678901234567.89}"#;
        let options = Options::new().arbitrary_precision(true);
        stackjson::from_str_with::<Tagged<HashMap<K, String>>>(text, &options).is_err()
    }
    assert!(is_refused::<Name>() && is_refused::<Option<Name>>() && is_refused::<String>());
    assert!(is_refused::<Value>() && is_refused::<std::ffi::CString>());
    let options = Options::new().arbitrary_precision(true);
    let untagged = stackjson::from_str_with("12345678901234567.89", &options).unwrap();
    assert!(matches!(untagged, Untagged::Number(n) if n.to_string() == "12345678901234567.89"));
}
