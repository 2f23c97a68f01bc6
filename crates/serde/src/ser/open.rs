//! Keeps a failure from spoiling what is serialized after it.

use core::mem;

use serde_core::{Serialize, ser};
use stackjson_parser::Error;

use super::encoder::Encoder;
use super::target::Target;

/// The serializer, on loan to an unfinished container.
///
/// serde does not tell a serializer that a `Serialize` has failed: the container is just dropped.
/// That gives up the document, or the next value would be taken for more of it.
pub(super) struct Open<'s, T: Target> {
    serializer: &'s mut Encoder<T>,
    /// Whether a child has failed. Its `Serialize` may ignore that, but the document is gone.
    is_broken: bool,
}

impl<'s, T: Target> Open<'s, T> {
    #[inline]
    pub(super) fn new(serializer: &'s mut Encoder<T>) -> Self {
        Self { serializer, is_broken: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call<R>(
        &mut self,
        step: impl FnOnce(&mut T) -> Result<R, T::Error>,
    ) -> Result<R, Error> {
        if self.is_broken {
            return Err(broken());
        }
        step(&mut self.serializer.target).map_err(T::convert)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn child(&mut self, value: &(impl Serialize + ?Sized)) -> Result<T::Value, Error> {
        if self.is_broken {
            return Err(broken());
        }
        let result = value.serialize(&mut *self.serializer);
        self.is_broken = result.is_err();
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(
        mut self,
        end: impl FnOnce(&mut T) -> Result<T::Value, T::Error>,
    ) -> Result<T::Value, Error> {
        let value = self.call(end)?;
        self.serializer.target.end_if_complete()?;
        mem::forget(self);
        Ok(value)
    }
}

impl<T: Target> Drop for Open<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.serializer.target.abandon();
    }
}

#[cold]
fn broken() -> Error {
    ser::Error::custom("serializing went on after an element or member had failed")
}
