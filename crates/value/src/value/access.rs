//! Looking into a value.

use alloc::string::String;
use alloc::vec::Vec;
use core::{mem, ops};

use stackjson_parser::internal::PointerToken;

use crate::index::Index;
use crate::index::sealed::Selector;
use crate::{Map, Number, Value};

impl Value {
    /// Whether it is `null`.
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Whether it is `true` or `false`.
    #[inline]
    pub fn is_boolean(&self) -> bool {
        matches!(self, Self::Bool(_))
    }

    /// Whether it is a number.
    #[inline]
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }

    /// Whether it is a string.
    #[inline]
    pub fn is_string(&self) -> bool {
        matches!(self, Self::String(_))
    }

    /// Whether it is an array.
    #[inline]
    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(_))
    }

    /// Whether it is an object.
    #[inline]
    pub fn is_object(&self) -> bool {
        matches!(self, Self::Object(_))
    }

    /// Whether it is an integer that fits in `u64`.
    #[inline]
    pub fn is_u64(&self) -> bool {
        self.as_u64().is_some()
    }

    /// Whether it is an integer that fits in `i64`.
    #[inline]
    pub fn is_i64(&self) -> bool {
        self.as_i64().is_some()
    }

    /// Whether it is a number that is not an integer, and fits in `f64`.
    #[inline]
    pub fn is_f64(&self) -> bool {
        self.as_number().is_some_and(Number::is_f64)
    }

    /// `Some` if it is `null`.
    #[inline]
    pub fn as_null(&self) -> Option<()> {
        self.is_null().then_some(())
    }

    /// The boolean, if it is one.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    /// The number, if it is one.
    #[inline]
    pub fn as_number(&self) -> Option<&Number> {
        if let Self::Number(value) = self { Some(value) } else { None }
    }

    /// The text of a string, if it is one.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(value) = self { Some(value) } else { None }
    }

    /// The array, if it is one.
    #[inline]
    pub fn as_array(&self) -> Option<&Vec<Self>> {
        if let Self::Array(value) = self { Some(value) } else { None }
    }

    /// The object, if it is one.
    #[inline]
    pub fn as_object(&self) -> Option<&Map> {
        if let Self::Object(value) = self { Some(value) } else { None }
    }

    /// The array, if it is one.
    #[inline]
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Self>> {
        if let Self::Array(value) = self { Some(value) } else { None }
    }

    /// The object, if it is one.
    #[inline]
    pub fn as_object_mut(&mut self) -> Option<&mut Map> {
        if let Self::Object(value) = self { Some(value) } else { None }
    }

    /// The number, if it is an integer that fits in `u64`.
    #[inline]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_number()?.as_u64()
    }

    /// The number, if it is an integer that fits in `i64`.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_number()?.as_i64()
    }

    /// The number, if it is an integer that fits in `u128`.
    #[inline]
    pub fn as_u128(&self) -> Option<u128> {
        self.as_number()?.as_u128()
    }

    /// The number, if it is an integer that fits in `i128`.
    #[inline]
    pub fn as_i128(&self) -> Option<i128> {
        self.as_number()?.as_i128()
    }

    /// The nearest `f64`, if it is a number that is not too large for one.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number()?.as_f64()
    }

    /// How many elements or members it has; 0 for anything but an array or object.
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Array(array) => array.len(),
            Self::Object(map) => map.len(),
            _ => 0,
        }
    }

    /// Whether it has no elements or members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The elements of an array; nothing for any other value.
    pub fn elements(&self) -> core::slice::Iter<'_, Self> {
        self.as_array().map_or(&[][..], |array| array).iter()
    }

    /// The members of an object, in order; nothing for any other value.
    pub fn members(&self) -> crate::map::Iter<'_> {
        self.as_object().map(Map::iter).unwrap_or_default()
    }

    /// The element at a position, or the member with a key.
    #[inline]
    pub fn get(&self, index: impl Index) -> Option<&Self> {
        match index.selector() {
            Selector::Position(position) => self.as_array()?.get(position),
            Selector::Key(key) => self.as_object()?.get(key),
        }
    }

    /// The element at a position, or the member with a key.
    #[inline]
    pub fn get_mut(&mut self, index: impl Index) -> Option<&mut Self> {
        match index.selector() {
            Selector::Position(position) => self.as_array_mut()?.get_mut(position),
            Selector::Key(key) => self.as_object_mut()?.get_mut(key),
        }
    }

    /// The value at a JSON Pointer such as `/users/0/name`; `None` too if that is malformed.
    pub fn pointer(&self, pointer: &str) -> Option<&Self> {
        PointerToken::split(pointer).ok()?.try_fold(self, |value, token| match value {
            Self::Array(array) => array.get(token.index::<usize>()?),
            _ => value.get(&*token.0),
        })
    }

    /// The value at a JSON Pointer such as `/users/0/name`; `None` too if that is malformed.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Self> {
        PointerToken::split(pointer).ok()?.try_fold(self, |value, token| match value {
            Self::Array(array) => array.get_mut(token.index::<usize>()?),
            _ => value.get_mut(&*token.0),
        })
    }

    /// Takes the value out, and leaves `null`.
    #[inline]
    pub fn take(&mut self) -> Self {
        mem::take(self)
    }
}

/// A reference to `null`, as for `value.get("key").unwrap_or_default()`.
impl Default for &Value {
    #[inline]
    fn default() -> Self {
        static NULL: Value = Value::Null;
        &NULL
    }
}

/// Gives `null` for whatever is not there, so that look-ups can be chained.
impl<I: Index> ops::Index<I> for Value {
    type Output = Self;

    fn index(&self, index: I) -> &Self {
        self.get(index).unwrap_or_default()
    }
}

/// A missing key is added as `null`, and a `null` that is given a key becomes an object.
///
/// # Panics
///
/// As in serde_json, on a position that is not in the array, or a value of the wrong kind. Use
/// [`get_mut`](Value::get_mut) where the shape comes from input.
impl<I: Index> ops::IndexMut<I> for Value {
    #[track_caller]
    fn index_mut(&mut self, index: I) -> &mut Self {
        match index.selector() {
            Selector::Position(position) => match self.get_mut(position) {
                Some(element) => element,
                None => panic!("the JSON value has no element {position}"),
            },
            Selector::Key(key) => {
                if self.is_null() {
                    *self = Self::Object(Map::new());
                }
                match self.as_object_mut() {
                    Some(map) => map.entry(String::from(key)).or_insert(Self::Null),
                    None => {
                        panic!("the JSON value is not an object, so it cannot have the key {key:?}")
                    }
                }
            }
        }
    }
}
