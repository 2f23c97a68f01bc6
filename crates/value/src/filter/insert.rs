//! Feeds a `Value` to a builder that is in the middle of another document.

use core::marker::PhantomData;

use stackjson_builder::{Builder, NumberRef, Span, Str};

use crate::Value;

/// Has `builder` make `value`, with `span` for each of its parts.
#[inline(never)]
pub(super) fn insert<'a, B: Builder<'a>>(
    value: &Value,
    builder: &mut B,
    span: Span,
) -> Result<B::Value, B::Error> {
    value.replay(Inserter { builder, span, input: PhantomData })
}

/// Passes on every call but `finish` and `abandon`, since the builder's document goes on. Strings
/// are passed as transient, since the value does not live as long as the builder's input.
struct Inserter<'b, 'a, B> {
    builder: &'b mut B,
    span: Span,
    input: PhantomData<&'a str>,
}

#[rustfmt::skip]
impl<'v, 'a, B: Builder<'a>> Builder<'v> for Inserter<'_, 'a, B> {
    type Value = B::Value;
    type Array = B::Array;
    type Object = B::Object;
    type Key = B::Key;
    type Output = B::Value;
    type Error = B::Error;

    fn null(&mut self, _: Span) -> Result<B::Value, B::Error> {
        self.builder.null(self.span)
    }
    fn boolean(&mut self, value: bool, _: Span) -> Result<B::Value, B::Error> {
        self.builder.boolean(value, self.span)
    }
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Result<B::Value, B::Error> {
        self.builder.number(number, self.span)
    }
    fn string(&mut self, text: Str<'v, '_>, _: Span) -> Result<B::Value, B::Error> {
        self.builder.string(Str::transient(&text), self.span)
    }
    fn begin_array(&mut self, _: Span) -> Result<B::Array, B::Error> {
        self.builder.begin_array(self.span)
    }
    fn element(&mut self, array: &mut B::Array, value: B::Value) -> Result<(), B::Error> {
        self.builder.element(array, value)
    }
    fn end_array(&mut self, array: B::Array, _: Span) -> Result<B::Value, B::Error> {
        self.builder.end_array(array, self.span)
    }
    fn begin_object(&mut self, _: Span) -> Result<B::Object, B::Error> {
        self.builder.begin_object(self.span)
    }
    fn key(&mut self, object: &mut B::Object, key: Str<'v, '_>, _: Span) -> Result<B::Key, B::Error> {
        self.builder.key(object, Str::transient(&key), self.span)
    }
    fn member(&mut self, object: &mut B::Object, key: B::Key, value: B::Value) -> Result<(), B::Error> {
        self.builder.member(object, key, value)
    }
    fn end_object(&mut self, object: B::Object, _: Span) -> Result<B::Value, B::Error> {
        self.builder.end_object(object, self.span)
    }
    fn finish(&mut self, value: B::Value) -> Result<B::Value, B::Error> {
        Ok(value)
    }
    fn declines_array(&mut self, array: &B::Array) -> bool {
        self.builder.declines_array(array)
    }
    fn declines_object(&mut self, object: &B::Object) -> bool {
        self.builder.declines_object(object)
    }
    fn declines_member(&mut self, object: &B::Object, key: &B::Key) -> bool {
        self.builder.declines_member(object, key)
    }
    fn retract_key(&mut self, object: &mut B::Object, key: B::Key) {
        self.builder.retract_key(object, key);
    }
    fn discard_array(&mut self, array: B::Array) {
        self.builder.discard_array(array);
    }
    fn discard_object(&mut self, object: B::Object) {
        self.builder.discard_object(object);
    }
}
