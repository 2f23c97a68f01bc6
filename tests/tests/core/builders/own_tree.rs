//! A tree type of the caller's own, which borrows its strings.

use std::borrow::Cow;
use std::convert::Infallible;

use stackjson::{Builder, Document, NumberRef, Pull, Records, Span, Str, parse, parse_reader};

#[derive(Debug, PartialEq)]
enum Tree<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(Cow<'a, str>),
    List(Box<[Tree<'a>]>),
    Table(Box<[(Cow<'a, str>, Tree<'a>)]>),
}

struct Grow;

type Step<T> = Result<T, Infallible>;

#[rustfmt::skip]
impl<'a> Builder<'a> for Grow {
    type Value = Tree<'a>;
    type Array = Vec<Tree<'a>>;
    type Object = Vec<(Cow<'a, str>, Tree<'a>)>;
    type Key = Cow<'a, str>;
    type Output = Tree<'a>;
    type Error = Infallible;

    fn null(&mut self, _: Span) -> Step<Tree<'a>> { Ok(Tree::Null) }
    fn boolean(&mut self, value: bool, _: Span) -> Step<Tree<'a>> { Ok(Tree::Bool(value)) }
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Number(number.to_f64()))
    }
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Text(string.into()))
    }
    fn begin_array(&mut self, _: Span) -> Step<Self::Array> { Ok(Vec::new()) }
    fn element(&mut self, array: &mut Self::Array, value: Tree<'a>) -> Step<()> {
        array.push(value);
        Ok(())
    }
    fn end_array(&mut self, array: Self::Array, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::List(array.into()))
    }
    fn begin_object(&mut self, _: Span) -> Step<Self::Object> { Ok(Vec::new()) }
    fn key(&mut self, _: &mut Self::Object, key: Str<'a, '_>, _: Span) -> Step<Self::Key> {
        Ok(key.into())
    }
    fn member(&mut self, object: &mut Self::Object, key: Self::Key, value: Tree<'a>) -> Step<()> {
        object.push((key, value));
        Ok(())
    }
    fn end_object(&mut self, object: Self::Object, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Table(object.into()))
    }
    fn finish(&mut self, root: Tree<'a>) -> Step<Tree<'a>> { Ok(root) }
}

#[test]
fn forty_lines_build_a_tree_from_any_source() {
    let text = r#"{"a":[null,true,2.5],"a":"s"}"#;
    let list = Tree::List([Tree::Null, Tree::Bool(true), Tree::Number(2.5)].into());
    let tree = Tree::Table([("a".into(), list), ("a".into(), Tree::Text("s".into()))].into());
    let document = Document::parse(text).unwrap();
    assert_eq!(parse(text, Grow).unwrap(), tree);
    assert_eq!(parse_reader(text.as_bytes(), Grow).unwrap(), tree);
    assert_eq!(document.replay(Grow).unwrap(), tree);
}

#[test]
fn strings_and_keys_without_escapes_borrow_from_a_slice_at_any_length() {
    for len in [0, 1, 70, 20_000] {
        let text = format!(r#"{{"{0}":"{0}","\n":"{0}\n"}}"#, "é".repeat(len));
        for tree in [
            parse(text.as_bytes(), Grow).unwrap(),
            Pull::new(&text).build_value(Grow).unwrap().unwrap(),
            Records::lines(&text, crate::STRICT).build_next(Grow).unwrap().unwrap(),
        ] {
            let Tree::Table(members) = tree else { panic!("not an object") };
            assert!(matches!(members[0], (Cow::Borrowed(_), Tree::Text(Cow::Borrowed(_)))));
            assert!(matches!(members[1], (Cow::Owned(_), Tree::Text(Cow::Owned(_)))));
        }
    }
}
