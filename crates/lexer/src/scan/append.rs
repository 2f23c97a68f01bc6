//! Turns masks of marks into entries of the index.
//!
//! The simple way takes the lowest bit of a mask until none is left, but the end of that loop is
//! mispredicted for most blocks. So where the CPU can, one shuffle packs all the marked bytes of a
//! vector, and the whole vector is stored. The next store overwrites the surplus.
//!
//! Each function takes how many entries the index has, and gives the new count. A `base` is the offset
//! of the text from the start of the window.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, mask8x64, u8x16, u8x64, u16x16, u64x2, u64x8};

use super::classes::{BLOCK, has_shuffle};
use super::index::{CAPACITY, MarkIndex};
use super::strip::{BLOCKS, STRIP};
use super::wide::Lanes;

/// How many bytes an ordinary shuffle packs at once.
const PIECE: usize = 16;

/// With this many of a strip's 64 pieces empty, finding the others is quicker than packing them all.
const MIN_EMPTY_PIECES: u32 = 14;

/// Whether packing the selected bytes of a whole block is one instruction.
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

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn append_strip<S: Simd>(
    simd: S,
    strip: &[u8; STRIP],
    marks: &[Lanes; 2],
    base: u16,
    index: &mut MarkIndex,
    mut count: usize,
) -> usize {
    let halves = marks.each_ref().map(
        #[inline(always)]
        |lanes| u64x8::load_array_ref(simd, lanes),
    );
    if has_compress(simd) || !has_shuffle(simd) {
        let empty = halves[0].simd_eq(0).to_bitmask() | halves[1].simd_eq(0).to_bitmask() << 8;
        for at in set_bits(!empty % (1 << BLOCKS)) {
            let (at, blocks) = (at % BLOCKS, strip.as_chunks().0);
            let base = base + (at * BLOCK) as u16;
            count = append_block(simd, &blocks[at], marks.as_flattened()[at], base, index, count);
        }
        return count;
    }
    // Within long strings and indentation, many pieces have no mark.
    let (low, high): (i16x32<S>, i16x32<S>) = (halves[0].bitcast(), halves[1].bitcast());
    let empty = simd.saturating_narrow_i16x32(low, high).simd_eq(0).to_bitmask();
    let bits: [[u8; 64]; 2] = [low.to_bytes().into(), high.to_bytes().into()];
    let (bits, pieces) = (bits.as_flattened().as_chunks::<2>().0, strip.as_chunks().0);
    if empty.count_ones() < MIN_EMPTY_PIECES {
        let mut base = u16x16::splat(simd, base);
        for (bits, pieces) in bits.as_chunks::<4>().0.iter().zip(pieces.as_chunks::<4>().0) {
            count %= CAPACITY;
            for (bits, piece) in bits.iter().zip(pieces) {
                count = append_piece(simd, piece, bits, base, index, count);
                base += PIECE as u16;
            }
        }
        return count;
    }
    for at in set_bits(!empty) {
        let base = u16x16::splat(simd, base + (at * PIECE) as u16);
        count = append_piece(simd, &pieces[at], &bits[at], base, index, count % CAPACITY);
    }
    count
}

/// The positions of the set bits, lowest first.
#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let lowest = core::num::NonZero::new(bits)?.trailing_zeros();
            bits &= bits - 1;
            Some(lowest as usize)
        },
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn append_block<S: Simd>(
    simd: S,
    block: &[u8; BLOCK],
    marks: u64,
    base: u16,
    index: &mut MarkIndex,
    count: usize,
) -> usize {
    let mut count = count % CAPACITY;
    if has_compress(simd) {
        compress_block(simd, block, marks, base, index, count)
    } else if has_shuffle(simd) {
        let mut base = u16x16::splat(simd, base);
        for at in 0..BLOCK / PIECE {
            let bits = ((marks >> (at * PIECE)) as u16).to_le_bytes();
            count = append_piece(simd, &block.as_chunks().0[at], &bits, base, index, count);
            base += PIECE as u16;
        }
        count
    } else {
        for at in set_bits(marks) {
            (index.mark_bytes[count], index.offsets[count]) =
                (block[at], base.wrapping_add(at as u16));
            count += 1;
        }
        count
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn compress_block<S: Simd>(
    simd: S,
    block: &[u8; BLOCK],
    marks: u64,
    base: u16,
    index: &mut MarkIndex,
    count: usize,
) -> usize {
    const HALF: usize = BLOCK / 2;
    let found = marks.count_ones() as usize;
    let (mark_bytes, offsets) = (&mut index.mark_bytes[count..], &mut index.offsets[count..]);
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
    count + found
}

/// The pattern for the shuffle joins two rows of tables, one for each byte of the mask. The second row
/// is loaded from before its start, where there are zeros, which moves it past the first.
#[cfg_attr(not(debug_assertions), inline(always))]
fn append_piece<S: Simd>(
    simd: S,
    piece: &[u8; PIECE],
    &[low, high]: &[u8; 2],
    base: u16x16<S>,
    index: &mut MarkIndex,
    count: usize,
) -> usize {
    let (low, high) = (usize::from(low), usize::from(high));
    let shift = low.count_ones() as usize;
    let first: u8x16<S> = u64x2::load_array(simd, [FIRST_HALF[low], 0]).bitcast();
    let positions =
        first | u8x16::from_slice(simd, &SECOND_HALF[(high + 1) * PIECE - shift..][..PIECE]);
    let bytes = u8x16::load_array_ref(simd, piece).swizzle_dyn_within_blocks(positions);
    bytes.store_slice(&mut index.mark_bytes[count..][..PIECE]);
    let (first, second) = positions.widen();
    (first.combine(second) + base).store_slice(&mut index.offsets[count..][..PIECE]);
    count + shift + high.count_ones() as usize
}

/// For each byte, the positions of its set bits.
static FIRST_HALF: [u64; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = u64::from_ne_bytes(positions_of(byte as u8, 0));
        byte += 1;
    }
    table
};

/// After a row of zeros, a row for each byte: the positions of its set bits from 8 on, and then zeros.
static SECOND_HALF: [u8; 257 * PIECE] = {
    let (mut table, mut at) = ([0; 257 * PIECE], 0);
    while at < 256 * 8 {
        table[(at / 8 + 1) * PIECE + at % 8] = positions_of((at / 8) as u8, 8)[at % 8];
        at += 1;
    }
    table
};

const fn positions_of(mut bits: u8, first: u8) -> [u8; 8] {
    let (mut positions, mut count) = ([0; 8], 0);
    while bits != 0 {
        positions[count] = first + bits.trailing_zeros() as u8;
        (bits, count) = (bits & (bits - 1), count + 1);
    }
    positions
}
