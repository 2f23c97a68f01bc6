//! Finds where each document starts and ends, and where to go on after an error.
//!
//! Every method works on the parser's current chunk. If it stops for want of input, the same call
//! carries on once the next chunk has been loaded.

use core::borrow::BorrowMut;

use stackjson_builder::{Builder, Span};
use stackjson_lexer::internal::{ChunkEnd, Halt, Mark, Separator};

use super::lookahead::{Extent, Lookahead, OnFault};
use super::selection::Selection;
use crate::drive::{Driver, Parser, Stop};
use crate::error::ErrorKind;
use crate::grammar::{GrammarFault, State};
use crate::input::ChunkText;

/// How documents are separated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

impl Framing {
    /// The byte that no document can contain, at which reading can go on after an error.
    pub(crate) fn separator(self) -> Option<Separator> {
        match self {
            Self::Document | Self::Concatenated => None,
            Self::Lines => Some(Separator::LineFeed),
            Self::Sequence => Some(Separator::RecordSeparator),
        }
    }
}

const RECORD_SEPARATOR: Mark = Mark(Separator::RecordSeparator as u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Unstarted,
    BeforeDocument,
    /// Validating a whole document, before any record is taken from it.
    Checking,
    /// In a document, looking for a record.
    Searching,
    /// Bringing all of a record into one chunk.
    Gathering,
    /// At or in a record that has this many containers around it.
    InRecord(usize),
    /// After a root value.
    AfterDocument,
    /// At the end of a line, or of the input, all of which was one record.
    AfterLine,
    /// Passing on to the next separator, after an error or in a line of another range.
    SkippingDocument,
    /// The input has ended where a document may end.
    Finished,
    /// There are no more records, because of an error.
    Failed,
}

#[derive(Debug)]
pub(crate) struct Framer {
    framing: Framing,
    phase: Phase,
    selection: Selection,
    /// A selection that takes over at the next document.
    next_selection: Option<Selection>,
    /// Where the current line or document starts.
    start: u64,
    /// Where the last record starts.
    record_start: u64,
    /// The work of the phases `Checking` and `Gathering`.
    lookahead: Option<Lookahead>,
    /// Whether each document is validated before anything is selected from it.
    checks_first: bool,
    /// Whether every record is brought into one chunk, because serde cannot pause for more input.
    gathers_records: bool,
}

impl Framer {
    pub(crate) const fn new(framing: Framing) -> Self {
        Self {
            framing,
            phase: Phase::Unstarted,
            selection: Selection::ROOT,
            next_selection: None,
            start: 0,
            record_start: 0,
            lookahead: None,
            checks_first: false,
            gathers_records: false,
        }
    }

    /// A framer for the concatenated documents after any that `parser` has begun to read.
    pub(crate) fn resuming(parser: &Parser) -> Self {
        let has_begun = parser.machine.state != State::Root;
        let phase = if has_begun { Phase::InRecord(0) } else { Phase::Unstarted };
        Self { phase, ..Self::new(Framing::Concatenated) }
    }

    /// For JSON Lines whose input starts in the middle of a line: passes over that line.
    pub(crate) fn skip_first_line(&mut self, parser: &mut Parser) {
        self.start_input(parser, "");
        self.phase = Phase::SkippingDocument;
    }

    /// From now on, brings each record into one chunk before it is due.
    pub(crate) fn gather_records(&mut self) {
        self.gathers_records = true;
        self.leave_shortcut();
    }

    /// From now on, validates each document before it gives any record of it.
    pub(crate) fn check_first(&mut self) {
        self.checks_first = true;
        self.leave_shortcut();
    }

    /// Changes which values are records, from the next document on.
    pub(crate) fn select_next(&mut self, selection: Selection) {
        self.next_selection = Some(selection);
        self.leave_shortcut();
    }

    /// Keeps `find_record` from taking its shortcut to the next line.
    fn leave_shortcut(&mut self) {
        if self.phase == Phase::AfterLine {
            self.phase = Phase::AfterDocument;
        }
    }

    pub(crate) fn is_unstarted(&self) -> bool {
        self.phase == Phase::Unstarted
    }

    /// Builds the next record, or gives `None` at the end. After `Stop::Failed`, call `recover`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn build_record<'a, B, P, H, T>(
        &mut self,
        driver: &mut Driver<'a, B, P, H>,
        text: &T,
    ) -> Result<Option<B::Output>, Stop<B::Error>>
    where
        B: Builder<'a>,
        P: BorrowMut<Parser>,
        H: BorrowMut<B>,
        T: ChunkText<'a> + ?Sized,
    {
        let all = text.all();
        if !driver.is_open()
            && !self.find_record(driver.parser.borrow_mut(), all).map_err(Stop::widen)?
        {
            return Ok(None);
        }
        driver.build(text)?;
        let end = self.end_record(driver.parser.borrow_mut(), all).map_err(Stop::widen)?;
        driver.finish(all, end).map(Some).map_err(Stop::Failed)
    }

    /// Moves on until a record is due, and says whether there is one.
    #[inline(always)]
    pub(crate) fn find_record(&mut self, parser: &mut Parser, text: &str) -> Result<bool, Stop> {
        // The commonest case: a line has been a record, and the next line starts with a value.
        if self.phase == Phase::AfterLine
            && let Some(line_feed) = parser.with_rows(text, |rows| rows.try_line_feed())
        {
            parser.machine.next_document();
            self.measure_from(line_feed.end(), parser, text);
            parser.count_line(self.start);
            self.selection.match_root();
            (self.phase, self.record_start) = (Phase::InRecord(0), parser.next_offset(text));
            return Ok(true);
        }
        self.find_any_record(parser, text)
    }

    fn find_any_record(&mut self, parser: &mut Parser, text: &str) -> Result<bool, Stop> {
        loop {
            let next = match self.phase {
                Phase::Unstarted => Ok(self.start_input(parser, text)),
                Phase::BeforeDocument => self.find_document(parser, text),
                Phase::Checking => Ok(self.look_ahead(parser, text).map(|()| Phase::Searching)?),
                Phase::Searching if self.selection.find(parser, text)? => {
                    self.record_start = parser.next_offset(text);
                    if !self.gathers_records && !self.selection.will_revisit() {
                        break;
                    }
                    let extent = if self.selection.is_root() {
                        self.document_extent()
                    } else {
                        Extent::Value
                    };
                    self.lookahead = Some(Lookahead::new(parser, text, extent, OnFault::Rewind));
                    Ok(Phase::Gathering)
                }
                Phase::Gathering => break self.look_ahead(parser, text)?,
                Phase::Searching if self.framing == Framing::Sequence => {
                    check_termination(parser, text).map(|()| Phase::AfterDocument)
                }
                Phase::Searching => Ok(Phase::AfterDocument),
                Phase::InRecord(depth) => {
                    parser.skip_rest_of_value(text, depth).map(|()| Phase::Searching)
                }
                Phase::AfterDocument => self.leave_document(parser, text),
                Phase::AfterLine => Ok(self.pass_end(parser, text)),
                Phase::SkippingDocument => {
                    Ok(self.skip_document(parser, text).ok_or(Stop::NeedsInput)?)
                }
                Phase::Finished | Phase::Failed => return Ok(false),
            };
            self.phase = next.map_err(|Halt| parser.diagnose(text))?;
        }
        self.phase = Phase::InRecord(parser.machine.stack.depth());
        Ok(true)
    }

    fn look_ahead(&mut self, parser: &mut Parser, text: &str) -> Result<(), Stop> {
        self.lookahead.as_mut().map_or(Ok(()), |lookahead| lookahead.run(parser, text))
    }

    /// How much has to be read to know that a document is valid.
    fn document_extent(&self) -> Extent {
        match self.framing {
            Framing::Document | Framing::Lines => Extent::ToEnd,
            Framing::Concatenated | Framing::Sequence => Extent::Value,
        }
    }

    /// Skips the rest of the record. For a single document or a whole line, checks that nothing
    /// follows and gives the offset of that end. Otherwise gives the offset after its last token.
    #[inline(always)]
    pub(crate) fn end_record(&mut self, parser: &mut Parser, text: &str) -> Result<u64, Stop> {
        let mut end = || {
            if let Phase::InRecord(depth) = self.phase {
                parser.skip_rest_of_value(text, depth)?;
                if self.framing == Framing::Sequence && depth == 0 {
                    check_termination(parser, text)?;
                }
                self.phase =
                    if self.selection.is_root() { Phase::AfterDocument } else { Phase::Searching };
            }
            match (self.phase, self.framing) {
                (Phase::Searching, _) | (_, Framing::Concatenated | Framing::Sequence) => {
                    Ok(parser.machine.span.end())
                }
                (_, Framing::Document | Framing::Lines) => {
                    let end = parser.expect_end(text)?;
                    // The shortcut from `AfterLine` to the next record does none of these things.
                    if !(self.gathers_records | self.checks_first | self.next_selection.is_some()) {
                        self.phase = Phase::AfterLine;
                    }
                    Ok(end)
                }
            }
        };
        end().map_err(|Halt| parser.diagnose(text))
    }

    /// Decides where to go on after an error. If it is only that a builder or a type has refused the
    /// record, the parser has not failed.
    #[cold]
    pub(crate) fn recover(&mut self, parser: &Parser) {
        if parser.has_failed() {
            self.selection.abandon();
        }
        self.phase = match (self.framing, parser.failure_kind()) {
            (_, Some(ErrorKind::Io | ErrorKind::Encoding)) => Phase::Failed,
            (Framing::Lines, None) if !self.selection.is_root() => self.phase,
            (Framing::Lines, _) | (Framing::Sequence, Some(_)) => Phase::SkippingDocument,
            (Framing::Document | Framing::Concatenated | Framing::Sequence, None) => self.phase,
            (Framing::Document | Framing::Concatenated, Some(_)) => Phase::Failed,
        };
    }

    /// Changes which values are records, from where the parser stands.
    pub(crate) fn select(&mut self, selection: Selection, parser: &Parser, text: &str) {
        self.selection = selection;
        match self.phase {
            // If nothing of the root value has been read, it is simply the first value to look at.
            Phase::Searching if parser.machine.state == State::Root => {}
            Phase::Searching | Phase::InRecord(_) => self.selection.join_document(parser, text),
            _ => self.leave_shortcut(),
        }
    }

    /// The number of the path that the last record answers.
    pub(crate) fn path_index(&self) -> usize {
        self.selection.answered()
    }

    /// The last record, as far as it has been read.
    pub(crate) fn record_span(&self, parser: &Parser) -> Span {
        Span::new(self.record_start, parser.machine.span.end().max(self.record_start))
    }

    /// Whether there will be no more records.
    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.phase, Phase::Finished | Phase::Failed)
    }

    /// How many values the selection has found.
    pub(crate) fn matches(&self) -> u64 {
        self.selection.matches()
    }

    /// Gives no more records.
    pub(crate) fn fail(&mut self) {
        self.phase = Phase::Failed;
    }

    /// After an error or at the end: the offset from which a new parser would read every document
    /// that has not been given yet. It is `None` if records are not whole documents, or in a sequence.
    pub(crate) fn restart_offset(&self, parser: &Parser) -> Option<u64> {
        // The input may have ended in a comment, of which more is to come.
        let is_at_end = self.phase == Phase::Finished && !parser.machine.options.lexer.comments;
        // A restart in a sequence would need the separator before the document.
        (self.selection.is_root() && self.framing != Framing::Sequence)
            .then(|| if is_at_end { parser.lexer.end_offset() } else { self.start })
    }

    #[cold]
    fn start_input(&mut self, parser: &mut Parser, text: &str) -> Phase {
        self.start = parser.machine.span.end();
        self.framing.separator().into_iter().for_each(|separator| parser.lexer.split_at(separator));
        match self.framing {
            Framing::Document | Framing::Lines => Phase::BeforeDocument,
            // These start as they go on after a document.
            Framing::Concatenated | Framing::Sequence => {
                parser.lexer.set_byte_limit(text, u64::MAX);
                Phase::AfterDocument
            }
        }
    }

    #[inline]
    fn find_document(&mut self, parser: &mut Parser, text: &str) -> Result<Phase, Halt> {
        let mark = self.pass_blanks(parser, text)?;
        match (self.framing, mark) {
            // A single document has to be there, which the grammar sees to.
            (Framing::Document, _) => {}
            (_, Mark::END | Mark::LINE_FEED) => return Ok(self.pass_end(parser, text)),
            (Framing::Sequence, RECORD_SEPARATOR) => return Ok(Phase::AfterDocument),
            (Framing::Lines, _) => {}
            // The whitespace before such a document does not count towards its length.
            (Framing::Concatenated | Framing::Sequence, _) => {
                self.measure_from(parser.next_offset(text), parser, text);
            }
        }
        if let Some(selection) = self.next_selection.take() {
            self.selection = selection;
        }
        if self.checks_first {
            let extent = self.document_extent();
            self.lookahead = Some(Lookahead::new(parser, text, extent, OnFault::Report));
            return Ok(Phase::Checking);
        }
        Ok(Phase::Searching)
    }

    /// Moves on to the next token, and gives its mark.
    #[inline]
    fn pass_blanks(&self, parser: &mut Parser, text: &str) -> Result<Mark, Halt> {
        match self.framing {
            Framing::Document => parser.lexer.skip_whitespace(text)?,
            _ => parser.skip_between_documents(text)?,
        }
        Ok(parser.lexer.with_cursor(text, |tokens| tokens.first()))
    }

    #[inline]
    fn leave_document(&mut self, parser: &mut Parser, text: &str) -> Result<Phase, Halt> {
        if matches!(self.framing, Framing::Document | Framing::Lines) {
            parser.expect_end(text)?;
            return Ok(self.pass_end(parser, text));
        }
        parser.machine.start_document();
        parser.lexer.set_byte_limit(text, u64::MAX);
        if self.framing == Framing::Concatenated {
            return Ok(Phase::BeforeDocument);
        }
        match self.pass_blanks(parser, text)? {
            Mark::END => Ok(Phase::Finished),
            RECORD_SEPARATOR => {
                let position = parser.next_offset(text) - parser.lexer.origin();
                Ok(self.resume_after_separator(position as usize, parser, text))
            }
            _ => {
                let (offset, found) = parser.lexer.describe_next(text);
                Err(parser.machine.fail(GrammarFault::MissingSeparator(found), offset))
            }
        }
    }

    /// Steps over the end of the line or of the input, at which the lexer stands.
    #[inline]
    fn pass_end(&mut self, parser: &mut Parser, text: &str) -> Phase {
        let line_feed = parser
            .lexer
            .with_cursor(text, |tokens| (tokens.first() == Mark::LINE_FEED).then(|| tokens.bump()));
        line_feed.map_or(Phase::Finished, |span| self.start_line(span.end(), parser, text))
    }

    /// Moves past the next separator. Gives `None` if that is in a later chunk.
    #[cold]
    fn skip_document(&mut self, parser: &mut Parser, text: &str) -> Option<Phase> {
        parser.machine.start_document();
        parser.lexer.stop();
        let from = self.start.saturating_sub(parser.lexer.origin()) as usize;
        let Some(len) = memchr::memchr(self.framing.separator()? as u8, &text.as_bytes()[from..])
        else {
            // A bad last document may only be cut off, so a restart has to read it again.
            return (parser.lexer.chunk_end() == ChunkEnd::End).then_some(Phase::Failed);
        };
        Some(self.resume_after_separator(from + len, parser, text))
    }

    /// Starts scanning afresh after the separator at `position` in the chunk.
    fn resume_after_separator(
        &mut self,
        position: usize,
        parser: &mut Parser,
        text: &str,
    ) -> Phase {
        parser.resume_at(position + 1);
        self.start = parser.lexer.origin() + position as u64 + 1;
        if self.framing == Framing::Lines {
            return self.start_line(self.start, parser, text);
        }
        parser.lexer.set_byte_limit(text, u64::MAX);
        Phase::BeforeDocument
    }

    #[inline]
    fn start_line(&mut self, offset: u64, parser: &mut Parser, text: &str) -> Phase {
        parser.machine.start_document();
        self.measure_from(offset, parser, text);
        parser.count_line(offset);
        Phase::BeforeDocument
    }

    #[inline]
    fn measure_from(&mut self, offset: u64, parser: &mut Parser, text: &str) {
        self.start = offset;
        parser.lexer.set_byte_limit(text, parser.machine.byte_limit(offset));
    }
}

/// After the root value of a document in a sequence: checks that whitespace follows it, if it is a
/// number or a literal. RFC 7464 asks for that, because the `12` of a cut `123` is valid JSON too.
fn check_termination(parser: &mut Parser, text: &str) -> Result<(), Halt> {
    let end = parser.machine.span.end();
    let (before, after) = text.as_bytes().split_at((end - parser.lexer.origin()) as usize);
    // A closing quote or bracket is always in the current chunk. The end of a word need not be.
    let is_closed = matches!(before.last(), Some(b'"' | b']' | b'}'));
    let starts_blank = match after.first() {
        Some(b'/') => parser.machine.options.lexer.comments,
        next => matches!(next, Some(b' ' | b'\t' | b'\n' | b'\r')),
    };
    if is_closed || starts_blank {
        return Ok(());
    }
    let found = parser.lexer.describe_at(text, before.len());
    Err(parser.machine.fail(GrammarFault::Unterminated(found), end))
}
