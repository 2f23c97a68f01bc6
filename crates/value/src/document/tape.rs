//! A document's storage: one 16-byte slot for each value and key, in the order of the text.

use alloc::string::String;
use alloc::vec::Vec;

#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    pub(super) slots: Vec<Slot>,
    /// The text that is not in the input as it stands, end to end.
    pub(super) side: String,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Slot {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    /// A number's spelling, in the side buffer.
    Spelling(Extent),
    /// A string without escapes, in the input.
    Plain(Extent),
    /// Any other string, in the side buffer.
    Decoded(Extent),
    /// Its elements follow it.
    Array(Children),
    /// Its keys and values follow it, in turn.
    Object(Children),
    /// A container that is being built, which remembers for now where the builder was before it.
    Open {
        parent: u32,
        siblings: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Children {
    pub(super) len: u32,
    /// The slot after the last descendant.
    pub(super) end: u32,
}

impl Slot {
    /// The slot after this one's last descendant, given that this one is at `index`.
    #[inline(always)]
    pub(super) fn end(self, index: usize) -> usize {
        match self {
            Self::Array(children) | Self::Object(children) => children.end as usize,
            _ => index + 1,
        }
    }
}

impl Extent {
    #[inline(always)]
    pub(super) fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}

const _: () = assert!(size_of::<Slot>() <= 16);
