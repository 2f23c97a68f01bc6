//! Spells numbers, straight into the writer's buffer.
//!
//! `itoa` and `zmij` fill a buffer of their own, and copying from there costs as much as the digits
//! do. So integers and everyday floats are spelled here, and other floats are left to `zmij`.

mod float;
#[cfg(test)]
mod tests;

use stackjson_builder::{NumberRef, Numeric};

use crate::text::Text;

/// Enough for any number that is made here, and for the whole words that are stored past its end.
type Room = [u8; 48];

const ZEROS: u64 = u64::from_le_bytes(*b"00000000");
const TEN_TO_8: u64 = 100_000_000;

/// Writes a finite number as it was spelled or, failing that, with the fewest digits; then a comma.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write(text: &mut Text, number: NumberRef<'_>) {
    if let Some(spelling) = number.spelling() {
        return text.append_and(spelling.as_bytes(), b',');
    }
    if let Some(single) = number.as_single() {
        return write_with_zmij(text, single);
    }
    match number.value() {
        Numeric::Unsigned(value) => write_integer(text, false, value),
        Numeric::Negative(value) => write_integer(text, true, value.unsigned_abs()),
        Numeric::Float(value) => write_float(text, value),
        Numeric::Text(spelling) => text.append_and(spelling.as_bytes(), b','),
    }
}

#[inline(always)]
fn write_integer(text: &mut Text, negative: bool, magnitude: u64) {
    let room: &mut Room = text.fixed_room();
    room[0] = b'-';
    let start = usize::from(negative);
    let end = if magnitude < TEN_TO_8 {
        put_leading(room, start, magnitude)
    } else {
        put_long(room, start, magnitude)
    };
    room[end % 32] = b',';
    text.keep(end + 1);
}

#[inline]
fn put_long(room: &mut Room, start: usize, magnitude: u64) -> usize {
    let (high, low) = (magnitude / TEN_TO_8, magnitude % TEN_TO_8);
    let mut end = put_leading(room, start, if high < TEN_TO_8 { high } else { high / TEN_TO_8 });
    if high >= TEN_TO_8 {
        put(room, end, (eight_digits(high % TEN_TO_8) | ZEROS).to_le_bytes());
        end += 8;
    }
    put(room, end, (eight_digits(low) | ZEROS).to_le_bytes());
    end + 8
}

/// Stores a number below 10^8 without leading zeros, and gives where it ends.
#[inline(always)]
fn put_leading(room: &mut Room, start: usize, value: u64) -> usize {
    // Such numbers are common, and so are those of nine or ten digits, which start with one.
    if value < 100 {
        let (tens, is_single) = (value as u16 / 10, usize::from(value < 10));
        let digits = tens | (value as u16 - tens * 10) << 8 | ZEROS as u16;
        put(room, start, (digits >> (8 * is_single)).to_le_bytes());
        return start + 2 - is_single;
    }
    let digits = eight_digits(value);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    put(room, start, ((digits | ZEROS) >> (8 * zeros)).to_le_bytes());
    start + 8 - zeros
}

#[inline(always)]
fn put<const N: usize>(room: &mut Room, at: usize, bytes: [u8; N]) {
    room[at % 32..][..N].copy_from_slice(&bytes);
}

/// The digits of a number below 10^8, one a byte, the first in the lowest. Each step splits every
/// lane in two by one multiplication, which stands in for a division.
#[inline(always)]
fn eight_digits(value: u64) -> u64 {
    let high = u64::from(value as u32 / 10_000);
    let fours = (value << 32) - high * ((10_000 << 32) - 1);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = (fours << 16) - hundreds * ((100 << 16) - 1);
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    (pairs << 8) - tens * ((10 << 8) - 1)
}

#[inline]
fn write_float(text: &mut Text, value: f64) {
    let room: &mut Room = text.fixed_room();
    match float::put_fixed(room, value) {
        Some(end) => {
            room[end % 32] = b',';
            text.keep(end + 1);
        }
        None => write_with_zmij(text, value),
    }
}

#[inline(never)]
fn write_with_zmij(text: &mut Text, value: impl zmij::Float) {
    text.append_and(zmij::Buffer::new().format_finite(value).as_bytes(), b',');
}
