//! Runs a job on one input.

use std::io::{self, Read, Write};
use std::sync::Arc;

use stackjson::Transcoder;

use crate::args::Reading;
use crate::fault::Fault;
use crate::input::{Input, Origin};
use crate::job::{Action, Failure, Job};
use crate::lines::LineRunner;
use crate::progress::{Progress, Results};
use crate::tail::Tail;

#[derive(Clone)]
pub struct Processor {
    job: Arc<Job>,
    /// `None` if each input is one document.
    lines: Option<LineRunner>,
    results: Results,
}

/// What became of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Valid { matches: u64 },
    Faulty,
}

/// Where the text and the faults of one input go, in the order that they arose.
pub struct Outlet<'o> {
    pub out: &'o mut dyn Write,
    report: &'o mut dyn FnMut(Fault) -> io::Result<()>,
    outcome: Outcome,
}

impl Outlet<'_> {
    pub fn count(&mut self, more: u64) {
        if let Outcome::Valid { matches } = &mut self.outcome {
            *matches += more;
        }
    }

    pub fn fault(&mut self, fault: Fault) -> io::Result<()> {
        self.outcome = Outcome::Faulty;
        // The fault is reported, and so sets the status, even if the output is closed.
        let flushed = self.out.flush();
        (self.report)(fault).and(flushed)
    }
}

impl Processor {
    pub fn new(action: Action, reading: &Reading, results: Results) -> io::Result<Self> {
        let job = Arc::new(Job { options: reading.options(), action });
        let lines = reading.lines.is_on.then(|| LineRunner::new(&reading.lines)).transpose()?;
        Ok(Self { job, lines, results })
    }

    /// The same work, but with the first comment as its one fault.
    pub fn refusing_comments(&self) -> Self {
        let Job { options, action } = Job::clone(&self.job);
        let job = Arc::new(Job { options: options.allow_comments(false), action });
        Self { job, lines: self.lines.clone().map(LineRunner::stopping_at_a_fault), ..*self }
    }

    /// Fails only if the output or the report cannot be written. A failed read is a fault.
    pub fn run(
        &self,
        input: Input,
        out: &mut dyn Write,
        mut report: impl FnMut(Fault) -> io::Result<()>,
    ) -> io::Result<Outcome> {
        let progress = Progress::new(input.origin, self.results);
        let text = Transcoder::new(progress.watch(input.bytes));
        let report = &mut |fault| progress.suspend(|| report(fault));
        let mut outlet = Outlet { out, report, outcome: Outcome::Valid { matches: 0 } };
        match &self.lines {
            Some(lines) => lines.run(&self.job, Box::new(text), &mut outlet)?,
            None => self.run_document(text, input.origin, &mut outlet)?,
        }
        outlet.out.flush()?;
        Ok(outlet.outcome)
    }

    fn run_document(&self, text: impl Read, origin: Origin, outlet: &mut Outlet) -> io::Result<()> {
        let mut tail = Tail::new(text, 0);
        let mut out = LastByte { out: outlet.out, last: b'\n' };
        match self.job.on_document(&mut tail, &mut out) {
            Ok(matches) => outlet.count(matches),
            Err(Failure::Output(error)) => return Err(error),
            Err(Failure::Input(error)) => {
                // An error is not held back to wait for a stream that may never go on.
                if let Origin::File(_) = origin {
                    // A failure here only shortens the excerpt of the error that came first.
                    tail.read_ahead(|text, buffer| text.read(buffer).unwrap_or(0));
                }
                // Neither the message nor the next file should run on from half a document.
                let ended = if out.last == b'\n' { Ok(()) } else { out.write_all(b"\n") };
                outlet.fault(tail.fault(&error)).and(ended)?;
            }
        }
        Ok(())
    }
}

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
