//! What a builder has made for the open containers, and the calls that begin, fill and end them.

use alloc::vec::Vec;

use stackjson_builder::{Builder, Span, Str};
use stackjson_lexer::internal::{Halt, StringMode};

use crate::grammar::{Container, FrameKind, Machine, Stack, State};

/// Why building has halted, unless the input is bad or has run out.
///
/// It is left in the [`BuilderStack`] rather than returned, so that the fast paths pass around only
/// empty errors.
pub(super) enum BuilderHalt<V, E> {
    /// The value is whole.
    Finished(V),
    /// The builder failed at this token.
    Refused(E, Span),
    /// The builder does not want what comes next.
    Declined(Declined),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Declined {
    Member,
    Children(Container),
}

/// The builder's states for the open frames, and the keys that wait for their values.
///
/// One vector for each type, rather than one of enums: where a type is `()`, its vector is only a
/// counter and never allocates. They are not used at all for a builder whose states have no size and
/// can be made up whenever one is needed, which it declares with `Builder::BLANK_STATES`.
pub(super) struct BuilderStack<'a, B: Builder<'a>> {
    arrays: Vec<B::Array>,
    objects: Vec<B::Object>,
    keys: Vec<B::Key>,
    /// How many containers are around the value that is being built.
    pub(super) base_depth: usize,
    pub(super) halted: Option<BuilderHalt<B::Value, B::Error>>,
}

#[inline(always)]
pub(super) fn string_mode<'a, B: Builder<'a>>() -> StringMode {
    if B::IGNORES_STRINGS { StringMode::CheckOnly } else { StringMode::Decode }
}

/// Whether a builder's states are made up as needed. Those that have a size hold data, so they are
/// always stored.
#[inline(always)]
pub(super) fn has_blank_states<'a, B: Builder<'a>>() -> bool {
    size_of::<(B::Array, B::Object, B::Key)>() == 0 && B::BLANK_STATES.is_some()
}

/// A state or key that the grammar guarantees to be there.
#[inline(always)]
pub(super) fn held<T>(state: Option<T>) -> T {
    state.unwrap_or_else(|| unreachable!("every open frame has a state, and every member a key"))
}

impl<'a, B: Builder<'a>> BuilderStack<'a, B> {
    #[inline]
    pub(super) const fn new(base_depth: usize) -> Self {
        Self { arrays: Vec::new(), objects: Vec::new(), keys: Vec::new(), base_depth, halted: None }
    }

    #[inline(always)]
    pub(super) fn add_element(&mut self, builder: &mut B, value: B::Value) -> Result<(), B::Error> {
        if has_blank_states::<B>() {
            return builder.element(&mut held(B::BLANK_STATES).0, value);
        }
        builder.element(held(self.arrays.last_mut()), value)
    }

    #[inline(always)]
    pub(super) fn add_member(
        &mut self,
        builder: &mut B,
        key: B::Key,
        value: B::Value,
    ) -> Result<(), B::Error> {
        if has_blank_states::<B>() {
            return builder.member(&mut held(B::BLANK_STATES).1, key, value);
        }
        builder.member(held(self.objects.last_mut()), key, value)
    }

    /// Has the builder make the key that has just been read, unless it declines the member.
    #[inline(always)]
    pub(super) fn make_key(
        &mut self,
        builder: &mut B,
        name: Str<'a, '_>,
        span: Span,
    ) -> Result<B::Key, BuilderHalt<B::Value, B::Error>> {
        self.with_object(
            #[inline(always)]
            |object| {
                let key = builder
                    .key(object, name, span)
                    .map_err(|why| BuilderHalt::Refused(why, span))?;
                if builder.declines_member(object, &key) {
                    builder.retract_key(object, key);
                    return Err(BuilderHalt::Declined(Declined::Member));
                }
                Ok(key)
            },
        )
    }

    /// Gives the builder back the key that waits for a value.
    pub(super) fn retract_key(&mut self, builder: &mut B) {
        let key = self.pop_key();
        self.with_object(|object| builder.retract_key(object, key));
    }

    /// Lends `call` the innermost object.
    #[inline(always)]
    fn with_object<T>(&mut self, call: impl FnOnce(&mut B::Object) -> T) -> T {
        if has_blank_states::<B>() {
            call(&mut held(B::BLANK_STATES).1)
        } else {
            call(held(self.objects.last_mut()))
        }
    }

    #[inline(always)]
    pub(super) fn push_key(&mut self, key: B::Key) {
        if !has_blank_states::<B>() {
            self.keys.push(key);
        }
    }

    #[inline(always)]
    fn pop_key(&mut self) -> B::Key {
        if has_blank_states::<B>() { held(B::BLANK_STATES).2 } else { held(self.keys.pop()) }
    }

    /// Halts with `why`. The machine is left in `state`, from which the rest of the value can
    /// still be skipped.
    #[inline(always)]
    pub(super) fn halt(
        &mut self,
        machine: &mut Machine,
        state: State,
        why: BuilderHalt<B::Value, B::Error>,
    ) -> Halt {
        (machine.state, self.halted) = (state, Some(why));
        Halt
    }

    /// Halts after a value that the builder has refused, whose last token is at `span`.
    #[inline(always)]
    pub(super) fn refuse_value(
        &mut self,
        machine: &mut Machine,
        error: B::Error,
        span: Span,
    ) -> Halt {
        self.halt(machine, machine.stack.kind.after_value(), BuilderHalt::Refused(error, span))
    }

    /// Has the builder begin the container whose frame has just been pushed.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        builder: &mut B,
        machine: &mut Machine,
        container: Container,
        span: Span,
    ) -> Result<(), Halt> {
        let declines = match container {
            Container::Array => builder.begin_array(span).map(
                #[inline(always)]
                |array| {
                    let declines = builder.declines_array(&array);
                    if !has_blank_states::<B>() {
                        self.arrays.push(array);
                    }
                    declines
                },
            ),
            Container::Object => builder.begin_object(span).map(
                #[inline(always)]
                |object| {
                    let declines = builder.declines_object(&object);
                    if !has_blank_states::<B>() {
                        self.objects.push(object);
                    }
                    declines
                },
            ),
        };
        let why = match declines {
            Ok(false) => return Ok(()),
            Ok(true) => BuilderHalt::Declined(Declined::Children(container)),
            Err(error) => BuilderHalt::Refused(error, span),
        };
        Err(self.halt(machine, container.first_state(), why))
    }

    /// Has the builder make a value of the container whose frame has just been popped.
    #[inline(always)]
    pub(super) fn end(
        &mut self,
        builder: &mut B,
        container: Container,
        span: Span,
    ) -> Result<B::Value, B::Error> {
        match (container, has_blank_states::<B>()) {
            (Container::Array, true) => builder.end_array(held(B::BLANK_STATES).0, span),
            (Container::Array, false) => builder.end_array(held(self.arrays.pop()), span),
            (Container::Object, true) => builder.end_object(held(B::BLANK_STATES).1, span),
            (Container::Object, false) => builder.end_object(held(self.objects.pop()), span),
        }
    }

    /// Adds a value, whose last token is at `span`, to the innermost container. If it is the value
    /// that was asked for, halts with it instead.
    #[inline(always)]
    pub(super) fn deliver(
        &mut self,
        builder: &mut B,
        machine: &mut Machine,
        value: Result<B::Value, B::Error>,
        span: Span,
    ) -> Result<(), Halt> {
        let added = match (value, machine.stack.kind) {
            (Err(error), _) => Err(error),
            (Ok(value), kind) if machine.stack.depth() == self.base_depth => {
                machine.span = span;
                return Err(self.halt(machine, kind.after_value(), BuilderHalt::Finished(value)));
            }
            (Ok(value), FrameKind::Array) => self.add_element(builder, value),
            (Ok(value), _) => {
                let key = self.pop_key();
                self.add_member(builder, key, value)
            }
        };
        added.map_err(|error| self.refuse_value(machine, error, span))
    }

    /// Hands every state back to the builder, innermost first.
    #[cold]
    pub(super) fn discard(&mut self, builder: &mut B, stack: &Stack) {
        self.keys.clear();
        let count = self.arrays.len() + self.objects.len();
        for depth in (self.base_depth + 1..=self.base_depth + count).rev() {
            if stack.frame(depth).kind == FrameKind::Array {
                self.arrays.pop().into_iter().for_each(|array| builder.discard_array(array));
            } else {
                self.objects.pop().into_iter().for_each(|object| builder.discard_object(object));
            }
        }
    }
}
