//! The path of an error, in a build without `std`. Sharing paths as `path.rs` does takes a cell
//! that is `Sync` and can be filled late, which `core` lacks. So here each error has its own copy.

use alloc::borrow::Cow;
use alloc::string::String;

use crate::grammar::Machine;

/// A JSON Pointer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Path(String);

impl Path {
    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn abridged(&self) -> Cow<'_, str> {
        self.as_str().into()
    }
}

impl From<String> for Path {
    fn from(text: String) -> Self {
        Self(text)
    }
}

/// Makes paths, and keeps nothing.
#[derive(Debug)]
pub(crate) struct PathCache;

#[allow(clippy::unused_self, reason = "the methods match those in `path.rs`")]
impl PathCache {
    pub(crate) const fn new() -> Self {
        Self
    }

    pub(crate) fn clear(&mut self) {}

    /// The path of `depth` segments. `push_segment` appends the segment at a given depth.
    pub(crate) fn path(
        &mut self,
        machine: &mut Machine,
        depth: usize,
        push_segment: impl Fn(&Machine, &mut String, usize),
    ) -> Path {
        let mut text = String::new();
        (1..=depth).for_each(|depth| push_segment(machine, &mut text, depth));
        Path(text)
    }
}
