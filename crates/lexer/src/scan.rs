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
mod index;
mod masks;
mod scalar;
mod strip;
#[cfg(test)]
mod tests;
mod wide;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64};
use stackjson_builder::IS_SMALL_BUILD;

use crate::level::VectorLevel;
use append::{append_block, append_strip};
use classes::{BLOCK, classify};
pub use index::Mark;
pub(crate) use index::{CAPACITY, MAX_WINDOW, MarkIndex, TAIL};
pub(crate) use masks::{Carry, LineFeeds};
use strip::STRIP;

/// Up to this length, a plain loop is done before vectors have been set up.
const MAX_TINY: usize = 4;

/// What the scanner keeps from one window to the next.
#[derive(Debug)]
pub(crate) struct Scanner {
    pub(crate) carry: Carry,
    pub(crate) line_feeds: LineFeeds,
}

impl Scanner {
    pub(crate) const fn new() -> Self {
        Self { carry: Carry::BETWEEN_TOKENS, line_feeds: LineFeeds::Whitespace }
    }

    /// Fills `index` with the marks of a window at the start of `text`, and gives the length of that
    /// window. Without a `level`, it uses no vectors.
    #[inline]
    pub(crate) fn scan(
        &mut self,
        level: Option<VectorLevel>,
        text: &[u8],
        index: &mut MarkIndex,
    ) -> usize {
        let text = &text[..text.len().min(MAX_WINDOW)];
        index.len = 0;
        let mut scanned = match level {
            Some(level) if text.len() >= STRIP => scan_strips(level, text, self, index),
            _ => 0,
        };
        // The strips have stopped for want of room in the index, or of a whole strip that they can take.
        if scanned < text.len() && (IS_SMALL_BUILD || has_room_for_two_strips(index.len)) {
            let end = text.len().min(scanned + STRIP);
            self.scan_short(level, &text[..end], scanned, index);
            scanned = end;
        } else if !IS_SMALL_BUILD {
            index.copy_tail(&text[..scanned]);
        }
        index.mark_bytes[index.len % CAPACITY] = Mark::REFILL.0;
        scanned
    }

    /// Appends the marks of `window` from `start` on, which is at most a strip. It adds no sentinel.
    #[inline(always)]
    pub(crate) fn scan_short(
        &mut self,
        level: Option<VectorLevel>,
        window: &[u8],
        start: usize,
        index: &mut MarkIndex,
    ) {
        debug_assert!(window.len() - start <= STRIP);
        // Only vectors and the fast path for numbers read the tail, and a small build has neither.
        if level.is_some() || !IS_SMALL_BUILD {
            index.copy_tail(window);
        }
        match level {
            Some(level) if window.len() > MAX_TINY => {
                scan_blocks(level, window, start, self, index)
            }
            _ => scalar::scan(window, start, &mut self.carry, self.line_feeds, index),
        }
    }
}

/// Whether a strip that is still to be appended and one more fit after `count` marks, even if every byte
/// of them is one.
#[inline(always)]
fn has_room_for_two_strips(count: usize) -> bool {
    count + 2 * STRIP < CAPACITY
}

/// Scans whole strips, and gives how many bytes that was.
#[inline(never)]
fn scan_strips(
    level: VectorLevel,
    text: &[u8],
    scanner: &mut Scanner,
    index: &mut MarkIndex,
) -> usize {
    dispatch!(level.0, simd => {
        let (mut finder, mut count, mut scanned) = (strip::Finder::new(simd, scanner), 0, 0);
        // Finding marks is one long chain of instructions. Each strip is appended only after that chain
        // has been started for the next, so that the CPU has work to do meanwhile.
        let strips = text.as_chunks().0;
        for at in 0.. {
            let is_found = match strips.get(at) {
                Some(strip) if has_room_for_two_strips(count) => finder.find(strip, at),
                _ => false,
            };
            if let Some(strip) = strips.get(at.wrapping_sub(1)) {
                count = append_strip(simd, strip, finder.marks(at - 1), scanned as u16, index, count);
                scanned += STRIP;
            }
            if !is_found {
                break;
            }
        }
        (scanner.carry, index.len) = (finder.carry(), count);
        scanned
    })
}

/// Scans from `start` on, a block at a time. This is all that a small message needs.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scan_blocks(
    level: VectorLevel,
    window: &[u8],
    start: usize,
    scanner: &mut Scanner,
    index: &mut MarkIndex,
) {
    // As one value, the arguments cost less to pass to the code for a level.
    let arguments = &mut (window, start, scanner, index);
    dispatch!(level.0, simd => scan_blocks_at(simd, arguments));
}

#[inline(always)]
fn scan_blocks_at<S: Simd>(
    simd: S,
    (window, start, scanner, index): &mut (&[u8], usize, &mut Scanner, &mut MarkIndex),
) {
    let (mut carry, mut count, line_feeds) = (scanner.carry, index.len, scanner.line_feeds);
    let (blocks, rest) = window[*start..].as_chunks();
    let mut base = *start as u16;
    for block in blocks {
        let marks = classify(u8x64::load_array_ref(simd, block))
            .marks_after(simd, &mut carry, line_feeds, 0);
        count = append_block(simd, block, marks, base, index, count);
        base += BLOCK as u16;
    }
    if !rest.is_empty() {
        // The last 64 bytes make a block, though some belong to the one before. They are read in place
        // if they can be, since the tail has only just been stored, and loading it stalls.
        let last = window.last_chunk().or(index.tail.first_chunk()).copied().unwrap_or([0; BLOCK]);
        let skipped = BLOCK - rest.len();
        let marks = classify(u8x64::load_array_ref(simd, &last))
            .marks_after(simd, &mut carry, line_feeds, skipped);
        count = append_block(simd, &last, marks, base.wrapping_sub(skipped as u16), index, count);
    }
    (scanner.carry, index.len) = (carry, count);
}
