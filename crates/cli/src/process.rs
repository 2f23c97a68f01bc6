//! Runs a job on one input.

use std::io::{self, Read, Write};
use std::sync::Arc;

use stackjson::Transcoder;

use crate::args::ReadFlags;
use crate::diagnostic::Diagnostic;
use crate::input::{Input, Origin};
use crate::job::{Action, Job, JobError};
use crate::lines::LineRunner;
use crate::output::{Output, Verdict};
use crate::progress::{Destination, Progress};
use crate::recent::RecentBytes;

#[derive(Clone)]
pub struct Processor {
    job: Arc<Job>,
    /// `None` if each input is one document.
    lines: Option<LineRunner>,
    destination: Destination,
}

impl Processor {
    pub fn new(action: Action, reading: &ReadFlags, destination: Destination) -> io::Result<Self> {
        let job = Arc::new(Job { options: reading.options(), action });
        let lines = reading.lines.is_on.then(|| LineRunner::new(&reading.lines)).transpose()?;
        Ok(Self { job, lines, destination })
    }

    /// The same processor, but it refuses comments and stops at the first error.
    pub fn refusing_comments(&self) -> Self {
        let Job { options, action } = Job::clone(&self.job);
        let job = Arc::new(Job { options: options.allow_comments(false), action });
        Self { job, lines: self.lines.clone().map(LineRunner::stopping_at_first_error), ..*self }
    }

    /// Fails only if the output or the report cannot be written. A failed read is a diagnostic.
    pub fn run(
        &self,
        input: Input,
        out: &mut dyn Write,
        mut report: impl FnMut(Diagnostic) -> io::Result<()>,
    ) -> io::Result<Verdict> {
        let progress = Progress::new(input.origin, self.destination);
        let text = Transcoder::new(progress.watch(input.bytes));
        let report = &mut |diagnostic| progress.suspend(|| report(diagnostic));
        let mut output = Output::new(out, report);
        match &self.lines {
            Some(lines) => lines.run(&self.job, Box::new(text), &mut output)?,
            None => self.run_document(text, input.origin, &mut output)?,
        }
        output.finish()
    }

    fn run_document(&self, text: impl Read, origin: Origin, output: &mut Output) -> io::Result<()> {
        let mut recent = RecentBytes::new(text, 0);
        let mut out = LastByte { out: output.text, last: b'\n' };
        match self.job.on_document(&mut recent, &mut out) {
            Ok(matches) => output.add_matches(matches),
            Err(JobError::Output(error)) => return Err(error),
            Err(JobError::Input(error)) => {
                // Only a file is read further for the excerpt, since a pipe might block for ever.
                if let Origin::File(_) = origin {
                    // A failure here only shortens the excerpt of the error that came first.
                    recent.read_ahead(|text, buffer| text.read(buffer).unwrap_or(0));
                }
                // End the line of a half-printed document, so that what follows starts a new one.
                let ended = if out.last == b'\n' { Ok(()) } else { out.write_all(b"\n") };
                output.report(recent.diagnostic(&error)).and(ended)?;
            }
        }
        Ok(())
    }
}

/// A writer that remembers the last byte that it passed on.
struct LastByte<'o> {
    out: &'o mut dyn Write,
    last: u8,
}

impl Write for LastByte<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes)?;
        self.last = bytes.last().copied().unwrap_or(self.last);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
