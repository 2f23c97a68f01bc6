use alloc::string::String;
use core::fmt;
use std::io::{self, Read};

use stackjson_lexer::internal::{Chunk, ChunkEnd, Encoding};

use super::buffer::ReadBuffer;

/// Reads JSON in UTF-8, UTF-16 or UTF-32, and gives it as UTF-8.
///
/// The encoding is told by a byte-order mark or, without one, by the zero bytes among the first
/// four. UTF-8 passes through untouched, unless you ask for
/// [replacements](Self::replace_invalid_utf8). Offsets in errors and spans then count the bytes that this
/// gives; lines and columns are the same in every encoding.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Transcoder, parse_reader, validate};
///
/// let utf16: &[u8] = b"\xFF\xFE{\0}\0";
/// assert!(validate(utf16).unwrap_err().to_string().contains("UTF-16"));
/// assert_eq!(parse_reader(Transcoder::new(utf16), ()), Ok(()));
/// ```
pub struct Transcoder<R> {
    buffer: ReadBuffer<R>,
    /// It is `None` until enough bytes have been read to tell.
    encoding: Option<Encoding>,
    /// Text that has been decoded, and how much of it has been given.
    decoded: String,
    given: usize,
    replaces_invalid_utf8: bool,
}

/// Text that is not valid in the encoding that it starts in.
#[derive(Debug, thiserror::Error)]
pub(super) enum BadText {
    #[error("invalid {0}: 0x{1:04X} is not a character")]
    NotACharacter(Encoding, u32),
    #[error("invalid {0}: the input is cut inside a character")]
    Cut(Encoding),
}

impl<R: Read> Transcoder<R> {
    /// Wraps a reader that stands at the start of its text.
    pub fn new(reader: R) -> Self {
        let buffer = ReadBuffer::new(reader);
        Self {
            buffer,
            encoding: None,
            decoded: String::new(),
            given: 0,
            replaces_invalid_utf8: false,
        }
    }

    /// Gives U+FFFD for each sequence of bytes that is not valid UTF-8, as
    /// `String::from_utf8_lossy` does. The bytes themselves are lost.
    ///
    /// ```
    /// # use stackjson_parser as stackjson;
    /// use stackjson::Transcoder;
    ///
    /// let text = Transcoder::new(&b"\"caf\xE9\""[..]).replace_invalid_utf8(true);
    /// assert_eq!(std::io::read_to_string(text)?, "\"caf\u{FFFD}\"");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[must_use]
    pub fn replace_invalid_utf8(mut self, replace: bool) -> Self {
        self.replaces_invalid_utf8 = replace;
        self
    }

    /// Repairs at least one character of UTF-8, unless the input has ended.
    fn repair(&mut self) -> io::Result<()> {
        loop {
            let end = if self.buffer.has_ended() { ChunkEnd::End } else { ChunkEnd::More };
            let chunk = Chunk::of(self.buffer.unread(), end);
            self.decoded.push_str(chunk.text);
            let mut len = chunk.text.len();
            if chunk.end != end {
                self.decoded.push(char::REPLACEMENT_CHARACTER);
                // No invalid sequence is longer than three bytes.
                let rest = &self.buffer.unread()[len..];
                let first = rest[..rest.len().min(4)].utf8_chunks().next();
                len += first.map_or(0, |first| first.invalid().len());
            }
            self.buffer.consume(len);
            if len == 0 {
                if !self.decoded.is_empty() || self.buffer.has_ended() {
                    return Ok(());
                }
                self.buffer.fill()?;
            }
        }
    }

    /// Decodes at least one character, unless the input has ended.
    fn decode(&mut self, encoding: Encoding) -> io::Result<()> {
        let invalid = |bad: BadText| io::Error::new(io::ErrorKind::InvalidData, bad);
        loop {
            match first_character(encoding, self.buffer.unread()) {
                Some(Ok((character, len))) => {
                    self.decoded.push(character);
                    self.buffer.consume(len);
                }
                // The good text goes out first, so that the error has the right position.
                _ if !self.decoded.is_empty() => return Ok(()),
                Some(Err(unit)) => return Err(invalid(BadText::NotACharacter(encoding, unit))),
                None if !self.buffer.has_ended() => self.buffer.fill()?,
                None if self.buffer.unread().is_empty() => return Ok(()),
                None => return Err(invalid(BadText::Cut(encoding))),
            }
        }
    }
}

/// The first character and its length, or the code unit that is none; `None` if bytes are missing.
fn first_character(encoding: Encoding, bytes: &[u8]) -> Option<Result<(char, usize), u32>> {
    let whole = |unit: u32| char::from_u32(unit).map(|character| (character, 4)).ok_or(unit);
    let read = match encoding {
        Encoding::Utf32Le => return Some(whole(u32::from_le_bytes(*bytes.first_chunk()?))),
        Encoding::Utf32Be => return Some(whole(u32::from_be_bytes(*bytes.first_chunk()?))),
        Encoding::Utf16Le => u16::from_le_bytes,
        Encoding::Utf16Be => u16::from_be_bytes,
        _ => unreachable!("only UTF-16 and UTF-32 are decoded"),
    };
    let units = bytes.as_chunks().0;
    match char::decode_utf16(units.iter().copied().map(read)).next()? {
        Ok(character) => Some(Ok((character, 2 * character.len_utf16()))),
        Err(error) if units.len() == 1 && error.unpaired_surrogate() < 0xDC00 => None,
        Err(error) => Some(Err(error.unpaired_surrogate().into())),
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.encoding.is_none() {
            self.buffer.fill()?;
            self.encoding = Encoding::detect(self.buffer.unread(), self.buffer.has_ended());
        }
        let is_repaired = self.encoding == Some(Encoding::Utf8) && self.replaces_invalid_utf8;
        if self.given == self.decoded.len() {
            self.decoded.clear();
            self.given = 0;
            match self.encoding {
                _ if is_repaired => self.repair()?,
                Some(wide) if wide != Encoding::Utf8 && !wide.is_compressed() => {
                    self.decode(wide)?
                }
                _ => {}
            }
        }
        if !self.decoded.is_empty() {
            let len = (&self.decoded.as_bytes()[self.given..]).read(out)?;
            self.given += len;
            return Ok(len);
        }
        if self.buffer.unread().is_empty() && !self.buffer.has_ended() {
            return self.buffer.reader.read(out);
        }
        let len = self.buffer.unread().read(out)?;
        self.buffer.consume(len);
        Ok(len)
    }
}

impl<R> fmt::Debug for Transcoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transcoder").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}
