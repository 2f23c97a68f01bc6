//! Writes raw values to any serializer.
//!
//! serde_json takes raw text only if its `raw_value` feature is on. That cannot be seen before it
//! has started to write, so it is given the parsed value instead, which works either way.

use alloc::borrow::Cow;
use alloc::string::String;
use core::cell::RefCell;

use serde_core::ser::{self, SerializeMap, SerializeSeq, SerializeStruct};
use serde_core::{Serialize, Serializer};
use stackjson_builder::NumberRef;
use stackjson_parser::{Event, Pull, Slice};

use super::{BorrowedRawValue, RawValue, UNLIMITED};
use crate::foreign::{self, JSON_RAW};
use crate::marker::Marker;
use crate::precision::survives_as_f64;
use crate::ser::number::Nearest;
use crate::ser::text::TextOr;
use crate::tree::TreeDepth;

impl Serialize for RawValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_raw(self.get(), serializer)
    }
}

impl Serialize for BorrowedRawValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_raw(self.get(), serializer)
    }
}

fn serialize_raw<S: Serializer>(json: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if foreign::is_serde_json_error::<S::Error>() {
        Parsed(json).serialize(serializer)
    } else if foreign::is_erased::<S::Error>() && serializer.is_human_readable() {
        // The serializer may be ours or serde_json's.
        let content = TextOr { text: json, fallback: Parsed(json) };
        serializer.serialize_newtype_struct(Marker::Raw.name(), &content)
    } else {
        serializer.serialize_newtype_struct(Marker::Raw.name(), json)
    }
}

/// Valid text, which is serialized as the value that it spells.
struct Parsed<'t>(&'t str);

impl Serialize for Parsed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let events = Events(RefCell::new(Pull::with_options(self.0, &UNLIMITED)));
        let root = events.next()?;
        Subtree { events: &events, first: root, depth: 0 }.serialize(serializer)
    }
}

/// The parser, shared by all the subtrees since `serialize` takes `&self`.
struct Events<'t>(RefCell<Pull<Slice<'t>>>);

/// An event that does not borrow from the parser.
enum OwnedEvent<'t> {
    Null,
    Bool(bool),
    Number(String),
    /// A string or a key.
    Text(Cow<'t, str>),
    BeginArray,
    BeginObject,
    End,
}

impl<'t> Events<'t> {
    fn next<E: ser::Error>(&self) -> Result<OwnedEvent<'t>, E> {
        let mut pull = self.0.borrow_mut();
        Ok(match pull.next_event().map_err(E::custom)? {
            Some(Event::Null) => OwnedEvent::Null,
            Some(Event::Bool(value)) => OwnedEvent::Bool(value),
            Some(Event::Number(number)) => OwnedEvent::Number(number.text().into_owned()),
            Some(Event::String(text) | Event::Key(text)) => OwnedEvent::Text(text.into_cow()),
            Some(Event::BeginArray) => OwnedEvent::BeginArray,
            Some(Event::BeginObject) => OwnedEvent::BeginObject,
            Some(Event::EndArray | Event::EndObject) | None => OwnedEvent::End,
        })
    }
}

/// One value, of which the first event has been read. It can be serialized only once.
struct Subtree<'e, 't> {
    events: &'e Events<'t>,
    first: OwnedEvent<'t>,
    /// How many containers are around it.
    depth: usize,
}

impl Serialize for Subtree<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.first {
            OwnedEvent::BeginArray => self.serialize_array(serializer),
            OwnedEvent::BeginObject => self.serialize_object(serializer),
            _ => self.serialize_scalar(serializer),
        }
    }
}

impl Subtree<'_, '_> {
    /// The next element, key or member value, or `None` at the end of this container.
    fn next_child<E: ser::Error>(&self) -> Result<Option<Self>, E> {
        if self.depth == TreeDepth::MAX {
            return Err(E::custom(TreeDepth::error()));
        }
        Ok(match self.events.next()? {
            OwnedEvent::End => None,
            first => Some(Self { events: self.events, first, depth: self.depth + 1 }),
        })
    }

    fn serialize_array<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut array = serializer.serialize_seq(None)?;
        while let Some(element) = self.next_child()? {
            array.serialize_element(&element)?;
        }
        array.end()
    }

    fn serialize_object<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        while let Some(key) = self.next_child()? {
            let value = self.next_child()?.ok_or_else(no_value)?;
            object.serialize_entry(&key, &value)?;
        }
        object.end()
    }

    fn serialize_scalar<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.first {
            OwnedEvent::Null => serializer.serialize_unit(),
            OwnedEvent::Bool(value) => serializer.serialize_bool(*value),
            OwnedEvent::Number(spelling) => serialize_number(spelling, serializer),
            OwnedEvent::Text(text) => serializer.serialize_str(text),
            OwnedEvent::BeginArray | OwnedEvent::BeginObject | OwnedEvent::End => Err(no_value()),
        }
    }
}

fn no_value<E: ser::Error>() -> E {
    E::custom("a part of a raw value was serialized out of turn")
}

/// Never rounds: a number that serde's data model cannot hold goes as serde_json's raw value.
fn serialize_number<S: Serializer>(spelling: &str, serializer: S) -> Result<S::Ok, S::Error> {
    let number = NumberRef::parse(spelling).map_err(ser::Error::custom)?;
    if number.as_u128().is_some() || number.as_i128().is_some() || survives_as_f64(number) {
        return Nearest(spelling).serialize(serializer);
    }
    let mut marker = serializer.serialize_struct(JSON_RAW, 1)?;
    marker.serialize_field(JSON_RAW, &RawNumber(spelling))?;
    marker.end()
}

/// The field of serde_json's marker. It fails unless the marker has been recognised.
struct RawNumber<'t>(&'t str);

impl Serialize for RawNumber<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if foreign::takes_serde_json_raw::<S>() {
            return serializer.serialize_str(self.0);
        }
        Err(ser::Error::custom(
            "a number in a raw value would be rounded; write it with stackjson, \
             or turn on serde_json's `raw_value` feature",
        ))
    }
}
