//! Every type error says what, where and under which path.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io::{self, Read};
use std::net::Ipv4Addr;

use serde::Serialize;
use serde::de::DeserializeOwned;
use stackjson::{Document, Error, ErrorKind, Map, Number, Options, Value};

use crate::family::{
    self, Adjacent, Colour, External, Flattened, Internal, Point, Shapes, Untagged,
};
use crate::support::{decode, decode_with, for_all};

/// `^` marks where in the text the error should be. A tree must give the same path.
#[track_caller]
fn fails<T: DeserializeOwned + Debug>(marked: &str, path: &str) -> String {
    let text = marked.replace('^', "");
    let error = decode::<T>(&text).unwrap_err();
    assert!(error.is_data(), "{error}");
    assert_eq!((error.path(), Some(error.offset() as usize)), (path, marked.find('^')), "{error}");
    let from_value = stackjson::from_value::<T>(text.parse().unwrap()).unwrap_err();
    let from_document = T::deserialize(Document::parse(&text).unwrap().root()).unwrap_err();
    for from_tree in [from_value, from_document] {
        assert_eq!((from_tree.path(), from_tree.line()), (path, 0), "{from_tree}");
    }
    error.message()
}

#[test]
fn the_displayed_error_has_path_expectation_and_position() {
    let text = "{\"users\":[{},{},{},\n {\"é\":1,\"age\":300}]}";
    let error = decode::<BTreeMap<String, Vec<BTreeMap<String, u8>>>>(text).unwrap_err();
    assert_eq!(error.to_string(), "/users/3/age: expected u8, found 300 at line 2 column 15");
    assert_eq!((error.expected(), error.found()), (Some("u8"), Some("300")));
}

#[test]
fn a_wrong_kind_of_value_is_named_in_json_terms() {
    assert_eq!(fails::<Vec<u8>>("[1, ^null]", "/1"), "expected u8, found null");
    assert_eq!(fails::<Vec<u8>>("[^[1]]", "/0"), "expected u8, found an array");
    assert_eq!(fails::<Vec<u8>>(r#"[^{"a":1}]"#, "/0"), "expected u8, found an object");
    assert_eq!(fails::<Vec<bool>>(r#"[^"a"]"#, "/0"), r#"expected a boolean, found "a""#);
    assert_eq!(fails::<Option<String>>(" ^1.5", ""), "expected a string, found 1.5");
    assert_eq!(
        fails::<u64>("^18446744073709551616", ""),
        "expected u64, found 18446744073709551616"
    );
    assert!(fails::<f64>("^1e999", "").ends_with("out of range"));
    assert_eq!(fails::<Vec<Map>>("[^1]", "/0"), "expected an object, found a number");
    assert_eq!(fails::<Vec<Number>>("[^true]", "/0"), "expected a number, found true");
}

#[test]
fn a_fault_in_a_key_or_a_variant_is_placed_there() {
    fails::<BTreeMap<u8, u8>>(r#"{"1":1,^"a/~":2}"#, "/a~1~0");
    fails::<Shapes>(r#"{^"other":1}"#, "/other");
    fails::<Vec<Colour>>(r#"["Red",^"Blue"]"#, "/1");
    fails::<Vec<External>>(r#"[^"Tuple"]"#, "/0");
    fails::<External>(r#"{^"Other":1}"#, "/Other");
    fails::<External>(r#"{"Nested":[{"Tuple":[1,^2]}]}"#, "/Nested/0/Tuple/1");
    fails::<Adjacent>(r#"{"t":"Newtype","c":^1}"#, "/c");
}

#[test]
fn what_is_missing_is_placed_at_the_end_of_its_container() {
    assert_eq!(fails::<Vec<Point>>(r#"[{"y":1^}]"#, "/0"), "missing field `x`");
    fails::<Vec<(u8, u8)>>("[[1,2],[1^]]", "/1");
    fails::<Vec<External>>("[{^}]", "/0");
}

#[test]
fn what_is_too_much_is_placed_at_the_first_extra_child() {
    fails::<Vec<(u8,)>>("[[1,^2,3]]", "/0/1");
    fails::<External>(r#"{"Unit":null,^"more":1}"#, "/more");
    let error = decode::<Point>(r#"{"x":1,"x":2}"#).unwrap_err();
    assert_eq!((error.path(), error.offset()), ("/x", 7));
}

#[test]
fn a_check_made_after_reading_is_placed_at_the_value() {
    fails::<Vec<Ipv4Addr>>(r#"[^"1.2.3"]"#, "/0");
    fails::<Vec<Untagged>>("[1,^true]", "/1");
    fails::<Vec<Internal>>(r#"[^{"type":"Struct","n":"one"}]"#, "/0");
    fails::<Vec<Flattened>>(r#"[{"id":1,"x":null^}]"#, "/0");
}

#[test]
fn a_syntax_error_or_limit_is_the_one_that_validating_gives() {
    let options = Options::untrusted().max_values(12);
    for_all(256, (family::tree(), proptest::num::usize::ANY, 0_u8..), |(tree, at, byte)| {
        let mut bytes = tree.to_string().into_bytes();
        bytes.insert(at % bytes.len(), byte);
        let expected = stackjson::validate_with(&bytes[..], &options).err();
        assert_eq!(decode_with::<Value>(&bytes, &options).err(), expected);
        assert_eq!(decode_with::<stackjson::RawValue>(&bytes, &options).err(), expected);
        assert_eq!(decode_with::<serde::de::IgnoredAny>(&bytes, &options).err(), expected);
    });
}

#[test]
fn a_message_is_one_short_line_whatever_the_input() {
    let long = format!("\"{}\"", "\\n\\u001b".repeat(5_000));
    for error in [decode::<u8>(&long).unwrap_err(), decode::<Colour>(&long).unwrap_err()] {
        let shown = error.to_string();
        assert!(shown.len() < 5_000 && !shown.contains(char::is_control), "{shown}");
    }
}

#[test]
fn an_error_in_encoding_has_its_path() {
    #[derive(Serialize)]
    enum Reading {
        Samples { by_hour: BTreeMap<u8, Vec<f64>> },
    }
    let reading = [Reading::Samples { by_hour: [(9, vec![1.0, f64::NAN])].into() }];
    let error = stackjson::to_string(&reading).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Data, "/0/Samples/by_hour/9/1"));
}

#[test]
fn a_failed_read_or_write_is_an_io_error() {
    struct Reset;
    impl Read for Reset {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }
    let error: Error = stackjson::from_reader::<_, Vec<u8>>(b"[1,".chain(Reset)).unwrap_err();
    assert_eq!(error.io_error_kind(), Some(io::ErrorKind::ConnectionReset));
    for len in [10, 100_000] {
        let error = stackjson::to_writer(&mut [0; 4][..], &vec![1; len]).unwrap_err();
        assert_eq!(io::Error::from(error).kind(), io::ErrorKind::WriteZero);
    }
}
