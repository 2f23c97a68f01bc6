//! Finds the keys that an object has more than once.

use alloc::vec::Vec;
use core::mem;

use indexmap::IndexMap;

use crate::hasher::KeyedHasher;

/// The most members that [`has_repeat`] may be given.
pub(crate) const MAX_UNHASHED: usize = 64;

/// Whether any key occurs twice. Each key sets one bit of 256, chosen by its length and its first
/// and last bytes, and is compared with the earlier keys only if that bit was already set. Keys
/// that are made to collide cost little, since there are few.
#[inline]
pub(crate) fn has_repeat<T>(members: &[T], key_of: impl Fn(&T) -> &str) -> bool {
    debug_assert!(members.len() <= MAX_UNHASHED);
    let mut taken = [0_u64; 4];
    members.iter().map(&key_of).enumerate().any(|(position, key)| {
        let byte = |byte: Option<&u8>| usize::from(byte.copied().unwrap_or(0));
        let ends = byte(key.as_bytes().first()) * 11 + byte(key.as_bytes().last());
        let bit = key.len().wrapping_mul(37).wrapping_add(ends);
        let (word, mask) = (&mut taken[bit / 64 % 4], 1 << (bit % 64));
        let is_suspect = mem::replace(word, *word | mask) & mask != 0;
        is_suspect && members[..position].iter().any(|earlier| key_of(earlier) == key)
    })
}

/// For each member, the position of the first that has its key. It is `None` if all keys differ.
#[inline]
pub(crate) fn first_positions<T>(members: &[T], key_of: impl Fn(&T) -> &str) -> Option<Vec<usize>> {
    if members.len() <= MAX_UNHASHED && !has_repeat(members, &key_of) {
        return None;
    }
    let mut firsts = IndexMap::with_capacity_and_hasher(members.len(), KeyedHasher::default());
    let first_of = |(position, member)| *firsts.entry(key_of(member)).or_insert(position);
    let positions = members.iter().enumerate().map(first_of).collect();
    (firsts.len() < members.len()).then_some(positions)
}
