//! Decodes a tree that is still growing, without showing anything that may turn out false.
//!
//! The unfinished values form one chain, from the root down through each last child. If one of them
//! does not fit the type, it is left out and the decoding starts again, since a visitor cannot be told
//! afterwards that a key has no value.

use alloc::string::String;
use core::cell::Cell;
use core::{ptr, slice};

use serde_core::Deserialize;
use serde_core::de::{self, Visitor};
use stackjson_builder::Str;
use stackjson_parser::Error;
use stackjson_parser::internal::PointerToken;
use stackjson_writer::WriteError;

use super::deserializer::{Borrowed, DepthLeft, NodeDecoder};
use super::node_ref::{NodeRef, Shape, StrKeys};
use crate::{Value, map};

/// Decodes `root`, of which the values in the chain `unfinished` have not ended.
pub(crate) fn decode_growing<'t, T: Deserialize<'t>>(
    root: &'t Value,
    unfinished: &[&'t Value],
    max_depth: usize,
) -> Result<Option<T>, Error> {
    let depth_left = DepthLeft::typed(max_depth);
    if unfinished.is_empty() {
        return T::deserialize(NodeDecoder::<_, Borrowed>::new(root, depth_left)).map(Some);
    }
    let ends_in_number = matches!(unfinished, [.., Value::Number(_)]);
    let mut shown = unfinished.len() - usize::from(ends_in_number);
    while shown > 0 {
        let attempt = |stand_in| {
            let (refused, is_buffered) = Default::default();
            let chain = Chain { unfinished, shown, stand_in, refused, is_buffered };
            let root = Growing { value: root, chain: &chain, link: Some(0) };
            let result = T::deserialize(NodeDecoder::<_, Borrowed>::new(root, depth_left));
            (result, chain.refused.get(), chain.is_buffered.get())
        };
        shown = match attempt(None) {
            // A type may have swallowed the refusal, and put a default in its place.
            (_, Some(link), _) => link,
            (Ok(_), _, true)
                if attempt(Some(ODD_TEXT)).0.is_err() || attempt(Some(NO_TEXT)).0.is_ok() =>
            {
                shown - 1
            }
            (Ok(value), ..) => return Ok(Some(value)),
            (Err(error), ..) if error.is_limit() => return Err(error),
            (Err(error), ..) => link_at(error.path(), &unfinished[..shown]).ok_or(error)?,
        };
    }
    Ok(None)
}

// serde's buffer hides the type that a cut string is for, so the decoding is tried with these in its
// place. A plain string takes any text and nothing else. The tag of an enum either refuses text that
// names no variant, or has a catch-all variant and takes even bytes that are not text.
const ODD_TEXT: &[u8] = "\u{FFFF}".as_bytes();
const NO_TEXT: &[u8] = &[0xFF];

/// The place in the chain of the value at `pointer`, unless that value has ended.
fn link_at(pointer: &str, unfinished: &[&Value]) -> Option<usize> {
    PointerToken::split(pointer).ok()?.try_fold(0, |link, token| {
        let child = match unfinished[link] {
            Value::Array(array) => array.get(token.index::<usize>()?)?,
            object => object.get(&*token.0)?,
        };
        ptr::eq(child, *unfinished.get(link + 1)?).then_some(link + 1)
    })
}

/// The unfinished values, during one attempt.
struct Chain<'c, 't> {
    unfinished: &'c [&'t Value],
    /// How many of them are shown. The next is left out of its container.
    shown: usize,
    /// What serde's buffer is given in place of a cut string.
    stand_in: Option<&'static [u8]>,
    /// The outermost of them that has been asked for in a way that it cannot answer yet.
    refused: Cell<Option<usize>>,
    /// Whether a cut string has gone into serde's buffer.
    is_buffered: Cell<bool>,
}

#[derive(Clone, Copy)]
struct Growing<'c, 't> {
    value: &'t Value,
    chain: &'c Chain<'c, 't>,
    /// Its place in the chain, if it is unfinished.
    link: Option<usize>,
}

impl<'c, 't> Growing<'c, 't> {
    fn children<I: ExactSizeIterator>(self, all: I) -> GrowingChildren<'c, 't, I> {
        let next_link =
            self.link.map(|link| link + 1).filter(|&link| link < self.chain.unfinished.len());
        let left = all.len() - usize::from(next_link == Some(self.chain.shown));
        GrowingChildren { all, left, chain: self.chain, next_link }
    }
}

impl<'c, 't> NodeRef<'t> for Growing<'c, 't> {
    type Elements = GrowingChildren<'c, 't, slice::Iter<'t, Value>>;
    type Members = StrKeys<GrowingChildren<'c, 't, map::Iter<'t>>>;

    fn shape(self) -> Shape<'t, Self> {
        match self.value {
            Value::Null => Shape::Null,
            Value::Bool(value) => Shape::Bool(*value),
            Value::Number(number) => Shape::Number(number.as_number_ref()),
            Value::String(string) => Shape::String(Str::borrowed(string)),
            Value::Array(array) => Shape::Array(self.children(array.iter())),
            Value::Object(map) => Shape::Object(StrKeys(self.children(map.iter()))),
        }
    }

    fn to_json(self) -> Result<String, WriteError> {
        self.value.to_json()
    }

    fn is_unfinished(self) -> bool {
        // A literal is shown only once all of its letters have come.
        self.link.is_some() && !matches!(self.value, Value::Null | Value::Bool(_))
    }

    fn require_finished(self) -> Result<(), Error> {
        let Some(link) = self.link.filter(|_| self.is_unfinished()) else { return Ok(()) };
        self.chain
            .refused
            .set(Some(self.chain.refused.get().map_or(link, |other| other.min(link))));
        Err(de::Error::custom("the value is still arriving"))
    }

    fn buffer_unfinished<'de, V: Visitor<'de>>(
        self,
        lend: impl FnOnce(Str<'t, 't>) -> Str<'de, 't>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let Value::String(text) = self.value else {
            return self.require_finished().and_then(|()| visitor.visit_unit());
        };
        self.chain.is_buffered.set(true);
        // From the buffer, a string type takes bytes, and an enum does not.
        let lent = lend(Str::borrowed(text)).as_borrowed().map(str::as_bytes);
        match self.chain.stand_in.or(lent) {
            Some(bytes) => visitor.visit_borrowed_bytes(bytes),
            None => visitor.visit_bytes(text.as_bytes()),
        }
    }
}

struct GrowingChildren<'c, 't, I> {
    all: I,
    /// How many are still to be shown.
    left: usize,
    chain: &'c Chain<'c, 't>,
    /// The place in the chain of the child that is unfinished, if one is.
    next_link: Option<usize>,
}

impl<'c, 't, I> GrowingChildren<'c, 't, I> {
    /// The child as a node, unless it is left out.
    fn show(&mut self, value: &'t Value) -> Option<Growing<'c, 't>> {
        let link = self.next_link.filter(|&link| ptr::eq(value, self.chain.unfinished[link]));
        if link == Some(self.chain.shown) {
            return None;
        }
        self.left -= 1;
        Some(Growing { value, chain: self.chain, link })
    }
}

impl<'c, 't> Iterator for GrowingChildren<'c, 't, slice::Iter<'t, Value>> {
    type Item = Growing<'c, 't>;

    fn next(&mut self) -> Option<Self::Item> {
        // Only the last element can be left out.
        self.all.next().and_then(|element| self.show(element))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<'c, 't> Iterator for GrowingChildren<'c, 't, map::Iter<'t>> {
    type Item = (&'t String, Growing<'c, 't>);

    fn next(&mut self) -> Option<Self::Item> {
        // A repeated key keeps its first position, so the member that is left out may be any.
        loop {
            let (key, value) = self.all.next()?;
            if let Some(value) = self.show(value) {
                return Some((key, value));
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}
