//! The short trait for trees, through the examples that implement it for other crates' types.

#![allow(dead_code, reason = "each example has a `main`")]

#[path = "../../../crates/stackjson/examples/serde_json_value.rs"]
mod serde_json_value;
#[path = "../../../crates/stackjson/examples/toml_value.rs"]
mod toml_value;

use std::borrow::Cow;
use std::convert::Infallible;

use serde_json_value::SerdeJson;
use stackjson::builders::{Scalar, Tree, TreeBuilder};
use stackjson::{ErrorKind, Push, Records, parse, parse_partial_with, parse_with};
use stackjson_tests::entry::push;
use stackjson_tests::random::Random;
use toml_value::Toml;

use crate::{MILLION, STRICT, UNLIMITED, scaled, with_small_stack};

/// Each way to leave a deep value over. `refused` is a scalar that the tree cannot hold.
fn survives<T: for<'a> Tree<'a>>(make: fn() -> T, refused: &str) {
    let (open, close) = (r#"[{"k":"#.repeat(MILLION / 2), "}]".repeat(MILLION / 2));
    let deep = format!("{open}1{close}");
    with_small_stack(|| {
        let kind_of = |text: String| {
            let built = parse_with(&text, TreeBuilder::new(make()), UNLIMITED);
            built.map(|value| make().take_apart(value)).map_err(|error| error.kind())
        };
        assert_eq!(kind_of(format!("[{deep},{open}")), Err(ErrorKind::UnexpectedEnd));
        assert_eq!(kind_of(format!(r#"{{"a":{deep},"b":{refused}}}"#)), Err(ErrorKind::Builder));
        assert_eq!(kind_of(format!(r#"{{"a":{deep},"a":1}}"#)), Ok(()));
        assert_eq!(kind_of(format!("{deep} 1")), Err(ErrorKind::TrailingContent));

        let cut = parse_partial_with(&open, TreeBuilder::new(make()), UNLIMITED);
        make().take_apart(cut.ok().and_then(|cut| cut.into_value()).expect("it has begun"));
        let mut dropped = Push::with_options(TreeBuilder::new(make()), UNLIMITED);
        assert!(dropped.feed(&deep).is_ok());
    });
}

#[test]
fn serde_json_s_tree_survives_a_million_levels() {
    survives(|| SerdeJson, "1e999");
}

#[test]
fn toml_s_tree_survives_a_million_levels() {
    survives(|| Toml, "null");
}

#[test]
fn the_tree_is_the_one_that_serde_json_makes() {
    let mut random = Random(26);
    for _ in 0..scaled(40_000) {
        let text = random.document(4);
        let ours = push(&random.pieces(text.as_bytes()), TreeBuilder::new(SerdeJson), STRICT);
        let theirs = serde_json::from_str::<serde_json::Value>(&text);
        assert_eq!(
            ours.ok().map(|it| it.to_string()),
            theirs.ok().map(|it| it.to_string()),
            "{text}"
        );
    }
}

#[test]
fn a_builder_starts_afresh_after_a_bad_line() {
    let lines = Records::lines("[1,{\"a\":[2,\n{\"a\":[3,null]}\n{\"b\":[4]}", STRICT);
    let built: Vec<_> = lines.build(TreeBuilder::new(Toml)).collect();
    let [Err(_), Err(refusal), Ok(last)] = &built[..] else { panic!("{built:?}") };
    assert_eq!(
        (refusal.path(), last),
        ("/a/1", &toml::Value::from(toml::Table::from_iter([("b".to_owned(), vec![4].into())])))
    );
}

/// Spells a document, and takes at most so many members of each object.
struct Spelled(usize);

impl<'a> Tree<'a> for Spelled {
    type Value = String;
    type Key = Cow<'a, str>;
    type Error = Infallible;

    fn scalar(&mut self, scalar: Scalar<'a, '_>) -> Result<String, Infallible> {
        Ok(if let Scalar::Number(number) = scalar { number.text().into() } else { "?".into() })
    }

    fn array(&mut self, elements: Vec<String>) -> String {
        assert_eq!(elements.len(), elements.capacity());
        elements.concat()
    }

    fn object(&mut self, members: impl Iterator<Item = (Cow<'a, str>, String)>) -> String {
        assert_eq!(Some(members.size_hint().0), members.size_hint().1);
        members.take(self.0).map(|(key, value)| format!("{key}={value} ")).collect()
    }

    fn take_children(&mut self, _: String, _: &mut Vec<String>) {}
}

#[test]
fn no_key_is_given_twice_in_an_object_of_any_width() {
    for width in [2, 60, 61, 62, 500] {
        let members: String = (0..width).map(|n| format!(r#""k{n}":[{n}],"#)).collect();
        let text = format!(r#"{{{members}"k1":7,"k0":8,"\u006b1":9}}"#);
        let rest: String = (2..width).map(|n| format!("k{n}={n} ")).collect();
        assert_eq!(parse(&text, TreeBuilder::new(Spelled(width))), Ok(format!("k0=8 k1=9 {rest}")));
        assert_eq!(parse(&text, TreeBuilder::new(Spelled(1))), Ok("k0=8 ".into()));
    }
}
