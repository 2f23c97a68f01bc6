//! Measures the heap, in a program whose global allocator is `stats_alloc::INSTRUMENTED_SYSTEM`.

use stats_alloc::INSTRUMENTED_SYSTEM as HEAP;

/// The heap as it was at some time.
pub(crate) struct Baseline(usize);

impl Baseline {
    pub(crate) fn now() -> Self {
        assert!(HEAP.stats().allocations > 0, "the global allocator does not count");
        Self(live_bytes())
    }

    /// How many more bytes are allocated, and not yet freed, than were then.
    pub(crate) fn growth(&self) -> usize {
        live_bytes().saturating_sub(self.0)
    }
}

fn live_bytes() -> usize {
    let stats = HEAP.stats();
    stats.bytes_allocated.wrapping_sub(stats.bytes_deallocated)
}
