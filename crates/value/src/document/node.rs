use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use stackjson_builder::{Builder, NumberRef};

use super::tape::{Children, Slot, Tape};
use super::walk::walk;
use crate::number::from_kept;
use crate::replay::{Replay, printer};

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
    pub(super) fn slot(self) -> Slot {
        self.tape.slots.get(self.index).copied().unwrap_or(Slot::Null)
    }

    #[inline(always)]
    pub(super) fn string(self) -> Option<&'d str> {
        match self.slot() {
            Slot::Plain(extent) => Some(extent.of(self.source)),
            Slot::Decoded(extent) => Some(extent.of(&self.tape.side)),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn number(self) -> Option<NumberRef<'d>> {
        match self.slot() {
            Slot::Unsigned(value) => Some(value.into()),
            Slot::Negative(value) => Some(value.into()),
            Slot::Float(value) => Some(value.into()),
            Slot::Spelling(extent) => Some(from_kept(extent.of(&self.tape.side))),
            _ => None,
        }
    }

    pub(super) fn feed_to<B: Builder<'d>>(self, builder: B) -> Result<B::Output, B::Error> {
        let slots = self.index..self.slot().end(self.index);
        Replay::run(builder, |replay| walk((self.tape, self.source), slots, replay))
    }

    #[inline]
    pub(super) fn all_elements(self) -> Elements<'d> {
        self.children(if let Slot::Array(children) = self.slot() { children.len } else { 0 })
    }

    #[inline]
    pub(super) fn all_members(self) -> Members<'d> {
        Members(self.children(if let Slot::Object(children) = self.slot() {
            children.len
        } else {
            0
        }))
    }

    pub(super) fn element(self, position: usize) -> Option<Self> {
        let Slot::Array(Children { len, end }) = self.slot() else { return None };
        // In an array of scalars each element has one slot, and there is no need to walk.
        if end as usize - self.index - 1 == len as usize {
            return (position < len as usize).then(|| self.at(self.index + 1 + position));
        }
        self.children(len).nth(position)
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
        if self.0.left == 0 {
            return None;
        }
        let key = self.0.next.string()?;
        self.0.next.index += 1;
        Some((key, self.0.next()?))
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
        self.replay(printer(f)).map_err(|_| fmt::Error)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.replay(printer(f)).map_err(|_| fmt::Error)
    }
}
