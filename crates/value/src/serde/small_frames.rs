//! Accessors of a tree that keep the stack frames of recursive functions small.
//!
//! A tree's own methods are always inlined, and an unoptimised build gives each of their
//! temporaries a place in the caller's frame. Called through these functions, they take that room
//! only during the call, so that 1,024 levels fit on a default thread.

use stackjson_parser::internal::Container;

use super::node_ref::{NodeRef, Shape};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn container<'t>(node: &impl NodeRef<'t>) -> Option<Container> {
    match node.shape() {
        Shape::Array(_) => Some(Container::Array),
        Shape::Object(_) => Some(Container::Object),
        _ => None,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn elements<'t, T: NodeRef<'t>>(array: &T) -> T::Elements {
    let Shape::Array(elements) = array.shape() else { unreachable!("it was seen to be an array") };
    elements
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn members<'t, T: NodeRef<'t>>(object: &T) -> T::Members {
    let Shape::Object(members) = object.shape() else {
        unreachable!("it was seen to be an object")
    };
    members
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn next<I: Iterator>(children: &mut I) -> Option<I::Item> {
    children.next()
}
