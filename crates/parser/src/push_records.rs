use alloc::vec::Vec;
use core::fmt;
use core::mem;

use stackjson_builder::Builder;
use stackjson_lexer::raw::{Chunk, Edge, Halt, Sniffed, sniff};

use crate::error::{Error, ErrorKind};
use crate::intake::Intake;
use crate::job;
use crate::options::Options;
use crate::position::Position;
use crate::root::Root;

type Record<'a, B> = Result<<B as Builder<'a>>::Output, Error<<B as Builder<'a>>::Error>>;

/// Parses many documents from chunks that you feed it: [`Records`](crate::Records) without I/O.
///
/// Each call gives the records that its bytes complete. A record that the builder refuses is an
/// error, and the next still parses. So does the line after a bad line. Any other error is the last
/// item.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Options, PushRecords};
///
/// let mut lines = PushRecords::lines((), &Options::new());
/// assert_eq!(lines.feed("[1]\n[2").len(), 1);
/// assert_eq!(lines.feed(",]\n[3]")[0].as_ref().unwrap_err().line(), 2);
/// assert_eq!(lines.finish(), [Ok(())]);
/// ```
pub struct PushRecords<'a, B: Builder<'a>> {
    documents: Documents<'a, B>,
    intake: Intake,
    /// For JSON Lines: the first bytes, until they have told the encoding.
    head: Option<Vec<u8>>,
    /// For JSON Lines: the offset of the next byte, and its line.
    next: Position,
}

struct Documents<'a, B: Builder<'a>> {
    root: Root<'a, B>,
    framing: Framing,
    phase: Phase,
    done: Vec<Record<'a, B>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Framing {
    Concatenated,
    Lines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Before,
    Inside,
    /// In a concatenated document that the builder has refused, whose rest is being skipped.
    Refused,
    Failed,
}

impl<'a, B: Builder<'a>> PushRecords<'a, B> {
    /// Reads values that follow one another, with or without whitespace between them.
    pub fn concatenated(builder: B, options: &Options) -> Self {
        let mut records = Self::new(builder, options, Framing::Concatenated);
        records.documents.root.engine.await_document();
        records
    }

    /// Reads JSON Lines: one document a line, with LF or CRLF, passing over blank lines.
    pub fn lines(builder: B, options: &Options) -> Self {
        let mut records = Self::new(builder, options, Framing::Lines);
        (records.intake, records.head) = (Intake::SNIFFED, Some(Vec::new()));
        records
    }

    fn new(builder: B, options: &Options, framing: Framing) -> Self {
        let root = Root::new(builder, options);
        let documents = Documents { root, framing, phase: Phase::Before, done: Vec::new() };
        Self { documents, intake: Intake::default(), head: None, next: Position::START }
    }

    /// Parses the next bytes, and gives the records that end in them.
    #[must_use]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Vec<Record<'a, B>> {
        self.take(chunk.as_ref(), Edge::More);
        mem::take(&mut self.documents.done)
    }

    /// Ends the input, and gives the records that only its end completes.
    #[must_use]
    pub fn finish(mut self) -> Vec<Record<'a, B>> {
        self.take(&[], Edge::End);
        self.documents.read(self.intake.finish());
        mem::take(&mut self.documents.done)
    }

    fn take(&mut self, bytes: &[u8], edge: Edge) {
        let Some(mut head) = self.head.take() else { return self.split(bytes) };
        let (first, rest) = bytes.split_at(bytes.len().min(4));
        head.extend_from_slice(first);
        match sniff(&head, edge) {
            Sniffed::Undecided => self.head = Some(head),
            Sniffed::Utf8 => [&head, rest].into_iter().for_each(|bytes| self.split(bytes)),
            Sniffed::Foreign(encoding) => {
                // Such a file has no lines to go on with.
                self.documents.framing = Framing::Concatenated;
                self.documents.read(Chunk { text: "", edge: Edge::Foreign(encoding) });
            }
        }
    }

    fn split(&mut self, mut bytes: &[u8]) {
        while self.documents.framing == Framing::Lines
            && let Some(end) = memchr::memchr(b'\n', bytes)
        {
            self.pass_on(&bytes[..end]);
            self.documents.read(self.intake.finish());
            self.next = Position::line_start(self.next.offset + 1, self.next.line + 1);
            self.documents.root.engine.restart(self.next, Chunk::EMPTY);
            (self.intake, self.documents.phase) = (Intake::SNIFFED, Phase::Before);
            bytes = &bytes[end + 1..];
        }
        self.pass_on(bytes);
    }

    fn pass_on(&mut self, bytes: &[u8]) {
        self.next.offset += bytes.len() as u64;
        let Ok(()) = self.intake.feed::<core::convert::Infallible>(bytes, |chunk| {
            self.documents.read(chunk);
            Ok(())
        });
    }
}

impl<'a, B: Builder<'a>> Documents<'a, B> {
    fn read(&mut self, chunk: Chunk<'_>) {
        if self.phase == Phase::Failed {
            return;
        }
        self.root.engine.lexer.load(chunk);
        while let Err(error) = self.read_loaded(chunk) {
            let skips = self.framing == Framing::Concatenated && error.kind() == ErrorKind::Builder;
            self.root.abandon();
            self.done.push(Err(error));
            if !skips {
                self.phase = Phase::Failed;
                return;
            }
            self.root.engine.forget_failure();
            self.phase = Phase::Refused;
        }
        if chunk.edge == Edge::More {
            self.root.engine.release(chunk.text);
        }
    }

    fn read_loaded(&mut self, Chunk { text, edge }: Chunk<'_>) -> Result<(), Error<B::Error>> {
        let root = &mut self.root;
        if self.phase == Phase::Refused {
            if root.engine.context.stack.depth() > 0
                && job::skip(&mut root.engine, text, 0).is_err()
            {
                return root.engine.check(text);
            }
            root.engine.await_document();
            self.phase = Phase::Before;
        }
        loop {
            if self.phase == Phase::Before {
                let found = match self.framing {
                    Framing::Concatenated => root.engine.find_document(text),
                    Framing::Lines => root.engine.first_token(text).map(|start| start.is_some()),
                };
                match found {
                    Ok(true) => self.phase = Phase::Inside,
                    Ok(false) => return Ok(()),
                    Err(Halt) => return root.engine.check(text),
                }
            }
            if self.framing == Framing::Lines {
                root.read(text)?;
            } else {
                root.build(text)?;
            }
            if !root.has_value() || (self.framing == Framing::Lines && edge != Edge::End) {
                return Ok(());
            }
            self.phase = Phase::Before;
            if self.framing == Framing::Lines {
                self.done.push(Ok(root.finish(text, root.end_of(text))?));
                return Ok(());
            }
            self.done.push(Ok(root.finish(text, root.value_end)?));
            root.engine.await_document();
        }
    }
}

impl<'a, B: Builder<'a>> fmt::Debug for PushRecords<'a, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let framing = self.documents.framing;
        f.debug_struct("PushRecords").field("framing", &framing).finish_non_exhaustive()
    }
}
