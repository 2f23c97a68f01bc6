//! Takes a builder through its life cycle on behalf of a tree, as the parser does for text.
//! Cloning, converting and printing are all a tree's walk feeding this, so none of them recurses.

use alloc::vec::Vec;
use core::fmt;

use stackjson_builder::{Builder, Span, Str};
use stackjson_writer::{FmtSink, NonFinite, Style, Writer};

pub(crate) const NOWHERE: Span = Span::new(0, 0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Inside {
    Nothing,
    Array,
    Object,
}

/// Whether the builder wants what comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wish {
    Wanted,
    Declined,
}

/// A builder and its unfinished states. `P` is where the walk was in each outer container.
///
/// As in the parser, each type has a vector of its own, which never allocates if the type is `()`.
pub(crate) struct Replay<'t, B: Builder<'t>, P> {
    pub(crate) builder: B,
    pub(crate) inside: Inside,
    outer: Vec<(Inside, P)>,
    arrays: Vec<B::Array>,
    objects: Vec<B::Object>,
    keys: Vec<B::Key>,
    root: Option<B::Value>,
}

impl<'t, B: Builder<'t>, P> Replay<'t, B, P> {
    /// Has `walk` feed the builder one value.
    #[inline]
    pub(crate) fn run(
        builder: B,
        walk: impl FnOnce(&mut Self) -> Result<(), B::Error>,
    ) -> Result<B::Output, B::Error> {
        let (outer, arrays, objects, keys, root) = Default::default();
        let mut replay =
            Self { builder, inside: Inside::Nothing, outer, arrays, objects, keys, root };
        let root = walk(&mut replay).map(|()| replay.root.take().expect("a tree has a root"));
        root.and_then(|root| replay.builder.finish(root)).inspect_err(|_| replay.abandon())
    }

    /// Adds a finished value to the innermost container.
    #[inline(always)]
    pub(crate) fn add(&mut self, value: Result<B::Value, B::Error>) -> Result<(), B::Error> {
        match (value?, self.inside, self.arrays.last_mut(), self.objects.last_mut()) {
            (value, Inside::Array, Some(array), _) => self.builder.element(array, value),
            (value, Inside::Object, _, Some(object)) => match self.keys.pop() {
                Some(key) => self.builder.member(object, key, value),
                None => Ok(()),
            },
            (value, ..) => {
                self.root = Some(value);
                Ok(())
            }
        }
    }

    #[inline(always)]
    pub(crate) fn key(&mut self, name: Str<'t, '_>) -> Result<Wish, B::Error> {
        let Some(object) = self.objects.last_mut() else { return Ok(Wish::Declined) };
        let key = self.builder.key(object, name, NOWHERE)?;
        if self.builder.declines_member(object, &key) {
            self.builder.retract_key(object, key);
            return Ok(Wish::Declined);
        }
        self.keys.push(key);
        Ok(Wish::Wanted)
    }

    /// Begins an array, and keeps the walk's place in the container around it.
    #[inline(always)]
    pub(crate) fn begin_array(&mut self, place: P) -> Result<Wish, B::Error> {
        let array = self.builder.begin_array(NOWHERE)?;
        let declines = self.builder.declines_array(&array);
        self.arrays.push(array);
        Ok(self.enter(Inside::Array, place, declines))
    }

    /// Begins an object, and keeps the walk's place in the container around it.
    #[inline(always)]
    pub(crate) fn begin_object(&mut self, place: P) -> Result<Wish, B::Error> {
        let object = self.builder.begin_object(NOWHERE)?;
        let declines = self.builder.declines_object(&object);
        self.objects.push(object);
        Ok(self.enter(Inside::Object, place, declines))
    }

    /// Ends the innermost container and gives back the place around it, or `None` if none is open.
    #[inline(always)]
    pub(crate) fn end(&mut self) -> Result<Option<P>, B::Error> {
        let Some((around, place)) = self.outer.pop() else { return Ok(None) };
        let ended = match core::mem::replace(&mut self.inside, around) {
            Inside::Array => self.arrays.pop().map(|array| self.builder.end_array(array, NOWHERE)),
            _ => self.objects.pop().map(|object| self.builder.end_object(object, NOWHERE)),
        };
        self.add(ended.expect("every open container has a state"))?;
        Ok(Some(place))
    }

    #[inline(always)]
    fn enter(&mut self, container: Inside, place: P, declines: bool) -> Wish {
        self.outer.push((self.inside, place));
        self.inside = container;
        if declines { Wish::Declined } else { Wish::Wanted }
    }

    /// Hands every state back, innermost first.
    #[cold]
    fn abandon(&mut self) {
        while let Some((around, _)) = self.outer.pop() {
            match core::mem::replace(&mut self.inside, around) {
                Inside::Array => self.arrays.pop().map(|array| self.builder.discard_array(array)),
                _ => self.objects.pop().map(|object| self.builder.discard_object(object)),
            };
        }
        self.builder.abandon();
    }
}

/// Prints a tree as JSON, indented for `{:#}`. `Display` may not fail on its own account, so a NaN
/// or infinity, which a tree has only if the options let it in, is printed as it was read.
pub(crate) fn printer<'w, 'f>(
    f: &'w mut fmt::Formatter<'f>,
) -> Writer<FmtSink<&'w mut fmt::Formatter<'f>>> {
    let style = if f.alternate() { Style::pretty() } else { Style::compact() };
    Writer::for_fmt(f, style.non_finite(NonFinite::Literal))
}
