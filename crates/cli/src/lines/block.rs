//! Runs a job on whole lines that are in memory.

use std::io;
use std::ops::Range;

use memchr::{memchr, memrchr};
use stackjson::Records;

use crate::diagnostic::Diagnostic;
use crate::job::{Job, JobError};
use crate::recent::RecentBytes;
use crate::spool::{self, Spool};

/// How many batches a worker makes from one block. A bad line of two bytes ends a batch, and its
/// diagnostic takes far more memory than that.
const MAX_BATCHES_AHEAD: usize = 256;

/// Where a line starts in the whole input.
#[derive(Clone, Copy, Debug)]
pub struct LineStart {
    pub offset: u64,
    pub line: u64,
}

/// Whole lines of the input.
pub struct Block {
    buffer: Vec<u8>,
    /// The lines that are still to be run, and where they start.
    rest: Range<usize>,
    start: LineStart,
}

/// The output of a run of good lines, and the diagnostic for the bad line that ended the run, if
/// any.
pub struct Batch {
    pub text: Spool,
    pub matches: u64,
    pub diagnostic: Option<Diagnostic>,
}

impl Block {
    pub fn new(buffer: Vec<u8>, len: usize, start: LineStart) -> Self {
        Self { buffer, rest: 0..len, start }
    }

    pub fn into_buffer(self) -> Vec<u8> {
        self.buffer
    }

    /// Runs lines until their results reach a bound on memory, which nearly always means all of
    /// them.
    pub fn work_ahead(&mut self, job: &Job) -> io::Result<Vec<Batch>> {
        let (mut batches, mut bytes) = (Vec::new(), 0);
        while batches.len() < MAX_BATCHES_AHEAD
            && bytes < spool::MEMORY_BYTES as u64
            && let Some(batch) = self.next_batch(job).transpose()?
        {
            bytes += batch.text.len();
            batches.push(batch);
        }
        Ok(batches)
    }

    pub fn next_batch(&mut self, job: &Job) -> Option<io::Result<Batch>> {
        (!self.rest.is_empty()).then(|| self.run_to_first_error(job))
    }

    fn run_to_first_error(&mut self, job: &Job) -> io::Result<Batch> {
        let (bytes, start) = (&self.buffer[self.rest.clone()], self.start);
        let run = |lines: &[u8], text: &mut Spool| {
            let records = Records::lines(lines, &job.options);
            job.on_records(records.starting_at(start.offset, start.line), text)
        };
        let mut text = Spool::default();
        let error = match run(bytes, &mut text) {
            Ok(matches) => {
                self.rest = 0..0;
                return Ok(Batch { text, matches, diagnostic: None });
            }
            Err(JobError::Output(error)) => return Err(error),
            Err(JobError::Input(error)) => error,
        };

        let at = error.offset().saturating_sub(start.offset).min(bytes.len() as u64 - 1) as usize;
        let from = memrchr(b'\n', &bytes[..at]).map_or(0, |line_feed| line_feed + 1);
        let to = memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |len| at + len + 1);
        // The bad line may have printed something. To drop that, the good lines before it are run
        // again, which spares valid input the cost of recording where each line's output starts.
        if text.len() > 0 {
            text = Spool::default();
            if let Err(JobError::Output(error)) = run(&bytes[..from], &mut text) {
                return Err(error);
            }
        }
        let diagnostic =
            RecentBytes::from_line(&bytes[from..to], start.offset + from as u64).diagnostic(&error);
        self.rest.start += to;
        self.start = LineStart { offset: start.offset + to as u64, line: error.line() as u64 + 1 };
        Ok(Batch { text, matches: 0, diagnostic: Some(diagnostic) })
    }
}
