//! The lexer on its own.

use std::borrow::Cow;

use stackjson::NumberRef;
use stackjson::lexer::{TokenKind, Tokens};
use stackjson_tests::random::Random;
use stackjson_tests::reference;

#[test]
fn tokens_come_in_any_order_with_their_spans() {
    let text = "\u{FEFF}]] }{[:,null true\nfalse -1.50\"a\"\"\\n\" ";
    let tokens: Vec<_> = Tokens::new(text).map(Result::unwrap).collect();
    let spelled: Vec<_> = tokens.iter().map(|token| &text[token.span().range()]).collect();
    assert_eq!(spelled.join(" "), r#"] ] } { [ : , null true false -1.50 "a" "\n""#);

    use TokenKind::*;
    let kinds: Vec<_> = tokens.into_iter().map(|token| token.into_kind()).collect();
    assert_eq!(kinds[1..7], [CloseBracket, CloseBrace, OpenBrace, OpenBracket, Colon, Comma]);
    assert_eq!(
        kinds[7..11],
        [Null, Bool(true), Bool(false), Number(NumberRef::parse("-1.50").unwrap())]
    );
    assert!(
        matches!(&kinds[11..], [String(Cow::Borrowed("a")), String(Cow::Owned(s))] if s == "\n")
    );
}

#[test]
fn peeking_does_not_advance() {
    let mut tokens = Tokens::new("[?");
    for _ in 0..3 {
        let peeked = tokens.peek().cloned();
        assert_eq!(tokens.peek().cloned(), peeked);
        assert_eq!(tokens.next(), peeked);
    }
    assert_eq!(tokens.next(), None);
}

#[test]
fn the_first_error_is_the_last_item() {
    let cases: [(&[u8], u64, bool); 7] = [
        (b"[? 1", 1, false),
        (b"[01 1", 2, false),
        (b"[truex 1", 5, false),
        (b"[\"\\x\" 1", 3, false),
        (b"[\xFF 1", 1, false),
        (b"[\"a", 3, true),
        (b"[1e", 3, true),
    ];
    for (input, offset, is_eof) in cases {
        let items: Vec<_> = Tokens::new(input).collect();
        let [Ok(_), Err(error)] = &items[..] else { panic!("{items:?}") };
        assert_eq!((error.offset(), error.is_eof()), (offset, is_eof));
    }
}

#[test]
fn spans_match_the_naive_parser_over_many_windows() {
    let mut random = Random(8);
    let text = format!("[{}]", (0..1300).map(|_| random.document(2)).collect::<Vec<_>>().join(","));
    let tokens = Tokens::new(&text).map(Result::unwrap);
    let parts = tokens.filter(|token| !matches!(token.kind(), TokenKind::Comma | TokenKind::Colon));
    let expected = reference::parse(text.as_bytes()).unwrap();
    assert!(text.len() > 3 * stackjson_parser::internal::MAX_WINDOW);
    assert!(parts.map(|token| token.span()).eq(expected.into_iter().map(|(_, span)| span)));
}
