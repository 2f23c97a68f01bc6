//! Runs a job on one input.

use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use stackjson::{ErrorKind, Transcoder};

use crate::args::{Framing, ReadFlags};
use crate::decompress::{self, Archive, Verified};
use crate::diagnostic::Diagnostic;
use crate::documents::Documents;
use crate::input::{Input, Origin};
use crate::job::{Action, Job, JobError};
use crate::lines::LineRunner;
use crate::output::{Output, Verdict};
use crate::progress::{Destination, Progress};
use crate::recent::RecentBytes;

#[derive(Clone)]
pub struct Processor {
    job: Arc<Job>,
    runner: Runner,
    replaces_invalid_utf8: bool,
    /// How much more of an archive may be decompressed after an error, to look for damage.
    max_verified_bytes: u64,
    destination: Destination,
}

/// What runs the job, which depends on the framing.
#[derive(Clone)]
enum Runner {
    Document,
    Documents(Documents),
    Lines(LineRunner),
}

impl Runner {
    fn after_error(&self) -> ControlFlow<()> {
        match self {
            Self::Document | Self::Documents(Documents::Concatenated) => ControlFlow::Break(()),
            Self::Documents(Documents::Sequence { after_error }) => *after_error,
            Self::Lines(lines) => lines.after_error(),
        }
    }
}

impl Processor {
    pub fn new(action: Action, reading: &ReadFlags, destination: Destination) -> io::Result<Self> {
        let mut options = reading.accepted.options();
        if action.keeps_comments() {
            options = options.allow_comments(true);
        }
        let job = Arc::new(Job { options, action });
        let after_error = reading.framing.after_error();
        let runner = match reading.framing.chosen() {
            Framing::Document => Runner::Document,
            Framing::Concatenated => Runner::Documents(Documents::Concatenated),
            Framing::Sequence => Runner::Documents(Documents::Sequence { after_error }),
            Framing::Lines => Runner::Lines(LineRunner::new(&reading.framing)?),
        };
        Ok(Self {
            job,
            runner,
            replaces_invalid_utf8: reading.accepted.replaces_invalid_utf8(),
            max_verified_bytes: reading.max_input_bytes(),
            destination,
        })
    }

    /// The same processor, but it refuses comments that it would drop, and stops at the first error.
    pub fn refusing_comments(&self) -> Self {
        let Job { options, action } = Job::clone(&self.job);
        let job =
            Arc::new(Job { options: options.allow_comments(action.keeps_comments()), action });
        let runner = match self.runner.clone() {
            Runner::Lines(lines) => Runner::Lines(lines.stopping_at_first_error()),
            Runner::Documents(Documents::Sequence { .. }) => {
                Runner::Documents(Documents::Sequence { after_error: ControlFlow::Break(()) })
            }
            runner => runner,
        };
        Self { job, runner, ..*self }
    }

    /// Fails only if the output or the report cannot be written. A failed read is a diagnostic.
    pub fn run(
        &self,
        input: Input,
        out: &mut dyn Write,
        mut report: impl FnMut(Diagnostic) -> io::Result<()>,
    ) -> io::Result<Verdict> {
        let progress = Progress::new(input.origin, self.destination);
        let mut report = |diagnostic| progress.suspend(|| report(diagnostic));
        let watched = Input { bytes: progress.watch(input.bytes), origin: input.origin };
        let (bytes, archive) = match decompress::open(watched) {
            Ok(opened) => opened,
            Err(error) => {
                return report(Diagnostic::from_io_error(&error)).map(|()| Verdict::Invalid);
            }
        };
        let text = Transcoder::new(bytes).replace_invalid_utf8(self.replaces_invalid_utf8);
        let report = &mut |diagnostic| match &archive {
            Some(archive) => report(self.trace_to_damage(diagnostic, archive)),
            None => report(diagnostic),
        };
        let mut output = Output::new(out, report);
        match &self.runner {
            Runner::Lines(lines) => lines.run(&self.job, Box::new(text), &mut output)?,
            Runner::Documents(documents) => {
                documents.run(&self.job, text, input.origin, &mut output)?
            }
            Runner::Document => self.run_document(text, input.origin, &mut output)?,
        }
        output.finish()
    }

    /// Damage can garble an archive's text long before a checksum shows it. So an error in the text
    /// that stops the job gives way to any damage in the rest of the archive.
    fn trace_to_damage(&self, diagnostic: Diagnostic, archive: &Archive) -> Diagnostic {
        let is_last = diagnostic.ends_input() || self.runner.after_error().is_break();
        if diagnostic.kind == ErrorKind::Io || !is_last {
            return diagnostic;
        }
        match archive.verify_rest(self.max_verified_bytes) {
            Ok(Verified::Whole) => diagnostic,
            Ok(Verified::Part) => diagnostic.in_unverified_archive(),
            Err(damage) => diagnostic.in_damaged_archive(&damage),
        }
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
