//! What will be due after each open container.

use alloc::vec::Vec;

use super::expects::Expects;

/// Most documents are no deeper than this, and are written with no allocation for their depth.
const INLINE_DEPTH: usize = 16;

pub(super) struct ExpectsStack {
    depth: usize,
    shallow: [Expects; INLINE_DEPTH],
    deep: Vec<Expects>,
}

impl ExpectsStack {
    #[inline]
    pub(super) const fn new() -> Self {
        Self { depth: 0, shallow: [Expects::End; INLINE_DEPTH], deep: Vec::new() }
    }

    /// How many containers are open.
    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub(super) fn push(&mut self, due: Expects) {
        match self.shallow.get_mut(self.depth) {
            Some(entry) => *entry = due,
            None => self.push_deep(due),
        }
        self.depth += 1;
    }

    /// Closes the innermost container, of which there must be one.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Expects {
        self.depth -= 1;
        self.shallow.get(self.depth).copied().unwrap_or_else(|| self.pop_deep())
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.depth = 0;
        self.deep.clear();
    }

    #[cold]
    fn push_deep(&mut self, due: Expects) {
        self.deep.push(due);
    }

    #[cold]
    fn pop_deep(&mut self) -> Expects {
        self.deep.pop().expect("a container is open")
    }
}
