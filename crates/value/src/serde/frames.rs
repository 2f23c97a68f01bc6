//! Looks at a tree on behalf of functions that recurse.
//!
//! A tree's own methods are always inlined, and an unoptimised build gives each of their
//! temporaries a place in the caller's frame. Called through these, they take that room only
//! briefly, so that 1,024 levels fit on a default thread.

use stackjson_parser::raw::Container;

use crate::serde::tree::{Shape, Tree};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn container<'t>(node: &impl Tree<'t>) -> Option<Container> {
    match node.shape() {
        Shape::Array(_) => Some(Container::Array),
        Shape::Object(_) => Some(Container::Object),
        _ => None,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn elements<'t, T: Tree<'t>>(array: &T) -> T::Elements {
    let Shape::Array(elements) = array.shape() else { unreachable!("it was seen to be an array") };
    elements
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn members<'t, T: Tree<'t>>(object: &T) -> T::Members {
    let Shape::Object(members) = object.shape() else {
        unreachable!("it was seen to be an object")
    };
    members
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn next<I: Iterator>(children: &mut I) -> Option<I::Item> {
    children.next()
}
