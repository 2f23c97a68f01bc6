//! Keeps one idle engine for each thread. Clearing a new index and allocating a stack would take
//! longer than parsing a small message does.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

use stackjson_lexer::raw::Chunk;

use crate::engine::Engine;
use crate::keys::SeenKeys;
use crate::options::Options;
use crate::position::Position;

/// An idle engine keeps no buffer larger than this.
const MAX_IDLE_BYTES: usize = 64 * 1024;

#[cfg(feature = "std")]
std::thread_local! {
    static IDLE: core::cell::Cell<Option<Box<Engine>>> = const { core::cell::Cell::new(None) };
}

/// Puts `engine` in the thread's slot, and gives what was there.
#[inline]
fn swap_idle(engine: Option<Box<Engine>>) -> Option<Box<Engine>> {
    #[cfg(feature = "std")]
    return IDLE.try_with(|idle| idle.replace(engine)).ok().flatten();
    #[cfg(not(feature = "std"))]
    engine
}

/// An engine that goes back to the pool when dropped.
#[derive(Debug)]
pub(crate) struct Lease(Option<Box<Engine>>);

impl Lease {
    /// An engine with an empty chunk.
    pub(crate) fn new(options: &Options) -> Self {
        Self::take(Chunk::EMPTY, options)
    }

    /// An engine on a whole document, with its first window scanned so that the loops can start.
    pub(crate) fn on(chunk: Chunk<'_>, options: &Options) -> Self {
        let mut lease = Self::take(chunk, options);
        lease.lexer.refill(chunk.text);
        lease
    }

    #[inline(always)]
    fn take(chunk: Chunk<'_>, options: &Options) -> Self {
        let mut engine = swap_idle(None).unwrap_or_else(allocate);
        engine.context.options = options.clone();
        engine.restart(Position::START, chunk);
        Self(Some(engine))
    }
}

/// Out of line, so that callers' frames have no room for an engine.
#[cold]
fn allocate() -> Box<Engine> {
    Box::new(Engine::NEW)
}

impl Drop for Lease {
    fn drop(&mut self) {
        let Some(mut engine) = self.0.take() else { return };
        let context = &mut engine.context;
        let held = size_of::<u128>() * context.stack.outer.capacity() + context.names.capacity();
        if !context.seen.is_unused() {
            context.seen = SeenKeys::new();
        }
        if held <= MAX_IDLE_BYTES {
            engine.lexer.trim(MAX_IDLE_BYTES);
            swap_idle(Some(engine));
        }
    }
}

impl Deref for Lease {
    type Target = Engine;

    #[inline(always)]
    fn deref(&self) -> &Engine {
        self.0.as_ref().expect("a lease has its engine until it is dropped")
    }
}

impl DerefMut for Lease {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Engine {
        self.0.as_mut().expect("a lease has its engine until it is dropped")
    }
}
