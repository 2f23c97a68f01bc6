//! The grammar's rows as two loops, one for arrays and one for objects.
//!
//! In [`step`](crate::step::step) a single jump has to predict every transition. Here the state is
//! the place in the code. The loops take tokens of the common forms, and leave for `step` at any
//! other: the end of a window, a long number, a comment, a fault. So they seldom call out, and the
//! compiler can keep their state in registers.

use core::convert::Infallible;

use stackjson_builder::{Builder, Span};
use stackjson_lexer::raw::{Halt, Literal};

use crate::assembly::{Held, make_key};
use crate::engine::Engine;
use crate::grammar::{Grammar, Next, Start, Strays};
use crate::leaf::{Element, Leaf, Member, Place};
use crate::lend::Lend;
use crate::stack::{Container, Kind};
use crate::state::State;

/// Why the loops have stopped. The context has the state to go on in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    /// The next token is for `step`.
    Step,
    /// As when `step` halts: the value is whole, something has failed, or the input has run out.
    Halt,
}

impl From<Halt> for Exit {
    #[inline(always)]
    fn from(Halt: Halt) -> Self {
        Self::Halt
    }
}

/// Goes on from any state, for as long as the tokens are of the common forms.
#[inline(never)]
pub(crate) fn run<'a, B: Builder<'a>, T: Lend<'a> + ?Sized>(
    engine: &mut Engine,
    text: &T,
    held: &mut Held<'a, B>,
    builder: &mut B,
) -> Exit {
    let grammar = Grammar { strays: Strays::Leave, ..engine.grammar(text.whole()) };
    let mut loops = Loops { grammar, text, held, builder };
    let Err(exit) = loops.run();
    loops.grammar.cursor.park();
    // The loops have one state for any child. Before the first, `step` has to know that the
    // container may close.
    let context = &mut engine.context;
    if exit == Exit::Step && context.stack.child == 0 && context.stack.depth() > held.floor {
        context.state = match context.state {
            State::Element => State::ArrayFirst,
            State::Key => State::ObjectFirst,
            state => state,
        };
    }
    exit
}

struct Loops<'l, 'a, B: Builder<'a>, T: ?Sized> {
    grammar: Grammar<'l>,
    text: &'l T,
    held: &'l mut Held<'a, B>,
    builder: &'l mut B,
}

impl<'a, B: Builder<'a>, T: Lend<'a> + ?Sized> Loops<'_, 'a, B, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self) -> Result<Infallible, Exit> {
        let mut inside = self.enter()?;
        loop {
            if inside == Container::Array {
                while self.element()? == Container::Array {}
            }
            while self.member()? == Container::Object {}
            inside = Container::Array;
        }
    }

    /// Moves on to where an element or a key is due, and gives the container that it is in.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self) -> Result<Container, Exit> {
        let context = &self.grammar.context;
        match context.state {
            State::Root => match Start::of(self.grammar.cursor.first()) {
                Some(Start::Array) => self.open(Container::Array),
                Some(Start::Object) => self.open(Container::Object),
                _ => Err(Exit::Step),
            },
            _ if context.stack.depth() == self.held.floor => Err(Exit::Step),
            State::ArrayFirst | State::Element => Ok(Container::Array),
            State::ObjectFirst | State::Key => Ok(Container::Object),
            State::ArrayNext => self.after_child(Container::Array),
            State::ObjectNext => self.after_child(Container::Object),
            State::Colon | State::MemberValue | State::End => Err(Exit::Step),
        }
    }

    /// `value`, and then as for [`enter`](Self::enter).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element(&mut self) -> Result<Container, Exit> {
        self.grammar.cursor.bound();
        self.value(Element)
    }

    /// `key ":" value`, and then as for [`enter`](Self::enter).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member(&mut self) -> Result<Container, Exit> {
        self.grammar.cursor.bound();
        let Some((span, contents)) = self.grammar.plain_key_and_colon() else {
            return Err(self.leave(State::Key));
        };
        let name = self.text.part(contents).known_plain();
        match make_key(self.builder, self.held.object(), name, span) {
            Ok(key) => self.value(Member::<B>(Some(key))),
            Err(why) => {
                self.grammar.context.halt_with(State::MemberValue, &mut self.held.outcome, why);
                Err(Exit::Halt)
            }
        }
    }

    /// Builds a value that needs no frame and puts it in its place, or opens a frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<P: Place<'a, B>>(&mut self, mut place: P) -> Result<Container, Exit> {
        let grammar = &mut self.grammar;
        let mut leaf =
            Leaf { builder: &mut *self.builder, held: &mut *self.held, place: &mut place };
        let added = match Start::of(grammar.cursor.first()) {
            Some(Start::String) => leaf.string(grammar, self.text),
            Some(Start::Number) => leaf.number(grammar),
            Some(Start::True) => leaf.literal(grammar, Literal::True),
            Some(Start::False) => leaf.literal(grammar, Literal::False),
            Some(Start::Null) => leaf.literal(grammar, Literal::Null),
            Some(Start::Array) => match leaf.empty(grammar, Container::Array) {
                None => return self.descend(place, Container::Array),
                added => added,
            },
            Some(Start::Object) => match leaf.empty(grammar, Container::Object) {
                None => return self.descend(place, Container::Object),
                added => added,
            },
            None => None,
        };
        let Some(added) = added else {
            place.wait(self.held);
            return Err(self.leave(P::INSIDE.kind().before_value()));
        };
        added?;
        self.after_child(P::INSIDE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend<P: Place<'a, B>>(
        &mut self,
        mut place: P,
        container: Container,
    ) -> Result<Container, Exit> {
        place.wait(self.held);
        self.open(container)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, container: Container) -> Result<Container, Exit> {
        let Some(span) = self.grammar.open_if_ready(container) else {
            return Err(self.leave(self.grammar.context.stack.kind.before_value()));
        };
        self.held.begin(self.builder, self.grammar.context, container, span)?;
        Ok(container)
    }

    /// Closes containers up to the next comma, and gives the container that it is in.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_child(&mut self, inside: Container) -> Result<Container, Exit> {
        if self.next(inside)? == Next::Child {
            return Ok(inside);
        }
        let (mut value, mut span) = self.close(inside);
        loop {
            self.held.deliver(self.builder, self.grammar.context, value, span)?;
            // Each arm has its own copy of the rows, in which the container is a constant.
            (value, span) = if self.grammar.context.stack.kind == Kind::Array {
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
        self.grammar.cursor.bound();
        let next = match inside {
            Container::Array => self.grammar.array_next(),
            Container::Object => self.grammar.object_next(),
        };
        next.map_err(|Halt| Exit::Step)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, container: Container) -> (Result<B::Value, B::Error>, Span) {
        let span = self.grammar.close();
        (self.held.finish(self.builder, container, span), span)
    }

    #[inline(always)]
    fn leave(&mut self, state: State) -> Exit {
        core::hint::cold_path();
        self.grammar.context.state = state;
        Exit::Step
    }
}
