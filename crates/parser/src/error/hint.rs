//! Advice on common slips. It rests on the one character at fault, since a stream may not have
//! delivered the next, and an error has to be the same however the input is cut.

use stackjson_lexer::internal::{Expected, Found, TokenFault};

use crate::grammar::State;

const LITERALS: &str = "the literals are `true`, `false` and `null`, in lower case";
const NON_FINITE: &str = "JSON has no infinity; `allow_non_finite` accepts it";

pub(super) fn between_tokens(state: State, found: Found) -> Option<&'static str> {
    let Found::Character(found) = found else {
        return (state == State::Root).then_some("the input is empty");
    };
    let takes_key = matches!(state, State::ObjectFirst | State::Key);
    Some(match (state, found) {
        (_, '/') => "JSON has no comments; `allow_comments` accepts them",
        (_, '#') => "JSON has no comments",
        (State::Element, ']') | (State::Key, '}') => {
            "JSON has no trailing commas; `allow_trailing_commas` accepts them"
        }
        (State::Root, '<') => "this looks like HTML or XML, perhaps an error page",
        (State::Root, '`') => "this looks like a Markdown code fence around the JSON",
        (State::End, '{' | '[' | '"' | '-' | '0'..='9' | 't' | 'f' | 'n') => {
            "this looks like a second document; read the input as JSON Lines or concatenated values"
        }
        _ if !takes_key && !state.takes_value() => return None,
        (_, '\'') => "strings and keys take double quotes, not single quotes",
        (_, '“' | '”' | '‘' | '’' | '„') => {
            "strings and keys take straight double quotes"
        }
        (_, _) if takes_key && (found.is_alphanumeric() || "_$".contains(found)) => {
            "keys need double quotes"
        }
        _ if takes_key => return None,
        (_, 'T' | 'F' | 'u') => LITERALS,
        (_, 'N') => "`None` and `NULL` are written `null`; `allow_non_finite` accepts `NaN`",
        (_, 'I') => NON_FINITE,
        (_, '+' | '.') => "a number starts with a digit or `-`",
        (_, _) if found.is_alphabetic() => "strings need double quotes",
        _ => return None,
    })
}

pub(super) fn within_token(fault: TokenFault) -> Option<&'static str> {
    let (expected, found) = match fault {
        TokenFault::Unexpected { expected, found: Found::Character(found) } => (expected, found),
        TokenFault::LoneSurrogate(_) => {
            return Some("`replace_lone_surrogates` reads it as U+FFFD");
        }
        TokenFault::Foreign(_) => return Some("`Transcoder` reads it"),
        _ => return None,
    };
    Some(match (expected, found) {
        (Expected::StringCharacter, '\n' | '\r') => {
            "a closing quote may be missing; a line break in a string is written `\\n`"
        }
        (Expected::Escape | Expected::HexDigit, _) => "a backslash itself is written `\\\\`",
        (Expected::Digit, 'I') => NON_FINITE,
        (Expected::EndOfNumber, '0'..='9') => "a number has no leading zeros",
        (Expected::Literal("`NaN`"), 'o' | 'u' | 'U') => "`None` and `NULL` are written `null`",
        (Expected::Literal("`true`" | "`false`" | "`null`"), _) => LITERALS,
        _ => return None,
    })
}
