//! Indexes for the wide containers of a document, each made when that container is first searched.
//!
//! A document is shared without `mut`, so they are behind a lock. `core` has no lock, so without
//! `std` there are none, and every look-up walks.

use core::hash::BuildHasher;
use std::boxed::Box;
use std::collections::BTreeMap;
use std::sync::{OnceLock, PoisonError, RwLock};
use std::vec;
use std::vec::Vec;

use crate::hasher::KeyedHasher;

/// The indexes, by the slots of their containers. It costs a parse nothing but its two words.
#[derive(Debug, Default)]
pub(super) struct Lookups(OnceLock<Box<Shared>>);

#[derive(Debug, Default)]
struct Shared {
    /// It is keyed, so a sender cannot choose keys that clash.
    hasher: KeyedHasher,
    /// For an array, the slot of each element. For an object, a hash table of its members' slots.
    indexes: RwLock<BTreeMap<usize, Vec<u32>>>,
}

/// No child is at this slot, which is the root's.
const VACANT: u32 = 0;

impl Lookups {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.take();
    }

    /// The slot of the element at `position` in the array at slot `array`.
    pub(super) fn element(
        &self,
        array: usize,
        slots: impl Iterator<Item = usize>,
        position: usize,
    ) -> Option<usize> {
        let make = || slots.map(|slot| slot as u32).collect();
        self.shared().search(array, make, |index| Some(*index.get(position)? as usize))
    }

    /// The slot of the last member with this key in the object at slot `object`.
    pub(super) fn member<'d>(
        &self,
        object: usize,
        slots: impl ExactSizeIterator<Item = usize>,
        key_at: impl Fn(usize) -> &'d str,
        key: &str,
    ) -> Option<usize> {
        let shared = self.shared();
        // The place in the table that has `key`, or else the vacant one where it would go.
        let place_of = |table: &[u32], key: &str| {
            let mut place = shared.hasher.hash_one(key) as usize & (table.len() - 1);
            while table[place] != VACANT && key_at(table[place] as usize) != key {
                place = (place + 1) & (table.len() - 1);
            }
            place
        };
        let make = || {
            let mut table = vec![VACANT; (2 * slots.len()).next_power_of_two()];
            for slot in slots {
                let place = place_of(&table, key_at(slot));
                table[place] = slot as u32;
            }
            table
        };
        let slot = shared.search(object, make, |table| table[place_of(table, key)]);
        (slot != VACANT).then_some(slot as usize)
    }

    fn shared(&self) -> &Shared {
        self.0.get_or_init(Box::default)
    }
}

impl Shared {
    fn search<T>(
        &self,
        container: usize,
        make: impl FnOnce() -> Vec<u32>,
        find: impl FnOnce(&[u32]) -> T,
    ) -> T {
        if let Some(index) =
            self.indexes.read().unwrap_or_else(PoisonError::into_inner).get(&container)
        {
            return find(index);
        }
        // It is made outside the lock, so that searches of other containers need not wait.
        let index = make();
        let found = find(&index);
        self.indexes.write().unwrap_or_else(PoisonError::into_inner).insert(container, index);
        found
    }
}

/// A copy of a document makes its own indexes.
impl Clone for Lookups {
    fn clone(&self) -> Self {
        Self::default()
    }
}
