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

mod classes;
mod masks;
mod record;
#[cfg(test)]
mod tests;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64};

use crate::index::{Index, Lead, MAX_WINDOW};
use crate::level::VectorLevel;
use classes::Classes;
pub(crate) use masks::Masks;

const BLOCK: usize = 64;

/// What one block needs to know of the byte before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Carry {
    /// How many quotes there have been: an odd number inside a string.
    quotes: u64,
    /// 1 after a backslash that starts an escape.
    escaped: u64,
    /// 1 after a byte that is neither a quote nor a separator.
    in_word: u64,
}

impl Carry {
    pub(crate) const BETWEEN_TOKENS: Self = Self { quotes: 0, escaped: 0, in_word: 0 };
    pub(crate) const IN_STRING: Self = Self { quotes: 1, ..Self::BETWEEN_TOKENS };
}

/// Fills `index` from the start of `window`, and returns how many bytes that covered: all of them,
/// unless that is more than `MAX_WINDOW`.
pub(crate) fn scan(
    level: VectorLevel,
    window: &[u8],
    carry: &mut Carry,
    index: &mut Index,
) -> usize {
    dispatch!(level.0, simd => scan_window(simd, window, carry, index))
}

/// Each step is a pass of its own over the window. In one loop they would make a chain of dependent
/// instructions so long that too few blocks would be in flight to keep the CPU busy.
#[inline(always)]
fn scan_window<S: Simd>(simd: S, window: &[u8], saved: &mut Carry, index: &mut Index) -> usize {
    let window = &window[..window.len().min(MAX_WINDOW)];
    let (blocks, tail) = window.as_chunks::<BLOCK>();
    let Index { leads, offsets, masks, len } = index;

    let mut carry = *saved;
    masks.start(carry);
    for (at, block) in blocks.iter().enumerate() {
        masks.note(at, Classes::of(u8x64::load_array_ref(simd, block)), BLOCK, &mut carry);
    }
    // The last 64 bytes can be read in place, though some belong to the block before. A copy has to
    // be stored in pieces and loaded whole, which stalls.
    let mut copy;
    let (last, skipped) = match window.last_chunk() {
        Some(last) => (last, BLOCK - tail.len()),
        None => {
            copy = [0; BLOCK];
            copy[..tail.len()].copy_from_slice(tail);
            (&copy, 0)
        }
    };
    if !tail.is_empty() {
        let classes = Classes::of(u8x64::load_array_ref(simd, last)).part(skipped, tail.len());
        masks.note(blocks.len(), classes, tail.len(), &mut carry);
    }
    *saved = carry;

    let marks = masks.marks(simd, window.len().div_ceil(BLOCK));
    let (mut count, mut base) = (0, 0);
    for (block, &marks) in blocks.iter().zip(marks) {
        prefetch_next_window(simd, block);
        count = record::record(simd, block, marks, base, (leads, offsets), count);
        base += BLOCK as u16;
    }
    if let Some(marks) = marks.get(blocks.len()) {
        count = record::record(
            simd,
            last,
            marks << skipped,
            base - skipped as u16,
            (leads, offsets),
            count,
        );
    }
    (leads[count], *len) = (Lead::REFILL.0, count);
    window.len()
}

/// Reading stops while the grammar works on a window, so the CPU's own prefetcher falls behind on
/// input that is not in the second-level cache.
#[inline(always)]
fn prefetch_next_window<S: Simd>(simd: S, block: &[u8; BLOCK]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        prefetch(sse2, block.as_ptr().wrapping_add(MAX_WINDOW));
    }
    let _ = (simd, block);
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// Only a hint, so the address need not be valid.
    #[inline(always)]
    fn prefetch(sse2: Sse2, address: *const u8) {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
);
