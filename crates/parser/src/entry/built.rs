use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use stackjson_builder::Builder;

use super::records::Records;
use crate::error::Error;
use crate::input::Source;

/// An iterator over records, each made by one builder. See [`Records::build`].
#[must_use]
pub struct Built<'a, S, B> {
    records: Records<S>,
    builder: B,
    input: PhantomData<&'a str>,
}

impl<'a, S: Source<'a>> Records<S> {
    /// An iterator that builds each record with `builder`.
    pub fn build<B: Builder<'a>>(self, builder: B) -> Built<'a, S, B> {
        Built { records: self, builder, input: PhantomData }
    }
}

impl<S, B> Built<'_, S, B> {
    /// The records, which tell the path of the last one.
    pub fn records(&self) -> &Records<S> {
        &self.records
    }
}

impl<'a, S: Source<'a>, B: Builder<'a>> Iterator for Built<'a, S, B> {
    type Item = Result<B::Output, Error<B::Error>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.records.build_next_with(&mut self.builder)
    }
}

impl<'a, S: Source<'a>, B: Builder<'a>> FusedIterator for Built<'a, S, B> {}

impl<S, B> fmt::Debug for Built<'_, S, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Built").field("records", &self.records).finish_non_exhaustive()
    }
}
