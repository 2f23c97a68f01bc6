//! Where [`Pull`](crate::Pull) and [`Records`](crate::Records) get their chunks.

#[cfg(feature = "std")]
mod buffer;
#[cfg(feature = "std")]
mod reader;
mod slice;

use stackjson_lexer::Input;

#[cfg(feature = "std")]
pub(crate) use buffer::Buffer;
#[cfg(feature = "std")]
pub use reader::Reader;
pub use slice::Slice;

/// Input that is read a piece at a time: a [`Slice`], whose strings borrow for `'a`, or a
/// `Reader`, whose strings never borrow. This trait is sealed.
pub trait Source<'a>: sealed::Sealed<'a> {}

/// What a [`Source`] is made from: a `&str`, a `&[u8]` or a `Reader`. This trait is sealed.
pub trait IntoSource<'a>: sealed::Convertible {
    /// The source that it becomes.
    type Source: Source<'a>;

    #[doc(hidden)]
    fn into_source(self) -> Self::Source;
}

impl<T: Input + ?Sized> sealed::Convertible for &T {}

impl<'a, T: Input + ?Sized> IntoSource<'a> for &'a T {
    type Source = Slice<'a>;

    #[inline]
    fn into_source(self) -> Slice<'a> {
        Slice::new(self.input_bytes(), self.input_text())
    }
}

pub(crate) mod sealed {
    use stackjson_lexer::raw::Edge;

    use crate::error::Error;
    use crate::lend::Lend;

    pub trait Convertible {}

    /// Keeps these bounds out of the documented signature of `Source`.
    pub trait Sealed<'a>: Chunks<Text: Lend<'a>> {}

    impl<'a, S: Chunks<Text: Lend<'a>>> Sealed<'a> for S {}

    /// A source gives all of its input as one document, or, once `next_line` has been called,
    /// each line as one. Offsets are those of the whole input.
    pub trait Chunks {
        type Text: ?Sized;

        /// The current chunk. It is empty at first, after `next_line` and after an error.
        fn text(&self) -> &Self::Text;

        /// Moves to the document's next chunk, and says what follows that.
        fn advance(&mut self) -> Result<Edge, Error>;

        /// Passes over what is left of the current line, and gives the offset of the next.
        fn next_line(&mut self) -> Result<Option<u64>, Error>;

        /// Declares that the first byte is at `offset` of some larger input.
        fn relocate(&mut self, offset: u64);

        /// How many line feeds there are before `offset`, which the source has reached.
        fn lines_before(&mut self, offset: u64) -> Result<u64, Error>;
    }
}
