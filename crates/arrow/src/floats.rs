//! Whether a float holds an integer exactly.

use stackjson::NumberRef;

/// An `f64` holds every integer below this.
pub(crate) const EXACT_IN_F64: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// Whether `float`, which is the nearest to `integer`, is finite and has another value.
pub(crate) fn is_rounded(integer: NumberRef<'_>, float: f64) -> bool {
    float.is_finite()
        && match integer.as_i64() {
            Some(integer) => float as i128 != i128::from(integer),
            None => format!("{float:.0}") != integer.text(),
        }
}
