//! The keys of a small map, which share their text when it repeats.
//!
//! Most of a tree's allocations would be for keys, and most documents have the same few again and
//! again. Counting a reference costs far less than allocating and freeing.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;
use core::{fmt, mem};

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

/// A cache of keys, with one entry for each bucket of the hash. A key is shared from the second
/// time that it is seen. A collision only means that a key is not shared, so the hash need not be
/// keyed.
#[derive(Debug, Default)]
pub(crate) struct RecentKeys {
    /// The hash of a candidate, and the key that is shared now. The candidate replaces that key if
    /// it is also the next to reach this entry.
    entries: Vec<(u64, Option<Shared>)>,
    seen: u64,
}

impl RecentKeys {
    pub(crate) const fn new() -> Self {
        Self { entries: Vec::new(), seen: 0 }
    }

    #[inline]
    pub(crate) fn key(&mut self, name: &str) -> Key {
        // The cache is allocated at the 32nd key and enlarged at the 512th, so that a small
        // document does not pay for it.
        self.seen += 1;
        if let 32 | 512 = self.seen {
            self.entries = alloc::vec![(0, None); 2 * self.seen as usize];
        }
        if self.entries.is_empty() || name.len() > LONGEST_SHARED {
            return Key::Own(name.into());
        }
        let hash = hash(name.as_bytes());
        let at = (hash >> 54) as usize & (self.entries.len() - 1);
        let (candidate, shared) = &mut self.entries[at];
        match (mem::take(candidate), shared) {
            (_, Some(shared)) if **shared == name => Key::Shared(shared.clone()),
            (previous, shared) if previous == hash => {
                Key::Shared(shared.insert(Shared::new(name.into())).clone())
            }
            _ => {
                *candidate = hash;
                Key::Own(name.into())
            }
        }
    }
}

/// A quick hash of a key's length and of a few bytes at its start, middle and end.
#[inline(always)]
fn hash(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    let word = |at: usize| bytes[at..].first_chunk().copied().map_or(0, u64::from_le_bytes);
    let half = |at: usize| bytes[at..].first_chunk().copied().map_or(0, u32::from_le_bytes).into();
    let parts: [u64; 3] = match len {
        0 => [0; 3],
        1..4 => [0, len / 2, len - 1].map(|at| bytes[at].into()),
        4..8 => [half(0), 0, half(len - 4)],
        _ => [0, len / 2 - 4, len - 8].map(word),
    };
    let mix =
        |hash: u64, part: u64| (hash.rotate_left(23) ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    parts.into_iter().fold(len as u64 + 1, mix)
}
