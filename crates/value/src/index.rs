use alloc::string::String;

/// What picks a child: a `usize` for an element, or a string for a member. This trait is sealed.
pub trait Index: sealed::Sealed {}

pub(crate) mod sealed {
    #[derive(Clone, Copy, Debug)]
    pub enum Selector<'k> {
        Position(usize),
        Key(&'k str),
    }

    pub trait Sealed {
        fn selector(&self) -> Selector<'_>;
    }
}

use sealed::{Sealed, Selector};

impl Index for usize {}
impl Index for str {}
impl Index for String {}
impl<T: Index + ?Sized> Index for &T {}

impl Sealed for usize {
    #[inline]
    fn selector(&self) -> Selector<'_> {
        Selector::Position(*self)
    }
}

impl Sealed for str {
    #[inline]
    fn selector(&self) -> Selector<'_> {
        Selector::Key(self)
    }
}

impl Sealed for String {
    #[inline]
    fn selector(&self) -> Selector<'_> {
        Selector::Key(self)
    }
}

impl<T: Index + ?Sized> Sealed for &T {
    #[inline]
    fn selector(&self) -> Selector<'_> {
        (**self).selector()
    }
}
