//! Encoding: the functions that write JSON text, and the serializer beneath them.

mod compound;
mod container;
mod encoder;
pub(crate) mod flat;
#[cfg(feature = "std")]
mod formatter;
pub(crate) mod number;
#[cfg(feature = "std")]
mod serializer;
mod structs;
mod target;
pub(crate) mod text;

use alloc::string::String;
use alloc::vec::Vec;

use serde_core::Serialize;
use stackjson_parser::Error;
use stackjson_writer::{Sink, Style, Writer};

pub use encoder::Encoder;
#[cfg(feature = "std")]
pub use formatter::{CompactFormatter, Formatter, PrettyFormatter};
#[cfg(feature = "std")]
pub use serializer::Serializer;
pub use target::Target;

/// Encodes a value compactly, as a `String`.
///
/// ```
/// # use stackjson_serde as stackjson;
/// assert_eq!(stackjson::to_string(&("Ada", 36))?, r#"["Ada",36]"#);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Errors
///
/// If `T` has a NaN, an infinity or a map key that cannot be a string, or its `Serialize` fails.
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    to_string_with(value, Style::compact())
}

/// Like [`to_string`], indented by two spaces.
///
/// # Errors
///
/// As for [`to_string`].
pub fn to_string_pretty<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    to_string_with(value, Style::pretty())
}

/// Like [`to_string`], in any style.
///
/// # Errors
///
/// As for [`to_string`], except that the style decides on NaN and the infinities.
pub fn to_string_with<T: Serialize + ?Sized>(value: &T, style: Style) -> Result<String, Error> {
    encode(value, Writer::for_string(style))
}

/// Encodes a value compactly, as bytes of UTF-8.
///
/// # Errors
///
/// If `T` has a NaN, an infinity or a map key that cannot be a string, or its `Serialize` fails.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    to_vec_with(value, Style::compact())
}

/// Like [`to_vec`], indented by two spaces.
///
/// # Errors
///
/// As for [`to_vec`].
pub fn to_vec_pretty<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    to_vec_with(value, Style::pretty())
}

/// Like [`to_vec`], in any style.
///
/// # Errors
///
/// As for [`to_vec`], except that the style decides on NaN and the infinities.
pub fn to_vec_with<T: Serialize + ?Sized>(value: &T, style: Style) -> Result<Vec<u8>, Error> {
    encode(value, Writer::for_bytes(style))
}

/// Encodes a value compactly, to a file or socket, in large pieces.
///
/// # Errors
///
/// As for [`to_string`], or if a write fails. Some of the text may have been written by then.
#[cfg(feature = "std")]
pub fn to_writer<W: std::io::Write, T: Serialize + ?Sized>(
    writer: W,
    value: &T,
) -> Result<(), Error> {
    to_writer_with(writer, value, Style::compact())
}

/// Like [`to_writer`], indented by two spaces.
///
/// # Errors
///
/// As for [`to_writer`].
#[cfg(feature = "std")]
pub fn to_writer_pretty<W: std::io::Write, T: Serialize + ?Sized>(
    writer: W,
    value: &T,
) -> Result<(), Error> {
    to_writer_with(writer, value, Style::pretty())
}

/// Like [`to_writer`], in any style.
///
/// # Errors
///
/// As for [`to_writer`], except that the style decides on NaN and the infinities.
#[cfg(feature = "std")]
pub fn to_writer_with<W: std::io::Write, T: Serialize + ?Sized>(
    writer: W,
    value: &T,
    style: Style,
) -> Result<(), Error> {
    value.serialize(&mut Encoder::new(Writer::for_io(writer, style)))
}

fn encode<S: Sink>(
    value: &(impl Serialize + ?Sized),
    writer: Writer<S>,
) -> Result<S::Output, Error> {
    let mut encoder = Encoder::new(writer);
    value.serialize(&mut encoder)?;
    encoder.target.end().map_err(Writer::<S>::convert_error)
}
