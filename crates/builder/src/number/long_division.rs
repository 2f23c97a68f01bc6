//! Rounds a decimal to a float by long division, for a build that is optimised for size. It is slow, but
//! it is a tenth of the size of `FromStr` and its tables.

use alloc::vec;
use alloc::vec::Vec;

/// No halfway point between two `f64` values has more significant digits than this.
pub(super) const DECIDING_DIGITS: usize = 768;

/// Ten to this power is beyond every float, and its inverse is nearer to zero than to any other.
const OUT_OF_RANGE: i64 = 330;

/// The shape of a binary float.
#[derive(Clone, Copy)]
pub(super) struct Format {
    /// The bits of the significand, with the leading one that is not stored.
    pub(super) precision: u32,
    /// The power of two of the smallest normal number.
    pub(super) min_exponent: i32,
}

/// The bits of the float that is nearest to a JSON number, without its sign.
pub(super) fn magnitude(text: &str, Format { precision, min_exponent }: Format) -> u64 {
    let infinity = u64::from((3 - 2 * min_exponent).cast_unsigned()) << (precision - 1);
    let (mut dividend, digits, mut power) = read(text.as_bytes());
    match power.saturating_add(digits as i64) {
        size if digits == 0 || size < -OUT_OF_RANGE => return 0,
        OUT_OF_RANGE.. => return infinity,
        _ => {}
    }
    let mut divisor = Natural(vec![1]);
    while power != 0 {
        let step = power.clamp(-9, 9);
        let scaled = if step > 0 { &mut dividend } else { &mut divisor };
        scaled.multiply_add(10_u32.pow(step.unsigned_abs() as u32), 0);
        power -= step;
    }

    // Scale the quotient to less than 1, and then up to between 1 and 2.
    let mut exponent = 0;
    while divisor.0.len() <= dividend.0.len() {
        divisor.multiply_add(1 << 31, 0);
        exponent += 31;
    }
    while dividend.is_below(&divisor) {
        let step = if dividend.0.len() + 1 < divisor.0.len() { 31 } else { 1 };
        dividend.multiply_add(1 << step, 0);
        exponent -= step;
    }

    // A subnormal number has fewer bits. One more is found, which is worth half of the last.
    let mut quotient = 0_u64;
    for _ in (min_exponent - exponent).max(0)..precision.cast_signed() + 1 {
        quotient *= 2;
        if !dividend.is_below(&divisor) {
            dividend.subtract(&divisor);
            quotient += 1;
        }
        dividend.multiply_add(2, 0);
    }
    let (significand, has_half) = (quotient / 2, quotient % 2 == 1);
    let rounds_up = has_half && (!dividend.0.is_empty() || significand % 2 == 1);
    // The significand's leading bit, and any carry from rounding, spill into the exponent field.
    let field = u64::from((exponent - min_exponent).max(0).cast_unsigned()) << (precision - 1);
    infinity.min(field + significand + u64::from(rounds_up))
}

/// The deciding digits of a number, how many they are, and the power of ten that they are multiplied by.
fn read(text: &[u8]) -> (Natural, usize, i64) {
    let (mut value, mut digits, mut power) = (Natural(Vec::new()), 0, 0_i64);
    let (mut bytes, mut is_fraction) = (text.iter(), false);
    for &byte in &mut bytes {
        match byte {
            b'e' | b'E' => break,
            b'.' => is_fraction = true,
            b'0'..=b'9' => {
                power -= i64::from(is_fraction);
                // Past the deciding digits, all that matters is whether any is not zero.
                if digits < DECIDING_DIGITS || (digits == DECIDING_DIGITS && byte != b'0') {
                    value.multiply_add(10, (byte - b'0').into());
                    digits += usize::from(!value.0.is_empty());
                } else {
                    power += 1;
                }
            }
            _ => {}
        }
    }
    let (mut written, mut sign) = (0_i64, 1);
    for &byte in bytes {
        match byte {
            b'-' => sign = -1,
            b'0'..=b'9' => {
                written = written.saturating_mul(10).saturating_add((byte - b'0').into())
            }
            _ => {}
        }
    }
    (value, digits, power.saturating_add(sign * written))
}

/// A whole number of any size. Its least significant limb is first, and its last is not zero.
struct Natural(Vec<u32>);

impl Natural {
    fn multiply_add(&mut self, factor: u32, mut carry: u32) {
        for limb in &mut self.0 {
            let product = u64::from(*limb) * u64::from(factor) + u64::from(carry);
            (*limb, carry) = (product as u32, (product >> 32) as u32);
        }
        if carry != 0 {
            self.0.push(carry);
        }
    }

    /// Subtracts a number that is no larger.
    fn subtract(&mut self, other: &Self) {
        let mut borrow = 0;
        for (at, limb) in self.0.iter_mut().enumerate() {
            let taken = other.0.get(at).map_or(0, |&limb| i64::from(limb));
            let difference = i64::from(*limb) - taken + borrow;
            (*limb, borrow) = (difference as u32, difference >> 32);
        }
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }

    fn is_below(&self, other: &Self) -> bool {
        let by_len = self.0.len().cmp(&other.0.len());
        by_len.then_with(|| self.0.iter().rev().cmp(other.0.iter().rev())).is_lt()
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::super::float::Float;
    use super::*;

    fn check(text: &str) {
        let (double, single): (f64, f32) = (text.parse().unwrap(), text.parse().unwrap());
        assert_eq!(magnitude(text, f64::FORMAT), double.abs().to_bits(), "{text}");
        assert_eq!(magnitude(text, f32::FORMAT), single.abs().to_bits().into(), "{text}");
    }

    #[test]
    fn every_power_rounds_as_the_standard_library_does() {
        let mut seed = 0x9E37_79B9_7F4A_7C15_u64;
        for exponent in -360..340 {
            for shift in [0, 7, 30, 50, 61, 63] {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                check(&format!("{}e{exponent}", seed >> shift));
                check(&format!("-0.00{}E{exponent:+}", seed >> shift));
            }
        }
    }

    #[test]
    fn ties_and_the_ends_of_the_range_are_exact() {
        let singles = (0..f32::MAX.to_bits()).step_by(9_999_991).map(|bits| {
            f64::midpoint(f32::from_bits(bits).into(), f32::from_bits(bits + 1).into())
        });
        let doubles = [f64::MAX, f64::MIN_POSITIVE, f64::from_bits(1), f64::from_bits(3)];
        for value in singles.chain(doubles) {
            let text = format!("{value:.1100}");
            [&text, &format!("{text}1"), &format!("{value:e}")].into_iter().for_each(|t| check(t));
        }
        "9007199254740993 9007199254740995 2.4703282292062327e-324 2.4703282292062328e-324 \
         1.7976931348623158e308 1.7976931348623159e308 3.4028235677973366e38 3.4028235677973367e38 \
         0 -0.0e999 1e99999999999999999999 1e-99999999999999999999"
            .split(' ')
            .for_each(check);
        check(&format!("9007199254740993.{}1", "0".repeat(2000)));
    }
}
