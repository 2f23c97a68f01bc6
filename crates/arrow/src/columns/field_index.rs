//! Finds the field of a struct that a key names.
//!
//! A hash map would be enough. Two cheaper tests come first. Records mostly have their keys in one
//! order, so each field remembers which followed it last. And a small table turns away most keys that
//! are outside the schema.

use std::collections::HashMap;

use super::ColumnId;

/// Up to this many names, comparing them all is faster than hashing.
const FEW_FIELDS: usize = 48;

/// A field's place in the index.
type Position = usize;

struct Entry {
    name: Box<str>,
    column: ColumnId,
    /// The field that came after this one last time.
    next: Position,
}

pub(crate) struct FieldIndex {
    entries: Vec<Entry>,
    /// The field that the next key is likely to name. It may be past the last.
    expected: Position,
    /// The last field that was found in the current object.
    previous: Option<Position>,
    /// The field that came first in the last object.
    first: Position,
    /// It is filled when first needed.
    by_name: HashMap<Box<str>, Position>,
    /// Whether any field's name has each fingerprint.
    fingerprints: Box<[bool; 256]>,
    /// The fields that cannot be null.
    pub(super) required: Vec<ColumnId>,
}

#[inline(always)]
fn fingerprint(name: &str) -> usize {
    let last = name.as_bytes().last().copied().unwrap_or(0);
    usize::from((name.len() as u8).wrapping_mul(37) ^ last)
}

/// Like `==`, which would call `memcmp`. A short name is compared by its two ends, which may overlap.
#[inline(always)]
fn is_same(one: &[u8], other: &[u8]) -> bool {
    #[inline(always)]
    fn ends_agree<const N: usize>(one: &[u8], other: &[u8]) -> bool {
        (one.first_chunk::<N>() == other.first_chunk())
            & (one.last_chunk::<N>() == other.last_chunk())
    }
    one.len() == other.len()
        && match one.len() {
            2..4 => ends_agree::<2>(one, other),
            4..8 => ends_agree::<4>(one, other),
            8..16 => ends_agree::<8>(one, other),
            16..32 => ends_agree::<16>(one, other),
            _ => one == other,
        }
}

impl FieldIndex {
    pub(super) fn new() -> Self {
        Self {
            entries: Vec::new(),
            expected: 0,
            previous: None,
            first: 0,
            by_name: HashMap::new(),
            fingerprints: Box::new([false; 256]),
            required: Vec::new(),
        }
    }

    /// Adds a field. Of several with one name, only the first is ever found.
    pub(super) fn add(&mut self, name: &str, column: ColumnId) {
        self.entries.push(Entry { name: name.into(), column, next: Position::MAX });
        self.fingerprints[fingerprint(name)] = true;
    }

    #[inline(always)]
    pub(super) fn start_object(&mut self) {
        (self.previous, self.expected) = (None, self.first);
    }

    /// Finds the field for the next key of an object.
    #[inline(always)]
    pub(super) fn find(&mut self, key: &str) -> Option<ColumnId> {
        match self.entries.get(self.expected) {
            Some(entry) if is_same(entry.name.as_bytes(), key.as_bytes()) => {
                (self.previous, self.expected) = (Some(self.expected), entry.next);
                Some(entry.column)
            }
            _ if self.fingerprints[fingerprint(key)] => self.look_up(key),
            _ => None,
        }
    }

    #[inline(never)]
    fn look_up(&mut self, key: &str) -> Option<ColumnId> {
        let found = if self.entries.len() <= FEW_FIELDS {
            self.entries.iter().position(|entry| *entry.name == *key)?
        } else {
            if self.by_name.is_empty() {
                let entries = self.entries.iter().enumerate().rev();
                self.by_name
                    .extend(entries.map(|(position, entry)| (entry.name.clone(), position)));
            }
            *self.by_name.get(key)?
        };
        match self.previous.replace(found) {
            Some(previous) => self.entries[previous].next = found,
            None => self.first = found,
        }
        self.expected = self.entries[found].next;
        Some(self.entries[found].column)
    }
}
