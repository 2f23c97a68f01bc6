//! The JSON Pointer to where the parser stands.
//!
//! A frame holds only the offset of its key, and the text is read again if a path is wanted. So
//! when a chunk is about to go, the keys that frames still point to are *pinned*: copied out of it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use stackjson_lexer::raw::Lexer;

use crate::pointer::push_token;
use crate::stack::{Kind, Stack};

/// The pinned keys, outermost first.
#[derive(Debug)]
pub(crate) struct Names {
    text: String,
    names: Vec<Name>,
}

#[derive(Clone, Copy, Debug)]
struct Name {
    depth: usize,
    /// Where the key was in the input.
    offset: u64,
    /// Where it starts in `text`.
    start: usize,
}

impl Names {
    pub(crate) const fn new() -> Self {
        Self { text: String::new(), names: Vec::new() }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.names.clear();
    }

    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.text.capacity()
    }

    /// Pins every key that is still current and lies wholly in the chunk `text`.
    pub(crate) fn pin_chunk(&mut self, stack: &mut Stack, lexer: &Lexer, text: &str) {
        self.drop_stale(stack);
        // Stopping at the first pinned frame keeps deep nesting in tiny chunks linear.
        let pinned = stack.outer.iter().rposition(|frame| frame.pinned).map_or(0, |at| at + 1);
        for depth in pinned..=stack.depth() {
            let frame = stack.frame(depth);
            if frame.kind == Kind::Object && frame.child >= lexer.origin().max(1) {
                self.names.push(Name { depth, offset: frame.child, start: self.text.len() });
                lexer.decode_again(text, frame.child, &mut self.text);
            }
        }
        stack.outer[pinned..].iter_mut().for_each(|frame| frame.pinned = true);
    }

    /// Pins the innermost key, which began in an earlier chunk.
    #[cold]
    pub(crate) fn pin_key(&mut self, stack: &Stack, key: &str) {
        self.drop_stale(stack);
        self.names.push(Name { depth: stack.depth(), offset: stack.child, start: self.text.len() });
        self.text.push_str(key);
    }

    fn drop_stale(&mut self, stack: &Stack) {
        while let Some(&name) = self.names.last() {
            let frame = stack.frame(name.depth);
            let is_open = name.depth <= stack.depth() && frame.kind == Kind::Object;
            if is_open && frame.child == name.offset {
                break;
            }
            self.names.pop();
            self.text.truncate(name.start);
        }
    }

    /// The pointer through the current children of the outermost `depth` containers.
    pub(crate) fn path(&self, stack: &Stack, depth: usize, lexer: &Lexer, text: &str) -> String {
        let (mut path, mut key) = (String::new(), String::new());
        let mut pinned = self.names.iter().enumerate();
        for frame in (1..=depth).map(|depth| stack.frame(depth)) {
            if frame.kind == Kind::Array {
                // Writing to a `String` cannot fail.
                let _ = write!(path, "/{}", frame.child);
            } else if frame.child >= lexer.origin() {
                key.clear();
                lexer.decode_again(text, frame.child, &mut key);
                push_token(&mut path, &key);
            } else if let Some((at, name)) = pinned.find(|(_, name)| name.offset == frame.child) {
                let end = self.names.get(at + 1).map_or(self.text.len(), |next| next.start);
                push_token(&mut path, &self.text[name.start..end]);
            }
        }
        path
    }
}
