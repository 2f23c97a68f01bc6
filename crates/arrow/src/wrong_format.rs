//! Tells from the first bytes of an input that all of it is in another format.
//!
//! Such an input would otherwise look like a run of bad records, and skipping those would give too few
//! rows with no error.

use std::io::{self, Read, Seek, SeekFrom};

use crate::Framing;

/// The most bytes that are looked at.
const MAX_HEAD_BYTES: usize = 4096;

/// What an input turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum WrongFormat {
    /// It has been compressed with the program of this name.
    #[error("the input is compressed with {0}")]
    Compressed(&'static str),
    /// It is in the binary format of this name.
    #[error("the input is {0}, not JSON")]
    Binary(&'static str),
    /// It is an array, but documents were expected.
    #[error("the input is one JSON array")]
    Array,
    /// It starts with an object, but an array was expected.
    #[error("the input starts with an object, not an array")]
    Objects,
    /// It has objects on many lines, but JSON Lines were expected.
    #[error("the input has objects that span lines")]
    Indented,
    /// It is a sequence, but something else was expected.
    #[error("the input is a JSON text sequence (RFC 7464)")]
    Sequence,
}

impl WrongFormat {
    /// The framing that reads such an input.
    pub fn framing(self) -> Option<Framing> {
        match self {
            Self::Compressed(_) | Self::Binary(_) => None,
            Self::Array => Some(Framing::Array),
            Self::Objects | Self::Indented => Some(Framing::Concatenated),
            Self::Sequence => Some(Framing::Sequence),
        }
    }

    /// The message, with what to do about it.
    pub(crate) fn explain(self) -> String {
        match (self, self.framing()) {
            (_, Some(framing)) => format!("{self} (`Framing::{framing:?}` reads it)"),
            (Self::Compressed(_), _) => format!("{self} (decompress it first)"),
            _ => self.to_string(),
        }
    }
}

/// The magic numbers of formats that are found among JSON files.
fn magic_number(head: &[u8]) -> Option<WrongFormat> {
    use WrongFormat::{Binary, Compressed};
    Some(match head {
        [0x1F, 0x8B, ..] => Compressed("gzip"),
        // `pzstd` starts with a skippable frame.
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50, 0x2A, 0x4D, 0x18, ..] => Compressed("zstd"),
        [0xFD, b'7', b'z', b'X', ..] => Compressed("xz"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Compressed("bzip2"),
        [0x04, 0x22, 0x4D, 0x18, ..] => Compressed("lz4"),
        [0xFF, 0x06, 0x00, 0x00, ..] => Compressed("snappy"),
        [b'P', b'K', 0x03, 0x04, ..] => Compressed("zip"),
        [b'P', b'A', b'R', b'1', ..] => Binary("Parquet"),
        [b'O', b'b', b'j', 0x01, ..] => Binary("Avro"),
        [b'A', b'R', b'R', b'O', b'W', b'1', ..] => Binary("Arrow IPC"),
        _ => return None,
    })
}
const LONGEST_MAGIC_NUMBER: usize = 6;

/// Whether the format is wrong, or `None` if that takes more bytes to tell.
type Verdict = Option<Result<(), WrongFormat>>;

/// Gathers the first bytes of an input until they show whether its format is wrong. The verdict is the
/// same however the input is cut, and nearly always takes two bytes.
#[derive(Debug)]
pub struct StartCheck {
    /// It is `None` if the records lie deeper in the documents, which may then have any shape.
    framing: Option<Framing>,
    head: Vec<u8>,
    /// The starts that are passed, whatever follows them.
    left_to_parser: &'static [[u8; 2]],
}

impl StartCheck {
    /// Checks an input whose records should be in `framing`.
    pub fn new(framing: Option<Framing>) -> Self {
        Self { framing, head: Vec::new(), left_to_parser: &[] }
    }

    /// Passes gzip, xz and plain zstd, for which the parser has an error of its own.
    pub(crate) fn before_parser(self) -> Self {
        Self { left_to_parser: &[[0x1F, 0x8B], [0xFD, b'7'], [0x28, 0xB5]], ..self }
    }

    /// Takes what it needs off the front of `chunk`. Call it with no bytes at the end of the input, and
    /// it is sure to give a verdict.
    pub fn feed(&mut self, chunk: &mut &[u8]) -> Verdict {
        let (taken, rest) = chunk.split_at(chunk.len().min(MAX_HEAD_BYTES - self.head.len()));
        self.head.extend_from_slice(taken);
        *chunk = rest;
        self.judge(taken.is_empty() || self.head.len() == MAX_HEAD_BYTES)
    }

    /// The bytes that have been taken, which the parser still has to be given.
    pub fn into_head(self) -> Vec<u8> {
        self.head
    }

    /// Reads from `input` until there is a verdict.
    pub fn read_from(&mut self, input: &mut impl Read) -> io::Result<Result<(), WrongFormat>> {
        let mut buffer = [0; MAX_HEAD_BYTES];
        loop {
            let count = match input.read(&mut buffer[self.head.len()..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                count => count?,
            };
            if let Some(verdict) = self.feed(&mut &buffer[self.head.len()..][..count]) {
                return Ok(verdict);
            }
        }
    }

    fn judge(&self, is_complete: bool) -> Verdict {
        if self.left_to_parser.iter().any(|start| self.head.starts_with(start)) {
            return Some(Ok(()));
        }
        if let Some(wrong) = magic_number(&self.head) {
            return Some(Err(wrong));
        }
        let text = self.head.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&self.head);
        let wrong_if = |is_wrong, wrong| Some(if is_wrong { Err(wrong) } else { Ok(()) });
        let verdict = match (text.trim_ascii_start(), self.framing) {
            ([], _) => None,
            ([b'{', ..], Some(Framing::Array)) => Some(Err(WrongFormat::Objects)),
            ([b'{', inside @ ..], Some(Framing::Lines)) => next_token(inside)
                .and_then(|next| wrong_if(next == (b'"', Line::Later), WrongFormat::Indented)),
            (array @ [b'[', ..], Some(Framing::Lines | Framing::Concatenated)) => {
                is_array_of_records(array, is_complete)
                    .and_then(|is_array| wrong_if(is_array, WrongFormat::Array))
            }
            ([b'[', ..], Some(Framing::Document)) => Some(Err(WrongFormat::Array)),
            ([b'{' | b'[', ..], _) | ([0x1E, ..], Some(Framing::Sequence)) => Some(Ok(())),
            ([0x1E, ..], _) => Some(Err(WrongFormat::Sequence)),
            // No magic number has a line feed.
            _ => {
                (self.head.len() >= LONGEST_MAGIC_NUMBER || text.contains(&b'\n')).then_some(Ok(()))
            }
        };
        verdict.or(is_complete.then_some(Ok(())))
    }
}

#[derive(PartialEq)]
enum Line {
    Same,
    Later,
}

/// The first byte of `text` that is not whitespace, and the line that it is on.
fn next_token(text: &[u8]) -> Option<(u8, Line)> {
    let start = text.iter().position(|byte| !byte.is_ascii_whitespace())?;
    Some((text[start], if text[..start].contains(&b'\n') { Line::Later } else { Line::Same }))
}

/// Whether text that starts with `[` is one array of records, and not just a bad first record, such as
/// `[INFO] started`, or a short array on the line before an object.
fn is_array_of_records(text: &[u8], is_complete: bool) -> Option<bool> {
    match next_token(&text[1..])? {
        (b'{', Line::Same) => {}
        (_, line) => return Some(line == Line::Later),
    }
    let line_end = text.iter().position(|&byte| byte == b'\n');
    match line_end.and_then(|end| Some((&text[..end], next_token(&text[end..])?))) {
        Some((line, (b'{', _))) => Some(stackjson::validate(line).is_err()),
        Some(_) => Some(true),
        None => is_complete.then_some(true),
    }
}

/// A reader whose first `read` fails if the input is in the wrong format.
pub(crate) struct CheckedInput<R> {
    input: R,
    check: Option<StartCheck>,
    /// The bytes that the check has read ahead.
    head: io::Cursor<Vec<u8>>,
}

impl<R> CheckedInput<R> {
    pub(crate) fn new(input: R, check: Option<StartCheck>) -> Self {
        Self { input, check, head: io::Cursor::default() }
    }

    fn unread_bytes(&self) -> i64 {
        self.head.get_ref().len() as i64 - self.head.position() as i64
    }
}

impl<R: Read> Read for CheckedInput<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(check) = &mut self.check {
            check.read_from(&mut self.input)?.map_err(io::Error::other)?;
            self.head =
                io::Cursor::new(self.check.take().map_or(Vec::new(), StartCheck::into_head));
        }
        if self.unread_bytes() > 0 { self.head.read(buffer) } else { self.input.read(buffer) }
    }
}

impl<R: Seek> Seek for CheckedInput<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let to = match to {
            SeekFrom::Current(offset) => SeekFrom::Current(offset - self.unread_bytes()),
            absolute => absolute,
        };
        self.head = io::Cursor::default();
        self.input.seek(to)
    }
}
