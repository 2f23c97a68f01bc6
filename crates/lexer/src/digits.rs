//! Finds and converts runs of digits sixteen at a time, with no branch on their length.
//!
//! This runs inside the grammar's loop, which is compiled once, so it uses the vector instructions
//! that every CPU of the target has instead of the widest.

use fearless_simd::prelude::*;
use fearless_simd::{i8x16, i16x8, u8x16, u16x8, u32x4};

/// Always `Some`, and known to be at compile time.
#[inline(always)]
pub(crate) fn baseline() -> Option<impl Simd> {
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    return fearless_simd::Level::baseline().as_sse2();
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    return fearless_simd::Level::baseline().as_neon();
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    return fearless_simd::Level::baseline().as_wasm_simd128();
    #[cfg(not(any(
        all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    )))]
    return Some(fearless_simd::Fallback::new());
}

/// One bit for each byte that is not a digit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn non_digits<S: Simd>(simd: S, bytes: &[u8; 16]) -> u32 {
    // This moves the digits to the ten lowest signed values.
    let shifted: i8x16<S> = (u8x16::load_array_ref(simd, bytes) + (0x80 - b'0')).cast_signed();
    shifted.simd_gt(i8::MIN + 9).to_bitmask() as u32
}

/// The value of the last `len` bytes, which are digits. `len` is at most 16.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn value_of_last<S: Simd>(simd: S, bytes: &[u8; 16], len: usize) -> u64 {
    // One saturating subtraction turns the digits into values and all before them into zeros.
    const SUBTRAHENDS: [u8; 48] = {
        let (mut table, mut at) = ([b'0'; 48], 0);
        while at < 16 {
            table[at] = u8::MAX;
            at += 1;
        }
        table
    };
    let subtrahends = u8x16::from_slice(simd, &SUBTRAHENDS[len % 32..][..16]);
    let ones: u16x8<S> = u8x16::load_array_ref(simd, bytes).saturating_sub(subtrahends).bitcast();

    // Neighbours are joined into pairs, fours and eights.
    let weights = |high: i16| i16x8::load_array(simd, [high, 1, high, 1, high, 1, high, 1]);
    let pairs = if cfg!(target_endian = "little") {
        (ones * (10 << 8 | 1)) >> 8
    } else {
        (ones >> 8) * 10 + (ones & 0xFF)
    };
    let fours = simd.pairwise_dot_product_i16x8(pairs.cast_signed(), weights(100));
    let fours = simd.saturating_narrow_i32x4(fours, fours);
    let eights: u32x4<S> = simd.pairwise_dot_product_i16x8(fours, weights(10_000)).cast_unsigned();
    u64::from(eights[0]) * 100_000_000 + u64::from(eights[1])
}
