//! The members of a large map: a hash table that keeps their order.
//!
//! Closing the gap after each removal would move every later member. So a removed member leaves a
//! tombstone, and the tombstones are swept out together once they are a quarter of the entries.
//! The first and last tombstone of each run hold the run's length, which lets an iterator cross
//! the run in one step from either side.

use alloc::string::String;
use core::mem;

use indexmap::map::MutableKeys;
use indexmap::{Equivalent, IndexMap};

use super::table_iter::Members;
use super::table_key::TableKey;
use crate::Value;
use crate::hasher::KeyedHasher;

impl Equivalent<TableKey> for str {
    #[inline]
    fn equivalent(&self, key: &TableKey) -> bool {
        matches!(key, TableKey::Member(text) if text == self)
    }
}

pub(super) type Iter<'t> = Members<indexmap::map::Iter<'t, TableKey, Value>>;
pub(super) type IterMut<'t> = Members<indexmap::map::IterMut<'t, TableKey, Value>>;
pub(super) type IntoIter = Members<indexmap::map::IntoIter<TableKey, Value>>;

/// A *position* counts tombstones as well as members, and lasts until the next removal.
#[derive(Clone, Default)]
pub(super) struct Table {
    /// The last entry is never a tombstone, so that `swap_remove` always moves a member.
    entries: IndexMap<TableKey, Value, KeyedHasher>,
    tombstones: usize,
}

impl Table {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let entries = IndexMap::with_capacity_and_hasher(capacity, KeyedHasher::default());
        Self { entries, tombstones: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len() - self.tombstones
    }

    #[inline]
    pub(super) fn find(&self, key: &str) -> Option<usize> {
        self.entries.get_index_of(key)
    }

    #[inline]
    pub(super) fn at(&self, position: usize) -> (&String, &Value) {
        let (key, value) = self.entries.get_index(position).expect("the position was found");
        (key.text(), value)
    }

    pub(super) fn at_mut(&mut self, position: usize) -> &mut Value {
        &mut self.entries[position]
    }

    /// Sets a member, and gives its position and the value that it had.
    #[inline]
    pub(super) fn insert(&mut self, key: String, value: Value) -> (usize, Option<Value>) {
        self.entries.insert_full(TableKey::Member(key), value)
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
    }

    /// Moves the member at `position` so that `index` other members come before it.
    pub(super) fn move_to(&mut self, mut position: usize, index: usize) {
        if self.tombstones > 0 {
            let before = self.entries[..position].keys();
            position = before.filter(|key| matches!(key, TableKey::Member(_))).count();
            self.sweep();
        }
        self.entries.move_index(position, index);
    }

    pub(super) fn shift_remove(&mut self, position: usize) -> (String, Value) {
        let first = position - position.checked_sub(1).map_or(0, |before| self.run_len(before));
        let last = position + self.run_len(position + 1);
        let key =
            self.entries.replace_index(position, TableKey::Tombstone { position, run_len: 1 });
        let key = key.expect("no other tombstone has this position");
        let value = mem::take(&mut self.entries[position]);
        self.tombstones += 1;
        for end in [first, last] {
            if let Some((TableKey::Tombstone { run_len, .. }, _)) = self.entries.get_index_mut2(end)
            {
                *run_len = last - first + 1;
            }
        }
        self.tidy_after_removal();
        (key.into_text(), value)
    }

    pub(super) fn swap_remove(&mut self, position: usize) -> (String, Value) {
        let (key, value) =
            self.entries.swap_remove_index(position).expect("the position was found");
        self.tidy_after_removal();
        (key.into_text(), value)
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(&String, &mut Value) -> bool) {
        self.sweep();
        self.entries.retain(|key, value| keep(key.text(), value));
    }

    pub(super) fn sort(&mut self) {
        self.sweep();
        self.entries.sort_unstable_by(|left, _, right, _| left.text().cmp(right.text()));
    }

    pub(super) fn has_grandchildren(&self) -> bool {
        self.entries.values().any(Value::has_children)
    }

    #[inline]
    pub(super) fn iter(&self) -> Iter<'_> {
        Members::new(self.len(), self.entries.iter())
    }

    pub(super) fn iter_mut(&mut self) -> IterMut<'_> {
        Members::new(self.len(), self.entries.iter_mut())
    }

    /// Moves every member into an iterator.
    pub(super) fn drain(&mut self) -> IntoIter {
        let table = mem::take(self);
        Members::new(table.len(), table.entries.into_iter())
    }

    /// The length of the run of tombstones that starts or ends at `position`, if there is one.
    fn run_len(&self, position: usize) -> usize {
        self.entries.get_index(position).map_or(0, |(key, _)| key.run_len())
    }

    fn tidy_after_removal(&mut self) {
        while let Some((TableKey::Tombstone { .. }, _)) = self.entries.last() {
            self.entries.pop();
            self.tombstones -= 1;
        }
        if self.tombstones > self.entries.len() / 4 {
            self.sweep();
        }
    }

    /// Removes every tombstone.
    fn sweep(&mut self) {
        if self.tombstones > 0 {
            self.entries.retain(|key, _| matches!(key, TableKey::Member(_)));
            self.tombstones = 0;
            // A sweep takes time in proportion to the capacity, so that has to follow the length.
            self.entries.shrink_to(2 * self.entries.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn tombstones_make_nothing_larger() {
        assert_eq!(size_of::<TableKey>(), size_of::<String>());
        assert_eq!(size_of::<crate::Map>(), size_of::<String>());
    }

    #[test]
    fn tombstones_and_capacity_follow_the_length() {
        let mut table = Table::with_capacity(100_000);
        for n in 0..1000 {
            table.insert(n.to_string(), Value::Null);
            if n >= 10 {
                table.shift_remove(table.find(&(n - 10).to_string()).unwrap());
            }
            assert!(table.entries.len() <= 13);
        }
        assert!(table.len() == 10 && table.entries.capacity() < 100);
    }
}
