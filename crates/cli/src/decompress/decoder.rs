//! Reads an archive of any number of members as one text.

use std::io::{self, BufRead, BufReader, Read};

use super::codec::{Codec, Failure, Member};
use super::{Bytes, Format};

const BUFFER_BYTES: usize = 64 * 1024;

/// Gives all the text that it can before it waits for input, and before it fails.
pub struct Decoder {
    format: Format,
    codec: Codec,
    source: BufReader<Bytes>,
    state: State,
}

enum State {
    BetweenMembers,
    InMember,
    /// The source is not read again, since a terminal would wait for more.
    Ended,
    /// Every later read fails in the same way, so a caller that ignores an error cannot lose it.
    Failed(Failure),
}

impl Decoder {
    pub fn new(format: Format, source: Bytes) -> Self {
        let source = BufReader::with_capacity(BUFFER_BYTES, source);
        Self { format, codec: Codec::new(format), source, state: State::BetweenMembers }
    }

    /// Waits for the first byte of the next member, or for the end of the archive.
    fn start_member(&mut self) -> Result<State, Failure> {
        match self.peek()? {
            None => Ok(State::Ended),
            Some(byte) if self.format.may_start_with(byte) => Ok(State::InMember),
            Some(_) => Err(self.damaged("other bytes follow its end")),
        }
    }

    /// Decodes from the bytes that have arrived, and waits for more only if they give nothing.
    fn continue_member(&mut self, out: &mut [u8]) -> (usize, Result<State, Failure>) {
        let had_input = !self.source.buffer().is_empty();
        let step = self.codec.step(self.source.buffer(), out);
        self.source.consume(step.consumed);
        let state = step.result.and_then(|member| match member {
            Member::Finished => Ok(State::BetweenMembers),
            Member::Unfinished if step.produced > 0 || had_input => Ok(State::InMember),
            Member::Unfinished => match self.peek()? {
                Some(_) => Ok(State::InMember),
                None => Err(self.damaged("it ends too soon")),
            },
        });
        (step.produced, state)
    }

    fn peek(&mut self) -> Result<Option<u8>, Failure> {
        loop {
            match self.source.fill_buf() {
                Ok(bytes) => return Ok(bytes.first().copied()),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Failure::Unreadable(error.into())),
            }
        }
    }

    fn damaged(&self, cause: &str) -> Failure {
        Failure::Damaged { format: self.format, cause: cause.to_owned() }
    }
}

impl Read for Decoder {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while !out.is_empty() {
            let (produced, state) = match &self.state {
                State::BetweenMembers => (0, self.start_member()),
                State::InMember => self.continue_member(out),
                State::Ended => break,
                State::Failed(failure) => return Err(io::Error::other(failure.clone())),
            };
            self.state = state.unwrap_or_else(State::Failed);
            if produced > 0 {
                return Ok(produced);
            }
        }
        Ok(0)
    }
}
