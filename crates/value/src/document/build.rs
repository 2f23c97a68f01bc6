//! The builder that fills a tape.

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem;

use stackjson_builder::{Builder, NumberRef, Numeric, Span, Str};
use stackjson_parser::{Error, ErrorKind, Options};

use super::mode::{Borrowing, DocumentTooLarge, Mode};
use super::tape::{Children, Extent, Slot, Tape};

/// Appends a slot for each key and value. `M` says where their text is.
pub(super) struct Filler<M> {
    pub(super) tape: Tape,
    /// The slot of the innermost container, and how many children it has so far. Those of the
    /// outer ones wait in their children's slots, so the parser has no states to allocate for.
    open: usize,
    len: u32,
    source_len: u64,
    mode: PhantomData<M>,
}

impl Filler<Borrowing> {
    /// A builder with room for all that a message is likely to need, or for a sample of a large text.
    #[inline]
    pub(super) fn sized_for(source: &str) -> Self {
        let slots = Vec::with_capacity((source.len() / 4).min(256).max(source.len() / 256) + 1);
        Self::on(Tape { slots, side: String::new() })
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
        Self { tape, open: 0, len: 0, source_len: 0, mode: PhantomData }
    }

    /// The slot comes as a closure so that the cold path can take its parts in registers. Then they
    /// neither go through memory nor have to survive a call.
    #[inline(always)]
    fn push(&mut self, span: Span, slot: impl FnOnce() -> Slot) -> Result<(), M::Error> {
        if self.tape.slots.len() == self.tape.slots.capacity() {
            self.grow_and_push(span.start(), slot);
        } else {
            self.tape.slots.push(slot());
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, offset: u64, slot: impl FnOnce() -> Slot) {
        self.tape.slots.reserve_exact(self.forecast(self.tape.slots.len(), offset));
        self.tape.slots.push(slot());
    }

    /// How much more a buffer will need, if the rest of the source is like that before `offset`.
    /// Growing by this copies far less than doubling does, and leaves less unused.
    fn forecast(&self, len: usize, offset: u64) -> usize {
        if !M::HAS_SOURCE {
            return len.max(16);
        }
        let rest = self.source_len.saturating_sub(offset);
        let likely = len as u64 * (rest + rest / 8) / offset.max(1);
        // The lower bound keeps growth geometric, and the upper one distrusts a small sample.
        likely.clamp(len as u64 / 4, len as u64 * 16).min(rest) as usize + 16
    }

    fn copy(&mut self, text: &str, span: Span) -> Result<Extent, M::Error> {
        let start = self.tape.side.len();
        let end = M::narrow(start.saturating_add(text.len()))?;
        if end as usize > self.tape.side.capacity() {
            self.tape.side.reserve_exact(text.len() + self.forecast(end as usize, span.end()));
        }
        self.tape.side.push_str(text);
        Ok(Extent { start: start as u32, end })
    }

    #[inline(always)]
    fn push_string(&mut self, string: Str<'_, '_>, span: Span) -> Result<(), M::Error> {
        if M::HAS_SOURCE && string.as_borrowed().is_some() {
            let (start, end) = (span.start() as u32 + 1, span.end() as u32 - 1);
            return self.push(span, move || Slot::Plain(Extent { start, end }));
        }
        let extent = self.copy(&string, span)?;
        self.push(span, move || Slot::Decoded(extent))
    }

    #[inline(always)]
    fn begin(&mut self, span: Span) -> Result<(), M::Error> {
        let (parent, siblings) = (self.open as u32, self.len);
        (self.open, self.len) = (M::narrow(self.tape.slots.len())? as usize, 0);
        self.push(span, move || Slot::Open { parent, siblings })
    }

    #[inline(always)]
    fn end(&mut self, container: fn(Children) -> Slot) -> Result<(), M::Error> {
        let children = Children { len: self.len, end: M::narrow(self.tape.slots.len())? };
        if let Some(slot) = self.tape.slots.get_mut(self.open)
            && let Slot::Open { parent, siblings } = mem::replace(slot, container(children))
        {
            (self.open, self.len) = (parent as usize, siblings);
        }
        Ok(())
    }

    #[inline(always)]
    fn count_child(&mut self) -> Result<(), M::Error> {
        // If this wraps, there are too many slots as well, which `end` reports.
        self.len = self.len.wrapping_add(1);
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

    #[inline(always)]
    fn null(&mut self, span: Span) -> Result<(), M::Error> {
        self.push(span, move || Slot::Null)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, span: Span) -> Result<(), M::Error> {
        self.push(span, move || Slot::Bool(value))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Result<(), M::Error> {
        match number.value() {
            Numeric::Unsigned(value) => self.push(span, move || Slot::Unsigned(value)),
            Numeric::Negative(value) => self.push(span, move || Slot::Negative(value)),
            Numeric::Float(value) => self.push(span, move || Slot::Float(value)),
            Numeric::Text(text) => {
                self.copy(text, span).and_then(|text| self.push(span, move || Slot::Spelling(text)))
            }
        }
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Result<(), M::Error> {
        self.push_string(string, span)
    }

    #[inline(always)]
    fn begin_array(&mut self, span: Span) -> Result<(), M::Error> {
        self.begin(span)
    }

    #[inline(always)]
    fn element(&mut self, (): &mut (), (): ()) -> Result<(), M::Error> {
        self.count_child()
    }

    #[inline(always)]
    fn end_array(&mut self, (): (), _: Span) -> Result<(), M::Error> {
        self.end(Slot::Array)
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Result<(), M::Error> {
        self.begin(span)
    }

    #[inline(always)]
    fn key(&mut self, (): &mut (), key: Str<'a, '_>, span: Span) -> Result<(), M::Error> {
        self.push_string(key, span)
    }

    #[inline(always)]
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Result<(), M::Error> {
        self.count_child()
    }

    #[inline(always)]
    fn end_object(&mut self, (): (), _: Span) -> Result<(), M::Error> {
        self.end(Slot::Object)
    }

    #[inline]
    fn finish(&mut self, (): ()) -> Result<M::Output, M::Error> {
        Ok(M::output(&mut self.tape))
    }

    fn retract_key(&mut self, (): &mut (), (): ()) {
        self.tape.slots.pop();
    }

    #[inline]
    fn abandon(&mut self) {
        self.tape.slots.clear();
        self.tape.side.clear();
        (self.open, self.len) = (0, 0);
    }
}
