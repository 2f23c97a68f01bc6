//! Makes the calls to a builder for a tree, in the order in which the parser makes them for text.
//! Cloning, converting and printing each walk a tree and call this, so none of them recurses.

use alloc::vec::Vec;
use core::fmt;

use stackjson_builder::{Builder, Span, Str};
use stackjson_writer::{FmtSink, NonFinite, Style, Writer};

/// A tree keeps no offsets, so every call gets this span.
pub(crate) const EMPTY_SPAN: Span = Span::new(0, 0);

/// The kind of the innermost open container.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Inside {
    Nothing,
    Array,
    Object,
}

/// Whether the builder wants what comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interest {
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
            (value, Inside::Object, _, Some(object)) => {
                let key = self.keys.pop().expect("every member has a key");
                self.builder.member(object, key, value)
            }
            (value, Inside::Nothing, ..) => {
                self.root = Some(value);
                Ok(())
            }
            _ => unreachable!("every open container has a state"),
        }
    }

    #[inline(always)]
    pub(crate) fn key(&mut self, name: Str<'t, '_>) -> Result<Interest, B::Error> {
        let object = self.objects.last_mut().expect("a key is inside an object");
        let key = self.builder.key(object, name, EMPTY_SPAN)?;
        if self.builder.declines_member(object, &key) {
            self.builder.retract_key(object, key);
            return Ok(Interest::Declined);
        }
        self.keys.push(key);
        Ok(Interest::Wanted)
    }

    /// Begins an array, and saves the walk's position in the container around it.
    #[inline(always)]
    pub(crate) fn begin_array(&mut self, position: P) -> Result<Interest, B::Error> {
        let array = self.builder.begin_array(EMPTY_SPAN)?;
        let declines = self.builder.declines_array(&array);
        self.arrays.push(array);
        Ok(self.enter(Inside::Array, position, declines))
    }

    /// Begins an object, and saves the walk's position in the container around it.
    #[inline(always)]
    pub(crate) fn begin_object(&mut self, position: P) -> Result<Interest, B::Error> {
        let object = self.builder.begin_object(EMPTY_SPAN)?;
        let declines = self.builder.declines_object(&object);
        self.objects.push(object);
        Ok(self.enter(Inside::Object, position, declines))
    }

    /// Ends the innermost container and gives back the saved position, or `None` if none is open.
    #[inline(always)]
    pub(crate) fn end(&mut self) -> Result<Option<P>, B::Error> {
        let Some((around, position)) = self.outer.pop() else { return Ok(None) };
        let ended = match core::mem::replace(&mut self.inside, around) {
            Inside::Array => {
                self.arrays.pop().map(|array| self.builder.end_array(array, EMPTY_SPAN))
            }
            _ => self.objects.pop().map(|object| self.builder.end_object(object, EMPTY_SPAN)),
        };
        self.add(ended.expect("every open container has a state"))?;
        Ok(Some(position))
    }

    #[inline(always)]
    fn enter(&mut self, container: Inside, position: P, declines: bool) -> Interest {
        self.outer.push((self.inside, position));
        self.inside = container;
        if declines { Interest::Declined } else { Interest::Wanted }
    }

    /// After a failure, gives the open containers back to the builder, innermost first.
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
