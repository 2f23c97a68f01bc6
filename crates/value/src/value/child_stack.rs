//! Holds the children of the containers that a [`ValueBuilder`](super::ValueBuilder) has open.
//!
//! The children share one stack, so that each container is allocated once, when it ends and at its
//! exact size. The parser only ever adds to the innermost container, whose children are on top.
//!
//! A wrapper may instead fill two containers in turn, or leave one unfinished. So each container
//! knows which part of the stack is its own. If that part is not on top when it is needed, it moves
//! to a vector of its own, and no container ever receives the children of another.

use alloc::vec::Vec;
use core::mem;

/// The state of an array or object that a [`ValueBuilder`](super::ValueBuilder) is filling.
#[derive(Debug)]
pub struct OpenContainer {
    /// The children are `stack[first..end]`, or `moved[first]` if `end` is [`MOVED`].
    first: usize,
    end: usize,
    /// The stack's `generation` when the container began.
    generation: u32,
    /// Whether the last child of an object is a key that still waits for its value.
    pub(super) has_waiting_key: bool,
}

/// No stack is this long, so a container that has moved never seems to be on top.
const MOVED: usize = usize::MAX;

/// A child of a container: an element or a member.
pub(super) trait Child {
    /// Fills a place on the stack, and owns no memory.
    const PLACEHOLDER: Self;
    /// How many children the stack has room for at first. Most objects in small messages fit.
    const FIRST_CAPACITY: usize;
}

#[derive(Debug)]
pub(super) struct ChildStack<T> {
    stack: Vec<T>,
    moved: Vec<Vec<T>>,
    /// How many times the stack has been cleared, which makes every older container invalid.
    generation: u32,
}

impl<T: Child> ChildStack<T> {
    pub(super) const fn new() -> Self {
        Self { stack: Vec::new(), moved: Vec::new(), generation: 0 }
    }

    #[inline(always)]
    pub(super) fn begin(&self) -> OpenContainer {
        let (top, generation) = (self.stack.len(), self.generation);
        OpenContainer { first: top, end: top, generation, has_waiting_key: false }
    }

    /// Adds a placeholder for a child, and gives a reference to it.
    #[inline(always)]
    pub(super) fn push(&mut self, container: &mut OpenContainer) -> &mut T {
        if container.end != self.stack.len() || self.stack.len() == self.stack.capacity() {
            return self.push_slowly(container);
        }
        container.end += 1;
        push_placeholder(&mut self.stack)
    }

    /// Adds a placeholder when the stack is full, or the container is not on top of it.
    #[cold]
    #[inline(never)]
    fn push_slowly(&mut self, container: &mut OpenContainer) -> &mut T {
        if container.end != self.stack.len() {
            return push_placeholder(self.move_out(container));
        }
        self.stack.reserve(T::FIRST_CAPACITY);
        container.end += 1;
        push_placeholder(&mut self.stack)
    }

    /// The last child of a container that is known to have one.
    #[inline(always)]
    pub(super) fn last_mut(&mut self, container: &mut OpenContainer) -> &mut T {
        let is_on_top = container.end == self.stack.len();
        let children = if is_on_top { &mut self.stack } else { self.move_out(container) };
        children.last_mut().expect("the container has a child")
    }

    /// Drops the last child of a container that is known to have one.
    pub(super) fn pop(&mut self, container: &mut OpenContainer) {
        if container.end == self.stack.len() {
            container.end -= 1;
            self.stack.pop();
        } else {
            self.move_out(container).pop();
        }
    }

    /// Ends a container, and gives its children.
    #[inline(always)]
    pub(super) fn end(&mut self, container: OpenContainer) -> Vec<T> {
        const HUGE: usize = 4096;
        let OpenContainer { first, end, generation, .. } = container;
        if end != self.stack.len() || generation != self.generation {
            return self.end_out_of_order(container);
        }
        if end == first {
            return Vec::new();
        }
        if end - first < HUGE.max(first) {
            return self.stack.split_off(first);
        }
        // A huge container takes the stack's own buffer, so that its children are not held twice.
        let outer = self.stack.drain(..first).collect();
        let mut children = mem::replace(&mut self.stack, outer);
        children.shrink_to_fit();
        children
    }

    /// Drops the children of every open container.
    pub(super) fn clear(&mut self) {
        self.stack.clear();
        self.moved.clear();
        self.generation = self.generation.wrapping_add(1);
    }

    #[cold]
    #[inline(never)]
    fn end_out_of_order(&mut self, mut container: OpenContainer) -> Vec<T> {
        let children = mem::take(self.move_out(&mut container));
        if container.first + 1 == self.moved.len() {
            self.moved.pop();
        }
        children
    }

    /// Gives a container's children a vector of their own, unless they have one.
    #[cold]
    #[inline(never)]
    fn move_out(&mut self, container: &mut OpenContainer) -> &mut Vec<T> {
        assert!(
            container.generation == self.generation,
            "`ValueBuilder` was given an array or object from before the last call to `abandon`"
        );
        if container.end != MOVED {
            // The range of an empty container may be past the top of the stack by now.
            let take = |at| mem::replace(&mut self.stack[at], T::PLACEHOLDER);
            let children = (container.first..container.end).map(take).collect();
            (container.first, container.end) = (self.moved.len(), MOVED);
            self.moved.push(children);
        }
        &mut self.moved[container.first]
    }
}

#[inline(always)]
fn push_placeholder<T: Child>(children: &mut Vec<T>) -> &mut T {
    let position = children.len();
    children.push(T::PLACEHOLDER);
    &mut children[position]
}

impl<T: Child> Default for ChildStack<T> {
    fn default() -> Self {
        Self::new()
    }
}
