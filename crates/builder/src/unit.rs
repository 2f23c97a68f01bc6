use core::convert::Infallible;

use crate::{Builder, NumberRef, Span, Str};

/// Builds nothing, which leaves validation.
impl<'a> Builder<'a> for () {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = ();
    type Error = Infallible;

    const IGNORES_STRINGS: bool = true;
    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    #[inline]
    fn null(&mut self, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn boolean(&mut self, _: bool, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn number(&mut self, _: NumberRef<'_>, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn string(&mut self, _: Str<'a, '_>, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn begin_array(&mut self, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn element(&mut self, _: &mut (), _: ()) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn end_array(&mut self, _: (), _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn begin_object(&mut self, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn key(&mut self, _: &mut (), _: Str<'a, '_>, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn member(&mut self, _: &mut (), _: (), _: ()) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn end_object(&mut self, _: (), _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline]
    fn finish(&mut self, _: ()) -> Result<(), Infallible> {
        Ok(())
    }
}
