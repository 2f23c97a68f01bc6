//! The grammar of a number. It lives beside [`NumberRef`](super::NumberRef) so that none can be made
//! from bad text, which is what lets the writer copy a spelling without checking it.

use super::Repr;

/// The error for text that is not a JSON number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "invalid number: expected {} at offset {offset}",
    if *.lacks_digit { "a digit" } else { "the end of the number" }
)]
pub struct InvalidNumber {
    offset: usize,
    lacks_digit: bool,
}

impl InvalidNumber {
    /// The offset of the first byte that cannot belong to the number, or the length of the text
    /// if it ends too soon.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Whether a digit was due at the offset, as opposed to the end of the number.
    #[doc(hidden)]
    pub fn lacks_digit(&self) -> bool {
        self.lacks_digit
    }
}

/// `number = [ "-" ] ( "0" / digit1-9 *digit ) [ "." 1*digit ] [ ( "e" / "E" ) [ sign ] 1*digit ]`
pub(super) fn read(text: &[u8]) -> Result<Repr, InvalidNumber> {
    let mut reader = Reader { text, at: 0 };
    let negative = reader.eat(b"-");
    let whole = if reader.eat(b"0") { Some(0) } else { reader.eat_digits(Some(0))? };
    let whole_end = reader.at;

    let significand = if reader.eat(b".") { reader.eat_digits(whole)? } else { whole };
    let places = (reader.at - whole_end).saturating_sub(1);

    let mut power = Some(0);
    if reader.eat(b"eE") {
        let shrinks = !reader.eat(b"+") && reader.eat(b"-");
        let magnitude = reader.eat_digits(Some(0))?.and_then(|n| i32::try_from(n).ok());
        power = magnitude.map(|n| if shrinks { -n } else { n });
    }
    if reader.at < text.len() {
        return Err(InvalidNumber { offset: reader.at, lacks_digit: false });
    }

    if reader.at == whole_end {
        let fits = whole.filter(|&magnitude| !negative || magnitude <= i64::MIN.unsigned_abs());
        return Ok(fits.map_or(Repr::LongInteger, |magnitude| Repr::integer(negative, magnitude)));
    }
    let exponent = power.and_then(|power| power.checked_sub(places.try_into().ok()?));
    Ok(match (significand, exponent) {
        (Some(significand), Some(exponent)) => Repr::Decimal { negative, significand, exponent },
        _ => Repr::LongDecimal,
    })
}

struct Reader<'t> {
    text: &'t [u8],
    at: usize,
}

impl Reader<'_> {
    #[inline]
    fn eat<const N: usize>(&mut self, any_of: &[u8; N]) -> bool {
        let found = self.text.get(self.at).is_some_and(|byte| any_of.iter().any(|b| b == byte));
        self.at += usize::from(found);
        found
    }

    /// Appends one or more digits to `value`, which becomes `None` when it overflows.
    #[inline]
    fn eat_digits(&mut self, mut value: Option<u64>) -> Result<Option<u64>, InvalidNumber> {
        let start = self.at;
        while let Some(digit @ b'0'..=b'9') = self.text.get(self.at) {
            value = value.and_then(|n| n.checked_mul(10)?.checked_add((digit - b'0').into()));
            self.at += 1;
        }
        if self.at == start {
            return Err(InvalidNumber { offset: start, lacks_digit: true });
        }
        Ok(value)
    }
}
