use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::ops::Range;

use stackjson_builder::{Builder, NumberRef};

use super::print;
use super::slot::{Content, Slot};
use super::tape::Tape;
use super::walk::walk;
use crate::number::from_kept;
use crate::replay::{Replay, printer};

/// Up to this many children are walked. Making an index takes as long as many walks, which a small
/// container seldom repays.
#[cfg(feature = "std")]
const MAX_WALKED: usize = 128;

/// A value in a [`Document`](super::Document). It is a small reference, so copy it freely.
///
/// ```
/// # use stackjson_value as stackjson;
/// let document = stackjson::Document::parse(r#"{"a": 1, "a": 2}"#)?;
/// let root = document.root();
/// assert_eq!(root.members().count(), 2);
/// assert_eq!(root.get("a").and_then(|a| a.as_u64()), Some(2));
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'d> {
    tape: &'d Tape,
    source: &'d str,
    index: usize,
}

/// The elements of an array in a [`Document`](super::Document).
#[derive(Clone)]
pub struct Elements<'d> {
    next: Node<'d>,
    left: u32,
}

/// The members of an object in a [`Document`](super::Document), duplicates included.
#[derive(Clone, Debug)]
pub struct Members<'d>(Elements<'d>);

impl<'d> Node<'d> {
    #[inline]
    pub(super) fn root(tape: &'d Tape, source: &'d str) -> Self {
        Self { tape, source, index: 0 }
    }

    #[inline(always)]
    fn slot(self) -> Slot {
        self.tape.slots[self.index]
    }

    #[inline(always)]
    pub(super) fn content(self) -> Content {
        self.slot().content()
    }

    /// Its own slot, and those of its descendants.
    fn slots(self) -> Range<usize> {
        self.index..self.slot().end(self.index)
    }

    pub(super) fn compact(self) -> Vec<u8> {
        print::to_bytes(self.tape, self.source, self.slots())
    }

    #[inline(always)]
    pub(super) fn string(self) -> Option<&'d str> {
        match self.content() {
            Content::Plain(range) => Some(range.within_quotes(self.source)),
            Content::Decoded(range) => Some(range.slice(&self.tape.copied_text)),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn number(self) -> Option<NumberRef<'d>> {
        match self.content() {
            Content::Unsigned(value) => Some(value.into()),
            Content::Negative(value) => Some(value.into()),
            Content::Float(value) => Some(value.into()),
            Content::Spelling(range) => Some(from_kept(range.slice(&self.tape.copied_text))),
            _ => None,
        }
    }

    pub(super) fn feed_to<B: Builder<'d>>(self, builder: B) -> Result<B::Output, B::Error> {
        Replay::run(builder, |replay| walk((self.tape, self.source), self.slots(), replay))
    }

    #[inline]
    pub(super) fn all_elements(self) -> Elements<'d> {
        self.children(if let Content::Array(children) = self.content() {
            children.len()
        } else {
            0
        })
    }

    #[inline]
    pub(super) fn all_members(self) -> Members<'d> {
        Members(self.children(if let Content::Object(children) = self.content() {
            children.len()
        } else {
            0
        }))
    }

    pub(super) fn element(self, position: usize) -> Option<Self> {
        let Content::Array(children) = self.content() else { return None };
        let len = children.len();
        // In an array of scalars each element has one slot, and there is no need to walk.
        if children.end() - self.index - 1 == len as usize {
            return (position < len as usize).then(|| self.at(self.index + 1 + position));
        }
        #[cfg(feature = "std")]
        if (MAX_WALKED..len as usize).contains(&position) {
            let slots = self.children(len).map(|element| element.index);
            return self
                .tape
                .lookups
                .element(self.index, slots, position)
                .map(|slot| self.at(slot));
        }
        if position < len as usize { self.children(len).nth(position) } else { None }
    }

    /// The last member with this key.
    pub(super) fn member(self, key: &str) -> Option<Self> {
        let Members(values) = self.all_members();
        #[cfg(feature = "std")]
        if values.len() > MAX_WALKED {
            let (slots, key_at) = (values.map(|value| value.index), |slot| self.at(slot).key());
            return self
                .tape
                .lookups
                .member(self.index, slots, key_at, key)
                .map(|slot| self.at(slot));
        }
        values.filter(|value| value.key() == key).last()
    }

    /// The key of a value that is a member.
    #[inline(always)]
    fn key(self) -> &'d str {
        let key = self.tape.key_text(self.slot().key(), self.source);
        key.as_borrowed().expect("a tape lends its keys")
    }

    #[inline(always)]
    fn children(self, len: u32) -> Elements<'d> {
        Elements { next: self.at(self.index + 1), left: len }
    }

    #[inline(always)]
    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }
}

impl<'d> Iterator for Elements<'d> {
    type Item = Node<'d>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'d>> {
        self.left = self.left.checked_sub(1)?;
        let node = self.next;
        self.next.index = node.slot().end(node.index);
        Some(node)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left as usize, Some(self.left as usize))
    }
}

impl<'d> Iterator for Members<'d> {
    type Item = (&'d str, Node<'d>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|value| (value.key(), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Elements<'_> {}
impl ExactSizeIterator for Members<'_> {}
impl FusedIterator for Elements<'_> {}
impl FusedIterator for Members<'_> {}

impl fmt::Debug for Elements<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Elements").field("left", &self.left).finish_non_exhaustive()
    }
}

/// Nodes are equal when their [`Value`](crate::Value)s would be, and are compared by making those.
impl PartialEq<Node<'_>> for Node<'_> {
    fn eq(&self, other: &Node<'_>) -> bool {
        self.to_value() == other.to_value()
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_value().hash(state);
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return self.replay(printer(f)).map_err(|_| fmt::Error);
        }
        print::display(self.tape, self.source, self.slots(), f)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
