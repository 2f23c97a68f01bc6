//! The traits through which the parser asks a slice or a reader for chunks.

/// Input that is read a piece at a time: a [`Slice`](crate::Slice), whose strings borrow for `'a`,
/// or a `Reader`, whose strings never borrow. This trait is sealed.
pub trait Source<'a>: sealed::Sealed<'a> {}

/// What a [`Source`] is made from: a `&str`, a `&[u8]` or a `Reader`. This trait is sealed.
pub trait IntoSource<'a>: sealed::Convertible {
    /// The source that it becomes.
    type Source: Source<'a>;

    #[doc(hidden)]
    fn into_source(self) -> Self::Source;
}

pub(super) mod sealed {
    use stackjson_lexer::internal::ChunkEnd;

    use crate::error::Error;
    use crate::input::chunker::{ChunkPlace, Chunker};
    use crate::input::text::ChunkText;

    pub trait Convertible {}

    /// Keeps these bounds out of the documented signature of `Source`.
    pub trait Sealed<'a>: Chunks<Text: ChunkText<'a>> {}

    impl<'a, S: Chunks<Text: ChunkText<'a>>> Sealed<'a> for S {}

    /// Where the parser stands when it asks for more input.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Nesting {
        /// Outside all containers, where any byte may end the document.
        Root,
        /// In a container, so the document cannot end before a closing bracket.
        InContainer,
    }

    /// Gives its input one chunk after another.
    pub trait Chunks {
        type Text: ?Sized;

        /// Whether `take_whole` gives the only chunk that there ever is.
        #[inline(always)]
        fn is_one_chunk(&self) -> bool {
            false
        }

        /// The current chunk. It is empty at first, and after an error.
        fn text(&self) -> &Self::Text;

        /// If all of the input is in memory, makes it the first and only chunk.
        #[inline]
        fn take_whole(&mut self) -> Option<ChunkEnd> {
            None
        }

        /// Moves to the next chunk.
        fn advance(&mut self, nesting: Nesting) -> Result<ChunkPlace, Error>;

        /// Puts the text that came just before the current chunk back in front of it.
        fn prepend(&mut self, text: &str);

        fn chunker(&mut self) -> &mut Chunker;

        /// From now on, takes no byte from a reader that may lie past the end of the document.
        fn stop_reading_ahead(&mut self) {}

        /// How many line feeds there are before `offset`, at which a range has been started.
        fn count_line_feeds_before(&mut self, offset: u64) -> Result<u64, Error>;
    }
}
