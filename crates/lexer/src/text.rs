//! Turns bytes into chunks of valid UTF-8, and counts their lines and characters.

mod chunk;
mod count;
mod encoding;
mod input;

pub use chunk::{Chunk, ChunkEnd};
pub use count::{count_characters, count_line_feeds};
pub use encoding::Encoding;
pub use input::Input;
