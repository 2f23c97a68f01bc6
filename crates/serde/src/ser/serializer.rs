//! The public serializer, which streams to an `io::Write`.

use core::fmt;
use std::io::Write;

use serde_core::{Serialize, ser};
use stackjson_parser::Error;
use stackjson_writer::{IoSink, Style, Writer};

use super::compound::{Elements, Members, Variant};
use super::encoder::Encoder;
use super::formatter::Formatter;
use super::structs::Struct;

type Stream<W> = Writer<IoSink<W>>;

/// Encodes serde's data model as JSON, for crates that take or wrap a serializer.
///
/// The text of each value is written by the time that value is complete, and each further value
/// starts a new line. A value that fails is given up, though the start of a long one may have been
/// written.
///
/// ```
/// # use stackjson_serde as stackjson;
/// use serde::Serialize;
/// use stackjson::Serializer;
///
/// let mut serializer = Serializer::new(Vec::new());
/// (1, "two").serialize(&mut serializer)?;
/// assert_eq!(serializer.into_inner(), br#"[1,"two"]"#);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct Serializer<W>(State<W>);

enum State<W> {
    Ready(Encoder<Stream<W>>),
    /// The formatter's indent cannot be written, which the constructor has no way to report.
    BadIndent(W),
}

impl<W: Write> Serializer<W> {
    /// Writes compactly.
    pub fn new(writer: W) -> Self {
        Self::with_style(writer, Style::compact())
    }

    /// Writes with two spaces of indentation.
    pub fn pretty(writer: W) -> Self {
        Self::with_style(writer, Style::pretty())
    }

    /// Writes in any style.
    pub fn with_style(writer: W, style: Style) -> Self {
        Self(State::Ready(Encoder::new(Writer::for_io(writer, style))))
    }

    /// Writes in a layout that is named as in serde_json.
    ///
    /// ```
    /// # use stackjson_serde::{PrettyFormatter, Serializer};
    /// use serde::Serialize;
    ///
    /// let mut serializer = Serializer::with_formatter(Vec::new(), PrettyFormatter::with_indent(b"\t"));
    /// [1].serialize(&mut serializer)?;
    /// assert_eq!(serializer.into_inner(), b"[\n\t1\n]");
    /// # Ok::<(), stackjson_parser::Error>(())
    /// ```
    pub fn with_formatter(writer: W, formatter: impl Formatter) -> Self {
        match formatter.to_style() {
            Some(style) => Self::with_style(writer, style),
            None => Self(State::BadIndent(writer)),
        }
    }

    /// The underlying writer.
    pub fn into_inner(self) -> W {
        match self.0 {
            State::Ready(encoder) => encoder.target.into_inner(),
            State::BadIndent(writer) => writer,
        }
    }

    #[inline]
    fn encoder(&mut self) -> Result<&mut Encoder<Stream<W>>, Error> {
        match &mut self.0 {
            State::Ready(encoder) => Ok(encoder),
            State::BadIndent(_) => {
                Err(ser::Error::custom("an indent must be up to 255 spaces or up to 255 tabs"))
            }
        }
    }
}

macro_rules! forwards {
    ($($result:ty: $($method:ident $(<$value:ident>)? ($($arg:ident: $type:ty),*))*;)*) => {$($(
        #[inline]
        fn $method$(<$value: Serialize + ?Sized>)?(
            self,
            $($arg: $type),*
        ) -> Result<$result, Error> {
            self.encoder()?.$method($($arg),*)
        }
    )*)*};
}

impl<'s, W: Write> ser::Serializer for &'s mut Serializer<W> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Elements<'s, Stream<W>>;
    type SerializeTuple = Elements<'s, Stream<W>>;
    type SerializeTupleStruct = Elements<'s, Stream<W>>;
    type SerializeTupleVariant = Variant<Stream<W>, Elements<'s, Stream<W>>>;
    type SerializeMap = Members<'s, Stream<W>>;
    type SerializeStruct = Struct<'s, Stream<W>>;
    type SerializeStructVariant = Variant<Stream<W>, Members<'s, Stream<W>>>;

    forwards! {
        ():
            serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
            serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
            serialize_i64(value: i64) serialize_i128(value: i128) serialize_f32(value: f32)
            serialize_u64(value: u64) serialize_u128(value: u128) serialize_f64(value: f64)
            serialize_bool(value: bool) serialize_char(value: char) serialize_str(value: &str)
            serialize_bytes(value: &[u8]) serialize_none() serialize_some<V>(value: &V)
            serialize_unit() serialize_unit_struct(name: &'static str)
            serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
            serialize_newtype_struct<V>(name: &'static str, value: &V)
            serialize_newtype_variant<V>(
                name: &'static str, index: u32, variant: &'static str, value: &V
            );
        Self::SerializeSeq: serialize_seq(len: Option<usize>);
        Self::SerializeTuple: serialize_tuple(len: usize);
        Self::SerializeTupleStruct: serialize_tuple_struct(name: &'static str, len: usize);
        Self::SerializeTupleVariant: serialize_tuple_variant(
            name: &'static str, index: u32, variant: &'static str, len: usize
        );
        Self::SerializeMap: serialize_map(len: Option<usize>);
        Self::SerializeStruct: serialize_struct(name: &'static str, len: usize);
        Self::SerializeStructVariant: serialize_struct_variant(
            name: &'static str, index: u32, variant: &'static str, len: usize
        );
    }
}

impl<W> fmt::Debug for Serializer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Serializer");
        match &self.0 {
            State::Ready(encoder) => tuple.field(&encoder.target).finish(),
            State::BadIndent(_) => tuple.finish_non_exhaustive(),
        }
    }
}
