//! What the serializer feeds: any builder, with a few more abilities.

use stackjson_builder::{Builder, Str};
use stackjson_parser::internal::Container;
use stackjson_parser::{Error, ErrorKind, Options, parse_with};
use stackjson_writer::internal::{end_stream_if_complete, is_ascii_only, write_verbatim};
use stackjson_writer::{Sink, Style, WriteError, Writer};

use crate::tree::assembler::{Assembler, NO_SPAN};

/// The next piece of a tree that is given in the order of its text.
#[derive(Debug)]
pub enum Piece<'k, V> {
    Begin(Container),
    Key(&'k str),
    /// A scalar, which the target has made.
    Scalar(V),
    End,
}

/// A builder that [`Encoder`](super::Encoder) can feed: the writer, or the builder of a `Value`.
pub trait Target: Builder<'static> + Sized {
    /// Turns the builder's error into the serializer's.
    fn convert_error(error: Self::Error) -> Error;

    /// Makes a value from text that is known to be valid.
    fn raw(&mut self, json: &str, options: &Options) -> Result<Self::Value, Error>;

    /// Takes a piece of a tree. After the last, the root is in `assembler`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_piece(
        &mut self,
        piece: Piece<'_, Self::Value>,
        assembler: &mut Assembler<'static, Self>,
    ) -> Result<(), Self::Error> {
        match piece {
            Piece::Begin(container) => assembler.begin(self, container),
            Piece::Key(key) => assembler.key(self, Str::transient(key)),
            Piece::Scalar(value) => assembler.add(self, value),
            Piece::End => assembler.end(self),
        }
    }

    /// Ends the document if the value just made was its root. This is called after each value,
    /// since serde does not say which is the last.
    #[inline(always)]
    fn end_if_complete(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

impl<S: Sink> Target for Writer<S> {
    #[cold]
    fn convert_error(error: WriteError) -> Error {
        match error {
            #[cfg(feature = "std")]
            WriteError::Io(error) => Error::io(error),
            error => Error::of_kind(ErrorKind::Data, error),
        }
    }

    fn raw(&mut self, json: &str, options: &Options) -> Result<(), Error> {
        if is_ascii_only(self) && !json.bytes().all(|byte| byte < 0x7F) {
            let escaper = Writer::for_string(Style::compact().ascii_only(true));
            let escaped = parse_with(json, escaper, options).map_err(Error::from_inner_builder)?;
            return write_verbatim(self, &escaped).map_err(Self::convert_error);
        }
        write_verbatim(self, json).map_err(Self::convert_error)
    }

    /// A writer knows which containers are open, so the assembler need not keep them too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_piece(
        &mut self,
        piece: Piece<'_, ()>,
        assembler: &mut Assembler<'static, Self>,
    ) -> Result<(), WriteError> {
        match piece {
            Piece::Begin(Container::Array) => self.open_array(),
            Piece::Begin(Container::Object) => self.open_object(),
            Piece::Key(key) => self.key(&mut (), Str::transient(key), NO_SPAN),
            Piece::Scalar(()) => Ok(()),
            Piece::End => self.close().and_then(|()| assembler.add(self, ())),
        }
    }

    #[inline(always)]
    fn end_if_complete(&mut self) -> Result<(), Error> {
        end_stream_if_complete(self).map_err(Self::convert_error)
    }
}
