//! JSON Lines in a range of bytes, which is how threads and data engines split a file.

use core::ops::Range;

use stackjson_lexer::Input;

use super::{Phase, Records};
use crate::error::Error;
use crate::options::Options;
use crate::source::{Slice, Source};

/// A range numbers its lines from 1, and counts those before it only if an error needs that.
#[derive(Clone, Copy, Debug)]
pub(super) enum Numbering {
    /// So many lines come before line 1.
    After(u64),
    /// Line 1 has not been found yet.
    Unplaced,
    /// Line 1 starts at this offset.
    At(u64),
}

impl<'a> Records<Slice<'a>> {
    /// Reads the JSON Lines that start within a range of bytes of `input`, each to its end. Ranges
    /// that adjoin give every record exactly once, wherever they are cut.
    ///
    /// Errors have their offset and line in the whole input. The lines before the range are counted
    /// at the first error, if there is one.
    pub fn lines_in_range(
        input: &'a (impl Input + ?Sized),
        range: Range<u64>,
        options: &Options,
    ) -> Self {
        let mut records = Self::lines(input, options).within(&range);
        records.pull.source.skip_to(range.start);
        records
    }
}

#[cfg(feature = "std")]
impl<R: std::io::Read + std::io::Seek> Records<crate::Reader<R>> {
    /// Like [`lines_in_range`](Records::lines_in_range), for a file. Each range needs a position of
    /// its own, so open the file once for each.
    ///
    /// # Errors
    ///
    /// If seeking fails.
    pub fn lines_in_file_range(
        file: R,
        range: Range<u64>,
        options: &Options,
    ) -> std::io::Result<Self> {
        Ok(Self::lines(crate::Reader::at_line(file, range.start)?, options).within(&range))
    }
}

impl<'a, S: Source<'a>> Records<S> {
    fn within(mut self, range: &Range<u64>) -> Self {
        (self.numbering, self.range_end) = (Numbering::Unplaced, range.end);
        self
    }

    /// Gives an error its line in the whole input.
    pub(super) fn renumber<E>(&mut self, mut error: Error<E>) -> Error<E> {
        if let Numbering::At(offset) = self.numbering {
            match self.pull.source.lines_before(offset) {
                Ok(lines) => self.numbering = Numbering::After(lines),
                Err(error) => {
                    self.phase = Phase::Done;
                    return error.widen();
                }
            }
        }
        if let (Numbering::After(lines), Some(position)) =
            (self.numbering, &mut error.report_mut().position)
        {
            position.line += lines;
        }
        error
    }
}
