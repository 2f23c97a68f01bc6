//! A builder of the caller's own tree.

use std::borrow::Cow;
use std::convert::Infallible;

use jobs::tree::Tree;
use stackjson::{Builder, NumberRef, Span, Str};

/// Written as a caller would first write it, and as the peers' visitor is: a `Vec` a container.
pub struct TreeBuilder;

type Step<T> = Result<T, Infallible>;

impl<'a> Builder<'a> for TreeBuilder {
    type Value = Tree<'a>;
    type Array = Vec<Tree<'a>>;
    type Object = Vec<(Cow<'a, str>, Tree<'a>)>;
    type Key = Cow<'a, str>;
    type Output = Tree<'a>;
    type Error = Infallible;

    fn null(&mut self, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Null)
    }

    fn boolean(&mut self, value: bool, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Bool(value))
    }

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Number(number.to_f64()))
    }

    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::String(string.into_cow()))
    }

    fn begin_array(&mut self, _: Span) -> Step<Self::Array> {
        Ok(Vec::new())
    }

    fn element(&mut self, array: &mut Self::Array, value: Tree<'a>) -> Step<()> {
        array.push(value);
        Ok(())
    }

    fn end_array(&mut self, array: Self::Array, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Array(array))
    }

    fn begin_object(&mut self, _: Span) -> Step<Self::Object> {
        Ok(Vec::new())
    }

    fn key(&mut self, _: &mut Self::Object, key: Str<'a, '_>, _: Span) -> Step<Self::Key> {
        Ok(key.into_cow())
    }

    fn member(&mut self, object: &mut Self::Object, key: Self::Key, value: Tree<'a>) -> Step<()> {
        object.push((key, value));
        Ok(())
    }

    fn end_object(&mut self, object: Self::Object, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Object(object))
    }

    fn finish(&mut self, root: Tree<'a>) -> Step<Tree<'a>> {
        Ok(root)
    }
}
