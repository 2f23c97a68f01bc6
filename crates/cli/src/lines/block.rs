//! Runs a job on whole lines that are in memory.

use std::io;
use std::ops::Range;

use memchr::{memchr, memrchr};
use stackjson::Records;

use crate::fault::Fault;
use crate::job::{Failure, Job};
use crate::spool::{self, Spool};
use crate::tail::Tail;

/// A fault takes far more memory than the two bytes that can cause it.
const MOST_FAULTS_AHEAD: usize = 256;

/// Where a line starts in the whole input.
#[derive(Clone, Copy, Debug)]
pub struct LineStart {
    pub offset: u64,
    pub line: u64,
}

pub struct Block {
    buffer: Vec<u8>,
    /// The lines that are still to be run, and where they start.
    rest: Range<usize>,
    start: LineStart,
}

/// The result of some good lines, and of the bad one that ended them.
pub struct Stretch {
    pub text: Spool,
    pub matches: u64,
    pub fault: Option<Fault>,
}

impl Block {
    pub fn new(buffer: Vec<u8>, len: usize, start: LineStart) -> Self {
        Self { buffer, rest: 0..len, start }
    }

    pub fn into_buffer(self) -> Vec<u8> {
        self.buffer
    }

    /// Runs as much of the block as can wait in bounded memory, which is nearly always all of it.
    pub fn work_ahead(&mut self, job: &Job) -> io::Result<Vec<Stretch>> {
        let (mut stretches, mut bytes) = (Vec::new(), 0);
        while stretches.len() < MOST_FAULTS_AHEAD
            && bytes < spool::MEMORY_BYTES as u64
            && let Some(stretch) = self.next_stretch(job).transpose()?
        {
            bytes += stretch.text.len();
            stretches.push(stretch);
        }
        Ok(stretches)
    }

    pub fn next_stretch(&mut self, job: &Job) -> Option<io::Result<Stretch>> {
        (!self.rest.is_empty()).then(|| self.run_to_fault(job))
    }

    fn run_to_fault(&mut self, job: &Job) -> io::Result<Stretch> {
        let (bytes, start) = (&self.buffer[self.rest.clone()], self.start);
        let run = |lines: &[u8], text: &mut Spool| {
            let records = Records::lines(lines, &job.options);
            job.on_records(records.starting_at(start.offset, start.line), text)
        };
        let mut text = Spool::default();
        let error = match run(bytes, &mut text) {
            Ok(matches) => {
                self.rest = 0..0;
                return Ok(Stretch { text, matches, fault: None });
            }
            Err(Failure::Output(error)) => return Err(error),
            Err(Failure::Input(error)) => error,
        };

        let at = error.offset().saturating_sub(start.offset).min(bytes.len() as u64 - 1) as usize;
        let from = memrchr(b'\n', &bytes[..at]).map_or(0, |line_feed| line_feed + 1);
        let to = memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |len| at + len + 1);
        // The bad line may have printed something. Running the good ones again is the way to drop
        // it that costs good input nothing.
        if text.len() > 0 {
            text = Spool::default();
            if let Err(Failure::Output(error)) = run(&bytes[..from], &mut text) {
                return Err(error);
            }
        }
        let fault = Tail::of_line(&bytes[from..to], start.offset + from as u64).fault(&error);
        self.rest.start += to;
        self.start = LineStart { offset: start.offset + to as u64, line: error.line() as u64 + 1 };
        Ok(Stretch { text, matches: 0, fault: Some(fault) })
    }
}
