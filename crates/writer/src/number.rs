//! Spells numbers.

use stackjson_builder::{NumberRef, Numeric};

use crate::text::Text;

/// Writes a finite number as it was spelled or, failing that, with the fewest digits.
#[inline(always)]
pub(crate) fn write(text: &mut Text, number: NumberRef<'_>) {
    if let Some(spelling) = number.spelling() {
        return text.append(spelling.as_bytes());
    }
    if let Some(single) = number.as_single() {
        return text.append(zmij::Buffer::new().format_finite(single).as_bytes());
    }
    match number.value() {
        Numeric::Unsigned(value) => text.append(itoa::Buffer::new().format(value).as_bytes()),
        Numeric::Negative(value) => text.append(itoa::Buffer::new().format(value).as_bytes()),
        Numeric::Float(value) => text.append(zmij::Buffer::new().format_finite(value).as_bytes()),
        Numeric::Text(spelling) => text.append(spelling.as_bytes()),
    }
}
