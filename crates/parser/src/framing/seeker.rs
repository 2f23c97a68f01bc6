//! Passes over the children of a container that no path picks, at the speed of validation.
//!
//! Skipping them one by one would enter and leave the loops for each. Instead the loops run on with a
//! builder that makes nothing, and that stops them by refusing the first child that is wanted.

use stackjson_builder::{Builder, NumberRef, Span, Str};

/// The builder. `F` says whether a key is wanted, given `nested`.
pub(super) struct Seeker<F> {
    /// How many containers are open inside the one that is searched.
    pub(super) nested: usize,
    /// In an array, how many elements have to end before the one that is wanted.
    pub(super) elements_left: u64,
    /// A bit for each length, modulo 64, that a wanted key may have: in the container that is
    /// searched, and further inside.
    pub(super) key_lengths: [u64; 2],
    pub(super) is_wanted: F,
}

/// The builder's error: a wanted key has been read, or a wanted element comes next.
pub(super) struct Reached;

type Step = Result<(), Reached>;

impl<F> Seeker<F> {
    #[inline(always)]
    fn nest(&mut self, change: isize) -> Step {
        // This wraps when the container that is searched closes, which also ends the search.
        self.nested = self.nested.wrapping_add_signed(change);
        Ok(())
    }
}

#[rustfmt::skip]
impl<'a, F: FnMut(&str, usize) -> bool> Builder<'a> for Seeker<F> {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = ();
    type Error = Reached;

    const IGNORES_STRINGS: bool = true;
    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    #[inline(always)]
    fn key(&mut self, (): &mut (), key: Str<'a, '_>, _: Span) -> Step {
        let may_be_wanted = self.key_lengths[usize::from(self.nested > 0)] >> (key.len() % 64) & 1 == 1;
        if may_be_wanted && (self.is_wanted)(&key, self.nested) { Err(Reached) } else { Ok(()) }
    }

    #[inline(always)]
    fn element(&mut self, (): &mut (), (): ()) -> Step {
        if self.nested > 0 {
            return Ok(());
        }
        self.elements_left -= 1;
        if self.elements_left == 0 { Err(Reached) } else { Ok(()) }
    }

    #[inline(always)] fn begin_array(&mut self, _: Span) -> Step { self.nest(1) }
    #[inline(always)] fn end_array(&mut self, (): (), _: Span) -> Step { self.nest(-1) }
    #[inline(always)] fn begin_object(&mut self, _: Span) -> Step { self.nest(1) }
    #[inline(always)] fn end_object(&mut self, (): (), _: Span) -> Step { self.nest(-1) }
    #[inline(always)] fn null(&mut self, _: Span) -> Step { Ok(()) }
    #[inline(always)] fn boolean(&mut self, _: bool, _: Span) -> Step { Ok(()) }
    #[inline(always)] fn number(&mut self, _: NumberRef<'_>, _: Span) -> Step { Ok(()) }
    #[inline(always)] fn string(&mut self, _: Str<'a, '_>, _: Span) -> Step { Ok(()) }
    #[inline(always)] fn member(&mut self, (): &mut (), (): (), (): ()) -> Step { Ok(()) }
    #[inline(always)] fn finish(&mut self, (): ()) -> Step { Ok(()) }
}
