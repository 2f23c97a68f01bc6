use alloc::string::String;
use core::fmt;

use stackjson_builder::{Builder, Span};

use crate::drive::{Event, SourceParser};
use crate::error::Error;
use crate::grammar::{AnyToken, Due};
use crate::input::{ChunkText, IntoSource, Source};
use crate::options::Options;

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
    input: SourceParser<S>,
    /// How many containers are around a value that a builder has refused, until the rest of that
    /// value has been skipped.
    refused_depth: Option<usize>,
}

impl<'a, S: Source<'a>> Pull<S> {
    /// Starts on a `&str`, a `&[u8]` or a `Reader`, with the default options.
    #[inline]
    pub fn new(input: impl IntoSource<'a, Source = S>) -> Self {
        Self::with_options(input, const { &Options::new() })
    }

    /// Starts on a `&str`, a `&[u8]` or a `Reader`.
    #[inline]
    pub fn with_options(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self { input: SourceParser::new(input.into_source(), options), refused_depth: None }
    }

    /// The next event, or `None` once the document and the input have both ended.
    ///
    /// # Errors
    ///
    /// If the input is bad, passes a limit or cannot be read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_event(&mut self) -> Result<Option<Event<'a, '_>>, Error> {
        if self.refused_depth.is_none()
            && let Some(token) = self.input.cursor().try_token()
        {
            return Ok(Some(Event::of_common(token, self.input.source.text())));
        }
        stackjson_builder::cold_path();
        let token = self.next_token()?;
        Ok(Event::of_token(token, self.input.source.text(), &self.input.parser.lexer))
    }

    /// Validates the next value without building it, along with its key if that is still to come.
    ///
    /// If the container or the document ends instead, this steps past that end and gives `false`.
    ///
    /// # Errors
    ///
    /// If the input is bad, passes a limit or cannot be read.
    pub fn skip_value(&mut self) -> Result<bool, Error> {
        let is_due = self.find_value()?;
        if is_due {
            self.input.cursor().skip()?;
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
        if !self.find_value().map_err(Error::widen)? {
            return Ok(None);
        }
        let depth = self.depth();
        let built = self.input.cursor().build(&mut builder);
        self.refused_depth = (built.is_err() && !self.input.parser.has_failed()).then_some(depth);
        built.map(Some)
    }

    /// How many containers are open. Those of a value that a builder has refused do not count.
    pub fn depth(&self) -> usize {
        self.refused_depth.unwrap_or(self.input.parser.machine.stack.depth())
    }

    /// The JSON Pointer to the value that the last call read, began or ended; after a key, to its
    /// value. It is put together when you ask, so tracking it costs next to nothing.
    pub fn path(&self) -> String {
        self.input.parser.path(self.input.source.text().all())
    }

    /// Where the last token that was read lies.
    #[inline]
    pub fn span(&self) -> Span {
        self.input.parser.machine.span
    }

    #[inline(never)]
    fn next_token(&mut self) -> Result<AnyToken, Error> {
        self.skip_refused_value()?;
        self.input.cursor().next_token()
    }

    /// Moves on until a value is due, or past the end of its container or document.
    fn find_value(&mut self) -> Result<bool, Error> {
        self.skip_refused_value()?;
        let mut cursor = self.input.cursor();
        while !matches!(cursor.reborrow().find_due()?, Due::Value(_)) {
            if !matches!(cursor.next_token()?, AnyToken::Key(_)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn skip_refused_value(&mut self) -> Result<(), Error> {
        self.refused_depth
            .take()
            .map_or(Ok(()), |depth| self.input.cursor().skip_rest_of_value(depth))
    }
}

impl<S> fmt::Debug for Pull<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pull")
            .field("span", &self.input.parser.machine.span)
            .finish_non_exhaustive()
    }
}
