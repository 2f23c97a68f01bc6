//! The scanner: finds every byte at which the lexer has to look, 64 bytes at a step.
//!
//! Walking the text a byte at a time, one would mark:
//!
//! - outside strings, each of `[ ] { } , :` and the first byte of any other run of non-whitespace;
//! - the quotes that open and close a string;
//! - inside strings, each backslash that starts an escape, and each control character;
//! - for JSON Lines, also backslashes and control characters outside strings, so every line feed.
//!
//! So a string that needs no decoding is two adjacent quote marks, and is never read again. The
//! tests hold that simple walk. Here each class of byte becomes a 64-bit mask, and the walk becomes
//! arithmetic on masks, after Langdale and Lemire, "Parsing Gigabytes of JSON per Second" (2019).
//!
//! To need fewer masks, a control character that is not whitespace may be taken for a backslash or
//! for punctuation. Such a byte is an error, unless it is in a comment, separates records or is let
//! into a string by an option. The text after it is then scanned again, so no wrong mark is used.

mod append;
mod classes;
mod groups;
mod masks;
mod scalar;
#[cfg(test)]
mod tests;
mod wide;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64};

use crate::index::{CAPACITY, Index, MAX_WINDOW, Mark};
use crate::level::VectorLevel;
use append::append_marks;
use classes::{BLOCK, classify};
use groups::{Group, GroupMasks, WindowMarks};
pub(crate) use masks::{Carry, LineFeeds};

/// What the scanner keeps from one window to the next.
#[derive(Debug)]
pub(crate) struct Scanner {
    pub(crate) carry: Carry,
    pub(crate) line_feeds: LineFeeds,
    masks: GroupMasks,
}

impl Scanner {
    pub(crate) const fn new() -> Self {
        let masks = GroupMasks::new();
        Self { carry: Carry::BETWEEN_TOKENS, line_feeds: LineFeeds::Whitespace, masks }
    }

    /// Fills `index` with the marks of `window`, which has at most `MAX_WINDOW` bytes. Without a
    /// `level`, it uses no vectors.
    #[inline]
    pub(crate) fn scan(&mut self, level: Option<VectorLevel>, window: &[u8], index: &mut Index) {
        let window = &window[..window.len().min(MAX_WINDOW)];
        index.len = 0;
        match level {
            Some(level) => self.scan_vectors(level, window, index),
            None => scalar::scan(window, &mut self.carry, self.line_feeds, index),
        }
        index.mark_bytes[index.len % CAPACITY] = Mark::REFILL.0;
    }

    #[inline]
    fn scan_vectors(&mut self, level: VectorLevel, window: &[u8], index: &mut Index) {
        let grouped = match window.as_chunks().0.as_chunks().0 {
            [] => 0,
            groups => dispatch!(level.0, simd => scan_groups(simd, groups, self, index)),
        };
        if grouped < window.len() {
            scan_rest(level, window, grouped, self, index);
        }
    }

    /// Fills `index` with the marks of a short document, but adds no sentinel.
    #[inline(always)]
    pub(crate) fn scan_message(
        &mut self,
        level: Option<VectorLevel>,
        message: &[u8],
        index: &mut Index,
    ) {
        (self.carry, index.len) = (Carry::BETWEEN_TOKENS, 0);
        match level {
            Some(level) => scan_rest(level, message, 0, self, index),
            None => scalar::scan(message, &mut self.carry, self.line_feeds, index),
        }
    }
}

/// Scans whole groups, and gives how many bytes that was. Classifying, finding the marks and
/// recording them are separate passes. As one loop they would form a long chain of dependent
/// instructions, and the CPU could not overlap enough blocks to stay busy.
#[inline(always)]
fn scan_groups<S: Simd>(
    simd: S,
    groups: &[Group],
    scanner: &mut Scanner,
    index: &mut Index,
) -> usize {
    let Index { mark_bytes, offsets, len } = index;
    let Scanner { carry, line_feeds, masks } = scanner;
    let WindowMarks { by_block, occupied } = masks.find_marks(simd, groups, carry, *line_feeds);
    let (blocks, mut count) = (groups.as_flattened(), 0);
    if occupied.count_ones() as usize > by_block.len() * 3 / 4 {
        let mut base = 0;
        for (block, &marks) in blocks.iter().zip(by_block) {
            count = append_marks(simd, block, marks, base, (mark_bytes, offsets), count);
            base += BLOCK as u16;
        }
    } else {
        // Inside long strings most blocks have no mark. Going by bits passes them without a branch.
        for (first, mut bits) in [(0, occupied as u64), (64, (occupied >> 64) as u64)] {
            while bits != 0 {
                let at = first + bits.trailing_zeros() as usize;
                let base = (at * BLOCK) as u16;
                count = append_marks(
                    simd,
                    &blocks[at],
                    by_block[at],
                    base,
                    (mark_bytes, offsets),
                    count,
                );
                bits &= bits - 1;
            }
        }
    }
    *len = count;
    by_block.len() * BLOCK
}

/// `scan_blocks`, compiled once for each level.
#[inline(never)]
fn scan_rest(
    level: VectorLevel,
    window: &[u8],
    start: usize,
    scanner: &mut Scanner,
    index: &mut Index,
) {
    dispatch!(level.0, simd => scan_blocks(simd, window, start, scanner, index));
}

/// Scans from `start` on, a block at a time. This is all that a small message needs.
#[inline(always)]
fn scan_blocks<S: Simd>(
    simd: S,
    window: &[u8],
    start: usize,
    scanner: &mut Scanner,
    index: &mut Index,
) {
    let Index { mark_bytes, offsets, len } = index;
    let (mut carry, mut count, mut start) = (scanner.carry, *len, start);
    let line_feeds = scanner.line_feeds;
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
        let marks = classify(u8x64::load_array_ref(simd, block))
            .marks_after(simd, &mut carry, line_feeds, skipped);
        let base = start.wrapping_sub(skipped) as u16;
        count = append_marks(simd, block, marks, base, (mark_bytes, offsets), count);
        start += BLOCK;
    }
    (scanner.carry, *len) = (carry, count);
}
