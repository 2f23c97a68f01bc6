//! Finds where the value at a pointer is, with its neighbours and all comments, in one parse.

use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;

use stackjson_parser::internal::PointerToken;

use super::EditError;
use super::source::Source;
use crate::builders::{Comment, NumberRef, Span, Str, parse_with};
use crate::{Builder, Options};

/// A member or an element, or the root.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    /// Where it starts, and where its key ends, if it has one.
    pub(super) start: usize,
    pub(super) key_end: Option<usize>,
    pub(super) value_start: usize,
    pub(super) end: usize,
    /// Where the sibling or bracket before it ends.
    pub(super) after: usize,
    /// Where the sibling or bracket after it starts.
    pub(super) before: usize,
}

/// The container that the last token of the pointer applies to.
#[derive(Debug)]
pub(super) struct Parent {
    pub(super) is_array: bool,
    /// Where its two brackets are.
    pub(super) open: usize,
    pub(super) close: usize,
    pub(super) len: usize,
    pub(super) last: Option<Entry>,
}

pub(super) struct Place<'p> {
    pub(super) found: Option<Entry>,
    /// It is `None` for the root, and where the parent is a scalar.
    pub(super) parent: Option<Parent>,
    pub(super) parent_pointer: &'p str,
    /// The last token of the pointer.
    pub(super) name: String,
}

impl Place<'_> {
    pub(super) fn can_append(&self, parent: &Parent) -> bool {
        !parent.is_array
            || self.name == "-"
            || PointerToken(self.name.as_str().into()).index() == Some(parent.len)
    }
}

pub(super) fn locate<'t, 'p>(
    text: &'t str,
    pointer: &'p str,
    options: &Options,
) -> Result<(Source<'t>, Place<'p>), EditError> {
    let mut locator =
        Locator { tokens: PointerToken::split(pointer)?.collect(), ..Locator::default() };
    parse_with(text, &mut locator, options)?;
    let Locator { mut tokens, reached, repeated, found, parent, comments, .. } = locator;
    let prefix =
        |count| pointer.match_indices('/').nth(count).map_or(pointer, |(end, _)| &pointer[..end]);
    if let Some(count) = repeated {
        return Err(EditError::RepeatedKey(prefix(count).into()));
    }
    if reached + 1 < tokens.len() {
        return Err(EditError::Missing(prefix(reached + 1).into()));
    }
    let parent_pointer = prefix(tokens.len().saturating_sub(1));
    let name = tokens.pop().map_or(String::new(), |token| token.0.into());
    Ok((Source { text, comments }, Place { found, parent, parent_pointer, name }))
}

#[derive(Default)]
struct Locator<'p> {
    tokens: Vec<PointerToken<'p>>,
    /// How many containers are open.
    depth: usize,
    /// The most tokens that have led to a value.
    reached: usize,
    /// How many tokens lead to the first key that is repeated.
    repeated: Option<usize>,
    /// Whether the pointer leads to or through the next value.
    is_next_on_path: bool,
    found: Option<Entry>,
    parent: Option<Parent>,
    comments: Vec<Span>,
}

/// An open container.
struct Open {
    start: usize,
    is_on_path: bool,
    len: usize,
    last: Option<Entry>,
    /// Whether one of its children is on the path.
    has_matched: bool,
}

type Step<T = ()> = Result<T, Infallible>;

impl Locator<'_> {
    /// Notes that the next value is the child of `container` that the pointer names, if `is_named`.
    fn expect_child(
        &mut self,
        container: &mut Open,
        is_named: impl FnOnce(&PointerToken<'_>) -> bool,
    ) {
        self.is_next_on_path =
            container.is_on_path && self.tokens.get(self.depth - 1).is_some_and(is_named);
        if self.is_next_on_path && core::mem::replace(&mut container.has_matched, true) {
            self.repeated.get_or_insert(self.depth);
        }
    }

    fn expect_element(&mut self, array: &mut Open) {
        let index = array.len;
        self.expect_child(array, |token| token.index() == Some(index));
    }

    /// Says whether the value that starts now is on the path.
    fn arrive(&mut self) -> bool {
        let is_on_path = core::mem::take(&mut self.is_next_on_path) || self.depth == 0;
        if is_on_path {
            self.reached = self.reached.max(self.depth);
        }
        is_on_path
    }

    fn scalar(&mut self, span: Span) -> Step<(Span, bool)> {
        Ok((span, self.arrive()))
    }

    fn begin(&mut self, span: Span) -> Open {
        let is_on_path = self.arrive();
        self.depth += 1;
        Open { start: span.range().start, is_on_path, len: 0, last: None, has_matched: false }
    }

    fn add(&mut self, container: &mut Open, key: Option<Span>, (value, is_on_path): (Span, bool)) {
        let start = key.unwrap_or(value).range().start;
        self.precede(container, start);
        let after = container.last.map_or(container.start + 1, |last| last.end);
        let (key_end, value) = (key.map(|key| key.range().end), value.range());
        let entry = Entry {
            start,
            key_end,
            value_start: value.start,
            end: value.end,
            after,
            before: value.end,
        };
        (container.last, container.len) = (Some(entry), container.len + 1);
        if is_on_path && self.depth == self.tokens.len() {
            self.found = Some(entry);
        }
    }

    /// Notes that what follows the last child of `container` starts at `next`.
    fn precede(&mut self, container: &mut Open, next: usize) {
        if let Some(last) = &mut container.last {
            last.before = next;
            self.found
                .iter_mut()
                .filter(|found| found.start == last.start)
                .for_each(|found| found.before = next);
        }
    }

    fn end(&mut self, mut container: Open, is_array: bool, span: Span) -> Step<(Span, bool)> {
        let close = span.range().start;
        self.precede(&mut container, close);
        let Open { start: open, is_on_path, len, last, .. } = container;
        if is_on_path && self.depth == self.tokens.len() {
            self.parent = Some(Parent { is_array, open, close, len, last });
        }
        (self.depth, self.is_next_on_path) = (self.depth - 1, false);
        Ok((Span::new(open as u64, span.end()), is_on_path))
    }
}

/// A value is its span, and whether the pointer leads to or through it.
impl<'a> Builder<'a> for Locator<'_> {
    type Value = (Span, bool);
    type Array = Open;
    type Object = Open;
    type Key = Span;
    type Output = ();
    type Error = Infallible;

    const IGNORES_STRINGS: bool = true;
    const READS_COMMENTS: bool = true;

    fn null(&mut self, span: Span) -> Step<Self::Value> {
        self.scalar(span)
    }

    fn boolean(&mut self, _: bool, span: Span) -> Step<Self::Value> {
        self.scalar(span)
    }

    fn number(&mut self, _: NumberRef<'_>, span: Span) -> Step<Self::Value> {
        self.scalar(span)
    }

    fn string(&mut self, _: Str<'a, '_>, span: Span) -> Step<Self::Value> {
        self.scalar(span)
    }

    fn begin_array(&mut self, span: Span) -> Step<Open> {
        let mut array = self.begin(span);
        self.expect_element(&mut array);
        Ok(array)
    }

    fn element(&mut self, array: &mut Open, value: Self::Value) -> Step {
        self.add(array, None, value);
        self.expect_element(array);
        Ok(())
    }

    fn end_array(&mut self, array: Open, span: Span) -> Step<Self::Value> {
        self.end(array, true, span)
    }

    fn begin_object(&mut self, span: Span) -> Step<Open> {
        Ok(self.begin(span))
    }

    fn key(&mut self, object: &mut Open, key: Str<'a, '_>, span: Span) -> Step<Span> {
        self.expect_child(object, |token| token.0 == *key);
        Ok(span)
    }

    fn member(&mut self, object: &mut Open, key: Span, value: Self::Value) -> Step {
        self.add(object, Some(key), value);
        Ok(())
    }

    fn end_object(&mut self, object: Open, span: Span) -> Step<Self::Value> {
        self.end(object, false, span)
    }

    fn finish(&mut self, (root, _): Self::Value) -> Step {
        if self.tokens.is_empty() {
            let (start, end) = (root.range().start, root.range().end);
            self.found = Some(Entry {
                start,
                key_end: None,
                value_start: start,
                end,
                after: start,
                before: end,
            });
        }
        Ok(())
    }

    fn comment(&mut self, _: Comment<'_>, span: Span) {
        self.comments.push(span);
    }
}
