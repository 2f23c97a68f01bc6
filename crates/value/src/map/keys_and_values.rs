//! Iterators over only the keys or only the values.
//!
//! They have names because an `impl Iterator` is assumed to have a destructor, and so would keep
//! the map borrowed all through `if let Some(key) = map.keys().next().cloned() { .. }`.

use alloc::string::String;
use core::iter::FusedIterator;

use super::{IntoIter, Iter, IterMut};
use crate::Value;

/// The keys of a [`Map`](super::Map).
#[derive(Clone, Debug)]
pub struct Keys<'m>(pub(super) Iter<'m>);

/// The values of a [`Map`](super::Map), by reference.
#[derive(Clone, Debug)]
pub struct Values<'m>(pub(super) Iter<'m>);

/// The values of a [`Map`](super::Map), by mutable reference.
#[derive(Debug)]
pub struct ValuesMut<'m>(pub(super) IterMut<'m>);

/// The values of a [`Map`](super::Map), by value.
#[derive(Debug)]
pub struct IntoValues(pub(super) IntoIter);

macro_rules! iterates {
    ($($name:ident $(<$map:lifetime>)?, $item:ty, $field:tt;)*) => {$(
        impl$(<$map>)? Iterator for $name$(<$map>)? {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map(|member| member.$field)
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl$(<$map>)? DoubleEndedIterator for $name$(<$map>)? {
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map(|member| member.$field)
            }
        }

        impl$(<$map>)? ExactSizeIterator for $name$(<$map>)? {}

        impl$(<$map>)? FusedIterator for $name$(<$map>)? {}
    )*};
}

iterates! {
    Keys<'m>, &'m String, 0;
    Values<'m>, &'m Value, 1;
    ValuesMut<'m>, &'m mut Value, 1;
    IntoValues, Value, 1;
}
