use stackjson_builder::{Builder, NumberRef, Span, Str};

use crate::error::WriteError;
use crate::sink::Sink;
use crate::writer::Writer;

/// Each value is written as it arrives, so there is nothing to hand back but `()`.
impl<'a, S: Sink> Builder<'a> for Writer<S> {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = S::Output;
    type Error = WriteError;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    #[inline(always)]
    fn null(&mut self, _: Span) -> Result<(), WriteError> {
        self.write_null()
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, _: Span) -> Result<(), WriteError> {
        self.write_bool(value)
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Result<(), WriteError> {
        self.write_number(number)
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Result<(), WriteError> {
        self.put_string(string)
    }

    #[inline(always)]
    fn begin_array(&mut self, _: Span) -> Result<(), WriteError> {
        self.open_array()
    }

    #[inline(always)]
    fn element(&mut self, (): &mut (), (): ()) -> Result<(), WriteError> {
        Ok(())
    }

    #[inline(always)]
    fn end_array(&mut self, (): (), _: Span) -> Result<(), WriteError> {
        self.close()
    }

    #[inline(always)]
    fn begin_object(&mut self, _: Span) -> Result<(), WriteError> {
        self.open_object()
    }

    #[inline(always)]
    fn key(&mut self, (): &mut (), key: Str<'a, '_>, _: Span) -> Result<(), WriteError> {
        self.put_key(key)
    }

    #[inline(always)]
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Result<(), WriteError> {
        Ok(())
    }

    #[inline(always)]
    fn end_object(&mut self, (): (), _: Span) -> Result<(), WriteError> {
        self.close()
    }

    fn finish(&mut self, (): ()) -> Result<S::Output, WriteError> {
        self.end()
    }

    fn retract_key(&mut self, (): &mut (), (): ()) {
        self.unwrite_key();
    }

    fn abandon(&mut self) {
        self.reset();
    }
}
