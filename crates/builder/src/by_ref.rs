use alloc::string::String;

use crate::{Builder, Comment, NumberRef, Span, Str};

/// Lends a builder to the parser, so that the caller still has it afterwards.
impl<'a, B: Builder<'a>> Builder<'a> for &mut B {
    type Value = B::Value;
    type Array = B::Array;
    type Object = B::Object;
    type Key = B::Key;
    type Output = B::Output;
    type Error = B::Error;

    const IGNORES_STRINGS: bool = B::IGNORES_STRINGS;
    const READS_COMMENTS: bool = B::READS_COMMENTS;
    const BLANK_STATES: Option<(B::Array, B::Object, B::Key)> = B::BLANK_STATES;

    #[inline(always)]
    fn null(&mut self, span: Span) -> Result<B::Value, B::Error> {
        (**self).null(span)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Result<B::Value, B::Error> {
        (**self).boolean(value, span)
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Result<B::Value, B::Error> {
        (**self).number(number, span)
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Result<B::Value, B::Error> {
        (**self).string(string, span)
    }

    #[inline(always)]
    fn string_buffer(&mut self, offset: u64) -> Option<&mut String> {
        (**self).string_buffer(offset)
    }

    #[inline(always)]
    fn buffered_string(&mut self, start: usize, span: Span) -> Result<B::Value, B::Error> {
        (**self).buffered_string(start, span)
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Result<B::Array, B::Error> {
        (**self).begin_array(span)
    }

    #[inline(always)]
    fn element(&mut self, array: &mut Self::Array, value: Self::Value) -> Result<(), B::Error> {
        (**self).element(array, value)
    }

    #[inline(always)]
    fn end_array(&mut self, array: Self::Array, span: Span) -> Result<B::Value, B::Error> {
        (**self).end_array(array, span)
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Result<B::Object, B::Error> {
        (**self).begin_object(span)
    }

    #[inline(always)]
    fn key(
        &mut self,
        object: &mut Self::Object,
        key: Str<'a, '_>,
        span: Span,
    ) -> Result<B::Key, B::Error> {
        (**self).key(object, key, span)
    }

    #[inline(always)]
    fn member(
        &mut self,
        object: &mut Self::Object,
        key: Self::Key,
        value: Self::Value,
    ) -> Result<(), B::Error> {
        (**self).member(object, key, value)
    }

    #[inline(always)]
    fn end_object(&mut self, object: Self::Object, span: Span) -> Result<B::Value, B::Error> {
        (**self).end_object(object, span)
    }

    #[inline(always)]
    fn finish(&mut self, root: Self::Value) -> Result<B::Output, B::Error> {
        (**self).finish(root)
    }

    #[inline(always)]
    fn declines_array(&mut self, array: &Self::Array) -> bool {
        (**self).declines_array(array)
    }

    #[inline(always)]
    fn declines_object(&mut self, object: &Self::Object) -> bool {
        (**self).declines_object(object)
    }

    #[inline(always)]
    fn declines_member(&mut self, object: &Self::Object, key: &Self::Key) -> bool {
        (**self).declines_member(object, key)
    }

    #[inline(always)]
    fn retract_key(&mut self, object: &mut Self::Object, key: Self::Key) {
        (**self).retract_key(object, key);
    }

    fn comment(&mut self, comment: Comment<'_>, span: Span) {
        (**self).comment(comment, span);
    }

    fn blank_line(&mut self) {
        (**self).blank_line();
    }

    #[inline(always)]
    fn discard_value(&mut self, value: Self::Value) {
        (**self).discard_value(value);
    }

    #[inline(always)]
    fn discard_array(&mut self, array: Self::Array) {
        (**self).discard_array(array);
    }

    #[inline(always)]
    fn discard_object(&mut self, object: Self::Object) {
        (**self).discard_object(object);
    }

    #[inline(always)]
    fn abandon(&mut self) {
        (**self).abandon();
    }
}
