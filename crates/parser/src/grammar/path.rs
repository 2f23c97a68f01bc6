//! The JSON Pointer to where the machine stands.
//!
//! A frame holds only the offset of its key, and the text is read again if a path is wanted.

use alloc::string::String;
use core::fmt::Write;

use stackjson_lexer::internal::Lexer;

use super::machine::Machine;
use super::stack::FrameKind;
use super::state::State;
use crate::pointer::PointerToken;

impl Machine {
    /// How many segments the path of the last token has.
    pub(crate) fn last_token_depth(&self) -> usize {
        let has_no_child = matches!(self.state, State::ArrayFirst | State::ObjectFirst);
        self.stack.depth().saturating_sub(usize::from(has_no_child))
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
            PointerToken::push(path, &key);
        } else {
            let key = self.saved_keys.at_offset(frame.child);
            debug_assert!(
                key.is_some(),
                "the key of an open object is saved before its chunk goes"
            );
            PointerToken::push(path, key.unwrap_or_default());
        }
    }
}
