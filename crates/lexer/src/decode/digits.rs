//! Finds and converts runs of digits sixteen at a time, with no branch on their length.
//!
//! This runs inside the grammar's loop, which is compiled once, so it uses the vector instructions
//! that every CPU of the target has instead of the widest. An unoptimised build uses plain loops.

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
    if cfg!(unoptimised) {
        return non_digits_by_loop(bytes);
    }
    // This moves the digits to the ten lowest signed values.
    let shifted: i8x16<S> = (u8x16::load_array_ref(simd, bytes) + (0x80 - b'0')).cast_signed();
    shifted.simd_gt(i8::MIN + 9).to_bitmask() as u32
}

/// What each of sixteen bytes is multiplied by as neighbours are joined into pairs, fours, eights
/// and one number. A byte that is not to count has no weight, so nothing is masked or moved.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Weights {
    pairs: [u16; 8],
    fours: [i16; 8],
    eights: [i16; 8],
    first_eight: u64,
}

/// By where the point is, and then where the digits end.
static WEIGHTS: [[Weights; 17]; 17] = {
    let (mut table, mut at) = ([[weights(0, 0); 17]; 17], 0);
    while at < 17 * 17 {
        table[at / 17][at % 17] = weights(at / 17, at % 17);
        at += 1;
    }
    table
};

const fn weights(point: usize, end: usize) -> Weights {
    /// Ten to the power of how many of the `len` bytes from `start` on are digits.
    const fn span(digits: u32, start: usize, len: usize) -> u64 {
        10_u64.pow((digits >> start & ((1 << len) - 1)).count_ones())
    }
    let digits = ((1 << end) - 1) & !(1 << point);
    let first_eight = span(digits, 8, 8);
    let mut weights = Weights { pairs: [0; 8], fours: [1; 8], eights: [1; 8], first_eight };
    let mut lane = 0;
    while lane < 8 {
        let (first, second) = (digits >> (2 * lane) & 1, digits >> (2 * lane + 1) & 1);
        // Multiplied crosswise, the two bytes add up in the high half of their lane.
        weights.pairs[lane] = u16::from_ne_bytes([second as u8, (first * (1 + 9 * second)) as u8]);
        if lane % 2 == 0 {
            weights.fours[lane] = span(digits, 2 * lane + 2, 2) as i16;
            weights.eights[lane] = span(digits, 4 * (lane % 4) + 4, 4) as i16;
        }
        lane += 1;
    }
    weights
}

/// The value of the first `end` bytes, which are digits apart from any at `point`. Neither is
/// past 16.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn value_of<S: Simd>(simd: S, bytes: &[u8; 16], point: usize, end: usize) -> u64 {
    if cfg!(unoptimised) {
        return value_by_loop(bytes, point, end);
    }
    let weights = &WEIGHTS[point.min(16)][end.min(16)];
    let join = |parts, weights| {
        simd.pairwise_dot_product_i16x8(parts, i16x8::load_array_ref(simd, weights))
    };
    let ones: u16x8<S> = (u8x16::load_array_ref(simd, bytes) & 0x0F).bitcast();
    let pairs = (ones * u16x8::load_array_ref(simd, &weights.pairs)) >> 8;
    let fours = join(pairs.cast_signed(), &weights.fours);
    let eights: u32x4<S> =
        join(simd.saturating_narrow_i32x4(fours, fours), &weights.eights).cast_unsigned();
    u64::from(eights[0]) * weights.first_eight + u64::from(eights[1])
}

/// Like `non_digits`, except that it stops at the second bit, as its callers do.
fn non_digits_by_loop(bytes: &[u8; 16]) -> u32 {
    let (mut bits, mut at) = (0, 0);
    while at < 16 {
        if bytes[at] ^ b'0' > 9 {
            if bits != 0 {
                return bits | 1 << at;
            }
            bits = 1 << at;
        }
        at += 1;
    }
    bits
}

fn value_by_loop(bytes: &[u8; 16], point: usize, end: usize) -> u64 {
    let (mut value, mut at) = (0, 0);
    while at < end {
        if at != point {
            value = value * 10 + (bytes[at] & 0x0F) as u64;
        }
        at += 1;
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_loops_agree_with_the_vectors() {
        let simd = baseline().unwrap();
        for (point, end) in (0..=16).flat_map(|end| (0..=end).map(move |point| (point, end))) {
            let mut bytes = *b"9876543210918273";
            bytes.iter_mut().skip(point).take(1).for_each(|byte| *byte = b'.');
            bytes.iter_mut().skip(end).take(1).for_each(|byte| *byte = b':');
            assert_eq!(non_digits_by_loop(&bytes), non_digits(simd, &bytes));
            assert_eq!(value_by_loop(&bytes, point, end), value_of(simd, &bytes, point, end));
        }
    }
}
