//! The scanner: finds every byte at which the lexer has to look, 64 bytes at a step.
//!
//! Walking the text a byte at a time, one would mark:
//!
//! - outside strings, each of `[ ] { } , :` and the first byte of any other run of non-whitespace;
//! - the quotes that open and close a string;
//! - inside strings, each backslash that starts an escape, and each control character.
//!
//! So a string that needs no decoding is two adjacent quote marks, and is never read again. The
//! tests hold that simple walk. Here each class of byte becomes a 64-bit mask, and the walk becomes
//! arithmetic on masks, after Langdale and Lemire, "Parsing Gigabytes of JSON per Second" (2019).
//!
//! To need fewer masks, a control character that is not whitespace may be taken for a backslash or
//! for punctuation. Such a byte is an error everywhere but in a comment, after which the text is
//! scanned again, so no mark after it is ever used.

mod classes;
mod groups;
mod masks;
mod record;
#[cfg(test)]
mod tests;
mod wide;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64};

use crate::index::{CAPACITY, Index, Lead, MAX_WINDOW};
use crate::level::VectorLevel;
use classes::classify;
pub(crate) use groups::Masks;
use groups::{Group, Marks};
use record::record;

const BLOCK: usize = 64;

/// What one block needs to know of the byte before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Carry {
    /// 1 inside a string.
    in_string: u64,
    /// 1 after a backslash that starts an escape.
    escaped: u64,
    /// 1 after whitespace, punctuation or a quote.
    after_break: u64,
}

impl Carry {
    pub(crate) const BETWEEN_TOKENS: Self = Self { in_string: 0, escaped: 0, after_break: 1 };
    pub(crate) const IN_STRING: Self = Self { in_string: 1, ..Self::BETWEEN_TOKENS };
}

/// Fills `index` from the start of `window`, and returns how many bytes that covered: all of them,
/// unless that is more than `MAX_WINDOW`.
#[inline]
pub(crate) fn scan(
    level: VectorLevel,
    window: &[u8],
    carry: &mut Carry,
    index: &mut Index,
) -> usize {
    let window = &window[..window.len().min(MAX_WINDOW)];
    index.len = 0;
    let grouped = match window.as_chunks().0.as_chunks().0 {
        [] => 0,
        groups => dispatch!(level.0, simd => scan_groups(simd, groups, carry, index)),
    };
    if grouped < window.len() {
        dispatch!(level.0, simd => scan_blocks(simd, window, grouped, carry, index));
    }
    index.leads[index.len % CAPACITY] = Lead::REFILL.0;
    window.len()
}

/// Scans whole groups, and gives how many bytes that was. Each step is a pass of its own: in one
/// loop they would make so long a chain that too few blocks would be in flight to keep the CPU busy.
#[inline(always)]
fn scan_groups<S: Simd>(simd: S, groups: &[Group], carry: &mut Carry, index: &mut Index) -> usize {
    let Index { leads, offsets, masks, len } = index;
    let Marks { by_block, occupied } = masks.find_marks(simd, groups, carry);
    let (blocks, mut count) = (groups.as_flattened(), 0);
    if occupied.count_ones() as usize > by_block.len() * 3 / 4 {
        let mut base = 0;
        for (block, &marks) in blocks.iter().zip(by_block) {
            count = record(simd, block, marks, base, (leads, offsets), count);
            base += BLOCK as u16;
        }
    } else {
        // Inside long strings most blocks have no mark. Going by bits passes them without a branch.
        for (first, mut bits) in [(0, occupied as u64), (64, (occupied >> 64) as u64)] {
            while bits != 0 {
                let at = first + bits.trailing_zeros() as usize;
                let base = (at * BLOCK) as u16;
                count = record(simd, &blocks[at], by_block[at], base, (leads, offsets), count);
                bits &= bits - 1;
            }
        }
    }
    *len = count;
    by_block.len() * BLOCK
}

/// Scans from `start` on, a block at a time. This is all that a small message needs.
#[inline(always)]
fn scan_blocks<S: Simd>(
    simd: S,
    window: &[u8],
    start: usize,
    saved: &mut Carry,
    index: &mut Index,
) {
    let Index { leads, offsets, len, .. } = index;
    let (mut carry, mut count, mut start) = (*saved, *len, start);
    let mut copy;
    // The last 64 bytes can be read in place, though some belong to the block before. A copy has to
    // be stored in pieces and loaded whole, which stalls.
    let last = match window.last_chunk() {
        Some(last) => last,
        None => {
            copy = [0; BLOCK];
            copy[BLOCK - window.len()..].copy_from_slice(window);
            &copy
        }
    };
    while let Some(rest @ [_, ..]) = window.get(start..) {
        let (block, skipped) =
            rest.first_chunk().map_or_else(|| (last, BLOCK - rest.len()), |block| (block, 0));
        let marks =
            classify(u8x64::load_array_ref(simd, block)).marks_after(simd, &mut carry, skipped);
        let base = start.wrapping_sub(skipped) as u16;
        count = record(simd, block, marks, base, (leads, offsets), count);
        start += BLOCK;
    }
    (*saved, *len) = (carry, count);
}
