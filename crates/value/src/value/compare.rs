//! Equality and hashing, which ignore the order of keys.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::mem;

use crate::number::as_integer;
use crate::{Number, Value};

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = Vec::new();
        let mut next = Some((self, other));
        while let Some((left, right)) = next {
            let mut children_match = |left, right: Option<_>| {
                right.is_some_and(|right| {
                    if Self::has_children(left) {
                        pending.push((left, right));
                    }
                    is_shallowly_equal(left, right)
                })
            };
            let is_equal = is_shallowly_equal(left, right)
                && left.elements().zip(right.elements()).all(|(l, r)| children_match(l, Some(r)))
                && left.members().all(|(key, value)| children_match(value, right.get(key)));
            if !is_equal {
                return false;
            }
            next = pending.pop();
        }
        true
    }
}

/// Whether two values are equal, as far as can be told without looking at their children.
#[inline]
fn is_shallowly_equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Bool(left), Value::Bool(right)) => left == right,
        (Value::Number(left), Value::Number(right)) => left == right,
        (Value::String(left), Value::String(right)) => left == right,
        _ => mem::discriminant(left) == mem::discriminant(right) && left.len() == right.len(),
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut pending = Vec::new();
        let mut next = Some(self);
        while let Some(value) = next {
            (mem::discriminant(value), value.len()).hash(state);
            match value {
                Self::Null => {}
                Self::Bool(value) => value.hash(state),
                Self::Number(number) => number.hash(state),
                Self::String(string) => string.hash(state),
                Self::Array(array) => pending.extend(array),
                Self::Object(map) => {
                    for (key, value) in map.sorted() {
                        key.hash(state);
                        pending.push(value);
                    }
                }
            }
            next = pending.pop();
        }
    }
}

fn is_integer<T: TryFrom<u128> + TryFrom<i128> + PartialEq>(value: &Value, integer: T) -> bool {
    value.as_number().and_then(|number| as_integer(number.as_number_ref())) == Some(integer)
}

/// A finite number that is too large for an `f32` rounds to an infinity, but does not equal one.
fn is_f32(value: &Value, float: f32) -> bool {
    let number = value.as_number().map(Number::as_number_ref);
    number.is_some_and(|number| number.to_f32() == float && number.is_finite() == float.is_finite())
}

macro_rules! compares_with {
    ($($($plain:ty),*: |$value:ident, $other:ident| $is_equal:expr;)*) => {$($(
        impl PartialEq<$plain> for Value {
            fn eq(&self, $other: &$plain) -> bool {
                let $value = self;
                $is_equal
            }
        }

        impl PartialEq<Value> for $plain {
            fn eq(&self, value: &Value) -> bool {
                value == self
            }
        }
    )*)*};
}

compares_with! {
    bool: |value, other| value.as_bool() == Some(*other);
    str, &str, String: |value, other| value.as_str() == Some(other);
    u8, u16, u32, u64, u128, usize: |value, other| is_integer(value, *other);
    i8, i16, i32, i64, i128, isize: |value, other| is_integer(value, *other);
    f32: |value, other| is_f32(value, *other);
    f64: |value, other| value.as_f64() == Some(*other);
}

/// Lets the references that `get` and iterators give be compared without a `*`.
macro_rules! references_compare_with {
    ($($plain:ty),*) => {$(
        impl PartialEq<$plain> for &Value {
            fn eq(&self, other: &$plain) -> bool {
                **self == *other
            }
        }

        impl PartialEq<$plain> for &mut Value {
            fn eq(&self, other: &$plain) -> bool {
                **self == *other
            }
        }
    )*};
}

references_compare_with!(
    bool, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64
);
