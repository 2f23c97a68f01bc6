//! Finds where each document starts and ends, and where to go on after an error.
//!
//! A framing is its separator, its `Extent`, and its arms in the `match`es here, which have no default, so
//! the compiler lists the places that a new one has to fill in. Follow `Lines` if a separator ends each
//! document, and `Sequence` if one starts each. The constructors go in `entry/framings.rs`.
//!
//! Every method works on the parser's current chunk. If it stops for want of input, the same call
//! carries on once the next chunk has been loaded.

use stackjson_lexer::internal::{ChunkEnd, Halt, Mark};

use super::lookahead::Extent;
use crate::drive::{HaltReason, Parser};
use crate::error::{ErrorKind, Report, hint};

/// How documents are separated.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Framing {
    /// There is only one.
    Document,
    /// By optional whitespace.
    Concatenated,
    /// By line feeds. The lexer marks them, so it scans on from one line to the next.
    Lines,
    /// By a record separator before each, as in RFC 7464.
    Sequence,
}

const RECORD_SEPARATOR: Mark = Mark(0x1E);

impl Framing {
    /// The control character that no document can contain, at which reading goes on after an error.
    pub(crate) fn separator(self) -> Option<Mark> {
        match self {
            Self::Document | Self::Concatenated => None,
            Self::Lines => Some(Mark::LINE_FEED),
            Self::Sequence => Some(RECORD_SEPARATOR),
        }
    }

    /// How much belongs to a document. All of that counts towards `max_document_bytes`, and is
    /// checked before the document is handed over.
    #[inline(always)]
    pub(super) fn extent(self) -> Extent {
        match self {
            Self::Document | Self::Lines => Extent::ToEnd,
            Self::Concatenated | Self::Sequence => Extent::Value,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Unstarted,
    BeforeDocument,
    /// In a document, or after its root value.
    InDocument,
    /// Passing on to the next separator, after an error or in a line of another range.
    Skipping,
    /// The input has ended where a document may end.
    Finished,
    /// There are no more documents, because of an error.
    Failed,
}

#[derive(Debug)]
pub(crate) struct Splitter {
    pub(super) framing: Framing,
    place: Place,
    /// Where the current line or document starts.
    start: u64,
}

impl Splitter {
    pub(super) const fn new(framing: Framing) -> Self {
        Self { framing, place: Place::Unstarted, start: 0 }
    }

    /// A splitter for concatenated documents, of which the parser has begun the first.
    pub(super) const fn in_document() -> Self {
        Self { framing: Framing::Concatenated, place: Place::InDocument, start: 0 }
    }

    pub(crate) fn is_unstarted(&self) -> bool {
        self.place == Place::Unstarted
    }

    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.place, Place::Finished | Place::Failed)
    }

    pub(super) fn fail(&mut self) {
        self.place = Place::Failed;
    }

    /// For input that starts in the middle of a document: passes over that one.
    pub(crate) fn skip_first(&mut self, parser: &mut Parser) {
        self.start_input(parser, "");
        self.place = Place::Skipping;
    }

    /// The fast path of `next_document`, for a line of JSON Lines that directly follows another.
    #[inline(always)]
    pub(super) fn try_next_line(&mut self, parser: &mut Parser, text: &str) -> bool {
        if self.place == Place::InDocument
            && let Some(line_feed) = parser.with_rows(text, |rows| rows.try_line_feed())
        {
            parser.machine.next_document();
            self.start_line(line_feed.end(), parser, text);
            return true;
        }
        false
    }

    /// Moves on to the first token of the next document, and says whether there is one. The root
    /// value of the last must have been read to its end.
    pub(super) fn next_document(
        &mut self,
        parser: &mut Parser,
        text: &str,
    ) -> Result<bool, HaltReason> {
        loop {
            self.place = match self.place {
                Place::Unstarted => self.start_input(parser, text),
                Place::BeforeDocument => match self.pass_gap(parser, text)? {
                    Some(place) => place,
                    None => break,
                },
                Place::InDocument => self.leave_document(parser, text)?,
                Place::Skipping => self.skip_document(parser, text)?,
                Place::Finished | Place::Failed => return Ok(false),
            };
        }
        self.place = Place::InDocument;
        Ok(true)
    }

    /// Checks whatever the framing asks of the text directly after a root value.
    #[inline(always)]
    pub(super) fn check_root_end(&self, parser: &mut Parser, text: &str) -> Result<(), HaltReason> {
        match self.framing {
            Framing::Document | Framing::Concatenated | Framing::Lines => Ok(()),
            Framing::Sequence => check_termination(parser, text),
        }
    }

    /// Chooses where to go on after an error, and gives `true` if the rest of the document is given up.
    /// The parser has no failure if the JSON is valid and only a builder or a type has refused a record.
    pub(super) fn recover(&mut self, parser: &Parser, is_record_root: bool) -> bool {
        self.place = match (parser.failure_kind(), self.framing.separator()) {
            (Some(ErrorKind::Io | ErrorKind::Encoding), _) | (Some(_), None) => Place::Failed,
            (Some(_), Some(_)) => Place::Skipping,
            // A line gives one error at most, so the rest of a refused one is not checked.
            (None, Some(_)) if is_record_root && self.framing.extent() == Extent::ToEnd => {
                Place::Skipping
            }
            (None, _) => return false,
        };
        true
    }

    /// After an error or at the end: the offset from which a new parser would read every document
    /// that has not been given yet.
    pub(super) fn restart_offset(&self, parser: &Parser) -> Option<u64> {
        // The input may have ended in a comment, of which more is to come.
        let is_at_end = self.place == Place::Finished && !parser.machine.options.lexer.comments;
        match self.framing {
            Framing::Document | Framing::Concatenated | Framing::Lines => {
                Some(if is_at_end { parser.lexer.end_offset() } else { self.start })
            }
            // A restart would need the separator before the document.
            Framing::Sequence => None,
        }
    }

    #[cold]
    fn start_input(&mut self, parser: &mut Parser, text: &str) -> Place {
        self.start = parser.machine.span.end();
        if let Some(separator) = self.framing.separator() {
            parser.lexer.split_at(separator);
        }
        if self.framing.extent() == Extent::Value {
            parser.lexer.set_byte_limit(text, u64::MAX);
        }
        match self.framing {
            Framing::Document | Framing::Concatenated | Framing::Lines => Place::BeforeDocument,
            // The first separator is looked for as it is after any document.
            Framing::Sequence => Place::InDocument,
        }
    }

    /// Moves on to the next token, and gives `None` if that starts a document.
    fn pass_gap(&mut self, parser: &mut Parser, text: &str) -> Result<Option<Place>, HaltReason> {
        match self.framing {
            // A single document has to be there, which the grammar sees to.
            Framing::Document => {
                parser.lexer.skip_whitespace(text).map_err(|Halt| parser.diagnose(text))?;
                return Ok(None);
            }
            Framing::Concatenated | Framing::Lines | Framing::Sequence => {}
        }
        let mark = next_mark(parser, text)?;
        if mark == Mark::END || Some(mark) == self.framing.separator() {
            return Ok(Some(self.pass_separator(parser, text)));
        }
        if self.framing.extent() == Extent::Value {
            self.measure_from(parser.next_offset(text), parser, text);
        }
        Ok(None)
    }

    /// Checks and passes what has to stand between a root value and the next.
    fn leave_document(&mut self, parser: &mut Parser, text: &str) -> Result<Place, HaltReason> {
        if self.framing.extent() == Extent::Value {
            parser.machine.start_document();
            parser.lexer.set_byte_limit(text, u64::MAX);
        }
        match self.framing {
            Framing::Document | Framing::Lines => {
                parser.expect_end(text).map_err(|Halt| parser.diagnose(text))?;
            }
            Framing::Concatenated => return Ok(Place::BeforeDocument),
            Framing::Sequence
                if matches!(next_mark(parser, text)?, Mark::END | RECORD_SEPARATOR) => {}
            Framing::Sequence => {
                let (offset, found) = parser.lexer.describe_next(text);
                let expected = "a record separator (U+001E)";
                let report =
                    Report::unexpected(ErrorKind::UnexpectedToken, expected, found, &parser.lexer);
                let hint = hint::outside_sequence(found);
                return Err(parser.fail_at(Report { hint, ..report }, text, offset));
            }
        }
        Ok(self.pass_separator(parser, text))
    }

    /// Steps over the separator or the end of the input, at which the lexer stands.
    fn pass_separator(&mut self, parser: &mut Parser, text: &str) -> Place {
        let (mark, offset) =
            parser.lexer.with_cursor(text, |tokens| (tokens.first(), tokens.offset()));
        match mark {
            Mark::END => return Place::Finished,
            Mark::LINE_FEED => _ = parser.lexer.with_cursor(text, |tokens| tokens.bump()),
            // After any other separator, the text has to be scanned again.
            _ => parser.resume_at((offset + 1 - parser.lexer.origin()) as usize),
        }
        self.after_separator(offset + 1, parser, text)
    }

    /// Moves past the next separator, whatever comes before it.
    #[cold]
    fn skip_document(&mut self, parser: &mut Parser, text: &str) -> Result<Place, HaltReason> {
        parser.machine.start_document();
        parser.lexer.stop();
        let from = self.start.saturating_sub(parser.lexer.origin()) as usize;
        let find = |Mark(separator)| memchr::memchr(separator, &text.as_bytes()[from..]);
        let Some(len) = self.framing.separator().and_then(find) else {
            // A bad last document may only be cut off, so a restart has to read it again.
            let is_last_chunk = parser.lexer.chunk_end() == ChunkEnd::End;
            return if is_last_chunk { Ok(Place::Failed) } else { Err(HaltReason::NeedsInput) };
        };
        parser.resume_at(from + len + 1);
        Ok(self.after_separator(parser.lexer.origin() + (from + len + 1) as u64, parser, text))
    }

    fn after_separator(&mut self, offset: u64, parser: &mut Parser, text: &str) -> Place {
        parser.machine.start_document();
        match (self.framing.extent(), self.framing.separator()) {
            (Extent::ToEnd, Some(Mark::LINE_FEED)) => self.start_line(offset, parser, text),
            (Extent::ToEnd, _) => self.measure_from(offset, parser, text),
            (Extent::Value, _) => {
                self.start = offset;
                parser.lexer.set_byte_limit(text, u64::MAX);
            }
        }
        Place::BeforeDocument
    }

    #[inline(always)]
    fn start_line(&mut self, offset: u64, parser: &mut Parser, text: &str) {
        self.measure_from(offset, parser, text);
        parser.locator.count_line(offset);
    }

    /// Starts the document at `offset`, and counts `max_document_bytes` from there.
    #[inline]
    fn measure_from(&mut self, offset: u64, parser: &mut Parser, text: &str) {
        self.start = offset;
        parser.lexer.set_byte_limit(text, parser.machine.byte_limit(offset));
    }
}

/// Outside any document: moves on to the next token, and gives its mark.
fn next_mark(parser: &mut Parser, text: &str) -> Result<Mark, HaltReason> {
    parser.skip_between_documents(text).map_err(|Halt| parser.diagnose(text))?;
    Ok(parser.lexer.with_cursor(text, |tokens| tokens.first()))
}

/// After the root value of a document in a sequence: checks that whitespace follows it, if it is a
/// number or a literal. RFC 7464 asks for that, because the `12` of a cut `123` is valid JSON too.
fn check_termination(parser: &mut Parser, text: &str) -> Result<(), HaltReason> {
    let (end, lexer) = (parser.machine.span.end(), &parser.lexer);
    let (before, after) = text.as_bytes().split_at((end - lexer.origin()) as usize);
    // A closing quote or bracket is always in the current chunk. The end of a word need not be.
    let is_closed = matches!(before.last(), Some(b'"' | b'\'' | b']' | b'}'));
    let starts_blank = match after.first() {
        Some(b'/') => parser.machine.options.lexer.comments,
        next => matches!(next, Some(b' ' | b'\t' | b'\n' | b'\r')),
    };
    if is_closed || starts_blank {
        return Ok(());
    }
    let (expected, found) =
        ("whitespace after a number or literal", lexer.describe_at(text, before.len()));
    let report = Report::unexpected(ErrorKind::UnexpectedToken, expected, found, lexer);
    Err(parser.fail_at(Report { hint: hint::at_end(lexer), ..report }, text, end))
}
