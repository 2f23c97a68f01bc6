//! Takes the records out of each document that the `Splitter` finds.
//!
//! Every method works on the parser's current chunk. If it stops for want of input, the same call
//! carries on once the next chunk has been loaded.

use core::borrow::BorrowMut;
use core::ops::DerefMut;

use stackjson_builder::{Builder, Span};
use stackjson_lexer::internal::Halt;

use super::lookahead::{Extent, Lookahead, OnFault};
use super::selection::Selection;
use super::splitter::{Framing, Splitter};
use crate::drive::{Driver, HaltReason, Parser};
use crate::error::Error;
use crate::grammar::{Due, State, ValueKind};
use crate::input::ChunkText;

#[derive(Debug)]
enum Phase {
    /// Outside any document, or after its root value.
    Between,
    /// Validating a whole document, before any record is taken from it.
    Checking(Lookahead),
    /// In a document, looking for a record.
    Searching,
    /// Bringing all of a record into one chunk.
    Gathering(Lookahead),
    /// At or in a record that has this many containers around it.
    InRecord(usize),
}

#[derive(Debug)]
pub(crate) struct Framer {
    pub(crate) splitter: Splitter,
    phase: Phase,
    pub(crate) selection: Selection,
    /// A selection that takes over at the next document.
    pub(crate) next_selection: Option<Selection>,
    /// Whether each document is validated before anything is selected from it.
    pub(crate) checks_first: bool,
    /// Whether every record is brought into one chunk, for a caller that cannot wait for more input.
    pub(crate) gathers_records: bool,
    /// Whether the document has to be an array, and the limit on its bytes applies to each element instead.
    pub(crate) streams_array: bool,
    /// Where the last record starts.
    record_start: u64,
}

impl Framer {
    pub(crate) const fn new(framing: Framing) -> Self {
        Self {
            splitter: Splitter::new(framing),
            phase: Phase::Between,
            selection: Selection::ROOT,
            next_selection: None,
            checks_first: false,
            gathers_records: false,
            streams_array: false,
            record_start: 0,
        }
    }

    /// A framer for the concatenated documents after any that `parser` has begun to read.
    pub(crate) fn resuming(parser: &Parser) -> Self {
        let mut framer = Self::new(Framing::Concatenated);
        if parser.machine.state != State::Root {
            (framer.splitter, framer.phase) = (Splitter::in_document(), Phase::InRecord(0));
        }
        framer
    }

    /// Builds the next record, or gives `None` at the end. After `HaltReason::Failed`, call `recover`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn build_record<'a, B, P, H, T>(
        &mut self,
        driver: &mut Driver<'a, B, P, H>,
        text: &T,
    ) -> Result<Option<B::Output>, HaltReason<B::Error>>
    where
        B: Builder<'a>,
        P: DerefMut<Target = Parser>,
        H: BorrowMut<B>,
        T: ChunkText<'a> + ?Sized,
    {
        let all = text.all();
        if !driver.is_open()
            && !self.find_record(&mut driver.parser, all).map_err(HaltReason::widen)?
        {
            return Ok(None);
        }
        driver.build(text)?;
        let end = self.end_record(&mut driver.parser, all).map_err(HaltReason::widen)?;
        driver.finish(all, end).map(Some).map_err(HaltReason::Failed)
    }

    /// Moves on until a record is due, and says whether there is one.
    #[inline(always)]
    pub(crate) fn find_record(
        &mut self,
        parser: &mut Parser,
        text: &str,
    ) -> Result<bool, HaltReason> {
        if self.takes_next_document_as_it_is() && self.splitter.try_next_line(parser, text) {
            self.selection.match_root();
            (self.phase, self.record_start) = (Phase::InRecord(0), parser.next_offset(text));
            return Ok(true);
        }
        self.find_any_record(parser, text)
    }

    /// Whether the next record is simply the next document. Every field is named, so that a new one
    /// does not compile until it has been considered here.
    #[inline(always)]
    fn takes_next_document_as_it_is(&self) -> bool {
        matches!(self, Self {
            phase: Phase::Between,
            selection,
            next_selection: None,
            checks_first: false,
            gathers_records: false,
            streams_array: false,
            splitter: _,
            record_start: _,
        } if selection.is_root())
    }

    fn find_any_record(&mut self, parser: &mut Parser, text: &str) -> Result<bool, HaltReason> {
        let extent = self.splitter.framing.extent();
        loop {
            self.phase = match &mut self.phase {
                Phase::Between if !self.splitter.next_document(parser, text)? => return Ok(false),
                Phase::Between => {
                    if let Some(selection) = self.next_selection.take() {
                        self.selection = selection;
                    }
                    if self.checks_first {
                        Phase::Checking(Lookahead::new(parser, text, OnFault::Report))
                    } else {
                        Phase::Searching
                    }
                }
                Phase::Checking(lookahead) => {
                    lookahead.validate(extent, parser, text).map(|()| Phase::Searching)?
                }
                Phase::Searching => match self.find_selected(parser, text)? {
                    true if !self.gathers_records && !self.selection.will_revisit() => break,
                    true => Phase::Gathering(Lookahead::new(parser, text, OnFault::Rewind)),
                    false => self.splitter.check_root_end(parser, text).map(|()| Phase::Between)?,
                },
                Phase::Gathering(lookahead) => {
                    let extent = if self.selection.is_root() { extent } else { Extent::Value };
                    break lookahead.validate(extent, parser, text)?;
                }
                &mut Phase::InRecord(depth) => {
                    parser.skip_rest_of_value(text, depth).map_err(|Halt| parser.diagnose(text))?;
                    Phase::Searching
                }
            };
        }
        self.phase = Phase::InRecord(parser.machine.stack.depth());
        Ok(true)
    }

    /// Moves on to the next value of the document that is selected, and says whether there is one.
    #[inline]
    fn find_selected(&mut self, parser: &mut Parser, text: &str) -> Result<bool, HaltReason> {
        if self.streams_array {
            // What stands between the elements is not held, and counts towards none of them.
            parser.lexer.set_byte_limit(text, u64::MAX);
            expect_root_array(parser, text)?;
        }
        if !self.selection.find(parser, text)? {
            return Ok(false);
        }
        self.record_start = parser.next_offset(text);
        if self.streams_array {
            parser.lexer.set_byte_limit(text, parser.machine.byte_limit(self.record_start));
        }
        Ok(true)
    }

    /// Skips the rest of the record. For a single document or a whole line, checks that nothing
    /// follows and gives the offset of that end. Otherwise gives the offset after its last token.
    #[inline(always)]
    pub(crate) fn end_record(
        &mut self,
        parser: &mut Parser,
        text: &str,
    ) -> Result<u64, HaltReason> {
        if let Phase::InRecord(depth) = self.phase {
            parser.skip_rest_of_value(text, depth).map_err(|Halt| parser.diagnose(text))?;
            if depth == 0 {
                self.splitter.check_root_end(parser, text)?;
            }
            self.phase = if self.selection.is_root() { Phase::Between } else { Phase::Searching };
        }
        match (&self.phase, self.splitter.framing.extent()) {
            (Phase::Between, Extent::ToEnd) => {
                parser.expect_end(text).map_err(|Halt| parser.diagnose(text))
            }
            _ => Ok(parser.machine.span.end()),
        }
    }

    /// Gets ready to go on after an error.
    #[cold]
    pub(crate) fn recover(&mut self, parser: &Parser) {
        if parser.has_failed() {
            self.selection.abandon();
        }
        if self.splitter.recover(parser, self.selection.is_root()) {
            self.phase = Phase::Between;
        }
    }

    /// Gives no more records.
    pub(crate) fn fail(&mut self) {
        self.splitter.fail();
        self.phase = Phase::Between;
    }

    /// Changes which values are records, from where the parser stands.
    pub(crate) fn select(&mut self, selection: Selection, parser: &Parser, text: &str) {
        self.selection = selection;
        match self.phase {
            // If nothing of the root value has been read, it is simply the first value to look at.
            Phase::Searching if parser.machine.state == State::Root => {}
            Phase::Searching | Phase::InRecord(_) => self.selection.join_document(parser, text),
            Phase::Between | Phase::Checking(_) | Phase::Gathering(_) => {}
        }
    }

    /// The last record, as far as it has been read.
    pub(crate) fn record_span(&self, parser: &Parser) -> Span {
        Span::new(self.record_start, parser.machine.span.end().max(self.record_start))
    }

    /// After an error or at the end: the offset from which a new parser would read every document
    /// that has not been given yet. It is `None` if records are not whole documents, or in a sequence.
    pub(crate) fn restart_offset(&self, parser: &Parser) -> Option<u64> {
        self.splitter.restart_offset(parser).filter(|_| self.selection.is_root())
    }
}

/// If the root value is due, ends the parse unless it is an array.
fn expect_root_array(parser: &mut Parser, text: &str) -> Result<(), HaltReason> {
    if parser.machine.state != State::Root {
        return Ok(());
    }
    let found = match parser.find_due(text).map_err(|Halt| parser.diagnose(text))? {
        Due::Value(ValueKind::Array) => return Ok(()),
        Due::Value(ValueKind::Object) => "an object",
        _ => "a single value",
    };
    let (error, offset) = (Error::mismatch("an array", found), parser.next_offset(text));
    Err(parser.fail_at(error.report().clone(), text, offset))
}
