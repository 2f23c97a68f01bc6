//! What a builder has made for the open containers, and the calls that begin, fill and end them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use stackjson_builder::{Builder, Span, Str};
use stackjson_lexer::internal::{Halt, StringMode};

use crate::grammar::{Container, FrameKind, Machine, Stack, State};

/// Why building has halted, unless the input is bad or has run out.
///
/// It is left in the [`BuilderStack`] rather than returned, so that the fast paths pass around only
/// empty errors.
pub(super) enum Outcome<V, E> {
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
    pub(super) outcome: Option<Outcome<B::Value, B::Error>>,
}

#[cold]
pub(super) fn missing_state() -> ! {
    unreachable!("every open frame has a state, and every open member has a key")
}

#[inline(always)]
pub(super) fn string_mode<'a, B: Builder<'a>>() -> StringMode {
    if B::IGNORES_STRINGS { StringMode::CheckOnly } else { StringMode::Decode }
}

/// `Builder::BLANK_STATES`, as three options.
struct Blanks<'a, B: Builder<'a>> {
    array: Option<B::Array>,
    object: Option<B::Object>,
    key: Option<B::Key>,
}

#[inline(always)]
fn blanks<'a, B: Builder<'a>>() -> Blanks<'a, B> {
    // States that have a size hold data, so they are always stored.
    let have_no_size = const { size_of::<(B::Array, B::Object, B::Key)>() == 0 };
    match if have_no_size { B::BLANK_STATES } else { None } {
        Some((array, object, key)) => {
            Blanks { array: Some(array), object: Some(object), key: Some(key) }
        }
        None => Blanks { array: None, object: None, key: None },
    }
}

/// The blank state, which is asked for only if it has no size. Making and dropping `None` would cost a
/// call.
#[inline(always)]
fn blank_of<T>(blank: impl FnOnce() -> Option<T>) -> Option<ManuallyDrop<T>> {
    if size_of::<T>() == 0 { blank().map(ManuallyDrop::new) } else { None }
}

#[inline(always)]
fn push<T>(states: &mut Vec<T>, blank: impl FnOnce() -> Option<T>, state: T) {
    if blank_of(blank).is_none() {
        states.push(state);
    }
}

#[inline(always)]
fn pop<T>(states: &mut Vec<T>, blank: impl FnOnce() -> Option<T>) -> T {
    match blank_of(blank) {
        Some(blank) => ManuallyDrop::into_inner(blank),
        None => states.pop().unwrap_or_else(|| missing_state()),
    }
}

#[inline(always)]
fn last<T>(states: &mut [T], blank: impl FnOnce() -> Option<T>) -> &mut T {
    match blank_of(blank) {
        // It has no size, so this allocates nothing.
        Some(blank) => Box::leak(Box::new(ManuallyDrop::into_inner(blank))),
        None => states.last_mut().unwrap_or_else(|| missing_state()),
    }
}

/// Has the builder make the key that has just been read, unless it declines the member.
#[inline(always)]
pub(super) fn make_key<'a, B: Builder<'a>>(
    builder: &mut B,
    object: &mut B::Object,
    name: Str<'a, '_>,
    span: Span,
) -> Result<B::Key, Outcome<B::Value, B::Error>> {
    let key = builder.key(object, name, span).map_err(|error| Outcome::Refused(error, span))?;
    if builder.declines_member(object, &key) {
        builder.retract_key(object, key);
        return Err(Outcome::Declined(Declined::Member));
    }
    Ok(key)
}

impl<'a, B: Builder<'a>> BuilderStack<'a, B> {
    #[inline]
    pub(super) const fn new(base_depth: usize) -> Self {
        Self {
            arrays: Vec::new(),
            objects: Vec::new(),
            keys: Vec::new(),
            base_depth,
            outcome: None,
        }
    }

    /// The innermost array.
    #[inline(always)]
    pub(super) fn array(&mut self) -> &mut B::Array {
        last(&mut self.arrays, || blanks::<B>().array)
    }

    /// The innermost object.
    #[inline(always)]
    pub(super) fn object(&mut self) -> &mut B::Object {
        last(&mut self.objects, || blanks::<B>().object)
    }

    #[inline(always)]
    pub(super) fn push_key(&mut self, key: B::Key) {
        push(&mut self.keys, || blanks::<B>().key, key);
    }

    #[inline(always)]
    pub(super) fn pop_key(&mut self) -> B::Key {
        pop(&mut self.keys, || blanks::<B>().key)
    }

    /// Halts with `outcome`. The machine is left in `state`, from which the rest of the value can
    /// still be skipped.
    #[inline(always)]
    pub(super) fn halt(
        &mut self,
        machine: &mut Machine,
        state: State,
        outcome: Outcome<B::Value, B::Error>,
    ) -> Halt {
        (machine.state, self.outcome) = (state, Some(outcome));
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
        self.halt(machine, machine.stack.kind.after_value(), Outcome::Refused(error, span))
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
                    push(&mut self.arrays, || blanks::<B>().array, array);
                    declines
                },
            ),
            Container::Object => builder.begin_object(span).map(
                #[inline(always)]
                |object| {
                    let declines = builder.declines_object(&object);
                    push(&mut self.objects, || blanks::<B>().object, object);
                    declines
                },
            ),
        };
        let outcome = match declines {
            Ok(false) => return Ok(()),
            Ok(true) => Outcome::Declined(Declined::Children(container)),
            Err(error) => Outcome::Refused(error, span),
        };
        Err(self.halt(machine, container.first_state(), outcome))
    }

    /// Has the builder make a value of the container whose frame has just been popped.
    #[inline(always)]
    pub(super) fn end(
        &mut self,
        builder: &mut B,
        container: Container,
        span: Span,
    ) -> Result<B::Value, B::Error> {
        match container {
            Container::Array => {
                builder.end_array(pop(&mut self.arrays, || blanks::<B>().array), span)
            }
            Container::Object => {
                builder.end_object(pop(&mut self.objects, || blanks::<B>().object), span)
            }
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
                return Err(self.halt(machine, kind.after_value(), Outcome::Finished(value)));
            }
            (Ok(value), FrameKind::Array) => builder.element(self.array(), value),
            (Ok(value), _) => {
                let key = self.pop_key();
                builder.member(self.object(), key, value)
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
