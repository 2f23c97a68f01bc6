//! Recognises gzip and zstd by their first bytes.

use std::io::{self, Read};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Gzip,
    Zstd,
}

impl Format {
    /// Reads just enough to tell the format, if there is one, and gives those bytes too. It never
    /// waits for a byte past a whole JSON text, so a live stream is not held up.
    pub fn detect(bytes: &mut impl Read) -> io::Result<(Option<Self>, Vec<u8>)> {
        let mut head = Vec::new();
        bytes.take(1).read_to_end(&mut head)?;
        if let [first] = head[..]
            && (Self::Gzip.may_start_with(first) || Self::Zstd.may_start_with(first))
        {
            bytes.take(1).read_to_end(&mut head)?;
        }
        if let [0x28, 0xB5] | [0x50..=0x5F, 0x2A] = head[..] {
            bytes.take(2).read_to_end(&mut head)?;
        }
        let format = match head[..] {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            // The input may be cut off inside these four bytes.
            [0x28, 0xB5, ref rest @ ..] if [0x2F, 0xFD].starts_with(rest) => Some(Self::Zstd),
            // A skippable frame, with which parallel compressors start.
            [0x50..=0x5F, 0x2A, 0x4D, 0x18] => Some(Self::Zstd),
            _ => None,
        };
        Ok((format, head))
    }

    /// Whether a gzip member or a zstd frame can have this first byte.
    pub(super) fn may_start_with(self, byte: u8) -> bool {
        matches!((self, byte), (Self::Gzip, 0x1F) | (Self::Zstd, 0x28 | 0x50..=0x5F))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
        }
    }
}
