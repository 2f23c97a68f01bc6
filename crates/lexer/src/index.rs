//! The list of marks that the scanner leaves for one window of text.

/// Small enough that the text is still in the first-level cache when its tokens are read.
pub(crate) const MAX_WINDOW: usize = 8192;

/// The most marks that a window has, its sentinel included. A power of two, so that masking a
/// position stands in for a bounds check; small, so that it stays in the first-level cache.
pub(crate) const CAPACITY: usize = 2048;

/// The length of the arrays. Each look-up masks its position to this, and the compiler drops that
/// mask wherever the position is a few marks past one that was masked to `CAPACITY`.
const SLOTS: usize = 2 * CAPACITY;

/// The first byte of a token, or one of two sentinels that UTF-8 never contains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lead(pub u8);

impl Lead {
    /// The window is used up. No token starts like this, so whoever matches on a lead gets the
    /// test for the end of the window for free, in the arm for the unexpected.
    pub(crate) const REFILL: Self = Self(0xFF);
    /// The input has ended.
    pub const END: Self = Self(0xFE);
}

/// Mark `i` is the byte `leads[i]`, at `offsets[i]` from the start of the window.
///
/// Keeping the byte beside its offset lets the grammar step over punctuation without touching the
/// text. The slack after `CAPACITY` also takes the surplus of whole-vector stores.
#[derive(Debug)]
pub(crate) struct Index {
    pub(crate) leads: [u8; SLOTS + 4],
    pub(crate) offsets: [u16; SLOTS + 4],
    /// Where the scanner has put the sentinel.
    pub(crate) len: usize,
    /// The scanner's own room: the marks of each 64 bytes, as bits.
    pub(crate) masks: [u64; MAX_WINDOW / 64],
}

impl Index {
    pub(crate) const fn new() -> Self {
        Self {
            leads: [Lead::REFILL.0; SLOTS + 4],
            offsets: [0; SLOTS + 4],
            len: 0,
            masks: [0; MAX_WINDOW / 64],
        }
    }

    /// The lead `AHEAD` marks after `at`.
    #[inline(always)]
    pub(crate) fn lead<const AHEAD: usize>(&self, at: usize) -> Lead {
        Lead(self.leads[at % SLOTS + AHEAD])
    }

    /// The four leads from `at` on. Those after a sentinel are stale.
    #[inline(always)]
    pub(crate) fn four_leads(&self, at: usize) -> [u8; 4] {
        *self.leads[at % SLOTS..].first_chunk().unwrap_or(&[0; 4])
    }

    /// The offset `AHEAD` marks after `at`.
    #[inline(always)]
    pub(crate) fn offset<const AHEAD: usize>(&self, at: usize) -> u16 {
        self.offsets[at % SLOTS + AHEAD]
    }

    /// Says that the input ends where the window does, at `offset`.
    #[inline]
    pub(crate) fn end_input(&mut self, offset: usize) {
        let at = self.len % CAPACITY;
        (self.leads[at], self.offsets[at]) = (Lead::END.0, offset as u16);
    }

    /// Leaves one mark, at the start of the window.
    #[inline]
    pub(crate) fn set_only(&mut self, lead: Lead) {
        self.leads[0] = lead.0;
        self.leads[1] = Lead::REFILL.0;
        self.offsets[0] = 0;
    }
}
