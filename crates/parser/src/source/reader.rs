use alloc::string::String;
use core::fmt;
use std::io::{self, Read, Seek, SeekFrom};

use stackjson_lexer::raw::{Chunk, Edge, Sniffed, count_line_feeds, sniff};

use super::{Buffer, IntoSource, Source, sealed};
use crate::error::Error;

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
    buffer: Buffer<R>,
    /// The offset of the first unread byte.
    offset: u64,
    /// A copy of the chunk: safe code can only check bytes in place by checking them at each use.
    text: String,
    framing: Framing,
    count_lines: fn(&mut R, u64) -> io::Result<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Framing {
    Whole,
    InLine,
}

impl<R: Read> Reader<R> {
    /// Reads from where `reader` stands, and counts offsets from there.
    pub fn new(reader: R) -> Self {
        let (buffer, text) = (Buffer::new(reader), String::new());
        Self { buffer, offset: 0, text, framing: Framing::Whole, count_lines: |_, _| Ok(0) }
    }

    /// A reader whose next line is the first that starts at or after `offset`.
    pub(crate) fn at_line(mut reader: R, offset: u64) -> io::Result<Self>
    where
        R: Seek,
    {
        let len = reader.seek(SeekFrom::End(0))?;
        let before = reader.seek(SeekFrom::Start(offset.saturating_sub(1).min(len)))?;
        let framing = if offset > 0 { Framing::InLine } else { Framing::Whole };
        Ok(Self { offset: before, framing, count_lines: count_lines_before, ..Self::new(reader) })
    }

    fn consume(&mut self, len: usize) {
        self.buffer.consume(len);
        self.offset += len as u64;
    }

    fn fill(&mut self) -> Result<(), Error> {
        self.buffer.fill().map_err(Error::of_read)
    }
}

fn count_lines_before<R: Read + Seek>(reader: &mut R, offset: u64) -> io::Result<u64> {
    let position = reader.stream_position()?;
    reader.rewind()?;
    let (mut buffer, mut count) = (Buffer::new(reader.take(offset)), 0);
    while !buffer.has_ended() {
        buffer.fill()?;
        count += count_line_feeds(buffer.unread());
        buffer.consume(buffer.unread().len());
    }
    reader.seek(SeekFrom::Start(position))?;
    Ok(count)
}

impl<R> sealed::Convertible for Reader<R> {}

impl<R: Read> IntoSource<'_> for Reader<R> {
    type Source = Self;

    fn into_source(self) -> Self {
        self
    }
}

impl<R: Read> Source<'_> for Reader<R> {}

impl<R: Read> sealed::Chunks for Reader<R> {
    type Text = str;

    #[inline(always)]
    fn text(&self) -> &str {
        &self.text
    }

    fn advance(&mut self) -> Result<Edge, Error> {
        self.text.clear();
        loop {
            let mut bytes = self.buffer.unread();
            let mut edge = if self.buffer.has_ended() { Edge::End } else { Edge::More };
            match if self.offset == 0 { sniff(bytes, edge) } else { Sniffed::Utf8 } {
                Sniffed::Utf8 => {}
                Sniffed::Foreign(encoding) => return Ok(Edge::Foreign(encoding)),
                Sniffed::Undecided => bytes = &[],
            }
            if self.framing == Framing::InLine
                && let Some(end) = memchr::memchr(b'\n', bytes)
            {
                (bytes, edge) = (&bytes[..end], Edge::End);
            }
            let Chunk { text, edge } = Chunk::of(bytes, edge);
            if !text.is_empty() || edge != Edge::More {
                self.text.push_str(text);
                self.consume(self.text.len());
                return Ok(edge);
            }
            self.fill()?;
        }
    }

    fn next_line(&mut self) -> Result<Option<u64>, Error> {
        self.text.clear();
        while self.framing == Framing::InLine {
            if let Some(end) = memchr::memchr(b'\n', self.buffer.unread()) {
                self.consume(end + 1);
                break;
            }
            self.consume(self.buffer.unread().len());
            if self.buffer.has_ended() {
                return Ok(None);
            }
            self.fill()?;
        }
        self.framing = Framing::InLine;
        Ok(Some(self.offset))
    }

    fn relocate(&mut self, offset: u64) {
        self.offset = offset;
    }

    fn lines_before(&mut self, offset: u64) -> Result<u64, Error> {
        (self.count_lines)(&mut self.buffer.reader, offset).map_err(Error::io)
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.offset).finish_non_exhaustive()
    }
}
