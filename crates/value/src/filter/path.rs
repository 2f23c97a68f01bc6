//! The path that a filter is asked about.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use stackjson_parser::internal::PointerToken;

/// The way from the root to a value, which a [`Filter`](crate::Filter) is asked about.
///
/// It displays as a JSON Pointer. That takes time in proportion to its length, and every other
/// method takes constant time. In a selected record, the root is that record.
#[derive(Clone, Copy)]
pub struct Path<'p> {
    /// The step to each container around the value, of which the first is [`Step::Root`].
    outer: &'p [Level],
    /// The keys of those steps, end to end, and perhaps more.
    keys: &'p str,
    last: Level,
    /// The key of the last step, if it has one.
    key: &'p str,
}

/// The step from a container to its current child.
#[derive(Clone, Copy, Debug, Default)]
struct Level {
    step: Step,
    /// Where its key starts among the keys, or would.
    key_start: usize,
}

#[derive(Clone, Copy, Debug, Default)]
enum Step {
    #[default]
    Root,
    Member,
    /// Holds how many elements have begun.
    Element(u64),
}

impl<'p> Path<'p> {
    /// The value's key, if it is a member of an object.
    #[inline]
    pub fn key(&self) -> Option<&'p str> {
        matches!(self.last.step, Step::Member).then_some(self.key)
    }

    /// The value's index in the input, if it is an element of an array.
    #[inline]
    pub fn index(&self) -> Option<u64> {
        let Step::Element(begun) = self.last.step else { return None };
        begun.checked_sub(1)
    }

    /// How many containers are around the value.
    #[inline]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The path of the container that the value is in, or `None` for the root.
    #[inline]
    pub fn parent(&self) -> Option<Self> {
        let (&last, outer) = self.outer.split_last()?;
        let key = &self.keys[last.key_start..self.last.key_start];
        Some(Self { outer, keys: self.keys, last, key })
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let paths: Vec<_> = core::iter::successors(Some(*self), Self::parent).collect();
        let mut token = String::new();
        for path in paths.iter().rev() {
            if let Some(index) = path.index() {
                write!(f, "/{index}")?;
            } else if let Some(key) = path.key() {
                token.clear();
                PointerToken::push(&mut token, key);
                f.write_str(&token)?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        alloc::string::ToString::to_string(self).fmt(f)
    }
}

/// The containers that a filter has open, each with its current child.
#[derive(Debug, Default)]
pub(super) struct PathStack {
    outer: Vec<Level>,
    last: Level,
    keys: String,
}

impl PathStack {
    #[inline(always)]
    fn view<'p>(&'p self, last: Level, key: &'p str) -> Path<'p> {
        Path { outer: &self.outer, keys: &self.keys, last, key }
    }

    #[inline(always)]
    pub(super) fn is_in_array(&self) -> bool {
        matches!(self.last.step, Step::Element(_))
    }

    /// If the innermost container is an array, moves on to its next element.
    #[inline(always)]
    pub(super) fn next_element(&mut self) -> Option<Path<'_>> {
        let Step::Element(begun) = &mut self.last.step else { return None };
        *begun += 1;
        Some(self.view(self.last, ""))
    }

    /// The path of a member of the innermost container, which is an object.
    #[inline(always)]
    pub(super) fn member<'p>(&'p self, key: &'p str) -> Path<'p> {
        self.view(Level { step: Step::Member, ..self.last }, key)
    }

    /// Keeps that member's key, for the paths of any values inside it.
    #[inline(always)]
    pub(super) fn keep_key(&mut self, key: &str) {
        self.keys.truncate(self.last.key_start);
        self.keys.push_str(key);
    }

    #[inline(always)]
    pub(super) fn enter_array(&mut self) {
        self.enter(Step::Element(0));
    }

    #[inline(always)]
    pub(super) fn enter_object(&mut self) {
        self.enter(Step::Member);
    }

    #[inline(always)]
    fn enter(&mut self, step: Step) {
        self.outer.push(self.last);
        self.last = Level { step, key_start: self.keys.len() };
    }

    #[inline(always)]
    pub(super) fn leave(&mut self) {
        self.keys.truncate(self.last.key_start);
        self.last = self.outer.pop().unwrap_or_default();
    }

    pub(super) fn clear(&mut self) {
        self.outer.clear();
        self.last = Level::default();
        self.keys.clear();
    }
}
