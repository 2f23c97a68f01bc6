//! Iterators over a map's members.

use alloc::string::String;
use alloc::vec;
use core::iter::FusedIterator;
use core::{mem, slice};

use super::Map;
use super::key::Key;
use super::store::{Store, with_string_key};
use super::table;
use super::table_key::TableKey;
use crate::Value;

#[derive(Clone, Debug)]
enum Either<L, T> {
    List(L),
    Table(T),
}

/// The members of a [`Map`], by reference.
#[derive(Clone, Debug)]
pub struct Iter<'m>(Either<slice::Iter<'m, (Key, Value)>, table::Iter<'m>>);

/// The members of a [`Map`], with mutable values.
#[derive(Debug)]
pub struct IterMut<'m>(Either<slice::IterMut<'m, (Key, Value)>, table::IterMut<'m>>);

/// The members of a [`Map`], by value.
#[derive(Debug)]
pub struct IntoIter(Either<vec::IntoIter<(Key, Value)>, table::IntoIter>);

impl IntoIter {
    #[inline]
    pub(super) fn draining(store: &mut Store) -> Self {
        Self(match store {
            Store::List(list) => Either::List(mem::take(list).into_iter()),
            Store::Table(table) => Either::Table(table.drain()),
        })
    }
}

impl Default for Iter<'_> {
    fn default() -> Self {
        Self(Either::List([].iter()))
    }
}

macro_rules! iterates {
    ($($name:ty, $item:ty, $from_list:expr, $key_text:path;)*) => {$(
        #[allow(clippy::extra_unused_lifetimes)]
        impl<'m> Iterator for $name {
            type Item = $item;

            #[inline(always)]
            fn next(&mut self) -> Option<$item> {
                match &mut self.0 {
                    Either::List(list) => list.next().map($from_list),
                    Either::Table(table) => {
                        table.next().map(|(key, value)| ($key_text(key), value))
                    }
                }
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                match &self.0 {
                    Either::List(list) => list.size_hint(),
                    Either::Table(table) => (table.len(), Some(table.len())),
                }
            }
        }

        #[allow(clippy::extra_unused_lifetimes)]
        impl<'m> DoubleEndedIterator for $name {
            fn next_back(&mut self) -> Option<$item> {
                match &mut self.0 {
                    Either::List(list) => list.next_back().map($from_list),
                    Either::Table(table) => {
                        table.next_back().map(|(key, value)| ($key_text(key), value))
                    }
                }
            }
        }

        #[allow(clippy::extra_unused_lifetimes)]
        impl<'m> ExactSizeIterator for $name {}

        #[allow(clippy::extra_unused_lifetimes)]
        impl<'m> FusedIterator for $name {}
    )*};
}

iterates! {
    Iter<'m>, (&'m String, &'m Value), |(key, value)| (&**key, value), TableKey::text;
    IterMut<'m>, (&'m String, &'m mut Value), |(key, value)| (&**key, value), TableKey::text;
    IntoIter, (String, Value), with_string_key, TableKey::into_text;
}

impl<'m> IntoIterator for &'m Map {
    type Item = (&'m String, &'m Value);
    type IntoIter = Iter<'m>;

    #[inline]
    fn into_iter(self) -> Iter<'m> {
        Iter(match &self.store {
            Store::List(list) => Either::List(list.iter()),
            Store::Table(table) => Either::Table(table.iter()),
        })
    }
}

impl<'m> IntoIterator for &'m mut Map {
    type Item = (&'m String, &'m mut Value);
    type IntoIter = IterMut<'m>;

    fn into_iter(self) -> IterMut<'m> {
        IterMut(match &mut self.store {
            Store::List(list) => Either::List(list.iter_mut()),
            Store::Table(table) => Either::Table(table.iter_mut()),
        })
    }
}

impl IntoIterator for Map {
    type Item = (String, Value);
    type IntoIter = IntoIter;

    #[inline]
    fn into_iter(mut self) -> IntoIter {
        IntoIter::draining(&mut self.store)
    }
}
