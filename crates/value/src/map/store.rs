//! A map's members: a plain list while they are few, and a hash table beyond that.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::Map;
use super::key::Key;
use super::table::Table;
use crate::array::free_spare_room;
use crate::repeats::{MAX_UNHASHED, has_repeat};
use crate::value::Value;
use crate::value::iterative_drop::{Children, drop_all};

/// Up to this many keys, searching a list costs about as much as one keyed hash, and a list is
/// much cheaper to build than a table.
const MAX_LIST: usize = MAX_UNHASHED;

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
        Self::Table(Box::new(Table::with_capacity(capacity)))
    }

    #[inline]
    pub(super) fn from_members(members: Vec<(Key, Value)>) -> Self {
        if members.len() <= MAX_LIST && !has_repeat(&members, |(key, _)| key.as_str()) {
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
            Self::Table(table) => table.find(key),
        }
    }

    #[inline]
    pub(super) fn at(&self, position: usize) -> (&String, &Value) {
        match self {
            Self::List(list) => (&list[position].0, &list[position].1),
            Self::Table(table) => table.at(position),
        }
    }

    pub(super) fn at_mut(&mut self, position: usize) -> &mut Value {
        match self {
            Self::List(list) => &mut list[position].1,
            Self::Table(table) => table.at_mut(position),
        }
    }

    pub(super) fn insert(&mut self, key: String, value: Value) -> Option<Value> {
        if let Self::Table(table) = self {
            return table.insert(key, value).1;
        }
        match self.find(&key) {
            Some(position) => Some(mem::replace(self.at_mut(position), value)),
            None => {
                self.push(Key::Own(key), value);
                None
            }
        }
    }

    /// Appends a member whose key is not there, and gives its position.
    pub(super) fn push(&mut self, key: Key, value: Value) -> usize {
        match self {
            Self::List(list) if list.len() < MAX_LIST => {
                list.push((key, value));
                list.len() - 1
            }
            Self::List(list) => {
                let mut table = Table::with_capacity(list.len() + 1);
                for (key, value) in list.drain(..) {
                    table.insert(key.into(), value);
                }
                let (position, _) = table.insert(key.into(), value);
                *self = Self::Table(Box::new(table));
                position
            }
            Self::Table(table) => table.insert(key.into(), value).0,
        }
    }

    /// Sets a member, and moves it so that `index` other members come before it.
    #[track_caller]
    pub(super) fn shift_insert(
        &mut self,
        index: usize,
        key: String,
        value: Value,
    ) -> Option<Value> {
        let found = self.find(&key);
        let others = self.len() - usize::from(found.is_some());
        assert!(index <= others, "the index is {index}, but the map has {others} other members");
        let (position, old) = match found {
            Some(position) => (position, Some(mem::replace(self.at_mut(position), value))),
            None => (self.push(Key::Own(key), value), None),
        };
        match self {
            Self::List(list) if index < position => list[index..=position].rotate_right(1),
            Self::List(list) => list[position..=index].rotate_left(1),
            Self::Table(table) => table.move_to(position, index),
        }
        old
    }

    pub(super) fn shift_remove(&mut self, position: usize) -> (Key, Value) {
        match self {
            Self::List(list) => list.remove(position),
            Self::Table(table) => with_own_key(table.shift_remove(position)),
        }
    }

    pub(super) fn swap_remove(&mut self, position: usize) -> (Key, Value) {
        match self {
            Self::List(list) => list.swap_remove(position),
            Self::Table(table) => with_own_key(table.swap_remove(position)),
        }
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(&String, &mut Value) -> bool) {
        match self {
            Self::List(list) => list.retain_mut(|(key, value)| keep(key, value)),
            Self::Table(table) => table.retain(keep),
        }
    }

    #[inline(always)]
    pub(super) fn into_children(mut self) -> Children {
        let Self::List(list) = &mut self else { return self.into_table_children() };
        let members = mem::take(list);
        // What is left owns nothing, so its drop would only cost time.
        mem::forget(self);
        Children::ListMembers(members.into_iter())
    }

    #[cold]
    fn into_table_children(self) -> Children {
        Children::TableMembers(Box::new(Map::from_store(self).into_values()))
    }

    pub(super) fn free_spare_room(&mut self) {
        match self {
            Self::List(list) => free_spare_room(list),
            Self::Table(table) => table.shrink_to_fit(),
        }
    }

    pub(super) fn sort(&mut self) {
        match self {
            Self::List(list) => {
                list.sort_unstable_by(|(left, _), (right, _)| left.as_str().cmp(right))
            }
            Self::Table(table) => table.sort(),
        }
    }
}

#[inline]
pub(super) fn with_own_key((key, value): (String, Value)) -> (Key, Value) {
    (Key::Own(key), value)
}

#[inline]
pub(super) fn with_string_key((key, value): (Key, Value)) -> (String, Value) {
    (key.into(), value)
}

impl Drop for Store {
    #[inline]
    fn drop(&mut self) {
        let has_grandchildren = match self {
            Self::List(list) => list.iter().any(|(_, value)| value.has_children()),
            Self::Table(table) => table.has_grandchildren(),
        };
        if has_grandchildren {
            drop_all(mem::replace(self, Self::List(Vec::new())).into_children());
        }
    }
}
