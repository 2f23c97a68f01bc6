//! Hands a tree from one of our deserializers to our own visitor without recursion.
//!
//! serde's way is for the visitor of a container to call the deserializer of each child, which
//! takes stack for each level. Instead, the whole tree is shown as one *flat map*, whose entries are
//! its values in the order of the text:
//!
//! - The next key is that of the next child of the innermost open container. It is empty in an
//!   array, and there is none if that container ends.
//! - A scalar is shown as usual. An array or object is shown as its opening bracket, a `char`.
//!
//! Both sides know each other by the names of their types. A wrapper around either, such as
//! serde_path_to_error, has a type of its own, and so sees the ordinary nested calls that it expects.

use core::any::type_name;

use serde_core::de::{DeserializeSeed, MapAccess, Visitor};
use serde_core::{Deserializer, forward_to_deserialize_any};
use stackjson_builder::Str;
use stackjson_parser::Error;

use crate::de::key::KeyDeserializer;

/// A deserializer's side of a flat map.
pub trait FlatSource<'de>: Sized {
    /// Moves on to the next child of the innermost open container, and gives its key. If that
    /// container ends instead, moves out of it.
    fn next_child(&mut self) -> Result<Option<Str<'de, '_>>, Error>;

    /// Shows the value that is due, and moves into it if it is a container.
    fn value<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error>;

    /// Whether a visitor is our own for a tree, and so takes a flat map.
    #[inline(always)]
    fn is_taken_by<V>() -> bool {
        type_name::<V>().starts_with("&mut stackjson_serde::tree::TreeVisitor<")
    }

    /// Shows the whole tree to such a visitor.
    #[inline(always)]
    fn show<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_map(FlatMap(self))
    }
}

/// The map that a [`FlatSource`] is shown as. Its first value is the root, which has no key.
struct FlatMap<S>(S);

#[inline(always)]
pub(super) fn is_flat_map<A>() -> bool {
    type_name::<A>().starts_with("stackjson_serde::tree::flat::FlatMap<")
}

impl<'de, S: FlatSource<'de>> MapAccess<'de> for FlatMap<S> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        let Some(key) = self.0.next_child()? else { return Ok(None) };
        seed.deserialize(KeyDeserializer::new(key)).map(Some)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        seed.deserialize(self)
    }
}

/// The value of an entry.
impl<'de, S: FlatSource<'de>> Deserializer<'de> for &mut FlatMap<S> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.0.value(visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
