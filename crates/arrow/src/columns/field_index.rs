//! Finds the field of a struct that a key names.
//!
//! A hash map would be enough. Two cheaper tests come first: records mostly have their keys in the same
//! order, so each field remembers which one followed it last; and a small table turns away most keys
//! that are outside the schema.

use std::collections::HashMap;

use super::ColumnId;

/// A field's place in the index.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position(usize);

impl Position {
    /// Before the first key of an object.
    pub(super) const START: Self = Self(0);
}

struct Entry {
    name: Box<str>,
    column: ColumnId,
    /// The field that came after this one last time, or `START` if none has.
    next: Position,
}

pub(crate) struct FieldIndex {
    /// The first stands for the start of an object, and is no field.
    entries: Vec<Entry>,
    by_name: HashMap<Box<str>, Position>,
    /// Whether any field's name has each fingerprint.
    fingerprints: Box<[bool; 256]>,
    /// The fields that cannot be null.
    pub(super) required: Vec<ColumnId>,
}

#[inline(always)]
fn fingerprint(name: &str) -> usize {
    let (first, last) = (name.bytes().next().unwrap_or(0), name.bytes().last().unwrap_or(0));
    usize::from((name.len() as u8).wrapping_mul(37).wrapping_add(first << 2) ^ last)
}

impl FieldIndex {
    pub(super) fn new() -> Self {
        let start = Entry { name: "".into(), column: ColumnId::ROOT, next: Position::START };
        Self {
            entries: vec![start],
            by_name: HashMap::new(),
            fingerprints: Box::new([false; 256]),
            required: Vec::new(),
        }
    }

    /// Adds a field. Of several with one name, only the first is ever found.
    pub(super) fn add(&mut self, name: &str, column: ColumnId) {
        self.by_name.entry(name.into()).or_insert(Position(self.entries.len()));
        self.entries.push(Entry { name: name.into(), column, next: Position::START });
        self.fingerprints[fingerprint(name)] = true;
    }

    /// Finds the field for `key`, and moves `previous` to it.
    #[inline(always)]
    pub(super) fn find(&mut self, previous: &mut Position, key: &str) -> Option<ColumnId> {
        let expected = self.entries[previous.0].next;
        let entry = &self.entries[expected.0];
        if *entry.name == *key && expected.0 != Position::START.0 {
            *previous = expected;
            return Some(entry.column);
        }
        if !self.fingerprints[fingerprint(key)] {
            return None;
        }
        self.look_up(previous, key)
    }

    #[inline(never)]
    fn look_up(&mut self, previous: &mut Position, key: &str) -> Option<ColumnId> {
        // Among a few names, comparing is faster than hashing.
        let found = if self.entries.len() <= 16 {
            Position(self.entries[1..].iter().position(|entry| *entry.name == *key)? + 1)
        } else {
            *self.by_name.get(key)?
        };
        self.entries[previous.0].next = found;
        *previous = found;
        Some(self.entries[found.0].column)
    }
}
