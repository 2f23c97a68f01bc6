//! The path of an error, stored so that making an error does not cost the length of its path.
//!
//! A visitor may swallow an error for every element of an array that lies under one very long key.
//! If each error copied its path, that would be quadratic. So a path is a chain of pieces, and
//! shares all that it has in common with the path of the error before. It is joined into one string
//! only if the caller asks for that.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::{fmt, iter};
use std::sync::OnceLock;

use crate::grammar::Machine;

/// How many bytes at each end of a long path are enough to display it.
const END_BYTES: usize = 512;

/// A JSON Pointer.
#[derive(Default)]
pub(crate) struct Path {
    chain: Chain,
    joined: OnceLock<Box<str>>,
}

/// The first `len` bytes of the text that ends with the piece `last`.
#[derive(Clone, Default)]
struct Chain {
    last: Option<Arc<Piece>>,
    len: usize,
}

struct Piece {
    before: Chain,
    /// The first `END_BYTES` of `before`, so that displaying a path need not walk all of it.
    head: Box<str>,
    text: Box<str>,
}

impl Chain {
    const EMPTY: Self = Self { last: None, len: 0 };

    /// The text of each piece, from the last to the first.
    fn texts(&self) -> impl Iterator<Item = &str> {
        iter::successors(Some(self), |chain| Some(&chain.last.as_ref()?.before)).map_while(
            |chain| {
                let piece = chain.last.as_ref()?;
                Some(&piece.text[..chain.len - piece.before.len])
            },
        )
    }

    /// About the first `END_BYTES` of the text.
    fn head(&self) -> String {
        let mut head = self.last.as_ref().map_or_else(String::new, |piece| (*piece.head).into());
        let text = self.texts().next().unwrap_or_default();
        let wanted = END_BYTES.saturating_sub(head.len());
        let end = (wanted..text.len()).find(|&at| text.is_char_boundary(at));
        head.push_str(&text[..end.unwrap_or(text.len())]);
        head
    }

    /// About the last `len` bytes of the text.
    fn tail(&self, mut len: usize) -> String {
        let parts = self.texts().map_while(|text| {
            let start = (0..=text.len().saturating_sub(len)).rfind(|&at| text.is_char_boundary(at));
            let part = &text[start.unwrap_or(0)..];
            len = len.saturating_sub(part.len());
            (!part.is_empty()).then_some(part)
        });
        parts.collect::<Vec<_>>().into_iter().rev().collect()
    }

    fn push(&mut self, text: String) {
        if !text.is_empty() {
            let piece = Piece { head: self.head().into(), before: self.clone(), text: text.into() };
            *self = Self { len: self.len + piece.text.len(), last: Some(Arc::new(piece)) };
        }
    }

    fn truncate(&mut self, len: usize) {
        while let Some(piece) = self.last.take_if(|piece| piece.before.len >= len) {
            self.last.clone_from(&piece.before.last);
        }
        self.len = len;
    }
}

/// Unlinks the pieces in a loop, since a chain can be as long as the nesting is deep.
impl Drop for Piece {
    fn drop(&mut self) {
        let mut before = self.before.last.take();
        while let Some(mut piece) = before.and_then(Arc::into_inner) {
            before = piece.before.last.take();
        }
    }
}

impl Path {
    pub(crate) fn as_str(&self) -> &str {
        match self.chain.texts().next().unwrap_or_default() {
            only if only.len() == self.chain.len => only,
            _ => self.joined.get_or_init(|| self.chain.tail(self.chain.len).into()),
        }
    }

    /// The path with the middle left out if it is long, which displays just as the whole would.
    pub(crate) fn abridged(&self) -> Cow<'_, str> {
        if self.chain.len <= 4 * END_BYTES {
            return self.as_str().into();
        }
        (self.chain.head() + self.chain.tail(END_BYTES).as_str()).into()
    }
}

impl From<String> for Path {
    fn from(text: String) -> Self {
        let mut path = Self::default();
        path.chain.push(text);
        path
    }
}

impl Clone for Path {
    fn clone(&self) -> Self {
        Self { chain: self.chain.clone(), joined: OnceLock::new() }
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Path {}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.abridged().fmt(f)
    }
}

/// The path of a parser's last error, for the next error to share.
pub(crate) struct PathCache {
    chain: Chain,
    /// How long the path is after each of its segments.
    ends: Vec<usize>,
}

impl PathCache {
    pub(crate) const fn new() -> Self {
        Self { chain: Chain::EMPTY, ends: Vec::new() }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.ends.capacity() > 0 {
            *self = Self::new();
        }
    }

    /// The path of `depth` segments. `depth` is the machine's depth, or one less.
    /// `push_segment` appends the segment at a given depth.
    pub(crate) fn path(
        &mut self,
        machine: &mut Machine,
        depth: usize,
        push_segment: impl Fn(&Machine, &mut String, usize),
    ) -> Path {
        let first_new = machine.stack.visit_new_frames(|frame| &mut frame.is_in_error_path).max(1);
        self.ends.truncate(first_new - 1);
        self.chain.truncate(self.ends.last().copied().unwrap_or(0));
        let mut text = String::new();
        for depth in first_new..=depth {
            push_segment(machine, &mut text, depth);
            self.ends.push(self.chain.len + text.len());
        }
        self.chain.push(text);
        Path { chain: self.chain.clone(), joined: OnceLock::new() }
    }
}

impl fmt::Debug for PathCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PathCache").field("ends", &self.ends).finish_non_exhaustive()
    }
}
