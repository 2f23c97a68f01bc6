//! Runs a job on concatenated documents or on a JSON text sequence, as one stream on one thread.

use std::cell::{Cell, RefCell};
use std::io::{self, Read, Write};
use std::ops::ControlFlow;

use stackjson::{Reader, Records};

use crate::input::Origin;
use crate::job::{Action, Job, JobError};
use crate::output::Output;
use crate::recent::RecentBytes;

const RECORD_SEPARATOR: u8 = 0x1E;

#[derive(Clone, Copy, Debug)]
pub enum Documents {
    Concatenated,
    Sequence { after_error: ControlFlow<()> },
}

/// What the parser's reader and the job's writer share with the loop that reports errors.
struct Shared<'s, 'o, R> {
    recent: RefCell<RecentBytes<R>>,
    output: RefCell<&'s mut Output<'o>>,
    /// Whether the next byte that is written needs a record separator before it.
    is_separator_due: Cell<bool>,
    is_mid_line: Cell<bool>,
}

impl Documents {
    pub fn run(
        self,
        job: &Job,
        text: impl Read,
        origin: Origin,
        output: &mut Output,
    ) -> io::Result<()> {
        let shared = Shared {
            recent: RecentBytes::new(text, 0).into(),
            output: output.into(),
            is_separator_due: false.into(),
            is_mid_line: false.into(),
        };
        let (records, after_error) = match self {
            Self::Concatenated => {
                (Records::concatenated(Reader::new(&shared), &job.options), ControlFlow::Break(()))
            }
            Self::Sequence { after_error } => {
                (Records::sequence(Reader::new(&shared), &job.options), after_error)
            }
        };
        // A value is printed as soon as it is found, so one from a bad record has to be held back.
        let is_held = matches!((self, &job.action), (Self::Sequence { .. }, Action::Get(..)));
        let mut records = job.select(if is_held { records.validate_first() } else { records })?;
        // `fmt` keeps the framing, and `get` prints plain lines.
        let has_separators =
            matches!((self, &job.action), (Self::Sequence { .. }, Action::Format(..)));
        let before_each = || shared.is_separator_due.set(has_separators);
        while let Err(error) = job.on_selected(&mut records, &mut &shared, &before_each) {
            let error = match error {
                JobError::Input(error) => error,
                JobError::Output(error) => return Err(error),
            };
            // Reading ahead for the excerpt takes bytes from the parser, and might block on a pipe.
            if after_error.is_break() && matches!(origin, Origin::File(_)) {
                shared
                    .recent
                    .borrow_mut()
                    .read_ahead(|text, buffer| text.read(buffer).unwrap_or(0));
            }
            let (diagnostic, output) =
                (shared.recent.borrow().diagnostic(&error), &mut *shared.output.borrow_mut());
            let is_last = after_error.is_break() || diagnostic.ends_input();
            // End the line of a half-printed document, so that what follows starts a new one.
            let ended =
                if shared.is_mid_line.take() { output.text.write_all(b"\n") } else { Ok(()) };
            output.report(diagnostic).and(ended)?;
            if is_last {
                return Ok(());
            }
        }
        shared.output.borrow_mut().add_matches(records.matches());
        Ok(())
    }
}

impl<R: Read> Read for &Shared<'_, '_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The next bytes of a live stream may be long in coming. A failure shows again at the end.
        let _ = self.output.borrow_mut().text.flush();
        self.recent.borrow_mut().read(buffer)
    }
}

impl<R> Write for &Shared<'_, '_, R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(&last) = bytes.last() else { return Ok(0) };
        let out = &mut self.output.borrow_mut().text;
        if self.is_separator_due.take() {
            out.write_all(&[RECORD_SEPARATOR])?;
        }
        self.is_mid_line.set(last != b'\n');
        out.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.borrow_mut().text.flush()
    }
}
