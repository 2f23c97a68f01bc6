//! Feeds what any serde deserializer reads to a builder.
//!
//! Our own deserializers show a tree [flat](flat). Any other recurses, so its depth is limited. To
//! keep its stack frames small, the visitor returns `()` and leaves each value with an [`Assembler`]:
//! an unoptimised deserializer keeps dozens of copies of a visitor's result in each frame.

pub(crate) mod assembler;
pub(crate) mod flat;
mod number_map;

use alloc::string::ToString;
use core::fmt::{self, Display};

use serde_core::Deserializer;
use serde_core::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, Visitor};
use stackjson_builder::{Builder, NumberRef, Str};
use stackjson_parser::internal::Container;
use stackjson_parser::{Error, ErrorKind};

use crate::marker::{self, Marker, WithStr};
use assembler::{Assembler, NO_SPAN};

/// The limit on a tree that goes through another crate's serializer or deserializer.
#[derive(Debug)]
pub struct TreeDepth;

impl TreeDepth {
    /// How many containers may be open at once.
    pub const MAX: usize = 1024;

    /// The error for a deeper tree.
    #[cold]
    pub fn error() -> Error {
        let message = "the nesting passes the 1024 levels that a tree may have through another \
                       crate's serde code; stackjson's own functions have no such limit";
        Error::of_kind(ErrorKind::DepthLimit, message)
    }
}

/// Builds the value that `deserializer` reads. The builder must not decline anything.
#[inline]
pub fn deserialize_tree<'de, D, B>(deserializer: D, builder: B) -> Result<B::Output, D::Error>
where
    D: Deserializer<'de>,
    B: Builder<'de, Error: Display>,
{
    let mut visitor =
        TreeVisitor { builder, assembler: Assembler::new(), depth: 0, sender: Sender::Ours };
    deserializer.deserialize_newtype_struct(Marker::Tree.name(), &mut visitor)?;
    let root = visitor.assembler.take_root();
    let root = root.ok_or_else(|| de::Error::custom("the deserializer gave no value"))?;
    visitor.builder.finish(root).map_err(de::Error::custom)
}

struct TreeVisitor<'de, B: Builder<'de>> {
    builder: B,
    assembler: Assembler<'de, B>,
    /// How many levels of the deserializer's recursion are open.
    depth: usize,
    sender: Sender,
}

/// What is known of the deserializer.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sender {
    /// It has not behaved as another format does, so it may be ours behind a wrapper.
    Ours,
    /// It is showing a flat map.
    Flat,
    /// It has passed [`Marker::Tree`] on as an ordinary newtype, which ours never do.
    Foreign,
}

// These are separate functions so that their temporaries stay out of the stack frames that recurse.
impl<'de, B: Builder<'de, Error: Display>> TreeVisitor<'de, B> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add<E: de::Error>(&mut self, made: Result<B::Value, B::Error>) -> Result<(), E> {
        self.assembler.add(&mut self.builder, made.map_err(E::custom)?).map_err(E::custom)
    }

    fn parsed_number<E: de::Error>(
        &mut self,
        parsed: Result<NumberRef<'_>, impl Display>,
    ) -> Result<(), E> {
        let made = self.builder.number(parsed.map_err(E::custom)?, NO_SPAN);
        self.add(made)
    }

    #[inline]
    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        if self.depth > TreeDepth::MAX { Err(E::custom(TreeDepth::error())) } else { Ok(()) }
    }

    #[inline(never)]
    fn begin<E: de::Error>(&mut self, container: Container) -> Result<(), E> {
        self.descend()?;
        self.assembler.begin(&mut self.builder, container).map_err(E::custom)
    }

    #[inline(never)]
    fn end<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth -= 1;
        self.assembler.end(&mut self.builder).map_err(E::custom)
    }

    /// Reads the next key, and says whether there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key<A: MapAccess<'de>>(&mut self, access: &mut A) -> Result<bool, A::Error> {
        let seed = WithStr::new(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |key| self.assembler.key(&mut self.builder, key),
        );
        Ok(access.next_key_seed(seed)?.transpose().map_err(de::Error::custom)?.is_some())
    }

    #[inline(never)]
    fn next_nested_key<A: MapAccess<'de>>(&mut self, access: &mut A) -> Result<bool, A::Error> {
        self.next_key(access)
    }

    /// Reads the rest of an object, and ends it.
    fn members<A: MapAccess<'de>>(&mut self, access: &mut A) -> Result<(), A::Error> {
        while self.next_nested_key(access)? {
            access.next_value_seed(&mut *self)?;
        }
        self.end()
    }

    fn flat_map<A: MapAccess<'de>>(&mut self, mut access: A) -> Result<(), A::Error> {
        self.sender = Sender::Flat;
        loop {
            access.next_value_seed(&mut *self)?;
            loop {
                if !self.assembler.is_open() {
                    return Ok(());
                }
                if self.next_key(&mut access)? {
                    break;
                }
                self.assembler.end(&mut self.builder).map_err(de::Error::custom)?;
            }
        }
    }
}

impl<'de, B: Builder<'de, Error: Display>> DeserializeSeed<'de> for &mut TreeVisitor<'de, B> {
    type Value = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visits {
    ($($visit:ident($($value:ident: $type:ty)?) => $method:ident($($argument:expr)?);)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $visit<E: de::Error>(self $(, $value: $type)?) -> Result<(), E> {
            let made = self.builder.$method($($argument,)? NO_SPAN);
            self.add(made)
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_char<E: de::Error>(self, character: char) -> Result<(), E> {
        if self.sender != Sender::Flat {
            return self.visit_str(character.encode_utf8(&mut [0; 4]));
        }
        let container = if character == '[' { Container::Array } else { Container::Object };
        self.assembler.begin(&mut self.builder, container).map_err(E::custom)
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<(), E> {
        self.parsed_number(NumberRef::parse(&value.to_string()))
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<(), E> {
        self.parsed_number(NumberRef::parse(&value.to_string()))
    }

    /// Our deserializers give the spelling of a number as an enum.
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<(), A::Error> {
        marker::read_trusted_text(access, |text| self.parsed_number(NumberRef::verbatim(&text)))?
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
        if self.depth == 0 && self.sender == Sender::Ours {
            self.sender = Sender::Foreign;
            deserializer.deserialize_any(self)
        } else {
            self.visit_some(deserializer)
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        self.begin(Container::Array)?;
        while access.next_element_seed(&mut *self)?.is_some() {}
        self.end()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        if flat::is_flat_map::<A>() {
            return self.flat_map(access);
        }
        if self.may_stand_for_number(&access) {
            return self.number_or_object(&mut access);
        }
        self.begin(Container::Object)?;
        self.members(&mut access)
    }
}
