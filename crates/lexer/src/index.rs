//! The list of marks that the scanner leaves for one window of text.

use crate::scan::Masks;

/// The most marks that a window has, its sentinel included. A power of two, so that masking a
/// position stands in for a bounds check. An unoptimised build makes an index on the call stack, so
/// a larger one would not fit in 64 KiB.
pub(crate) const CAPACITY: usize = 8192;

/// The most bytes in a window, every one of which may be a mark. That is whole groups of blocks, and
/// little enough that the text and its index are still in the first-level cache when they are read.
pub const MAX_WINDOW: usize = CAPACITY - 512;

/// Each look-up holds its position to this, and the compiler drops that step wherever the position
/// is a few marks past one that was masked.
const FURTHEST: usize = CAPACITY + 64;

/// The length of the arrays, which leaves room to look ahead and to store whole vectors.
pub(crate) const SLOTS: usize = FURTHEST + 32;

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

/// Three leads in a row, which one comparison can match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leads(u32);

impl Leads {
    /// Equal to no leads.
    pub const NONE: Self = Self(1);

    pub const fn of([first, second, third]: [u8; 3]) -> Self {
        Self(u32::from_le_bytes([0, first, second, third]))
    }
}

/// Mark `i` is the byte `leads[i]`, at `offsets[i]` from the start of the window.
///
/// Keeping the byte beside its offset lets the grammar step over punctuation without touching the
/// text.
#[derive(Debug)]
pub(crate) struct Index {
    pub(crate) leads: [u8; SLOTS],
    pub(crate) offsets: [u16; SLOTS],
    /// Where the scanner has put the sentinel.
    pub(crate) len: usize,
    /// The scanner's own room.
    pub(crate) masks: Masks,
}

impl Index {
    pub(crate) const fn new() -> Self {
        Self { leads: [Lead::REFILL.0; SLOTS], offsets: [0; SLOTS], len: 0, masks: Masks::new() }
    }

    /// The lead `AHEAD` marks after `at`.
    #[inline(always)]
    pub(crate) fn lead<const AHEAD: usize>(&self, at: usize) -> Lead {
        Lead(self.leads[at.min(FURTHEST) + AHEAD])
    }

    /// The leads from `at` on. Those after a sentinel are stale.
    #[inline(always)]
    pub(crate) fn three_leads(&self, at: usize) -> Leads {
        let four = self.leads[at.min(FURTHEST)..].first_chunk().unwrap_or(&[0; 4]);
        Leads(u32::from_le_bytes(*four) << 8)
    }

    /// The offset `AHEAD` marks after `at`.
    #[inline(always)]
    pub(crate) fn offset<const AHEAD: usize>(&self, at: usize) -> u16 {
        self.offsets[at.min(FURTHEST) + AHEAD]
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
