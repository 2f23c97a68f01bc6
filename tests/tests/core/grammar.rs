//! Every cell of the state table.

use stackjson::{ErrorKind, Options};
use stackjson_tests::entry::{accepted, agreed, refused};

use crate::STRICT;

const SCALARS: [&str; 6] = [r#""s""#, "1", "-1", "true", "false", "null"];
const OTHERS: [&str; 8] = ["[", "]", "{", "}", ",", ":", "?", ""];

/// Text that leads to a state, what the state expects, and its path.
struct Row(&'static str, &'static str, &'static str, Cells);

/// Each token that a state takes, with text that then completes the document.
enum Cells {
    /// Any value, and then this text; and perhaps more.
    Value(&'static str, &'static [(&'static str, &'static str)]),
    Only(&'static [(&'static str, &'static str)]),
}

const TABLE: [Row; 10] = [
    Row("", "a value", "", Cells::Value("", &[])),
    Row("[", "a value or `]`", "", Cells::Value("]", &[("]", "")])),
    Row("[0,", "a value", "/1", Cells::Value("]", &[])),
    Row("[0", "`,` or `]`", "", Cells::Only(&[(",", "0]"), ("]", "")])),
    Row("{", "a key or `}`", "", Cells::Only(&[(r#""s""#, ":0}"), ("}", "")])),
    Row(r#"{"k":0,"#, "a key", "", Cells::Only(&[(r#""s""#, ":0}")])),
    Row(r#"{"k""#, "`:`", "/k", Cells::Only(&[(":", "0}")])),
    Row(r#"{"k":"#, "a value", "/k", Cells::Value("}", &[])),
    Row(r#"{"k":0"#, "`,` or `}`", "", Cells::Only(&[(",", r#""s":0}"#), ("}", "")])),
    Row("0", "the end of the input", "", Cells::Only(&[("", "")])),
];

impl Cells {
    fn completion(&self, token: &str) -> Option<String> {
        match (self, token) {
            (Self::Value(rest, _), "[") => Some(format!("]{rest}")),
            (Self::Value(rest, _), "{") => Some(format!("}}{rest}")),
            (Self::Value(rest, _), _) if SCALARS.contains(&token) => Some((*rest).into()),
            (Self::Value(_, cells) | Self::Only(cells), _) => {
                cells.iter().find(|cell| cell.0 == token).map(|cell| cell.1.into())
            }
        }
    }
}

#[test]
fn every_cell_makes_its_transition_or_says_what_was_expected() {
    for Row(lead, expected, path, cells) in TABLE {
        for token in SCALARS.into_iter().chain(OTHERS) {
            if let Some(rest) = cells.completion(token) {
                let text = accepted(format!("{lead} {token}{rest}"), STRICT);
                assert_eq!(text, format!("{lead}{token}{rest}"));
                continue;
            }
            let kind = match (lead, token) {
                (_, "") => ErrorKind::UnexpectedEnd,
                ("0", _) => ErrorKind::TrailingContent,
                _ => ErrorKind::UnexpectedToken,
            };
            let error = refused(format!("{lead} {token}"), STRICT);
            assert_eq!(
                (error.kind(), error.offset(), error.expected(), error.path()),
                (kind, lead.len() as u64 + 1, Some(expected), path),
                "{lead} {token}"
            );
        }
    }
}

#[test]
fn trailing_commas_fill_two_cells_and_no_others() {
    let options = Options::new().allow_trailing_commas(true);
    for Row(lead, _, _, cells) in TABLE {
        for token in OTHERS.into_iter().filter(|token| cells.completion(token).is_none()) {
            let text = format!("{lead} {token}");
            let is_filled = ["[0, ]", r#"{"k":0, }"#].contains(&&*text);
            let expected = agreed(&text, STRICT).err().filter(|_| !is_filled);
            assert_eq!(agreed(&text, &options).err(), expected);
        }
    }
}

#[test]
fn a_closed_container_returns_to_the_state_of_its_parent() {
    for inner in ["[]", "{}", "[0]", r#"{"k":0}"#] {
        let text = format!(r#"[{inner},{{"a":{inner},"b":{inner}}},{inner}]"#);
        assert_eq!(accepted(&text, STRICT), text);
        assert_eq!(refused(format!("[{inner}}}"), STRICT).expected(), Some("`,` or `]`"));
        assert_eq!(refused(format!(r#"{{"a":{inner}]"#), STRICT).expected(), Some("`,` or `}`"));
    }
}

#[test]
fn what_simple_parsers_accept_is_refused() {
    for (text, offset, expected) in [
        ("[1,]", 3, "a value"),
        ("[,1]", 1, "a value or `]`"),
        ("[1 2]", 3, "`,` or `]`"),
        (r#"{"a":1,}"#, 7, "a key"),
        (r#"{,"a":1}"#, 1, "a key or `}`"),
        (r#"{"a":1,,"b":2}"#, 7, "a key"),
        (r#"{"a":1 "b":2}"#, 7, "`,` or `}`"),
        ("[1}", 2, "`,` or `]`"),
        ("1 2", 2, "the end of the input"),
        ("True", 0, "a value"),
        ("NULL", 0, "a value"),
        ("truex", 4, "the end of the literal"),
        ("12x", 2, "the end of the number"),
        (".5", 0, "a value"),
        ("01", 1, "the end of the number"),
        ("1.", 2, "a digit"),
        ("+1", 0, "a value"),
        ("[1 000]", 3, "`,` or `]`"),
    ] {
        let error = refused(text, STRICT);
        assert_eq!((error.offset(), error.expected()), (offset, Some(expected)), "{text}");
    }
}
