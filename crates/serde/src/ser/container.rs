//! Keeps a failure from spoiling what is serialized after it.

use core::mem;

use serde_core::{Serialize, ser};
use stackjson_parser::Error;

use super::encoder::Encoder;
use super::target::Target;

/// The encoder, borrowed by an array or object that is not finished.
///
/// serde does not tell a serializer that a `Serialize` has failed: it just drops the container.
/// So dropping this gives up the document, or the next value would be taken for more of it.
pub(super) struct Unclosed<'s, T: Target> {
    encoder: &'s mut Encoder<T>,
    /// Whether a child has failed. The container's `Serialize` may ignore the error and go on,
    /// but the document has been given up by then.
    has_failed: bool,
}

impl<'s, T: Target> Unclosed<'s, T> {
    #[inline]
    pub(super) fn new(encoder: &'s mut Encoder<T>) -> Self {
        Self { encoder, has_failed: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call<R>(
        &mut self,
        step: impl FnOnce(&mut T) -> Result<R, T::Error>,
    ) -> Result<R, Error> {
        if self.has_failed {
            return Err(continued_after_failure());
        }
        step(&mut self.encoder.target).map_err(T::convert_error)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn child(&mut self, value: &(impl Serialize + ?Sized)) -> Result<T::Value, Error> {
        if self.has_failed {
            return Err(continued_after_failure());
        }
        let result = value.serialize(&mut *self.encoder);
        self.has_failed = result.is_err();
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(
        mut self,
        end: impl FnOnce(&mut T) -> Result<T::Value, T::Error>,
    ) -> Result<T::Value, Error> {
        let value = self.call(end)?;
        self.encoder.target.end_if_complete()?;
        mem::forget(self);
        Ok(value)
    }
}

impl<T: Target> Drop for Unclosed<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.encoder.target.abandon();
    }
}

#[cold]
fn continued_after_failure() -> Error {
    ser::Error::custom("serializing went on after an element or member had failed")
}
