//! Finds duplicate keys, for the option that refuses them.
//!
//! The simple way is a set of strings for each open object, and that is the fallback here. It costs
//! an allocation and a keyed hash for every key, so most keys take a shortcut: a small hash table of
//! *fingerprints*, with the text left in the input. A key whose fingerprint is new to its object is
//! certainly new. If a fingerprint repeats, or a bucket gets crowded, the keys so far are copied to
//! sets, which decide. No key is copied twice, so keys chosen to clash cost only what sets cost.
//!
//! Nothing is done when an object closes. Its keys are dropped at the next key or the next chunk.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use stackjson_lexer::internal::Lexer;

use super::stack::Stack;

/// Its hash is keyed at random, so no choice of keys can make it slow.
#[cfg(feature = "std")]
type Set = std::collections::HashSet<Box<str>>;
/// Without a source of randomness, a tree is what no choice of keys can make slow.
#[cfg(not(feature = "std"))]
type Set = alloc::collections::BTreeSet<Box<str>>;

/// The most keys of one object that a bucket may hold.
const MAX_CHAIN: usize = 8;
const MIN_ENTRIES: usize = 128;
const MAX_ENTRIES: usize = 1 << 24;
/// Most buckets are empty, so that the test for a clash is seldom mispredicted.
const BUCKETS_PER_ENTRY: usize = 4;
/// The end of a chain. It is past the end of any table.
const NO_ENTRY: u32 = u32::MAX;

/// The type of [`SeenKeys::insert`].
pub(crate) type RecordKey = fn(&mut SeenKeys, &str, u64, &Stack, &Lexer, &str) -> bool;
pub(crate) const RECORD_KEY: RecordKey = SeenKeys::insert;

/// The keys of the open objects. Those in `sets` belong to outer objects, and those in `entries`
/// to inner ones.
#[derive(Debug)]
pub(crate) struct SeenKeys {
    /// The keys that are known by fingerprint, oldest first. It grows only through `grow`.
    entries: Vec<Entry>,
    /// The newest entry of each bucket. Their number is a power of two.
    buckets: Vec<u32>,
    /// The depth and the keys of each object whose keys have been copied.
    sets: Vec<(usize, Set)>,
    /// The depth of the last of `sets`, or zero.
    set_depth: usize,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    fingerprint: u64,
    offset: u64,
    depth: u32,
    /// The next older entry in the same bucket.
    previous: u32,
}

impl SeenKeys {
    pub(super) const fn new() -> Self {
        Self { entries: Vec::new(), buckets: Vec::new(), sets: Vec::new(), set_depth: 0 }
    }

    /// The shortcut: records a key if its fingerprint proves it new. Otherwise it gives `false`,
    /// and `insert` has to decide. The key starts at `offset`, in the innermost object of `stack`.
    #[inline(always)]
    pub(super) fn try_insert(&mut self, name: &[u8], offset: u64, stack: &Stack) -> bool {
        self.forget_entries(|depth| !stack.has_key_at(depth));
        let (fingerprint, len) = (fingerprint(name), self.entries.len());
        let bucket = bucket_of(fingerprint, &self.buckets);
        let (Some(bucket), Ok(depth)) =
            (self.buckets.get_mut(bucket), u32::try_from(stack.depth()))
        else {
            return false;
        };
        if self.set_depth >= stack.depth() || len == self.entries.capacity() {
            return false;
        }
        // A chain runs from newest to oldest, so this object's keys come first in it.
        let (mut next, mut chain) = (*bucket, 0);
        while let Some(entry) = self.entries.get(next as usize).filter(|entry| entry.depth == depth)
        {
            stackjson_builder::cold_path();
            (next, chain) = (entry.previous, chain + 1);
            if entry.fingerprint == fingerprint || chain == MAX_CHAIN {
                return false;
            }
        }
        self.entries.push(Entry { fingerprint, offset, depth, previous: *bucket });
        *bucket = len as u32;
        true
    }

    /// Records any key, and says whether it is new to its object. `text` is the current chunk.
    fn insert(
        &mut self,
        name: &str,
        offset: u64,
        stack: &Stack,
        lexer: &Lexer,
        text: &str,
    ) -> bool {
        self.forget_closed(stack);
        if self.entries.len() == self.entries.capacity() && self.entries.len() < MAX_ENTRIES {
            self.grow();
        }
        let is_in_chunk = offset >= lexer.origin();
        if is_in_chunk && self.try_insert(name.as_bytes(), offset, stack) {
            return true;
        }
        self.copy_keys(stack, lexer, text);
        self.set_at(stack.depth()).insert(name.into())
    }

    /// Moves the keys that are known by fingerprint to sets, reading them again from the chunk.
    pub(super) fn copy_keys(&mut self, stack: &Stack, lexer: &Lexer, text: &str) {
        self.forget_closed(stack);
        let mut name = String::new();
        for at in 0..self.entries.len() {
            let Entry { offset, depth, .. } = self.entries[at];
            name.clear();
            lexer.decode_again(text, offset, &mut name);
            self.set_at(depth as usize).insert(name.as_str().into());
        }
        self.forget_entries(|_| true);
    }

    /// Forgets every key, and frees all but the smallest table.
    pub(super) fn clear(&mut self) {
        if self.entries.capacity() > 8 * MIN_ENTRIES || self.sets.capacity() > 0 {
            *self = Self::new();
        }
        self.forget_entries(|_| true);
    }

    #[inline(always)]
    fn forget_entries(&mut self, is_closed: impl Fn(usize) -> bool) {
        while let Some(entry) = self.entries.pop_if(|entry| is_closed(entry.depth as usize)) {
            let bucket = bucket_of(entry.fingerprint, &self.buckets);
            if let Some(bucket) = self.buckets.get_mut(bucket) {
                *bucket = entry.previous;
            }
        }
    }

    /// Drops the keys of the objects that have closed. An object cannot be mistaken for an earlier
    /// one at its depth, because this runs before its first key is recorded.
    fn forget_closed(&mut self, stack: &Stack) {
        self.forget_entries(|depth| !stack.has_key_at(depth));
        while self.sets.pop_if(|(depth, _)| !stack.has_key_at(*depth)).is_some() {}
        self.set_depth = self.sets.last().map_or(0, |(depth, _)| *depth);
    }

    /// The set of the object at `depth`, which is at least as deep as any that has one.
    fn set_at(&mut self, depth: usize) -> &mut Set {
        if self.set_depth != depth {
            self.set_depth = depth;
            self.sets.push((depth, Set::new()));
        }
        let last = self.sets.len() - 1;
        &mut self.sets[last].1
    }

    /// Doubles the table.
    #[cold]
    fn grow(&mut self) {
        self.entries.reserve_exact(self.entries.len().max(MIN_ENTRIES));
        self.buckets.clear();
        let count = self.entries.capacity().next_power_of_two() * BUCKETS_PER_ENTRY;
        self.buckets.resize(count, NO_ENTRY);
        for (at, entry) in self.entries.iter_mut().enumerate() {
            let bucket = bucket_of(entry.fingerprint, &self.buckets);
            entry.previous = core::mem::replace(&mut self.buckets[bucket], at as u32);
        }
    }
}

#[inline(always)]
fn bucket_of(fingerprint: u64, buckets: &[u32]) -> usize {
    fingerprint as usize & buckets.len().wrapping_sub(1)
}

/// A hash of a key's length, its first and last eight bytes, and the XOR of the words between. It
/// tells real keys apart, but it is easy to make keys that clash.
#[inline(always)]
fn fingerprint(name: &[u8]) -> u64 {
    let (first, last) =
        if let (Some((first, rest)), Some(last)) = (name.split_first_chunk(), name.last_chunk()) {
            let middle = rest[..rest.len().saturating_sub(1)].as_chunks().0.iter();
            let middle = middle.fold(0, |sum, word| sum ^ u64::from_le_bytes(*word));
            (u64::from_le_bytes(*first) ^ middle.rotate_left(29), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
            (u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into())
        } else if let (Some(&first), Some(&last)) = (name.first(), name.last()) {
            (u64::from(first) << 8 | u64::from(name[name.len() / 2]), last.into())
        } else {
            (0, 0)
        };
    // The two halves of a wide product, combined, depend on every bit of both factors.
    let last = last.wrapping_add((name.len() as u64).wrapping_mul(0x0101_0000_0000));
    let product =
        u128::from(first ^ 0x9E37_79B9_7F4A_7C15) * u128::from(last ^ 0xD6E8_FEB8_6659_FD93);
    (product >> 64) as u64 ^ product as u64
}
