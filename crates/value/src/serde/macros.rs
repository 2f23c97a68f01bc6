/// Makes a [`Value`](crate::Value) from JSON written in Rust source.
///
/// A value may be any expression that is `Serialize`, and a key any that is `Into<String>`.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::json;
///
/// let (key, tags) = ("id", ["a", "b"]);
/// let value = json!({ key: 6 + 1, "tags": tags, "extra": [null, { "ok": true }], });
/// assert_eq!(value.to_string(), r#"{"id":7,"tags":["a","b"],"extra":[null,{"ok":true}]}"#);
/// ```
///
/// # Panics
///
/// As in serde_json, if [`to_value`](crate::to_value) fails on an expression. An expression that
/// is itself a `Value` is cloned instead, at any depth.
#[macro_export]
macro_rules! json {
    (null) => { $crate::Value::Null };
    ([$($elements:tt)*]) => { $crate::__json_array!([] $($elements)*) };
    ({$($members:tt)*}) => { $crate::__json_object!([] () $($members)*) };
    ($other:expr) => {{
        #[allow(unused_imports)]
        use $crate::__json::{ByCloning as _, BySerializing as _};
        (&$crate::__json::Operand(&$other)).to_json_value()
    }};
}

/// Takes `[the finished elements] the rest`.
#[doc(hidden)]
#[macro_export]
macro_rules! __json_array {
    // When each of the rest is one token tree, there is no need to recurse once for each.
    ([$($done:expr,)*] $($last:tt),* $(,)?) => {
        $crate::__json::array([$($done,)* $($crate::json!($last),)*])
    };
    ([$($done:expr,)*] $next:tt, $($rest:tt)*) => {
        $crate::__json_array!([$($done,)* $crate::json!($next),] $($rest)*)
    };
    ([$($done:expr,)*] $next:expr $(, $($rest:tt)*)?) => {
        $crate::__json_array!([$($done,)* $crate::json!($next),] $($($rest)*)?)
    };
}

/// Takes `[the finished members] (the tokens of the key so far) the rest`.
#[doc(hidden)]
#[macro_export]
macro_rules! __json_object {
    ([$($done:expr,)*] () $($key:tt : $last:tt),* $(,)?) => {
        $crate::__json::object([$($done,)* $((::core::convert::Into::into($key), $crate::json!($last)),)*])
    };
    ([$($done:expr,)*] ($($key:tt)+) : $next:tt $(, $($rest:tt)*)?) => {
        $crate::__json_object!(
            [$($done,)* (::core::convert::Into::into($($key)+), $crate::json!($next)),] () $($($rest)*)?
        )
    };
    ([$($done:expr,)*] ($($key:tt)+) : $next:expr $(, $($rest:tt)*)?) => {
        $crate::__json_object!(
            [$($done,)* (::core::convert::Into::into($($key)+), $crate::json!($next)),] () $($($rest)*)?
        )
    };
    ([$($done:expr,)*] ($($key:tt)*) $more:tt $($rest:tt)*) => {
        $crate::__json_object!([$($done,)*] ($($key)* $more) $($rest)*)
    };
}

/// What the macros expand to.
#[doc(hidden)]
pub mod support {
    use alloc::string::String;

    use serde_core::Serialize;

    use crate::Value;

    pub fn array<const N: usize>(elements: [Value; N]) -> Value {
        elements.into()
    }

    pub fn object<const N: usize>(members: [(String, Value); N]) -> Value {
        Value::Object(members.into_iter().collect())
    }

    /// Method resolution tries `Operand` before `&Operand`, and so clones where it can.
    #[derive(Debug)]
    pub struct Operand<'v, T: ?Sized>(pub &'v T);

    pub trait ByCloning {
        fn to_json_value(&self) -> Value;
    }

    impl ByCloning for Operand<'_, Value> {
        fn to_json_value(&self) -> Value {
            self.0.clone()
        }
    }

    impl ByCloning for Operand<'_, &Value> {
        fn to_json_value(&self) -> Value {
            Value::clone(self.0)
        }
    }

    pub trait BySerializing {
        fn to_json_value(&self) -> Value;
    }

    impl<T: Serialize + ?Sized> BySerializing for &Operand<'_, T> {
        #[track_caller]
        fn to_json_value(&self) -> Value {
            crate::to_value(self.0).expect("an expression in `json!` cannot be serialized")
        }
    }
}
