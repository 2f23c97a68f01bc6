//! Drops a tree without recursion.
//!
//! An array or map with no grandchildren is dropped in the usual way. Any other comes here, where
//! the children of each container are taken out of it and dropped in order. When a child has
//! children of its own, its remaining siblings wait on a heap stack.

use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::mem;

use crate::Value;
use crate::map::{IntoValues, Key};

/// The children of a container that have not been dropped yet.
pub(crate) enum Children {
    Elements(vec::IntoIter<Value>),
    ListMembers(vec::IntoIter<(Key, Value)>),
    /// Boxed because it is rare, and would make the other two slower to move.
    TableMembers(Box<IntoValues>),
}

pub(crate) fn drop_all(mut children: Children) {
    let mut waiting = Vec::new();
    loop {
        let nested = match &mut children {
            Children::Elements(elements) => drop_until_nested(elements),
            Children::ListMembers(members) => drop_until_nested(members.map(|(_, value)| value)),
            Children::TableMembers(values) => drop_until_nested(values),
        };
        children = match nested {
            Some(nested) => {
                waiting.push(children);
                nested
            }
            None => match waiting.pop() {
                Some(siblings) => siblings,
                None => return,
            },
        };
    }
}

/// Drops values until one has children that need a drop, and gives those children.
#[inline(always)]
fn drop_until_nested(values: impl Iterator<Item = Value>) -> Option<Children> {
    for value in values {
        match value {
            Value::Null | Value::Bool(_) => {}
            Value::Number(number) => drop(number),
            Value::String(string) => drop(string),
            Value::Array(array) => {
                let elements = array.into_vec();
                if elements.iter().any(may_own_memory) {
                    return Some(Children::Elements(elements.into_iter()));
                }
                // This only frees the buffer, which is all that an array of numbers needs.
                elements.into_iter().for_each(mem::forget);
            }
            Value::Object(map) => return Some(map.into_children()),
        }
    }
    None
}

#[inline(always)]
fn may_own_memory(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(_) => false,
        Value::Number(number) => number.is_text(),
        Value::String(_) | Value::Array(_) | Value::Object(_) => true,
    }
}
