//! The grammar's rows over a builder, in the plain way: one `match` on the state for each token.

use stackjson_builder::Builder;
use stackjson_lexer::raw::{Halt, Lexer, Literal};

use crate::assembly::{Held, make_key, strings_for};
use crate::context::Context;
use crate::grammar::{Grammar, Next, Start, Token};
use crate::lend::Lend;
use crate::stack::Container;
use crate::state::State;

/// Follows the table from any state, until it has consumed the start of a value
/// or a closing bracket.
#[inline(never)]
pub(crate) fn step<'a, B: Builder<'a>, T: Lend<'a> + ?Sized>(
    (lexer, context, text): (&mut Lexer, &mut Context, &T),
    held: &mut Held<'a, B>,
    builder: &mut B,
) -> Result<State, Halt> {
    let mut state = context.state;
    let mut grammar = Grammar::new(lexer, context, text.whole());
    let mut transitions = || {
        let closed = loop {
            state = match state {
                State::ArrayNext => match grammar.array_next()? {
                    Next::Child => State::Element,
                    Next::Close => break Container::Array,
                },
                State::ObjectNext => match grammar.object_next()? {
                    Next::Child => State::Key,
                    Next::Close => break Container::Object,
                },
                State::ObjectFirst | State::Key => match grammar.key(state)? {
                    Next::Child => build_key(&mut grammar, state, text, held, builder)
                        .map(|()| State::Colon)?,
                    Next::Close => break Container::Object,
                },
                State::Colon => grammar.colon().map(|()| State::MemberValue)?,
                State::Root | State::ArrayFirst | State::Element | State::MemberValue => {
                    match grammar.value(state)? {
                        Some(start) => {
                            return build_value(&mut grammar, start, text, held, builder);
                        }
                        None => break Container::Array,
                    }
                }
                State::End => unreachable!("the machine halts at the end of its value"),
            };
        };
        let span = grammar.close();
        held.end(builder, grammar.context, closed, span)
    };
    let next = transitions();
    grammar.cursor.park();
    next.inspect(|&state| grammar.context.state = state)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn build_key<'a, B: Builder<'a>, T: Lend<'a> + ?Sized>(
    grammar: &mut Grammar<'_>,
    state: State,
    text: &T,
    held: &mut Held<'a, B>,
    builder: &mut B,
) -> Result<(), Halt> {
    let name = grammar.eat_key(state)?;
    let key =
        make_key(builder, held.object(), text.string(name, grammar.cursor.lexer()), name.span);
    let key = key.map_err(|why| grammar.context.halt_with(State::Colon, &mut held.outcome, why))?;
    held.push_key(key);
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn build_value<'a, B: Builder<'a>, T: Lend<'a> + ?Sized>(
    grammar: &mut Grammar<'_>,
    start: Start,
    text: &T,
    held: &mut Held<'a, B>,
    builder: &mut B,
) -> Result<State, Halt> {
    let (token, span) = grammar.eat_value(start, strings_for::<B>())?;
    let lexer = grammar.cursor.lexer();
    let value = match token {
        Token::String(string) => builder.string(text.string(string, lexer), span),
        Token::Number(numeral) => builder.number(lexer.number(grammar.text, numeral), span),
        Token::Literal(Literal::Null) => builder.null(span),
        Token::Literal(literal) => builder.boolean(literal == Literal::True, span),
        Token::Open(container) => return held.begin(builder, grammar.context, container, span),
    };
    held.deliver(builder, grammar.context, value, span)
}
