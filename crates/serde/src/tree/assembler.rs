//! Puts the parts of a value together as they come, in the order of its text.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use stackjson_builder::{Builder, Span, Str};
use stackjson_parser::internal::Container;

/// serde gives no offsets, so every call to a builder gets this span.
pub(crate) const NO_SPAN: Span = Span::new(0, 0);

/// Holds a builder's open containers on the heap, so that its caller need not recurse.
#[allow(missing_debug_implementations, reason = "it cannot be named, and holds a builder's states")]
pub struct Assembler<'a, B: Builder<'a>> {
    open: Vec<Level<'a, B>>,
    root: Option<B::Value>,
}

enum Level<'a, B: Builder<'a>> {
    Array(B::Array),
    Object(B::Object, Option<B::Key>),
}

impl<'a, B: Builder<'a>> Assembler<'a, B> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { open: Vec::new(), root: None }
    }

    /// Whether any container is open.
    #[inline(always)]
    pub(crate) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The whole value, once it has ended.
    #[inline]
    pub(crate) fn take_root(&mut self) -> Option<B::Value> {
        self.root.take().filter(|_| !self.is_open())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn begin(&mut self, builder: &mut B, container: Container) -> Result<(), B::Error> {
        self.open.push(match container {
            Container::Array => Level::Array(builder.begin_array(NO_SPAN)?),
            Container::Object => Level::Object(builder.begin_object(NO_SPAN)?, None),
        });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn key(&mut self, builder: &mut B, name: Str<'a, '_>) -> Result<(), B::Error> {
        if let Some(Level::Object(object, key)) = self.open.last_mut() {
            *key = Some(builder.key(object, name, NO_SPAN)?);
        }
        Ok(())
    }

    /// Adds a finished value to the innermost container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add(&mut self, builder: &mut B, value: B::Value) -> Result<(), B::Error> {
        // A value that may have to be dropped is put together on the stack and then copied, which
        // stalls the processor.
        let value = ManuallyDrop::new(value);
        match self.open.last_mut() {
            Some(Level::Array(array)) => builder.element(array, ManuallyDrop::into_inner(value)),
            Some(Level::Object(object, key @ Some(_))) => {
                let Some(key) = key.take() else { unreachable!("the key has been matched") };
                builder.member(object, key, ManuallyDrop::into_inner(value))
            }
            // There is an object without a key only if a deserializer has swallowed an error and
            // left it open, which `take_root` notices.
            _ => {
                stackjson_builder::cold_path();
                drop(self.root.replace(ManuallyDrop::into_inner(value)));
                Ok(())
            }
        }
    }

    /// Ends the innermost container, and adds it to the one around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(&mut self, builder: &mut B) -> Result<(), B::Error> {
        let value = match self.open.pop() {
            Some(Level::Array(array)) => builder.end_array(array, NO_SPAN)?,
            Some(Level::Object(object, _)) => builder.end_object(object, NO_SPAN)?,
            None => return Ok(()),
        };
        self.add(builder, value)
    }
}
