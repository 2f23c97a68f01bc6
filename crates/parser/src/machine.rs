//! Runs the grammar's rows over a builder, for as long as there is input.
//!
//! The plain way is one loop with one `match` on the state, but then a single jump has to predict
//! every transition. Here arrays and objects each have a loop in which the state is the place in
//! the code, and only brackets go back to the outer one.

use stackjson_builder::{Builder, Span};
use stackjson_lexer::raw::{Lexeme, Literal, Strings};

use crate::assembly::{Declined, Held, Stop, out_of_step};
use crate::engine::Engine;
use crate::grammar::{Grammar, Next, Scalar, Start};
use crate::lend::Lend;
use crate::stack::{Container, Kind};
use crate::state::State;

/// A finished value and the span of its last token.
pub(crate) type Finished<'a, B> =
    Result<(<B as Builder<'a>>::Value, Span), Stop<<B as Builder<'a>>::Error>>;

/// Builds, or goes on building, the value that has `floor` containers around it.
#[inline(never)]
pub(crate) fn run<'a, B: Builder<'a>, T: Lend<'a> + ?Sized>(
    engine: &mut Engine,
    text: &T,
    held: &mut Held<'a, B>,
    builder: &mut B,
    floor: usize,
) -> Finished<'a, B> {
    let mut machine = Machine { grammar: engine.grammar(text.whole()), text, builder };
    let result = machine.value_above(floor, held);
    machine.grammar.cursor.park();
    if result.is_ok() {
        engine.context.end_value();
    }
    result
}

struct Machine<'m, B, T: ?Sized> {
    grammar: Grammar<'m>,
    text: &'m T,
    builder: &'m mut B,
}

/// The bracket that ends a run of scalars.
enum Turn {
    Open(Container),
    Close(Container),
}

impl<'a, B: Builder<'a>, T: Lend<'a> + ?Sized> Machine<'_, B, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value_above(&mut self, floor: usize, held: &mut Held<'a, B>) -> Finished<'a, B> {
        let mut state = self.grammar.context.state;
        if self.grammar.context.stack.depth() == floor {
            if state == State::Colon {
                self.grammar.colon()?;
                state = State::MemberValue;
            }
            state = match self.grammar.value(state)? {
                Some(Start::Scalar(scalar)) => return self.scalar(scalar),
                Some(Start::Open(container)) => self.open(container, held)?,
                None => unreachable!("callers make sure that a value is due"),
            };
        }
        loop {
            let turn = if self.grammar.context.stack.kind == Kind::Array {
                self.elements(state, held)?
            } else {
                self.members(state, held)?
            };
            state = match turn {
                Turn::Open(container) => self.open(container, held)?,
                Turn::Close(container) => {
                    let span = self.grammar.close();
                    let value = held.end(self.builder, self.grammar.context, container, span)?;
                    if self.grammar.context.stack.depth() == floor {
                        return Ok((value, span));
                    }
                    held.attach(self.builder, self.grammar.context, value, span)?
                }
            };
        }
    }

    /// `value *( "," value )`, entered in any of an array's states.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn elements(
        &mut self,
        mut state: State,
        held: &mut Held<'a, B>,
    ) -> Result<Turn, Stop<B::Error>> {
        const CLOSE: Turn = Turn::Close(Container::Array);
        if state == State::ArrayNext {
            if self.grammar.array_next()? == Next::Close {
                return Ok(CLOSE);
            }
            state = State::Element;
        }
        let array = held.arrays.last_mut().unwrap_or_else(|| out_of_step());
        loop {
            let (value, span) = match self.grammar.value(state)? {
                Some(Start::Scalar(scalar)) => self.scalar(scalar)?,
                Some(Start::Open(container)) => return Ok(Turn::Open(container)),
                None => return Ok(CLOSE),
            };
            let added = self.builder.element(array, value);
            added.map_err(|error| self.grammar.context.refused_value(error, span))?;
            if self.grammar.array_next()? == Next::Close {
                return Ok(CLOSE);
            }
            state = State::Element;
        }
    }

    /// `key ":" value *( "," key ":" value )`, entered in any of an object's states.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members(
        &mut self,
        mut state: State,
        held: &mut Held<'a, B>,
    ) -> Result<Turn, Stop<B::Error>> {
        const CLOSE: Turn = Turn::Close(Container::Object);
        if matches!(state, State::Colon | State::MemberValue) {
            // Only the end of a chunk leaves off in the middle of a member.
            let (value, span) = match self.member_value(state)? {
                Start::Scalar(scalar) => self.scalar(scalar)?,
                Start::Open(container) => return Ok(Turn::Open(container)),
            };
            state = held.attach(self.builder, self.grammar.context, value, span)?;
        }
        if state == State::ObjectNext {
            if self.grammar.object_next()? == Next::Close {
                return Ok(CLOSE);
            }
            state = State::Key;
        }
        let object = held.objects.last_mut().unwrap_or_else(|| out_of_step());
        loop {
            let Some(name) = self.grammar.key(state)? else { return Ok(CLOSE) };
            let key = self.key(object, name)?;
            // The key stays in a local unless this loop is left before its value is built.
            let left = match self.member_value(State::Colon) {
                Ok(Start::Scalar(scalar)) => self.scalar(scalar).map_err(Err),
                Ok(Start::Open(container)) => Err(Ok(Turn::Open(container))),
                Err(stop) => Err(Err(stop)),
            };
            let (value, span) = match left {
                Ok(finished) => finished,
                Err(turn) => {
                    held.keys.push(key);
                    return turn;
                }
            };
            let added = self.builder.member(object, key, value);
            added.map_err(|error| self.grammar.context.refused_value(error, span))?;
            if self.grammar.object_next()? == Next::Close {
                return Ok(CLOSE);
            }
            state = State::Key;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, object: &mut B::Object, name: Lexeme) -> Result<B::Key, Stop<B::Error>> {
        let text = self.text.string(name, self.grammar.cursor.lexer());
        let key = self.builder.key(object, text, name.span);
        let key =
            key.map_err(|error| self.grammar.context.refused(State::Colon, error, name.span))?;
        if self.builder.declines_member(object, &key) {
            self.builder.retract_key(object, key);
            self.grammar.context.state = State::Colon;
            return Err(Stop::Declined(Declined::Member));
        }
        Ok(key)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_value(&mut self, state: State) -> Result<Start, Stop<B::Error>> {
        if state == State::Colon {
            self.grammar.colon()?;
        }
        Ok(self.grammar.value(State::MemberValue)?.unwrap_or_else(|| out_of_step()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(
        &mut self,
        container: Container,
        held: &mut Held<'a, B>,
    ) -> Result<State, Stop<B::Error>> {
        let span = self.grammar.open(container)?;
        held.begin(self.builder, self.grammar.context, container, span)?;
        Ok(container.first_state())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&mut self, scalar: Scalar) -> Finished<'a, B> {
        let (value, span) = match scalar {
            Scalar::String => {
                let strings = if B::IGNORES_STRINGS { Strings::CheckOnly } else { Strings::Decode };
                let string = self.grammar.eat_string(strings)?;
                let text = self.text.string(string, self.grammar.cursor.lexer());
                (self.builder.string(text, string.span), string.span)
            }
            Scalar::Number => {
                let numeral = self.grammar.eat_number()?;
                let number = self.grammar.cursor.lexer().number(self.grammar.text, numeral);
                (self.builder.number(number, numeral.lexeme.span), numeral.lexeme.span)
            }
            // One arm for each, so that each compares with a constant.
            Scalar::Literal(Literal::True) => {
                let span = self.grammar.eat_literal(Literal::True)?;
                (self.builder.boolean(true, span), span)
            }
            Scalar::Literal(Literal::False) => {
                let span = self.grammar.eat_literal(Literal::False)?;
                (self.builder.boolean(false, span), span)
            }
            Scalar::Literal(Literal::Null) => {
                let span = self.grammar.eat_literal(Literal::Null)?;
                (self.builder.null(span), span)
            }
        };
        match value {
            Ok(value) => Ok((value, span)),
            Err(error) => Err(self.grammar.context.refused_value(error, span)),
        }
    }
}
