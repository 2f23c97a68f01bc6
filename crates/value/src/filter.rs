//! [`Filter`], the builder that keeps, skips or replaces values on their way to another builder.

mod insert;
mod path;

use alloc::string::String;
use core::fmt;

use stackjson_builder::{Builder, Comment, NumberRef, Span, Str};

use crate::Value;
use insert::insert;
pub use path::Path;
use path::PathStack;

/// What a [`Filter`] does with a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Passes it on. The filter is then asked about each of its children.
    Keep,
    /// Leaves it out, along with any key. It is still validated.
    Skip,
    /// Passes on this value in its place. The filter is not asked about anything inside the
    /// original or the replacement.
    Replace(Value),
}

/// Wraps a builder, and decides by its path whether each value is kept, skipped or replaced.
///
/// The function is asked about every element and member of the containers that are kept, but not
/// about the root. Nothing of a value that is skipped or replaced reaches the inner builder. Each
/// part of a replacement has the span of the value that it replaces.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_value::*; pub use stackjson_writer::*; }
/// use stackjson::{Action, Filter, Style, Writer, parse};
///
/// let redacted = Filter::new(Writer::for_string(Style::compact()), |path| match path.key() {
///     Some("password") => Action::Skip,
///     Some("card") => Action::Replace("****".into()),
///     _ => Action::Keep,
/// });
/// let text = r#"[{"name": "Ada", "password": "x", "card": 4242}]"#;
/// assert_eq!(parse(text, redacted).unwrap(), r#"[{"name":"Ada","card":"****"}]"#);
/// ```
pub struct Filter<B, F> {
    builder: B,
    decide: F,
    path: PathStack,
    /// What replaces the value that is due, or the container that is being skipped.
    replacement: Option<Value>,
    /// The opening bracket of that container.
    skipped_open: Span,
}

impl<B, F: FnMut(&Path<'_>) -> Action> Filter<B, F> {
    /// Puts `decide` in front of `builder`. Pass `&mut builder` to keep the builder.
    pub fn new(builder: B, decide: F) -> Self {
        Self {
            builder,
            decide,
            path: PathStack::default(),
            replacement: None,
            skipped_open: Span::default(),
        }
    }

    /// Says whether the value that starts now is kept. If not, it may have a `replacement`.
    #[inline(always)]
    fn keeps_value(&mut self) -> bool {
        // A member's value has been decided on at its key.
        let Some(path) = self.path.next_element() else { return self.replacement.is_none() };
        match (self.decide)(&path) {
            Action::Keep => return true,
            Action::Skip => {}
            Action::Replace(value) => self.replacement = Some(value),
        }
        false
    }

    #[inline(always)]
    fn scalar<'a>(
        &mut self,
        span: Span,
        make: impl FnOnce(&mut B) -> Result<B::Value, B::Error>,
    ) -> Kept<B::Value, B::Error>
    where
        B: Builder<'a>,
    {
        if self.keeps_value() { make(&mut self.builder).map(Some) } else { self.replace(span) }
    }

    /// Makes the replacement, if there is one, for the value at `span` that is not kept.
    #[cold]
    fn replace<'a>(&mut self, span: Span) -> Kept<B::Value, B::Error>
    where
        B: Builder<'a>,
    {
        self.replacement.take().map(|value| insert(&value, &mut self.builder, span)).transpose()
    }
}

/// What the inner builder has made, or `None` for something that is left out.
type Kept<T, E> = Result<Option<T>, E>;

impl<'a, B: Builder<'a>, F: FnMut(&Path<'_>) -> Action> Builder<'a> for Filter<B, F> {
    type Value = Option<B::Value>;
    type Array = Option<B::Array>;
    type Object = Option<B::Object>;
    type Key = Option<B::Key>;
    type Output = B::Output;
    type Error = B::Error;

    const IGNORES_STRINGS: bool = B::IGNORES_STRINGS;
    const READS_COMMENTS: bool = B::READS_COMMENTS;

    #[inline(always)]
    fn null(&mut self, span: Span) -> Kept<B::Value, B::Error> {
        self.scalar(span, |builder| builder.null(span))
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Kept<B::Value, B::Error> {
        self.scalar(span, |builder| builder.boolean(value, span))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Kept<B::Value, B::Error> {
        self.scalar(
            span,
            #[inline(always)]
            |builder| builder.number(number, span),
        )
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Kept<B::Value, B::Error> {
        self.scalar(
            span,
            #[inline(always)]
            |builder| builder.string(string, span),
        )
    }

    /// Text must not reach the inner builder if it is replaced, or has not been decided on yet.
    #[inline(always)]
    fn string_buffer(&mut self, offset: u64) -> Option<&mut String> {
        if self.path.is_in_array() || self.replacement.is_some() {
            None
        } else {
            self.builder.string_buffer(offset)
        }
    }

    #[inline(always)]
    fn buffered_string(&mut self, start: usize, span: Span) -> Kept<B::Value, B::Error> {
        self.builder.buffered_string(start, span).map(Some)
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Kept<B::Array, B::Error> {
        if !self.keeps_value() {
            self.skipped_open = span;
            return Ok(None);
        }
        self.path.enter_array();
        self.builder.begin_array(span).map(Some)
    }

    #[inline(always)]
    fn declines_array(&mut self, array: &Self::Array) -> bool {
        array.as_ref().is_none_or(|array| self.builder.declines_array(array))
    }

    #[inline(always)]
    fn element(&mut self, array: &mut Self::Array, value: Self::Value) -> Result<(), B::Error> {
        match (array, value) {
            (Some(array), Some(value)) => self.builder.element(array, value),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn end_array(&mut self, array: Self::Array, span: Span) -> Kept<B::Value, B::Error> {
        let Some(array) = array else { return self.replace(self.skipped_open.to(span)) };
        self.path.leave();
        self.builder.end_array(array, span).map(Some)
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Kept<B::Object, B::Error> {
        if !self.keeps_value() {
            self.skipped_open = span;
            return Ok(None);
        }
        self.path.enter_object();
        self.builder.begin_object(span).map(Some)
    }

    #[inline(always)]
    fn declines_object(&mut self, object: &Self::Object) -> bool {
        object.as_ref().is_none_or(|object| self.builder.declines_object(object))
    }

    #[inline(always)]
    fn key(
        &mut self,
        object: &mut Self::Object,
        name: Str<'a, '_>,
        span: Span,
    ) -> Kept<B::Key, B::Error> {
        let Some(object) = object else { return Ok(None) };
        match (self.decide)(&self.path.member(&name)) {
            Action::Keep => self.path.keep_key(&name),
            Action::Skip => return Ok(None),
            Action::Replace(value) => self.replacement = Some(value),
        }
        self.builder.key(object, name, span).map(Some)
    }

    #[inline(always)]
    fn declines_member(&mut self, object: &Self::Object, key: &Self::Key) -> bool {
        match (object, key) {
            (Some(object), Some(key)) => self.builder.declines_member(object, key),
            _ => true,
        }
    }

    #[inline]
    fn retract_key(&mut self, object: &mut Self::Object, key: Self::Key) {
        self.replacement = None;
        if let (Some(object), Some(key)) = (object, key) {
            self.builder.retract_key(object, key);
        }
    }

    #[inline(always)]
    fn member(
        &mut self,
        object: &mut Self::Object,
        key: Self::Key,
        value: Self::Value,
    ) -> Result<(), B::Error> {
        match (object, key, value) {
            (Some(object), Some(key), Some(value)) => self.builder.member(object, key, value),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn end_object(&mut self, object: Self::Object, span: Span) -> Kept<B::Value, B::Error> {
        let Some(object) = object else { return self.replace(self.skipped_open.to(span)) };
        self.path.leave();
        self.builder.end_object(object, span).map(Some)
    }

    fn finish(&mut self, root: Self::Value) -> Result<B::Output, B::Error> {
        self.builder.finish(root.expect("`Filter` needs a call to `abandon` after a failure"))
    }

    fn comment(&mut self, comment: Comment<'_>, span: Span) {
        self.builder.comment(comment, span);
    }

    fn blank_line(&mut self) {
        self.builder.blank_line();
    }

    fn discard_value(&mut self, value: Self::Value) {
        value.into_iter().for_each(|value| self.builder.discard_value(value));
    }

    fn discard_array(&mut self, array: Self::Array) {
        array.into_iter().for_each(|array| self.builder.discard_array(array));
    }

    fn discard_object(&mut self, object: Self::Object) {
        object.into_iter().for_each(|object| self.builder.discard_object(object));
    }

    fn abandon(&mut self) {
        self.path.clear();
        self.replacement = None;
        self.builder.abandon();
    }
}

impl<B: fmt::Debug, F> fmt::Debug for Filter<B, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter").field("builder", &self.builder).finish_non_exhaustive()
    }
}
