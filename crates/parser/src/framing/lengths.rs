//! Finds out enough of the length of an array for a selector that counts from its end.
//!
//! Whether `[-3]` picks an element depends on how many follow it. So the parser looks ahead over the
//! next elements, holding their text, and then goes back. It looks twice as far as it has to, so that
//! each look settles at least half of what it covers, and the cost is linear.

use alloc::vec::Vec;
use core::convert::Infallible;

use stackjson_builder::{Builder, NumberRef, Span, Str};
use stackjson_lexer::internal::Halt;

use super::lookahead::{Lookahead, OnFault};
use super::query::Length;
use crate::drive::{HaltReason, Parser};
use crate::grammar::{Due, State};

/// Going back has a cost of its own, so a look covers at least this much, if it is in the chunk.
const MIN_BYTES: u64 = 8 * 1024;

#[derive(Debug)]
pub(super) struct Lengths {
    /// The open arrays of which something is known, each with its depth.
    open: Vec<(usize, Length)>,
    /// The arrays inside the elements of the last look. A descendant segment asks about those too, and
    /// looking through each again would be quadratic in the depth.
    passed: PassedArrays,
    look: Option<(Lookahead, Look)>,
}

#[derive(Debug)]
struct Look {
    depth: usize,
    /// How many elements of the array have ended, and how many are enough.
    ended: u64,
    wanted: u64,
    min_end: u64,
    /// What the look has found, once it is over.
    found: Length,
}

impl Lengths {
    pub(super) const fn new(notes_passed: bool) -> Self {
        let passed = PassedArrays { is_wanted: notes_passed, arrays: Vec::new(), open: Vec::new() };
        Self { open: Vec::new(), passed, look: None }
    }

    /// Forgets all but the option.
    pub(super) fn clear(&mut self) {
        self.open.clear();
        self.passed.arrays.clear();
        self.look = None;
    }

    /// Notes that the array whose bracket is at `offset` has been opened, at `depth`.
    #[inline]
    pub(super) fn open_array(&mut self, depth: usize, offset: u64) {
        while self.open.pop_if(|(open, _)| *open >= depth).is_some() {}
        if let Ok(at) = self.passed.arrays.binary_search_by_key(&offset, |&(start, _)| start) {
            self.open.push((depth, self.passed.arrays[at].1));
        }
    }

    /// What is known of the array at `depth`, which is the innermost that is asked about.
    #[inline]
    pub(super) fn of(&mut self, depth: usize) -> Length {
        while self.open.pop_if(|(open, _)| *open > depth).is_some() {}
        self.open
            .last()
            .filter(|(open, _)| *open == depth)
            .map_or(Length::AtLeast(0), |&(_, length)| length)
    }

    /// Starts a look from the element that is due, for selectors that reach so far from the end.
    pub(super) fn start_look(&mut self, reach: u64, parser: &mut Parser, text: &str) {
        let (depth, ended) = (parser.machine.stack.depth(), parser.machine.stack.child);
        let (wanted, min_end) = (ended + 2 * reach, parser.next_offset(text) + MIN_BYTES);
        let look = Look { depth, ended, wanted, min_end, found: Length::AtLeast(ended) };
        self.passed.arrays.clear();
        self.passed.open.clear();
        self.look = Some((Lookahead::new(parser, text, OnFault::Rewind), look));
    }

    /// Goes on with any look, until the parser is back at the element that was due.
    #[inline]
    pub(super) fn finish_look(
        &mut self,
        parser: &mut Parser,
        text: &str,
    ) -> Result<(), HaltReason> {
        let Some((lookahead, look)) = &mut self.look else { return Ok(()) };
        lookahead.run(parser, |parser| look.run(&mut self.passed, parser, text))?;
        self.open.pop_if(|(open, _)| *open == look.depth);
        self.open.push((look.depth, look.found));
        self.look = None;
        Ok(())
    }
}

impl Look {
    fn run(
        &mut self,
        passed: &mut PassedArrays,
        parser: &mut Parser,
        text: &str,
    ) -> Result<(), HaltReason> {
        self.found = match self.count(passed, parser, text).map_err(|Halt| parser.diagnose(text)) {
            Ok(length) => length,
            Err(HaltReason::Failed(_)) => Length::BrokenAfter(self.ended),
            Err(HaltReason::NeedsInput) if self.ended < self.wanted => {
                return Err(HaltReason::NeedsInput);
            }
            Err(HaltReason::NeedsInput) => {
                passed.forget_open();
                Length::AtLeast(self.ended)
            }
        };
        Ok(())
    }

    /// Counts elements, and stops short of the closing bracket.
    fn count(
        &mut self,
        passed: &mut PassedArrays,
        parser: &mut Parser,
        text: &str,
    ) -> Result<Length, Halt> {
        loop {
            let is_in_array = parser.machine.stack.depth() == self.depth;
            if is_in_array && parser.machine.state == State::ArrayNext && self.has_enough(parser) {
                return Ok(Length::AtLeast(self.ended));
            }
            if is_in_array && parser.find_due(text)? == Due::Close {
                return Ok(Length::Exactly(self.ended));
            }
            match passed.is_wanted {
                true => parser.run_stateless(text, self.depth, passed)?,
                false => parser.skip_rest_of_value(text, self.depth)?,
            }
            self.ended += 1;
        }
    }

    fn has_enough(&self, parser: &Parser) -> bool {
        self.ended >= self.wanted && parser.machine.span.end() >= self.min_end
    }
}

/// A builder that notes the length of each array.
#[derive(Debug)]
struct PassedArrays {
    is_wanted: bool,
    /// Where each starts, and its length. One that is open counts as broken until it ends.
    arrays: Vec<(u64, Length)>,
    /// The places in that list of those that are open.
    open: Vec<usize>,
}

impl PassedArrays {
    fn forget_open(&mut self) {
        self.arrays.truncate(self.open.first().copied().unwrap_or(usize::MAX));
    }

    fn change_innermost(&mut self, change: impl FnOnce(u64) -> Length) -> Step {
        let (_, length) = &mut self.arrays[*self.open.last().expect("an array is open")];
        let Length::BrokenAfter(len) = *length else { unreachable!("it has not ended") };
        *length = change(len);
        Ok(())
    }
}

type Step = Result<(), Infallible>;

#[rustfmt::skip]
impl<'a> Builder<'a> for PassedArrays {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = ();
    type Error = Infallible;

    const IGNORES_STRINGS: bool = true;
    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    fn begin_array(&mut self, span: Span) -> Step {
        self.open.push(self.arrays.len());
        self.arrays.push((span.start(), Length::BrokenAfter(0)));
        Ok(())
    }

    fn element(&mut self, (): &mut (), (): ()) -> Step {
        self.change_innermost(|len| Length::BrokenAfter(len + 1))
    }

    fn end_array(&mut self, (): (), _: Span) -> Step {
        self.change_innermost(Length::Exactly).inspect(|()| _ = self.open.pop())
    }

    fn null(&mut self, _: Span) -> Step { Ok(()) }
    fn boolean(&mut self, _: bool, _: Span) -> Step { Ok(()) }
    fn number(&mut self, _: NumberRef<'_>, _: Span) -> Step { Ok(()) }
    fn string(&mut self, _: Str<'a, '_>, _: Span) -> Step { Ok(()) }
    fn begin_object(&mut self, _: Span) -> Step { Ok(()) }
    fn key(&mut self, (): &mut (), _: Str<'a, '_>, _: Span) -> Step { Ok(()) }
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Step { Ok(()) }
    fn end_object(&mut self, (): (), _: Span) -> Step { Ok(()) }
    fn finish(&mut self, (): ()) -> Step { Ok(()) }
}
