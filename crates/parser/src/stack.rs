//! The explicit stack that stands in for recursion.

use alloc::vec::Vec;

use crate::state::State;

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
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::Array => Kind::Array,
            Self::Object => Kind::Object,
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

/// What a frame stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Start,
    Array,
    Object,
}

impl Kind {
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

/// One level of nesting. The builder's state for it is in [`Held`](crate::assembly::Held).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) kind: Kind,
    /// Whether [`Names`](crate::path::Names) has dealt with this frame and all below it.
    pub(crate) pinned: bool,
    /// Which child is current: an array's index, or the offset of an object's key, which is zero
    /// before the first. That is all it costs to know the path of an error.
    pub(crate) child: u64,
}

#[derive(Debug)]
pub(crate) struct Stack {
    /// The innermost frame, kept apart so that it has a fixed address.
    pub(crate) kind: Kind,
    pub(crate) child: u64,
    /// The frames around it, starting with the `Start` frame.
    pub(crate) outer: Vec<Frame>,
}

impl Stack {
    pub(crate) const fn new() -> Self {
        Self { kind: Kind::Start, child: 0, outer: Vec::new() }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.kind, self.child) = (Kind::Start, 0);
        self.outer.clear();
    }

    /// How many containers are open.
    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        self.outer.len()
    }

    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        self.outer.len() != self.outer.capacity()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, container: Container) {
        self.outer.push(self.top());
        self.child = 0;
        self.kind = container.kind();
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) {
        if let Some(frame) = self.outer.pop() {
            (self.kind, self.child) = (frame.kind, frame.child);
        }
    }

    /// The frame that has `depth` containers at or around it.
    pub(crate) fn frame(&self, depth: usize) -> Frame {
        self.outer.get(depth).copied().unwrap_or(self.top())
    }

    #[inline(always)]
    fn top(&self) -> Frame {
        Frame { kind: self.kind, pinned: false, child: self.child }
    }
}
