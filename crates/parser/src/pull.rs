mod quick;
mod steps;

use alloc::string::String;
use core::fmt;

use stackjson_builder::{Builder, NumberRef, Span, Str};
use stackjson_lexer::raw::{Chunk, Literal};

use crate::error::Error;
use crate::grammar::Token;
use crate::job::{Job, Pause};
use crate::lend::Lend;
use crate::options::Options;
use crate::pool::Lease;
use crate::source::{IntoSource, Source};
use crate::stack::Container;
use crate::state::State;
pub use quick::Found;

/// Parses one document as you ask for it: the next event, skip this value, or build this value.
///
/// After a syntax, limit or I/O error, every call gives that error again.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Event, Pull};
///
/// let mut pull = Pull::new(r#"{"junk":[1,[2]],"id":7}"#);
/// while let Some(event) = pull.next_event()? {
///     match event {
///         Event::Key(key) if key != "id" => drop(pull.skip_value()?),
///         Event::Number(number) => {
///             assert_eq!(number.as_u64(), Some(7));
///             assert_eq!(pull.path(), "/id");
///         }
///         _ => {}
///     }
/// }
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct Pull<S> {
    pub(crate) source: S,
    pub(crate) engine: Lease,
    /// The last token that was read.
    span: Span,
    /// How many containers are around a value that was given up, whose rest is yet to be skipped.
    given_up: Option<usize>,
    /// Where the value starts whose text is being kept, and its text from earlier chunks.
    capture_from: Option<u64>,
    captured: String,
}

/// One step through a document. Text borrows from the input for `'a`, or from the parser for `'s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a, 's> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number.
    Number(NumberRef<'s>),
    /// A string.
    String(Str<'a, 's>),
    /// `[`
    BeginArray,
    /// `]`
    EndArray,
    /// `{`
    BeginObject,
    /// A key, whose value comes next.
    Key(Str<'a, 's>),
    /// `}`
    EndObject,
}

impl<'a, S: Source<'a>> Pull<S> {
    /// Starts on a `&str`, a `&[u8]` or a `Reader`, with the default options.
    #[inline]
    pub fn new(input: impl IntoSource<'a, Source = S>) -> Self {
        Self::with_options(input, &Options::new())
    }

    /// Starts on a `&str`, a `&[u8]` or a `Reader`.
    #[inline]
    pub fn with_options(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self {
            source: input.into_source(),
            engine: Lease::new(options),
            span: Span::default(),
            given_up: None,
            capture_from: None,
            captured: String::new(),
        }
    }

    /// The next event, or `None` once the document and the input have both ended.
    ///
    /// # Errors
    ///
    /// If the input is bad, passes a limit or cannot be read.
    pub fn next_event(&mut self) -> Result<Option<Event<'a, '_>>, Error> {
        self.catch_up()?;
        let state = self.engine.context.state;
        match state {
            State::End => return self.end().map(|()| None),
            State::ObjectFirst | State::Key | State::ObjectNext => {
                let key = self.next_key()?;
                return Ok(Some(key.map_or(Event::EndObject, |key| Event::Key(self.string(key)))));
            }
            _ if !self.find_value()? => return Ok(Some(Event::EndArray)),
            _ => {}
        }
        Ok(Some(match self.read_token()? {
            Token::String(string) => Event::String(self.string(string)),
            Token::Number(numeral) => Event::Number(self.number(numeral)),
            Token::Literal(Literal::Null) => Event::Null,
            Token::Literal(literal) => Event::Bool(literal == Literal::True),
            Token::Open(Container::Array) => Event::BeginArray,
            Token::Open(Container::Object) => Event::BeginObject,
        }))
    }

    /// Validates the next value without building it, along with its key if that is still to come.
    ///
    /// If the container or the document ends instead, this steps past that end and gives `false`.
    ///
    /// # Errors
    ///
    /// If the input is bad, passes a limit or cannot be read.
    pub fn skip_value(&mut self) -> Result<bool, Error> {
        self.catch_up()?;
        let is_due = self.find_value()?;
        if is_due {
            self.skip_above(self.frames())?;
        }
        Ok(is_due)
    }

    /// Builds the next value, passing over its key if that is still to come.
    ///
    /// If the container or the document ends instead, this steps past that end and gives `None`.
    ///
    /// # Errors
    ///
    /// If the input is bad, passes a limit or cannot be read. Or if the builder refuses the value,
    /// in which case the next call carries on after it.
    pub fn build_value<B: Builder<'a>>(
        &mut self,
        mut builder: B,
    ) -> Result<Option<B::Output>, Error<B::Error>> {
        if !self.catch_up().and_then(|()| self.find_value()).map_err(Error::widen)? {
            return Ok(None);
        }
        let value = self.build_due(&mut builder)?;
        self.finish(&mut builder, value, self.span.end()).map(Some)
    }

    /// How many containers are open. Those of a value that a builder has refused do not count.
    pub fn depth(&self) -> usize {
        self.given_up.unwrap_or(self.frames())
    }

    /// Like `depth`, but with the containers that are yet to be skipped.
    #[doc(hidden)]
    #[inline(always)]
    pub fn frames(&self) -> usize {
        self.engine.context.stack.depth()
    }

    /// The JSON Pointer to the value that the last call read, began or ended; after a key, to its
    /// value. It is put together when you ask, so tracking it costs next to nothing.
    pub fn path(&self) -> String {
        self.engine.path(self.source.text().whole())
    }

    /// Where the last token that was read lies.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// Builds the value that is due, short of the builder's `finish`.
    pub(crate) fn build_due<B: Builder<'a>>(
        &mut self,
        builder: &mut B,
    ) -> Result<B::Value, Error<B::Error>> {
        let floor = self.frames();
        let mut job = Job::new(floor);
        let error = loop {
            match job.resume(&mut self.engine, self.source.text(), builder) {
                Ok((value, span)) => {
                    self.span = span;
                    return Ok(value);
                }
                Err(Pause::Halted) => match self.feed() {
                    Ok(()) => {}
                    Err(error) => break error.widen(),
                },
                Err(Pause::Refused(error, offset)) => {
                    self.give_up(floor);
                    break self.engine.locate(
                        Error::of_builder(error),
                        self.source.text().whole(),
                        offset,
                    );
                }
            }
        };
        job.abandon(&self.engine, builder);
        Err(error)
    }

    /// Calls the builder's `finish`, and places any error at `offset`.
    pub(crate) fn finish<B: Builder<'a>>(
        &mut self,
        builder: &mut B,
        value: B::Value,
        offset: u64,
    ) -> Result<B::Output, Error<B::Error>> {
        builder.finish(value).map_err(|error| {
            builder.abandon();
            self.engine.locate(Error::of_builder(error), self.source.text().whole(), offset)
        })
    }

    /// Notes that whatever is left of the value inside `floor` containers will not be read.
    pub(crate) fn give_up(&mut self, floor: usize) {
        self.given_up = Some(floor);
    }

    /// Skips what is left of a value that was given up.
    #[inline]
    pub(crate) fn catch_up(&mut self) -> Result<(), Error> {
        self.given_up.take().map_or(Ok(()), |floor| self.finish_value(floor))
    }

    /// Forgets the document, for one that starts at `start`.
    pub(crate) fn restart(&mut self, start: crate::position::Position) {
        self.engine.restart(start, Chunk::EMPTY);
        (self.given_up, self.span) = (None, Span::new(start.offset, start.offset));
    }

    /// Moves on until a value is due, or past the end of its container or document.
    fn find_value(&mut self) -> Result<bool, Error> {
        let state = self.engine.context.state;
        match state {
            State::End => self.end().map(|()| false),
            State::Root | State::MemberValue => Ok(true),
            State::ArrayFirst | State::Element | State::ArrayNext => self.next_element(),
            State::ObjectFirst | State::Key | State::ObjectNext if self.next_key()?.is_none() => {
                Ok(false)
            }
            _ => self.enter_member().map(|()| true),
        }
    }
}

impl<S> fmt::Debug for Pull<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pull").field("span", &self.span).finish_non_exhaustive()
    }
}
