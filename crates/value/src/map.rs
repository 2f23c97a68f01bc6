//! [`Map`], the members of a JSON object, with its entries and iterators.

mod entry;
mod iter;
mod key;
mod keys_and_values;
mod store;
mod table;
mod table_iter;
mod table_key;

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::str::FromStr;
use core::{fmt, mem, ops};

use stackjson_parser::Error;

use crate::Value;
use crate::value::iterative_drop::Children;
pub use entry::{Entry, OccupiedEntry, VacantEntry};
pub use iter::{IntoIter, Iter, IterMut};
pub(crate) use key::{Key, RecentKeys};
pub use keys_and_values::{IntoValues, Keys, Values, ValuesMut};
use store::{Store, with_own_key, with_string_key};

/// The members of a JSON object, in the order in which their keys were first inserted.
///
/// Equality and hashing ignore that order. The type parameters are there so that code written for
/// serde_json's `Map<String, Value>` compiles; no other choice of them can be made.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::Map;
///
/// let mut map = Map::new();
/// map.insert("b".into(), 1.into());
/// map.entry("a").or_insert(2.into());
/// assert!(map.keys().eq(["b", "a"]));
/// ```
pub struct Map<K = String, V = Value> {
    store: Store,
    types: PhantomData<fn() -> (K, V)>,
}

impl Map {
    /// An empty map, which has not allocated.
    pub const fn new() -> Self {
        Self::from_store(Store::List(Vec::new()))
    }

    /// An empty map with room for `capacity` members.
    pub fn with_capacity(capacity: usize) -> Self {
        Self::from_store(Store::with_capacity(capacity))
    }

    /// If a key occurs twice, the member has the position of the first and the value of the last.
    #[inline]
    pub(crate) fn from_members(members: Vec<(Key, Value)>) -> Self {
        Self::from_store(Store::from_members(members))
    }

    #[inline(always)]
    pub(crate) fn into_children(self) -> Children {
        self.store.into_children()
    }

    /// The position of the member with this key, which is added with `null` if it is not there.
    pub(crate) fn place_for(&mut self, key: Key) -> usize {
        self.store.find(&key).unwrap_or_else(|| self.store.push(key, Value::Null))
    }

    /// The value at a position from `place_for`, provided that no member has been removed since.
    pub(crate) fn value_at(&mut self, position: usize) -> &mut Value {
        self.store.at_mut(position)
    }

    pub(crate) fn free_spare_room(&mut self) {
        self.store.free_spare_room();
    }

    #[inline]
    const fn from_store(store: Store) -> Self {
        Self { store, types: PhantomData }
    }

    /// How many members it has.
    #[inline]
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether it has no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Removes every member.
    pub fn clear(&mut self) {
        *self = Self::new();
    }

    /// Whether it has a member with this key.
    pub fn contains_key(&self, key: &str) -> bool {
        self.store.find(key).is_some()
    }

    /// The value with this key.
    #[inline]
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// The member with this key.
    #[inline]
    pub fn get_key_value(&self, key: &str) -> Option<(&String, &Value)> {
        self.store.find(key).map(|position| self.store.at(position))
    }

    /// The value with this key.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.store.find(key).map(|position| self.store.at_mut(position))
    }

    /// Sets a member, and gives the value that it had. A key that is there keeps its position.
    pub fn insert(&mut self, key: String, value: Value) -> Option<Value> {
        self.store.insert(key, value)
    }

    /// Sets a member and moves it to `index`, and gives the value that it had. The other members
    /// keep their order. This takes time in proportion to their number.
    ///
    /// # Panics
    ///
    /// If `index` is greater than the number of other members.
    #[track_caller]
    pub fn shift_insert(&mut self, index: usize, key: String, value: Value) -> Option<Value> {
        self.store.shift_insert(index, key, value)
    }

    /// The place for a key, whether or not it is taken.
    pub fn entry(&mut self, key: impl Into<String>) -> Entry<'_> {
        Entry::new(&mut self.store, key.into())
    }

    /// Removes a member and keeps the others in order, in amortised constant time.
    pub fn remove(&mut self, key: &str) -> Option<Value> {
        self.store.find(key).map(|position| self.store.shift_remove(position).1)
    }

    /// Like [`remove`](Self::remove), and gives the key too.
    pub fn remove_entry(&mut self, key: &str) -> Option<(String, Value)> {
        self.store.find(key).map(|position| with_string_key(self.store.shift_remove(position)))
    }

    /// The same as [`remove`](Self::remove), under serde_json's name for keeping the order.
    pub fn shift_remove(&mut self, key: &str) -> Option<Value> {
        self.remove(key)
    }

    /// The same as [`remove_entry`](Self::remove_entry).
    pub fn shift_remove_entry(&mut self, key: &str) -> Option<(String, Value)> {
        self.remove_entry(key)
    }

    /// Removes a member, and puts the last one in its place.
    pub fn swap_remove(&mut self, key: &str) -> Option<Value> {
        self.store.find(key).map(|position| self.store.swap_remove(position).1)
    }

    /// Like [`swap_remove`](Self::swap_remove), and gives the key too.
    pub fn swap_remove_entry(&mut self, key: &str) -> Option<(String, Value)> {
        self.store.find(key).map(|position| with_string_key(self.store.swap_remove(position)))
    }

    /// Keeps the members for which `keep` is true, in order.
    pub fn retain(&mut self, keep: impl FnMut(&String, &mut Value) -> bool) {
        self.store.retain(keep);
    }

    /// Moves every member of `other` into this map.
    pub fn append(&mut self, other: &mut Self) {
        self.extend(mem::take(other));
    }

    /// Sorts this map's keys by their code points. See also [`Value::sort_all_objects`].
    pub fn sort_keys(&mut self) {
        self.store.sort();
    }

    /// The members, in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        self.into_iter()
    }

    /// The members, in order.
    pub fn iter_mut(&mut self) -> IterMut<'_> {
        self.into_iter()
    }

    /// The keys, in order.
    pub fn keys(&self) -> Keys<'_> {
        Keys(self.iter())
    }

    /// The values, in order.
    pub fn values(&self) -> Values<'_> {
        Values(self.iter())
    }

    /// The values, in order.
    pub fn values_mut(&mut self) -> ValuesMut<'_> {
        ValuesMut(self.iter_mut())
    }

    /// The values, in order.
    pub fn into_values(self) -> IntoValues {
        IntoValues(self.into_iter())
    }

    /// The members sorted by key, so that equal maps hash alike whatever their order.
    pub(crate) fn sorted(&self) -> Vec<(&String, &Value)> {
        let mut members: Vec<_> = self.iter().collect();
        members.sort_unstable_by_key(|&(key, _)| key);
        members
    }
}

impl Default for Map {
    fn default() -> Self {
        Self::new()
    }
}

impl FromStr for Map {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match Value::parse(text)? {
            Value::Object(map) => Ok(map),
            _ => Err(Error::mismatch("an object", "another kind of value")),
        }
    }
}

impl Clone for Map {
    fn clone(&self) -> Self {
        Self::from_store(self.store.clone())
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl Eq for Map {}

impl Hash for Map {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.sorted().hash(state);
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

/// # Panics
///
/// If the key is not there.
impl<Q: AsRef<str> + ?Sized> ops::Index<&Q> for Map {
    type Output = Value;

    #[track_caller]
    fn index(&self, key: &Q) -> &Value {
        self.get(key.as_ref()).expect("the map has no such key")
    }
}

/// # Panics
///
/// If the key is not there.
impl<Q: AsRef<str> + ?Sized> ops::IndexMut<&Q> for Map {
    #[track_caller]
    fn index_mut(&mut self, key: &Q) -> &mut Value {
        self.get_mut(key.as_ref()).expect("the map has no such key")
    }
}

impl FromIterator<(String, Value)> for Map {
    fn from_iter<I: IntoIterator<Item = (String, Value)>>(members: I) -> Self {
        Self::from_members(members.into_iter().map(with_own_key).collect())
    }
}

impl Extend<(String, Value)> for Map {
    fn extend<I: IntoIterator<Item = (String, Value)>>(&mut self, members: I) {
        for (key, value) in members {
            self.insert(key, value);
        }
    }
}
