//! Values of varying length: their offsets, strings, and JSON text.

use stackjson::{Style, WriteError, Writer};

use super::Misfit;

/// An empty vector that will not move for the first hundred or so values.
pub(super) fn with_room<T>() -> Vec<T> {
    Vec::with_capacity(128)
}

/// Where each value ends among the bytes or items of its column.
pub(crate) struct Offsets {
    /// The first is zero, as in Arrow.
    pub(super) ends: Vec<usize>,
    /// The most that the Arrow type can address.
    limit: usize,
}

impl Offsets {
    pub(super) fn small() -> Self {
        Self { limit: i32::MAX as usize, ..Self::large() }
    }

    pub(super) fn large() -> Self {
        let mut ends = with_room();
        ends.push(0);
        Self { ends, limit: usize::MAX }
    }

    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, end: usize) -> Result<(), Misfit> {
        if end > self.limit {
            return Err(Misfit::overflow());
        }
        self.ends.push(end);
        Ok(())
    }

    /// Drops values, or adds empty ones, to leave `len`.
    #[inline]
    pub(super) fn resize(&mut self, len: usize) {
        self.ends.resize(len + 1, self.end());
    }
}

pub(crate) struct Strings {
    pub(super) text: String,
    pub(super) offsets: Offsets,
}

impl Strings {
    pub(super) fn new(offsets: Offsets) -> Self {
        Self { text: String::with_capacity(1024), offsets }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, string: &str) -> Result<(), Misfit> {
        self.text.push_str(string);
        self.end_string()
    }

    pub(super) fn get(&self, index: usize) -> &str {
        &self.text[self.offsets.ends[index]..self.offsets.ends[index + 1]]
    }

    /// The text, to which the next string may be appended.
    #[inline(always)]
    pub(crate) fn buffer(&mut self) -> &mut String {
        &mut self.text
    }

    #[inline(always)]
    pub(super) fn end_string(&mut self) -> Result<(), Misfit> {
        self.offsets.push(self.text.len())
    }

    pub(super) fn drop_unfinished(&mut self) {
        self.text.truncate(self.offsets.end());
    }
}

/// Values that are kept as compact JSON text. Each method that writes gives how many are complete.
pub(crate) struct JsonTexts {
    pub(super) strings: Strings,
    pub(super) writer: Writer<String>,
    /// How many containers are open in the writer.
    depth: usize,
}

type Written = Result<(), WriteError>;

impl JsonTexts {
    pub(super) fn new(strings: Strings) -> Self {
        Self { strings, writer: Writer::for_string(Style::compact()), depth: 0 }
    }

    pub(super) fn is_inside_value(&self) -> bool {
        self.depth > 0
    }

    pub(super) fn open(
        &mut self,
        open: impl FnOnce(&mut Writer<String>) -> Written,
    ) -> Result<(), Misfit> {
        self.depth += 1;
        Ok(open(&mut self.writer)?)
    }

    pub(super) fn close(&mut self) -> Result<usize, Misfit> {
        self.depth -= 1;
        self.write(Writer::close)
    }

    pub(super) fn write(
        &mut self,
        write: impl FnOnce(&mut Writer<String>) -> Written,
    ) -> Result<usize, Misfit> {
        write(&mut self.writer)?;
        if !self.is_inside_value() {
            self.strings.push(&self.writer.end()?)?;
        }
        Ok(self.strings.offsets.ends.len() - 1)
    }

    pub(super) fn drop_unfinished(&mut self) {
        self.strings.drop_unfinished();
        self.writer.reset();
        self.depth = 0;
    }
}
