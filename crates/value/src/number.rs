use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use stackjson_builder::{InvalidNumber, NumberRef, Numeric};
use stackjson_writer::{NonFinite, Style, Writer};

/// A number in a [`Value`](crate::Value): a 64-bit integer, an `f64`, or text.
///
/// Text is for what the others cannot hold (see [`Numeric::Text`]), and is written back unchanged.
/// As in serde_json, an integer never equals a float: `1` is not `1.0`. A kept spelling makes no
/// difference to equality, unless the number is beyond both 64-bit integers and `f64`.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::Number;
///
/// let big: Number = "18446744073709551617".parse()?;
/// assert_eq!(big.as_u128(), Some((1 << 64) + 1));
/// assert_eq!(big.to_string(), "18446744073709551617");
/// # Ok::<(), stackjson_builder::InvalidNumber>(())
/// ```
#[derive(Clone)]
pub struct Number(Repr);

#[derive(Clone)]
enum Repr {
    Unsigned(u64),
    Negative(i64),
    /// Always finite.
    Float(f64),
    Text(Box<str>),
}

/// Reads a number that a tree has stored as text.
pub(crate) fn from_kept(text: &str) -> NumberRef<'_> {
    NumberRef::verbatim(text).expect("a tree keeps only what has been read as a number")
}

/// The nearest `f64`, unless the number is too large for one.
#[inline]
pub(crate) fn to_f64_in_range(number: NumberRef<'_>) -> Option<f64> {
    Some(number.to_f64()).filter(|float| float.is_finite() || !number.is_finite())
}

impl Number {
    /// A float, unless it is NaN or infinite.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self(Repr::Float(value)))
    }

    /// Any `i128`. It is never `None`, which is there to match serde_json.
    pub fn from_i128(value: i128) -> Option<Self> {
        Some(value.into())
    }

    /// Any `u128`. It is never `None`, which is there to match serde_json.
    pub fn from_u128(value: u128) -> Option<Self> {
        Some(value.into())
    }

    /// The number as a builder receives it, with every conversion that offers.
    #[inline(always)]
    pub fn as_number_ref(&self) -> NumberRef<'_> {
        match &self.0 {
            Repr::Unsigned(value) => (*value).into(),
            Repr::Negative(value) => (*value).into(),
            Repr::Float(value) => (*value).into(),
            Repr::Text(text) => from_kept(text),
        }
    }

    /// Whether it is stored as text, on the heap.
    #[inline(always)]
    pub(crate) fn is_text(&self) -> bool {
        matches!(self.0, Repr::Text(_))
    }

    /// Whether it is an integer that fits in `u64`.
    pub fn is_u64(&self) -> bool {
        self.as_u64().is_some()
    }

    /// Whether it is an integer that fits in `i64`.
    pub fn is_i64(&self) -> bool {
        self.as_i64().is_some()
    }

    /// Whether it is not an integer, and fits in `f64`.
    pub fn is_f64(&self) -> bool {
        matches!(self.canonical(), Numeric::Float(_))
    }

    /// The number, if it is an integer that fits in `u64`.
    #[inline]
    pub fn as_u64(&self) -> Option<u64> {
        as_integer(self.as_number_ref())
    }

    /// The number, if it is an integer that fits in `i64`.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        as_integer(self.as_number_ref())
    }

    /// The number, if it is an integer that fits in `u128`.
    pub fn as_u128(&self) -> Option<u128> {
        as_integer(self.as_number_ref())
    }

    /// The number, if it is an integer that fits in `i128`.
    pub fn as_i128(&self) -> Option<i128> {
        as_integer(self.as_number_ref())
    }

    /// The nearest `f64`, unless the number is too large for one.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        to_f64_in_range(self.as_number_ref())
    }

    /// The value to compare and hash, which does not depend on whether the spelling was kept.
    #[inline]
    pub(crate) fn canonical(&self) -> Numeric<'_> {
        canonical(self.as_number_ref())
    }
}

#[inline]
pub(crate) fn canonical(number: NumberRef<'_>) -> Numeric<'_> {
    match number.value() {
        Numeric::Text(text) => NumberRef::parse(text).map_or(Numeric::Text(text), |n| n.value()),
        value => value,
    }
}

/// The number as an integer of type `T`. A tree treats `-0` as a float so that the sign survives,
/// and does the same when it has kept the spelling.
#[inline]
pub(crate) fn as_integer<T: TryFrom<u128> + TryFrom<i128>>(number: NumberRef<'_>) -> Option<T> {
    number.as_integer().filter(|_| number.spelling() != Some("-0"))
}

impl From<NumberRef<'_>> for Number {
    #[inline(always)]
    fn from(number: NumberRef<'_>) -> Self {
        Self(match number.value() {
            Numeric::Unsigned(value) => Repr::Unsigned(value),
            Numeric::Negative(value) => Repr::Negative(value),
            Numeric::Float(value) if number.is_finite() => Repr::Float(value),
            Numeric::Float(value) => Repr::Text(NumberRef::from(value).text().into()),
            Numeric::Text(text) => Repr::Text(text.into()),
        })
    }
}

macro_rules! from_integers {
    ($($narrow:ty),*; $($wide:ty),*) => {
        $(impl From<$narrow> for Number {
            #[inline]
            fn from(value: $narrow) -> Self {
                NumberRef::from(value).into()
            }
        })*
        $(impl From<$wide> for Number {
            fn from(value: $wide) -> Self {
                let narrow = u64::try_from(value).map(Self::from).or(i64::try_from(value).map(Self::from));
                narrow.unwrap_or_else(|_| Self(Repr::Text(value.to_string().into())))
            }
        })*
    };
}

from_integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize; u128, i128);

impl FromStr for Number {
    type Err = InvalidNumber;

    fn from_str(text: &str) -> Result<Self, InvalidNumber> {
        NumberRef::parse(text).map(Self::from)
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.canonical() == other.canonical()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.canonical() {
            Numeric::Unsigned(value) => (0_u8, value).hash(state),
            Numeric::Negative(value) => (1_u8, value).hash(state),
            // The two zeros are equal, and adding zero makes them the same.
            Numeric::Float(value) => (2_u8, (value + 0.0).to_bits()).hash(state),
            Numeric::Text(text) => (3_u8, text).hash(state),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut writer = Writer::for_fmt(f, Style::compact().non_finite(NonFinite::Literal));
        writer
            .write_number(self.as_number_ref())
            .and_then(|()| writer.end())
            .map_err(|_| fmt::Error)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
