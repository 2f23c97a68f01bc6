//! Keeps one idle parser for each thread. Clearing a new index and allocating a stack would take
//! longer than parsing a small message does. Without `std`, and in a small build, none is kept.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

use stackjson_lexer::internal::Chunk;

use super::parser::Parser;
use crate::options::Options;

/// An idle parser keeps no buffer larger than this.
const MAX_IDLE_BYTES: usize = 64 * 1024;

#[cfg(feature = "std")]
std::thread_local! {
    static IDLE: core::cell::Cell<Option<Box<Parser>>> = const { core::cell::Cell::new(None) };
}

/// Makes `parser` the thread's idle one, and gives the one that was idle before.
#[inline]
fn swap_idle(parser: Option<Box<Parser>>) -> Option<Box<Parser>> {
    #[cfg(feature = "std")]
    if !stackjson_builder::IS_SMALL_BUILD {
        return IDLE.try_with(|idle| idle.replace(parser)).ok().flatten();
    }
    parser
}

/// A parser that goes back to the pool when it is dropped.
#[derive(Debug)]
pub(crate) struct PooledParser(Option<Box<Parser>>);

impl PooledParser {
    /// A parser at the start of the input, whose first chunk is `chunk`. It has scanned the first
    /// window, so that the first token can take a fast path.
    pub(crate) fn new(chunk: Chunk<'_>, options: &Options) -> Self {
        let mut parser = swap_idle(None).unwrap_or_else(allocate);
        parser.start(options, chunk);
        Self(Some(parser))
    }
}

/// This is not inlined, so that its callers' frames need no room for a parser.
#[cold]
#[inline(never)]
fn allocate() -> Box<Parser> {
    // An unoptimised build would copy a new parser from frame to frame, and needs a constant to stay
    // within a small stack. Any other is spared what a constant adds to the binary.
    #[cfg(debug_assertions)]
    return Box::new(const { Parser::new() });
    #[cfg(not(debug_assertions))]
    Box::new(Parser::new())
}

#[cold]
#[inline(never)]
fn free(parser: Box<Parser>) {
    drop(parser);
}

impl Drop for PooledParser {
    fn drop(&mut self) {
        if let Some(mut parser) = self.0.take()
            && parser.forget_input() <= MAX_IDLE_BYTES
        {
            parser.lexer.trim(MAX_IDLE_BYTES);
            // There is another only if a builder has itself parsed something.
            if let Some(other) = swap_idle(Some(parser)) {
                free(other);
            }
        }
    }
}

impl Deref for PooledParser {
    type Target = Parser;

    #[inline(always)]
    fn deref(&self) -> &Parser {
        self.0.as_ref().expect("the parser is taken only when this is dropped")
    }
}

impl DerefMut for PooledParser {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Parser {
        self.0.as_mut().expect("the parser is taken only when this is dropped")
    }
}
