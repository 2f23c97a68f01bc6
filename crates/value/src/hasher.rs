//! The hash of a large map is keyed, so that a sender cannot choose keys that collide.

#[cfg(feature = "std")]
pub(crate) type KeyedHasher = std::hash::RandomState;

#[cfg(not(feature = "std"))]
pub(crate) use without_std::KeyedHasher;

/// `core` marks its SipHash as deprecated in favour of the one in `std`, which is not here.
#[cfg(not(feature = "std"))]
#[allow(deprecated)]
mod without_std {
    use core::hash::{BuildHasher, SipHasher};

    /// There is no source of randomness, so the key is made of a stack and a code address. It is as
    /// secret as the memory layout is.
    #[derive(Clone)]
    pub struct KeyedHasher(u64, u64);

    impl Default for KeyedHasher {
        fn default() -> Self {
            let (local, code) = (0_u8, Self::default as fn() -> Self);
            Self((&raw const local).addr() as u64, code as usize as u64)
        }
    }

    impl BuildHasher for KeyedHasher {
        type Hasher = SipHasher;

        fn build_hasher(&self) -> SipHasher {
            SipHasher::new_with_keys(self.0, self.1)
        }
    }
}
