//! The builder that fills a tape.

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem;

use stackjson_builder::{Builder, NumberRef, Numeric, Span, Str};
use stackjson_parser::{Error, ErrorKind, Options};

use super::mode::{Borrowing, DocumentTooLarge, Mode};
use super::slot::{Children, Content, Extent, Home, Key, Slot};
use super::tape::Tape;

/// How many times over a buffer may grow at once. A slot is larger than its text may be, so a wrong
/// forecast for slots wastes more.
const SLOTS_GROWTH: u64 = 16;
const SIDE_GROWTH: u64 = 64;

/// Appends a slot for each value. `M` says where their text is.
pub(super) struct Filler<M> {
    pub(super) tape: Tape,
    /// The innermost container: `len` counts its children so far, and `end` is the index of its own
    /// slot. Until it closes, that slot keeps this field's value for the container around it, so the
    /// parser has no states to keep.
    open: Children,
    /// The key that was given last, which goes into the next slot.
    key: Key,
    source_len: u64,
    mode: PhantomData<M>,
}

impl Filler<Borrowing> {
    /// A builder with room for all that a message is likely to need, or for a sample of a large text.
    #[inline]
    pub(super) fn sized_for(source: &str) -> Self {
        let slots = Vec::with_capacity((source.len() / 8 + 2).min(256).max(source.len() / 256));
        Self::on(Tape { slots, ..Tape::default() })
    }

    /// Fills the tape afresh, in the buffers that it has.
    pub(super) fn parse(&mut self, source: &str, options: &Options) -> Result<(), Error> {
        if u32::try_from(source.len()).is_err() {
            return Err(Error::of_kind(ErrorKind::SizeLimit, DocumentTooLarge));
        }
        self.abandon();
        self.source_len = source.len() as u64;
        stackjson_parser::raw::parse_into(source, self, options)
    }
}

impl<M: Mode> Filler<M> {
    pub(super) fn on(tape: Tape) -> Self {
        Self {
            tape,
            open: Children::new(0, 0),
            key: Key::default(),
            source_len: 0,
            mode: PhantomData,
        }
    }

    #[inline(always)]
    fn push(&mut self, span: Span, content: Content) -> Result<(), M::Error> {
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
        self.tape.slots.reserve_exact(self.forecast(self.tape.slots.len(), offset, SLOTS_GROWTH));
        self.tape.slots.push(slot);
    }

    /// How much more a buffer will need, if the rest of the source is like that before `offset`.
    /// Growing by this copies far less than doubling does, and leaves less unused.
    fn forecast(&self, len: usize, offset: u64, most_growth: u64) -> usize {
        if !M::HAS_SOURCE {
            return len.max(16);
        }
        let rest = self.source_len.saturating_sub(offset);
        let likely = len as u64 * (rest + rest / 8) / offset.max(1);
        // The lower bound keeps growth geometric, and the upper one distrusts a small sample.
        likely.clamp(len as u64 / 4, len as u64 * most_growth).min(rest) as usize + 16
    }

    fn copy(&mut self, text: &str, span: Span) -> Result<Extent, M::Error> {
        let start = self.tape.side.len();
        let end = M::narrow(start.saturating_add(text.len()))?;
        if end as usize > self.tape.side.capacity() {
            self.tape
                .side
                .reserve_exact(text.len() + self.forecast(end as usize, span.end(), SIDE_GROWTH));
        }
        self.tape.side.push_str(text);
        Ok(Extent::new(start as u32, text.len() as u32))
    }

    /// Whether a string is in the source as it stands. Its span then says where, so its text need
    /// never be cut out.
    #[inline(always)]
    fn is_in_source(string: Str<'_, '_>) -> bool {
        M::HAS_SOURCE && string.as_borrowed().is_some()
    }

    #[inline(always)]
    fn begin(
        &mut self,
        span: Span,
        container: impl FnOnce(Children) -> Content,
    ) -> Result<(), M::Error> {
        let around =
            mem::replace(&mut self.open, Children::new(0, M::narrow(self.tape.slots.len())?));
        self.push(span, container(around))
    }

    #[inline(always)]
    fn end(&mut self) -> Result<(), M::Error> {
        let whole = Children::new(self.open.len(), M::narrow(self.tape.slots.len())?);
        match self.tape.slots.get_mut(self.open.end()) {
            Some(slot) => self.open = slot.replace_children(whole),
            None => core::hint::cold_path(),
        }
        Ok(())
    }

    #[inline(always)]
    fn count_child(&mut self) -> Result<(), M::Error> {
        self.open.count_one();
        Ok(())
    }
}

impl<'a, M: Mode> Builder<'a> for Filler<M> {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = M::Output;
    type Error = M::Error;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    #[inline(always)]
    fn null(&mut self, span: Span) -> Result<(), M::Error> {
        self.push(span, Content::Null)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Result<(), M::Error> {
        self.push(span, Content::Bool(value))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Result<(), M::Error> {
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
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Result<(), M::Error> {
        if Self::is_in_source(string) {
            return self.push(
                span,
                Content::Plain(Extent::new(
                    span.start() as u32,
                    (span.end() - span.start()) as u32,
                )),
            );
        }
        self.copy(&string, span).and_then(|text| self.push(span, Content::Decoded(text)))
    }

    /// This saves copying the text a second time.
    #[inline(always)]
    fn string_in_place(
        &mut self,
        offset: u64,
        decode: impl FnOnce(&mut String) -> Option<Span>,
    ) -> Option<Result<(), M::Error>> {
        let start = self.tape.side.len();
        if self.tape.side.capacity() - start < start / 8 {
            self.tape.side.reserve_exact(self.forecast(start, offset, SIDE_GROWTH));
        }
        let span = decode(&mut self.tape.side)?;
        Some(M::narrow(self.tape.side.len()).and_then(|end| {
            self.push(span, Content::Decoded(Extent::new(start as u32, end - start as u32)))
        }))
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Result<(), M::Error> {
        self.begin(span, Content::Array)
    }

    #[inline(always)]
    fn element(&mut self, (): &mut (), (): ()) -> Result<(), M::Error> {
        self.count_child()
    }

    #[inline(always)]
    fn end_array(&mut self, (): (), _: Span) -> Result<(), M::Error> {
        self.end()
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Result<(), M::Error> {
        self.begin(span, Content::Object)
    }

    #[inline(always)]
    fn key(&mut self, (): &mut (), key: Str<'a, '_>, span: Span) -> Result<(), M::Error> {
        self.key = if Self::is_in_source(key) {
            self.tape.key(Home::Source, span.start() as u32, span.end() - span.start())
        } else {
            let start = self.copy(&key, span)?.range().start;
            self.tape.key(Home::Side, start as u32, key.len() as u64)
        };
        Ok(())
    }

    #[inline(always)]
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Result<(), M::Error> {
        self.count_child()
    }

    #[inline(always)]
    fn end_object(&mut self, (): (), _: Span) -> Result<(), M::Error> {
        self.end()
    }

    #[inline]
    fn finish(&mut self, (): ()) -> Result<M::Output, M::Error> {
        Ok(M::output(&mut self.tape))
    }

    #[inline]
    fn abandon(&mut self) {
        self.tape.clear();
    }
}
