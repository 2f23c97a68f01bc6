//! Advice on common slips. It rests on the one character at fault, since a stream may not have
//! delivered the next, and an error has to be the same however the input is cut.

use stackjson_lexer::internal::{Expected, Found, Lexer, Mark, TokenFault};

use crate::grammar::State;

const LITERALS: &str = "the literals are `true`, `false` and `null`, in lower case";
const NON_FINITE: &str = "JSON has no infinity; `allow_non_finite` accepts it";
const ZERO_BYTES: &str =
    "zero bytes are left by a write that was cut off; or the encoding may change here, to UTF-16";

/// For a document that ends too soon.
pub(crate) fn at_end(lexer: &Lexer) -> Option<&'static str> {
    Some(match lexer.separator()? {
        Mark::LINE_FEED => {
            "the line may be cut off; if documents span lines, `concatenated` reads them"
        }
        _ => "the record may be cut off",
    })
}

/// For text in a sequence that no record separator comes before.
pub(crate) fn outside_sequence(found: Found) -> Option<&'static str> {
    let Found::Character(found) = found else { return None };
    let plain = "`concatenated` reads documents that have no separators";
    foreign_bytes(found).or(starts_value(found).then_some(plain))
}

fn starts_value(character: char) -> bool {
    matches!(character, '{' | '[' | '"' | '-' | '0'..='9' | 't' | 'f' | 'n')
}

/// For a character that shows the bytes here not to be the text that came before.
fn foreign_bytes(character: char) -> Option<&'static str> {
    match u32::from(character).to_be_bytes() {
        [0, 0, 0, 0] => Some(ZERO_BYTES),
        // Read as UTF-16, the first two bytes of a document in UTF-8 make one character.
        [0, 0, b'{', b'"' | b' ']
        | [0, 0, b'"' | b' ', b'{']
        | [0, 0, b'[', b'"' | b'{' | b'[' | b'0'..=b'9']
        | [0, 0, b'"' | b'{' | b'0'..=b'9', b'[']
        | [0, 0, 0xEF, 0xBB]
        | [0, 0, 0xBB, 0xEF] => Some("the encoding may change here, from UTF-16 to UTF-8"),
        _ => None,
    }
}

pub(super) fn between_tokens(state: State, found: Found, lexer: &Lexer) -> Option<&'static str> {
    let Found::Character(found) = found else {
        return match state {
            State::Root if lexer.has_seen_comment() => Some("the input has only comments"),
            State::Root => Some("the input is empty"),
            _ => at_end(lexer),
        };
    };
    if let hint @ Some(_) = foreign_bytes(found) {
        return hint;
    }
    let starts_document = starts_value(found) || found == '\u{FEFF}';
    let takes_key = matches!(state, State::ObjectFirst | State::Key);
    Some(match (state, found) {
        (_, '/') => "JSON has no comments; `allow_comments` accepts them",
        (State::Root | State::End, '\u{1E}') => {
            "this looks like a JSON text sequence (RFC 7464); `sequence` reads it"
        }
        (_, '#') => "JSON has no comments",
        (State::Element, ']') | (State::Key, '}') => {
            "JSON has no trailing commas; `allow_trailing_commas` accepts them"
        }
        (State::Root, '<') => "this looks like HTML or XML, perhaps an error page",
        (State::Root | State::End, '`') => "this looks like a Markdown code fence around the JSON",
        // The fields of an event are `data`, `event`, `id` and `retry`, and a comment has no name.
        (State::Root, 'd' | 'e' | 'i' | 'r' | ':') => {
            "this may be a stream of server-sent events, where the JSON is what follows `data:`"
        }
        (State::Root, 'T' | 'F' | 'u') => {
            "the literals are `true`, `false` and `null`, in lower case; \
             or this may be prose, with the JSON in a Markdown code fence"
        }
        (State::Root, 'N' | 'I') => {
            "`None` is written `null`, and `allow_non_finite` accepts `NaN` and `Infinity`; \
             or this may be prose, with the JSON in a Markdown code fence"
        }
        (State::Root, _) if found.is_alphabetic() => {
            "this may be prose, with the JSON in a Markdown code fence, or a string without its quotes"
        }
        (State::End, _) if starts_document && lexer.separator() == Some(Mark::LINE_FEED) => {
            "each document needs a line of its own, which ends with LF or CRLF, not CR alone; \
             `concatenated` reads documents however they are laid out"
        }
        (State::End, _) if starts_document && lexer.separator().is_none() => {
            "this looks like a second document; read the input as JSON Lines or concatenated values"
        }
        (_, '\u{B}' | '\u{C}' | '\u{A0}' | '\u{2028}' | '\u{2029}' | '\u{3000}') => {
            "JSON has no such whitespace; `allow_json5` accepts it"
        }
        _ if !takes_key && !state.takes_value() => return None,
        (_, '\'') => {
            "strings and keys take double quotes, not single quotes; `allow_json5` accepts either"
        }
        (_, '“' | '”' | '‘' | '’' | '„') => {
            "strings and keys take straight double quotes"
        }
        _ if takes_key && found.is_numeric() => "keys need double quotes",
        _ if takes_key && (found.is_alphabetic() || "_$\\".contains(found)) => {
            "keys need double quotes; `allow_json5` accepts them without"
        }
        _ if takes_key => return None,
        (_, 'T' | 'F' | 'u') => LITERALS,
        (_, 'N') => "`None` and `NULL` are written `null`; `allow_non_finite` accepts `NaN`",
        (_, 'I') => NON_FINITE,
        (_, '+' | '.') => {
            "a number starts with a digit or `-`; `allow_json5` accepts `+` and `.` too"
        }
        (_, _) if found.is_alphabetic() => "strings need double quotes",
        _ => return None,
    })
}

pub(super) fn within_token(fault: TokenFault, lexer: &Lexer) -> Option<&'static str> {
    let (expected, found) = match fault {
        TokenFault::Unexpected { expected, found: Found::Character(found) } => (expected, found),
        TokenFault::Unexpected { found: Found::End, .. } => return at_end(lexer),
        TokenFault::BadByte(0xFE | 0xFF) if !lexer.takes_any_character() => {
            return Some("the encoding may change here, to UTF-16");
        }
        TokenFault::BadByte(_) | TokenFault::CutCharacter(_) if lexer.takes_any_character() => {
            return Some("`Transcoder::replace_invalid_utf8` reads it as U+FFFD");
        }
        TokenFault::Compressed(_) => return Some("decompress it first"),
        TokenFault::LoneSurrogate(_) => {
            return Some("`replace_lone_surrogates` reads it as U+FFFD");
        }
        TokenFault::Foreign(_) => return Some("`Transcoder` reads it"),
        _ => return None,
    };
    Some(match (expected, found) {
        (Expected::StringCharacter, '\n' | '\r') => {
            "a closing quote may be missing; a line break in a string is written `\\n`, \
             or `allow_control_characters` accepts it as it is"
        }
        (_, '\0') => ZERO_BYTES,
        _ if lexer.is_json5()
            && matches!(expected, Expected::Digit | Expected::EndOfNumber)
            && !found.is_ascii_digit() =>
        {
            return None;
        }
        (Expected::StringCharacter, _) => "`allow_control_characters` accepts it",
        (Expected::Escape, '\'' | '0' | 'v' | 'x' | '\n' | '\r') => {
            "a backslash itself is written `\\\\`; `allow_json5` accepts this escape"
        }
        (Expected::Escape | Expected::HexDigit, _) => "a backslash itself is written `\\\\`",
        (Expected::Digit, 'I') => NON_FINITE,
        (Expected::EndOfNumber, 'x' | 'X') => {
            "JSON has no hexadecimal numbers; `allow_json5` accepts them"
        }
        (Expected::Digit, '.' | 'e' | 'E' | ',' | ']' | '}' | ' ' | '\n' | '\r') => {
            "a point needs a digit on each side, except under `allow_json5`"
        }
        (Expected::EndOfNumber, '0'..='9') => "a number has no leading zeros",
        (Expected::Literal("`NaN`"), 'o' | 'u' | 'U') => "`None` and `NULL` are written `null`",
        (Expected::Literal("`true`" | "`false`" | "`null`"), _) => LITERALS,
        _ => return None,
    })
}
