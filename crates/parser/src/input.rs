//! Turns slices, readers and fed bytes into the chunks of whole characters that the lexer reads.
//!
//! All three cut their bytes with one `Chunker`. The first two are a [`Source`], which the parser
//! asks for the next chunk. Fed bytes arrive when the caller has them. `Whole` is a source that needs no cutting.

#[cfg(feature = "std")]
mod buffer;
mod chunker;
mod fed;
#[cfg(feature = "std")]
mod reader;
mod slice;
mod source;
mod text;
#[cfg(feature = "std")]
mod transcode;
mod whole;

#[cfg(feature = "std")]
pub(crate) use buffer::ReadBuffer;
pub(crate) use chunker::{ChunkPlace, Following};
pub(crate) use fed::FedBytes;
pub use fed::FedChunk;
#[cfg(feature = "std")]
pub use reader::Reader;
#[cfg(feature = "std")]
pub(crate) use reader::read_error;
pub use slice::Slice;
pub(crate) use source::sealed::Nesting;
pub use source::{IntoSource, Source};
pub(crate) use text::ChunkText;
#[cfg(feature = "std")]
pub use transcode::Transcoder;
pub use whole::Whole;
