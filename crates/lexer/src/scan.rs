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
mod record;
#[cfg(test)]
mod tests;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64};

use crate::index::{CAPACITY, Index, Lead, MAX_WINDOW};
use crate::level::VectorLevel;
use classes::Classes;

const BLOCK: usize = 64;

/// What one block needs to know of the byte before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Carry {
    /// All ones inside a string.
    in_string: u64,
    /// 1 after a backslash that starts an escape.
    escaped: u64,
    /// 1 after a byte of a number, a literal or other bare text.
    in_word: u64,
}

impl Carry {
    pub(crate) const BETWEEN_TOKENS: Self = Self { in_string: 0, escaped: 0, in_word: 0 };
    pub(crate) const IN_STRING: Self = Self { in_string: u64::MAX, ..Self::BETWEEN_TOKENS };
}

/// Fills `index` from the start of `window`, and returns how many bytes that covered: all of them,
/// unless that is more than `MAX_WINDOW` or the index filled up first.
pub(crate) fn scan(
    level: VectorLevel,
    window: &[u8],
    carry: &mut Carry,
    index: &mut Index,
) -> usize {
    dispatch!(level.0, simd => scan_window(simd, window, carry, index))
}

#[inline(always)]
fn scan_window<S: Simd>(simd: S, window: &[u8], saved: &mut Carry, index: &mut Index) -> usize {
    const FULL: usize = CAPACITY - BLOCK;
    let (blocks, tail) = window.as_chunks::<BLOCK>();
    let mut carry = *saved;

    // Finding a block's marks and recording them are each a long chain of dependent steps. In one
    // loop the chains would join, and too few blocks would be in flight to keep the CPU busy.
    let (mut found, mut scanned) = (0, 0);
    for (block, marks) in blocks.iter().zip(&mut index.masks) {
        *marks =
            find_marks(simd, Classes::of(u8x64::load_array_ref(simd, block)), BLOCK, &mut carry);
        found += marks.count_ones() as usize;
        scanned += 1;
        if found >= FULL {
            break;
        }
    }
    let (mut count, mut done) = (0, 0);
    for (block, at) in blocks[..scanned].iter().zip(0..MAX_WINDOW / BLOCK) {
        prefetch_next_window(simd, block);
        count = record::record(simd, block, index.masks[at], done as u16, index, count);
        done += BLOCK;
    }

    if count < FULL && scanned == blocks.len() && !tail.is_empty() {
        // The last 64 bytes can be read in place, though some have been scanned. A copy has to
        // be stored in pieces and loaded whole, which stalls.
        let mut copy;
        let (block, skipped) = match window.last_chunk() {
            Some(block) => (block, BLOCK - tail.len()),
            None => {
                copy = [0; BLOCK];
                copy[..tail.len()].copy_from_slice(tail);
                (&copy, 0)
            }
        };
        let classes = Classes::of(u8x64::load_array_ref(simd, block)).part(skipped, tail.len());
        let marks = find_marks(simd, classes, tail.len(), &mut carry) << skipped;
        count = record::record(simd, block, marks, (done - skipped) as u16, index, count);
        done += tail.len();
    }
    index.leads[count] = Lead::REFILL.0;
    index.len = count;
    *saved = carry;
    done
}

/// The marks of a block whose first `len` bytes are text and whose others count as spaces.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_marks<S: Simd>(simd: S, classes: Classes, len: usize, carry: &mut Carry) -> u64 {
    let Classes { quotes, backslashes, punctuation, whitespace, controls } = classes;
    // Carries are taken at the last real byte: the filler would end a word or use up an escape.
    let last = |mask: u64| (mask >> (len - 1)) & 1;

    let (mut quotes, mut escapes) = (quotes, 0);
    // Most blocks have no backslash, and the branch is cheaper than the arithmetic.
    if backslashes | carry.escaped != 0 {
        escapes = escape_starts(backslashes & !carry.escaped);
        quotes &= !(escapes << 1 | carry.escaped);
        carry.escaped = last(escapes);
    }

    let in_string = prefix_xor(simd, quotes) ^ carry.in_string;
    carry.in_string = (in_string.cast_signed() >> 63).cast_unsigned();

    let words = !(punctuation | whitespace | quotes | in_string);
    let word_starts = words & !(words << 1 | carry.in_word);
    carry.in_word = last(words);

    (punctuation & !in_string) | word_starts | quotes | ((escapes | controls) & in_string)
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

/// Sets each bit that has an odd number of set bits at or below it: from an opening quote up to
/// the byte before its closing one.
#[inline(always)]
fn prefix_xor<S: Simd>(simd: S, mut bits: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        return carryless_times_ones(avx512, bits);
    }
    let _ = simd;
    for shift in [1, 2, 4, 8, 16, 32] {
        bits ^= bits << shift;
    }
    bits
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// One multiplication instead of twelve dependent steps.
    #[inline(always)]
    fn carryless_times_ones(avx512: Avx512, bits: u64) -> u64 {
        use core::arch::x86_64::{
            _mm_clmulepi64_si128, _mm_cvtsi64_si128, _mm_cvtsi128_si64, _mm_set1_epi8,
        };
        let bits = _mm_cvtsi64_si128(bits.cast_signed());
        _mm_cvtsi128_si64(_mm_clmulepi64_si128::<0>(bits, _mm_set1_epi8(-1))).cast_unsigned()
    }
);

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
