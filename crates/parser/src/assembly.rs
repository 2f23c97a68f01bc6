//! The builder's half of the stack, and the steps that open and close its containers.

use alloc::vec::Vec;

use stackjson_builder::{Builder, Span};
use stackjson_lexer::raw::Halt;

use crate::context::Context;
use crate::stack::{Container, Kind, Stack};
use crate::state::State;

/// Why a value is not finished.
#[derive(Debug)]
pub(crate) enum Stop<E> {
    /// The input is bad or has run out.
    Halted,
    /// The builder failed at this offset.
    Refused(E, u64),
    /// The builder does not want what comes next.
    Declined(Declined),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Declined {
    Member,
    Children(Container),
}

impl<E> From<Halt> for Stop<E> {
    #[inline(always)]
    fn from(Halt: Halt) -> Self {
        Self::Halted
    }
}

impl Context {
    /// Stops in `state`, from which the rest of the value can still be skipped.
    #[inline(always)]
    pub(crate) fn refused<E>(&mut self, state: State, error: E, span: Span) -> Stop<E> {
        self.state = state;
        Stop::Refused(error, span.start())
    }

    #[inline(always)]
    pub(crate) fn refused_value<E>(&mut self, error: E, span: Span) -> Stop<E> {
        self.refused(self.stack.kind.after_value(), error, span)
    }
}

/// The builder's states for the open frames, and the keys that wait for their values.
///
/// One vector for each type, rather than one of enums: where a type is `()`, its vector is only a
/// counter and never allocates.
pub(crate) struct Held<'a, B: Builder<'a>> {
    pub(crate) arrays: Vec<B::Array>,
    pub(crate) objects: Vec<B::Object>,
    pub(crate) keys: Vec<B::Key>,
}

#[cold]
pub(crate) fn out_of_step() -> ! {
    unreachable!("every open frame has a state, and every open member has a key")
}

impl<'a, B: Builder<'a>> Held<'a, B> {
    #[inline]
    pub(crate) const fn new() -> Self {
        Self { arrays: Vec::new(), objects: Vec::new(), keys: Vec::new() }
    }

    /// Begins the container whose frame has just been pushed.
    #[inline(always)]
    pub(crate) fn begin(
        &mut self,
        builder: &mut B,
        context: &mut Context,
        container: Container,
        span: Span,
    ) -> Result<(), Stop<B::Error>> {
        let declines = match container {
            Container::Array => builder.begin_array(span).map(|array| {
                let declines = builder.declines_array(&array);
                self.arrays.push(array);
                declines
            }),
            Container::Object => builder.begin_object(span).map(|object| {
                let declines = builder.declines_object(&object);
                self.objects.push(object);
                declines
            }),
        };
        if declines.map_err(|error| context.refused(container.first_state(), error, span))? {
            context.state = container.first_state();
            return Err(Stop::Declined(Declined::Children(container)));
        }
        Ok(())
    }

    /// Ends the container whose frame has just been popped.
    #[inline(always)]
    pub(crate) fn end(
        &mut self,
        builder: &mut B,
        context: &mut Context,
        container: Container,
        span: Span,
    ) -> Result<B::Value, Stop<B::Error>> {
        let value = match container {
            Container::Array => {
                builder.end_array(self.arrays.pop().unwrap_or_else(|| out_of_step()), span)
            }
            Container::Object => {
                builder.end_object(self.objects.pop().unwrap_or_else(|| out_of_step()), span)
            }
        };
        value.map_err(|error| context.refused_value(error, span))
    }

    /// Adds a value, whose last token is at `span`, to the innermost container, and gives the state
    /// that follows.
    #[inline(always)]
    pub(crate) fn attach(
        &mut self,
        builder: &mut B,
        context: &mut Context,
        value: B::Value,
        span: Span,
    ) -> Result<State, Stop<B::Error>> {
        let attached = if context.stack.kind == Kind::Array {
            let array = self.arrays.last_mut().unwrap_or_else(|| out_of_step());
            builder.element(array, value).map(|()| State::ArrayNext)
        } else {
            let key = self.keys.pop().unwrap_or_else(|| out_of_step());
            let object = self.objects.last_mut().unwrap_or_else(|| out_of_step());
            builder.member(object, key, value).map(|()| State::ObjectNext)
        };
        attached.map_err(|error| context.refused_value(error, span))
    }

    /// Hands every state back, innermost first. The outermost is for the frame above `floor`.
    #[cold]
    pub(crate) fn discard(&mut self, builder: &mut B, stack: &Stack, floor: usize) {
        self.keys.clear();
        let count = self.arrays.len() + self.objects.len();
        for depth in (floor + 1..=floor + count).rev() {
            if stack.frame(depth).kind == Kind::Array {
                self.arrays.pop().into_iter().for_each(|array| builder.discard_array(array));
            } else {
                self.objects.pop().into_iter().for_each(|object| builder.discard_object(object));
            }
        }
    }
}
