//! Decodes the value that is due, by pulling tokens from the parser's cursor.

use serde_core::Deserializer;
use serde_core::de::{Expected, Visitor};
use stackjson_builder::{Numeric, Str};
use stackjson_parser::internal::{Container, Cursor, ValueKind};
use stackjson_parser::{Error, Event, Source};
use stackjson_writer::{Style, Writer};

use super::access::Children;
use super::exact::visit_exact_number;
use super::key::KeyDeserializer;
use super::scalar::{Wanted, unexpected, visit_event, visit_number, visit_str};
use crate::internal::deserializer_methods;
use crate::marker::Marker;
use crate::tree::TreeDepth;
use crate::tree::flat::FlatSource;

/// A deserializer for the value that is due. `TREE` is set inside a `Value`.
pub(super) struct Decoder<'c, S, const TREE: bool = false> {
    pub(super) cursor: Cursor<'c, S>,
}

impl<'de, 'c, S: Source<'de>> Decoder<'c, S> {
    /// A decoder for the outermost value of a type, from which the limit on its depth is counted.
    #[inline]
    pub(super) fn new(mut cursor: Cursor<'c, S>) -> Self {
        *cursor.recursion_limit() = cursor.depth().saturating_add(cursor.max_typed_depth());
        Self { cursor }
    }
}

impl<'de, S: Source<'de>, const TREE: bool> Decoder<'_, S, TREE> {
    const ANY_NUMBER: Wanted = if TREE { Wanted::Tree } else { Wanted::Any };

    #[inline(always)]
    pub(super) fn reborrow(&mut self) -> Decoder<'_, S, TREE> {
        Decoder { cursor: self.cursor.reborrow() }
    }

    /// Gives a visitor's error the position and path at which the parser still stands.
    #[inline(always)]
    fn located<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        result.map_err(|error| self.cursor.locate(error))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<V: Visitor<'de>>(mut self, wanted: Wanted, visitor: V) -> Result<V::Value, Error> {
        if matches!(wanted, Wanted::F32 | Wanted::I128 | Wanted::U128) {
            return self.number_with_text(wanted, visitor);
        }
        let result = match self.cursor.try_number_value() {
            Some(Numeric::Unsigned(value)) => visitor.visit_u64(value),
            Some(Numeric::Negative(value)) => visitor.visit_i64(value),
            Some(Numeric::Float(value)) => visitor.visit_f64(value),
            _ => return self.any_number(wanted, visitor),
        };
        self.located(result)
    }

    /// Reads a number for a type that an `f64` or a 64-bit integer does not settle.
    #[inline]
    fn number_with_text<V: Visitor<'de>>(
        mut self,
        wanted: Wanted,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut visitor = Some(visitor);
        let fast = self.cursor.try_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, _| {
                visitor.take().map(
                    #[inline(always)]
                    |visitor| visit_number(number, wanted, visitor),
                )
            },
        );
        match (fast.flatten(), visitor) {
            (Some(result), _) => self.located(result),
            (None, Some(visitor)) => self.any_number(wanted, visitor),
            (None, None) => unreachable!("the visitor is taken only to give a result"),
        }
    }

    /// Reads the first token of any value. Under `Options::arbitrary_precision`, a number keeps its digits.
    #[inline(never)]
    pub(super) fn any_token<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let is_exact = self.cursor.has_arbitrary_precision();
        let result = match self.cursor.next_event()? {
            Some(Event::Number(number)) if is_exact => {
                visit_exact_number(number, Self::ANY_NUMBER, visitor)
            }
            Some(event) => visit_event(event, Self::ANY_NUMBER, visitor),
            None => Err(self.cursor.out_of_order()),
        };
        self.located(result)
    }

    #[inline]
    fn string<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let Some(text) = self.cursor.try_string() else { return self.any_string(visitor) };
        let result = visit_str(text, visitor);
        self.located(result)
    }

    #[inline(never)]
    fn any_string<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let Event::String(text) = self.scalar(ValueKind::String, &visitor)? else {
            unreachable!("a string is due")
        };
        let result = visit_str(text, visitor);
        self.located(result)
    }

    #[inline(never)]
    fn any_number<V: Visitor<'de>>(
        mut self,
        wanted: Wanted,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let Event::Number(number) = self.scalar(ValueKind::Number, &visitor)? else {
            unreachable!("a number is due")
        };
        let result = visit_number(number, wanted, visitor);
        self.located(result)
    }

    /// Reads a scalar in any form, if it is of this kind. One copy of this serves every visitor.
    #[inline(never)]
    fn scalar(
        &mut self,
        kind: ValueKind,
        expected: &dyn Expected,
    ) -> Result<Event<'de, '_>, Error> {
        if self.cursor.peek()? != kind {
            return Err(self.reborrow().mismatch(expected));
        }
        let Some(scalar) = self.cursor.next_event()? else { unreachable!("a scalar is due") };
        Ok(scalar)
    }

    /// Reads the string that is due, for a visitor that wants bytes or a variant.
    fn like_key<T>(
        mut self,
        visit: impl FnOnce(KeyDeserializer<'de, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(Event::String(string)) = self.cursor.next_event()? else {
            unreachable!("a string is due")
        };
        let result = visit(KeyDeserializer::new(string));
        self.located(result)
    }

    /// Visits a container whose type the visitor does not know. Such a visitor may only buffer it,
    /// as serde does for a tagged enum, and fail later. That error belongs at the container's start.
    #[inline(never)]
    fn any_container<V: Visitor<'de>>(
        mut self,
        container: Container,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.open(container, &visitor)?;
        let watch = (!TREE).then(|| self.cursor.watch());
        let mut children = Children::new(self.reborrow());
        let result = match container {
            Container::Array => visitor.visit_seq(&mut children),
            Container::Object => visitor.visit_map(&mut children),
        };
        let result = children.leave(container, result);
        if let Some(watch) = watch {
            self.cursor.unwatch(watch);
        }
        result
    }

    #[inline]
    fn array<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        self.open(Container::Array, &visitor)?;
        let mut children = Children::new(self);
        let result = visitor.visit_seq(&mut children);
        children.leave(Container::Array, result)
    }

    #[inline]
    fn object<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        self.open(Container::Object, &visitor)?;
        let mut children = Children::new(self);
        let result = visitor.visit_map(&mut children);
        children.leave(Container::Object, result)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, container: Container, expected: &dyn Expected) -> Result<(), Error> {
        if self.cursor.depth() < *self.cursor.recursion_limit() && self.cursor.try_open(container) {
            return Ok(());
        }
        self.reborrow().open_or_refuse(container, expected)
    }

    #[cold]
    fn open_or_refuse(
        mut self,
        container: Container,
        expected: &dyn Expected,
    ) -> Result<(), Error> {
        match (self.cursor.peek()?, container) {
            (ValueKind::Array, Container::Array) | (ValueKind::Object, Container::Object) => {
                self.cursor.next_event()?
            }
            _ => return Err(self.mismatch(expected)),
        };
        if self.cursor.depth() > *self.cursor.recursion_limit() {
            let error = if TREE {
                TreeDepth::error()
            } else {
                Error::too_deep_for_types(self.cursor.max_typed_depth())
            };
            return Err(self.cursor.locate(error));
        }
        Ok(())
    }

    /// Gives a raw value its text. That has to be strict JSON, so under lenient options it is
    /// written afresh.
    fn raw<V: Visitor<'de>>(mut self, marker: Marker, visitor: V) -> Result<V::Value, Error> {
        if !self.cursor.is_lenient() {
            return marker.visit_raw(self.cursor.capture()?, visitor);
        }
        let strict = self.cursor.build(&mut Writer::for_string(Style::compact()));
        marker.visit_raw(Str::transient(&strict.map_err(Error::from_inner_builder)?), visitor)
    }

    /// Decodes a `Value`. Behind a wrapper it has to recurse, under a limit on depth of its own.
    #[inline]
    fn tree<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut tree = Decoder::<S, true> { cursor: self.cursor };
        if Decoder::<S, true>::is_taken_by::<V>() {
            return tree.show(visitor);
        }
        let limit = tree.cursor.depth().saturating_add(TreeDepth::MAX);
        let outer_limit = core::mem::replace(tree.cursor.recursion_limit(), limit);
        let result = tree.reborrow().deserialize_any(visitor);
        *tree.cursor.recursion_limit() = outer_limit;
        result
    }

    /// Reads the first token of a value that is not what was expected, and says what it is.
    #[cold]
    pub(super) fn mismatch(mut self, expected: &dyn Expected) -> Error {
        let error = match self.cursor.next_event() {
            Ok(Some(Event::Key(_) | Event::EndArray | Event::EndObject) | None) => {
                self.cursor.out_of_order()
            }
            Ok(Some(event)) => unexpected(event, expected),
            Err(error) => error,
        };
        self.cursor.locate(error)
    }
}

impl<'de, S: Source<'de>, const TREE: bool> Deserializer<'de> for Decoder<'_, S, TREE> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        match self.cursor.peek()? {
            ValueKind::Array => self.any_container(Container::Array, visitor),
            ValueKind::Object => self.any_container(Container::Object, visitor),
            ValueKind::String => self.string(visitor),
            ValueKind::Number if self.cursor.has_arbitrary_precision() => self.any_token(visitor),
            ValueKind::Number => self.number(Self::ANY_NUMBER, visitor),
            ValueKind::True | ValueKind::False => self.deserialize_bool(visitor),
            ValueKind::Null => self.deserialize_unit(visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        if let Some(value) = self.cursor.try_bool() {
            return self.located(visitor.visit_bool(value));
        }
        let value = self.cursor.is_at(ValueKind::True)?;
        self.scalar(if value { ValueKind::True } else { ValueKind::False }, &visitor)?;
        self.located(visitor.visit_bool(value))
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        if !self.cursor.try_null() {
            self.scalar(ValueKind::Null, &visitor)?;
        }
        self.located(visitor.visit_unit())
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let result = if self.cursor.is_at(ValueKind::Null)? {
            if !self.cursor.try_null() {
                self.cursor.next_event()?;
            }
            visitor.visit_none()
        } else {
            visitor.visit_some(self.reborrow())
        };
        self.located(result)
    }

    fn deserialize_bytes<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        if self.cursor.is_at(ValueKind::String)? {
            return self.like_key(|text| text.deserialize_bytes(visitor));
        }
        self.array(visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let result = match Marker::of(name) {
            Some(marker @ (Marker::Raw | Marker::JsonRaw)) => self.reborrow().raw(marker, visitor),
            Some(Marker::Tree) => self.reborrow().tree(visitor),
            _ => visitor.visit_newtype_struct(self.reborrow()),
        };
        self.located(result)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.cursor.is_at(ValueKind::Object)? || self.cursor.rejects_struct_arrays() {
            self.object(visitor)
        } else {
            self.array(visitor)
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.cursor.is_at(ValueKind::String)? {
            return self.like_key(|name| visitor.visit_enum(name));
        }
        self.open(Container::Object, &visitor)?;
        let mut children = Children::new(self);
        let result = visitor.visit_enum(&mut children);
        children.leave(Container::Object, result)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        self.cursor.skip()?;
        self.located(visitor.visit_unit())
    }

    deserializer_methods!(numbers 'de);

    deserializer_methods! { alias 'de;
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier() => string();
        deserialize_byte_buf() => deserialize_bytes();
        deserialize_unit_struct(&str) => deserialize_unit();
        deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&str, usize) => array();
        deserialize_map() => object();
    }
}
