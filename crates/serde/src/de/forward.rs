/// Implements every method of `Deserializer` by handing it to another deserializer.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_deserializer {
    ($de:lifetime, |$this:ident| $inner:expr) => {
        $crate::forward_deserializer! {
            $de, |$this| $inner;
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
    ($de:lifetime, |$this:ident| $inner:expr; $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        #[inline]
        fn $method<V: $crate::raw::serde::de::Visitor<$de>>(
            self,
            $($argument: $type,)*
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            let $this = self;
            $inner.$method($($argument,)* visitor)
        }
    )*};
}

/// Implements the listed methods of `Deserializer` as calls of other methods, which take the
/// visitor after any arguments given here.
#[doc(hidden)]
#[macro_export]
macro_rules! deserialize_as {
    ($de:lifetime; $($($method:ident($($type:ty),*))+ => $other:ident $arguments:tt;)*) => {$($(
        #[inline]
        fn $method<V: $crate::raw::serde::de::Visitor<$de>>(
            self,
            $(_: $type,)*
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            $crate::deserialize_as!(@call self $other $arguments visitor)
        }
    )+)*};
    (@call $this:ident $other:ident ($($argument:expr),*) $visitor:ident) => {
        $this.$other($($argument,)* $visitor)
    };
}

/// Implements each method of `Deserializer` for a number as a call of `self.number`.
#[doc(hidden)]
#[macro_export]
macro_rules! deserialize_numbers {
    ($de:lifetime) => {
        $crate::deserialize_as! { $de;
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
                => number($crate::raw::Wanted::Integer);
            deserialize_i128() => number($crate::raw::Wanted::I128);
            deserialize_u128() => number($crate::raw::Wanted::U128);
            deserialize_f32() => number($crate::raw::Wanted::F32);
            deserialize_f64() => number($crate::raw::Wanted::Any);
        }
    };
}
