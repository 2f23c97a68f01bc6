//! Puts the parts of a value together as they come, in the order of its text.

use alloc::vec::Vec;
use core::mem;

use stackjson_builder::{Builder, Span, Str};
use stackjson_parser::internal::Container;

/// serde gives no offsets, so every call to a builder gets this span.
pub(crate) const NO_SPAN: Span = Span::new(0, 0);

/// Holds a builder's open containers on the heap, so that its caller need not recurse.
pub(crate) struct Assembler<'a, B: Builder<'a>> {
    innermost: Level<'a, B>,
    outer: Vec<Level<'a, B>>,
}

/// Where the next value goes.
enum Level<'a, B: Builder<'a>> {
    Root(Option<B::Value>),
    Array(B::Array),
    Object(B::Object, Option<B::Key>),
}

impl<'a, B: Builder<'a>> Assembler<'a, B> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { innermost: Level::Root(None), outer: Vec::new() }
    }

    /// Whether any container is open.
    #[inline(always)]
    pub(crate) fn is_open(&self) -> bool {
        !matches!(self.innermost, Level::Root(_))
    }

    /// The whole value, once it has ended.
    #[inline]
    pub(crate) fn take_root(&mut self) -> Option<B::Value> {
        if let Level::Root(root) = &mut self.innermost { root.take() } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn begin(&mut self, builder: &mut B, container: Container) -> Result<(), B::Error> {
        let level = match container {
            Container::Array => Level::Array(builder.begin_array(NO_SPAN)?),
            Container::Object => Level::Object(builder.begin_object(NO_SPAN)?, None),
        };
        // The root level is not kept, so that a value of one level allocates nothing here.
        match mem::replace(&mut self.innermost, level) {
            Level::Root(_) => {}
            around => self.outer.push(around),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn key(&mut self, builder: &mut B, name: Str<'a, '_>) -> Result<(), B::Error> {
        if let Level::Object(object, key) = &mut self.innermost {
            *key = Some(builder.key(object, name, NO_SPAN)?);
        }
        Ok(())
    }

    /// Adds a finished value to the innermost container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add(&mut self, builder: &mut B, value: B::Value) -> Result<(), B::Error> {
        match &mut self.innermost {
            Level::Array(array) => builder.element(array, value),
            // There is no key only if a deserializer has swallowed an error and left this object
            // open. Then there will be no root either.
            Level::Object(object, key) => {
                key.take().map_or(Ok(()), |key| builder.member(object, key, value))
            }
            Level::Root(root) => {
                *root = Some(value);
                Ok(())
            }
        }
    }

    /// Ends the innermost container, and adds it to the one around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(&mut self, builder: &mut B) -> Result<(), B::Error> {
        let around = self.outer.pop().unwrap_or(Level::Root(None));
        let value = match mem::replace(&mut self.innermost, around) {
            Level::Array(array) => builder.end_array(array, NO_SPAN)?,
            Level::Object(object, _) => builder.end_object(object, NO_SPAN)?,
            Level::Root(_) => return Ok(()),
        };
        self.add(builder, value)
    }
}
