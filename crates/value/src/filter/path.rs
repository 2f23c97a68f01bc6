//! The path that a filter is asked about.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use stackjson_parser::internal::push_token;

/// The way from the root to a value, which a [`Filter`](crate::Filter) is asked about.
///
/// It displays as a JSON Pointer. That takes time in proportion to its length, and every other
/// method takes constant time. In a selected record, the root is that record.
#[derive(Clone, Copy)]
pub struct Path<'p> {
    levels: &'p [Level],
    /// The keys of the levels, end to end.
    keys: &'p str,
}

/// An open container.
#[derive(Clone, Copy, Debug)]
struct Level {
    /// For an array, how many of its elements have begun. For an object, `None`.
    elements: Option<u64>,
    /// Where its current key starts among the keys.
    key_start: usize,
}

impl<'p> Path<'p> {
    /// The value's key, if it is a member of an object.
    #[inline]
    pub fn key(&self) -> Option<&'p str> {
        let level = self.levels.last().filter(|level| level.elements.is_none())?;
        self.keys.get(level.key_start..)
    }

    /// The value's index in the input, if it is an element of an array.
    #[inline]
    pub fn index(&self) -> Option<u64> {
        self.levels.last()?.elements?.checked_sub(1)
    }

    /// How many containers are around the value.
    #[inline]
    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    /// The path of the container that the value is in, or `None` for the root.
    #[inline]
    pub fn parent(&self) -> Option<Self> {
        let (last, levels) = self.levels.split_last()?;
        Some(Self { levels, keys: &self.keys[..last.key_start] })
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut token = String::new();
        for (depth, level) in self.levels.iter().enumerate() {
            if let Some(count) = level.elements {
                write!(f, "/{}", count.saturating_sub(1))?;
                continue;
            }
            let end = self.levels.get(depth + 1).map_or(self.keys.len(), |next| next.key_start);
            token.clear();
            push_token(&mut token, &self.keys[level.key_start..end]);
            f.write_str(&token)?;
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
    levels: Vec<Level>,
    keys: String,
}

impl PathStack {
    #[inline(always)]
    pub(super) fn view(&self) -> Path<'_> {
        Path { levels: &self.levels, keys: &self.keys }
    }

    #[inline(always)]
    pub(super) fn is_in_array(&self) -> bool {
        self.levels.last().is_some_and(|level| level.elements.is_some())
    }

    /// If the innermost container is an array, moves on to its next element and gives `true`.
    #[inline(always)]
    pub(super) fn next_element(&mut self) -> bool {
        let count = self.levels.last_mut().and_then(|level| level.elements.as_mut());
        count.map(|count| *count += 1).is_some()
    }

    /// Moves on to a member of the innermost container, which is an object.
    #[inline(always)]
    pub(super) fn set_key(&mut self, key: &str) {
        self.keys.truncate(self.levels.last().map_or(0, |level| level.key_start));
        self.keys.push_str(key);
    }

    #[inline(always)]
    pub(super) fn enter_array(&mut self) {
        self.levels.push(Level { elements: Some(0), key_start: self.keys.len() });
    }

    #[inline(always)]
    pub(super) fn enter_object(&mut self) {
        self.levels.push(Level { elements: None, key_start: self.keys.len() });
    }

    #[inline(always)]
    pub(super) fn leave(&mut self) {
        self.keys.truncate(self.levels.pop().map_or(0, |level| level.key_start));
    }

    pub(super) fn clear(&mut self) {
        self.levels.clear();
        self.keys.clear();
    }
}
