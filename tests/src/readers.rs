//! Ways to cut input into pieces, and readers that deliver them.

use std::collections::VecDeque;
use std::io::{self, Read};

/// The input, a byte at a time.
pub fn bytewise(input: &[u8]) -> Vec<&[u8]> {
    input.chunks(1).collect()
}

/// The input a byte at a time, and then in two at every point; on long input, at some points.
pub fn cuttings(input: &[u8]) -> impl Iterator<Item = Vec<&[u8]>> {
    let step = if input.len() > 4096 { input.len() / 7 } else { 1 };
    let halves = (0..=input.len()).step_by(step).map(|at| vec![&input[..at], &input[at..]]);
    [bytewise(input)].into_iter().chain(halves)
}

/// Gives at most one piece a read, and `Interrupted` before each.
#[derive(Debug)]
pub struct Pieces<'p> {
    pieces: VecDeque<&'p [u8]>,
    is_interrupted: bool,
    ending: Option<io::ErrorKind>,
}

impl<'p> Pieces<'p> {
    /// A reader that ends after these pieces.
    pub fn new(pieces: &[&'p [u8]]) -> Self {
        let pieces = pieces.iter().copied().filter(|piece| !piece.is_empty()).collect();
        Self { pieces, is_interrupted: false, ending: None }
    }

    /// Fails instead of ending, which also shows up a read that would have waited.
    pub fn then_fail(self, kind: io::ErrorKind) -> Self {
        Self { ending: Some(kind), ..self }
    }
}

impl Read for Pieces<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.is_interrupted = !self.is_interrupted;
        if self.is_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let Some(piece) = self.pieces.front_mut() else {
            return self.ending.map_or(Ok(0), |kind| Err(kind.into()));
        };
        let len = piece.read(out)?;
        if piece.is_empty() {
            self.pieces.pop_front();
        }
        Ok(len)
    }
}

/// Gives a head and then one text over and over, and counts what it has given.
#[derive(Debug)]
pub struct Endless {
    head: &'static [u8],
    body: Vec<u8>,
    /// How many bytes have been read.
    pub given: u64,
}

impl Endless {
    /// A reader of `head`, and then of `unit` without end.
    pub fn new(head: &'static str, unit: &str) -> Self {
        Self { head: head.as_bytes(), body: unit.repeat(4096).into(), given: 0 }
    }
}

impl Read for Endless {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // Failing beats hanging when a limit does not hold.
        assert!(self.given < 1 << 30, "a gigabyte of endless input was read");
        let len = match self.given.checked_sub(self.head.len() as u64) {
            None => (&self.head[self.given as usize..]).read(out)?,
            Some(past) => (&self.body[(past % self.body.len() as u64) as usize..]).read(out)?,
        };
        self.given += len as u64;
        Ok(len)
    }
}
