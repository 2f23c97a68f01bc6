//! The fast path for builders: the grammar as two loops, one for arrays and one for objects.
//!
//! In `step`, a single jump has to predict every transition. Here the state is the place in the
//! code, and is stored only on the way out. The loops take tokens of the common forms, and leave any
//! other to `step`: the end of a window, a long number, a comment, a fault. So they seldom call out,
//! and the compiler can keep their variables in registers. String values are the exception:
//! `Leaf::string` reads them in any form, since escapes are common.
//!
//! With `CHECKED` they call the hooks of `grammar/machine/limits.rs` for each value and key. The copy without
//! is for options that need none of those.

use core::convert::Infallible;

use stackjson_builder::{Builder, Span};
use stackjson_lexer::internal::{Halt, Literal};

use super::builder_stack::{BuilderHalt, BuilderStack};
use super::leaf::{Destination, Leaf, NextElement, NextMember};
use super::parser::Parser;
use crate::grammar::{Container, FrameKind, Next, Rows, State, ValueKind};
use crate::input::ChunkText;

/// The two ways out of the loops, which `?` takes. The machine has the state to go on in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    /// The next token is for `step`.
    Step,
    /// The value is whole, something has failed, or the chunk is used up.
    Halt,
}

impl From<Halt> for Exit {
    #[inline(always)]
    fn from(Halt: Halt) -> Self {
        Self::Halt
    }
}

/// Goes on from any state, for as long as the tokens are of the common forms. Unless it halts, the
/// next token is for `step`.
#[inline(never)]
pub(super) fn run<'a, B: Builder<'a>, T: ChunkText<'a> + ?Sized, const CHECKED: bool>(
    parser: &mut Parser,
    text: &T,
    states: &mut BuilderStack<'a, B>,
    builder: &mut B,
) -> Result<(), Halt> {
    let Err(exit) = parser.with_rows(
        text.all(),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |rows| Loops::<B, T, CHECKED> { rows: rows.reborrow(), text, states, builder }.run(),
    );
    // The loops treat the first child like any other. `step` has to know that it is the first,
    // because the container may close instead.
    let machine = &mut parser.machine;
    if exit == Exit::Step && machine.stack.child == 0 && machine.stack.depth() > states.base_depth {
        machine.state = match machine.state {
            State::Element => State::ArrayFirst,
            State::Key => State::ObjectFirst,
            state => state,
        };
    }
    if exit == Exit::Step { Ok(()) } else { Err(Halt) }
}

/// Each method that gives a `Container` stops where an element or a key is due, and gives the kind
/// of container that this is in.
struct Loops<'l, 'c, 'a, B: Builder<'a>, T: ?Sized, const CHECKED: bool> {
    rows: Rows<'l, 'c>,
    text: &'l T,
    states: &'l mut BuilderStack<'a, B>,
    builder: &'l mut B,
}

impl<'a, B, T, const CHECKED: bool> Loops<'_, '_, 'a, B, T, CHECKED>
where
    B: Builder<'a>,
    T: ChunkText<'a> + ?Sized,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self) -> Result<Infallible, Exit> {
        let mut inside = self.resume()?;
        loop {
            if inside == Container::Array {
                while self.element()? == Container::Array {}
            }
            while self.member()? == Container::Object {}
            inside = Container::Array;
        }
    }

    /// Picks up from the machine's stored state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume(&mut self) -> Result<Container, Exit> {
        let machine = &self.rows.machine;
        match machine.state {
            _ if machine.stack.depth() == self.states.base_depth => {
                let is_due = machine.state.takes_value() && machine.allows_value_if::<CHECKED>();
                match self.rows.tokens.first() {
                    mark if is_due && ValueKind::Object.starts_with(mark) => {
                        self.open_outermost(Container::Object)
                    }
                    mark if is_due && ValueKind::Array.starts_with(mark) => {
                        self.open_outermost(Container::Array)
                    }
                    _ => Err(Exit::Step),
                }
            }
            State::ArrayFirst | State::Element => Ok(Container::Array),
            State::ObjectFirst | State::Key => Ok(Container::Object),
            State::ArrayNext => self.after_child(Container::Array),
            State::ObjectNext => self.after_child(Container::Object),
            State::Root | State::Colon | State::MemberValue | State::End => Err(Exit::Step),
        }
    }

    /// Opens the value that was asked for, and closes it too if it is empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_outermost(&mut self, container: Container) -> Result<Container, Exit> {
        let is_empty = self.rows.tokens.second() == container.closing_mark();
        self.open(container)?;
        if is_empty { self.after_child(container) } else { Ok(container) }
    }

    /// `value`, as an element of an array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element(&mut self) -> Result<Container, Exit> {
        self.rows.tokens.hint_in_bounds();
        self.value(NextElement)
    }

    /// `key ":" value`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member(&mut self) -> Result<Container, Exit> {
        self.rows.tokens.hint_in_bounds();
        let Some((span, contents)) = self.rows.try_key_and_colon::<CHECKED>() else {
            return Err(self.leave(State::Key));
        };
        let name = self.text.between_quotes(contents);
        match self.states.make_key(self.builder, name, span) {
            Ok(key) => self.value(NextMember::<B>(Some(key))),
            Err(BuilderHalt::Declined(_)) if self.rows.try_skip_scalar() => {
                self.after_child(Container::Object)
            }
            Err(why) => Err(self.states.halt(self.rows.machine, State::MemberValue, why).into()),
        }
    }

    /// Builds a value that needs no frame and adds it to its container, or else opens a frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<D: Destination<'a, B>>(&mut self, mut destination: D) -> Result<Container, Exit> {
        let rows = &mut self.rows;
        let (builder, states) = (&mut *self.builder, &mut *self.states);
        let mut leaf = Leaf::<B, D, CHECKED> { builder, states, destination: &mut destination };
        let is_allowed = rows.machine.allows_value_if::<CHECKED>();
        let added = match if is_allowed { ValueKind::of(rows.tokens.first()) } else { None } {
            Some(ValueKind::String) => Some(leaf.string(rows, self.text)),
            Some(ValueKind::Number) => leaf.number(rows),
            Some(ValueKind::True) => leaf.literal(rows, Literal::True),
            Some(ValueKind::False) => leaf.literal(rows, Literal::False),
            Some(ValueKind::Null) => leaf.literal(rows, Literal::Null),
            Some(ValueKind::Array) => match leaf.empty(rows, Container::Array) {
                None => return self.descend(destination, Container::Array),
                added => added,
            },
            Some(ValueKind::Object) => match leaf.empty(rows, Container::Object) {
                None => return self.descend(destination, Container::Object),
                added => added,
            },
            None => None,
        };
        let Some(added) = added else {
            destination.save(self.states);
            return Err(self.leave(D::CONTAINER.frame_kind().before_value()));
        };
        added?;
        // It holds no key any more, but the compiler would still make a call to drop it.
        core::mem::forget(destination);
        self.after_child(D::CONTAINER)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend<D: Destination<'a, B>>(
        &mut self,
        mut destination: D,
        container: Container,
    ) -> Result<Container, Exit> {
        destination.save(self.states);
        core::mem::forget(destination);
        self.open(container)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, container: Container) -> Result<Container, Exit> {
        if !self.rows.can_push_frame() {
            return Err(self.leave(self.rows.machine.stack.kind.before_value()));
        }
        if CHECKED {
            self.rows.machine.count_value();
        }
        let span = self.rows.push_frame(container);
        self.states.begin(self.builder, self.rows.machine, container, span)?;
        Ok(container)
    }

    /// Closes containers, up to and including the next comma.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_child(&mut self, inside: Container) -> Result<Container, Exit> {
        if self.next(inside)? == Next::Child {
            return Ok(inside);
        }
        let (mut value, mut span) = self.close(inside);
        loop {
            self.states.deliver(self.builder, self.rows.machine, value, span)?;
            // Each arm has its own copy of the row, in which the container is a constant.
            (value, span) = if self.rows.machine.stack.kind == FrameKind::Array {
                match self.next(Container::Array)? {
                    Next::Child => return Ok(Container::Array),
                    Next::Close => self.close(Container::Array),
                }
            } else {
                match self.next(Container::Object)? {
                    Next::Child => return Ok(Container::Object),
                    Next::Close => self.close(Container::Object),
                }
            };
        }
    }

    #[inline(always)]
    fn next(&mut self, inside: Container) -> Result<Next, Exit> {
        self.rows.tokens.hint_in_bounds();
        match self.rows.after_child(inside) {
            Some(next) => Ok(next),
            None => Err(self.leave(inside.frame_kind().after_value())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, container: Container) -> (Result<B::Value, B::Error>, Span) {
        let span = self.rows.pop_frame();
        (self.states.end(self.builder, container, span), span)
    }

    /// Leaves the next token to `step`, which is to read it in `state`.
    #[inline(always)]
    fn leave(&mut self, state: State) -> Exit {
        stackjson_builder::cold_path();
        self.rows.machine.state = state;
        Exit::Step
    }
}
