//! Moves a cursor from child to child, and from one document to the next.

use stackjson_builder::{Span, Str};
use stackjson_lexer::internal::TextToken;

use super::Cursor;
use crate::drive::parser::Parser;
use crate::error::Error;
use crate::grammar::{AnyToken, Due, State};
use crate::input::{ChunkText, Source};

impl<'a, S: Source<'a>> Cursor<'_, S> {
    /// Skips whatever is left of the value that has `depth` containers around it. A visitor may
    /// have left it unread, or have swallowed an error in the middle of it.
    #[inline(always)]
    pub fn skip_rest_of_value(&mut self, depth: usize) -> Result<(), Error> {
        if self.parser.machine.is_inside_value(depth) {
            stackjson_builder::cold_path();
            return self.reborrow().skip_rest(depth);
        }
        Ok(())
    }

    /// In the array at `depth`: moves on to the next element, or else past the `]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_element(&mut self, depth: usize) -> Result<bool, Error> {
        let is_due = self.fast(
            #[inline(always)]
            |rows| rows.try_next_element(depth),
        );
        is_due.map_or_else(|| self.reborrow().find_element(depth), Ok)
    }

    /// In the object at `depth`: consumes the next key, or else the `}`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_key(&mut self, depth: usize) -> Result<Option<(Str<'a, '_>, Span)>, Error> {
        let key = match self.fast(
            #[inline(always)]
            |rows| rows.try_next_key(depth),
        ) {
            Some(Some(contents)) => self.source.text().between_quotes(contents),
            Some(None) => return Ok(None),
            None => match self.reborrow().read_key(depth)? {
                Some(key) => self.source.text().string(key, &self.parser.lexer),
                None => return Ok(None),
            },
        };
        Ok(Some((key, self.parser.machine.span)))
    }

    /// Checks that the value of a member of the object at `depth` is due.
    #[inline(always)]
    pub fn expect_member_value(&mut self, depth: usize) -> Result<(), Error> {
        if self.parser.machine.state == State::MemberValue && self.depth() == depth {
            return Ok(());
        }
        self.reborrow().find_member_value(depth)
    }

    /// Skips whatever is left of the document, and checks that nothing follows it.
    #[inline(always)]
    pub fn end(&mut self) -> Result<(), Error> {
        if self.parser.machine.state == State::End && self.fast(|rows| rows.end().is_some()) {
            return Ok(());
        }
        self.reborrow().find_end()
    }

    /// Whether any of the root value has been read.
    pub fn has_begun(&self) -> bool {
        self.parser.machine.state != State::Root
    }

    /// Skips whatever is left of a document that is one of many, and what stands between it and
    /// the next. That counts towards the length of neither.
    pub fn leave_document(&mut self) -> Result<(), Error> {
        self.skip_rest_of_value(0)?;
        self.parser.lexer.set_byte_limit(self.source.text().all(), u64::MAX);
        self.retry(Parser::skip_between_documents)
    }

    /// Leaves a document that has been begun, and starts the next at its first byte. If that
    /// fails, the next read gives the error.
    pub fn next_document(&mut self) {
        if self.leave_document().is_ok() {
            let text = self.source.text().all();
            let start = self.parser.next_offset(text);
            self.parser.machine.start_document();
            self.parser.lexer.set_byte_limit(text, self.parser.machine.byte_limit(start));
        }
    }

    #[inline(never)]
    fn find_end(mut self) -> Result<(), Error> {
        self.skip_rest_of_value(0)?;
        self.retry(Parser::expect_end).map(drop)
    }

    #[cold]
    fn find_element(mut self, depth: usize) -> Result<bool, Error> {
        self.skip_rest_of_value(depth)?;
        let is_due = self.reborrow().find_due()? != Due::Close;
        if !is_due {
            self.next_token()?;
        }
        Ok(is_due)
    }

    #[cold]
    fn read_key(mut self, depth: usize) -> Result<Option<TextToken>, Error> {
        self.skip_rest_of_value(depth)?;
        Ok(if let AnyToken::Key(key) = self.next_token()? { Some(key) } else { None })
    }

    #[cold]
    fn find_member_value(mut self, depth: usize) -> Result<(), Error> {
        if self.parser.machine.state == State::Colon && self.depth() == depth {
            return self.find_due().map(drop);
        }
        Err(self.out_of_order())
    }
}
