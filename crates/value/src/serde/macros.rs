/// Makes a [`Value`](crate::Value) from JSON written in Rust source.
///
/// A value may be any expression that is `Serialize`, and a key any that is `Into<String>`.
/// `null`, `true`, `false`, `[]` and `{}` can be used in a `const` or a `static`.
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
    (true) => { $crate::Value::Bool(true) };
    (false) => { $crate::Value::Bool(false) };
    ([]) => { $crate::Value::Array($crate::Array::new()) };
    ({}) => { $crate::Value::Object($crate::Map::new()) };
    ([$($elements:tt)*]) => { $crate::__json_container!(array [] $($elements)*) };
    ({$($members:tt)*}) => { $crate::__json_container!(object [] () $($members)*) };
    ($other:expr) => {{
        #[allow(unused_imports)]
        use $crate::__json::{ByCloning as _, BySerializing as _};
        (&$crate::__json::Operand(&$other)).to_json_value()
    }};
}

/// Splits the inside of an array or object at its commas. It takes either of:
///
/// - `array [the finished elements] the rest`
/// - `object [the finished members] (the tokens of the key so far) the rest`
///
/// The first rule for each takes all the rest at once if every key and value is one token tree,
/// which keeps a long literal within the compiler's recursion limit.
#[doc(hidden)]
#[macro_export]
macro_rules! __json_container {
    (array [$($done:expr,)*] $($last:tt),* $(,)?) => {
        $crate::__json::array([$($done,)* $($crate::json!($last),)*])
    };
    (array [$($done:expr,)*] $next:tt, $($rest:tt)*) => {
        $crate::__json_container!(array [$($done,)* $crate::json!($next),] $($rest)*)
    };
    (array [$($done:expr,)*] $next:expr $(, $($rest:tt)*)?) => {
        $crate::__json_container!(array [$($done,)* $crate::json!($next),] $($($rest)*)?)
    };

    (object [$($done:expr,)*] () $($key:tt : $last:tt),* $(,)?) => {
        $crate::__json::object([$($done,)* $((::core::convert::Into::into($key), $crate::json!($last)),)*])
    };
    (object [$($done:expr,)*] ($($key:tt)+) : $next:tt $(, $($rest:tt)*)?) => {
        $crate::__json_container!(
            object [$($done,)* (::core::convert::Into::into($($key)+), $crate::json!($next)),] ()
            $($($rest)*)?
        )
    };
    (object [$($done:expr,)*] ($($key:tt)+) : $next:expr $(, $($rest:tt)*)?) => {
        $crate::__json_container!(
            object [$($done,)* (::core::convert::Into::into($($key)+), $crate::json!($next)),] ()
            $($($rest)*)?
        )
    };
    (object [$($done:expr,)*] ($($key:tt)*) $more:tt $($rest:tt)*) => {
        $crate::__json_container!(object [$($done,)*] ($($key)* $more) $($rest)*)
    };
}

/// What the macros expand to. The crate's root exports it under a hidden name.
#[allow(missing_docs)]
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

    /// An expression in `json!`. Method resolution tries `Operand` before `&Operand`, so a `Value`
    /// is cloned, which works at any depth, and anything else is serialized.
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
