//! A wrapper that checks that a builder gets back all that it has made.

use stackjson::builders::Comment;
use stackjson::{Builder, NumberRef, Span, Str};

/// Passes every call on to a builder, and counts the values and containers that it has made and not been
/// given back. A deep one that is dropped instead would overflow the stack of a tree that drops by
/// recursion. To test a wrapper of your own, put a `Ledger` inside it.
///
/// # Panics
///
/// If any are missing when a document is finished or abandoned, or when this is dropped.
#[derive(Debug)]
pub struct Ledger<B> {
    builder: B,
    lent: usize,
}

impl<B> Ledger<B> {
    /// Starts counting for `builder`.
    pub fn new(builder: B) -> Self {
        Self { builder, lent: 0 }
    }

    fn lend<T, E>(&mut self, make: impl FnOnce(&mut B) -> Result<T, E>) -> Result<T, E> {
        make(&mut self.builder).inspect(|_| self.lent += 1)
    }

    fn take_back(&mut self) -> &mut Self {
        self.lent = self.lent.checked_sub(1).expect("more came back than was made");
        self
    }

    fn settled(&mut self) -> &mut B {
        assert_eq!(self.lent, 0, "some values or containers never came back to their builder");
        &mut self.builder
    }
}

impl<B> Drop for Ledger<B> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.settled();
        }
    }
}

type Made<'a, B> = Result<<B as Builder<'a>>::Value, <B as Builder<'a>>::Error>;

impl<'a, B: Builder<'a>> Builder<'a> for Ledger<B> {
    type Value = B::Value;
    type Array = B::Array;
    type Object = B::Object;
    type Key = B::Key;
    type Output = B::Output;
    type Error = B::Error;

    const IGNORES_STRINGS: bool = B::IGNORES_STRINGS;
    const READS_COMMENTS: bool = B::READS_COMMENTS;

    fn null(&mut self, span: Span) -> Made<'a, B> {
        self.lend(|builder| builder.null(span))
    }

    fn boolean(&mut self, value: bool, span: Span) -> Made<'a, B> {
        self.lend(|builder| builder.boolean(value, span))
    }

    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Made<'a, B> {
        self.lend(|builder| builder.number(number, span))
    }

    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Made<'a, B> {
        self.lend(|builder| builder.string(string, span))
    }

    fn string_buffer(&mut self, offset: u64) -> Option<&mut String> {
        self.builder.string_buffer(offset)
    }

    fn buffered_string(&mut self, start: usize, span: Span) -> Made<'a, B> {
        self.lend(|builder| builder.buffered_string(start, span))
    }

    fn begin_array(&mut self, span: Span) -> Result<B::Array, B::Error> {
        self.lend(|builder| builder.begin_array(span))
    }

    fn element(&mut self, array: &mut B::Array, value: B::Value) -> Result<(), B::Error> {
        self.take_back().builder.element(array, value)
    }

    fn end_array(&mut self, array: B::Array, span: Span) -> Made<'a, B> {
        self.take_back().lend(|builder| builder.end_array(array, span))
    }

    fn begin_object(&mut self, span: Span) -> Result<B::Object, B::Error> {
        self.lend(|builder| builder.begin_object(span))
    }

    fn key(
        &mut self,
        object: &mut B::Object,
        key: Str<'a, '_>,
        span: Span,
    ) -> Result<B::Key, B::Error> {
        self.builder.key(object, key, span)
    }

    fn member(
        &mut self,
        object: &mut B::Object,
        key: B::Key,
        value: B::Value,
    ) -> Result<(), B::Error> {
        self.take_back().builder.member(object, key, value)
    }

    fn end_object(&mut self, object: B::Object, span: Span) -> Made<'a, B> {
        self.take_back().lend(|builder| builder.end_object(object, span))
    }

    fn finish(&mut self, root: B::Value) -> Result<B::Output, B::Error> {
        self.take_back().settled().finish(root)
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

    fn comment(&mut self, comment: Comment<'_>, span: Span) {
        self.builder.comment(comment, span);
    }

    fn blank_line(&mut self) {
        self.builder.blank_line();
    }

    fn discard_value(&mut self, value: B::Value) {
        self.take_back().builder.discard_value(value);
    }

    fn discard_array(&mut self, array: B::Array) {
        self.take_back().builder.discard_array(array);
    }

    fn discard_object(&mut self, object: B::Object) {
        self.take_back().builder.discard_object(object);
    }

    fn abandon(&mut self) {
        self.settled().abandon();
    }
}
