//! Iterates over a table's members, and jumps over the tombstones between them.

use core::borrow::Borrow;

use super::table_key::TableKey;

/// `I` iterates over all the entries of a table, and has an `nth` that skips in one step.
#[derive(Clone, Debug)]
pub(super) struct Members<I> {
    entries: I,
    /// How many of those entries are members.
    len: usize,
}

impl<K: Borrow<TableKey>, V, I: DoubleEndedIterator<Item = (K, V)>> Members<I> {
    #[inline]
    pub(super) fn new(len: usize, entries: I) -> Self {
        Self { entries, len }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn next(&mut self) -> Option<(K, V)> {
        self.len = self.len.checked_sub(1)?;
        let entry = self.entries.next()?;
        match entry.0.borrow().run_len() {
            0 => Some(entry),
            run_len => self.entries.nth(run_len - 1),
        }
    }

    pub(super) fn next_back(&mut self) -> Option<(K, V)> {
        self.len = self.len.checked_sub(1)?;
        let entry = self.entries.next_back()?;
        match entry.0.borrow().run_len() {
            0 => Some(entry),
            run_len => self.entries.nth_back(run_len - 1),
        }
    }
}
