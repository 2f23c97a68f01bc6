//! The builder for a [`Tree`]. The children of all open containers wait on two stacks, so each
//! container is made once, at its close and at its exact size.

use alloc::vec::Vec;
use core::{fmt, mem};

use stackjson_builder::{Builder, NumberRef, Span, Str};

use super::{Scalar, Tree};
use crate::repeats::first_positions;

/// The [`Builder`] for a [`Tree`], whose output is the root value.
///
/// # Panics
///
/// If a wrapper adds to a container, or ends it, while another that began later has children.
pub struct TreeBuilder<'a, T: Tree<'a>> {
    tree: T,
    elements: Vec<T::Value>,
    members: Vec<(T::Key, T::Value)>,
}

/// The part of a stack that has the children of one open container.
#[derive(Debug)]
pub struct Gathered {
    start: usize,
    end: usize,
}

impl Gathered {
    #[inline(always)]
    fn on<C>(stack: &[C]) -> Self {
        Self { start: stack.len(), end: stack.len() }
    }

    #[inline(always)]
    fn add<C>(&mut self, stack: &mut Vec<C>, child: C) {
        stack.push(child);
        self.end += 1;
        self.check_on_top(stack);
    }

    #[inline(always)]
    fn check_on_top<C>(&self, stack: &[C]) {
        assert!(
            self.end == stack.len(),
            "`TreeBuilder` needs inner containers to be ended or discarded first"
        );
    }
}

impl<'a, T: Tree<'a>> TreeBuilder<'a, T> {
    /// A builder that has not allocated.
    pub const fn new(tree: T) -> Self {
        Self { tree, elements: Vec::new(), members: Vec::new() }
    }

    /// Gives back your `Tree`, with whatever it has gathered, such as an arena.
    pub fn into_inner(self) -> T {
        self.tree
    }

    /// Leaves one member for each key from `start` on, given where each key first stands.
    #[cold]
    fn merge_repeats(&mut self, start: usize, firsts: &[usize]) {
        let mut members = self.members.split_off(start);
        for (position, &first) in firsts.iter().enumerate() {
            if let Ok([(_, earlier), (_, later)]) = members.get_disjoint_mut([first, position]) {
                mem::swap(earlier, later);
            }
        }
        for (position, member) in members.into_iter().enumerate() {
            if firsts[position] == position {
                self.members.push(member);
            } else {
                self.tree.take_apart(member.1);
            }
        }
    }
}

impl<'a, T: Tree<'a>> Builder<'a> for TreeBuilder<'a, T> {
    type Value = T::Value;
    type Array = Gathered;
    type Object = Gathered;
    type Key = T::Key;
    type Output = T::Value;
    type Error = T::Error;

    #[inline(always)]
    fn null(&mut self, _: Span) -> Result<T::Value, T::Error> {
        self.tree.scalar(Scalar::Null)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, _: Span) -> Result<T::Value, T::Error> {
        self.tree.scalar(Scalar::Bool(value))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Result<T::Value, T::Error> {
        self.tree.scalar(Scalar::Number(number))
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Result<T::Value, T::Error> {
        self.tree.scalar(Scalar::String(string))
    }

    #[inline]
    fn begin_array(&mut self, _: Span) -> Result<Gathered, T::Error> {
        Ok(Gathered::on(&self.elements))
    }

    #[inline(always)]
    fn element(&mut self, array: &mut Gathered, value: T::Value) -> Result<(), T::Error> {
        array.add(&mut self.elements, value);
        Ok(())
    }

    #[inline]
    fn end_array(&mut self, array: Gathered, _: Span) -> Result<T::Value, T::Error> {
        array.check_on_top(&self.elements);
        Ok(self.tree.array(self.elements.split_off(array.start)))
    }

    #[inline]
    fn begin_object(&mut self, _: Span) -> Result<Gathered, T::Error> {
        Ok(Gathered::on(&self.members))
    }

    #[inline(always)]
    fn key(&mut self, _: &mut Gathered, key: Str<'a, '_>, _: Span) -> Result<T::Key, T::Error> {
        Ok(key.into_cow().into())
    }

    #[inline(always)]
    fn member(
        &mut self,
        object: &mut Gathered,
        key: T::Key,
        value: T::Value,
    ) -> Result<(), T::Error> {
        object.add(&mut self.members, (key, value));
        Ok(())
    }

    fn end_object(&mut self, object: Gathered, _: Span) -> Result<T::Value, T::Error> {
        object.check_on_top(&self.members);
        if let Some(firsts) =
            first_positions(&self.members[object.start..], |(key, _)| key.as_ref())
        {
            self.merge_repeats(object.start, &firsts);
        }
        let mut members = self.members.drain(object.start..);
        let value = self.tree.object(&mut members);
        members.for_each(|(_, unwanted)| self.tree.take_apart(unwanted));
        Ok(value)
    }

    #[inline]
    fn finish(&mut self, root: T::Value) -> Result<T::Value, T::Error> {
        Ok(root)
    }

    fn discard_value(&mut self, value: T::Value) {
        self.tree.take_apart(value);
    }

    fn discard_array(&mut self, array: Gathered) {
        let start = array.start.min(self.elements.len());
        self.elements.drain(start..).for_each(|value| self.tree.take_apart(value));
    }

    fn discard_object(&mut self, object: Gathered) {
        let start = object.start.min(self.members.len());
        self.members.drain(start..).for_each(|(_, value)| self.tree.take_apart(value));
    }

    fn abandon(&mut self) {
        self.discard_array(Gathered { start: 0, end: 0 });
        self.discard_object(Gathered { start: 0, end: 0 });
    }
}

impl<'a, T: Tree<'a>> fmt::Debug for TreeBuilder<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TreeBuilder").finish_non_exhaustive()
    }
}
