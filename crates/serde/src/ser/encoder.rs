//! Turns the calls of a `Serialize` into those of a builder.

use core::fmt;

use serde_core::Serialize;
use serde_core::ser::{self, SerializeSeq as _};
use stackjson_builder::{NumberRef, Str};
use stackjson_parser::Error;

use super::compound::{Elements, Members, Variant};
use super::container::Unclosed;
use super::flat::PartReceiver;
use super::structs::Struct;
use super::target::Target;
use super::text::with_marker_text;
use crate::marker::Marker;
use crate::raw_value::UNLIMITED;
use crate::tree::TreeDepth;
use crate::tree::assembler::NO_SPAN;

/// The serializer that feeds any target.
#[derive(Debug)]
pub struct Encoder<T> {
    pub(super) target: T,
}

impl<T: Target> Encoder<T> {
    /// An encoder that feeds `target`.
    pub fn new(target: T) -> Self {
        Self { target }
    }

    /// Has the target make a scalar, and ends the document if that is its root.
    #[inline(always)]
    fn scalar(
        &mut self,
        value: impl FnOnce(&mut T) -> Result<T::Value, T::Error>,
    ) -> Result<T::Value, Error> {
        let value = value(&mut self.target).map_err(T::convert_error)?;
        self.target.end_if_complete().map(|()| value)
    }

    /// Makes a value from text that is known to be one valid JSON value.
    pub(super) fn raw(&mut self, json: &str) -> Result<T::Value, Error> {
        let value = self.target.raw(json, &UNLIMITED)?;
        self.target.end_if_complete().map(|()| value)
    }

    /// Makes a number that keeps its spelling.
    pub(super) fn verbatim_number(&mut self, spelling: &str) -> Result<T::Value, Error> {
        self.parsed_number(NumberRef::verbatim(spelling))
    }

    fn parsed_number(
        &mut self,
        parsed: Result<NumberRef<'_>, impl fmt::Display>,
    ) -> Result<T::Value, Error> {
        let number = parsed.map_err(<Error as ser::Error>::custom)?;
        self.scalar(|target| target.number(number, NO_SPAN))
    }
}

macro_rules! numbers {
    ($($method:ident($type:ty))*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<T::Value, Error> {
            self.scalar(|target| target.number(value.into(), NO_SPAN))
        }
    )*};
}

impl<'s, T: Target> ser::Serializer for &'s mut Encoder<T> {
    type Ok = T::Value;
    type Error = Error;
    type SerializeSeq = Elements<'s, T>;
    type SerializeTuple = Elements<'s, T>;
    type SerializeTupleStruct = Elements<'s, T>;
    type SerializeTupleVariant = Variant<T, Elements<'s, T>>;
    type SerializeMap = Members<'s, T>;
    type SerializeStruct = Struct<'s, T>;
    type SerializeStructVariant = Variant<T, Members<'s, T>>;

    numbers! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_f32(f32) serialize_f64(f64)
    }

    fn serialize_i128(self, value: i128) -> Result<T::Value, Error> {
        self.parsed_number(NumberRef::parse(itoa::Buffer::new().format(value)))
    }

    fn serialize_u128(self, value: u128) -> Result<T::Value, Error> {
        self.parsed_number(NumberRef::parse(itoa::Buffer::new().format(value)))
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<T::Value, Error> {
        self.scalar(|target| target.boolean(value, NO_SPAN))
    }

    fn serialize_char(self, value: char) -> Result<T::Value, Error> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<T::Value, Error> {
        self.scalar(|target| target.string(Str::transient(value), NO_SPAN))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<T::Value, Error> {
        let mut elements = Elements::begin(Unclosed::new(self))?;
        bytes.iter().try_for_each(|byte| elements.serialize_element(byte))?;
        elements.end()
    }

    #[inline]
    fn serialize_unit(self) -> Result<T::Value, Error> {
        self.scalar(|target| target.null(NO_SPAN))
    }

    #[inline]
    fn serialize_none(self) -> Result<T::Value, Error> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_some<V: Serialize + ?Sized>(self, value: &V) -> Result<T::Value, Error> {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<T::Value, Error> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<T::Value, Error> {
        self.serialize_str(variant)
    }

    #[inline]
    fn serialize_newtype_struct<V: Serialize + ?Sized>(
        self,
        name: &str,
        value: &V,
    ) -> Result<T::Value, Error> {
        match Marker::of(name) {
            Some(Marker::Number) => with_marker_text(value, |text| self.verbatim_number(text)),
            Some(Marker::Raw) => with_marker_text(value, |json| self.raw(json)),
            Some(Marker::Tree) => value.serialize(PartReceiver::new(self)),
            Some(Marker::TooDeep) => Err(TreeDepth::error()),
            _ => value.serialize(self),
        }
    }

    fn serialize_newtype_variant<V: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        value: &V,
    ) -> Result<T::Value, Error> {
        let mut members = Members::begin(Unclosed::new(self))?;
        members.field(variant, value)?;
        members.close()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_seq(self, _: Option<usize>) -> Result<Elements<'s, T>, Error> {
        Elements::begin(Unclosed::new(self))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple(self, _: usize) -> Result<Elements<'s, T>, Error> {
        Elements::begin(Unclosed::new(self))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Elements<'s, T>, Error> {
        Elements::begin(Unclosed::new(self))
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant, Error> {
        Variant::begin(Unclosed::new(self), variant, Elements::begin)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_map(self, _: Option<usize>) -> Result<Members<'s, T>, Error> {
        Members::begin(Unclosed::new(self))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, name: &str, _: usize) -> Result<Struct<'s, T>, Error> {
        Struct::begin(self, name)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant, Error> {
        Variant::begin(Unclosed::new(self), variant, Members::begin)
    }
}
