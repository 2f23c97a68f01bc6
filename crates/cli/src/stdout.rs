//! Standard output: buffered for a file or pipe, and escaped for a terminal.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use crate::escape;

pub enum Stdout {
    Plain(BufWriter<StdoutLock<'static>>),
    Terminal {
        out: StdoutLock<'static>,
        /// The start of a character that the last write cut.
        unfinished: Vec<u8>,
    },
}

impl Stdout {
    pub fn new() -> Self {
        let out = io::stdout().lock();
        if out.is_terminal() {
            Self::Terminal { out, unfinished: Vec::new() }
        } else {
            // The library's writer hands over pieces of this size, which then pass without a copy.
            Self::Plain(BufWriter::with_capacity(32 * 1024, out))
        }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(out) => out.write_all(bytes)?,
            Self::Terminal { out, unfinished } => {
                unfinished.extend_from_slice(bytes);
                let text = unfinished.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                out.write_all(escape::lines(text).as_bytes())?;
                unfinished.drain(..text.len());
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Plain(out) => out.flush(),
            Self::Terminal { out, .. } => out.flush(),
        }
    }
}
