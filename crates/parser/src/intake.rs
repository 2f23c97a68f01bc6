//! Cuts pushed bytes into chunks of whole characters.

use stackjson_lexer::raw::{Chunk, Edge, Sniffed, sniff};

/// Holds back the start of the input until its encoding is known, and the start of a character
/// until its end arrives. Neither takes more than four bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Intake {
    held: [u8; 4],
    len: usize,
    is_sniffed: bool,
}

impl Intake {
    /// For input that has already been sniffed.
    pub(crate) const SNIFFED: Self = Self { held: [0; 4], len: 0, is_sniffed: true };

    /// Gives `each` all the text that `bytes` complete.
    pub(crate) fn feed<E>(
        &mut self,
        mut bytes: &[u8],
        mut each: impl FnMut(Chunk<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        while self.len > 0
            && let Some((&byte, rest)) = bytes.split_first()
        {
            let mut held = self.held;
            held[self.len] = byte;
            self.pass_on(&held[..=self.len], &mut each)?;
            bytes = rest;
        }
        if bytes.is_empty() { Ok(()) } else { self.pass_on(bytes, &mut each) }
    }

    pub(crate) fn held(&self) -> &[u8] {
        &self.held[..self.len]
    }

    /// The last chunk: whatever is still held.
    pub(crate) fn finish(&self) -> Chunk<'_> {
        let held = self.held();
        if self.is_sniffed { Chunk::of(held, Edge::End) } else { Chunk::whole(held) }
    }

    fn pass_on<E>(
        &mut self,
        bytes: &[u8],
        each: &mut impl FnMut(Chunk<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let verdict = if self.is_sniffed { Sniffed::Utf8 } else { sniff(bytes, Edge::More) };
        self.is_sniffed = verdict != Sniffed::Undecided;
        let chunk = match verdict {
            Sniffed::Utf8 => Chunk::of(bytes, Edge::More),
            Sniffed::Undecided => Chunk::EMPTY,
            Sniffed::Foreign(encoding) => Chunk { text: "", edge: Edge::Foreign(encoding) },
        };
        let rest = if chunk.edge == Edge::More { &bytes[chunk.text.len()..] } else { &[] };
        self.held[..rest.len()].copy_from_slice(rest);
        self.len = rest.len();
        each(chunk)
    }
}
