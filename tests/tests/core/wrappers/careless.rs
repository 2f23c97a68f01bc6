//! A wrapper that passes on only the required methods of `Builder`, and drops some values.

use stackjson::{Builder, NumberRef, Span, Str};

/// Declines the key `secret` and drops every `null` that is a child. It passes on neither
/// `retract_key` nor `abandon`.
pub struct Careless<B>(pub B);

type Step<'a, B, T> = Result<T, <B as Builder<'a>>::Error>;

impl<'a, B: Builder<'a>> Builder<'a> for Careless<B> {
    /// The inner value, and whether to keep it.
    type Value = (B::Value, bool);
    type Array = B::Array;
    type Object = B::Object;
    /// The inner key, and whether to decline it.
    type Key = (B::Key, bool);
    type Output = B::Output;
    type Error = B::Error;

    fn null(&mut self, span: Span) -> Step<'a, B, Self::Value> {
        Ok((self.0.null(span)?, false))
    }

    fn boolean(&mut self, value: bool, span: Span) -> Step<'a, B, Self::Value> {
        Ok((self.0.boolean(value, span)?, true))
    }

    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Step<'a, B, Self::Value> {
        Ok((self.0.number(number, span)?, true))
    }

    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Step<'a, B, Self::Value> {
        Ok((self.0.string(string, span)?, true))
    }

    fn begin_array(&mut self, span: Span) -> Step<'a, B, B::Array> {
        self.0.begin_array(span)
    }

    fn element(&mut self, array: &mut B::Array, (value, keep): Self::Value) -> Step<'a, B, ()> {
        if keep { self.0.element(array, value) } else { Ok(()) }
    }

    fn end_array(&mut self, array: B::Array, span: Span) -> Step<'a, B, Self::Value> {
        Ok((self.0.end_array(array, span)?, true))
    }

    fn begin_object(&mut self, span: Span) -> Step<'a, B, B::Object> {
        self.0.begin_object(span)
    }

    fn key(
        &mut self,
        object: &mut B::Object,
        key: Str<'a, '_>,
        span: Span,
    ) -> Step<'a, B, Self::Key> {
        Ok((self.0.key(object, key, span)?, key == "secret"))
    }

    fn declines_member(&mut self, _: &B::Object, (_, is_secret): &Self::Key) -> bool {
        *is_secret
    }

    fn member(
        &mut self,
        object: &mut B::Object,
        (key, _): Self::Key,
        (value, keep): Self::Value,
    ) -> Step<'a, B, ()> {
        if keep { self.0.member(object, key, value) } else { Ok(()) }
    }

    fn end_object(&mut self, object: B::Object, span: Span) -> Step<'a, B, Self::Value> {
        Ok((self.0.end_object(object, span)?, true))
    }

    fn finish(&mut self, (root, _): Self::Value) -> Step<'a, B, B::Output> {
        self.0.finish(root)
    }
}
