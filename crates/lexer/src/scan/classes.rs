//! Sorts the bytes of a block into the classes that the scanner cares about.

use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u8x16, u8x64};

/// One bit for each byte of a block, the lowest for the first.
pub(super) struct Classes {
    pub(super) quotes: u64,
    pub(super) backslashes: u64,
    pub(super) punctuation: u64,
    pub(super) whitespace: u64,
    pub(super) controls: u64,
}

impl Classes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of<S: Simd>(block: u8x64<S>) -> Self {
        let controls = controls(block);
        // Setting this bit turns brackets into braces. It also turns two control characters into
        // a comma and a colon, which are taken out again below.
        let folded = block | 0x20;
        let (punctuation, whitespace) = if has_shuffle(block.simd) {
            (
                in_table(folded, block, const { by_low_nibble(*b"{},:") }),
                in_table(block, block, const { by_low_nibble(*b" \t\n\r") }),
            )
        } else {
            (any_of(folded, *b"{},:"), any_of(block, *b" \t\n\r"))
        };
        Self {
            quotes: any_of(block, *b"\""),
            backslashes: any_of(block, *b"\\"),
            punctuation: punctuation & !controls,
            whitespace,
            controls,
        }
    }

    /// The classes of `len` bytes from `start` on, followed by whitespace.
    #[inline(always)]
    pub(super) fn part(self, start: usize, len: usize) -> Self {
        let kept = !(u64::MAX << len);
        let part = |mask: u64| mask >> start & kept;
        Self {
            quotes: part(self.quotes),
            backslashes: part(self.backslashes),
            punctuation: part(self.punctuation),
            whitespace: part(self.whitespace) | !kept,
            controls: part(self.controls),
        }
    }
}

/// Whether a table look-up is one instruction, and so cheaper than four comparisons.
#[inline(always)]
pub(super) fn has_shuffle<S: Simd>(simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_sse4_2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return !simd.level().is_fallback();
}

/// A table in which a byte finds itself, by its low four bits, only if it is one of `members`.
const fn by_low_nibble(members: [u8; 4]) -> [u8; 16] {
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
fn controls<S: Simd>(block: u8x64<S>) -> u64 {
    block.simd_lt(0x20).to_bitmask()
}

/// The bytes that equal what the low four bits of `indices` find in `table`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_table<S: Simd>(bytes: u8x64<S>, indices: u8x64<S>, table: [u8; 16]) -> u64 {
    bytes.simd_eq(look_up(table, indices & 0x0F)).to_bitmask()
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
