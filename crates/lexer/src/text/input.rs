use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// A whole document in memory: `str`, `[u8]`, or a type that holds one.
///
/// Bytes are checked to be UTF-8; text is known to be already. This trait is sealed.
pub trait Input: sealed::Sealed {}

mod sealed {
    pub trait Sealed {
        fn input_bytes(&self) -> &[u8];
        fn input_text(&self) -> Option<&str>;
    }
}

macro_rules! inputs {
    ($([$($generics:tt)*] $input:ty: |$this:ident| $bytes:expr, $text:expr;)*) => {$(
        impl<$($generics)*> Input for $input {}

        impl<$($generics)*> sealed::Sealed for $input {
            #[inline]
            fn input_bytes(&self) -> &[u8] {
                let $this = self;
                $bytes
            }

            #[inline]
            fn input_text(&self) -> Option<&str> {
                let $this = self;
                let _ = $this;
                $text
            }
        }
    )*};
}

inputs! {
    [] str: |text| text.as_bytes(), Some(text);
    [] String: |text| text.as_bytes(), Some(text);
    [] [u8]: |bytes| bytes, None;
    [] Vec<u8>: |bytes| bytes, None;
    [const N: usize] [u8; N]: |bytes| bytes, None;
    [T: Input + ?Sized] &T: |held| (**held).input_bytes(), (**held).input_text();
    [T: Input + ?Sized] Box<T>: |held| (**held).input_bytes(), (**held).input_text();
    [T: Input + alloc::borrow::ToOwned + ?Sized] Cow<'_, T>:
        |held| (**held).input_bytes(), (**held).input_text();
}
