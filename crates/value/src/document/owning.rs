//! The public face of the builder that copies its text, which keeps the modes out of the API.

use alloc::string::String;
use core::fmt;

use stackjson_builder::{Builder, NumberRef, Span, Str};

use super::Document;
use super::build::Filler;
use super::mode::{Copying, DocumentTooLarge};
use super::tape::Tape;

/// The builder that makes a [`Document`] which owns its text, for streams and for replay.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_value::*; }
/// use stackjson::{DocumentBuilder, Push};
///
/// let mut push = Push::new(DocumentBuilder::new());
/// push.feed(r#"["ch"#)?;
/// push.feed(r#"unks"]"#)?;
/// assert_eq!(push.finish()?.to_string(), r#"["chunks"]"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct DocumentBuilder(Filler<Copying>);

impl DocumentBuilder {
    /// A builder that has not allocated.
    pub fn new() -> Self {
        Self(Filler::on(Tape::default()))
    }
}

impl Default for DocumentBuilder {
    fn default() -> Self {
        Self::new()
    }
}

type Step<T = ()> = Result<T, DocumentTooLarge>;

impl<'a> Builder<'a> for DocumentBuilder {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = Document<'static>;
    type Error = DocumentTooLarge;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    #[inline(always)]
    fn null(&mut self, span: Span) -> Step {
        self.0.null(span)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Step {
        self.0.boolean(value, span)
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Step {
        self.0.number(number, span)
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Step {
        self.0.string(string, span)
    }

    #[inline(always)]
    fn string_in_place(
        &mut self,
        offset: u64,
        decode: impl FnOnce(&mut String) -> Option<Span>,
    ) -> Option<Step> {
        self.0.string_in_place(offset, decode)
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Step {
        self.0.begin_array(span)
    }

    #[inline(always)]
    fn element(&mut self, array: &mut (), (): ()) -> Step {
        self.0.element(array, ())
    }

    #[inline(always)]
    fn end_array(&mut self, (): (), span: Span) -> Step {
        self.0.end_array((), span)
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Step {
        self.0.begin_object(span)
    }

    #[inline(always)]
    fn key(&mut self, object: &mut (), key: Str<'a, '_>, span: Span) -> Step {
        self.0.key(object, key, span)
    }

    #[inline(always)]
    fn member(&mut self, object: &mut (), (): (), (): ()) -> Step {
        self.0.member(object, (), ())
    }

    #[inline(always)]
    fn end_object(&mut self, (): (), span: Span) -> Step {
        self.0.end_object((), span)
    }

    #[inline]
    fn finish(&mut self, (): ()) -> Step<Document<'static>> {
        self.0.finish(())
    }

    #[inline]
    fn abandon(&mut self) {
        self.0.abandon();
    }
}

impl fmt::Debug for DocumentBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DocumentBuilder").finish_non_exhaustive()
    }
}
