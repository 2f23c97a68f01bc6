//! Finds duplicate keys, for the option that refuses them.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// Its hash is keyed at random, so no choice of keys can make it slow.
#[cfg(feature = "std")]
type Set = std::collections::HashSet<Box<str>>;
/// Without a source of randomness, a tree is what no choice of keys can make slow.
#[cfg(not(feature = "std"))]
type Set = alloc::collections::BTreeSet<Box<str>>;

/// Up to this many keys, comparing with each is cheaper than hashing and allocating.
const FEW: usize = 32;

/// The keys of the open objects. An object is forgotten when a key arrives that shows it to be
/// closed, so brackets cost nothing.
#[derive(Debug)]
pub(crate) struct SeenKeys {
    objects: Vec<Object>,
    /// The first few keys of each object, end to end, and where each ends.
    text: String,
    ends: Vec<usize>,
}

#[derive(Debug)]
struct Object {
    depth: usize,
    /// Where its keys start in `text` and `ends`.
    text_start: usize,
    first_key: usize,
    rest: Option<Box<Set>>,
}

impl SeenKeys {
    pub(crate) const fn new() -> Self {
        Self { objects: Vec::new(), text: String::new(), ends: Vec::new() }
    }

    /// Forgets the objects at `depth` and deeper.
    pub(crate) fn close(&mut self, depth: usize) {
        while let Some(object) = self.objects.pop_if(|object| object.depth >= depth) {
            self.text.truncate(object.text_start);
            self.ends.truncate(object.first_key);
        }
    }

    /// Starts the object at `depth`.
    pub(crate) fn open(&mut self, depth: usize) {
        self.close(depth);
        let (text_start, first_key) = (self.text.len(), self.ends.len());
        self.objects.push(Object { depth, text_start, first_key, rest: None });
    }

    /// Records a key of the object at `depth`, and says whether it is new there.
    pub(crate) fn insert(&mut self, depth: usize, key: &str) -> bool {
        self.close(depth + 1);
        let Some(object) = self.objects.last_mut() else { return true };
        let few = &self.ends[object.first_key..];
        let mut start = object.text_start;
        for &end in few {
            if end - start == key.len() && self.text.as_bytes()[start..end] == *key.as_bytes() {
                return false;
            }
            start = end;
        }
        if few.len() == FEW {
            return object.rest.get_or_insert_default().insert(key.into());
        }
        self.text.push_str(key);
        self.ends.push(self.text.len());
        true
    }

    #[inline]
    pub(crate) fn is_unused(&self) -> bool {
        self.objects.capacity() == 0
    }
}
