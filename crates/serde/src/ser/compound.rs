//! Arrays, objects and variants that are being serialized. Each adds its index or key to the
//! path of an error that passes out through it.

use alloc::string::String;

use serde_core::{Serialize, ser};
use stackjson_builder::Str;
use stackjson_parser::Error;

use super::container::Unclosed;
use super::target::Target;
use super::text::with_key_text;
use crate::tree::assembler::NO_SPAN;

#[allow(missing_debug_implementations, reason = "it cannot be named, and holds a builder's states")]
pub struct Elements<'s, T: Target> {
    container: Unclosed<'s, T>,
    array: T::Array,
    len: usize,
}

#[allow(missing_debug_implementations, reason = "it cannot be named, and holds a builder's states")]
pub struct Members<'s, T: Target> {
    container: Unclosed<'s, T>,
    object: T::Object,
    key: Option<T::Key>,
}

/// The object of one member around a variant's content.
#[allow(missing_debug_implementations, reason = "it cannot be named, and holds a builder's states")]
pub struct Variant<T: Target, C> {
    name: &'static str,
    object: T::Object,
    key: T::Key,
    content: C,
}

impl<'s, T: Target> Elements<'s, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin(mut container: Unclosed<'s, T>) -> Result<Self, Error> {
        let array = container.call(
            #[inline(always)]
            |target| target.begin_array(NO_SPAN),
        )?;
        Ok(Self { container, array, len: 0 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element(&mut self, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        let index = self.len;
        let value = self.container.child(value).map_err(|error| error.within(index))?;
        self.len += 1;
        self.container.call(|target| target.element(&mut self.array, value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(self) -> Result<T::Value, Error> {
        self.container.close(
            #[inline(always)]
            |target| target.end_array(self.array, NO_SPAN),
        )
    }
}

impl<'s, T: Target> Members<'s, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin(mut container: Unclosed<'s, T>) -> Result<Self, Error> {
        let object = container.call(
            #[inline(always)]
            |target| target.begin_object(NO_SPAN),
        )?;
        Ok(Self { container, object, key: None })
    }

    /// Inlined, so that a field's name is checked for escapes at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn field(
        &mut self,
        name: &'static str,
        value: &(impl Serialize + ?Sized),
    ) -> Result<(), Error> {
        let key = self.key(name)?;
        self.value(key, value).map_err(|error| error.within(name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(self) -> Result<T::Value, Error> {
        self.container.close(
            #[inline(always)]
            |target| target.end_object(self.object, NO_SPAN),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, name: &str) -> Result<T::Key, Error> {
        self.container.call(
            #[inline(always)]
            |target| target.key(&mut self.object, Str::transient(name), NO_SPAN),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, key: T::Key, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        let value = self.container.child(value)?;
        self.container.call(|target| target.member(&mut self.object, key, value))
    }
}

impl<T: Target, C> Variant<T, C> {
    pub(super) fn begin<'s>(
        container: Unclosed<'s, T>,
        name: &'static str,
        content: impl FnOnce(Unclosed<'s, T>) -> Result<C, Error>,
    ) -> Result<Self, Error> {
        let mut members = Members::begin(container)?;
        let key = members.key(name)?;
        Ok(Self { name, object: members.object, key, content: content(members.container)? })
    }
}

fn close_variant<T: Target>(
    container: Unclosed<'_, T>,
    (mut object, key): (T::Object, T::Key),
    content: impl FnOnce(&mut T) -> Result<T::Value, T::Error>,
) -> Result<T::Value, Error> {
    container.close(|target| {
        let content = content(target)?;
        target.member(&mut object, key, content)?;
        target.end_object(object, NO_SPAN)
    })
}

macro_rules! serializes_elements {
    ($($trait:ident::$method:ident)*) => {$(
        impl<T: Target> ser::$trait for Elements<'_, T> {
            type Ok = T::Value;
            type Error = Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<(), Error> {
                self.element(value)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn end(self) -> Result<T::Value, Error> {
                self.close()
            }
        }
    )*};
}

serializes_elements! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
}

impl<T: Target> ser::SerializeMap for Members<'_, T> {
    type Ok = T::Value;
    type Error = Error;

    #[inline]
    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(), Error> {
        self.key = Some(with_key_text(key, |name| self.key(name))?);
        Ok(())
    }

    #[inline]
    fn serialize_value<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<(), Error> {
        match self.key.take() {
            Some(key) => self.value(key, value),
            None => Err(ser::Error::custom("a map's value was serialized before its key")),
        }
    }

    #[inline]
    fn serialize_entry<K, V>(&mut self, key: &K, value: &V) -> Result<(), Error>
    where
        K: Serialize + ?Sized,
        V: Serialize + ?Sized,
    {
        let made = with_key_text(key, |name| self.key(name))?;
        self.value(made, value).map_err(|error| within_key(error, key))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self) -> Result<T::Value, Error> {
        self.close()
    }
}

#[cold]
fn within_key(error: Error, key: &(impl Serialize + ?Sized)) -> Error {
    error.within(with_key_text(key, |name| Ok(String::from(name))).unwrap_or_default())
}

impl<T: Target> ser::SerializeTupleVariant for Variant<T, Elements<'_, T>> {
    type Ok = T::Value;
    type Error = Error;

    fn serialize_field<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<(), Error> {
        self.content.element(value).map_err(|error| error.within(self.name))
    }

    fn end(self) -> Result<T::Value, Error> {
        let Elements { container, array, .. } = self.content;
        close_variant(container, (self.object, self.key), |target| target.end_array(array, NO_SPAN))
    }
}

impl<T: Target> ser::SerializeStructVariant for Variant<T, Members<'_, T>> {
    type Ok = T::Value;
    type Error = Error;

    fn serialize_field<V: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &V,
    ) -> Result<(), Error> {
        self.content.field(name, value).map_err(|error| error.within(self.name))
    }

    fn end(self) -> Result<T::Value, Error> {
        let Members { container, object, .. } = self.content;
        close_variant(container, (self.object, self.key), |target| {
            target.end_object(object, NO_SPAN)
        })
    }
}
