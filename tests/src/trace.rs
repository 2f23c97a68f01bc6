//! A parse written down as a flat list, so that any two can be compared exactly.

use std::convert::Infallible;
use std::mem;

use stackjson::{Builder, Error, Event, NumberRef, Pull, Source, Span, Str};

/// A key, a scalar or a bracket.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number's text, and the bits of its `f64`.
    Number(String, u64),
    /// An unescaped string.
    String(String),
    /// An unescaped key.
    Key(String),
    /// One of `[]{}`.
    Bracket(char),
}

impl Part {
    fn number(number: NumberRef<'_>) -> Self {
        Self::Number(number.text().into(), number.to_f64().to_bits())
    }
}

/// Every part of a document, with where it lies.
pub type Trace = Vec<(Part, Span)>;

/// The builder that makes a [`Trace`].
#[derive(Debug, Default)]
pub struct Tracer {
    trace: Trace,
    declines: bool,
    /// If it is not zero, it picks the places at which to decline.
    whim: u64,
    last: Span,
}

impl Tracer {
    /// One that declines every array and every member.
    pub fn declining() -> Self {
        Self { declines: true, ..Self::default() }
    }

    /// One that declines about a quarter of the containers and members, by `whim` and their offsets.
    pub fn choosy(whim: u64) -> Self {
        Self { whim, ..Self::default() }
    }

    fn has_whim(&self) -> bool {
        (self.last.start() + 1).wrapping_mul(self.whim) >> 62 == 1
    }

    fn note(&mut self, part: Part, span: Span) -> Step {
        self.last = span;
        self.trace.push((part, span));
        Ok(())
    }
}

type Step = Result<(), Infallible>;

#[rustfmt::skip]
impl<'a> Builder<'a> for Tracer {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = Trace;
    type Error = Infallible;

    fn null(&mut self, at: Span) -> Step { self.note(Part::Null, at) }
    fn boolean(&mut self, value: bool, at: Span) -> Step { self.note(Part::Bool(value), at) }
    fn number(&mut self, n: NumberRef<'_>, at: Span) -> Step { self.note(Part::number(n), at) }
    fn string(&mut self, s: Str<'a, '_>, at: Span) -> Step { self.note(Part::String(s.into()), at) }
    fn begin_array(&mut self, at: Span) -> Step { self.note(Part::Bracket('['), at) }
    fn element(&mut self, (): &mut (), (): ()) -> Step { Ok(()) }
    fn end_array(&mut self, (): (), at: Span) -> Step { self.note(Part::Bracket(']'), at) }
    fn begin_object(&mut self, at: Span) -> Step { self.note(Part::Bracket('{'), at) }
    fn key(&mut self, (): &mut (), key: Str<'a, '_>, at: Span) -> Step {
        self.note(Part::Key(key.into()), at)
    }
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Step { Ok(()) }
    fn end_object(&mut self, (): (), at: Span) -> Step { self.note(Part::Bracket('}'), at) }
    fn finish(&mut self, (): ()) -> Result<Trace, Infallible> { Ok(mem::take(&mut self.trace)) }
    fn declines_array(&mut self, (): &()) -> bool { self.declines || self.has_whim() }
    fn declines_object(&mut self, (): &()) -> bool { self.has_whim() }
    fn declines_member(&mut self, (): &(), (): &()) -> bool { self.declines || self.has_whim() }
    fn abandon(&mut self) { self.trace.clear() }
}

/// The trace of all the events that are left.
pub fn of_events<'a>(pull: &mut Pull<impl Source<'a>>) -> Result<Trace, Error> {
    let mut trace = Trace::new();
    while let Some(event) = pull.next_event()? {
        let part = match event {
            Event::Null => Part::Null,
            Event::Bool(value) => Part::Bool(value),
            Event::Number(number) => Part::number(number),
            Event::String(string) => Part::String(string.into()),
            Event::Key(key) => Part::Key(key.into()),
            Event::BeginArray => Part::Bracket('['),
            Event::EndArray => Part::Bracket(']'),
            Event::BeginObject => Part::Bracket('{'),
            Event::EndObject => Part::Bracket('}'),
        };
        trace.push((part, pull.span()));
    }
    Ok(trace)
}
