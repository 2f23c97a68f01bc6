//! Decodes a document that may be cut off.

use alloc::string::String;
use core::convert::Infallible;

use serde_core::de::DeserializeOwned;
use stackjson_builder::Span;
use stackjson_parser::{Error, Event, Input, Options, from_fn, parse_partial_with};
use stackjson_serde::{from_slice_with, to_string};

/// What to do with a string or number in which a document is cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CutScalar {
    /// Keep as much of it as there is, as [`parse_partial`](stackjson_parser::parse_partial) does.
    Keep,
    /// Leave it out, along with any key. A number inside a container counts as cut until something
    /// follows it, since `3` may be the start of `36`. A number at the root is kept.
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
    // The input is held to these limits as it is closed, and closing it adds bytes.
    let unlimited = options.clone().max_document_bytes(u64::MAX).max_token_bytes(usize::MAX);
    let (kept, ending) = close(input, cut, options)?;
    let closed = [&input.input_bytes()[..kept], ending.as_bytes()].concat();
    (!closed.is_empty()).then(|| from_slice_with(&closed, &unlimited)).transpose()
}

/// Finds how many bytes of the input to keep, and the text that makes a whole document of them.
///
/// A visitor cannot be told afterwards that a key will get no value, so it has to be given a whole
/// document. In this one each value is at its own offset, so an error has the right position.
fn close(
    input: &(impl Input + ?Sized),
    cut: CutScalar,
    options: &Options,
) -> Result<(usize, String), Error> {
    let bytes = input.input_bytes();
    let (mut kept, mut ending, mut depth) = (0, String::new(), 0);
    let closer = from_fn(|event, span: Span| {
        let range = span.range();
        match event {
            Event::BeginArray | Event::BeginObject => (kept, depth) = (range.end, depth + 1),
            // The brackets that the parser makes up have no length.
            Event::EndArray if range.is_empty() => ending.push(']'),
            Event::EndObject if range.is_empty() => ending.push('}'),
            Event::EndArray | Event::EndObject => (kept, depth) = (range.end, depth - 1),
            Event::String(text) if !is_closed(&bytes[range.clone()]) => {
                if cut == CutScalar::Keep {
                    (kept, ending) = (range.start, to_string(&*text).expect("a string is JSON"));
                }
            }
            Event::Number(_)
                if cut == CutScalar::Drop && depth > 0 && may_go_on(&bytes[range.end..]) => {}
            Event::Key(_) => {}
            _ => kept = range.end,
        }
        Ok::<_, Infallible>(())
    });
    parse_partial_with(input, closer, options)?;
    Ok((kept, ending))
}

/// Whether the text of a string has its closing quote.
fn is_closed(string: &[u8]) -> bool {
    let [open, inside @ .., last] = string else { return false };
    last == open && inside.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 0
}

/// Whether a number is cut, given the rest of the input after the part of it that is valid.
fn may_go_on(rest: &[u8]) -> bool {
    matches!(rest, [] | [b'.' | b'e' | b'E' | b'x' | b'X', ..])
}
