//! Keeps track of how far each path has got, on the way to where the parser stands.
//!
//! A path with a descendant segment can be at several of its segments at once, and can reach one value
//! in several ways, for each of which RFC 9535 gives that value. So a value has a list of *matches*. A child
//! that no selector picks has just its container's matches for descendant segments, so only the root
//! and the values that have been picked need a list of their own.

use alloc::vec::Vec;

use super::query::{Child, Segment, Selector};

#[derive(Debug)]
pub(super) struct Matcher {
    paths: Vec<Vec<Segment>>,
    /// The lists of all levels, end to end. Each is in the order of the paths and their segments.
    matches: Vec<Match>,
    levels: Vec<Level>,
    /// Whether any path has a descendant segment, and whether any counts from the end of an array. Most
    /// have neither, and are spared the tests for them.
    pub(super) has_descendants: bool,
    pub(super) counts_from_end: bool,
}

#[derive(Clone, Copy, Debug)]
struct Match {
    path: usize,
    /// How many of its segments have led here.
    segments: usize,
    /// In how many ways.
    ways: u64,
}

/// A value that has a list of its own.
#[derive(Clone, Copy, Debug)]
struct Level {
    /// How many containers are around it.
    depth: usize,
    /// Where its list starts in `matches`.
    start: usize,
}

impl Matcher {
    pub(super) const EMPTY: Self = Self {
        paths: Vec::new(),
        matches: Vec::new(),
        levels: Vec::new(),
        has_descendants: false,
        counts_from_end: false,
    };

    pub(super) fn new(paths: Vec<Vec<Segment>>) -> Self {
        let segments = || paths.iter().flatten();
        let has_descendants = segments().any(|segment| segment.is_descendant);
        let counts_from_end = segments().flat_map(|it| &it.selectors).any(|it| it.reach() > 0);
        Self { paths, has_descendants, counts_from_end, ..Self::EMPTY }
    }

    /// Starts every path at the root value.
    pub(super) fn start_document(&mut self) {
        self.levels.clear();
        self.levels.push(Level { depth: 0, start: 0 });
        self.matches.clear();
        self.matches.extend((0..self.paths.len()).map(|path| Match { path, segments: 0, ways: 1 }));
    }

    /// Forgets the children so far of the container at `depth`, which counts from 1. Gives the depth of
    /// the innermost open container that has a list of its own.
    #[inline]
    pub(super) fn leave_children(&mut self, depth: usize) -> usize {
        debug_assert!(depth > 0, "the root always has a list");
        while let Some(level) = self.levels.pop_if(|level| level.depth >= depth) {
            self.matches.truncate(level.start);
        }
        self.innermost().depth + 1
    }

    /// Moves on to this child of the container at `depth`, and says whether any selector picks it. One
    /// that cannot tell yet does not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(&mut self, depth: usize, child: Child<'_>) -> bool {
        let is_direct = self.leave_children(depth) == depth;
        let (start, mut is_picked) = (self.matches.len(), false);
        for at in self.innermost().start..start {
            let so_far = self.matches[at];
            let Some(segment) = self.next_segment(so_far, is_direct) else { continue };
            let picks = segment.selectors.iter().filter(|it| it.picks(child) == Some(true)).count();
            if segment.is_descendant {
                self.add(start, so_far);
            }
            if picks > 0 {
                let ways = so_far.ways.saturating_mul(picks as u64);
                self.add(start, Match { segments: so_far.segments + 1, ways, ..so_far });
                is_picked = true;
            }
        }
        if is_picked {
            self.levels.push(Level { depth, start });
        } else {
            self.matches.truncate(start);
        }
        is_picked
    }

    /// The selectors for the children of the container at `depth`. No child of it may have been
    /// entered since `leave_children`.
    #[inline]
    pub(super) fn selectors(&self, depth: usize) -> impl Iterator<Item = &Selector> {
        let level = self.innermost();
        let next = move |&so_far| self.next_segment(so_far, level.depth + 1 == depth);
        self.matches[level.start..].iter().filter_map(next).flat_map(|segment| &segment.selectors)
    }

    /// For the value that has just been entered, inside `depth` containers: the path that it answers
    /// after it has been given `given` times, if any.
    #[inline]
    pub(super) fn answer(&self, depth: usize, mut given: u64) -> Option<usize> {
        let level = Some(self.innermost()).filter(|level| level.depth == depth)?;
        let whole = self.matches[level.start..]
            .iter()
            .filter(|it| it.segments == self.paths[it.path].len());
        for answer in whole {
            let Some(left) = given.checked_sub(answer.ways) else { return Some(answer.path) };
            given = left;
        }
        None
    }

    #[inline]
    fn innermost(&self) -> Level {
        *self.levels.last().expect("a document has been started")
    }

    /// The segment that takes a match further. Below the children of its own value, only a
    /// descendant segment does.
    #[inline]
    fn next_segment(&self, so_far: Match, is_direct: bool) -> Option<&Segment> {
        self.paths[so_far.path]
            .get(so_far.segments)
            .filter(|segment| is_direct || segment.is_descendant)
    }

    /// Adds to the list that begins at `start`.
    #[inline]
    fn add(&mut self, start: usize, new: Match) {
        match self.matches[start..].last_mut() {
            Some(last) if (last.path, last.segments) == (new.path, new.segments) => {
                last.ways = last.ways.saturating_add(new.ways);
            }
            _ => self.matches.push(new),
        }
    }
}
