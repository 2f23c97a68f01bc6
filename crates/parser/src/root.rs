//! A whole document on its way into a builder. A slice is one final chunk of this.

use core::borrow::BorrowMut;

use stackjson_builder::Builder;
use stackjson_lexer::raw::{Edge, Halt};

use crate::error::Error;
use crate::job::{Job, Pause};
use crate::lend::Lend;
use crate::options::Options;
use crate::pool::Lease;

/// The best value that a document which may be cut off has so far.
///
/// See [`parse_partial`](crate::parse_partial).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Partial<T> {
    value: Option<T>,
    is_complete: bool,
}

impl<T> Partial<T> {
    /// Whether the input was a whole document. A number at the root counts as whole, though more
    /// digits could follow.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The value so far, or `None` if the input stops before there is one.
    pub fn value(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// The value so far, or `None` if the input stops before there is one.
    pub fn into_value(self) -> Option<T> {
        self.value
    }
}

/// `H` holds the builder: it is `B` or `&mut B`.
pub(crate) struct Root<'a, B: Builder<'a>, H: BorrowMut<B> = B> {
    pub(crate) engine: Lease,
    pub(crate) builder: H,
    job: Job<'a, B>,
    /// The root value, while the rest of the input is checked.
    value: Option<B::Value>,
    /// Where that value ends.
    pub(crate) value_end: u64,
    /// Whether the builder is owed a call to `finish` or `abandon`.
    is_open: bool,
}

impl<'a, B: Builder<'a>, H: BorrowMut<B>> Root<'a, B, H> {
    #[inline]
    pub(crate) fn new(builder: H, options: &Options) -> Self {
        Self::on(Lease::new(options), builder)
    }

    #[inline]
    pub(crate) fn on(engine: Lease, builder: H) -> Self {
        Self { engine, builder, job: Job::new(0), value: None, value_end: 0, is_open: false }
    }

    #[inline]
    pub(crate) fn has_value(&self) -> bool {
        self.value.is_some()
    }

    /// Works through the chunk that has been loaded, up to the end of the root value.
    #[inline]
    pub(crate) fn build<T: Lend<'a> + ?Sized>(&mut self, text: &T) -> Result<(), Error<B::Error>> {
        if self.value.is_none() {
            self.is_open = true;
            match self.job.resume(&mut self.engine, text, self.builder.borrow_mut()) {
                Ok((value, last)) => (self.value, self.value_end) = (Some(value), last.end()),
                Err(pause) => self.explain(pause, text.whole())?,
            }
        }
        Ok(())
    }

    /// Works through all of the chunk that has been loaded. If that was the last, success means
    /// that the document is whole.
    #[inline]
    pub(crate) fn read<T: Lend<'a> + ?Sized>(&mut self, text: &T) -> Result<(), Error<B::Error>> {
        self.build(text)?;
        if self.value.is_some() {
            let mut grammar = self.engine.grammar(text.whole());
            let ended = grammar.end();
            grammar.cursor.park();
            ended.or_else(|Halt| self.engine.check(text.whole()))?;
        }
        Ok(())
    }

    /// Hands over the root value; the document ends at `offset`.
    #[inline]
    pub(crate) fn finish(&mut self, text: &str, offset: u64) -> Result<B::Output, Error<B::Error>> {
        let Some(value) = self.value.take() else {
            unreachable!("the last chunk gives a value or an error")
        };
        let output = self.builder.borrow_mut().finish(value);
        self.is_open = output.is_err();
        output.map_err(|error| self.engine.locate(Error::of_builder(error), text, offset))
    }

    /// Reads the last chunk, which has been loaded, and hands over the root value.
    #[inline]
    pub(crate) fn complete<T: Lend<'a> + ?Sized>(
        &mut self,
        text: &T,
    ) -> Result<B::Output, Error<B::Error>> {
        self.read(text)?;
        self.finish(text.whole(), self.end_of(text.whole()))
    }

    /// Like `complete`, but input that ends too soon is closed instead of refused. `rest` is
    /// the bytes after `text`, which are not UTF-8.
    pub(crate) fn complete_partly<T: Lend<'a> + ?Sized>(
        &mut self,
        text: &T,
        edge: Edge,
        rest: &[u8],
    ) -> Result<Partial<B::Output>, Error<B::Error>> {
        let (read, text) = (self.read(text), text.whole());
        let (is_complete, end) = (read.is_ok(), self.end_of(text));
        if let Err(error) = read {
            let is_in_mark = end == 0
                && self.engine.options().lexer.skip_byte_order_mark
                && "\u{FEFF}".as_bytes().starts_with(rest);
            let is_in_character = matches!(edge, Edge::CutCharacter(_))
                && error.kind() == crate::ErrorKind::InvalidUtf8
                && (is_in_mark || self.engine.lexer.takes_any_character());
            if !error.is_eof() && !is_in_character {
                return Err(error);
            }
            if self.value.is_none() {
                match self.job.cut_short(&mut self.engine, self.builder.borrow_mut(), end) {
                    Ok(value) => self.value = value,
                    Err(pause) => self.explain(pause, text)?,
                }
            }
        }
        let value = self.has_value().then(|| self.finish(text, end)).transpose()?;
        Ok(Partial { value, is_complete })
    }

    /// Hands the builder back whatever it has made of this document.
    #[inline]
    pub(crate) fn abandon(&mut self) {
        if self.is_open {
            self.is_open = false;
            self.value
                .take()
                .into_iter()
                .for_each(|value| self.builder.borrow_mut().discard_value(value));
            self.job.abandon(&self.engine, self.builder.borrow_mut());
        }
    }

    #[inline]
    pub(crate) fn end_of(&self, text: &str) -> u64 {
        self.engine.lexer.origin() + text.len() as u64
    }

    #[cold]
    fn explain(&mut self, pause: Pause<B::Error>, text: &str) -> Result<(), Error<B::Error>> {
        match pause {
            Pause::Halted => self.engine.check(text),
            Pause::Refused(error, offset) => {
                let error = self.engine.locate(Error::of_builder(error), text, offset);
                self.engine.fail_with(&error);
                Err(error)
            }
        }
    }
}

impl<'a, B: Builder<'a>, H: BorrowMut<B>> Drop for Root<'a, B, H> {
    #[inline]
    fn drop(&mut self) {
        self.abandon();
    }
}
