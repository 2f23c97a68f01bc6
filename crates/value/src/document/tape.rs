//! A document's storage: one slot for each value, in the order of the text.

use alloc::string::String;
use alloc::vec::Vec;

use stackjson_builder::Str;

use super::slot::{Extent, Home, Key, Slot};

#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    pub(super) slots: Vec<Slot>,
    /// The text that is not in the input as it stands, end to end.
    pub(super) side: String,
    /// The keys that are too long for a slot to describe.
    pub(super) huge_keys: Vec<(Home, Extent)>,
}

impl Tape {
    /// The key that has `len` bytes of its home from `start` on.
    #[inline(always)]
    pub(super) fn key(&mut self, home: Home, start: u32, len: u64) -> Key {
        Key::new(home, start, len).unwrap_or_else(|| self.huge_key(home, start, len))
    }

    #[cold]
    fn huge_key(&mut self, home: Home, start: u32, len: u64) -> Key {
        self.huge_keys.push((home, Extent::new(start, len as u32)));
        Key::huge(self.huge_keys.len() as u32 - 1)
    }

    #[inline(always)]
    pub(super) fn name<'d>(&'d self, key: Key, source: &'d str) -> Str<'d, 'd> {
        match key.place().unwrap_or_else(|position| self.huge_keys[position]) {
            (Home::Source, extent) => Str::borrowed(extent.within_quotes(source)).known_plain(),
            (Home::Side, extent) => Str::borrowed(extent.of(&self.side)),
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.slots.clear();
        self.side.clear();
        self.huge_keys.clear();
    }
}
