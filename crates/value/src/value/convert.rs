//! Making values from Rust's own types.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use crate::{Array, Map, Number, Value};

macro_rules! converts {
    ($($($from:ty),*: |$value:pat_param| $converted:expr;)*) => {$($(
        impl From<$from> for Value {
            #[inline]
            fn from($value: $from) -> Self {
                $converted
            }
        }
    )*)*};
}

converts! {
    (): |()| Self::Null;
    bool: |value| Self::Bool(value);
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize: |n| Self::Number(n.into());
    Number: |number| Self::Number(number);
    String: |text| Self::String(text);
    &str, Cow<'_, str>: |text| Self::String(text.into());
    Array: |array| Self::Array(array);
    Map: |map| Self::Object(map);
}

/// NaN and the infinities become `null`, as in serde_json.
impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Number::from_f64(value).map_or(Self::Null, Self::Number)
    }
}

/// NaN and the infinities become `null`, as in serde_json.
impl From<f32> for Value {
    fn from(value: f32) -> Self {
        f64::from(value).into()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Clone + Into<Value>> From<&[T]> for Value {
    fn from(elements: &[T]) -> Self {
        elements.iter().cloned().collect()
    }
}

/// Collects an array.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::Array(elements.into_iter().map(T::into).collect())
    }
}

/// Collects an object.
impl<K: Into<String>, V: Into<Value>> FromIterator<(K, V)> for Value {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        Self::Object(members.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }
}
