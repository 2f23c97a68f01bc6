//! Takes a tree from its `Serialize` without recursion.
//!
//! When a tree sees that the serializer is ours, it shows itself as one struct inside the marker
//! `TREE`. The fields of that struct are its [`Part`]s, in the order of the text.

use core::any::type_name;

use serde_core::Serialize;
use serde_core::ser::{self, Impossible, SerializeStruct};
use stackjson_builder::Str;
use stackjson_parser::Error;
use stackjson_parser::internal::Container;

use super::container::Unclosed;
use super::encoder::Encoder;
use super::target::{Piece, Target};
use super::text::{refusals, with_key_text};
use crate::tree::assembler::{Assembler, NO_SPAN};

/// The names of the fields of a flat tree.
#[derive(Debug)]
pub struct Part;

impl Part {
    /// The start of an array.
    pub const ARRAY: &str = "[";
    /// The start of an object.
    pub const OBJECT: &str = "{";
    /// The end of the innermost container.
    pub const END: &str = "]";
    /// A key, whose text is the field's value.
    pub const KEY: &str = ":";
    /// A string, which is the field's value.
    pub const STRING: &str = "\"";
    /// Any other scalar, which is the field's value.
    pub const SCALAR: &str = "=";
    /// Follows a part that has failed, with the JSON Pointer to it. Only the tree knows that, and it
    /// cannot add it to an error whose type it does not know. So the real error comes from this field.
    pub const FAILED_AT: &str = "/";

    /// Whether a serializer is one of ours, with no wrapper around it, and so takes a flat tree.
    #[inline(always)]
    pub fn are_taken_by<S>() -> bool {
        type_name::<S>().starts_with("&mut stackjson_serde::ser::")
    }
}

pub(super) struct PartReceiver<'s, T: Target> {
    container: Unclosed<'s, T>,
    assembler: Assembler<'static, T>,
    failure: Option<Error>,
}

impl<'s, T: Target> PartReceiver<'s, T> {
    pub(super) fn new(encoder: &'s mut Encoder<T>) -> Self {
        Self { container: Unclosed::new(encoder), assembler: Assembler::new(), failure: None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&mut self, name: &str, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        match name {
            Part::ARRAY => self.take(Piece::Begin(Container::Array)),
            Part::OBJECT => self.take(Piece::Begin(Container::Object)),
            Part::END => self.take(Piece::End),
            Part::KEY => with_key_text(value, |key| self.take(Piece::Key(key))),
            Part::STRING => with_key_text(value, |text| {
                let string =
                    self.container.call(|target| target.string(Str::transient(text), NO_SPAN))?;
                self.take(Piece::Scalar(string))
            }),
            _ => {
                let scalar = self.container.child(value)?;
                self.take(Piece::Scalar(scalar))
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, piece: Piece<'_, T::Value>) -> Result<(), Error> {
        self.container.call(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |target| target.take_piece(piece, &mut self.assembler),
        )
    }
}

impl<T: Target> SerializeStruct for PartReceiver<'_, T> {
    type Ok = T::Value;
    type Error = Error;

    /// Inlined, so that the name is matched at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<V: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &V,
    ) -> Result<(), Error> {
        if name == Part::FAILED_AT {
            let failure = self.failure.take().unwrap_or_else(malformed);
            return with_key_text(value, |pointer| Err(failure.within_pointer(pointer)));
        }
        self.part(name, value).map_err(|error| {
            self.failure = Some(error);
            malformed()
        })
    }

    fn end(mut self) -> Result<T::Value, Error> {
        let root = self.assembler.take_root().ok_or_else(malformed)?;
        self.container.close(|_| Ok(root))
    }
}

#[cold]
fn malformed() -> Error {
    ser::Error::custom("only stackjson's own trees may use its marker for a tree")
}

type Never<T> = Impossible<<T as stackjson_builder::Builder<'static>>::Value, Error>;

impl<T: Target> ser::Serializer for PartReceiver<'_, T> {
    type Ok = T::Value;
    type Error = Error;
    type SerializeStruct = Self;
    type SerializeSeq = Never<T>;
    type SerializeTuple = Never<T>;
    type SerializeTupleStruct = Never<T>;
    type SerializeTupleVariant = Never<T>;
    type SerializeMap = Never<T>;
    type SerializeStructVariant = Never<T>;

    #[inline(always)]
    fn serialize_struct(self, _: &str, _: usize) -> Result<Self, Error> {
        Ok(self)
    }

    refusals! {
        T::Value, malformed() =>
            serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
            serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
            serialize_f32(f32) serialize_f64(f64) serialize_bool(bool) serialize_char(char)
            serialize_str(&str) serialize_bytes(&[u8]) serialize_none() serialize_some<V>(&V)
            serialize_unit() serialize_unit_struct(&str) serialize_unit_variant(&str, u32, &str)
            serialize_newtype_struct<V>(&str, &V) serialize_newtype_variant<V>(&str, u32, &str, &V);
        Never<T>, malformed() =>
            serialize_seq(Option<usize>) serialize_map(Option<usize>) serialize_tuple(usize)
            serialize_tuple_struct(&str, usize) serialize_tuple_variant(&str, u32, &str, usize)
            serialize_struct_variant(&str, u32, &str, usize);
    }
}
