//! The list of marks that the scanner leaves for one window of text.

use stackjson_builder::IS_SMALL_BUILD;

/// The most marks that a window has, its sentinel included. A power of two, so that masking a
/// mark's number stands in for a bounds check.
pub(crate) const CAPACITY: usize = if IS_SMALL_BUILD { 256 } else { 4096 };

/// The most bytes in a window, which is little enough that they are still in a near cache when they
/// are read. A window ends sooner if its index is nearly full. In a small build, every byte of a
/// window fits in the index.
pub(crate) const MAX_WINDOW: usize = if IS_SMALL_BUILD { CAPACITY - 1 } else { 24 * 1024 };

/// Each look-up clamps the mark's number to this, in place of a bounds check. The compiler removes the
/// clamp wherever it knows that the number is only a few marks past one below `CAPACITY`.
const FURTHEST: usize = CAPACITY + 64;

/// The length of the arrays, which leaves room to look ahead and to store whole vectors.
pub(crate) const ENTRIES: usize = FURTHEST + 32;

/// How many bytes at the end of a window are copied.
pub(crate) const TAIL: usize = 64;

/// A byte that the lexer has to look at, such as the first of a token, or one of two sentinels that
/// UTF-8 never contains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark(pub u8);

impl Mark {
    /// The window is used up. No token starts like this, so whoever matches on a mark gets the
    /// test for the end of the window for free, in the arm for the unexpected.
    pub(crate) const REFILL: Self = Self(0xFF);
    /// The input has ended.
    pub const END: Self = Self(0xFE);
    /// A line has ended. Between tokens, this mark occurs only in JSON Lines.
    pub const LINE_FEED: Self = Self(b'\n');
}

/// Mark `i` is the byte `mark_bytes[i]`, at `offsets[i]` from the start of the window.
///
/// Keeping the byte beside its offset lets the grammar step over punctuation without touching the
/// text.
#[derive(Debug)]
pub(crate) struct MarkIndex {
    pub(crate) mark_bytes: [u8; ENTRIES],
    pub(crate) offsets: [u16; ENTRIES],
    /// Where the scanner has put the sentinel.
    pub(crate) len: usize,
    /// The last `TAIL` bytes of the window, or all of a shorter one at their end, and then padding.
    /// Code that reads whole vectors uses this copy where the text itself is too short.
    pub(crate) tail: [u8; 2 * TAIL],
}

impl MarkIndex {
    pub(crate) const fn new() -> Self {
        Self {
            mark_bytes: [Mark::REFILL.0; ENTRIES],
            offsets: [0; ENTRIES],
            len: 0,
            tail: [0; 2 * TAIL],
        }
    }

    /// The mark `AHEAD` marks after `at`.
    #[inline(always)]
    pub(crate) fn mark<const AHEAD: usize>(&self, at: usize) -> Mark {
        Mark(self.mark_bytes[at.min(FURTHEST) + AHEAD])
    }

    /// Whether the marks from `at` on are these three, which takes one comparison.
    #[inline(always)]
    pub(crate) fn has_marks(&self, at: usize, [first, second, third]: [u8; 3]) -> bool {
        self.mark_bytes[at.min(FURTHEST)..].first_chunk().is_some_and(|&four| {
            u32::from_le_bytes(four) << 8 == u32::from_le_bytes([0, first, second, third])
        })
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
        (self.mark_bytes[at], self.offsets[at]) = (Mark::END.0, offset as u16);
        self.tail[TAIL] = b' ';
    }

    /// Copies the end of `window` to the tail. The padding ends no number, until `end_input`.
    #[inline(always)]
    pub(crate) fn copy_tail(&mut self, window: &[u8]) {
        match window.last_chunk::<TAIL>() {
            Some(last) => copy_short(last, &mut self.tail[..TAIL]),
            None => copy_short(window, &mut self.tail[TAIL - window.len()..TAIL]),
        }
        self.tail[TAIL] = b'?';
    }

    /// Leaves one mark, at the start of the window.
    #[inline]
    pub(crate) fn set_only(&mut self, mark: Mark) {
        self.mark_bytes[0] = mark.0;
        self.mark_bytes[1] = Mark::REFILL.0;
        self.offsets[0] = 0;
    }
}

/// Copies up to 64 bytes. Parts of 16 that may overlap are quicker than a call to `memcpy`.
#[inline(always)]
fn copy_short(from: &[u8], to: &mut [u8]) {
    #[inline(always)]
    fn copy_ends(from: &[u8], to: &mut [u8]) {
        let last = from.len() - 16;
        to[..16].copy_from_slice(&from[..16]);
        to[last..].copy_from_slice(&from[last..]);
    }
    match from.len() {
        len @ 32.. => {
            copy_ends(&from[..32], &mut to[..32]);
            copy_ends(&from[len - 32..], &mut to[len - 32..]);
        }
        16.. => copy_ends(from, to),
        _ => to.copy_from_slice(from),
    }
}
