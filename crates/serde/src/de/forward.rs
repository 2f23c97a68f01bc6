//! A macro for the many methods of `Deserializer` that differ only in name.

/// Writes methods of an `impl Deserializer`, in one of three forms:
///
/// - `forward 'de, |this| inner` hands every method to another deserializer.
/// - `alias 'de; a() b(T) => other(arguments);` has each listed method call `other`, with the
///   visitor after the arguments.
/// - `numbers 'de` has each method for a number call `self.number(wanted, visitor)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __deserializer_methods {
    (forward $de:lifetime, |$this:ident| $inner:expr) => {
        $crate::__deserializer_methods! {
            @forward $de, |$this| $inner;
            deserialize_any() deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
            deserialize_option() deserialize_unit() deserialize_seq() deserialize_map()
            deserialize_identifier() deserialize_ignored_any()
            deserialize_unit_struct(name: &'static str)
            deserialize_newtype_struct(name: &'static str)
            deserialize_tuple(len: usize)
            deserialize_tuple_struct(name: &'static str, len: usize)
            deserialize_struct(name: &'static str, fields: &'static [&'static str])
            deserialize_enum(name: &'static str, variants: &'static [&'static str])
        }
    };
    (alias $de:lifetime; $($($method:ident($($type:ty),*))+ => $other:ident $arguments:tt;)*) => {$($(
        #[inline]
        fn $method<V: serde_core::de::Visitor<$de>>(
            self,
            $(_: $type,)*
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            $crate::__deserializer_methods!(@call self $other $arguments visitor)
        }
    )+)*};
    (numbers $de:lifetime) => {
        $crate::__deserializer_methods! { alias $de;
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
                => number($crate::internal::Wanted::Integer);
            deserialize_i128() => number($crate::internal::Wanted::I128);
            deserialize_u128() => number($crate::internal::Wanted::U128);
            deserialize_f32() => number($crate::internal::Wanted::F32);
            deserialize_f64() => number($crate::internal::Wanted::Any);
        }
    };
    (@forward $de:lifetime, |$this:ident| $inner:expr; $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        #[inline]
        fn $method<V: serde_core::de::Visitor<$de>>(
            self,
            $($argument: $type,)*
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            let $this = self;
            $inner.$method($($argument,)* visitor)
        }
    )*};
    (@call $this:ident $other:ident ($($argument:expr),*) $visitor:ident) => {
        $this.$other($($argument,)* $visitor)
    };
}
