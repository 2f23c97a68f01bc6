//! The builder that fills a tape. It trusts the order of its calls, which keeps `Document::parse`
//! fast; [`DocumentBuilder`](super::DocumentBuilder) puts checks in front of it for other callers.

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem;

use stackjson_builder::{Builder, NumberRef, Numeric, Span, Str};
use stackjson_parser::{Error, ErrorKind, Options};

use super::slot::{Children, Content, PackedKey, Slot, TextHome, TextRange};
use super::tape::Tape;
use super::text_storage::{Borrowing, BorrowingPart, DocumentTooLarge, TextStorage};

/// The largest factor by which each buffer may grow at once. A slot can be larger than the text
/// that it stands for, so too high an estimate wastes more for the slots.
const MAX_SLOTS_GROWTH: u64 = 16;
const MAX_TEXT_GROWTH: u64 = 64;

/// Appends a slot for each value. `S` says where their text is.
pub(super) struct TapeBuilder<S> {
    pub(super) tape: Tape,
    /// The innermost container: `len` counts its children so far, and `end` is the index of its own
    /// slot. Until the container closes, its slot saves the value that this field had for the
    /// container around it. The open containers thus form a linked list, and need no stack.
    pub(super) open: Children,
    /// The key that was given last, which goes into the next slot.
    pub(super) key: PackedKey,
    /// Where this value's text starts in the input. It is zero when the whole input is parsed.
    source_start: u64,
    /// The length of the source, if it is the whole input.
    source_len: u64,
    storage: PhantomData<S>,
}

impl TapeBuilder<Borrowing> {
    /// A builder with enough slots for a typical small message. For a large text it has enough for
    /// the first part, from which the rest is then estimated.
    #[inline]
    pub(super) fn sized_for(source: &str) -> Self {
        let slots = Vec::with_capacity((source.len() / 8 + 2).min(256).max(source.len() / 256));
        Self::new(Tape { slots, ..Tape::default() })
    }

    /// Fills the tape afresh, in the buffers that it has.
    pub(super) fn parse(&mut self, source: &str, options: &Options) -> Result<(), Error> {
        if u32::try_from(source.len()).is_err() {
            return Err(Error::of_kind(ErrorKind::SizeLimit, DocumentTooLarge));
        }
        self.abandon();
        self.source_len = source.len() as u64;
        stackjson_parser::internal::parse_into(source, self, options)?;
        if self.tape.is_too_large() {
            return Err(Error::of_kind(ErrorKind::SizeLimit, DocumentTooLarge));
        }
        Ok(())
    }
}

impl TapeBuilder<BorrowingPart> {
    /// Empties the tape, for a value that starts at offset `start` of the input.
    #[inline]
    pub(super) fn start_part(&mut self, start: u64) {
        self.abandon();
        self.source_start = start;
    }
}

impl<S: TextStorage> TapeBuilder<S> {
    pub(super) fn new(tape: Tape) -> Self {
        Self {
            tape,
            open: Children::new(0, 0),
            key: PackedKey::NONE,
            source_start: 0,
            source_len: 0,
            storage: PhantomData,
        }
    }

    #[inline(always)]
    fn push(&mut self, span: Span, content: Content) -> Result<(), S::Error> {
        let slot = Slot::new(self.key, content);
        // The cold call does the push too, so that no register has to be saved across it.
        if self.tape.slots.len() == self.tape.slots.capacity() {
            self.grow_and_push(span.start(), slot);
        } else {
            self.tape.slots.push(slot);
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, offset: u64, slot: Slot) {
        self.tape.slots.reserve_exact(self.estimate_growth(
            self.tape.slots.len(),
            offset,
            MAX_SLOTS_GROWTH,
        ));
        self.tape.slots.push(slot);
    }

    /// How much more a buffer will need, if the rest of the source is like that before `offset`.
    /// Growing by this copies far less than doubling does, and leaves less unused.
    fn estimate_growth(&self, len: usize, offset: u64, max_growth: u64) -> usize {
        if !S::HAS_SOURCE || S::IS_PART {
            return len.max(16);
        }
        let rest = self.source_len.saturating_sub(offset);
        let likely = len as u64 * (rest + rest / 8) / offset.max(1);
        // The lower bound keeps growth geometric, and the upper one distrusts a small sample.
        likely.clamp(len as u64 / 4, len as u64 * max_growth).min(rest) as usize + 16
    }

    fn copy(&mut self, text: &str, span: Span) -> Result<TextRange, S::Error> {
        let start = self.tape.copied_text.len();
        let end = S::to_u32(start.saturating_add(text.len()))?;
        if end as usize > self.tape.copied_text.capacity() {
            self.tape.copied_text.reserve_exact(
                text.len() + self.estimate_growth(end as usize, span.end(), MAX_TEXT_GROWTH),
            );
        }
        self.tape.copied_text.push_str(text);
        Ok(TextRange::new(start as u32, text.len() as u32))
    }

    /// Whether a string has no escapes and can be left in the source. Its span then says where it
    /// is, so its text is not looked at.
    #[inline(always)]
    fn is_in_source(string: Str<'_, '_>) -> bool {
        S::HAS_SOURCE && string.as_borrowed().is_some()
    }

    /// Where `span` starts in the source.
    #[inline(always)]
    fn start_in_source(&self, span: Span) -> u32 {
        (span.start() - if S::IS_PART { self.source_start } else { 0 }) as u32
    }

    #[inline(always)]
    fn begin(
        &mut self,
        span: Span,
        container: impl FnOnce(Children) -> Content,
    ) -> Result<(), S::Error> {
        let around =
            mem::replace(&mut self.open, Children::new(0, S::to_u32(self.tape.slots.len())?));
        self.push(span, container(around))
    }

    #[inline(always)]
    pub(super) fn end(&mut self) -> Result<(), S::Error> {
        let whole = Children::new(self.open.len(), S::to_u32(self.tape.slots.len())?);
        match self.tape.slots.get_mut(self.open.end()) {
            Some(slot) => self.open = slot.replace_children(whole),
            // Unreachable, since `begin` pushed that slot.
            None => stackjson_builder::cold_path(),
        }
        Ok(())
    }

    #[inline(always)]
    fn count_child(&mut self) -> Result<(), S::Error> {
        self.open.count_one();
        Ok(())
    }
}

impl<'a, S: TextStorage> Builder<'a> for TapeBuilder<S> {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = S::Output;
    type Error = S::Error;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    #[inline(always)]
    fn null(&mut self, span: Span) -> Result<(), S::Error> {
        self.push(span, Content::Null)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Result<(), S::Error> {
        self.push(span, Content::Bool(value))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Result<(), S::Error> {
        match number.value() {
            Numeric::Unsigned(value) => self.push(span, Content::Unsigned(value)),
            Numeric::Negative(value) => self.push(span, Content::Negative(value)),
            Numeric::Float(value) => self.push(span, Content::Float(value)),
            Numeric::Text(text) => {
                self.copy(text, span).and_then(|text| self.push(span, Content::Spelling(text)))
            }
        }
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Result<(), S::Error> {
        if Self::is_in_source(string) {
            return self.push(
                span,
                Content::Plain(TextRange::new(
                    self.start_in_source(span),
                    (span.end() - span.start()) as u32,
                )),
            );
        }
        self.copy(&string, span).and_then(|text| self.push(span, Content::Decoded(text)))
    }

    /// Has the lexer unescape straight into the tape, which saves a second copy of the text.
    #[inline(always)]
    fn string_buffer(&mut self, offset: u64) -> Option<&mut String> {
        let len = self.tape.copied_text.len();
        if self.tape.copied_text.capacity() - len < len / 8 {
            self.tape.copied_text.reserve_exact(self.estimate_growth(len, offset, MAX_TEXT_GROWTH));
        }
        Some(&mut self.tape.copied_text)
    }

    #[inline(always)]
    fn buffered_string(&mut self, start: usize, span: Span) -> Result<(), S::Error> {
        let len = S::to_u32(self.tape.copied_text.len())?.wrapping_sub(start as u32);
        self.push(span, Content::Decoded(TextRange::new(start as u32, len)))
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Result<(), S::Error> {
        self.begin(span, Content::Array)
    }

    #[inline(always)]
    fn element(&mut self, (): &mut (), (): ()) -> Result<(), S::Error> {
        self.count_child()
    }

    #[inline(always)]
    fn end_array(&mut self, (): (), _: Span) -> Result<(), S::Error> {
        self.end()
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Result<(), S::Error> {
        self.begin(span, Content::Object)
    }

    #[inline(always)]
    fn key(&mut self, (): &mut (), key: Str<'a, '_>, span: Span) -> Result<(), S::Error> {
        self.key = if Self::is_in_source(key) {
            self.tape.pack_key(
                TextHome::Source,
                self.start_in_source(span),
                span.end() - span.start(),
            )
        } else {
            let start = self.copy(&key, span)?.bytes().start;
            self.tape.pack_key(TextHome::CopiedText, start as u32, key.len() as u64)
        };
        Ok(())
    }

    #[inline(always)]
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Result<(), S::Error> {
        self.count_child()
    }

    #[inline(always)]
    fn end_object(&mut self, (): (), _: Span) -> Result<(), S::Error> {
        self.end()
    }

    #[inline]
    fn finish(&mut self, (): ()) -> Result<S::Output, S::Error> {
        Ok(S::output(&mut self.tape))
    }

    #[inline]
    fn abandon(&mut self) {
        self.tape.clear();
    }
}
