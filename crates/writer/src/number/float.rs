//! The shortest digits of a float from 2^-16 up to 2^52, which is written without an exponent.
//!
//! Scale the float by the power of ten that makes the gap to its neighbours at least 0.1 and less
//! than 1. At most one integer is then near enough to read back as the same float. If there is one,
//! it has the shortest digits; if not, one decimal place always does. In this range the scale is
//! exact in 64 bits, so one multiplication settles it.

use core::hint::select_unpredictable;

use super::{Room, TEN_TO_8, ZEROS, eight_digits, put};

const FRACTION_BITS: u32 = 52;
/// The biased exponent at which the gap between floats is one half.
const LAST_EXPONENT: usize = 1074;

/// For a gap of 2^-(index + 1): the scaled gap, as a fraction of 2^64, and the power of ten.
static SCALES: [(u64, u8); 68] = {
    let (mut table, mut index) = ([(0, 0); 68], 0);
    let (mut ten_to_power, mut five_to_power, mut power) = (1_u128, 1_u64, 0);
    while index < table.len() {
        if ten_to_power * 10 < 2 << index {
            (ten_to_power, five_to_power, power) =
                (ten_to_power * 10, five_to_power * 5, power + 1);
        }
        table[index] = (five_to_power << (63 + power - index), power as u8);
        index += 1;
    }
    table
};

/// Stores the float and gives where it ends, if it is in range.
#[inline(always)]
pub(super) fn put_fixed(room: &mut Room, value: f64) -> Option<usize> {
    let bits = value.abs().to_bits();
    let &(gap, power) = SCALES.get(LAST_EXPONENT.wrapping_sub((bits >> FRACTION_BITS) as usize))?;
    let (digits, last) = shortest(bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS, gap);

    // There are 15 or 16 digits before the last. Make it 16.
    let is_short = digits < TEN_TO_8 * TEN_TO_8 / 10;
    let (digits, last) = if is_short { (digits * 10 + last, 0) } else { (digits, last) };
    let point = 16 - isize::from(power) - isize::from(is_short);

    let (digits, len) = sixteen_digits(digits / TEN_TO_8, digits % TEN_TO_8);
    // How many digits a float needs is as good as random, so nothing here branches on it.
    let len = select_unpredictable(last == 0, len, 17);
    let text = digits | u128::from(ZEROS) << 64 | u128::from(ZEROS);

    room[0] = b'-';
    let start = usize::from(value.is_sign_negative());
    let (shift, end) = if let Ok(point @ 1..) = usize::try_from(point) {
        put(room, start + 1, text.to_le_bytes());
        // The whole part moves down a place to make room for the point. It is seldom long.
        if point <= 8 {
            let (head, whole) = (text as u64, u64::MAX >> (64 - 8 * point));
            put(room, start, (head & whole | head << 8 & !whole).to_le_bytes());
        } else {
            stackjson_builder::cold_path();
            put(room, start, text.to_le_bytes());
            put(room, start + point, (text >> (8 * (point - 1) % 128)).to_le_bytes());
        }
        room[(start + point) % 32] = b'.';
        (start + 1, len.max(point + 1))
    } else {
        put(room, start, *b"0.000000");
        let shift = start + 2 + point.unsigned_abs();
        put(room, shift, text.to_le_bytes());
        (shift, len)
    };
    room[(shift + 16) % 32] = b'0' + last as u8;
    Some(shift + end)
}

/// The digits of two numbers below 10^8, one a byte, the first in the lowest; and how many
/// there are up to the last that is not zero.
#[inline(always)]
fn sixteen_digits(high: u64, low: u64) -> (u128, usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        return side_by_side(sse2, high, low);
    }
    let digits = u128::from(eight_digits(low)) << 64 | u128::from(eight_digits(high));
    (digits, 16 - digits.leading_zeros() as usize / 8)
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// `eight_digits` for both halves at once, which leaves the one scalar multiplier free.
    #[inline(always)]
    fn side_by_side(sse2: Sse2, high: u64, low: u64) -> (u128, usize) {
        use core::arch::x86_64::*;
        use fearless_simd::{SimdInto, u8x16};

        let eights = _mm_set_epi64x(low.cast_signed(), high.cast_signed());
        let upper = _mm_srli_epi64::<45>(_mm_mul_epu32(eights, _mm_set1_epi64x(3_518_437_209)));
        let lower = _mm_sub_epi64(eights, _mm_mul_epu32(upper, _mm_set1_epi64x(10_000)));
        let fours = _mm_or_si128(upper, _mm_slli_epi64::<32>(lower));
        let hundreds = _mm_srli_epi16::<3>(_mm_mulhi_epu16(fours, _mm_set1_epi16(5243)));
        let rest = _mm_sub_epi16(fours, _mm_mullo_epi16(hundreds, _mm_set1_epi16(100)));
        let pairs = _mm_or_si128(hundreds, _mm_slli_epi32::<16>(rest));
        let tens = _mm_mulhi_epu16(pairs, _mm_set1_epi16(6554));
        let spare = _mm_mullo_epi16(tens, _mm_set1_epi16((10 << 8) - 1));
        let digits = _mm_sub_epi16(_mm_slli_epi16::<8>(pairs), spare);
        let used = _mm_movemask_epi8(_mm_cmpgt_epi8(digits, _mm_setzero_si128())).cast_unsigned();
        let digits: u8x16<_> = digits.simd_into(sse2);
        (u128::from_le_bytes(digits.into()), (2 * used + 1).ilog2() as usize)
    }
);

/// The scaled float's integer part and first decimal, which is zero if an integer will do.
#[inline(always)]
fn shortest(significand: u64, gap: u64) -> (u64, u64) {
    let scaled = u128::from(significand) * u128::from(gap);
    let (whole, fraction) = ((scaled >> 64) as u64, scaled as u64);
    // The point halfway to a neighbour is never an integer here, so there is no tie to break.
    let reach = gap / 2;
    let (shifted, rounds_up) = fraction.overflowing_add(reach);
    let is_near = shifted < gap;

    let tenths = u128::from(fraction) * 10;
    let nearest = ((tenths + (1 << 63) - 1 + (tenths >> 64 & 1)) >> 64) as u64;
    (whole + u64::from(rounds_up), select_unpredictable(is_near, 0, nearest))
}
