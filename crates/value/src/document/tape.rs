//! A document's storage: one slot for each value, in the order of the text.

use alloc::string::String;
use alloc::vec::Vec;

use stackjson_builder::Str;

use super::slot::{PackedKey, Slot, TextHome, TextRange};

#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    pub(super) slots: Vec<Slot>,
    /// The keys, strings and number spellings that cannot be borrowed from the source, end to end.
    pub(super) copied_text: String,
    /// The keys that are too long for a slot to describe.
    pub(super) huge_keys: Vec<(TextHome, TextRange)>,
    #[cfg(feature = "std")]
    pub(super) lookups: super::lookups::Lookups,
}

impl Tape {
    /// Describes a key whose text is the `len` bytes from `start` in `buffer`.
    #[inline(always)]
    pub(super) fn pack_key(&mut self, buffer: TextHome, start: u32, len: u64) -> PackedKey {
        PackedKey::new(buffer, start, len).unwrap_or_else(|| self.huge_key(buffer, start, len))
    }

    #[cold]
    fn huge_key(&mut self, buffer: TextHome, start: u32, len: u64) -> PackedKey {
        self.huge_keys.push((buffer, TextRange::new(start, len as u32)));
        PackedKey::huge(self.huge_keys.len() as u32 - 1)
    }

    #[inline(always)]
    pub(super) fn key_text<'d>(&'d self, key: PackedKey, source: &'d str) -> Str<'d, 'd> {
        match key.location().unwrap_or_else(|position| self.huge_keys[position]) {
            (TextHome::Source, range) => Str::borrowed(range.within_quotes(source)).known_plain(),
            (TextHome::CopiedText, range) => Str::borrowed(range.slice(&self.copied_text)),
        }
    }

    /// Whether the copied text is more than a slot can address. It can outgrow its source, since JSON's
    /// spelling of a JSON5 number may be the longer.
    #[inline]
    pub(super) fn is_too_large(&self) -> bool {
        u32::try_from(self.copied_text.len()).is_err()
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.slots.clear();
        self.copied_text.clear();
        self.huge_keys.clear();
        #[cfg(feature = "std")]
        self.lookups.clear();
    }
}
