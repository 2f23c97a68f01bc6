//! The keys of a small map, which share their text when it repeats.
//!
//! Most of a tree's allocations would be for keys, and most documents have the same few again and
//! again. Counting a reference costs far less than allocating and freeing.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

/// A shared key. It holds a `String`, not a `str`, because a map lends its keys as `&String`.
#[cfg(target_has_atomic = "ptr")]
type Shared = alloc::sync::Arc<String>;
#[cfg(not(target_has_atomic = "ptr"))]
type Shared = alloc::boxed::Box<String>;

#[derive(Clone)]
pub(crate) enum Key {
    Own(String),
    Shared(Shared),
}

impl Deref for Key {
    type Target = String;

    #[inline(always)]
    fn deref(&self) -> &String {
        match self {
            Self::Own(text) => text,
            Self::Shared(text) => text,
        }
    }
}

impl From<Key> for String {
    #[inline]
    fn from(key: Key) -> Self {
        match key {
            Key::Own(text) => text,
            Key::Shared(text) => Self::clone(&text),
        }
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

/// Longer keys seldom repeat, and this bounds what a builder keeps between documents.
const LONGEST_SHARED: usize = 64;

/// At which key the cache is allocated, and at which it is enlarged. It then has that many
/// buckets. A small document thus does not pay for it.
const FIRST_GROWTH: u64 = 32;
const SECOND_GROWTH: u64 = 512;

/// A cache of keys. A key is shared from the second time that it is seen. It may be in either entry
/// of the bucket that its hash chooses. A third key in a bucket only means that some key is not
/// shared, so the hash need not be keyed.
#[derive(Debug, Default)]
pub(crate) struct RecentKeys {
    buckets: Vec<[Entry; 2]>,
    seen: u64,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    hash: u64,
    /// The key, once it has been seen twice.
    shared: Option<Shared>,
}

impl RecentKeys {
    pub(crate) const fn new() -> Self {
        Self { buckets: Vec::new(), seen: 0 }
    }

    #[inline(always)]
    pub(crate) fn key(&mut self, name: &str) -> Key {
        self.seen += 1;
        if let FIRST_GROWTH | SECOND_GROWTH = self.seen {
            self.grow();
        }
        let shared = if self.buckets.is_empty() { None } else { self.share(name) };
        shared.map_or_else(|| Key::Own(name.into()), Key::Shared)
    }

    #[inline(always)]
    fn share(&mut self, name: &str) -> Option<Shared> {
        let hash = hash(name.as_bytes());
        let index = (hash >> 55) as usize & (self.buckets.len() - 1);
        let bucket = &mut self.buckets[index];
        // The hash tells which entry to try, so the text is compared only once.
        let entry = &bucket[usize::from(bucket[0].hash != hash)];
        match &entry.shared {
            Some(shared) if entry.hash == hash && **shared == name => Some(shared.clone()),
            _ => note_miss(bucket, hash, name),
        }
    }

    #[cold]
    fn grow(&mut self) {
        self.buckets = alloc::vec![Default::default(); self.seen as usize];
    }
}

/// Starts to share a key if it has been seen before, and otherwise remembers its hash.
#[inline(never)]
fn note_miss(bucket: &mut [Entry; 2], hash: u64, name: &str) -> Option<Shared> {
    if name.len() > LONGEST_SHARED {
        return None;
    }
    if let Some(entry) = bucket.iter_mut().find(|entry| entry.hash == hash) {
        // If the entry is taken, another key has the same hash, and stays.
        return entry
            .shared
            .is_none()
            .then(|| entry.shared.insert(Shared::new(name.into())).clone());
    }
    // The second entry gives way. A shared key is kept in the first, where keys that never repeat
    // cannot displace it.
    if bucket[0].shared.is_none() || bucket[1].shared.is_some() {
        bucket.swap(0, 1);
    }
    bucket[1] = Entry { hash, shared: None };
    None
}

/// A quick hash of a key's length and of a few bytes at its start, middle and end. Only its top
/// bits are well mixed.
#[inline(always)]
fn hash(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    let sample = if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let middle = bytes[len / 2 - 4..].first_chunk().copied().unwrap_or_default();
        let [first, middle, last] = [first, middle, last].map(u64::from_le_bytes);
        first ^ middle.rotate_left(21) ^ last.rotate_left(42)
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
    } else if let [first, .., last] | [first @ last] = *bytes {
        u64::from(u32::from_le_bytes([0, first, bytes[len / 2], last]))
    } else {
        0
    };
    (sample ^ sample >> 32).wrapping_add(len as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    #[test]
    fn keys_with_the_same_hash_keep_their_own_text() {
        let names = [1, 2, 3].map(|n| format!("kkkkkkkk{n}{}", "k".repeat(40)));
        assert_eq!(hash(names[0].as_bytes()), hash(names[2].as_bytes()));
        let mut keys = RecentKeys::new();
        for name in names.iter().cycle().take(2000) {
            assert_eq!(*keys.key(name), *name);
        }
    }

    #[test]
    fn a_key_that_repeats_is_shared_among_keys_that_do_not() {
        let mut keys = RecentKeys::new();
        let shared = (0..10_000).filter(|n| {
            keys.key(&format!("{n}"));
            matches!(keys.key("name"), Key::Shared(_))
        });
        assert!(shared.count() > 9900);
    }
}
