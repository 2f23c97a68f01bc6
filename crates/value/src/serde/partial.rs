//! Decodes a document that may be cut off.

use core::convert::Infallible;

use serde_core::de::DeserializeOwned;
use stackjson_parser::{Error, Event, Input, Options, from_fn, parse_partial_with, validate_with};

use super::from_value;
use crate::ValueBuilder;

/// What to do with a string or number in which a document is cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CutScalar {
    /// Keep as much of it as there is, as [`parse_partial`](stackjson_parser::parse_partial) does.
    Keep,
    /// Leave it out, along with any key. A number inside a container counts as cut until something
    /// follows it, since `3` may be the start of `36`.
    Drop,
}

/// Decodes a document that may be cut off, such as a language model's answer so far. Gives `None` if
/// the input stops before there is a value.
///
/// Open containers are closed, so give a default to each field that may not have arrived.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::{CutScalar, from_partial};
///
/// let text = r#"["Ada", "Gra"#;
/// assert_eq!(from_partial::<Vec<String>>(text, CutScalar::Keep)?.unwrap(), ["Ada", "Gra"]);
/// assert_eq!(from_partial::<Vec<String>>(text, CutScalar::Drop)?.unwrap(), ["Ada"]);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Errors
///
/// If the input is wrong in any way but ending too soon. Or if its value does not fit `T`, in which
/// case the error has a path, but no position.
pub fn from_partial<T: DeserializeOwned>(
    input: &(impl Input + ?Sized),
    cut: CutScalar,
) -> Result<Option<T>, Error> {
    from_partial_with(input, cut, &Options::new())
}

/// Like [`from_partial`], with options.
///
/// # Errors
///
/// As for [`from_partial`], or if the options do not allow the input.
pub fn from_partial_with<T: DeserializeOwned>(
    input: &(impl Input + ?Sized),
    cut: CutScalar,
    options: &Options,
) -> Result<Option<T>, Error> {
    let mut bytes = input.input_bytes();
    if cut == CutScalar::Drop {
        bytes = before_cut_scalar(bytes, options)?;
    }
    parse_partial_with(bytes, ValueBuilder::new(), options)?
        .into_value()
        .map(from_value)
        .transpose()
}

/// The input up to the string or number in which it is cut off, if there is one.
fn before_cut_scalar<'b>(bytes: &'b [u8], options: &Options) -> Result<&'b [u8], Error> {
    let (mut string, mut number) = (None, None);
    let note_last = from_fn(|event, span| {
        match event {
            Event::String(_) => string = Some(span.range()),
            Event::Number(_) => number = Some(span.range()),
            _ => {}
        }
        Ok::<_, Infallible>(())
    });
    if parse_partial_with(bytes, note_last, options)?.is_complete() {
        return Ok(bytes);
    }
    let continues_number = |byte: &u8| matches!(byte, b'.' | b'e' | b'E' | b'+' | b'-');
    let string = string.filter(|string| validate_with(&bytes[string.clone()], options).is_err());
    let number = number.filter(|number| bytes[number.end..].iter().all(continues_number));
    Ok(string.or(number).map_or(bytes, |cut| &bytes[..cut.start]))
}
