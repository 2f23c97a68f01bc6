//! Where an error is placed when it is raised late, or is one of very many.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};
use stackjson::{Error, Options, Reader, Records, StreamDeserializer};

use crate::support::{Drip, decode, decode_with};

#[derive(Debug, Deserialize)]
#[serde(tag = "type")]
enum Shape {
    Circle { radius: u8 },
    Group { shapes: Vec<Shape> },
}

#[test]
fn an_error_in_a_tagged_enum_points_at_the_start_of_its_object() {
    let good = r#"{"type":"Group","shapes":[{"radius":1,"type":"Circle"}]}"#;
    let Ok(Shape::Group { shapes }) = decode(good) else { panic!("{good}") };
    assert!(matches!(shapes[..], [Shape::Circle { radius: 1 }]));

    let text = format!("[{good},\n  {{\"é\": [],\n\"type\": \"Circle\", \"radius\": true\n}}]");
    let error = decode::<Vec<Shape>>(&text).unwrap_err();
    assert_eq!((error.path(), error.line(), error.column()), ("/1", 2, 3));
    assert_eq!(error.offset(), good.len() as u64 + 5);
}

/// A `bool`, or the displayed text of the error that it swallowed.
#[derive(Debug)]
struct Logged(Result<bool, String>);

impl<'de> Deserialize<'de> for Logged {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(bool::deserialize(deserializer).map_err(|error| error.to_string())))
    }
}

#[test]
fn each_swallowed_error_has_its_own_path() {
    let key = format!("{}{}", "é".repeat(3000), "z".repeat(40));
    let text = format!(r#"{{"a":[[0,true],[1]],"{key}":[[],[true,2]],"b~":[[3]]}}"#);
    let map: BTreeMap<String, Vec<Vec<Logged>>> =
        decode_with(&text, &Options::untrusted()).unwrap();
    let errors = map.values().flatten().flatten().filter_map(|item| item.0.as_ref().err());
    let paths: Vec<_> = errors.map(|error| error.split_once(": ").unwrap().0).collect();
    let long = format!("/{}…{}{}/1/1", "é".repeat(59), "é".repeat(16), "z".repeat(40));
    assert_eq!(paths, ["/a/0/0", "/a/1/0", "/b~0/0/0", &long]);
}

#[test]
fn errors_that_share_a_long_path_each_give_all_of_it() {
    let key = "k".repeat(5000);
    let text = format!(r#"{{"{key}":[[0],[true,{{}}],7]}}"#);
    let expected = ["/0/0", "/1/1", "/2"].map(|end| format!("/{key}{end}"));
    let reader = Reader::new(Drip(text.as_bytes(), 700));
    let records = Records::document(reader, &Options::new()).select_children(&format!("/{key}"));
    let errors: Vec<Error> =
        StreamDeserializer::<_, Vec<bool>>::new(records.unwrap()).map(Result::unwrap_err).collect();
    assert_eq!(errors.iter().map(Error::path).collect::<Vec<_>>(), expected);
}

#[test]
fn a_missing_field_is_placed_at_the_closing_brace() {
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "only decoding matters")]
    struct Inner {
        n: u8,
    }
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "only decoding matters")]
    struct Outer {
        #[serde(flatten)]
        inner: Inner,
    }
    let error = decode::<Vec<Inner>>(r#"[{"m":1}]"#).unwrap_err();
    assert_eq!((error.path(), error.offset()), ("/0", 7));
    let error = decode::<Vec<Outer>>(r#"[{"n":true,"m":1}]"#).unwrap_err();
    assert_eq!((error.path(), error.offset()), ("/0", 16));
}
