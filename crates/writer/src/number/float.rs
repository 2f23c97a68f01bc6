//! The shortest digits of a float from 10^-5 up to 2^52, which is written without an exponent.
//!
//! Scale the float by the power of ten that makes the gap to its neighbours at least 0.1 and less
//! than 1. At most one integer is then near enough to read back as the same float. If there is one,
//! it has the shortest digits; if not, one decimal place always does. In this range the scale is
//! exact in 64 bits, so one multiplication settles it.

use core::hint::select_unpredictable;

use super::{Room, TEN_TO_8, ZEROS, eight_digits, put};

const SMALLEST: f64 = 1e-5;
const FRACTION_BITS: u32 = 52;
/// The biased exponent at which the gap between floats is one half.
const LAST_EXPONENT: usize = 1074;

/// For a gap of 2^-(index + 1): the scaled gap, as a fraction of 2^64, and the power of ten.
static SCALES: [(u64, u8); 69] = {
    let (mut table, mut index) = ([(0, 0); 69], 0);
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
    if bits < SMALLEST.to_bits() {
        return None;
    }
    let (digits, last) = shortest(bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS, gap);

    // There are 15 or 16 digits before the last. Make it 16.
    let is_short = digits < TEN_TO_8 * TEN_TO_8 / 10;
    let (digits, last) = if is_short { (digits * 10 + last, 0) } else { (digits, last) };
    let point = 16 - isize::from(power) - isize::from(is_short);

    let (high, low) = (eight_digits(digits / TEN_TO_8), eight_digits(digits % TEN_TO_8));
    let digits = u128::from(low) << 64 | u128::from(high);
    // How many digits a float needs is as good as random, so nothing here branches on it.
    let (word, before) = select_unpredictable(low == 0, (high, 0), (low, 8));
    let len = select_unpredictable(last == 0, before + 1 + (word | 1).ilog2() as usize / 8, 17);
    let text = digits | u128::from(ZEROS) << 64 | u128::from(ZEROS);

    room[0] = b'-';
    let start = usize::from(value.is_sign_negative());
    let (shift, end) = if let Ok(point @ 1..) = usize::try_from(point) {
        put(room, start, text.to_le_bytes());
        put(room, start + point, (text >> (8 * (point - 1) % 128)).to_le_bytes());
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

/// The scaled float's integer part and first decimal, which is zero if an integer will do.
#[inline(always)]
fn shortest(significand: u64, gap: u64) -> (u64, u64) {
    let scaled = u128::from(significand) * u128::from(gap);
    let (whole, fraction) = ((scaled >> 64) as u64, scaled as u64);
    // Text that is exactly halfway to a neighbour reads back as the one that is even.
    let reach = gap / 2 + (!significand & 1);
    let (rounds_down, rounds_up) = (fraction < reach, !fraction < reach - 1);

    let tenths = u128::from(fraction) * 10;
    let nearest = ((tenths + (1 << 63) - 1 + (tenths >> 64 & 1)) >> 64) as u64;
    (whole + u64::from(rounds_up), select_unpredictable(rounds_down | rounds_up, 0, nearest))
}
