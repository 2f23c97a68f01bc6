mod access;
mod decoder;
mod exact;
mod flat;
mod forward;
pub(crate) mod key;
mod marker_map;
mod push;
pub(crate) mod scalar;
mod stream;

use core::fmt;

use serde_core::Deserialize;
use stackjson_parser::internal::{Cursor, SourceParser, Whole};
use stackjson_parser::{Error, IntoSource, Options, Slice, Source};

use crate::internal::deserializer_methods;
use decoder::Decoder;
pub use push::PushDeserializer;
pub use stream::StreamDeserializer;

/// Decodes a `T` from text, from which it may borrow.
///
/// ```
/// # use stackjson_serde as stackjson;
/// let (name, age): (&str, u8) = stackjson::from_str(r#"["Ada", 36]"#)?;
/// assert_eq!((name, age), ("Ada", 36));
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Errors
///
/// If the text is not one JSON document, passes a default limit, or does not fit `T`.
#[inline]
pub fn from_str<'de, T: Deserialize<'de>>(text: &'de str) -> Result<T, Error> {
    from_str_with(text, const { &Options::new() })
}

/// Like [`from_str`], with options.
///
/// # Errors
///
/// If the options do not allow the text, or it does not fit `T`.
#[inline]
pub fn from_str_with<'de, T: Deserialize<'de>>(
    text: &'de str,
    options: &Options,
) -> Result<T, Error> {
    decode_document(Whole::new(text), options)
}

/// Decodes a `T` from bytes, from which it may borrow.
///
/// # Errors
///
/// If the bytes are not one JSON document, pass a default limit, or do not fit `T`.
#[inline]
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T, Error> {
    from_slice_with(bytes, const { &Options::new() })
}

/// Like [`from_slice`], with options.
///
/// # Errors
///
/// If the options do not allow the bytes, or they do not fit `T`.
#[inline]
pub fn from_slice_with<'de, T: Deserialize<'de>>(
    bytes: &'de [u8],
    options: &Options,
) -> Result<T, Error> {
    decode_document(Whole::new(bytes), options)
}

/// Decodes a `T` from all that a reader gives. It buffers inside, so pass a bare `File`.
///
/// # Errors
///
/// As for [`from_slice`], or if a read fails.
#[cfg(feature = "std")]
pub fn from_reader<R: std::io::Read, T: serde_core::de::DeserializeOwned>(
    reader: R,
) -> Result<T, Error> {
    from_reader_with(reader, const { &Options::new() })
}

/// Like [`from_reader`], with options.
///
/// # Errors
///
/// As for [`from_slice_with`], or if a read fails.
#[cfg(feature = "std")]
pub fn from_reader_with<R: std::io::Read, T: serde_core::de::DeserializeOwned>(
    reader: R,
    options: &Options,
) -> Result<T, Error> {
    decode_document(stackjson_parser::Reader::new(reader), options)
}

/// Decodes one JSON document through serde, for seeds and for crates that wrap a deserializer.
///
/// If it is used again, it skips whatever is left of that document and reads the next, as
/// `Records::concatenated` would.
///
/// ```
/// # use stackjson_serde as stackjson;
/// use serde::Deserialize;
/// use stackjson::Deserializer;
///
/// let mut deserializer = Deserializer::from_str("[1, 2] ");
/// assert_eq!(Vec::<u8>::deserialize(&mut deserializer)?, [1, 2]);
/// deserializer.end()?;
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct Deserializer<S> {
    input: SourceParser<S>,
    /// Whether it has gone on to a second document.
    is_reused: bool,
}

impl<'de> Deserializer<Slice<'de>> {
    /// Starts on text, with the default options.
    #[allow(clippy::should_implement_trait, reason = "it borrows, and serde_json calls it this")]
    pub fn from_str(text: &'de str) -> Self {
        Self::with_options(text, const { &Options::new() })
    }

    /// Starts on bytes, with the default options.
    pub fn from_slice(bytes: &'de [u8]) -> Self {
        Self::with_options(bytes, const { &Options::new() })
    }
}

#[cfg(feature = "std")]
impl<R: std::io::Read> Deserializer<stackjson_parser::Reader<R>> {
    /// Starts on a reader, with the default options.
    ///
    /// As in serde_json, it takes no byte past a string, array or object, and at most one past any
    /// other value, so the reader can be used again afterwards. To do so it reads one byte at a time:
    /// wrap a file or a socket in a `BufReader`. If the rest of the input is not needed,
    /// [`with_options`](Self::with_options) on a `Reader` is many times faster.
    pub fn from_reader(reader: R) -> Self {
        Self::new(stackjson_parser::Reader::new(reader))
    }
}

impl<'de, S: Source<'de>> Deserializer<S> {
    /// Starts on a `Slice` or a `Reader`, with the default options. A reader is read as by
    /// `from_reader`, one byte at a time.
    pub fn new(source: S) -> Self {
        let mut input = SourceParser::new(source, const { &Options::new() });
        input.stop_reading_ahead();
        Self { input, is_reused: false }
    }

    /// Starts on a `&str`, a `&[u8]` or a `Reader`. A reader is read ahead, into a buffer.
    #[inline]
    pub fn with_options(input: impl IntoSource<'de, Source = S>, options: &Options) -> Self {
        Self { input: SourceParser::new(input.into_source(), options), is_reused: false }
    }

    /// Lifts `max_depth` and `max_typed_depth`. Derived types recurse, so deep input can then overflow
    /// the call stack, unless a wrapper such as `serde_stacker` grows it.
    pub fn disable_recursion_limit(&mut self) {
        self.input.lift_depth_limits();
    }

    /// Checks that nothing but whitespace follows the value.
    ///
    /// # Errors
    ///
    /// If something does, or a read fails.
    pub fn end(&mut self) -> Result<(), Error> {
        let mut cursor = self.input.cursor();
        if self.is_reused && cursor.has_begun() {
            cursor.leave_document()?;
        }
        cursor.end()
    }

    /// Decodes each of the concatenated documents in the rest of the input.
    #[allow(clippy::should_implement_trait, reason = "it is generic, and serde_json calls it this")]
    pub fn into_iter<T: Deserialize<'de>>(self) -> StreamDeserializer<'de, S, T> {
        StreamDeserializer::new(self.input.into_records())
    }

    fn decoder(&mut self) -> Decoder<'_, S> {
        let mut cursor = self.input.cursor();
        if cursor.has_begun() {
            self.is_reused = true;
            cursor.next_document();
        }
        Decoder::new(cursor)
    }
}

#[inline]
fn decode_document<'de, S: Source<'de>, T: Deserialize<'de>>(
    source: S,
    options: &Options,
) -> Result<T, Error> {
    let mut input = SourceParser::new(source, options);
    let mut cursor = input.cursor();
    let value = decode(cursor.reborrow())?;
    cursor.end().map(|()| value)
}

#[inline]
fn decode<'de, S: Source<'de>, T: Deserialize<'de>>(mut cursor: Cursor<'_, S>) -> Result<T, Error> {
    T::deserialize(Decoder::new(cursor.reborrow())).map_err(|error| cursor.locate(error))
}

impl<'de, S: Source<'de>> serde_core::Deserializer<'de> for &mut Deserializer<S> {
    type Error = Error;

    deserializer_methods!(forward 'de, |this| this.decoder());
}

impl<S> fmt::Debug for Deserializer<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Deserializer").field(&self.input).finish()
    }
}
