//! The JSON Pointer to where the machine stands.
//!
//! A frame holds only the offset of its key, and the text is read again if a path is wanted. So
//! before a chunk goes, the keys that frames still point to are copied out of it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use stackjson_lexer::internal::Lexer;

use super::machine::Machine;
use super::stack::{FrameKind, Stack};
use super::state::State;
use crate::pointer::push_token;

impl Machine {
    /// How many segments the path of the last token has.
    pub(crate) fn last_token_depth(&self) -> usize {
        let has_no_child = matches!(self.state, State::ArrayFirst | State::ObjectFirst);
        self.stack.depth() - usize::from(has_no_child)
    }

    /// How many segments the path of a syntax error has. Between children, it is the container's.
    pub(crate) fn next_token_depth(&self) -> usize {
        self.stack.depth().saturating_sub(usize::from(!self.state.is_inside_child()))
    }

    /// Appends the index or key of the current child of the container at `depth`, which counts
    /// from 1. `text` is the current chunk.
    pub(crate) fn push_segment(&self, path: &mut String, depth: usize, lexer: &Lexer, text: &str) {
        let frame = self.stack.frame(depth);
        if frame.kind == FrameKind::Array {
            // Writing to a `String` cannot fail.
            let _ = write!(path, "/{}", frame.child);
        } else if frame.child >= lexer.origin() {
            let mut key = String::new();
            lexer.decode_again(text, frame.child, &mut key);
            push_token(path, &key);
        } else if let Some(key) = self.saved_keys.at_offset(frame.child) {
            push_token(path, key);
        }
    }
}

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
        self.text.capacity()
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

    fn at_offset(&self, offset: u64) -> Option<&str> {
        let at = self.keys.binary_search_by_key(&offset, |key| key.offset).ok()?;
        let end = self.keys.get(at + 1).map_or(self.text.len(), |next| next.start);
        Some(&self.text[self.keys[at].start..end])
    }

    /// Drops the keys whose members have ended.
    fn drop_stale(&mut self, stack: &Stack) {
        while let Some(&key) = self.keys.last() {
            let frame = stack.frame(key.depth);
            let is_open = key.depth <= stack.depth() && frame.kind == FrameKind::Object;
            if is_open && frame.child == key.offset {
                break;
            }
            self.keys.pop();
            self.text.truncate(key.start);
        }
    }
}
