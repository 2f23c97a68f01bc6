use core::ops::Range;

/// Where a token lies in the input, in bytes from its start.
///
/// Offsets are 64 bits wide on every platform, since a stream can outgrow the address space. A
/// value that was not read from text, as when a tree replays itself, has the empty default span.
///
/// ```
/// # use stackjson_builder as stackjson;
/// use stackjson::Span;
///
/// let whole = Span::new(1, 2).to(Span::new(3, 4));
/// assert_eq!(&"[[7]]"[whole.range()], "[7]");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u64,
    end: u64,
}

impl Span {
    /// The bytes from `start` up to, but not including, `end`.
    #[inline]
    pub const fn new(start: u64, end: u64) -> Self {
        Self { start, end }
    }

    /// The offset of the first byte.
    #[inline]
    pub const fn start(self) -> u64 {
        self.start
    }

    /// The offset just past the last byte.
    #[inline]
    pub const fn end(self) -> u64 {
        self.end
    }

    /// The span from the start of this one to the end of `last`.
    #[inline]
    #[must_use]
    pub const fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    /// The span as an index into input that is held in memory. Offsets saturate at `usize::MAX`.
    #[inline]
    pub fn range(self) -> Range<usize> {
        let index = |offset| usize::try_from(offset).unwrap_or(usize::MAX);
        index(self.start)..index(self.end)
    }
}
