//! What a program can learn from an error without reading its prose, and arrays in place of structs.

#![allow(dead_code, reason = "the fields are there only to be decoded")]

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::Ipv4Addr;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use stackjson::error::DataKind::{self, *};
use stackjson::{Document, Options, Value, from_str, from_str_with, validate_with};

use crate::support::{decode, decode_with};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Grant {
    user: String,
    admin: bool,
}

#[derive(Debug, Deserialize)]
enum Command {
    Stop,
    Move(u8, u8),
    Allow { user: String },
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    Allow { user: String },
}

/// The text and both trees have to give the same answers.
#[track_caller]
fn check<T: DeserializeOwned + Debug>(text: &str, kind: DataKind, field: Option<&str>) {
    let errors = [
        decode::<T>(text).unwrap_err(),
        stackjson::from_value::<T>(text.parse().unwrap()).unwrap_err(),
        T::deserialize(Document::parse(text).unwrap().root()).unwrap_err(),
    ];
    for error in errors {
        assert_eq!((error.data_kind(), error.field()), (Some(kind), field), "{error}");
    }
}

#[test]
fn a_field_or_variant_is_named() {
    check::<Grant>(r#"{"user": "a"}"#, MissingField, Some("admin"));
    check::<Tagged>(r#"{"type": "Allow"}"#, MissingField, Some("user"));
    check::<Command>(r#""Go""#, UnknownVariant, Some("Go"));
    let name = format!("`\n{}", "x".repeat(5000));
    check::<Grant>(&format!("{{{name:?}: 1}}"), UnknownField, Some(&name));

    let error = from_str::<Grant>(r#"{"user": "a", "user": "b"}"#).unwrap_err();
    assert_eq!((error.data_kind(), error.field()), (Some(DuplicateField), Some("user")));
    let error = from_str::<Grant>(r#"{"root": 1}"#).unwrap_err();
    assert_eq!(error.message(), "unknown field `root`, expected `user` or `admin`");
}

#[test]
fn a_wrong_type_is_told_from_a_value_out_of_range() {
    for text in [r#""1""#, "1.5", "1e2", "null", "[]"] {
        check::<u8>(text, WrongType, None);
        check::<i128>(text, WrongType, None);
    }
    for text in ["-1", &"9".repeat(50), &"9".repeat(400)] {
        check::<u8>(text, OutOfRange, None);
        check::<u128>(text, OutOfRange, None);
        check::<String>(text, WrongType, None);
    }
    check::<f32>("1e39", OutOfRange, None);
    check::<f64>("-1e999", OutOfRange, None);
    check::<BTreeMap<u8, ()>>(r#"{"256": null}"#, OutOfRange, None);
    check::<(u8, u8)>("[1]", WrongLength, None);
    check::<(u8, u8)>("[1, 2, 3]", WrongLength, None);
    check::<char>(r#""ab""#, InvalidValue, None);
    check::<Ipv4Addr>(r#""1.2""#, InvalidValue, None);
    assert_eq!(from_str::<u8>("1x").unwrap_err().data_kind(), None);
}

#[test]
fn a_plain_message_names_no_option() {
    let (text, new) = (r#"[["abc"]]"#, Options::new);
    let limits = [
        new().max_depth(1),
        new().max_values(1),
        new().max_token_bytes(1),
        new().max_document_bytes(1),
    ];
    let typed = from_str_with::<Vec<Vec<String>>>(text, &new().max_typed_depth(1)).unwrap_err();
    for error in
        limits.iter().map(|options| validate_with(text, options).unwrap_err()).chain([typed])
    {
        let (plain, whole) = (error.plain_message(), error.message());
        assert!(
            !plain.contains('`') && whole.starts_with(&format!("{plain}, which `max_")),
            "{whole}"
        );
        assert_eq!(error.into_untyped().message(), whole);
    }
    let error = Value::parse("[1,]").unwrap_err();
    assert_eq!(error.plain_message(), "expected a value, found `]`");
}

#[test]
fn an_array_can_be_refused_in_place_of_a_struct() {
    let options = &Options::new().reject_struct_arrays(true);
    let text = r#"[{"user": "a", "admin": false}, ["eve", true]]"#;
    assert!(decode_with::<Vec<Grant>>(text, &Options::untrusted()).unwrap()[1].admin);
    let error = decode_with::<Vec<Grant>>(text, options).unwrap_err();
    assert_eq!(error.to_string(), "/1: expected struct Grant, found an array at line 1 column 33");
    assert_eq!(error.data_kind(), Some(WrongType));

    assert_eq!(
        decode_with::<Command>(r#"{"Allow": ["eve"]}"#, options).unwrap_err().path(),
        "/Allow"
    );
    assert!(matches!(decode_with(r#"{"Move": [1, 2]}"#, options), Ok(Command::Move(1, 2))));
    // As the docs say, serde's buffer is out of reach.
    assert!(decode_with::<Tagged>(r#"["Allow", "eve"]"#, options).is_ok());
}
