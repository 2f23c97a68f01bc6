//! Each deliberate difference that docs/serde.md lists, shown from both sides.

use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use stackjson::{Category, ErrorKind, NonFinite, Options, Style, Value, json};

use crate::family::{Bytes, External};
use crate::support::{arrays, decode, decode_with};

type Theirs = serde_json::Value;

#[test]
fn keys_keep_their_order_even_after_a_removal() {
    let text = r#"{"c":1,"b":2,"a":3}"#;
    let (mut ours, mut theirs): (Value, Theirs) = (text.parse().unwrap(), text.parse().unwrap());
    ours.as_object_mut().unwrap().remove("c");
    theirs.as_object_mut().unwrap().remove("c");
    assert_eq!(ours.to_string(), r#"{"b":2,"a":3}"#);
    assert_eq!(theirs.to_string(), r#"{"a":3,"b":2}"#);
}

#[test]
fn writing_nan_is_an_error() {
    assert_eq!(serde_json::to_string(&f64::NAN).unwrap(), "null");
    assert!(stackjson::to_string(&f64::NAN).unwrap_err().is_data());
    let style = Style::compact().non_finite(NonFinite::Null);
    assert_eq!(stackjson::to_string_with(&f32::INFINITY, style).unwrap(), "null");
    assert_eq!(stackjson::to_value(f64::NAN), Ok(Value::Null));
}

#[test]
fn a_value_keeps_huge_numbers() {
    let big = "18446744073709551617";
    assert!(big.parse::<Theirs>().unwrap().is_f64() && "1e999".parse::<Theirs>().is_err());
    for text in [big, "1e999"] {
        assert_eq!(stackjson::to_string(&decode::<Value>(text).unwrap()).unwrap(), text);
    }
    assert!(serde_json::to_value(u128::MAX).is_err());
    assert_eq!(stackjson::to_value(u128::MAX).unwrap(), u128::MAX);
}

#[test]
fn a_byte_order_mark_is_skipped() {
    assert!(serde_json::from_str::<u8>("\u{FEFF}1").is_err());
    assert_eq!(decode::<u8>("\u{FEFF}1"), Ok(1));
}

#[test]
fn skipped_strings_and_byte_strings_must_be_unicode() {
    for text in [&b"\"\xFF\""[..], br#""\ud800""#] {
        assert!(serde_json::from_slice::<IgnoredAny>(text).is_ok());
        assert!(decode::<IgnoredAny>(text).unwrap_err().is_syntax());
    }
    for text in [&b"\"\xFF\""[..], br#""\ud800""#, b"\"\n\""] {
        assert!(serde_json::from_slice::<Bytes>(text).is_ok());
        assert!(decode::<Bytes>(text).unwrap_err().is_syntax());
    }
}

#[test]
fn the_limits_differ() {
    assert!(serde_json::from_str::<Theirs>(&arrays(128)).is_err());
    assert!(decode::<Theirs>(arrays(128)).is_ok() && decode::<Value>(arrays(1024)).is_ok());
    assert!(serde_json::from_str::<IgnoredAny>(&arrays(1025)).is_ok());
    assert_eq!(decode::<IgnoredAny>(arrays(1025)).unwrap_err().classify(), Category::Limit);
    let tree = (0..129).fold(Theirs::Null, |inner, _| Theirs::Array(vec![inner]));
    assert!(stackjson::from_value::<Theirs>(json!(tree)).unwrap_err().is_limit());
    assert!(serde_json::from_value::<Theirs>(tree).is_ok());
    let error = decode_with::<String>("\"abc\"", &Options::new().max_token_bytes(2)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TokenLimit);
}

#[test]
fn an_error_has_a_path_and_points_at_the_start_in_characters() {
    let text = r#"["é",300]"#;
    let theirs = serde_json::from_str::<(char, u8)>(text).unwrap_err();
    assert_eq!(theirs.column(), 9);
    let ours = decode::<(char, u8)>(text).unwrap_err();
    assert_eq!(ours.to_string(), "/1: expected u8, found 300 at line 1 column 6");
}

#[test]
fn a_stream_goes_on_after_a_misfit() {
    assert_eq!(serde_json::Deserializer::from_str("300 1").into_iter::<u8>().flatten().count(), 0);
    assert_eq!(stackjson::Deserializer::from_str("300 1").into_iter::<u8>().flatten().count(), 1);
}

#[test]
fn a_swallowed_error_skips_the_rest_of_its_value() {
    #[derive(Debug, Deserialize)]
    struct Lenient(#[serde(deserialize_with = "or_zero")] u8);
    fn or_zero<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
        Ok(u8::deserialize(deserializer).unwrap_or(0))
    }
    assert!(serde_json::from_str::<[Lenient; 2]>("[[1],2]").is_err());
    assert_eq!(decode::<[Lenient; 2]>("[[1],2]").unwrap().map(|lenient| lenient.0), [0, 2]);
}

#[test]
fn a_tree_gives_a_struct_variant_from_an_array_as_text_does() {
    let text = r#"{"Struct":[1,null]}"#;
    assert!(serde_json::from_str::<External>(text).is_ok());
    assert!(serde_json::from_value::<External>(text.parse().unwrap()).is_err());
    assert!(stackjson::from_value::<External>(text.parse().unwrap()).is_ok());
}

#[test]
fn a_serializer_puts_each_value_on_its_own_line() {
    let mut ours = stackjson::Serializer::new(Vec::new());
    let mut theirs = serde_json::Serializer::new(Vec::new());
    for n in [1, 2] {
        n.serialize(&mut ours).unwrap();
        n.serialize(&mut theirs).unwrap();
    }
    assert_eq!((ours.into_inner(), theirs.into_inner()), (b"1\n2".into(), b"12".into()));
}

#[test]
fn debug_prints_json() {
    assert_eq!(format!("{:?}", serde_json::json!([1])), "Array [Number(1)]");
    assert_eq!(format!("{:?}", json!([1])), "[1]");
}

#[test]
fn a_malformed_pointer_finds_nothing() {
    let map = BTreeMap::from([("~2", 1)]);
    assert!(serde_json::json!(map).pointer("/~2").is_some());
    assert!(json!(map).pointer("/~2").is_none());
}

#[test]
fn a_number_beyond_f32_is_an_error_from_text_and_from_a_tree() {
    let theirs: f32 = serde_json::from_value("1e39".parse().unwrap()).unwrap();
    assert!(theirs.is_infinite());
    assert!(decode::<f32>("1e39").unwrap_err().is_data());
    assert!(stackjson::from_value::<f32>(json!(1e39)).unwrap_err().is_data());
    assert!(f32::deserialize(stackjson::Document::parse("1e39").unwrap().root()).is_err());
}

#[test]
fn valid_json_that_does_not_fit_is_a_data_error() {
    assert!(serde_json::from_str::<f64>("1e999").unwrap_err().is_syntax());
    assert!(decode::<f64>("1e999").unwrap_err().is_data());
    assert!(serde_json::from_str::<(u8,)>("[1,2]").unwrap_err().is_syntax());
    assert!(decode::<(u8,)>("[1,2]").unwrap_err().is_data());
}

#[test]
fn a_long_integer_is_not_a_float() {
    let value: Value = "100000000000000000000".parse().unwrap();
    assert!(!value.is_f64() && value.as_f64() == Some(1e20));
}

#[test]
fn more_misfits_are_data_errors() {
    assert!(serde_json::from_str::<u128>("-1").unwrap_err().is_syntax());
    assert!(decode::<u128>("-1").unwrap_err().is_data());
    assert!(serde_json::from_str::<BTreeMap<u8, ()>>(r#"{"x":null}"#).unwrap_err().is_syntax());
    assert!(decode::<BTreeMap<u8, ()>>(r#"{"x":null}"#).unwrap_err().is_data());
    assert!(serde_json::from_str::<External>("{}").unwrap_err().is_syntax());
    assert!(decode::<External>("{}").unwrap_err().is_data());
}

#[test]
fn a_raw_value_must_be_unicode() {
    assert_eq!(
        decode::<stackjson::RawValue>(r#""\ud800""#).unwrap_err().kind(),
        ErrorKind::LoneSurrogate
    );
}

#[test]
fn a_custom_message_is_escaped_and_shortened() {
    let message = format!("a\n{}", "b".repeat(2000));
    let theirs: serde_json::Error = serde::de::Error::custom(&message);
    let ours: stackjson::Error = serde::de::Error::custom(&message);
    assert_eq!(theirs.to_string(), message);
    assert!(ours.to_string().starts_with(r"a\nb") && ours.to_string().len() < 1000);
}

#[test]
fn a_number_is_read_with_the_letters_that_follow_it() {
    assert_eq!(u8::deserialize(&mut serde_json::Deserializer::from_str("1x")).unwrap(), 1);
    assert!(u8::deserialize(&mut stackjson::Deserializer::from_str("1x")).unwrap_err().is_syntax());
}

#[test]
fn a_long_integer_reaches_serde_jsons_value_only_through_from_value() {
    let value = Value::parse("[18446744073709551616]").unwrap();
    assert!(serde_json::to_value(&value).is_err());
    assert_eq!(stackjson::from_value::<Theirs>(value).unwrap()[0], 18_446_744_073_709_551_616.0);
}

#[test]
fn as_in_serde_json_a_struct_takes_an_array() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Grant {
        user: String,
        admin: bool,
    }
    let text = r#"["eve",true]"#;
    assert_eq!(
        decode_with::<Grant>(text, &Options::untrusted()).ok(),
        serde_json::from_str(text).ok()
    );
    assert!(decode::<Grant>(text).unwrap().admin);
}
