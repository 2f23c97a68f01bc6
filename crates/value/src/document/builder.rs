//! [`DocumentBuilder`], which checks the order of its calls and passes them to a [`TapeBuilder`].
//!
//! A value is written to the tape as soon as it is made, before `element` or `member` adds it to
//! its container. Until then it is *waiting*, and it is taken off the tape again if it is never
//! added.

use alloc::string::String;
use core::{fmt, mem};

use stackjson_builder::{Builder, NumberRef, Span, Str};

use super::Document;
use super::slot::{Content, PackedKey};
use super::tape::Tape;
use super::tape_builder::TapeBuilder;
use super::text_storage::{Copying, DocumentTooLarge};
use crate::replay::Inside;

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
///
/// # Panics
///
/// Only if a [wrapper](Builder#wrapping-a-builder) adds a value or key that it has not just made,
/// or leaves an array or object open. The message names the call that was missed.
pub struct DocumentBuilder {
    inner: TapeBuilder<Copying>,
    /// The kind of the innermost open container.
    inside: Inside,
    /// The first slot of the value that has been made but not yet added.
    waiting: Option<usize>,
}

impl DocumentBuilder {
    /// A builder that has not allocated.
    pub fn new() -> Self {
        Self { inner: TapeBuilder::new(Tape::default()), inside: Inside::Nothing, waiting: None }
    }

    /// Makes a scalar, which then waits to be added.
    #[inline(always)]
    fn scalar(&mut self, make: impl FnOnce(&mut TapeBuilder<Copying>) -> Step) -> Step {
        self.drop_waiting_value();
        let slot = self.inner.tape.slots.len();
        make(&mut self.inner)?;
        self.waiting = Some(slot);
        Ok(())
    }

    #[inline(always)]
    fn begin(&mut self, kind: Inside, span: Span) -> Step {
        self.drop_waiting_value();
        match kind {
            Inside::Array => self.inner.begin_array(span)?,
            _ => self.inner.begin_object(span)?,
        }
        // The container's slot has saved the key that waits for it.
        (self.inside, self.inner.key) = (kind, PackedKey::NONE);
        Ok(())
    }

    /// Ends the innermost container, which then waits to be added.
    #[inline(always)]
    fn end(&mut self, kind: Inside) -> Step {
        self.expect_inside(kind);
        self.drop_waiting_value();
        let slot = self.inner.open.end();
        self.inner.end()?;
        let slots = &self.inner.tape.slots;
        (self.waiting, self.inner.key) = (Some(slot), slots[slot].key());
        self.inside = match slot {
            0 => Inside::Nothing,
            _ if matches!(slots[self.inner.open.end()].content(), Content::Array(_)) => {
                Inside::Array
            }
            _ => Inside::Object,
        };
        Ok(())
    }

    /// Takes the innermost container off the tape, if it is of this kind.
    fn discard(&mut self, kind: Inside) {
        if self.inside == kind && self.end(kind).is_ok() {
            self.drop_waiting_value();
        }
    }

    #[inline(always)]
    fn drop_waiting_value(&mut self) {
        if let Some(slot) = self.waiting {
            self.truncate(slot);
        }
    }

    /// Takes a value off the end of the tape. If it is the root, the next value starts a document.
    #[cold]
    #[inline(never)]
    fn truncate(&mut self, slot: usize) {
        self.waiting = None;
        if slot == 0 { self.abandon() } else { self.inner.tape.slots.truncate(slot) }
    }

    /// The first slot of the waiting value, which the caller is adding to a container of this kind.
    #[inline(always)]
    fn take_waiting_value(&mut self, kind: Inside) -> usize {
        self.expect_inside(kind);
        self.waiting.take().unwrap_or_else(|| {
            self.stop(
                "a new value for each `element`, `member` and `finish`: \
                 it can add only the value that was made last, and only once",
            )
        })
    }

    #[inline(always)]
    fn expect_inside(&mut self, kind: Inside) {
        if self.inside != kind {
            self.stop(match (self.inside, kind) {
                (Inside::Nothing, Inside::Array) => "a call to `begin_array` first",
                (Inside::Nothing, _) => "a call to `begin_object` first",
                (Inside::Array, _) => "a call to `end_array`, or to `abandon` after a failure",
                (Inside::Object, _) => "a call to `end_object`, or to `abandon` after a failure",
            });
        }
    }

    /// Reports a wrapper's mistake. The builder is reset first, in case the panic is caught.
    #[cold]
    #[inline(never)]
    fn stop(&mut self, needed: &str) -> ! {
        self.abandon();
        panic!("`DocumentBuilder` needs {needed}")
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
        self.scalar(|inner| inner.null(span))
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Step {
        self.scalar(|inner| inner.boolean(value, span))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Step {
        self.scalar(|inner| inner.number(number, span))
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Step {
        self.scalar(|inner| inner.string(string, span))
    }

    #[inline(always)]
    fn string_buffer(&mut self, offset: u64) -> Option<&mut String> {
        self.drop_waiting_value();
        self.inner.string_buffer(offset)
    }

    #[inline(always)]
    fn buffered_string(&mut self, start: usize, span: Span) -> Step {
        self.scalar(|inner| inner.buffered_string(start, span))
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Step {
        self.begin(Inside::Array, span)
    }

    #[inline(always)]
    fn element(&mut self, array: &mut (), (): ()) -> Step {
        self.take_waiting_value(Inside::Array);
        self.inner.element(array, ())
    }

    #[inline(always)]
    fn end_array(&mut self, (): (), _: Span) -> Step {
        self.end(Inside::Array)
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Step {
        self.begin(Inside::Object, span)
    }

    #[inline(always)]
    fn key(&mut self, object: &mut (), key: Str<'a, '_>, span: Span) -> Step {
        self.inner.key(object, key, span)
    }

    #[inline(always)]
    fn member(&mut self, object: &mut (), (): (), (): ()) -> Step {
        let slot = self.take_waiting_value(Inside::Object);
        let key = mem::replace(&mut self.inner.key, PackedKey::NONE);
        if key == PackedKey::NONE {
            self.stop("a call to `key` before each `member`");
        }
        // A wrapper may have given the key after the value.
        self.inner.tape.slots[slot].set_key(key);
        self.inner.member(object, (), ())
    }

    #[inline(always)]
    fn end_object(&mut self, (): (), _: Span) -> Step {
        self.end(Inside::Object)
    }

    #[inline]
    fn finish(&mut self, (): ()) -> Step<Document<'static>> {
        self.take_waiting_value(Inside::Nothing);
        self.inner.finish(())
    }

    #[inline]
    fn retract_key(&mut self, (): &mut (), (): ()) {
        self.inner.key = PackedKey::NONE;
    }

    fn discard_array(&mut self, (): ()) {
        self.discard(Inside::Array);
    }

    fn discard_object(&mut self, (): ()) {
        self.discard(Inside::Object);
    }

    #[inline]
    fn abandon(&mut self) {
        self.inner.abandon();
        (self.inside, self.waiting) = (Inside::Nothing, None);
    }
}

impl fmt::Debug for DocumentBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DocumentBuilder").finish_non_exhaustive()
    }
}
