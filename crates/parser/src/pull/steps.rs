//! The grammar's rows one at a time, each tried again after a refill until it gets through. Events,
//! records and the serde bridge are all made of these.

use stackjson_builder::{NumberRef, Str};
use stackjson_lexer::raw::{Chunk, Halt, Lexeme, Numeral, Strings};

use super::Pull;
use crate::error::{Error, ErrorKind};
use crate::grammar::{Grammar, Next, Start, Token};
use crate::job;
use crate::lend::Lend;
use crate::source::Source;
use crate::state::State;

#[doc(hidden)]
impl<'a, S: Source<'a>> Pull<S> {
    /// What kind of value is due.
    pub fn peek_value(&mut self) -> Result<Start, Error> {
        let state = self.engine.context.state;
        let start =
            if state.takes_value() { self.step(|grammar| grammar.value(state))? } else { None };
        start.ok_or_else(|| self.out_of_order())
    }

    /// If the root value has been read, lets another follow it.
    pub fn allow_another_root(&mut self) {
        if self.engine.context.state == State::End {
            self.engine.context.state = State::Root;
        }
    }

    /// Consumes the first token of the value that is due.
    pub fn read_token(&mut self) -> Result<Token, Error> {
        self.read_token_as(Strings::Decode)
    }

    fn read_token_as(&mut self, strings: Strings) -> Result<Token, Error> {
        let start = self.peek_value()?;
        let (token, span) = self.step(|grammar| grammar.eat_value(start, strings))?;
        self.span = span;
        Ok(token)
    }

    /// In an array: moves on until an element is due, or past the `]`.
    pub fn next_element(&mut self) -> Result<bool, Error> {
        let is_due = self.step(|grammar| {
            let state = grammar.context.state;
            match state {
                State::ArrayNext if grammar.array_next()? == Next::Close => Ok(false),
                State::ArrayFirst => Ok(grammar.value(State::ArrayFirst)?.is_some()),
                _ => Ok(grammar.value(State::Element)?.is_some()),
            }
        })?;
        self.engine.context.state = State::Element;
        if !is_due {
            self.close();
        }
        Ok(is_due)
    }

    /// In an object, between members: consumes the next key, or the `}`.
    pub fn next_key(&mut self) -> Result<Option<Lexeme>, Error> {
        let key = self.step(|grammar| {
            let state = grammar.context.state;
            let state = match state {
                State::ObjectNext if grammar.object_next()? == Next::Close => return Ok(None),
                State::ObjectFirst => State::ObjectFirst,
                _ => State::Key,
            };
            (grammar.key(state)? == Next::Child).then(|| grammar.eat_key(state)).transpose()
        })?;
        match key {
            Some(key) => self.span = key.span,
            None => self.close(),
        }
        Ok(key)
    }

    /// After a key: consumes the colon, so that the value is due.
    pub fn enter_member(&mut self) -> Result<(), Error> {
        if self.engine.context.state != State::Colon {
            return Err(self.out_of_order());
        }
        self.step(|grammar| grammar.colon())?;
        self.engine.context.state = State::MemberValue;
        Ok(())
    }

    /// Consumes the closing bracket that a row has found.
    #[inline(always)]
    pub(super) fn close(&mut self) {
        let mut grammar = self.engine.grammar(self.source.text().whole());
        self.span = grammar.close();
        grammar.context.end_value();
        grammar.cursor.park();
    }

    /// Makes sure that the parser stands between two children of the container at `depth`, in case
    /// a visitor has left the last child unread, or has swallowed an error in the middle of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn return_to(&mut self, depth: usize) -> Result<(), Error> {
        if self.frames() == depth && !self.engine.context.state.is_inside_child() {
            return Ok(());
        }
        self.finish_value(depth)
    }

    /// Skips the value that is due.
    #[inline]
    pub fn skip_due(&mut self) -> Result<(), Error> {
        match self.peek_value()? {
            Start::Array | Start::Object => self.skip_above(self.frames()),
            _ => self.read_token_as(Strings::CheckOnly).map(drop),
        }
    }

    /// Skips the value that is due, and gives its text as it stands in the input.
    pub fn capture_due(&mut self) -> Result<Str<'a, '_>, Error> {
        self.peek_value()?;
        let start = self.step(|grammar| Ok(grammar.cursor.offset()))?;
        self.captured.clear();
        self.capture_from = Some(start);
        let skipped = self.skip_due();
        self.capture_from = None;
        skipped?;
        let (origin, text) = (self.engine.lexer.origin(), self.source.text());
        let end = (self.span.end() - origin) as usize;
        if let Some(start) = start.checked_sub(origin) {
            return Ok(text.part(start as usize..end));
        }
        self.captured.push_str(&text.whole()[..end]);
        Ok(Str::transient(&self.captured))
    }

    /// Whether the options let through any text that strict JSON does not.
    pub fn is_lenient(&self) -> bool {
        let crate::Options { lexer, trailing_commas, .. } = *self.engine.options();
        lexer.comments || lexer.non_finite || lexer.replace_lone_surrogates || trailing_commas
    }

    #[inline]
    pub fn has_arbitrary_precision(&self) -> bool {
        self.engine.options().arbitrary_precision
    }

    #[inline]
    pub fn max_typed_depth(&self) -> usize {
        self.engine.options().max_typed_depth
    }

    /// Skips whatever is left of the document, and checks that nothing follows it.
    #[inline]
    pub fn end(&mut self) -> Result<(), Error> {
        self.return_to(0)?;
        self.step(|grammar| grammar.end())
    }

    /// The text of the string or key that was consumed last.
    #[inline(always)]
    pub fn string(&self, string: Lexeme) -> Str<'a, '_> {
        self.source.text().string(string, &self.engine.lexer)
    }

    /// The number that was consumed last.
    #[inline(always)]
    pub fn number(&self, numeral: Numeral) -> NumberRef<'_> {
        self.engine.lexer.number(self.source.text().whole(), numeral)
    }

    /// Places an error that has no position at the last token.
    #[cold]
    pub fn locate(&mut self, error: Error) -> Error {
        if error.report().position.is_some() {
            return error;
        }
        self.engine.locate(error, self.source.text().whole(), self.span.start())
    }

    /// Skips whatever is left of the value inside `floor` containers.
    #[cold]
    pub(super) fn finish_value(&mut self, floor: usize) -> Result<(), Error> {
        match self.frames() {
            depth if depth < floor => Err(self.out_of_order()),
            depth if depth > floor || self.engine.context.state.is_inside_child() => {
                self.skip_above(floor)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn skip_above(&mut self, floor: usize) -> Result<(), Error> {
        self.span =
            self.retry(|pull| job::skip(&mut pull.engine, pull.source.text().whole(), floor))?;
        Ok(())
    }

    #[inline]
    fn step<T>(
        &mut self,
        mut row: impl FnMut(&mut Grammar<'_>) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        self.retry(|pull| {
            let mut grammar = pull.engine.grammar(pull.source.text().whole());
            let result = row(&mut grammar);
            grammar.cursor.park();
            result
        })
    }

    #[inline]
    pub(crate) fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        loop {
            match attempt(self) {
                Ok(done) => return Ok(done),
                Err(Halt) => self.feed()?,
            }
        }
    }

    /// After a halt: loads the next chunk, or gives the error.
    #[cold]
    pub(crate) fn feed(&mut self) -> Result<(), Error> {
        let (engine, text) = (&mut *self.engine, self.source.text().whole());
        engine.check(text).inspect_err(|_| engine.lexer.shut())?;
        if let Some(start) = self.capture_from {
            self.captured.push_str(&text[start.saturating_sub(engine.lexer.origin()) as usize..]);
        }
        engine.release(text);
        let edge = self.source.advance().map_err(|error| engine.interrupt(error))?;
        engine.lexer.load(Chunk { text: self.source.text().whole(), edge });
        Ok(())
    }

    #[cold]
    fn out_of_order(&mut self) -> Error {
        if self.engine.has_failed()
            && let Err(error) = self.feed()
        {
            return error;
        }
        self.locate(Error::of_kind(ErrorKind::Data, "a value was asked for where none is due"))
    }
}
