//! Compares output with an original as it is written, and keeps neither.

use std::io::{self, BufRead, BufReader, Read, Write};

pub struct Compare<R> {
    /// What is left of the original, or `None` once there has been a difference.
    original: Option<BufReader<R>>,
}

impl<R: Read> Compare<R> {
    pub fn new(original: R) -> Self {
        Self { original: Some(BufReader::with_capacity(64 * 1024, original)) }
    }

    /// Whether what was written is the whole original.
    pub fn is_same(&mut self) -> io::Result<bool> {
        self.original.as_mut().map_or(Ok(false), |rest| Ok(rest.fill_buf()?.is_empty()))
    }
}

impl<R: Read> Write for Compare<R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(original) = &mut self.original {
            let next = original.fill_buf()?;
            let len = next.len().min(bytes.len());
            if bytes.is_empty() || (len > 0 && next[..len] == bytes[..len]) {
                original.consume(len);
                return Ok(len);
            }
        }
        self.original = None;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
