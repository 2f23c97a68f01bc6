//! Parses straight into a tree type of one's own, which borrows its strings from the input.

use std::borrow::Cow;
use std::convert::Infallible;

use stackjson::{Builder, NumberRef, Span, Str};

#[derive(Debug, PartialEq)]
enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(Cow<'a, str>),
    List(Vec<Json<'a>>),
    Table(Vec<(Cow<'a, str>, Json<'a>)>),
}

struct JsonBuilder;

type Step<T> = Result<T, Infallible>;

impl<'a> Builder<'a> for JsonBuilder {
    type Value = Json<'a>;
    type Array = Vec<Json<'a>>;
    type Object = Vec<(Cow<'a, str>, Json<'a>)>;
    type Key = Cow<'a, str>;
    type Output = Json<'a>;
    type Error = Infallible;

    fn null(&mut self, _: Span) -> Step<Json<'a>> {
        Ok(Json::Null)
    }
    fn boolean(&mut self, value: bool, _: Span) -> Step<Json<'a>> {
        Ok(Json::Bool(value))
    }
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Json<'a>> {
        Ok(Json::Number(number.to_f64()))
    }
    fn string(&mut self, text: Str<'a, '_>, _: Span) -> Step<Json<'a>> {
        Ok(Json::Text(text.into_cow()))
    }
    fn begin_array(&mut self, _: Span) -> Step<Self::Array> {
        Ok(Vec::new())
    }
    fn element(&mut self, list: &mut Self::Array, value: Json<'a>) -> Step<()> {
        list.push(value);
        Ok(())
    }
    fn end_array(&mut self, list: Self::Array, _: Span) -> Step<Json<'a>> {
        Ok(Json::List(list))
    }
    fn begin_object(&mut self, _: Span) -> Step<Self::Object> {
        Ok(Vec::new())
    }
    fn key(&mut self, _: &mut Self::Object, key: Str<'a, '_>, _: Span) -> Step<Self::Key> {
        Ok(key.into_cow())
    }
    fn member(&mut self, table: &mut Self::Object, key: Self::Key, value: Json<'a>) -> Step<()> {
        table.push((key, value));
        Ok(())
    }
    fn end_object(&mut self, table: Self::Object, _: Span) -> Step<Json<'a>> {
        Ok(Json::Table(table))
    }
    fn finish(&mut self, root: Json<'a>) -> Step<Json<'a>> {
        Ok(root)
    }
}

fn main() -> stackjson::Result<()> {
    // `Json` drops by recursion, and the default depth limit is what keeps that safe.
    let tree = stackjson::parse(r#"{"crew": ["Ada", 36, true, null]}"#, JsonBuilder)?;
    println!("{tree:?}");

    let crew = vec![Json::Text("Ada".into()), Json::Number(36.0), Json::Bool(true), Json::Null];
    assert_eq!(tree, Json::Table(vec![("crew".into(), Json::List(crew))]));
    Ok(())
}
