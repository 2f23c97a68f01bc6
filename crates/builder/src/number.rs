mod float;
mod long_division;
mod syntax;

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::ToString;
use core::fmt;
use core::ops::Range;

pub use syntax::InvalidNumber;

/// A number as a builder receives it: its text, and conversions that cost nothing until called.
///
/// ```
/// # use stackjson_builder as stackjson;
/// use stackjson::NumberRef;
///
/// let number = NumberRef::parse("2.50")?;
/// assert_eq!(number.text(), "2.50");
/// assert_eq!(number.to_f64(), 2.5);
/// assert_eq!(number.as_i64(), None);
/// assert_eq!(NumberRef::parse("300")?.as_integer::<u8>(), None);
/// # Ok::<(), stackjson_builder::InvalidNumber>(())
/// ```
#[derive(Clone, Copy)]
pub struct NumberRef<'s> {
    text: Spelling<'s>,
    repr: Repr,
    verbatim: bool,
}

/// A range of some text, which is cut out only if it is asked for: most builders never ask, and
/// slicing a `str` takes four checks. It is empty for a number that was made from a Rust value.
#[derive(Clone, Copy)]
struct Spelling<'s> {
    source: &'s str,
    start: usize,
    end: usize,
}

impl<'s> Spelling<'s> {
    #[inline(always)]
    const fn all(source: &'s str) -> Self {
        Self { source, start: 0, end: source.len() }
    }

    #[inline(always)]
    fn get(self) -> &'s str {
        // Indexing could panic, which would keep the compiler from dropping a spelling that is not used.
        let spelling = self.source.get(self.start..self.end);
        debug_assert!(spelling.is_some(), "the lexer gives the range of a number in its text");
        spelling.unwrap_or_default()
    }
}

/// The tag and the first field each fill a word. Packed with smaller fields, they would be stored a
/// byte at a time and loaded whole, which stalls the processor.
#[derive(Clone, Copy)]
#[repr(u64)]
enum Repr {
    Unsigned(u64),
    Negative(i64),
    NegativeZero,
    /// Exactly `significand * 10^exponent`, spelled with a fraction or an exponent.
    Decimal {
        significand: u64,
        exponent: i32,
        negative: bool,
    },
    /// Spelled with a fraction, and already rounded.
    Rounded(f64),
    /// An integer beyond 64 bits.
    LongInteger,
    /// Any other number with more digits than `Decimal` holds.
    LongDecimal,
    Double(f64),
    Single(f32),
}

/// The form in which a tree can store a [`NumberRef`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeric<'s> {
    /// An integer from 0 to `u64::MAX`.
    Unsigned(u64),
    /// An integer from `i64::MIN` to -1.
    Negative(i64),
    /// A number with a fraction or an exponent, correctly rounded, or `-0`. It is finite unless
    /// the number was made from a Rust float that is not.
    Float(f64),
    /// A number to keep as text: an integer beyond 64 bits, a magnitude beyond `f64`, a `NaN` or
    /// `Infinity` literal, or any number when exact spellings were asked for.
    /// [`NumberRef::verbatim`] turns it back into a number.
    Text(&'s str),
}

impl<'s> NumberRef<'s> {
    /// Reads one JSON number, with nothing before or after it.
    ///
    /// # Errors
    ///
    /// If the text does not follow RFC 8259, as `01`, `.5`, `1.` and `+1` do not.
    pub fn parse(text: &'s str) -> Result<Self, InvalidNumber> {
        syntax::read(text.as_bytes()).map(|repr| Self::new(text, repr))
    }

    /// Reads a number whose spelling is to be kept, so that its [`value`](Self::value) is
    /// [`Numeric::Text`]. `NaN`, `Infinity` and `-Infinity` are accepted too.
    ///
    /// # Errors
    ///
    /// If the text is neither a JSON number nor one of those three.
    pub fn verbatim(text: &'s str) -> Result<Self, InvalidNumber> {
        let repr = match text {
            "NaN" => Repr::Double(f64::NAN),
            "Infinity" => Repr::Double(f64::INFINITY),
            "-Infinity" => Repr::Double(f64::NEG_INFINITY),
            _ => syntax::read(text.as_bytes())?,
        };
        Ok(Self { verbatim: true, ..Self::new(text, repr) })
    }

    /// For the lexer, which has already read `source[range]` as this number.
    #[doc(hidden)]
    #[inline(always)]
    #[must_use]
    pub fn spelled_in<'t>(self, source: &'t str, range: Range<usize>) -> NumberRef<'t> {
        let text = Spelling { source, start: range.start, end: range.end };
        NumberRef { text, repr: self.repr, verbatim: false }
    }

    /// For the lexer: `significand * 10^exponent`, which still needs its spelling.
    #[doc(hidden)]
    #[inline(always)]
    pub fn decimal(negative: bool, significand: u64, exponent: i32) -> Self {
        Self::new("", Repr::Decimal { negative, significand, exponent })
    }

    /// For the lexer: a decimal of up to 15 digits, `places` of them after the point, which still
    /// needs its spelling.
    #[doc(hidden)]
    #[inline(always)]
    pub fn short(negative: bool, significand: u64, places: usize) -> Self {
        if !float::HAS_EXACT_DIVISION {
            return Self::decimal(negative, significand, -(places as i32));
        }
        Self::new("", Repr::Rounded(float::from_short(negative, significand, places)))
    }

    #[inline(always)]
    const fn new(text: &'s str, repr: Repr) -> Self {
        Self { text: Spelling::all(text), repr, verbatim: false }
    }

    /// The number exactly as the input spelled it. One that was made from a Rust value, as when a
    /// tree replays itself, is formatted with the fewest digits that give that value back.
    pub fn text(&self) -> Cow<'s, str> {
        if let Some(text) = self.spelling() {
            return Cow::Borrowed(text);
        }
        match (self.repr, self.to_f64()) {
            (Repr::Unsigned(value), _) => Cow::Owned(value.to_string()),
            (Repr::Negative(value), _) => Cow::Owned(value.to_string()),
            (_, f64::INFINITY) => Cow::Borrowed("Infinity"),
            (_, f64::NEG_INFINITY) => Cow::Borrowed("-Infinity"),
            (Repr::Single(value), _) => Cow::Owned(format!("{value:?}")),
            (_, value) => Cow::Owned(format!("{value:?}")),
        }
    }

    /// The number exactly as the input spelled it, or `None` if it was made from a Rust value.
    #[inline(always)]
    pub fn spelling(&self) -> Option<&'s str> {
        (self.text.start != self.text.end).then(|| self.text.get())
    }

    /// The narrowest form that holds the number.
    #[cfg_attr(not(any(debug_assertions, small)), inline(always))]
    pub fn value(&self) -> Numeric<'s> {
        match self.repr {
            _ if self.verbatim => Numeric::Text(self.text.get()),
            Repr::Unsigned(value) => Numeric::Unsigned(value),
            Repr::Negative(value) => Numeric::Negative(value),
            Repr::NegativeZero => Numeric::Float(-0.0),
            Repr::Decimal { negative, significand, exponent } => {
                match float::from_decimal(negative, significand, exponent) {
                    Some(value) => Numeric::Float(value),
                    None => float_or_text(self.text.get()),
                }
            }
            Repr::LongInteger => Numeric::Text(self.text.get()),
            Repr::LongDecimal => float_or_text(self.text.get()),
            Repr::Rounded(value) | Repr::Double(value) => Numeric::Float(value),
            Repr::Single(value) => Numeric::Float(value.into()),
        }
    }

    /// For the lexer: [`value`](Self::value), unless it would have to read the text again.
    #[doc(hidden)]
    #[cfg_attr(not(any(debug_assertions, small)), inline(always))]
    pub fn value_without_text(&self) -> Option<Numeric<'static>> {
        match self.repr {
            Repr::Unsigned(value) => Some(Numeric::Unsigned(value)),
            Repr::Negative(value) => Some(Numeric::Negative(value)),
            Repr::Rounded(value) => Some(Numeric::Float(value)),
            Repr::Decimal { negative, significand, exponent } => {
                float::from_decimal(negative, significand, exponent).map(Numeric::Float)
            }
            _ => None,
        }
    }

    /// Whether the number has neither a fraction nor an exponent. `1.0` and `1e2` are not integers.
    #[inline]
    pub fn is_integer(&self) -> bool {
        matches!(
            self.repr,
            Repr::Unsigned(_) | Repr::Negative(_) | Repr::NegativeZero | Repr::LongInteger
        )
    }

    /// Whether JSON can express the number: false for NaN and the infinities, true for `1e999`.
    #[inline]
    pub fn is_finite(&self) -> bool {
        match self.repr {
            Repr::Double(value) => value.is_finite(),
            Repr::Single(value) => value.is_finite(),
            _ => true,
        }
    }

    /// The number as any of Rust's integer types, if it [is an integer](Self::is_integer) in range.
    #[inline]
    pub fn as_integer<T: TryFrom<u128> + TryFrom<i128>>(&self) -> Option<T> {
        match self.repr {
            Repr::Unsigned(value) => u128::from(value).try_into().ok(),
            Repr::Negative(value) => i128::from(value).try_into().ok(),
            Repr::NegativeZero => 0u128.try_into().ok(),
            Repr::LongInteger if self.text.get().starts_with('-') => {
                self.text.get().parse::<i128>().ok()?.try_into().ok()
            }
            Repr::LongInteger => self.text.get().parse::<u128>().ok()?.try_into().ok(),
            _ => None,
        }
    }

    /// The number, if it is an integer that fits in `u64`.
    #[inline]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_integer()
    }

    /// The number, if it is an integer that fits in `i64`.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()
    }

    /// The number, if it is an integer that fits in `u128`.
    #[inline]
    pub fn as_u128(&self) -> Option<u128> {
        self.as_integer()
    }

    /// The number, if it is an integer that fits in `i128`.
    #[inline]
    pub fn as_i128(&self) -> Option<i128> {
        self.as_integer()
    }

    /// The nearest `f64`, ties to even. A magnitude that is too large gives an infinity.
    #[cfg_attr(not(any(debug_assertions, small)), inline(always))]
    pub fn to_f64(&self) -> f64 {
        match self.repr {
            Repr::Unsigned(value) => value as f64,
            Repr::Negative(value) => value as f64,
            Repr::NegativeZero => -0.0,
            Repr::Decimal { negative, significand, exponent } => {
                match float::from_decimal(negative, significand, exponent) {
                    Some(value) => value,
                    None => float::from_text(self.text.get()),
                }
            }
            Repr::LongInteger | Repr::LongDecimal => float::from_text(self.text.get()),
            Repr::Rounded(value) | Repr::Double(value) => value,
            Repr::Single(value) => value.into(),
        }
    }

    /// The nearest `f32`, rounded once rather than by way of `f64`. A magnitude that is too large
    /// gives an infinity.
    #[inline]
    pub fn to_f32(&self) -> f32 {
        match self.repr {
            Repr::Unsigned(value) => value as f32,
            Repr::Negative(value) => value as f32,
            Repr::Double(value) => value as f32,
            Repr::Single(value) => value,
            _ => float::narrow(self.to_f64()).unwrap_or_else(|| float::from_text(self.text.get())),
        }
    }

    /// The `f32` that the number was made from, which a writer spells with fewer digits.
    #[inline]
    pub fn as_single(&self) -> Option<f32> {
        match self.repr {
            Repr::Single(value) => Some(value),
            _ => None,
        }
    }
}

impl Repr {
    #[inline(always)]
    fn integer(negative: bool, magnitude: u64) -> Self {
        match (negative, magnitude) {
            (false, _) => Self::Unsigned(magnitude),
            (true, 0) => Self::NegativeZero,
            (true, _) => Self::Negative(magnitude.wrapping_neg().cast_signed()),
        }
    }
}

#[inline(always)]
fn float_or_text(text: &str) -> Numeric<'_> {
    let value: f64 = float::from_text(text);
    if value.is_finite() { Numeric::Float(value) } else { Numeric::Text(text) }
}

macro_rules! from_integers {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        impl From<$unsigned> for NumberRef<'_> {
            #[inline]
            fn from(value: $unsigned) -> Self {
                Self::new("", Repr::Unsigned(value as u64))
            }
        }

        impl From<$signed> for NumberRef<'_> {
            #[inline]
            fn from(value: $signed) -> Self {
                let value = value as i64;
                Self::new("", u64::try_from(value).map_or(Repr::Negative(value), Repr::Unsigned))
            }
        }
    )*};
}

from_integers!(u8, i8; u16, i16; u32, i32; u64, i64; usize, isize;);

impl From<f64> for NumberRef<'_> {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new("", Repr::Double(value))
    }
}

impl From<f32> for NumberRef<'_> {
    #[inline]
    fn from(value: f32) -> Self {
        Self::new("", Repr::Single(value))
    }
}

/// Numbers are equal when their [text](NumberRef::text) is.
impl PartialEq for NumberRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl Eq for NumberRef<'_> {}

impl fmt::Debug for NumberRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for NumberRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}
