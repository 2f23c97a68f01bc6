//! Each thread keeps one small buffer for its next writer.
//!
//! A short text is written there and then copied out at its exact length. That is one allocation,
//! where a new buffer would be allocated, zeroed and moved several times as it grew.

use alloc::vec::Vec;

/// The length and capacity of the buffer. All of it is initialised.
const BUFFER_BYTES: usize = 4096;

#[cfg(feature = "std")]
std::thread_local! {
    static IDLE: core::cell::Cell<Vec<u8>> = const { core::cell::Cell::new(Vec::new()) };
}

/// Whether a buffer is one that a thread can keep.
#[inline]
pub(crate) fn can_keep(buffer: &Vec<u8>) -> bool {
    cfg!(feature = "std") && buffer.capacity() == BUFFER_BYTES && buffer.len() == BUFFER_BYTES
}

/// The thread's buffer, or a new one like it. It may hold the text of an earlier writer.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn take() -> Vec<u8> {
    let idle = IDLE.try_with(core::cell::Cell::take).unwrap_or_default();
    if idle.is_empty() { alloc::vec![0; BUFFER_BYTES] } else { idle }
}

/// Keeps a buffer for the next call to [`take`], unless the thread is ending.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn keep(buffer: Vec<u8>) {
    let _ = IDLE.try_with(|idle| idle.set(buffer));
}

/// Without `std` there is nowhere to keep a buffer, so each writer starts with an empty one.
#[cfg(not(feature = "std"))]
pub(crate) fn take() -> Vec<u8> {
    Vec::new()
}

#[cfg(not(feature = "std"))]
pub(crate) fn keep(_: Vec<u8>) {}
