//! Sorts the bytes of a block into the classes that the scanner cares about.

use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u8x16, u8x64};

use super::masks::Classes;

/// How many bytes the scanner classifies at once: one for each bit of a mask.
pub(super) const BLOCK: usize = 64;

const SPACES: [u8; 5] = *b" \t\n\r\"";
/// The punctuation. Each byte is compared with its bit 0x20 set, which turns brackets into braces.
const PUNCTUATION: [u8; 5] = *b"{},:\"";

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn classify<S: Simd>(block: u8x64<S>) -> Classes<u64> {
    let folded = block | 0x20;
    let (spaces_and_quotes, punctuation_and_quotes) = if has_shuffle(block.simd) {
        (
            in_table(block, block, const { by_low_nibble(SPACES) }),
            in_table(folded, block, const { by_low_nibble(PUNCTUATION) }),
        )
    } else {
        (any_of(block, SPACES), any_of(folded, PUNCTUATION))
    };
    Classes {
        spaces_and_quotes,
        punctuation_and_quotes,
        backslashes_and_controls: backslashes_and_controls(block),
    }
}

/// Whether a table look-up is one instruction, and so cheaper than five comparisons.
#[inline(always)]
pub(super) fn has_shuffle<S: Simd>(simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_sse4_2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return !simd.level().is_fallback();
}

/// A table in which a byte finds itself, by its low four bits, only if it is one of `members`.
const fn by_low_nibble(members: [u8; 5]) -> [u8; 16] {
    let mut table = [0; 16];
    // Zero would match the zero byte, but only in the first slot.
    table[0] = 1;
    let mut member = 0;
    while member < members.len() {
        table[(members[member] & 0x0F) as usize] = members[member];
        member += 1;
    }
    table
}

// Without optimisation each vector operation takes kilobytes of stack, so each has its own frame.

#[cfg_attr(not(debug_assertions), inline(always))]
fn backslashes_and_controls<S: Simd>(block: u8x64<S>) -> u64 {
    (block.simd_lt(0x20) | block.simd_eq(b'\\')).to_bitmask()
}

/// The bytes that equal what the low four bits of `indices` find in `table`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_table<S: Simd>(bytes: u8x64<S>, indices: u8x64<S>, table: [u8; 16]) -> u64 {
    // On x86 a shuffle reads only those bits, and gives zero for a byte outside ASCII.
    let is_x86 = cfg!(any(target_arch = "x86", target_arch = "x86_64"));
    bytes.simd_eq(look_up(table, if is_x86 { indices } else { indices & 0x0F })).to_bitmask()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn look_up<S: Simd>(table: [u8; 16], nibbles: u8x64<S>) -> u8x64<S> {
    u8x64::block_splat(u8x16::load_array(nibbles.simd, table)).swizzle_dyn_within_blocks(nibbles)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn any_of<S: Simd, const N: usize>(block: u8x64<S>, members: [u8; N]) -> u64 {
    let mut found = mask8x64::splat(block.simd, false);
    for member in members {
        found |= block.simd_eq(member);
    }
    found.to_bitmask()
}
