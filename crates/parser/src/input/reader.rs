use alloc::string::String;
use core::fmt;
use std::io::{self, Read, Seek, SeekFrom};

use stackjson_lexer::internal::count_line_feeds;

use super::buffer::ReadBuffer;
use super::chunker::{ChunkPlace, Chunker, Following};
use super::source::sealed::{Chunks, Convertible, Nesting};
use super::source::{IntoSource, Source};
use super::transcode::BadText;
use crate::error::{Error, ErrorKind};

/// A [`Source`] over any [`Read`].
///
/// It buffers inside, so give it a bare `File` or socket. It copes with short reads and
/// `Interrupted`, and reads only when the parser has nothing left to work on.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Event, Pull, Reader};
///
/// let mut pull = Pull::new(Reader::new(std::io::Cursor::new("[]")));
/// assert_eq!(pull.next_event()?, Some(Event::BeginArray));
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct Reader<R> {
    buffer: ReadBuffer<R>,
    chunker: Chunker,
    /// A copy of the current chunk. Safe code that left it in the buffer would have to check it as
    /// UTF-8 at each use.
    text: String,
    read_ahead: ReadAhead,
    /// Counts the line feeds before an offset. It gives 0 unless the reader was made by `seek`.
    count_lines: fn(&mut R, u64) -> io::Result<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ReadAhead {
    /// Each read asks for a whole buffer.
    Allowed,
    /// Each read asks for one byte, so that whatever follows the document stays in the reader.
    Never,
}

impl<R: Read> Reader<R> {
    /// Reads from where `reader` stands, and counts offsets from there.
    pub fn new(reader: R) -> Self {
        Self {
            buffer: ReadBuffer::new(reader),
            chunker: Chunker::new(),
            text: String::new(),
            read_ahead: ReadAhead::Allowed,
            count_lines: |_, _| Ok(0),
        }
    }

    /// Starts reading at `offset`, or at the end if that comes first.
    pub(crate) fn seek(mut reader: R, offset: u64) -> io::Result<Self>
    where
        R: Seek,
    {
        let len = reader.seek(SeekFrom::End(0))?;
        let start = reader.seek(SeekFrom::Start(offset.min(len)))?;
        let mut reader = Self { count_lines: count_lines_before, ..Self::new(reader) };
        reader.chunker.start_at(start);
        Ok(reader)
    }

    fn fill(&mut self, nesting: Nesting) -> io::Result<()> {
        match (self.read_ahead, nesting) {
            (ReadAhead::Allowed, _) => self.buffer.fill(),
            (ReadAhead::Never, Nesting::Root) => self.buffer.fill_until(|_| true),
            // Stopping at commas too hands over each child of a slow stream as it arrives.
            (ReadAhead::Never, Nesting::InContainer) => {
                self.buffer.fill_until(|byte| matches!(byte, b']' | b'}' | b',' | b'\n'))
            }
        }
    }
}

/// The error for a failed read, which is an encoding error if it comes from a `Transcoder`.
#[cold]
pub(crate) fn read_error(error: io::Error) -> Error {
    match error.get_ref().and_then(|inner| inner.downcast_ref::<BadText>()) {
        Some(bad) => Error::of_kind(ErrorKind::Encoding, bad),
        None => Error::io(error),
    }
}

fn count_lines_before<R: Read + Seek>(reader: &mut R, offset: u64) -> io::Result<u64> {
    let position = reader.stream_position()?;
    reader.rewind()?;
    let (mut buffer, mut count) = (ReadBuffer::new(reader.take(offset)), 0);
    while !buffer.has_ended() {
        buffer.fill()?;
        count += count_line_feeds(buffer.unread());
        buffer.consume(buffer.unread().len());
    }
    reader.seek(SeekFrom::Start(position))?;
    Ok(count)
}

impl<R> Convertible for Reader<R> {}

impl<R: Read> IntoSource<'_> for Reader<R> {
    type Source = Self;

    fn into_source(self) -> Self {
        self
    }
}

impl<R: Read> Source<'_> for Reader<R> {}

impl<R: Read> Chunks for Reader<R> {
    type Text = str;

    #[inline(always)]
    fn text(&self) -> &str {
        &self.text
    }

    fn advance(&mut self, nesting: Nesting) -> Result<ChunkPlace, Error> {
        self.text.clear();
        loop {
            let following =
                if self.buffer.has_ended() { Following::Nothing } else { Following::More };
            let mut rest = self.buffer.unread();
            let place = self.chunker.cut(&mut rest, None, following).map(|(text, place)| {
                self.text.push_str(text);
                place
            });
            self.buffer.consume(self.buffer.unread().len() - rest.len());
            match place {
                Some(place) => return Ok(place),
                None => self.fill(nesting).map_err(read_error)?,
            }
        }
    }

    fn prepend(&mut self, text: &str) {
        self.text.insert_str(0, text);
    }

    fn chunker(&mut self) -> &mut Chunker {
        &mut self.chunker
    }

    fn stop_reading_ahead(&mut self) {
        self.read_ahead = ReadAhead::Never;
    }

    fn count_line_feeds_before(&mut self, offset: u64) -> Result<u64, Error> {
        (self.count_lines)(&mut self.buffer.reader, offset).map_err(Error::io)
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.chunker.offset()).finish_non_exhaustive()
    }
}
