//! A path that picks values from a document: a JSON Pointer or a JSONPath, taken apart.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::pointer::{InvalidPointer, PointerToken};

/// One step of a path.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    /// A child is picked once for each of these that picks it.
    pub(super) selectors: Vec<Selector>,
    /// Whether it applies to the containers at any depth below a value, as well as to that value.
    pub(super) is_descendant: bool,
}

impl Segment {
    pub(super) fn child(selector: Selector) -> Self {
        Self { selectors: vec![selector], is_descendant: false }
    }
}

/// A child of a container.
#[derive(Clone, Copy, Debug)]
pub(super) enum Child<'k> {
    /// The member with this key, as UTF-8.
    Key(&'k [u8]),
    /// The element at this index.
    Element(u64, Length),
}

/// What is known of the length of an array that is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Length {
    Exactly(u64),
    AtLeast(u64),
    /// The input has a fault after this many elements, so there is no more to know.
    BrokenAfter(u64),
}

/// Picks some children of a container.
#[derive(Clone, Debug)]
pub(super) enum Selector {
    /// The member with this key, or the element at this index. Only a pointer's token can be both.
    Name {
        key: String,
        index: Option<u64>,
    },
    /// Every `step`th element from `start` up to, but not including, `end`. A negative bound counts
    /// from the end of the array.
    Slice {
        start: i64,
        end: i64,
        step: u64,
    },
    Wildcard,
}

impl Selector {
    /// Whether it picks this child, or `None` if that takes more of the array's length to tell.
    #[inline]
    pub(super) fn picks(&self, child: Child<'_>) -> Option<bool> {
        Some(match (self, child) {
            (Self::Name { key, .. }, Child::Key(name)) => key.as_bytes() == name,
            (Self::Name { index, .. }, Child::Element(at, _)) => *index == Some(at),
            (&Self::Slice { start, end, step }, Child::Element(at, length)) => {
                let (first, end) = (Bound::of(start, length), Bound::of(end, length));
                let is_off_step = (at.saturating_sub(first.at_least)).checked_rem(step) != Some(0);
                if at < first.at_least
                    || (first.is_exact && is_off_step)
                    || (end.is_exact && at >= end.at_least)
                {
                    return Some(false);
                }
                return (first.is_exact && at < end.at_least).then_some(true);
            }
            (Self::Slice { .. }, Child::Key(_)) => false,
            (Self::Wildcard, _) => true,
        })
    }

    /// The first index from `from` on that it may pick.
    #[inline]
    pub(super) fn next_index(&self, from: u64, length: Length) -> Option<u64> {
        match *self {
            Self::Name { index, .. } => index.filter(|&index| index >= from),
            Self::Slice { start, end, step } => {
                let (first, end) = (Bound::of(start, length), Bound::of(end, length));
                let step = if first.is_exact { step } else { 1 };
                let index = first.at_least
                    + from.saturating_sub(first.at_least).checked_next_multiple_of(step)?;
                (index < end.at_least || !end.is_exact).then_some(index)
            }
            Self::Wildcard => Some(from),
        }
    }

    /// How many elements at the end of an array it cannot decide on until the array has ended.
    pub(super) fn reach(&self) -> u64 {
        match *self {
            Self::Slice { start, end, .. } => start.min(end).min(0).unsigned_abs(),
            Self::Name { .. } | Self::Wildcard => 0,
        }
    }

    /// A bit for each length, modulo 64, that a key which it picks may have.
    #[inline]
    pub(super) fn key_lengths(&self) -> u64 {
        match self {
            Self::Name { key, .. } => 1 << (key.len() % 64),
            Self::Slice { .. } => 0,
            Self::Wildcard => u64::MAX,
        }
    }
}

/// What is known of the index that a bound of a slice stands for.
struct Bound {
    at_least: u64,
    is_exact: bool,
}

impl Bound {
    #[inline]
    fn of(bound: i64, length: Length) -> Self {
        let (Length::Exactly(len) | Length::AtLeast(len) | Length::BrokenAfter(len)) = length;
        match u64::try_from(bound) {
            Ok(index) => Self { at_least: index, is_exact: true },
            Err(_) => Self {
                at_least: len.saturating_add_signed(bound),
                is_exact: length == Length::Exactly(len),
            },
        }
    }
}

pub(super) fn segments_of_pointer(pointer: &str) -> Result<Vec<Segment>, InvalidPointer> {
    let name =
        |token: PointerToken<'_>| Selector::Name { index: token.index(), key: token.0.into() };
    Ok(PointerToken::split(pointer)?.map(name).map(Segment::child).collect())
}
