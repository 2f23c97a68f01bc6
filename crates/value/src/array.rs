use alloc::vec::{self, Vec};
use core::mem::{self, ManuallyDrop};
use core::ops::{Deref, DerefMut};
use core::{fmt, slice};

use crate::value::Value;
use crate::value::iterative_drop::{Children, drop_all};

/// The elements of a JSON array. It dereferences to `Vec<Value>`, and converts to and from one.
///
/// It exists to be dropped without recursion, while [`Value`] can still be matched by move.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::{Array, Value};
///
/// let mut array = Array::new();
/// array.push(1.into());
/// assert_eq!(Value::Array(array).to_string(), "[1]");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Array(Vec<Value>);

impl Array {
    /// An empty array, which has not allocated.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// The elements.
    #[inline]
    pub fn into_vec(self) -> Vec<Value> {
        // What is left owns nothing, so its drop would only cost time.
        mem::take(&mut ManuallyDrop::new(self).0)
    }
}

/// Like `shrink_to_fit`, but a short vector moves to a new buffer. Cutting the old one in two would
/// leave a gap that is too small for the next vector that grows.
pub(crate) fn free_spare_room<T>(children: &mut Vec<T>) {
    const MAX_MOVED: usize = 4096;
    if children.len() < children.capacity() && children.len() <= MAX_MOVED {
        let mut exact = Vec::with_capacity(children.len());
        exact.append(children);
        *children = exact;
    }
    children.shrink_to_fit();
}

impl Drop for Array {
    #[inline]
    fn drop(&mut self) {
        if self.0.iter().any(Value::has_children) {
            drop_all(Children::Elements(mem::take(&mut self.0).into_iter()));
        }
    }
}

impl Deref for Array {
    type Target = Vec<Value>;

    #[inline]
    fn deref(&self) -> &Vec<Value> {
        &self.0
    }
}

impl DerefMut for Array {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<Value> {
        &mut self.0
    }
}

impl From<Vec<Value>> for Array {
    #[inline]
    fn from(elements: Vec<Value>) -> Self {
        Self(elements)
    }
}

impl From<Array> for Vec<Value> {
    fn from(array: Array) -> Self {
        array.into_vec()
    }
}

impl FromIterator<Value> for Array {
    fn from_iter<I: IntoIterator<Item = Value>>(elements: I) -> Self {
        Self(Vec::from_iter(elements))
    }
}

impl Extend<Value> for Array {
    fn extend<I: IntoIterator<Item = Value>>(&mut self, elements: I) {
        self.0.extend(elements);
    }
}

impl IntoIterator for Array {
    type Item = Value;
    type IntoIter = vec::IntoIter<Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'v> IntoIterator for &'v Array {
    type Item = &'v Value;
    type IntoIter = slice::Iter<'v, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'v> IntoIterator for &'v mut Array {
    type Item = &'v mut Value;
    type IntoIter = slice::IterMut<'v, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}

impl PartialEq<Vec<Value>> for Array {
    fn eq(&self, other: &Vec<Value>) -> bool {
        self.0 == *other
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
