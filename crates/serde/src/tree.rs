//! Feeds what any serde deserializer reads to a builder.
//!
//! The visitor returns `()`, and leaves each value in a field of its own. An unoptimised
//! deserializer keeps dozens of copies of a visitor's result in each stack frame, so returning the
//! value would overflow a default thread's stack before 1,024 levels.

mod number_map;

use alloc::string::ToString;
use core::fmt::{self, Display};
use core::mem;

use serde_core::Deserializer;
use serde_core::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, Visitor};
use stackjson_builder::{Builder, NumberRef, Span, Str};
use stackjson_parser::{Error, ErrorKind};

use crate::marker::{self, WithStr};

/// How deep a tree may be when it goes through serde's traits, which recurse.
pub const MAX_TREE_DEPTH: usize = 1024;

const NO_SPAN: Span = Span::new(0, 0);

/// The error for a tree that is deeper than [`MAX_TREE_DEPTH`].
#[cold]
pub fn tree_too_deep() -> Error {
    let message = "the nesting passes the 1024 levels that a tree may have through serde; \
                   `Value::parse_with` and `Display` have no such limit";
    Error::of_kind(ErrorKind::DepthLimit, message)
}

/// Builds the value that `deserializer` reads. The builder must not decline anything.
///
/// Our own deserializer may hand over the text of a large document instead, since a builder is
/// driven faster by the parser than by a visitor. Then `parse` has to make the same result of that
/// text under the default options, or `None` if it is not valid.
pub fn deserialize_tree<'de, D, B>(
    deserializer: D,
    builder: B,
    parse: fn(&str) -> Option<B::Output>,
) -> Result<B::Output, D::Error>
where
    D: Deserializer<'de>,
    B: Builder<'de, Error: Display>,
{
    let mut visitor =
        TreeVisitor { builder, finished: None, depth: 0, is_foreign: false, parse, parsed: None };
    deserializer.deserialize_newtype_struct(marker::TREE, &mut visitor)?;
    if let Some(output) = visitor.parsed {
        return Ok(output);
    }
    let root = visitor.take()?;
    visitor.builder.finish(root).map_err(de::Error::custom)
}

struct TreeVisitor<'de, B: Builder<'de>> {
    builder: B,
    /// The value that was visited last.
    finished: Option<B::Value>,
    depth: usize,
    /// Whether the deserializer has passed [`marker::TREE`] on as an ordinary newtype, which our
    /// own deserializers never do.
    is_foreign: bool,
    /// How to parse the text of a whole document, and the result if that has been done.
    parse: fn(&str) -> Option<B::Output>,
    parsed: Option<B::Output>,
}

/// An open object, with the key whose value is being read.
struct OpenObject<'de, B: Builder<'de>> {
    state: B::Object,
    key: Option<B::Key>,
}

// These are separate functions so that their temporaries stay out of the stack frames that recurse.
impl<'de, B: Builder<'de, Error: Display>> TreeVisitor<'de, B> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<E: de::Error>(&mut self, made: Result<B::Value, B::Error>) -> Result<(), E> {
        self.finished = Some(made.map_err(E::custom)?);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take<E: de::Error>(&mut self) -> Result<B::Value, E> {
        self.finished.take().ok_or_else(|| E::custom("the deserializer gave no value"))
    }

    #[inline]
    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        if self.depth > MAX_TREE_DEPTH { Err(E::custom(tree_too_deep())) } else { Ok(()) }
    }

    /// Takes the spelling of a number, or the text of a whole array or object.
    fn trusted_text<E: de::Error>(&mut self, text: &str) -> Result<(), E> {
        if !text.starts_with(['[', '{']) {
            return self.parsed_number(NumberRef::verbatim(text));
        }
        self.parsed = Some((self.parse)(text).ok_or_else(|| E::custom("the text is not valid"))?);
        Ok(())
    }

    fn parsed_number<E: de::Error>(
        &mut self,
        parsed: Result<NumberRef<'_>, impl Display>,
    ) -> Result<(), E> {
        let made = self.builder.number(parsed.map_err(E::custom)?, NO_SPAN);
        self.put(made)
    }

    #[inline]
    fn begin_array<E: de::Error>(&mut self) -> Result<B::Array, E> {
        self.descend()?;
        self.builder.begin_array(NO_SPAN).map_err(E::custom)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<E: de::Error>(&mut self, array: &mut B::Array) -> Result<(), E> {
        let value = self.take()?;
        self.builder.element(array, value).map_err(E::custom)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_array<E: de::Error>(&mut self, array: B::Array) -> Result<(), E> {
        self.depth -= 1;
        let made = self.builder.end_array(array, NO_SPAN);
        self.put(made)
    }

    #[inline]
    fn begin_object<E: de::Error>(&mut self) -> Result<OpenObject<'de, B>, E> {
        self.descend()?;
        Ok(OpenObject { state: self.builder.begin_object(NO_SPAN).map_err(E::custom)?, key: None })
    }

    /// Adds the member that has just been read, if any, and reads the next key, if any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_member<A: MapAccess<'de>>(
        &mut self,
        object: &mut OpenObject<'de, B>,
        access: &mut A,
    ) -> Result<bool, A::Error> {
        if let Some(key) = object.key.take() {
            let value = self.take()?;
            self.builder.member(&mut object.state, key, value).map_err(de::Error::custom)?;
        }
        let seed = WithStr::new(|key| self.builder.key(&mut object.state, key, NO_SPAN));
        object.key = access.next_key_seed(seed)?.transpose().map_err(de::Error::custom)?;
        Ok(object.key.is_some())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_object<E: de::Error>(&mut self, object: B::Object) -> Result<(), E> {
        self.depth -= 1;
        let made = self.builder.end_object(object, NO_SPAN);
        self.put(made)
    }
}

impl<'de, B: Builder<'de, Error: Display>> DeserializeSeed<'de> for &mut TreeVisitor<'de, B> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visits {
    ($($visit:ident($($value:ident: $type:ty)?) => $method:ident($($argument:expr)?);)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $visit<E: de::Error>(self $(, $value: $type)?) -> Result<(), E> {
            let made = self.builder.$method($($argument,)? NO_SPAN);
            self.put(made)
        }
    )*};
}

impl<'de, B: Builder<'de, Error: Display>> Visitor<'de> for &mut TreeVisitor<'de, B> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    visits! {
        visit_unit() => null();
        visit_none() => null();
        visit_bool(value: bool) => boolean(value);
        visit_u64(value: u64) => number(value.into());
        visit_i64(value: i64) => number(value.into());
        visit_f64(value: f64) => number(value.into());
        visit_str(text: &str) => string(Str::transient(text));
        visit_borrowed_str(text: &'de str) => string(Str::borrowed(text));
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<(), E> {
        self.parsed_number(NumberRef::parse(&value.to_string()))
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<(), E> {
        self.parsed_number(NumberRef::parse(&value.to_string()))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<(), A::Error> {
        marker::read_trusted_text(access, |text| self.trusted_text(&text))?
    }

    /// Other formats can nest these without end, so they count as levels.
    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.descend()?;
        deserializer.deserialize_any(&mut *self)?;
        self.depth -= 1;
        Ok(())
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        // The first newtype at the root is the marker that we asked for, and is not a level.
        if self.depth == 0 && !mem::replace(&mut self.is_foreign, true) {
            deserializer.deserialize_any(self)
        } else {
            self.visit_some(deserializer)
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let mut array = self.begin_array()?;
        while access.next_element_seed(&mut *self)?.is_some() {
            self.element(&mut array)?;
        }
        self.end_array(array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        if self.may_stand_for_number(&access) {
            return self.number_or_object(access);
        }
        let mut object = self.begin_object()?;
        while self.next_member(&mut object, &mut access)? {
            access.next_value_seed(&mut *self)?;
        }
        self.end_object(object.state)
    }
}
