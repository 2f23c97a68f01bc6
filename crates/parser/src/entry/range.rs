//! JSON Lines in a range of bytes, which is how threads and data engines split a file.

use core::ops::Range;

use stackjson_lexer::Input;

use super::records::{Numbering, Records};
use crate::error::{Error, Position};
use crate::input::{Slice, Source};
use crate::options::Options;

impl<'a> Records<Slice<'a>> {
    /// Reads the JSON Lines that start within a range of bytes of `input`, each to its end. Ranges
    /// that adjoin give every record exactly once, wherever they are cut.
    ///
    /// Errors have their offset and line in the whole input. The lines before the range are counted
    /// at the first error, if there is one, unless you call [`with_first_line`](Self::with_first_line).
    pub fn lines_in_range(
        input: &'a (impl Input + ?Sized),
        range: Range<u64>,
        options: &Options,
    ) -> Self {
        let mut records = Self::lines(input, options);
        records.input.source.seek(range.start.saturating_sub(1));
        records.within(&range)
    }
}

#[cfg(feature = "std")]
impl<R: std::io::Read + std::io::Seek> Records<crate::input::Reader<R>> {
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
        let reader = crate::input::Reader::seek(file, range.start.saturating_sub(1))?;
        Ok(Self::lines(reader, options).within(&range))
    }
}

impl<'a, S: Source<'a>> Records<S> {
    /// Gives the first line of a range this number, so that an error does not have to read all the
    /// input before the range to count its lines. If you need only offsets, pass 1. It has no effect
    /// on records that are not a range.
    ///
    /// ```
    /// # use stackjson_parser as stackjson;
    /// use stackjson::{Options, Records};
    ///
    /// let records = Records::lines_in_range("1\n2\n3\nx\n", 4..8, &Options::new());
    /// let error = records.with_first_line(1).build(()).find_map(Result::err).unwrap();
    /// assert_eq!((error.offset(), error.line()), (6, 2));
    /// ```
    #[must_use]
    pub fn with_first_line(mut self, line: u64) -> Self {
        if !matches!(self.numbering, Numbering::Absolute) {
            self.numbering = Numbering::FirstLine(line);
        }
        self
    }

    /// Keeps to the lines that start in `range`. The source stands one byte before the range, if
    /// there is one, since a line starts after a line feed.
    fn within(mut self, range: &Range<u64>) -> Self {
        let chunker = self.input.source.chunker();
        chunker.end_range_at(range.end);
        self.numbering = Numbering::FirstLine(1);
        if range.start > 0 || range.is_empty() {
            chunker.skip_document();
            self.numbering = Numbering::Uncounted(chunker.offset());
            self.input.parser.start_at(Position::line_start(chunker.offset(), 0));
            self.framer.splitter.skip_first(&mut self.input.parser);
        }
        self
    }

    /// Gives an error its line in the whole input.
    pub(super) fn renumber<E>(&mut self, mut error: Error<E>) -> Error<E> {
        if let Numbering::Uncounted(offset) = self.numbering {
            match self.input.source.count_line_feeds_before(offset) {
                // One is added because lines count from 1, and one for the line that was skipped.
                Ok(count) => self.numbering = Numbering::FirstLine(count + 2),
                Err(error) => {
                    self.framer.fail();
                    return error.widen();
                }
            }
        }
        if let (Numbering::FirstLine(first), Some(position)) =
            (self.numbering, &mut error.report_mut().position)
        {
            position.line = position.line.saturating_add(first).saturating_sub(1);
        }
        error
    }
}
