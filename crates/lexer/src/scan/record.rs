//! Turns a block's mask of marks into entries of the index.

use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u8x64};

use super::BLOCK;
use crate::index::{CAPACITY, Index};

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
/// Both forms write more entries than there are marks, since a fixed amount of work costs less
/// than a mispredicted branch. The next block overwrites the surplus.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn record<S: Simd>(
    simd: S,
    block: &[u8; BLOCK],
    mut marks: u64,
    base: u16,
    index: &mut Index,
    count: usize,
) -> usize {
    let found = marks.count_ones() as usize;
    let offsets = &mut index.offsets[count..count + BLOCK];
    if has_compress(simd) {
        let mask = mask8x64::from_bitmask(simd, marks);
        let leads = u8x64::load_array_ref(simd, block).compress(mask);
        leads.store_slice(&mut index.leads[count..count + BLOCK]);
        let (low, high) = u8x64::from_fn(simd, |lane| lane as u8).compress(mask).widen();
        (low + base).store_slice(&mut offsets[..BLOCK / 2]);
        if found > BLOCK / 2 {
            (high + base).store_slice(&mut offsets[BLOCK / 2..]);
        }
    } else {
        for group in offsets.as_chunks_mut::<8>().0 {
            for offset in group {
                *offset = base.wrapping_add(marks.trailing_zeros() as u16);
                marks &= marks.wrapping_sub(1);
            }
            if marks == 0 {
                break;
            }
        }
    }
    count + found
}

/// Fills in the leads that [`record`] left out. One pass over the real marks is cheaper than
/// fetching a byte for each surplus entry too.
#[inline(always)]
pub(super) fn finish<S: Simd>(simd: S, window: &[u8], index: &mut Index, count: usize) {
    if !has_compress(simd) {
        let count = count.min(CAPACITY);
        for (lead, &offset) in index.leads[..count].iter_mut().zip(&index.offsets) {
            *lead = window[usize::from(offset)];
        }
    }
}
