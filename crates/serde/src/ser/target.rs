//! What the serializer feeds: any builder, with a few more abilities.

use stackjson_builder::Builder;
use stackjson_parser::{Error, ErrorKind, Options, parse_with};
use stackjson_writer::{Sink, Style, WriteError, Writer};

/// A builder that [`Encoder`](super::Encoder) can feed: the writer, or the builder of a `Value`.
pub trait Target: Builder<'static> {
    /// Turns the builder's error into the serializer's.
    fn convert(error: Self::Error) -> Error;

    /// Makes a value from text that is known to be valid.
    fn raw(&mut self, json: &str, options: &Options) -> Result<Self::Value, Error>;

    /// Called after each value, since serde does not say which is the last.
    #[inline(always)]
    fn end_if_complete(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

impl<S: Sink> Target for Writer<S> {
    #[cold]
    fn convert(error: WriteError) -> Error {
        match error {
            #[cfg(feature = "std")]
            WriteError::Io(error) => Error::io(error),
            error => Error::of_kind(ErrorKind::Data, error),
        }
    }

    fn raw(&mut self, json: &str, options: &Options) -> Result<(), Error> {
        if self.is_ascii_only() && !json.bytes().all(|byte| byte < 0x7F) {
            let escaper = Writer::for_string(Style::compact().ascii_only(true));
            let escaped = parse_with(json, escaper, options).map_err(Error::into_data_error)?;
            return self.write_verbatim(&escaped).map_err(Self::convert);
        }
        self.write_verbatim(json).map_err(Self::convert)
    }

    #[inline(always)]
    fn end_if_complete(&mut self) -> Result<(), Error> {
        if self.is_ready_to_stream() {
            self.end().map_err(Self::convert)?;
        }
        Ok(())
    }
}
