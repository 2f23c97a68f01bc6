use core::fmt;

use stackjson_builder::Builder;

use crate::error::Error;
use crate::intake::Intake;
use crate::options::Options;
use crate::root::{Partial, Root};

/// Parses one document from chunks that you feed it.
///
/// Chunks may be cut anywhere, even inside a character, and none is kept or read twice. It does no
/// I/O, and is `Send` when the builder and its types are, so it can be held across an `await`.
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
    root: Root<'a, B>,
    intake: Intake,
}

impl<'a, B: Builder<'a>> Push<'a, B> {
    /// Starts a document, with the default options.
    pub fn new(builder: B) -> Self {
        Self::with_options(builder, &Options::new())
    }

    /// Starts a document.
    pub fn with_options(builder: B, options: &Options) -> Self {
        Self { root: Root::new(builder, options), intake: Intake::default() }
    }

    /// Parses the next bytes of the document.
    ///
    /// # Errors
    ///
    /// As soon as the input is known to be bad, or the builder refuses it. Every later call gives
    /// that error again, less the builder's own value.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error<B::Error>> {
        self.repeat_failure()?;
        let root = &mut self.root;
        let fed = self.intake.feed(chunk.as_ref(), |chunk| {
            root.engine.lexer.load(chunk);
            root.read(chunk.text)?;
            root.engine.release(chunk.text);
            Ok(())
        });
        fed.inspect_err(|_| root.abandon())
    }

    /// Whether the root value has ended. A number or literal at the root ends only at the byte
    /// after it, or at [`finish`](Self::finish).
    pub fn is_complete(&self) -> bool {
        self.root.has_value()
    }

    /// The builder, for taking out what it has gathered so far.
    pub fn builder_mut(&mut self) -> &mut B {
        &mut self.root.builder
    }

    /// Ends the input, and gives the builder's result.
    ///
    /// # Errors
    ///
    /// If the document is not whole, or has already failed.
    pub fn finish(mut self) -> Result<B::Output, Error<B::Error>> {
        self.repeat_failure()?;
        let chunk = self.intake.finish();
        self.root.engine.lexer.load(chunk);
        self.root.complete(chunk.text)
    }

    /// Ends input that may be cut off, as [`parse_partial`](crate::parse_partial) does.
    ///
    /// # Errors
    ///
    /// If the document is wrong in any way but ending too soon.
    pub fn finish_partial(mut self) -> Result<Partial<B::Output>, Error<B::Error>> {
        self.repeat_failure()?;
        let chunk = self.intake.finish();
        self.root.engine.lexer.load(chunk);
        self.root.complete_partly(chunk.text, chunk.edge, &self.intake.held()[chunk.text.len()..])
    }

    /// Ends the parse because a read failed.
    #[cfg(feature = "std")]
    pub(crate) fn interrupt(&mut self, error: std::io::Error) -> Error<B::Error> {
        self.root.engine.interrupt(Error::of_read(error))
    }

    fn repeat_failure(&mut self) -> Result<(), Error<B::Error>> {
        if self.root.engine.has_failed() { self.root.engine.check("") } else { Ok(()) }
    }
}

impl<'a, B: Builder<'a>> fmt::Debug for Push<'a, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Push").field("is_complete", &self.is_complete()).finish_non_exhaustive()
    }
}
