//! From the classes of each block to its marks.
//!
//! Only escapes and the count of quotes depend on all that came before, and they are settled a
//! block at a time. The rest is the same arithmetic on every block's masks, so it is done on several
//! blocks at once, with a mask in each lane of a vector.

use fearless_simd::prelude::*;
use fearless_simd::u64x4;

use super::classes::Classes;
use super::{BLOCK, Carry};
use crate::index::MAX_WINDOW;

const LANES: usize = 4;
/// One for the byte before the window, and enough to round up to whole vectors.
const LEN: usize = 1 + (MAX_WINDOW / BLOCK).next_multiple_of(LANES);

/// Entry `i + 1` of each array is for block `i`.
#[derive(Debug)]
pub(crate) struct Masks {
    /// Those that are not escaped.
    quotes: [u64; LEN],
    /// How many there were before the block.
    quotes_before: [u64; LEN],
    /// Punctuation and whitespace.
    separators: [u64; LEN],
    punctuation: [u64; LEN],
    /// Where a string has to be looked at: escapes and control characters.
    stops: [u64; LEN],
    marks: [u64; LEN],
}

impl Masks {
    pub(crate) const fn new() -> Self {
        let zeros = [0; LEN];
        Self {
            quotes: zeros,
            quotes_before: zeros,
            separators: zeros,
            punctuation: zeros,
            stops: zeros,
            marks: zeros,
        }
    }

    #[inline(always)]
    pub(super) fn start(&mut self, carry: Carry) {
        self.separators[0] = (carry.in_word ^ 1) << 63;
    }

    /// Notes a block whose first `len` bytes are text and whose others count as spaces.
    #[inline(always)]
    pub(super) fn note(&mut self, block: usize, classes: Classes, len: usize, carry: &mut Carry) {
        let Classes { mut quotes, backslashes, punctuation, whitespace, controls: mut stops } =
            classes;
        // Carries are taken at the last real byte: the filler would end a word or use up an escape.
        let last = |mask: u64| (mask >> (len - 1)) & 1;

        // Most blocks have no backslash, and the branch is cheaper than the arithmetic.
        if backslashes | carry.escaped != 0 {
            let escapes = escape_starts(backslashes & !carry.escaped);
            quotes &= !(escapes << 1 | carry.escaped);
            stops |= escapes;
            carry.escaped = last(escapes);
        }
        let at = block % (LEN - 1) + 1;
        (self.quotes[at], self.quotes_before[at], self.stops[at]) = (quotes, carry.quotes, stops);
        (self.punctuation[at], self.separators[at]) = (punctuation, punctuation | whitespace);
        carry.quotes += u64::from(quotes.count_ones());
        carry.in_word = last(!(punctuation | whitespace | quotes));
    }

    /// The marks of the first `blocks` blocks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn marks<S: Simd>(&mut self, simd: S, blocks: usize) -> &[u64] {
        let blocks = blocks.min(LEN - 1);
        for before in (0..blocks.div_ceil(LANES)).map(|group| group * LANES) {
            let at = before + 1;
            let (quotes, stops) = (lanes(simd, &self.quotes, at), lanes(simd, &self.stops, at));

            // A byte is in a string if an odd number of quotes is at or before it.
            let mut in_string = quotes ^ (lanes(simd, &self.quotes_before, at) & 1);
            for shift in [1, 2, 4, 8, 16, 32] {
                in_string ^= in_string << shift;
            }
            let breaks = lanes(simd, &self.separators, at) | quotes;
            let earlier = lanes(simd, &self.separators, before) | lanes(simd, &self.quotes, before);
            let word_starts = !breaks & (breaks << 1 | earlier >> 63);

            let outside = lanes(simd, &self.punctuation, at) | word_starts;
            let marks = quotes | (outside & !in_string) | (stops & in_string);
            marks.store_slice(&mut self.marks[at..at + LANES]);
        }
        &self.marks[1..=blocks]
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn lanes<S: Simd>(simd: S, masks: &[u64; LEN], at: usize) -> u64x4<S> {
    u64x4::from_slice(simd, &masks[at..at + LANES])
}

/// The first, third, fifth... backslash of each run: those that are not themselves escaped.
#[inline(always)]
fn escape_starts(backslashes: u64) -> u64 {
    const EVEN: u64 = 0x5555_5555_5555_5555;
    let run_starts = backslashes & !(backslashes << 1);
    // Adding its first bit to a run carries through it and clears it.
    let odd_runs = backslashes & !backslashes.wrapping_add(run_starts & !EVEN);
    backslashes & (EVEN ^ odd_runs)
}
