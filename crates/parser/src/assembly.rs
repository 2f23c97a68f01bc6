//! The builder's half of the stack, and the steps that open, fill and close its containers.

use alloc::boxed::Box;
use alloc::vec::Vec;

use stackjson_builder::{Builder, Span, Str};
use stackjson_lexer::raw::{Halt, Strings};

use crate::context::Context;
use crate::stack::{Container, Kind, Stack};
use crate::state::State;

/// Why the machine halted, unless the input is bad or has run out.
///
/// It is left in [`Held`] rather than returned, so that the hot code passes only empty errors.
pub(crate) enum Outcome<V, E> {
    /// The value is whole; this is the span of its last token.
    Finished(V, Span),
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

pub(crate) type Slot<'a, B> = Option<Outcome<<B as Builder<'a>>::Value, <B as Builder<'a>>::Error>>;

impl Context {
    /// Halts in `state`, from which the rest of the value can still be skipped.
    #[inline(always)]
    pub(crate) fn halt_with<V, E>(
        &mut self,
        state: State,
        slot: &mut Option<Outcome<V, E>>,
        outcome: Outcome<V, E>,
    ) -> Halt {
        (self.state, *slot) = (state, Some(outcome));
        Halt
    }

    /// Halts after a value that the builder has refused.
    #[inline(always)]
    pub(crate) fn refuse<V, E>(
        &mut self,
        slot: &mut Option<Outcome<V, E>>,
        error: E,
        span: Span,
    ) -> Halt {
        self.halt_with(self.stack.kind.after_value(), slot, Outcome::Refused(error, span.start()))
    }
}

/// The builder's states for the open frames, and the keys that wait for their values.
///
/// One vector for each type, rather than one of enums: where a type is `()`, its vector is only a
/// counter and never allocates. For a builder with [blank states](Builder::BLANK_STATES) they are
/// not used at all.
pub(crate) struct Held<'a, B: Builder<'a>> {
    arrays: Vec<B::Array>,
    objects: Vec<B::Object>,
    keys: Vec<B::Key>,
    /// How many containers are around the value that is being built.
    pub(crate) floor: usize,
    pub(crate) outcome: Slot<'a, B>,
}

#[cold]
pub(crate) fn out_of_step() -> ! {
    unreachable!("every open frame has a state, and every open member has a key")
}

#[inline(always)]
pub(crate) fn strings_for<'a, B: Builder<'a>>() -> Strings {
    if B::IGNORES_STRINGS { Strings::CheckOnly } else { Strings::Decode }
}

/// The builder's [blank states](Builder::BLANK_STATES), one by one.
struct Blanks<'a, B: Builder<'a>> {
    array: Option<B::Array>,
    object: Option<B::Object>,
    key: Option<B::Key>,
}

#[inline(always)]
fn blanks<'a, B: Builder<'a>>() -> Blanks<'a, B> {
    // A state that has a size has something to remember, whatever its builder says.
    match B::BLANK_STATES.filter(|states| size_of_val(states) == 0) {
        Some((array, object, key)) => {
            Blanks { array: Some(array), object: Some(object), key: Some(key) }
        }
        None => Blanks { array: None, object: None, key: None },
    }
}

#[inline(always)]
fn push<T>(states: &mut Vec<T>, blank: Option<T>, state: T) {
    if blank.is_none() {
        states.push(state);
    }
}

#[inline(always)]
fn pop<T>(states: &mut Vec<T>, blank: Option<T>) -> T {
    blank.or_else(|| states.pop()).unwrap_or_else(|| out_of_step())
}

#[inline(always)]
fn last<T>(states: &mut [T], blank: Option<T>) -> &mut T {
    match blank {
        // It has no size, so this allocates nothing.
        Some(blank) => Box::leak(Box::new(blank)),
        None => states.last_mut().unwrap_or_else(|| out_of_step()),
    }
}

/// Has the builder make the key that has just been read, unless it declines the member.
#[inline(always)]
pub(crate) fn make_key<'a, B: Builder<'a>>(
    builder: &mut B,
    object: &mut B::Object,
    name: Str<'a, '_>,
    span: Span,
) -> Result<B::Key, Outcome<B::Value, B::Error>> {
    let key =
        builder.key(object, name, span).map_err(|error| Outcome::Refused(error, span.start()))?;
    if builder.declines_member(object, &key) {
        builder.retract_key(object, key);
        return Err(Outcome::Declined(Declined::Member));
    }
    Ok(key)
}

impl<'a, B: Builder<'a>> Held<'a, B> {
    #[inline]
    pub(crate) const fn new(floor: usize) -> Self {
        Self { arrays: Vec::new(), objects: Vec::new(), keys: Vec::new(), floor, outcome: None }
    }

    /// The innermost array.
    #[inline(always)]
    pub(crate) fn array(&mut self) -> &mut B::Array {
        last(&mut self.arrays, blanks::<B>().array)
    }

    /// The innermost object.
    #[inline(always)]
    pub(crate) fn object(&mut self) -> &mut B::Object {
        last(&mut self.objects, blanks::<B>().object)
    }

    #[inline(always)]
    pub(crate) fn push_key(&mut self, key: B::Key) {
        push(&mut self.keys, blanks::<B>().key, key);
    }

    #[inline(always)]
    pub(crate) fn pop_key(&mut self) -> B::Key {
        pop(&mut self.keys, blanks::<B>().key)
    }

    /// Begins the container whose frame has just been pushed, and gives the state that follows.
    #[inline(always)]
    pub(crate) fn begin(
        &mut self,
        builder: &mut B,
        context: &mut Context,
        container: Container,
        span: Span,
    ) -> Result<State, Halt> {
        let declines = match container {
            Container::Array => builder.begin_array(span).map(|array| {
                let declines = builder.declines_array(&array);
                push(&mut self.arrays, blanks::<B>().array, array);
                declines
            }),
            Container::Object => builder.begin_object(span).map(|object| {
                let declines = builder.declines_object(&object);
                push(&mut self.objects, blanks::<B>().object, object);
                declines
            }),
        };
        let why = match declines {
            Ok(false) => return Ok(container.first_state()),
            Ok(true) => Outcome::Declined(Declined::Children(container)),
            Err(error) => Outcome::Refused(error, span.start()),
        };
        Err(context.halt_with(container.first_state(), &mut self.outcome, why))
    }

    /// Ends and [delivers](Self::deliver) the container whose frame has just been popped.
    #[inline(always)]
    pub(crate) fn end(
        &mut self,
        builder: &mut B,
        context: &mut Context,
        container: Container,
        span: Span,
    ) -> Result<State, Halt> {
        let value = self.finish(builder, container, span);
        self.deliver(builder, context, value, span)
    }

    /// Has the builder make a value of the container whose frame has just been popped.
    #[inline(always)]
    pub(crate) fn finish(
        &mut self,
        builder: &mut B,
        container: Container,
        span: Span,
    ) -> Result<B::Value, B::Error> {
        match container {
            Container::Array => builder.end_array(pop(&mut self.arrays, blanks::<B>().array), span),
            Container::Object => {
                builder.end_object(pop(&mut self.objects, blanks::<B>().object), span)
            }
        }
    }

    /// Adds a value, whose last token is at `span`, to the innermost container, and gives the state
    /// that follows. If it is the whole value, halts with that.
    #[inline(always)]
    pub(crate) fn deliver(
        &mut self,
        builder: &mut B,
        context: &mut Context,
        value: Result<B::Value, B::Error>,
        span: Span,
    ) -> Result<State, Halt> {
        let attached = match (value, context.stack.kind) {
            (Err(error), _) => Err(error),
            (Ok(value), kind) if context.stack.depth() == self.floor => {
                let finished = Outcome::Finished(value, span);
                return Err(context.halt_with(kind.after_value(), &mut self.outcome, finished));
            }
            (Ok(value), Kind::Array) => {
                builder.element(self.array(), value).map(|()| State::ArrayNext)
            }
            (Ok(value), _) => {
                let key = self.pop_key();
                builder.member(self.object(), key, value).map(|()| State::ObjectNext)
            }
        };
        attached.map_err(|error| context.refuse(&mut self.outcome, error, span))
    }

    /// Hands every state back, innermost first. Blank ones were never kept.
    #[cold]
    pub(crate) fn discard(&mut self, builder: &mut B, stack: &Stack) {
        self.keys.clear();
        let count = self.arrays.len() + self.objects.len();
        for depth in (self.floor + 1..=self.floor + count).rev() {
            if stack.frame(depth).kind == Kind::Array {
                self.arrays.pop().into_iter().for_each(|array| builder.discard_array(array));
            } else {
                self.objects.pop().into_iter().for_each(|object| builder.discard_object(object));
            }
        }
    }
}
