//! Receives the text and the diagnostics for one input, in the order in which they arise.

use std::io::{self, Write};

use crate::diagnostic::Diagnostic;

/// Whether an input was read without any diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid { matches: u64 },
    Invalid,
}

pub struct Output<'o> {
    pub text: &'o mut dyn Write,
    report: &'o mut dyn FnMut(Diagnostic) -> io::Result<()>,
    verdict: Verdict,
}

impl<'o> Output<'o> {
    pub fn new(
        text: &'o mut dyn Write,
        report: &'o mut dyn FnMut(Diagnostic) -> io::Result<()>,
    ) -> Self {
        Self { text, report, verdict: Verdict::Valid { matches: 0 } }
    }

    pub fn add_matches(&mut self, more: u64) {
        if let Verdict::Valid { matches } = &mut self.verdict {
            *matches += more;
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> io::Result<()> {
        self.verdict = Verdict::Invalid;
        // The diagnostic is reported, and so sets the exit status, even if the flush fails.
        let flushed = self.text.flush();
        (self.report)(diagnostic).and(flushed)
    }

    pub fn finish(self) -> io::Result<Verdict> {
        self.text.flush().map(|()| self.verdict)
    }
}
