//! Runs the grammar's rows over a builder, for as long as there is input.
//!
//! Calling [`step`] over and over would do, but then a single jump has to predict every transition.
//! So arrays and objects each have a loop, in which the state is the place in the code. Those loops
//! take tokens of the common forms, and leave any other to `step`: an escape, a long number, a token
//! at the end of a chunk.

use core::convert::Infallible;

use stackjson_builder::Builder;
use stackjson_lexer::raw::{Halt, Literal};

use crate::assembly::{Held, Slot, make_key, out_of_step};
use crate::engine::Engine;
use crate::grammar::{Grammar, Next, Start};
use crate::leaf::{Element, Leaf, Member, Place};
use crate::lend::Lend;
use crate::stack::{Container, Kind};
use crate::state::State;
use crate::step::step;

/// Builds, or goes on building, one value. It always ends by halting: see [`Held::outcome`].
#[inline(never)]
pub(crate) fn run<'a, B: Builder<'a>, T: Lend<'a> + ?Sized>(
    engine: &mut Engine,
    text: &T,
    held: &mut Held<'a, B>,
    builder: &mut B,
) {
    // Only `step` counts values, which spares the loops a twentieth of their time.
    if engine.options().counts_values() {
        while step((&mut engine.lexer, &mut engine.context, text), held, builder).is_ok() {}
        return;
    }
    let mut machine = Machine { grammar: engine.grammar(text.whole()), text, builder };
    let Err(Halt) = machine.run(held);
    machine.grammar.cursor.park();
}

struct Machine<'m, B, T: ?Sized> {
    grammar: Grammar<'m>,
    text: &'m T,
    builder: &'m mut B,
}

/// What a loop has found. It is flat for the same reason as [`Start`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    /// Nothing that leaves the container.
    GoOn,
    OpenArray,
    OpenObject,
    CloseArray,
    CloseObject,
    /// A token for [`step`], in the state that the context has.
    Step,
}

impl<'a, B: Builder<'a>, T: Lend<'a> + ?Sized> Machine<'_, B, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self, held: &mut Held<'a, B>) -> Result<Infallible, Halt> {
        let mut state = self.grammar.context.state;
        if state == State::Root {
            state = match self.grammar.value(state)? {
                Some(Start::Array) => self.open(Container::Array, held)?,
                Some(Start::Object) => self.open(Container::Object, held)?,
                _ => self.step(held)?,
            };
        } else if self.grammar.context.stack.depth() == held.floor
            || matches!(state, State::Colon | State::MemberValue)
        {
            state = self.step(held)?;
        }
        loop {
            self.grammar.cursor.bound();
            let turn = if self.grammar.context.stack.kind == Kind::Array {
                self.elements(state, held)?
            } else {
                self.members(state, held)?
            };
            state = match turn {
                Turn::OpenArray => self.open(Container::Array, held)?,
                Turn::OpenObject => self.open(Container::Object, held)?,
                Turn::CloseArray => self.close(Container::Array, held)?,
                Turn::CloseObject => self.close(Container::Object, held)?,
                Turn::Step | Turn::GoOn => self.step(held)?,
            };
        }
    }

    /// `value *( "," value )`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn elements(&mut self, mut state: State, held: &mut Held<'a, B>) -> Result<Turn, Halt> {
        if state == State::ArrayNext {
            if self.grammar.array_next()? == Next::Close {
                return Ok(Turn::CloseArray);
            }
            state = State::Element;
        }
        let array = held.arrays.last_mut().unwrap_or_else(|| out_of_step());
        loop {
            self.grammar.cursor.bound();
            let Some(start) = self.grammar.value(state)? else { return Ok(Turn::CloseArray) };
            let turn = self.value(start, &mut held.outcome, Element(&mut *array))?;
            if turn != Turn::GoOn {
                return Ok(turn);
            }
            if self.grammar.array_next()? == Next::Close {
                return Ok(Turn::CloseArray);
            }
            state = State::Element;
        }
    }

    /// `key ":" value *( "," key ":" value )`
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members(&mut self, mut state: State, held: &mut Held<'a, B>) -> Result<Turn, Halt> {
        if state == State::ObjectNext {
            if self.grammar.object_next()? == Next::Close {
                return Ok(Turn::CloseObject);
            }
            state = State::Key;
        }
        let object = held.objects.last_mut().unwrap_or_else(|| out_of_step());
        loop {
            self.grammar.cursor.bound();
            let Some((span, contents)) = self.grammar.plain_key_and_colon() else {
                return Ok(match self.grammar.key(state)? {
                    Next::Child => self.leave_to_step(state),
                    Next::Close => Turn::CloseObject,
                });
            };
            let key = make_key(self.builder, object, self.text.part(contents).known_plain(), span);
            let context = &mut self.grammar.context;
            let key =
                key.map_err(|why| context.halt_with(State::MemberValue, &mut held.outcome, why))?;
            let mut member =
                Member::<B> { object: &mut *object, key: Some(key), keys: &mut held.keys };
            let start = self.grammar.value(State::MemberValue).map_err(|halt| member.wait(halt))?;
            let turn =
                self.value(start.unwrap_or_else(|| out_of_step()), &mut held.outcome, member)?;
            if turn != Turn::GoOn {
                return Ok(turn);
            }
            if self.grammar.object_next()? == Next::Close {
                return Ok(Turn::CloseObject);
            }
            state = State::Key;
        }
    }

    /// Builds a value that needs no frame and puts it in its place, or says what else starts here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(
        &mut self,
        start: Start,
        outcome: &mut Slot<'a, B>,
        mut place: impl Place<'a, B>,
    ) -> Result<Turn, Halt> {
        let grammar = &mut self.grammar;
        let mut leaf = Leaf { builder: &mut *self.builder, outcome, place: &mut place };
        let added = match start {
            Start::String => leaf.string(grammar, self.text),
            Start::Number => leaf.number(grammar),
            Start::True => leaf.literal(grammar, Literal::True),
            Start::False => leaf.literal(grammar, Literal::False),
            Start::Null => leaf.literal(grammar, Literal::Null),
            Start::Array => match leaf.empty(grammar, Container::Array) {
                None => return Ok(place.wait(Turn::OpenArray)),
                added => added,
            },
            Start::Object => match leaf.empty(grammar, Container::Object) {
                None => return Ok(place.wait(Turn::OpenObject)),
                added => added,
            },
        };
        match added {
            Some(added) => added.map(|()| Turn::GoOn),
            None => {
                Ok(place.wait(self.leave_to_step(self.grammar.context.stack.kind.before_value())))
            }
        }
    }

    #[inline(always)]
    fn leave_to_step(&mut self, state: State) -> Turn {
        self.grammar.context.state = state;
        Turn::Step
    }

    #[inline(always)]
    fn step(&mut self, held: &mut Held<'a, B>) -> Result<State, Halt> {
        let Grammar { cursor, context, .. } = &mut self.grammar;
        cursor.detour(|lexer, _| step((lexer, context, self.text), held, self.builder))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, container: Container, held: &mut Held<'a, B>) -> Result<State, Halt> {
        let span = self.grammar.open(container)?;
        held.begin(self.builder, self.grammar.context, container, span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, container: Container, held: &mut Held<'a, B>) -> Result<State, Halt> {
        let span = self.grammar.close();
        held.end(self.builder, self.grammar.context, container, span)
    }
}
