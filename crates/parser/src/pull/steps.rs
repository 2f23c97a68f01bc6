//! The grammar's rows one at a time, each tried again after a refill until it gets through. Events,
//! records and the serde bridge are all made of these.

use stackjson_builder::{NumberRef, Str};
use stackjson_lexer::raw::{Chunk, Halt, Lexeme, Literal, Numeral, Strings};

use super::Pull;
use crate::error::{Error, ErrorKind};
use crate::grammar::{Grammar, Next, Scalar, Start};
use crate::job;
use crate::lend::Lend;
use crate::source::Source;
use crate::stack::Container;
use crate::state::State;

/// The first token of a value, which has been consumed.
#[derive(Clone, Copy, Debug)]
pub enum Token {
    /// See [`Pull::string`].
    String(Lexeme),
    /// See [`Pull::number`].
    Number(Numeral),
    /// `true`, `false` or `null`.
    Literal(Literal),
    /// An opening bracket.
    Open(Container),
}

#[doc(hidden)]
impl<'a, S: Source<'a>> Pull<S> {
    /// What kind of value is due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_value(&mut self) -> Result<Start, Error> {
        let state = self.engine.context.state;
        if !state.takes_value() {
            return Err(self.out_of_order());
        }
        let start = self.step(
            #[inline(always)]
            |grammar| grammar.value(state),
        )?;
        start.ok_or_else(|| self.out_of_order())
    }

    /// Whether the value that is due starts like this.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_due(&mut self, start: Start) -> Result<bool, Error> {
        Ok(self.peek_value()? == start)
    }

    /// If the root value has been read, lets another follow it.
    pub fn allow_another_root(&mut self) {
        if self.engine.context.state == State::End {
            self.engine.context.state = State::Root;
        }
    }

    /// Consumes the first token of the value that is due.
    pub fn read_token(&mut self) -> Result<Token, Error> {
        match self.peek_value()? {
            Start::Scalar(Scalar::String) => self.read_string().map(Token::String),
            Start::Scalar(Scalar::Number) => self.read_number().map(Token::Number),
            Start::Scalar(Scalar::Literal(literal)) => {
                self.read_literal(literal).map(|()| Token::Literal(literal))
            }
            Start::Open(container) => self.open(container).map(|()| Token::Open(container)),
        }
    }

    /// Consumes the string that [`peek_value`](Self::peek_value) has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_string(&mut self) -> Result<Lexeme, Error> {
        let string = self.step(
            #[inline(always)]
            |grammar| grammar.eat_string(Strings::Decode).inspect(|_| grammar.context.end_value()),
        )?;
        self.span = string.span;
        Ok(string)
    }

    /// Consumes the number that [`peek_value`](Self::peek_value) has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_number(&mut self) -> Result<Numeral, Error> {
        let numeral = self.step(
            #[inline(always)]
            |grammar| grammar.eat_number().inspect(|_| grammar.context.end_value()),
        )?;
        self.span = numeral.lexeme.span;
        Ok(numeral)
    }

    /// Consumes the literal that [`peek_value`](Self::peek_value) has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_literal(&mut self, literal: Literal) -> Result<(), Error> {
        self.span = self.step(
            #[inline(always)]
            |grammar| grammar.eat_literal(literal).inspect(|_| grammar.context.end_value()),
        )?;
        Ok(())
    }

    /// Consumes the bracket that [`peek_value`](Self::peek_value) has found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&mut self, container: Container) -> Result<(), Error> {
        self.span = self.step(
            #[inline(always)]
            |grammar| {
                grammar.open(container).inspect(|_| grammar.context.state = container.first_state())
            },
        )?;
        Ok(())
    }

    /// In an array: moves on until an element is due, or past the `]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_element(&mut self) -> Result<bool, Error> {
        let closed = self.step(
            #[inline(always)]
            |grammar| {
                let is_due = match grammar.context.state {
                    State::ArrayNext => {
                        grammar.array_next()? == Next::Child
                            && grammar.value(State::Element)?.is_some()
                    }
                    state => grammar.value(state)?.is_some(),
                };
                grammar.context.state = State::Element;
                Ok((!is_due).then(|| grammar.close()).inspect(|_| grammar.context.end_value()))
            },
        )?;
        Ok(closed.inspect(|&span| self.span = span).is_none())
    }

    /// In an object, between members: consumes the next key, or the `}`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_key(&mut self) -> Result<Option<Lexeme>, Error> {
        let (key, span) = self.step(
            #[inline(always)]
            |grammar| {
                let state = grammar.context.state;
                let key = match state {
                    State::ObjectNext if grammar.object_next()? == Next::Close => None,
                    _ => {
                        grammar.key(if state == State::ObjectFirst { state } else { State::Key })?
                    }
                };
                grammar.context.state = State::Colon;
                Ok(match key {
                    Some(lexeme) => (key, lexeme.span),
                    None => (None, (grammar.close(), grammar.context.end_value()).0),
                })
            },
        )?;
        self.span = span;
        Ok(key)
    }

    /// After a key: consumes the colon, so that the value is due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter_member(&mut self) -> Result<(), Error> {
        if self.engine.context.state != State::Colon {
            return Err(self.out_of_order());
        }
        self.step(
            #[inline(always)]
            |grammar| grammar.colon().inspect(|()| grammar.context.state = State::MemberValue),
        )
    }

    /// Makes sure that the parser stands between two children of the container at `depth`, in case
    /// a visitor has left the last child unread, or has swallowed an error in the middle of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn return_to(&mut self, depth: usize) -> Result<(), Error> {
        if self.depth() == depth && !self.engine.context.state.is_inside_child() {
            return Ok(());
        }
        self.finish_value(depth)
    }

    /// Skips the value that is due.
    #[inline]
    pub fn skip_due(&mut self) -> Result<(), Error> {
        match self.peek_value()? {
            Start::Scalar(Scalar::String) => {
                self.span = self.step(|grammar| grammar.eat_string(Strings::CheckOnly))?.span;
                self.engine.context.end_value();
                Ok(())
            }
            Start::Scalar(_) => self.read_token().map(drop),
            Start::Open(_) => self.skip_above(self.depth()),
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
        match self.depth() {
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<T>(
        &mut self,
        mut row: impl FnMut(&mut Grammar<'_>) -> Result<T, Halt>,
    ) -> Result<T, Error> {
        self.retry(
            #[inline(always)]
            |pull| {
                let mut grammar = pull.engine.grammar(pull.source.text().whole());
                let result = row(&mut grammar);
                grammar.cursor.park();
                result
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
