//! Turns a block's mask of marks into entries of the index.

use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u8x16, u8x64, u16x8, u64x2};

use super::classes::{BLOCK, has_shuffle};
use crate::index::{CAPACITY, ENTRIES};

const HALF: usize = BLOCK / 2;
/// How many entries a block may write, surplus included.
const ROOM: usize = BLOCK + 16;
/// Up to this many marks are quicker to take one by one, as in a block inside a long string.
const FEW: usize = 8;
/// They are taken this many at a step.
const MARKS_PER_STEP: usize = 4;

/// Whether packing the selected bytes of a vector is one instruction.
#[inline(always)]
fn has_compress<S: Simd>(simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_avx512().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return {
        let _ = simd;
        false
    };
}

/// Appends the marks of the block at `base` to the `count` in the index, and returns the new count.
///
/// Each form writes more entries than there are marks, since a fixed amount of work costs less
/// than a mispredicted branch. The next block overwrites the surplus.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn append_marks<S: Simd>(
    simd: S,
    block: &[u8; BLOCK],
    marks: u64,
    base: u16,
    (mark_bytes, offsets): (&mut [u8; ENTRIES], &mut [u16; ENTRIES]),
    count: usize,
) -> usize {
    let found = marks.count_ones() as usize;
    let (mark_bytes, offsets) =
        (&mut mark_bytes[count % CAPACITY..][..ROOM], &mut offsets[count % CAPACITY..][..ROOM]);
    if has_compress(simd) {
        let positions =
            u8x64::from_fn(simd, |lane| lane as u8).compress(mask8x64::from_bitmask(simd, marks));
        let (bytes, more_bytes) = u8x64::load_array_ref(simd, block).swizzle_dyn(positions).split();
        let (low, high) = positions.widen();
        bytes.store_slice(&mut mark_bytes[..HALF]);
        (low + base).store_slice(&mut offsets[..HALF]);
        if found > HALF {
            more_bytes.store_slice(&mut mark_bytes[HALF..BLOCK]);
            (high + base).store_slice(&mut offsets[HALF..BLOCK]);
        }
    } else if has_shuffle(simd) && found > FEW {
        by_eights(simd, block, marks, base, mark_bytes, offsets);
    } else {
        one_by_one(block, marks, base, mark_bytes, offsets);
    }
    count + found
}

/// Packs each eight bytes with one shuffle, whose pattern is looked up by their eight bits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_eights<S: Simd>(
    simd: S,
    block: &[u8; BLOCK],
    marks: u64,
    base: u16,
    mark_bytes: &mut [u8],
    offsets: &mut [u16],
) {
    let (mut count, base) = (0, u16x8::splat(simd, base));
    for eighth in 0..8 {
        let bits = (marks >> (8 * eighth)) as u8;
        // Only the first half of the pattern counts.
        let pattern =
            u8x16::from_slice(simd, &SET_BITS.as_flattened()[8 * usize::from(bits)..][..16]);
        let positions = pattern + 8 * eighth as u8;
        let bytes = u8x16::from_slice(simd, &block[eighth / 2 * 16..][..16]);
        let packed: u64x2<S> = bytes.swizzle_dyn_within_blocks(positions & 0x0F).bitcast();
        mark_bytes[count..][..8].copy_from_slice(&packed[0].to_ne_bytes());
        (positions.widen().0 + base).store_slice(&mut offsets[count..][..8]);
        count += u64::from(bits).count_ones() as usize;
    }
}

#[inline(always)]
fn one_by_one(
    block: &[u8; BLOCK],
    mut marks: u64,
    base: u16,
    mark_bytes: &mut [u8],
    offsets: &mut [u16],
) {
    for (mark_bytes, offsets) in mark_bytes
        .as_chunks_mut::<MARKS_PER_STEP>()
        .0
        .iter_mut()
        .zip(offsets.as_chunks_mut::<MARKS_PER_STEP>().0)
    {
        for (mark, offset) in mark_bytes.iter_mut().zip(offsets) {
            let position = marks.trailing_zeros() as u16;
            (*mark, *offset) = (block[usize::from(position) % BLOCK], base.wrapping_add(position));
            marks &= marks.wrapping_sub(1);
        }
        if marks == 0 {
            break;
        }
    }
}

/// For each byte, the positions of its set bits; and a spare row, since two are loaded at once.
static SET_BITS: [[u8; 8]; 257] = {
    let (mut table, mut byte) = ([[0; 8]; 257], 0);
    while byte < 256 {
        let (mut bits, mut count) = (byte, 0);
        while bits != 0 {
            table[byte][count] = (bits as u8).trailing_zeros() as u8;
            (bits, count) = (bits & (bits - 1), count + 1);
        }
        byte += 1;
    }
    table
};
