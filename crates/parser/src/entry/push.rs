use alloc::string::String;
use core::fmt;

use stackjson_builder::Builder;
use stackjson_lexer::internal::Chunk;

use super::partial::{Partial, finish_partial};
use crate::drive::{Driver, HaltReason, Parser, PooledParser};
use crate::error::Error;
use crate::input::{FedBytes, Following};
use crate::options::Options;

/// Parses one document from chunks that you feed it.
///
/// Chunks may be cut anywhere, even inside a character, and are not needed once `feed` returns. It
/// does no I/O, and is `Send` when the builder and its types are, so it can be held across an `await`.
/// No string borrows from the input, so `'a` can be `'static`.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::Push;
///
/// let mut push = Push::new(());
/// push.feed(br#"{"crab":"\uD83E\uDD8"#)?;
/// push.feed(br#"0"}"#)?;
/// push.finish()?;
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct Push<'a, B: Builder<'a>> {
    driver: Driver<'a, B, PooledParser, B>,
    input: FedBytes,
    /// Whether the root value had ended when the parse failed, which takes it from the driver.
    was_complete: bool,
}

impl<'a, B: Builder<'a>> Push<'a, B> {
    /// Starts a document, with the default options.
    pub fn new(builder: B) -> Self {
        Self::with_options(builder, &Options::new())
    }

    /// Starts a document.
    pub fn with_options(builder: B, options: &Options) -> Self {
        let parser = PooledParser::new(Chunk::EMPTY, options);
        Self { driver: Driver::new(parser, builder), input: FedBytes::new(), was_complete: false }
    }

    /// Parses the next bytes of the document.
    ///
    /// # Errors
    ///
    /// As soon as the input is known to be bad, or the builder refuses it. Every later call gives
    /// that error again, less the builder's own value.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error<B::Error>> {
        self.repeat_failure()?;
        let (driver, mut bytes) = (&mut self.driver, chunk.as_ref());
        let mut read = |text: &str, place| {
            driver.parser.load(text, place);
            if driver.parser.try_continue_string(text) {
                return Ok(());
            }
            if let Err(HaltReason::Failed(error)) = driver.build_document(text) {
                driver.parser.fail_with(error.report());
                self.was_complete = driver.has_value();
                driver.abandon();
                return Err(error);
            }
            driver.parser.release(text);
            Ok(())
        };
        while let Some(result) = self.input.next_chunk(&mut bytes, Following::More, &mut read) {
            result?;
            if bytes.is_empty() && self.input.kept().is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Whether the root value has ended. A number or literal at the root ends only at the byte
    /// after it, or at [`finish`](Self::finish). A fault in the text after it changes nothing here.
    pub fn is_complete(&self) -> bool {
        self.driver.has_value() || self.was_complete
    }

    /// The value that the bytes so far stop in, for a builder that shows a document as it arrives.
    ///
    /// ```
    /// # mod stackjson { pub use stackjson_parser as streams; }
    /// use stackjson::streams::{Pending, Push};
    ///
    /// let mut push = Push::new(());
    /// push.feed("[10, 2")?;
    /// assert!(matches!(push.pending(), Some(Pending::Text(b"2"))));
    /// # Ok::<(), stackjson_parser::Error>(())
    /// ```
    pub fn pending(&self) -> Option<Pending<'_>> {
        let Parser { machine, lexer, .. } = &*self.driver.parser;
        match lexer.unfinished_token() {
            None if lexer.end_offset() == 0 && !self.input.kept().is_empty() => {
                Some(Pending::Text(self.input.kept()))
            }
            Some(_) if !machine.wants_value() => None,
            Some(_) if lexer.is_in_string() => Some(Pending::String(lexer.scratch())),
            token => token.map(|_| Pending::Text(lexer.scratch().as_bytes())),
        }
    }

    /// The builder, for taking out what it has gathered so far.
    pub fn builder_mut(&mut self) -> &mut B {
        &mut self.driver.builder
    }

    /// Ends the input, and gives the builder's result.
    ///
    /// # Errors
    ///
    /// If the document is not whole, or has already failed.
    pub fn finish(mut self) -> Result<B::Output, Error<B::Error>> {
        self.repeat_failure()?;
        let text = self.load_last_chunk();
        let end = self.driver.build_document(&*text).map_err(HaltReason::into_error)?;
        self.driver.finish(&text, end)
    }

    /// Ends input that may be cut off, as [`parse_partial`](crate::parse_partial) does.
    ///
    /// # Errors
    ///
    /// If the document is wrong in any way but ending too soon.
    pub fn finish_partial(mut self) -> Result<Partial<B::Output>, Error<B::Error>> {
        self.repeat_failure()?;
        let text = self.load_last_chunk();
        finish_partial(&mut self.driver, &*text, self.input.kept())
    }

    /// Ends the parse because a read failed.
    #[cfg(feature = "std")]
    pub(super) fn interrupt(&mut self, error: std::io::Error) -> Error<B::Error> {
        self.driver.parser.interrupt(crate::input::read_error(error)).widen()
    }

    /// Loads the end of the input, and gives its text: the few bytes that were held back.
    fn load_last_chunk(&mut self) -> String {
        let text = self.input.next_chunk(&mut &[][..], Following::Nothing, |text, place| {
            self.driver.parser.load(text, place);
            text.into()
        });
        text.expect("the end of the input is a chunk")
    }

    fn repeat_failure(&mut self) -> Result<(), Error<B::Error>> {
        self.driver.abandon_if_panicked();
        if self.driver.parser.has_failed() {
            return Err(self.driver.parser.diagnose("").into_error().widen());
        }
        Ok(())
    }
}

/// The start of a value that a builder has not been given yet. See [`Push::pending`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pending<'p> {
    /// The whole characters of a string so far, unescaped. It is empty if the builder ignores strings.
    String(&'p str),
    /// Text whose value so far [`parse_partial`](crate::parse_partial) can give: a number or a literal,
    /// or the first bytes of the input while they are too few to tell the encoding.
    Text(&'p [u8]),
}

impl<'a, B: Builder<'a>> fmt::Debug for Push<'a, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Push").field("is_complete", &self.is_complete()).finish_non_exhaustive()
    }
}
