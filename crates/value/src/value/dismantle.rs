//! Drops a tree without recursion.
//!
//! An array or map with no grandchildren is dropped in the usual way. Any other comes here, where
//! each nested container is emptied onto a heap stack before it is dropped.

use alloc::vec::{self, Vec};
use core::iter;

use crate::{Value, map};

enum Children {
    Elements(vec::IntoIter<Value>),
    Members(map::IntoIter),
}

pub(crate) fn elements(elements: Vec<Value>) {
    drop_all(Children::Elements(elements.into_iter()));
}

pub(crate) fn members(members: map::IntoIter) {
    drop_all(Children::Members(members));
}

fn drop_all(mut children: Children) {
    let mut outer = Vec::new();
    loop {
        let nested = match &mut children {
            Children::Elements(elements) => elements.find_map(into_children),
            Children::Members(members) => {
                iter::from_fn(|| members.next_value()).find_map(into_children)
            }
        };
        children = match nested {
            Some(nested) => {
                outer.push(children);
                nested
            }
            None => match outer.pop() {
                Some(parent) => parent,
                None => return,
            },
        };
    }
}

#[inline(always)]
fn into_children(value: Value) -> Option<Children> {
    match value {
        Value::Array(array) => Some(Children::Elements(array.into_iter())),
        Value::Object(map) => Some(Children::Members(map.into_iter())),
        Value::String(string) => {
            drop(string);
            None
        }
        Value::Number(number) => {
            drop(number);
            None
        }
        Value::Null | Value::Bool(_) => None,
    }
}
