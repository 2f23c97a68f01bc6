//! A map's members: a plain list while they are few, and a hash table beyond that.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use indexmap::IndexMap;

use super::hasher::KeyedHasher;
use super::iter::IntoIter;
use super::key::Key;
use crate::value::{Value, dismantle};

/// Up to this many keys, a search costs about what a keyed hash does, and building a table more.
const MAX_LIST: usize = 64;

type Table = IndexMap<String, Value, KeyedHasher>;

#[derive(Clone)]
pub(super) enum Store {
    List(Vec<(Key, Value)>),
    Table(Box<Table>),
}

impl Store {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        if capacity <= MAX_LIST {
            return Self::List(Vec::with_capacity(capacity));
        }
        Self::Table(Box::new(Table::with_capacity_and_hasher(capacity, KeyedHasher::default())))
    }

    #[inline]
    pub(super) fn from_members(members: Vec<(Key, Value)>) -> Self {
        if members.len() <= MAX_LIST && !has_duplicate(&members) {
            return Self::List(members);
        }
        let mut store = Self::with_capacity(members.len());
        for (key, value) in members {
            store.insert(key.into(), value);
        }
        store
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::List(list) => list.len(),
            Self::Table(table) => table.len(),
        }
    }

    #[inline]
    pub(super) fn find(&self, key: &str) -> Option<usize> {
        match self {
            Self::List(list) => list.iter().position(|(other, _)| other.as_str() == key),
            Self::Table(table) => table.get_index_of(key),
        }
    }

    #[inline]
    pub(super) fn at(&self, position: usize) -> (&String, &Value) {
        match self {
            Self::List(list) => (&list[position].0, &list[position].1),
            Self::Table(table) => table.get_index(position).expect("the position was found"),
        }
    }

    pub(super) fn at_mut(&mut self, position: usize) -> &mut Value {
        match self {
            Self::List(list) => &mut list[position].1,
            Self::Table(table) => &mut table[position],
        }
    }

    pub(super) fn insert(&mut self, key: String, value: Value) -> Option<Value> {
        if let Self::Table(table) = self {
            return table.insert(key, value);
        }
        match self.find(&key) {
            Some(position) => Some(mem::replace(self.at_mut(position), value)),
            None => {
                self.push(key, value);
                None
            }
        }
    }

    /// Appends a member whose key is not there.
    pub(super) fn push(&mut self, key: String, value: Value) {
        match self {
            Self::List(list) => {
                list.push((Key::Own(key), value));
                if list.len() > MAX_LIST {
                    *self = Self::Table(Box::new(list.drain(..).map(owned).collect()));
                }
            }
            Self::Table(table) => drop(table.insert(key, value)),
        }
    }

    pub(super) fn shift_remove(&mut self, position: usize) -> (String, Value) {
        match self {
            Self::List(list) => owned(list.remove(position)),
            Self::Table(table) => {
                table.shift_remove_index(position).expect("the position was found")
            }
        }
    }

    pub(super) fn swap_remove(&mut self, position: usize) -> Value {
        match self {
            Self::List(list) => list.swap_remove(position).1,
            Self::Table(table) => {
                table.swap_remove_index(position).expect("the position was found").1
            }
        }
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(&String, &mut Value) -> bool) {
        match self {
            Self::List(list) => list.retain_mut(|(key, value)| keep(key, value)),
            Self::Table(table) => table.retain(keep),
        }
    }

    pub(super) fn sort(&mut self) {
        match self {
            Self::List(list) => {
                list.sort_unstable_by(|(left, _), (right, _)| left.as_str().cmp(right))
            }
            Self::Table(table) => table.sort_unstable_keys(),
        }
    }
}

#[inline]
pub(super) fn owned((key, value): (Key, Value)) -> (String, Value) {
    (key.into(), value)
}

/// Gives each key one bit of 256, by its length and its ends, and compares a key with the earlier
/// ones only if its bit is taken. Keys made to collide cost no more than the list's bound allows.
fn has_duplicate(members: &[(Key, Value)]) -> bool {
    let mut taken = [0_u64; 4];
    members.iter().enumerate().any(|(position, (key, _))| {
        let byte = |byte: Option<&u8>| usize::from(byte.copied().unwrap_or(0));
        let ends = byte(key.as_bytes().first()) * 11 + byte(key.as_bytes().last());
        let bit = key.len().wrapping_mul(37).wrapping_add(ends);
        let (word, mask) = (&mut taken[bit / 64 % 4], 1 << (bit % 64));
        let is_suspect = mem::replace(word, *word | mask) & mask != 0;
        is_suspect && members[..position].iter().any(|(earlier, _)| **earlier == **key)
    })
}

impl Drop for Store {
    #[inline]
    fn drop(&mut self) {
        let is_deep = match self {
            Self::List(list) => list.iter().any(|(_, value)| value.has_children()),
            Self::Table(table) => table.values().any(Value::has_children),
        };
        if is_deep {
            dismantle::members(IntoIter::draining(self));
        }
    }
}
