//! A builder that panics is abandoned, and a caller that catches the panic gets no wrong data.

use std::convert::Infallible;
use std::panic::{AssertUnwindSafe, catch_unwind};

use stackjson::{
    Builder, ErrorKind, NumberRef, Pull, Push, PushRecords, Records, Span, Str, parse,
};

use crate::STRICT;

/// Collects a document's numbers, and panics at 13.
#[derive(Debug, Default)]
struct Superstitious {
    numbers: Vec<u64>,
    abandoned: usize,
}

type Step = Result<(), Infallible>;

#[rustfmt::skip]
impl<'a> Builder<'a> for Superstitious {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = Vec<u64>;
    type Error = Infallible;

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step {
        assert_ne!(number.as_u64(), Some(13));
        self.numbers.extend(number.as_u64());
        Ok(())
    }
    fn null(&mut self, _: Span) -> Step { Ok(()) }
    fn boolean(&mut self, _: bool, _: Span) -> Step { Ok(()) }
    fn string(&mut self, _: Str<'a, '_>, _: Span) -> Step { Ok(()) }
    fn begin_array(&mut self, _: Span) -> Step { Ok(()) }
    fn element(&mut self, (): &mut (), (): ()) -> Step { Ok(()) }
    fn end_array(&mut self, (): (), _: Span) -> Step { Ok(()) }
    fn begin_object(&mut self, _: Span) -> Step { Ok(()) }
    fn key(&mut self, (): &mut (), _: Str<'a, '_>, _: Span) -> Step { Ok(()) }
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Step { Ok(()) }
    fn end_object(&mut self, (): (), _: Span) -> Step { Ok(()) }
    fn finish(&mut self, (): ()) -> Result<Vec<u64>, Infallible> { Ok(self.numbers.split_off(0)) }
    fn abandon(&mut self) {
        self.numbers.clear();
        self.abandoned += 1;
    }
}

const INPUT: &str = "[1,[2,13,3],4]\n[5]\n";

#[track_caller]
fn expect_panic<T>(call: impl FnOnce() -> T) {
    assert!(catch_unwind(AssertUnwindSafe(call)).is_err());
}

#[test]
fn every_way_in_abandons_a_builder_that_panics() {
    let mut builder = Superstitious::default();
    expect_panic(|| parse(INPUT, &mut builder));
    expect_panic(|| Pull::new(INPUT).build_value(&mut builder));
    expect_panic(|| Records::lines(INPUT, STRICT).build_next(&mut builder));
    expect_panic(|| Push::new(&mut builder).feed(INPUT));
    expect_panic(|| PushRecords::lines(&mut builder, STRICT).feed(INPUT));
    assert_eq!((builder.abandoned, builder.numbers), (5, vec![]));
}

#[test]
fn a_document_whose_builder_has_panicked_is_an_error_from_then_on() {
    let mut pull = Pull::new(INPUT);
    expect_panic(|| pull.build_value(Superstitious::default()));
    assert!(pull.path().len() < INPUT.len());
    assert_eq!(pull.next_event().unwrap_err().kind(), ErrorKind::Builder);

    let mut push = Push::new(Superstitious::default());
    expect_panic(|| push.feed(INPUT));
    assert_eq!(push.feed("]").unwrap_err().kind(), ErrorKind::Builder);

    let mut records = Records::concatenated(INPUT, STRICT).build(Superstitious::default());
    expect_panic(|| records.next());
    assert_eq!(records.map(Result::ok).collect::<Vec<_>>(), [None]);
}

#[test]
fn the_line_after_a_panic_still_parses() {
    let mut records = Records::lines(INPUT, STRICT).build(Superstitious::default());
    expect_panic(|| records.next());
    assert_eq!(records.map(Result::ok).collect::<Vec<_>>(), [None, Some(vec![5])]);

    let mut records = PushRecords::lines(Superstitious::default(), STRICT);
    expect_panic(|| records.feed(INPUT));
    let items = records.finish().into_iter().map(Result::ok);
    assert_eq!(items.collect::<Vec<_>>(), [None, Some(vec![5])]);
}
