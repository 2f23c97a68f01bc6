//! What will be due after each open container.

use alloc::vec::Vec;

use super::due::Due;

/// Most documents are no deeper than this, and are written with no allocation for their depth.
const INLINE_DEPTH: usize = 16;

pub(super) struct DueStack {
    depth: usize,
    shallow: [Due; INLINE_DEPTH],
    deep: Vec<Due>,
}

impl DueStack {
    #[inline]
    pub(super) const fn new() -> Self {
        Self { depth: 0, shallow: [Due::End; INLINE_DEPTH], deep: Vec::new() }
    }

    /// How many containers are open.
    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub(super) fn push(&mut self, due: Due) {
        match self.shallow.get_mut(self.depth) {
            Some(entry) => *entry = due,
            None => self.push_deep(due),
        }
        self.depth += 1;
    }

    /// Closes the innermost container, of which there must be one.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Due {
        self.depth -= 1;
        self.shallow.get(self.depth).copied().unwrap_or_else(|| self.pop_deep())
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.depth = 0;
        self.deep.clear();
    }

    #[cold]
    fn push_deep(&mut self, due: Due) {
        self.deep.push(due);
    }

    #[cold]
    fn pop_deep(&mut self) -> Due {
        self.deep.pop().unwrap_or(Due::End)
    }
}
