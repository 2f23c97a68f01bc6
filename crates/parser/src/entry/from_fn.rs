use core::fmt;

use stackjson_builder::{Builder, NumberRef, Span, Str};

use crate::drive::Event;

/// Makes a builder from a function that is called with each event and its span.
///
/// The function may be a `Box<dyn FnMut>` or a `&mut dyn FnMut`, for a handler that is chosen at run
/// time. It is not told when a document fails, or when partial input stops after a key.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Event, from_fn, parse};
///
/// let mut sum = 0.0;
/// let adder = from_fn(|event, _| match event {
///     Event::Number(number) => Ok(sum += number.to_f64()),
///     Event::Null => Err("no nulls"),
///     _ => Ok(()),
/// });
/// assert_eq!(parse(r#"{"a": [1, 2.5]}"#, adder), Ok(()));
/// assert_eq!(sum, 3.5);
/// ```
pub fn from_fn<'a, F, E>(handle: F) -> FromFn<F>
where
    F: FnMut(Event<'a, '_>, Span) -> Result<(), E>,
{
    FromFn(handle)
}

/// The builder that [`from_fn`] makes.
#[derive(Clone)]
#[must_use]
pub struct FromFn<F>(F);

macro_rules! events {
    ($($method:ident($($argument:tt: $type:ty),*) => $event:expr;)*) => {$(
        #[inline]
        fn $method(&mut self, $($argument: $type,)* span: Span) -> Result<(), E> {
            self.0($event, span)
        }
    )*};
}

impl<'a, F: FnMut(Event<'a, '_>, Span) -> Result<(), E>, E> Builder<'a> for FromFn<F> {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = ();
    type Error = E;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    events! {
        null() => Event::Null;
        boolean(value: bool) => Event::Bool(value);
        number(number: NumberRef<'_>) => Event::Number(number);
        string(string: Str<'a, '_>) => Event::String(string);
        begin_array() => Event::BeginArray;
        end_array((): ()) => Event::EndArray;
        begin_object() => Event::BeginObject;
        key((): &mut (), key: Str<'a, '_>) => Event::Key(key);
        end_object((): ()) => Event::EndObject;
    }

    #[inline]
    fn element(&mut self, (): &mut (), (): ()) -> Result<(), E> {
        Ok(())
    }

    #[inline]
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Result<(), E> {
        Ok(())
    }

    #[inline]
    fn finish(&mut self, (): ()) -> Result<(), E> {
        Ok(())
    }
}

impl<F> fmt::Debug for FromFn<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromFn").finish_non_exhaustive()
    }
}
