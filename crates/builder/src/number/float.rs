//! Decimal to binary floating point, correctly rounded.

use alloc::format;
use alloc::string::String;
use core::str::FromStr;

use super::long_division::{self, DECIDING_DIGITS, Format};
use crate::IS_SMALL_BUILD;

/// With these bounds, no 64-bit significand gives a subnormal or an infinite result.
const MIN_EXPONENT: i32 = -307;
const MAX_EXPONENT: i32 = 288;
const POWER_COUNT: usize = (MAX_EXPONENT - MIN_EXPONENT + 1) as usize;

/// The x87 unit would round a quotient twice.
pub(super) const HAS_EXACT_DIVISION: bool =
    !cfg!(all(target_arch = "x86", not(target_feature = "sse2")));

/// The leading 64 bits of each power of ten, rounded down.
static POWERS: [u64; POWER_COUNT] = leading_bits_of_powers();

/// Rounds `significand * 10^exponent`, or gives `None` for the rare number that needs more care.
///
/// This is the first step of the Eisel-Lemire method. Multiplying by a truncated power leaves the
/// true product less than two units above `product`, which settles the rounding unless the
/// halfway point between two floats lies in that gap. A small build has no table of powers, and
/// takes only short decimals.
#[inline(always)]
pub(super) fn from_decimal(negative: bool, significand: u64, exponent: i32) -> Option<f64> {
    let sign = u64::from(negative) << 63;
    if significand == 0 {
        return Some(f64::from_bits(sign));
    }
    if IS_SMALL_BUILD {
        let is_short = HAS_EXACT_DIVISION && significand < 1 << 53 && (-15..=0).contains(&exponent);
        return is_short
            .then(|| from_short(negative, significand, exponent.unsigned_abs() as usize));
    }
    let power = *POWERS.get(exponent.wrapping_sub(MIN_EXPONENT).cast_unsigned() as usize)?;
    let zeros = significand.leading_zeros();
    let product = ((u128::from(significand << zeros) * u128::from(power)) >> 64) as u64;

    // Line the product up as 53 bits to keep and 10 to round away, below a clear top bit.
    let top = product >> 63;
    let product = product >> top;
    let rounded = product + (1 << 9) + 1;
    if rounded & 0x3FE == 0 {
        return None;
    }
    // 217706 / 2^16 is log2(10), closely enough for every exponent in the table.
    let scale = ((217_706 * exponent) >> 16) + 1085 + top as i32 - zeros.cast_signed();
    // The significand's leading bit, and any carry from rounding, spill into the exponent field.
    Some(f64::from_bits(sign | ((u64::from(scale.cast_unsigned()) << 52) + (rounded >> 10))))
}

/// Rounds a decimal of up to 15 digits. Both it and the power of ten are exact as floats, so one
/// division rounds correctly.
#[inline(always)]
pub(super) fn from_short(negative: bool, significand: u64, places: usize) -> f64 {
    const DIVISORS: &[[f64; 2]; 16] = &{
        let (mut table, mut places) = ([[1.0, -1.0]; 16], 1);
        while places < table.len() {
            table[places] = [table[places - 1][0] * 10.0, table[places - 1][1] * 10.0];
            places += 1;
        }
        table
    };
    significand.cast_signed() as f64 / DIVISORS[places % 16][usize::from(negative)]
}

/// Rounds again a number that has been rounded to an `f64`, unless that could differ from rounding it
/// once. It can only if the first rounding has landed halfway between two `f32` values.
#[inline(always)]
pub(super) fn narrow(value: f64) -> Option<f32> {
    const DROPPED_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
    let is_halfway = value.to_bits() % (1 << DROPPED_BITS) == 1 << (DROPPED_BITS - 1);
    // A subnormal `f32` drops more bits.
    let is_subnormal = value != 0.0 && value.abs() < f64::from(f32::MIN_POSITIVE);
    (!is_halfway && !is_subnormal).then_some(value as f32)
}

/// An `f32` or an `f64`.
pub(super) trait Float: FromStr + Default + core::ops::Neg<Output = Self> {
    const FORMAT: Format;

    fn with_bits(bits: u64) -> Self;
}

impl Float for f32 {
    const FORMAT: Format =
        Format { precision: Self::MANTISSA_DIGITS, min_exponent: Self::MIN_EXP - 1 };

    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits as u32)
    }
}

impl Float for f64 {
    const FORMAT: Format =
        Format { precision: Self::MANTISSA_DIGITS, min_exponent: Self::MIN_EXP - 1 };

    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits)
    }
}

/// Rounds the text of any JSON number.
#[cold]
pub(super) fn from_text<F: Float>(text: &str) -> F {
    if IS_SMALL_BUILD {
        let magnitude = F::with_bits(long_division::magnitude(text, F::FORMAT));
        return if text.as_bytes().starts_with(b"-") { -magnitude } else { magnitude };
    }
    let parsed = if text.len() > DECIDING_DIGITS { shorten(text).parse() } else { text.parse() };
    debug_assert!(parsed.is_ok(), "`FromStr` accepts every JSON number");
    parsed.unwrap_or_default()
}

/// Respells a very long number so that it rounds the same way. `FromStr` caps the exponent that it
/// reads, and so misreads a number whose many digits make up for a huge exponent.
fn shorten(text: &str) -> String {
    let (sign, text) = text.strip_prefix('-').map_or(("", text), |rest| ("-", rest));
    let (digits, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let overflow = if power.starts_with('-') { i64::MIN } else { i64::MAX };
    let power: i64 = power.parse().unwrap_or(overflow);

    let digits = whole.chars().chain(fraction.chars());
    let zeros = digits.clone().take_while(|&digit| digit == '0').count();
    let mut rest = digits.skip(zeros);
    let kept: String = rest.by_ref().take(DECIDING_DIGITS).collect();
    let sticky = u8::from(rest.any(|digit| digit != '0'));
    let power = power.saturating_add(whole.len() as i64 - zeros as i64).clamp(-9999, 9999);
    format!("{sign}0.{kept}{sticky}e{power}")
}

/// A number wide enough for 5^307 with 64 bits to spare, least significant limb first.
type Wide = [u64; 14];

/// Powers of ten and of five have the same leading bits, so this walks the powers of five.
const fn leading_bits_of_powers() -> [u64; POWER_COUNT] {
    const ONE: usize = MIN_EXPONENT.unsigned_abs() as usize;
    let mut table = [0; POWER_COUNT];

    let mut wide: Wide = [0; 14];
    wide[1] = 1;
    let mut index = ONE;
    while index < POWER_COUNT {
        table[index] = leading_bits(&wide);
        wide = times_five(wide);
        index += 1;
    }

    wide = [0; 14];
    wide[13] = 1 << 63;
    index = ONE;
    while index > 0 {
        index -= 1;
        wide = over_five(wide);
        table[index] = leading_bits(&wide);
    }
    table
}

const fn leading_bits(wide: &Wide) -> u64 {
    let mut top = wide.len() - 1;
    while wide[top] == 0 {
        top -= 1;
    }
    let pair = (wide[top] as u128) << 64 | wide[top - 1] as u128;
    (pair << pair.leading_zeros() >> 64) as u64
}

const fn times_five(mut wide: Wide) -> Wide {
    let (mut limb, mut carry) = (0, 0);
    while limb < wide.len() {
        carry += wide[limb] as u128 * 5;
        wide[limb] = carry as u64;
        carry >>= 64;
        limb += 1;
    }
    wide
}

const fn over_five(mut wide: Wide) -> Wide {
    let (mut limb, mut remainder) = (wide.len(), 0);
    while limb > 0 {
        limb -= 1;
        let dividend = remainder << 64 | wide[limb] as u128;
        wide[limb] = (dividend / 5) as u64;
        remainder = dividend % 5;
    }
    wide
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_power_rounds_as_the_standard_library_does() {
        let mut seed = 0x9E37_79B9_7F4A_7C15_u64;
        let mut decided = 0;
        for exponent in MIN_EXPONENT - 2..=MAX_EXPONENT + 2 {
            for shift in 0..256 {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let significand = seed >> (shift % 64);
                if let Some(value) = from_decimal(false, significand, exponent) {
                    let text = format!("{significand}e{exponent}");
                    assert_eq!(Ok(value), text.parse(), "{text}");
                    decided += 1;
                }
            }
        }
        assert!(decided > if IS_SMALL_BUILD { 16 * 200 } else { POWER_COUNT * 250 });
    }

    #[test]
    fn rounding_twice_is_refused_wherever_it_would_differ() {
        let mut differing = 0;
        for bits in (0..f32::INFINITY.to_bits()).step_by(1_000_003) {
            let (low, high) = (f32::from_bits(bits), f32::from_bits(bits + 1));
            let halfway = f64::midpoint(low.into(), high.into());
            for digits in [8, 15, 16, 17, 18, 25] {
                let text = format!("{halfway:.digits$e}");
                let (wide, once): (f64, f32) = (from_text(&text), from_text(&text));
                assert!(narrow(wide).is_none_or(|twice| twice == once), "{text}");
                differing += usize::from(wide as f32 != once);
            }
            assert_eq!(narrow(low.into()), (!low.is_subnormal()).then_some(low));
        }
        assert!(differing > 1000);
    }

    #[test]
    fn many_digits_make_up_for_a_huge_exponent() {
        let zeros = "0".repeat(700_000);
        assert_eq!(from_text::<f64>(&format!("0.{zeros}25e700001")), 2.5);
        assert_eq!(from_text::<f32>(&format!("-25{zeros}E-700001")), -2.5);
        assert_eq!(from_text::<f64>(&format!("-0.{zeros}")).to_bits(), (-0.0f64).to_bits());
    }

    #[test]
    fn a_distant_digit_breaks_a_tie() {
        let tie = format!("9007199254740993.{}", "0".repeat(2000));
        assert_eq!(from_text::<f64>(&tie), 9_007_199_254_740_992.0);
        assert_eq!(from_text::<f64>(&format!("{tie}1")), 9_007_199_254_740_994.0);
    }
}
