//! The writer's buffer.

use alloc::vec::Vec;
use core::mem;

/// How much more than it needs the buffer clears at a time: little enough to stay in the cache.
const STEP: usize = 4096;
const FIRST_STEP: usize = 128;

/// Text, followed by room that is already initialised. A token asks for room once and then stores
/// whole words into it, where a plain `Vec` would check its capacity for each piece.
#[derive(Debug, Default)]
pub struct Text {
    bytes: Vec<u8>,
    len: usize,
}

impl Text {
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The next `len` bytes, to be filled and then [kept](Self::keep).
    #[inline(always)]
    pub(crate) fn room(&mut self, len: usize) -> &mut [u8] {
        let end = self.len + len;
        if end > self.bytes.len() {
            self.grow(end);
        }
        &mut self.bytes[self.len..end]
    }

    #[inline(always)]
    pub(crate) fn keep(&mut self, len: usize) {
        self.len += len;
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        match self.bytes.get_mut(self.len) {
            Some(slot) => *slot = byte,
            None => self.room(1)[0] = byte,
        }
        self.len += 1;
    }

    #[inline(always)]
    pub(crate) fn append(&mut self, bytes: &[u8]) {
        self.room(bytes.len()).copy_from_slice(bytes);
        self.keep(bytes.len());
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub(crate) fn take(&mut self) -> Vec<u8> {
        let Self { mut bytes, len } = mem::take(self);
        bytes.truncate(len);
        bytes
    }

    #[cold]
    fn grow(&mut self, end: usize) {
        self.bytes.resize(end + end.clamp(FIRST_STEP, STEP), 0);
    }
}
