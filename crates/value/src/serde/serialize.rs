use serde_core::ser::{self, SerializeMap, SerializeSeq};
use serde_core::{Serialize, Serializer};
use stackjson_builder::{NumberRef, Numeric};
use stackjson_serde::raw::{MAX_TREE_DEPTH, marker, tree_too_deep};

use crate::number::{canonical, to_f64_in_range};
use crate::replay::{Shape, Tree};
use crate::{Array, Document, Map, Node, Number, Value};

/// A value, and how many more containers may be opened.
struct Bounded<T>(T, usize);

impl<'t, T: Tree<'t>> Serialize for Bounded<T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (self.0.shape(), self.1.checked_sub(1)) {
            (Shape::Null, _) => serializer.serialize_unit(),
            (Shape::Bool(value), _) => serializer.serialize_bool(value),
            (Shape::Number(number), _) => serialize_number(number, serializer),
            (Shape::String(text), _) => serializer.serialize_str(&text),
            (Shape::Array(elements), Some(left)) => serialize_elements(elements, left, serializer),
            (Shape::Object(members), Some(left)) => serialize_members(members, left, serializer),
            (_, None) => Err(ser::Error::custom(tree_too_deep())),
        }
    }
}

fn serialize_elements<'t, S: Serializer>(
    elements: impl Iterator<Item: Tree<'t>>,
    depth_left: usize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut array = serializer.serialize_seq(elements.size_hint().1)?;
    for element in elements {
        array.serialize_element(&Bounded(element, depth_left))?;
    }
    array.end()
}

fn serialize_members<'t, S: Serializer>(
    members: impl Iterator<Item = (impl AsRef<str>, impl Tree<'t>)>,
    depth_left: usize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut object = serializer.serialize_map(members.size_hint().1)?;
    for (key, value) in members {
        object.serialize_entry(key.as_ref(), &Bounded(value, depth_left))?;
    }
    object.end()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn serialize_number<S: Serializer>(
    number: NumberRef<'_>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match number.value() {
        Numeric::Unsigned(value) => serializer.serialize_u64(value),
        Numeric::Negative(value) => serializer.serialize_i64(value),
        Numeric::Float(value) => serializer.serialize_f64(value),
        Numeric::Text(text) => serialize_spelling(text, serializer),
    }
}

/// Our own serializer takes the spelling. Any other gets the nearest thing in serde's data model.
#[cold]
fn serialize_spelling<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if marker::is_ours::<S>() {
        return serializer.serialize_newtype_struct(marker::NUMBER, text);
    }
    let number = crate::number::from_kept(text);
    match (canonical(number), number.as_u128(), number.as_i128(), to_f64_in_range(number)) {
        (Numeric::Unsigned(value), ..) => serializer.serialize_u64(value),
        (Numeric::Negative(value), ..) => serializer.serialize_i64(value),
        (Numeric::Text(_), Some(value), ..) => serializer.serialize_u128(value),
        (Numeric::Text(_), _, Some(value), _) => serializer.serialize_i128(value),
        (.., Some(value)) => serializer.serialize_f64(value),
        (.., None) => Err(ser::Error::custom("a number is too large for serde's data model")),
    }
}

macro_rules! serializes {
    ($($type:ty: |$this:ident, $serializer:ident| $body:expr;)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, $serializer: S) -> Result<S::Ok, S::Error> {
                let $this = self;
                $body
            }
        }
    )*};
}

serializes! {
    Value: |value, serializer| Bounded(value, MAX_TREE_DEPTH).serialize(serializer);
    Node<'_>: |node, serializer| Bounded(*node, MAX_TREE_DEPTH).serialize(serializer);
    Document<'_>: |document, serializer| document.root().serialize(serializer);
    Array: |array, serializer| serialize_elements(array.iter(), MAX_TREE_DEPTH - 1, serializer);
    Map: |map, serializer| serialize_members(map.iter(), MAX_TREE_DEPTH - 1, serializer);
    Number: |number, serializer| serialize_number(number.as_number_ref(), serializer);
}
