//! The explicit stack that stands in for recursion.

use alloc::vec::Vec;

use stackjson_lexer::internal::Mark;

use super::state::State;

/// A value that has children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// `[...]`
    Array,
    /// `{...}`
    Object,
}

impl Container {
    #[inline(always)]
    pub(crate) fn frame_kind(self) -> FrameKind {
        match self {
            Self::Array => FrameKind::Array,
            Self::Object => FrameKind::Object,
        }
    }

    #[inline(always)]
    pub(crate) fn closing_mark(self) -> Mark {
        match self {
            Self::Array => Mark(b']'),
            Self::Object => Mark(b'}'),
        }
    }

    /// The state just after a comma in it.
    #[inline(always)]
    pub(crate) fn child_state(self) -> State {
        match self {
            Self::Array => State::Element,
            Self::Object => State::Key,
        }
    }

    /// The state just after its opening bracket.
    #[inline(always)]
    pub(crate) fn first_state(self) -> State {
        match self {
            Self::Array => State::ArrayFirst,
            Self::Object => State::ObjectFirst,
        }
    }
}

/// What a frame stands for. `Start` is the bottom frame, which holds the root value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrameKind {
    Start,
    Array,
    Object,
}

impl FrameKind {
    #[inline(always)]
    pub(crate) fn before_value(self) -> State {
        match self {
            Self::Start => State::Root,
            Self::Array => State::Element,
            Self::Object => State::MemberValue,
        }
    }

    #[inline(always)]
    pub(crate) fn after_value(self) -> State {
        match self {
            Self::Start => State::End,
            Self::Array => State::ArrayNext,
            Self::Object => State::ObjectNext,
        }
    }

    pub(crate) fn container(self) -> Option<Container> {
        match self {
            Self::Start => None,
            Self::Array => Some(Container::Array),
            Self::Object => Some(Container::Object),
        }
    }
}

/// One level of nesting. A builder's own state for it is kept apart, in a `BuilderStack`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) kind: FrameKind,
    /// Whether the keys of this frame and of all around it have been copied out of their chunks.
    pub(super) is_key_saved: bool,
    /// Whether the path of the last error runs through this frame and all around it.
    #[cfg_attr(not(feature = "std"), allow(dead_code, reason = "paths are not shared"))]
    pub(crate) is_in_error_path: bool,
    /// Which child is current: an array's index, or the offset of an object's key, which is zero
    /// before the first. The path of an error is worked out from these.
    pub(crate) child: u64,
}

#[derive(Debug)]
pub(crate) struct Stack {
    /// The innermost frame, kept apart so that it has a fixed address.
    pub(crate) kind: FrameKind,
    pub(crate) child: u64,
    /// The frames around it, starting with the `Start` frame.
    outer: Vec<Frame>,
}

impl Stack {
    pub(crate) const fn new() -> Self {
        Self { kind: FrameKind::Start, child: 0, outer: Vec::new() }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.kind, self.child) = (FrameKind::Start, 0);
        self.outer.clear();
    }

    /// How many containers are open.
    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Whether the container at `depth` is an open object that has had a key.
    #[inline(always)]
    pub(super) fn has_key_at(&self, depth: usize) -> bool {
        if depth == self.depth() {
            return self.kind == FrameKind::Object && self.child != 0;
        }
        self.outer.get(depth).is_some_and(|frame| frame.kind == FrameKind::Object)
    }

    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        self.outer.len() != self.outer.capacity()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, container: Container) {
        self.outer.push(self.top());
        self.child = 0;
        self.kind = container.frame_kind();
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        debug_assert!(self.depth() > 0, "the `Start` frame is never popped");
        if let Some(frame) = self.outer.pop() {
            (self.kind, self.child) = (frame.kind, frame.child);
        }
    }

    #[inline]
    pub(super) fn allocated_bytes(&self) -> usize {
        self.outer.capacity() * size_of::<Frame>()
    }

    /// Flags the outer frames that are not flagged yet, and gives the depth of the outermost of them.
    /// A caller that starts there handles each frame once.
    pub(crate) fn visit_new_frames(&mut self, flag: impl Fn(&mut Frame) -> &mut bool) -> usize {
        let is_new = |frame: &mut Frame| !core::mem::replace(flag(frame), true);
        self.depth() - self.outer.iter_mut().rev().map(is_new).take_while(|&new| new).count()
    }

    /// The frame at `depth`. The `Start` frame is at zero, and the root container at one.
    pub(crate) fn frame(&self, depth: usize) -> Frame {
        debug_assert!(depth <= self.depth());
        self.outer.get(depth).copied().unwrap_or(self.top())
    }

    #[inline(always)]
    fn top(&self) -> Frame {
        Frame { kind: self.kind, is_key_saved: false, is_in_error_path: false, child: self.child }
    }
}
