//! The masks of eight blocks, one in each lane of a vector.
//!
//! Without optimisation each vector operation takes kilobytes of stack, so each has its own frame.

use core::ops::{BitAnd, BitOr, BitXor, Not};

use fearless_simd::prelude::*;
use fearless_simd::{mask64x8, u64x8};

use super::masks::{Bits, EVENS};

pub(super) const LANES: usize = 8;

pub(super) type Lanes = [u64; LANES];

#[derive(Clone, Copy)]
pub(super) struct Wide<S: Simd>(u64x8<S>);

impl<S: Simd> Wide<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn splat(simd: S, mask: u64) -> Self {
        Self(u64x8::splat(simd, mask))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(simd: S, lanes: &Lanes) -> Self {
        Self(u64x8::load_array_ref(simd, lanes))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lanes(self) -> Lanes {
        self.0.into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_full_lane(self) -> bool {
        self.0.simd_eq(u64::MAX).any_true()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_any(self) -> bool {
        !self.0.simd_eq(0).all_true()
    }

    /// For each block, the last bit of the block before it, as its first bit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn carried_in(self, before: Self) -> Self {
        Self(before.0.slide::<{ LANES - 1 }>(self.0) >> 63)
    }

    /// The last bit of each block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn last_bits(self) -> u64 {
        self.0.cast_signed().simd_lt(0).to_bitmask()
    }

    /// With every bit flipped in the blocks that have a bit in `blocks`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn flipped(self, blocks: u64) -> Self {
        Self(mask64x8::from_bitmask(self.0.simd, blocks).select((!self).0, self.0))
    }
}

impl<S: Simd> Bits for Wide<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn later(self, bytes: u32) -> Self {
        Self(self.0 << bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evens(self) -> Self {
        Self::splat(self.0.simd, EVENS)
    }
}

impl<S: Simd> BitAnd for Wide<S> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl<S: Simd> BitOr for Wide<S> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl<S: Simd> BitXor for Wide<S> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl<S: Simd> Not for Wide<S> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn not(self) -> Self {
        Self(!self.0)
    }
}
