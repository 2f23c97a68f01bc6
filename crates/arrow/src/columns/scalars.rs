//! Which JSON scalars each kind of column takes, and how they are converted.
//!
//! The common pairs of a value and a column are inlined into the parser's loops. The rest are calls.

use arrow_cast::parse::string_to_datetime;
use arrow_schema::{DataType, TimeUnit};
use stackjson::NumberRef;

use super::Misfit;
use super::column::{Column, FloatWidth, IntegerText, Values};
use super::decimal::{DecimalSize, parse_decimal};
use crate::floats::{EXACT_IN_F64, is_rounded};
use crate::rules::Rules;

impl IntegerText {
    fn parse(&self, text: &str) -> Option<i128> {
        let (unit, zone) = match self {
            Self::Parsed(parse) => return parse(text),
            Self::Timestamp(unit, zone) => (unit, zone),
        };
        let time = string_to_datetime(zone, text).ok()?;
        Some(i128::from(match unit {
            TimeUnit::Second => time.timestamp(),
            TimeUnit::Millisecond => time.timestamp_millis(),
            TimeUnit::Microsecond => time.timestamp_micros(),
            TimeUnit::Nanosecond => time.timestamp_nanos_opt()?,
        }))
    }
}

impl FloatWidth {
    fn convert(self, number: NumberRef<'_>) -> f64 {
        match self {
            Self::Single => number.to_f32().into(),
            Self::Double => number.to_f64(),
        }
    }
}

impl Column {
    #[inline]
    pub(crate) fn push_null(&mut self) -> Result<(), Misfit> {
        match &mut self.values {
            Values::Json(json) if json.is_inside_value() => Ok(json.writer.write_null()?),
            _ if !self.field.is_nullable() => Err(Misfit::null()),
            _ => {
                self.pad(self.len + 1);
                Ok(())
            }
        }
    }

    #[inline]
    pub(crate) fn push_boolean(&mut self, value: bool, rules: Rules) -> Result<(), Misfit> {
        let text = if value { "true" } else { "false" };
        match &mut self.values {
            Values::Booleans(values) => values.push(value),
            Values::Strings(strings) if rules.takes_scalars_as_strings => strings.push(text)?,
            Values::Json(json) => {
                return json.write(|writer| writer.write_bool(value)).map(|len| self.len = len);
            }
            _ => return Err(Misfit::kind(text)),
        }
        self.len += 1;
        Ok(())
    }

    /// Adds a number that needs no further checks, and says whether it was one.
    #[inline(always)]
    pub(crate) fn push_common_number(&mut self, number: NumberRef<'_>) -> bool {
        match &mut self.values {
            Values::Integers { values, range, .. } => match number.as_i64() {
                Some(value) if range.contains(&value.into()) => values.push(value),
                _ => return false,
            },
            Values::Floats(values, FloatWidth::Double) => match number.to_f64() {
                value if value.abs() < EXACT_IN_F64 => values.push(value),
                _ => return false,
            },
            _ => return false,
        }
        self.len += 1;
        true
    }

    /// Whether `number` is an integer that this column would round.
    pub(crate) fn would_round(&self, number: NumberRef<'_>) -> bool {
        let Values::Floats(_, width) = self.values else { return false };
        number.is_integer() && is_rounded(number, width.convert(number))
    }

    /// Whether this column takes a string only as the number that it spells.
    pub(crate) fn holds_numbers(&self) -> bool {
        let data_type = self.field.data_type();
        data_type.is_numeric() || matches!(data_type, DataType::Duration(_))
    }

    pub(crate) fn push_number(
        &mut self,
        number: NumberRef<'_>,
        rules: Rules,
    ) -> Result<(), Misfit> {
        let misfit = || Misfit::number(&number.text());
        match &mut self.values {
            Values::Integers { values, range, .. } => {
                // A whole number may be spelled as `1.0` or `1e3`.
                let whole = || parse_decimal(&number.text(), DecimalSize::INTEGER)?.to_i128();
                let value = number.as_i128().or_else(whole).filter(|value| range.contains(value));
                values.push(value.ok_or_else(misfit)? as i64);
            }
            Values::Floats(values, width) => {
                let value = width.convert(number);
                if number.is_finite() && !value.is_finite() {
                    return Err(misfit());
                }
                values.push(value);
            }
            Values::Decimals(values, size) => {
                values.push(parse_decimal(&number.text(), *size).ok_or_else(misfit)?);
            }
            Values::Strings(strings) if rules.takes_scalars_as_strings => {
                strings.push(&number.text())?;
            }
            Values::Json(_) if !number.is_finite() => return Err(Misfit::not_json(&number.text())),
            Values::Json(json) => {
                return json.write(|writer| writer.write_number(number)).map(|len| self.len = len);
            }
            _ => return Err(misfit()),
        }
        self.len += 1;
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn push_string(&mut self, string: &str) -> Result<(), Misfit> {
        let Values::Strings(strings) = &mut self.values else { return self.parse_string(string) };
        strings.push(string)?;
        self.len += 1;
        Ok(())
    }

    /// Adds text as it is, to a column of strings or of JSON text.
    pub(super) fn push_text(&mut self, text: &str) -> Result<(), Misfit> {
        let Values::Json(json) = &mut self.values else { return self.push_string(text) };
        json.strings.push(text)?;
        self.len += 1;
        Ok(())
    }

    /// Ends a string that the parser has appended to this column's text.
    #[inline]
    pub(crate) fn end_buffered_string(&mut self) -> Result<(), Misfit> {
        if let Values::Strings(strings) = &mut self.values {
            strings.end_string()?;
            self.len += 1;
        }
        Ok(())
    }

    #[inline(never)]
    fn parse_string(&mut self, string: &str) -> Result<(), Misfit> {
        let misfit = || Misfit::string(string);
        match &mut self.values {
            Values::Integers { values, range, text } => {
                let value = text.parse(string).filter(|value| range.contains(value));
                values.push(value.ok_or_else(misfit)? as i64);
            }
            Values::Floats(values, width) => {
                let value = match width {
                    FloatWidth::Single => string.parse::<f32>().map(f64::from),
                    FloatWidth::Double => string.parse(),
                };
                // Infinity has to be asked for by name.
                let is_in_range = |value: &f64| {
                    value.is_finite() || !string.contains(|c: char| c.is_ascii_digit())
                };
                values.push(value.ok().filter(is_in_range).ok_or_else(misfit)?);
            }
            Values::Decimals(values, size) => {
                values.push(parse_decimal(string, *size).ok_or_else(misfit)?);
            }
            Values::Json(json) => {
                return json.write(|writer| writer.write_str(string)).map(|len| self.len = len);
            }
            _ => return Err(misfit()),
        }
        self.len += 1;
        Ok(())
    }
}
