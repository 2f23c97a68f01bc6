use core::fmt;

use stackjson_lexer::internal::Chunk;

use super::cursor::Cursor;
use super::pool::PooledParser;
use crate::input::{ChunkText, Source};
use crate::options::Options;

/// A parser together with the source that it reads.
pub struct SourceParser<S> {
    pub(crate) source: S,
    pub(crate) parser: PooledParser,
}

impl<'a, S: Source<'a>> SourceParser<S> {
    /// Starts on a document. If that is in memory, its first tokens are ready at once.
    #[inline(always)]
    pub fn new(mut source: S, options: &Options) -> Self {
        let end = source.take_whole();
        let chunk = end.map_or(Chunk::EMPTY, |end| Chunk { text: source.text().all(), end });
        Self { parser: PooledParser::new(chunk, options), source }
    }

    /// Like `new`, but it leaves the input untouched until the first token is asked for.
    pub(crate) fn unstarted(source: S, options: &Options) -> Self {
        Self { parser: PooledParser::new(Chunk::EMPTY, options), source }
    }

    /// From now on, takes no byte from a reader that may lie past the end of the root value.
    pub fn stop_reading_ahead(&mut self) {
        self.source.stop_reading_ahead();
    }

    /// Sets `max_depth` and `max_typed_depth` to no limit.
    pub fn lift_depth_limits(&mut self) {
        let options = &mut self.parser.machine.options;
        (options.max_depth, options.max_typed_depth) = (usize::MAX, usize::MAX);
    }

    /// A cursor at the parser's position.
    #[inline(always)]
    pub fn cursor(&mut self) -> Cursor<'_, S> {
        Cursor { parser: &mut self.parser, source: &mut self.source }
    }
}

impl<S> fmt::Debug for SourceParser<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("span", &self.parser.machine.span).finish_non_exhaustive()
    }
}
