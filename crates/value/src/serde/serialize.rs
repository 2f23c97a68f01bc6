//! Serializes the trees.

use alloc::vec::Vec;
use core::mem;

use serde_core::ser::{self, SerializeMap, SerializeSeq, SerializeStruct};
use serde_core::{Serialize, Serializer};
use stackjson_builder::{NumberRef, Numeric};
use stackjson_parser::internal::Container;
use stackjson_serde::internal::{Marker, Part, TreeDepth, serialize_spelling};

use super::node_ref::{NodeRef, Shape};
use super::small_frames;
use super::walk::{Rest, pointer};
use crate::{Array, Document, Map, Node, Number, Value};

/// A value, and how many more containers may be opened.
struct DepthLimited<T> {
    node: T,
    depth_left: usize,
}

impl<'t, T: NodeRef<'t>> Serialize for DepthLimited<T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match small_frames::container(&self.node) {
            None => serialize_scalar(&self.node, serializer),
            Some(_) if Part::are_taken_by::<S>() => {
                serializer.serialize_newtype_struct(Marker::Tree.name(), &Flat(self.node))
            }
            Some(_) if self.depth_left == 0 => {
                serializer.serialize_newtype_struct(Marker::TooDeep.name(), &TooDeep)
            }
            Some(Container::Array) => serialize_elements(
                &mut small_frames::elements(&self.node),
                self.depth_left - 1,
                serializer,
            ),
            Some(Container::Object) => serialize_members(
                &mut small_frames::members(&self.node),
                self.depth_left - 1,
                serializer,
            ),
        }
    }
}

/// An array or object, which gives our own serializer its parts one after another.
struct Flat<T>(T);

impl<'t, T: NodeRef<'t>> Serialize for Flat<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut parts = serializer.serialize_struct(Marker::Tree.name(), 0)?;
        if let Err(open) = serialize_parts(self.0, &mut parts) {
            parts.serialize_field(Part::FAILED_AT, &pointer(self.0, &open))?;
        }
        parts.end()
    }
}

/// If a part fails, gives the containers that are open then.
#[cfg_attr(not(debug_assertions), inline(always))]
fn serialize_parts<'t, T: NodeRef<'t>>(
    root: T,
    parts: &mut impl SerializeStruct,
) -> Result<(), Vec<Rest<'t, T>>> {
    let Some(mut innermost) = first_part(root, parts).map_err(|_| Vec::new())? else {
        return Ok(());
    };
    let mut outer = Vec::new();
    loop {
        match scalar_children(&mut innermost, parts) {
            Ok(Some(child)) => outer.push(mem::replace(&mut innermost, child)),
            Ok(None) if parts.serialize_field(Part::END, &()).is_err() => return Err(outer),
            Ok(None) => match outer.pop() {
                Some(parent) => innermost = parent,
                None => return Ok(()),
            },
            Err(_) => {
                outer.push(innermost);
                return Err(outer);
            }
        }
    }
}

/// Serializes children until one is a container, which it opens and gives, or until none is left.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scalar_children<'t, T: NodeRef<'t>, S: SerializeStruct>(
    rest: &mut Rest<'t, T>,
    parts: &mut S,
) -> Result<Option<Rest<'t, T>>, S::Error> {
    match rest {
        Rest::Elements(elements) => {
            for element in elements {
                if let Some(container) = first_part(element, parts)? {
                    return Ok(Some(container));
                }
            }
        }
        Rest::Members(members) => {
            for (key, value) in members {
                parts.serialize_field(Part::KEY, key.as_str())?;
                if let Some(container) = first_part(value, parts)? {
                    return Ok(Some(container));
                }
            }
        }
    }
    Ok(None)
}

/// Serializes a scalar, or opens a container and gives its children.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_part<'t, T: NodeRef<'t>, S: SerializeStruct>(
    node: T,
    parts: &mut S,
) -> Result<Option<Rest<'t, T>>, S::Error> {
    match node.shape() {
        Shape::Null => parts.serialize_field(Part::SCALAR, &())?,
        Shape::Bool(value) => parts.serialize_field(Part::SCALAR, &value)?,
        Shape::Number(number) => parts.serialize_field(Part::SCALAR, &AnyNumber(number))?,
        Shape::String(text) => parts.serialize_field(Part::STRING, text.as_str())?,
        Shape::Array(elements) => {
            parts.serialize_field(Part::ARRAY, &())?;
            return Ok(Some(Rest::Elements(elements)));
        }
        Shape::Object(members) => {
            parts.serialize_field(Part::OBJECT, &())?;
            return Ok(Some(Rest::Members(members)));
        }
    }
    Ok(None)
}

struct AnyNumber<'t>(NumberRef<'t>);

impl Serialize for AnyNumber<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_number(self.0, serializer)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn serialize_scalar<'t, S: Serializer>(
    node: &impl NodeRef<'t>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match node.shape() {
        Shape::Bool(value) => serializer.serialize_bool(value),
        Shape::Number(number) => serialize_number(number, serializer),
        Shape::String(text) => serializer.serialize_str(&text),
        _ => serializer.serialize_unit(),
    }
}

/// Stands for a part of a tree that is too deep, and fails in any serializer. Ours recognises the
/// marker around it, and so can give the error the category `Limit`.
struct TooDeep;

impl Serialize for TooDeep {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        Err(ser::Error::custom(TreeDepth::error()))
    }
}

fn serialize_elements<'t, S: Serializer>(
    elements: &mut impl Iterator<Item: NodeRef<'t>>,
    depth_left: usize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut array = serializer.serialize_seq(elements.size_hint().1)?;
    while let Some(element) = small_frames::next(elements) {
        array.serialize_element(&DepthLimited { node: element, depth_left })?;
    }
    array.end()
}

fn serialize_members<'t, S: Serializer>(
    members: &mut impl Iterator<Item = (impl AsRef<str>, impl NodeRef<'t>)>,
    depth_left: usize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut object = serializer.serialize_map(members.size_hint().1)?;
    while let Some((key, value)) = small_frames::next(members) {
        object.serialize_entry(key.as_ref(), &DepthLimited { node: value, depth_left })?;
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

#[inline]
fn serialize_root<'t, S: Serializer>(
    node: impl NodeRef<'t>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    DepthLimited { node, depth_left: TreeDepth::MAX }.serialize(serializer)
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
    Value: |value, serializer| serialize_root(value, serializer);
    Node<'_>: |node, serializer| serialize_root(*node, serializer);
    Document<'_>: |document, serializer| document.root().serialize(serializer);
    Array: |array, serializer| serialize_elements(&mut array.iter(), TreeDepth::MAX - 1, serializer);
    Map: |map, serializer| serialize_members(&mut map.iter(), TreeDepth::MAX - 1, serializer);
    Number: |number, serializer| serialize_number(number.as_number_ref(), serializer);
}
