//! The place that a walk through a tree has reached, with the open containers on the heap.

use alloc::string::{String, ToString};

use stackjson_parser::internal::PointerToken;

use super::node_ref::{NodeRef, Shape};

/// The children that an open container has left.
pub(super) enum Rest<'t, T: NodeRef<'t>> {
    Elements(T::Elements),
    Members(T::Members),
}

/// The JSON Pointer to the child that was taken last, given the root and its open containers.
#[cold]
pub(super) fn pointer<'t, T: NodeRef<'t>>(mut node: T, open: &[Rest<'t, T>]) -> String {
    let mut pointer = String::new();
    for rest in open {
        let (token, child) = match (node.shape(), rest) {
            (Shape::Array(all), Rest::Elements(rest)) => {
                last_taken(all.enumerate(), rest).map(|(index, child)| (index.to_string(), child))
            }
            (Shape::Object(all), Rest::Members(rest)) => {
                last_taken(all, rest).map(|(key, child)| (key.to_string(), child))
            }
            _ => None,
        }
        .expect("a child has been taken from each open container");
        PointerToken::push(&mut pointer, &token);
        node = child;
    }
    pointer
}

/// The item of `all` that comes just before those that `rest` has left.
fn last_taken<I: Iterator>(mut all: I, rest: &impl Iterator) -> Option<I::Item> {
    all.nth(all.size_hint().0.checked_sub(rest.size_hint().0 + 1)?)
}
