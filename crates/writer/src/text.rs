//! The writer's buffer.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use crate::idle_buffer;

/// A streaming sink is given text in pieces of about this size.
const DRAIN_BYTES: usize = 32 * 1024;
/// The most spare room that the buffer zeroes when it grows. This much stays in the cache.
const MAX_SPARE_BYTES: usize = 4096;
/// The least spare room that the buffer zeroes when it grows.
const MIN_SPARE_BYTES: usize = 128;

/// Text, followed by room that is already initialised. A token asks for room once and then stores
/// whole words into it, where a plain `Vec` would check its capacity for each piece.
#[derive(Debug, Default)]
pub struct Text {
    bytes: Vec<u8>,
    len: usize,
}

impl Text {
    /// Text that can grow to `len` bytes without moving.
    pub fn with_capacity(len: usize) -> Self {
        Self {
            bytes: Vec::with_capacity(
                len + len.clamp(MIN_SPARE_BYTES, MAX_SPARE_BYTES) + MIN_SPARE_BYTES,
            ),
            len: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether there is enough to pass on to a stream.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len >= DRAIN_BYTES
    }

    /// The text, without the room after it.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The next `len` bytes, to be filled and then [kept](Self::keep).
    #[inline(always)]
    pub(crate) fn room(&mut self, len: usize) -> &mut [u8] {
        let (start, end) = (self.len, self.len.wrapping_add(len));
        if self.bytes.get(start..end).is_some() {
            &mut self.bytes[start..end]
        } else {
            &mut self.grow(end)[..len]
        }
    }

    /// The next `N` bytes, to be filled and then [kept](Self::keep).
    #[inline(always)]
    pub fn fixed_room<const N: usize>(&mut self) -> &mut [u8; N] {
        self.room(N).first_chunk_mut().expect("the room has the length that was asked for")
    }

    /// Makes the first `len` bytes of the room part of the text.
    #[inline(always)]
    pub fn keep(&mut self, len: usize) {
        self.len += len;
    }

    /// Appends one byte.
    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.append(&[byte]);
    }

    /// Appends the bytes.
    #[inline(always)]
    pub fn append(&mut self, bytes: &[u8]) {
        self.room(bytes.len()).copy_from_slice(bytes);
        self.keep(bytes.len());
    }

    /// Appends the bytes, and then the byte `after`.
    #[inline(always)]
    pub fn append_and(&mut self, bytes: &[u8], after: u8) {
        if let [body @ .., last] = self.room(bytes.len() + 1) {
            copy(bytes, body);
            *last = after;
        }
        self.keep(bytes.len() + 1);
    }

    /// Appends `true,` or `false,`.
    #[inline(always)]
    pub fn append_bool(&mut self, value: bool) {
        *self.fixed_room() = if value { *b"true,   " } else { *b"false,  " };
        self.keep(6 - usize::from(value));
    }

    /// Puts a closing bracket before the comma at the end.
    #[inline(always)]
    pub fn close(&mut self, bracket: u8) {
        self.len -= 1;
        self.append(&[bracket, b',']);
    }

    /// Takes off a comma at the end, and says whether there was one.
    #[inline(always)]
    pub fn pop_comma(&mut self) -> bool {
        let has_comma = self.bytes.get(self.len.wrapping_sub(1)) == Some(&b',');
        // As a branch, this keeps the length from waiting for the byte that was just stored.
        if has_comma {
            self.len -= 1;
        } else {
            stackjson_builder::cold_path();
        }
        has_comma
    }

    /// Takes out a range, and moves up what follows it.
    pub(crate) fn remove(&mut self, range: Range<usize>) {
        self.bytes.copy_within(range.end..self.len, range.start);
        self.len -= range.len();
    }

    /// Shortens the text to at most `len` bytes.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Moves the text out, and leaves the buffer empty.
    pub fn take(&mut self) -> Vec<u8> {
        if self.is_in_thread_buffer() {
            return self.bytes[..mem::take(&mut self.len)].to_vec();
        }
        self.bytes.truncate(mem::take(&mut self.len));
        mem::take(&mut self.bytes)
    }

    /// Whether the buffer will go back to the thread, so that the text has to be copied out of it.
    #[inline]
    pub(crate) fn is_in_thread_buffer(&self) -> bool {
        idle_buffer::can_keep(&self.bytes)
    }

    #[cold]
    fn grow(&mut self, end: usize) -> &mut [u8] {
        if self.bytes.capacity() == 0 {
            self.bytes = idle_buffer::take();
        }
        if self.bytes.len() < end {
            self.bytes.resize(end + end.clamp(MIN_SPARE_BYTES, MAX_SPARE_BYTES), 0);
        }
        &mut self.bytes[self.len..]
    }
}

impl Drop for Text {
    #[inline]
    fn drop(&mut self) {
        if self.is_in_thread_buffer() {
            idle_buffer::keep(mem::take(&mut self.bytes));
        }
    }
}

/// Short text is covered by two words that overlap, which is quicker than calling `memcpy`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn copy(from: &[u8], to: &mut [u8]) {
    match from.len() {
        0 => {}
        len @ 1..4 => [0, len / 2, len - 1].into_iter().for_each(|at| to[at] = from[at]),
        4..8 => copy_ends::<4>(from, to),
        8..16 => copy_ends::<8>(from, to),
        16..=32 => copy_ends::<16>(from, to),
        _ => to.copy_from_slice(from),
    }
}

#[inline(always)]
pub(crate) fn copy_ends<const N: usize>(from: &[u8], to: &mut [u8]) {
    let last = from.len() - N;
    to[..N].copy_from_slice(&from[..N]);
    to[last..][..N].copy_from_slice(&from[last..]);
}
