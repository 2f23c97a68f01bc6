//! Compares output with an original as it is written, and keeps neither.

use std::io::{self, BufRead, BufReader, Read, Write};

use memchr::memchr_iter;

pub struct Compare<R> {
    original: BufReader<R>,
    /// The line that is being compared, from 1.
    line: u64,
    difference: Option<Difference>,
    /// How many lines of the original have ended in CRLF where the output has LF.
    extra_returns: u64,
}

/// How the original differs from the output.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    /// The first line that differs, from 1.
    pub line: u64,
    pub kind: DifferenceKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DifferenceKind {
    /// Only the line ends differ, and every one in the original is CRLF.
    AllCrlf,
    /// Only the line ends differ.
    LineEnds,
    /// The original has a tab where the output has a space.
    Tab,
    Other,
}

impl<R: Read> Compare<R> {
    pub fn new(original: R) -> Self {
        let original = BufReader::with_capacity(64 * 1024, original);
        Self { original, line: 1, difference: None, extra_returns: 0 }
    }

    /// The difference between what was written and the whole original, if there is one.
    pub fn finish(mut self) -> io::Result<Option<Difference>> {
        if self.is_comparing() && !self.original.fill_buf()?.is_empty() {
            self.note(DifferenceKind::Other);
        }
        if self.is_comparing() && self.extra_returns > 0 && self.extra_returns + 1 == self.line {
            self.note(DifferenceKind::AllCrlf);
        }
        Ok(self.difference)
    }

    /// Whether nothing but line ends has differed so far.
    fn is_comparing(&self) -> bool {
        self.difference.is_none_or(|difference| difference.kind == DifferenceKind::LineEnds)
    }

    fn note(&mut self, kind: DifferenceKind) {
        self.difference.get_or_insert(Difference { line: self.line, kind }).kind = kind;
    }
}

impl<R: Read> Write for Compare<R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        while self.is_comparing() && !bytes.is_empty() {
            let next = self.original.fill_buf()?;
            let len = next.len().min(bytes.len());
            let same = match next[..len] == bytes[..len] {
                true => len,
                false => next
                    .iter()
                    .zip(bytes)
                    .take_while(|(original, written)| original == written)
                    .count(),
            };
            match (next.first().copied(), bytes[0]) {
                _ if same > 0 => {
                    self.line += memchr_iter(b'\n', &bytes[..same]).count() as u64;
                    self.original.consume(same);
                    return Ok(same);
                }
                (Some(b'\r'), b'\n') => {
                    self.note(DifferenceKind::LineEnds);
                    self.original.consume(1);
                    self.extra_returns += 1;
                }
                // The original has LF for CRLF, or no line end after its last line.
                (Some(b'\n') | None, b'\r') | (None, b'\n') => {
                    self.note(DifferenceKind::LineEnds);
                    return Ok(1);
                }
                (Some(b'\t'), b' ') => self.note(DifferenceKind::Tab),
                _ => self.note(DifferenceKind::Other),
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
