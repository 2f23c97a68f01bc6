//! Keeps the keys that an error's path may need. A frame holds only the offset of its key, so before
//! a chunk is dropped, the keys that frames still point to are copied out of it.

use alloc::string::String;
use alloc::vec::Vec;

use stackjson_lexer::internal::Lexer;

use super::stack::{FrameKind, Stack};

/// The current keys of open objects whose chunks have gone, outermost first.
#[derive(Debug)]
pub(super) struct SavedKeys {
    /// The keys, end to end.
    text: String,
    keys: Vec<SavedKey>,
}

#[derive(Clone, Copy, Debug)]
struct SavedKey {
    depth: usize,
    /// Where the key was in the input.
    offset: u64,
    /// Where it starts in `text`.
    start: usize,
}

impl SavedKeys {
    pub(super) const fn new() -> Self {
        Self { text: String::new(), keys: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.keys.clear();
    }

    #[inline]
    pub(super) fn allocated_bytes(&self) -> usize {
        self.text.capacity() + self.keys.capacity() * size_of::<SavedKey>()
    }

    /// Saves the current key of each open object, if it lies wholly in the chunk `text`.
    pub(super) fn save_open_keys(&mut self, stack: &mut Stack, lexer: &Lexer, text: &str) {
        self.drop_stale(stack);
        for depth in stack.visit_new_frames(|frame| &mut frame.is_key_saved)..=stack.depth() {
            let frame = stack.frame(depth);
            if frame.kind == FrameKind::Object && frame.child >= lexer.origin().max(1) {
                self.keys.push(SavedKey { depth, offset: frame.child, start: self.text.len() });
                lexer.decode_again(text, frame.child, &mut self.text);
            }
        }
    }

    /// Saves the key of the innermost object, which began in an earlier chunk.
    #[cold]
    pub(super) fn save_innermost(&mut self, stack: &Stack, key: &str) {
        self.drop_stale(stack);
        let start = self.text.len();
        self.keys.push(SavedKey { depth: stack.depth(), offset: stack.child, start });
        self.text.push_str(key);
    }

    pub(super) fn at_offset(&self, offset: u64) -> Option<&str> {
        let at = self.keys.binary_search_by_key(&offset, |key| key.offset).ok()?;
        let end = self.keys.get(at + 1).map_or(self.text.len(), |next| next.start);
        Some(&self.text[self.keys[at].start..end])
    }

    /// Drops the keys whose members have ended.
    pub(super) fn drop_stale(&mut self, stack: &Stack) {
        while let Some(&key) = self.keys.last() {
            if stack.has_key_at(key.depth) && stack.frame(key.depth).child == key.offset {
                break;
            }
            self.keys.pop();
            self.text.truncate(key.start);
        }
    }
}
