//! A path that picks values from a document: a JSON Pointer or a JSONPath, taken apart.

use alloc::string::String;
use alloc::vec::Vec;

use crate::pointer::{InvalidPointer, PointerToken};

/// A child of a container.
#[derive(Clone, Copy, Debug)]
pub(super) enum Child<'k> {
    /// The member with this key, as UTF-8.
    Key(&'k [u8]),
    Index(u64),
}

/// Picks some children of a container. A path has one for each level.
#[derive(Clone, Debug)]
pub(super) enum Selector {
    /// The member with this key, or the element at this index. Only a pointer's token can be both.
    Name {
        key: String,
        index: Option<u64>,
    },
    /// Every `step`th element from `start` up to, but not including, `end`.
    Slice {
        start: u64,
        end: u64,
        step: u64,
    },
    Wildcard,
}

impl Selector {
    #[inline]
    pub(super) fn picks(&self, child: Child<'_>) -> bool {
        match (self, child) {
            (Self::Name { key, .. }, Child::Key(name)) => key.as_bytes() == name,
            (Self::Name { index, .. }, Child::Index(at)) => *index == Some(at),
            (&Self::Slice { start, end, step }, Child::Index(at)) => {
                (start..end).contains(&at) && (at - start).checked_rem(step) == Some(0)
            }
            (Self::Slice { .. }, Child::Key(_)) => false,
            (Self::Wildcard, _) => true,
        }
    }

    /// The first index from `from` on that it picks.
    #[inline]
    pub(super) fn next_index(&self, from: u64) -> Option<u64> {
        match *self {
            Self::Name { index, .. } => index.filter(|&index| index >= from),
            Self::Slice { start, end, step } => {
                let index = start + from.saturating_sub(start).checked_next_multiple_of(step)?;
                (index < end).then_some(index)
            }
            Self::Wildcard => Some(from),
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

pub(super) fn selectors_of_pointer(pointer: &str) -> Result<Vec<Selector>, InvalidPointer> {
    let tokens = PointerToken::split(pointer)?;
    Ok(tokens.map(|token| Selector::Name { index: token.index(), key: token.0.into() }).collect())
}
