//! Decodes a document that may be cut off.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::convert::Infallible;

use serde_core::de::DeserializeOwned;
use stackjson_builder::Span;
use stackjson_parser::{Error, Event, Input, Options, from_fn, parse_partial_with, validate_with};
use stackjson_serde::from_slice_with;

use crate::Value;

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
/// If the input is wrong in any way but ending too soon. Or if its value does not fit `T`.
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
    let Some(closed) = close(input.input_bytes(), cut, options)? else { return Ok(None) };
    // The input has been found to be within these two limits, and closing it adds bytes.
    let options = options.clone().max_document_bytes(u64::MAX).max_token_bytes(usize::MAX);
    from_slice_with(&closed, &options).map(Some)
}

/// Makes a whole document of one that may be cut off. Each value stays at its offset, so that an
/// error in decoding it has the right position.
fn close(bytes: &[u8], cut: CutScalar, options: &Options) -> Result<Option<Vec<u8>>, Error> {
    // The last two tokens that a document can be closed after, which is any but a key.
    let (mut last, mut before_last) = (Span::default(), Span::default());
    let (mut is_number, mut cut_string, mut brackets) = (false, None, Vec::new());
    let note = from_fn(|event, span| {
        match event {
            // These are not in the input.
            Event::EndArray if span.range().is_empty() => brackets.push(b']'),
            Event::EndObject if span.range().is_empty() => brackets.push(b'}'),
            Event::Key(_) => {}
            _ => (before_last, last, is_number) = (last, span, matches!(event, Event::Number(_))),
        }
        // A cut string reaches to the end, but for the three bytes that a cut character may have.
        if let Event::String(text) = event
            && span.range().end + 3 >= bytes.len()
            && validate_with(&bytes[span.range()], options).is_err()
        {
            cut_string = Some(Value::from(text.as_str()).to_string());
        }
        Ok::<_, Infallible>(())
    });
    let is_complete = parse_partial_with(bytes, note, options)?.is_complete();
    let continues_number = |byte: &u8| matches!(byte, b'.' | b'e' | b'E' | b'+' | b'-');
    let is_cut_number =
        is_number && !is_complete && bytes[last.range().end..].iter().all(continues_number);
    let (kept, string) = match (cut, &cut_string) {
        (CutScalar::Keep, Some(string)) => (last.range().start, string.as_bytes()),
        (CutScalar::Drop, _) if cut_string.is_some() || is_cut_number => {
            (before_last.range().end, &[][..])
        }
        _ => (last.range().end, &[][..]),
    };
    Ok(Some([&bytes[..kept], string, &brackets].concat()).filter(|closed| !closed.is_empty()))
}
