use alloc::string::String;
use core::{fmt, mem};

use super::store::{Store, with_string_key};
use crate::Value;

/// The place for a key in a [`Map`](super::Map), from [`Map::entry`](super::Map::entry).
#[derive(Debug)]
pub enum Entry<'m> {
    /// The key is not there.
    Vacant(VacantEntry<'m>),
    /// The key is there.
    Occupied(OccupiedEntry<'m>),
}

/// The place for a key that is not in the map.
pub struct VacantEntry<'m> {
    store: &'m mut Store,
    key: String,
}

/// The place of a key that is in the map.
pub struct OccupiedEntry<'m> {
    store: &'m mut Store,
    position: usize,
}

impl<'m> Entry<'m> {
    pub(super) fn new(store: &'m mut Store, key: String) -> Self {
        match store.find(&key) {
            Some(position) => Self::Occupied(OccupiedEntry { store, position }),
            None => Self::Vacant(VacantEntry { store, key }),
        }
    }

    /// The key.
    pub fn key(&self) -> &String {
        match self {
            Self::Vacant(entry) => entry.key(),
            Self::Occupied(entry) => entry.key(),
        }
    }

    /// The value, which is set to `default` if there is none.
    pub fn or_insert(self, default: Value) -> &'m mut Value {
        self.or_insert_with(|| default)
    }

    /// The value, which is made by `default` if there is none.
    pub fn or_insert_with(self, default: impl FnOnce() -> Value) -> &'m mut Value {
        match self {
            Self::Vacant(entry) => entry.insert(default()),
            Self::Occupied(entry) => entry.into_mut(),
        }
    }

    /// Changes the value, if there is one.
    pub fn and_modify(mut self, modify: impl FnOnce(&mut Value)) -> Self {
        if let Self::Occupied(entry) = &mut self {
            modify(entry.get_mut());
        }
        self
    }
}

impl<'m> VacantEntry<'m> {
    /// The key.
    pub fn key(&self) -> &String {
        &self.key
    }

    /// Adds the member at the end of the map.
    pub fn insert(self, value: Value) -> &'m mut Value {
        let position = self.store.push(super::Key::Own(self.key), value);
        self.store.at_mut(position)
    }
}

impl<'m> OccupiedEntry<'m> {
    /// The key.
    pub fn key(&self) -> &String {
        self.store.at(self.position).0
    }

    /// The value.
    pub fn get(&self) -> &Value {
        self.store.at(self.position).1
    }

    /// The value.
    pub fn get_mut(&mut self) -> &mut Value {
        self.store.at_mut(self.position)
    }

    /// The value, for as long as the map is borrowed.
    pub fn into_mut(self) -> &'m mut Value {
        self.store.at_mut(self.position)
    }

    /// Sets the value, and gives the old one.
    pub fn insert(&mut self, value: Value) -> Value {
        mem::replace(self.get_mut(), value)
    }

    /// Removes the member, and keeps the others in order.
    pub fn remove(self) -> Value {
        self.store.shift_remove(self.position).1
    }

    /// Like [`remove`](Self::remove), and gives the key too.
    pub fn remove_entry(self) -> (String, Value) {
        with_string_key(self.store.shift_remove(self.position))
    }

    /// The same as [`remove`](Self::remove), under serde_json's name for keeping the order.
    pub fn shift_remove(self) -> Value {
        self.remove()
    }

    /// The same as [`remove_entry`](Self::remove_entry).
    pub fn shift_remove_entry(self) -> (String, Value) {
        self.remove_entry()
    }

    /// Removes the member, and puts the last one in its place.
    pub fn swap_remove(self) -> Value {
        self.store.swap_remove(self.position).1
    }

    /// Like [`swap_remove`](Self::swap_remove), and gives the key too.
    pub fn swap_remove_entry(self) -> (String, Value) {
        with_string_key(self.store.swap_remove(self.position))
    }
}

impl fmt::Debug for VacantEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(self.key()).finish()
    }
}

impl fmt::Debug for OccupiedEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OccupiedEntry").field(self.key()).field(self.get()).finish()
    }
}
