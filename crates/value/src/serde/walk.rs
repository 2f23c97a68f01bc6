//! Steps through a tree in the order of its text, with the open containers on the heap.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use stackjson_builder::Str;
use stackjson_parser::internal::push_token;

use super::node_ref::NodeRef;

pub(super) struct Walk<'t, T: NodeRef<'t>> {
    /// It is apart from the others so that a tree of one level allocates nothing.
    innermost: Option<Level<'t, T>>,
    outer: Vec<Level<'t, T>>,
}

/// An open container: the children that it has left, and which of the others was the last.
enum Level<'t, T: NodeRef<'t>> {
    Array { rest: T::Elements, count: usize },
    Object { rest: T::Members, key: Option<Str<'t, 't>> },
}

impl<'t, T: NodeRef<'t>> Walk<'t, T> {
    pub(super) fn new() -> Self {
        Self { innermost: None, outer: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn is_open(&self) -> bool {
        self.innermost.is_some()
    }

    #[inline(always)]
    pub(super) fn enter_array(&mut self, rest: T::Elements) {
        self.outer.extend(self.innermost.replace(Level::Array { rest, count: 0 }));
    }

    #[inline(always)]
    pub(super) fn enter_object(&mut self, rest: T::Members) {
        self.outer.extend(self.innermost.replace(Level::Object { rest, key: None }));
    }

    /// The next child of the innermost container, with any key. If there is none, leaves that
    /// container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_child(&mut self) -> Option<(Option<Str<'t, 't>>, T)> {
        let child = match self.innermost.as_mut()? {
            Level::Array { rest, count } => {
                *count += 1;
                rest.next().map(|element| (None, element))
            }
            Level::Object { rest, key } => rest.next().map(|(name, value)| {
                *key = Some(name);
                (*key, value)
            }),
        };
        if child.is_none() {
            self.innermost = self.outer.pop();
        }
        child
    }

    /// The JSON Pointer to the value that was given, entered or left last.
    #[cold]
    pub(super) fn pointer(&self) -> String {
        let mut pointer = String::new();
        for level in self.outer.iter().chain(&self.innermost) {
            match level {
                Level::Array { count: 0, .. } | Level::Object { key: None, .. } => {}
                Level::Array { count, .. } => push_token(&mut pointer, &(count - 1).to_string()),
                Level::Object { key: Some(key), .. } => push_token(&mut pointer, key),
            }
        }
        pointer
    }
}
