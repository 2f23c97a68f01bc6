//! JSON5, on every way in.

use stackjson::{ErrorKind, Options, Value, validate, validate_with};
use stackjson_tests::data::suite;
use stackjson_tests::entry::{accepted, agreed, agreed_in, refused};
use stackjson_tests::random::Random;

use crate::{MILLION, STRICT, prints_as, scaled, with_small_stack};

const JSON5: &Options = &Options::json5();

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn the_suite_gives_its_verdicts() {
    let mut counts = [0, 0];
    for (name, bytes) in [".json", ".json5", ".txt"].into_iter().flat_map(|it| suite("json5", it)) {
        let verdict = agreed(&bytes, JSON5);
        assert_eq!(verdict.is_ok(), name.starts_with("y_"), "{name}: {verdict:?}");
        counts[usize::from(verdict.is_ok())] += 1;
        if name.ends_with(".json") {
            assert_eq!(verdict, agreed(&bytes, STRICT), "{name}");
        }
    }
    assert_eq!(counts, [31, 82]);
}

#[test]
fn builders_get_the_spelling_of_json() {
    let options = &JSON5.clone().exact_numbers(true);
    for (input, json) in [
        ("[0xFf, -0X10, +.5, 5., 5.e3, -.0e-1, +1]", "[255,-16,0.5,5.0,5.0e3,-0.0e-1,1]"),
        ("0x10000000000000000", "18446744073709551616"),
        (
            r#"{a: 1, $_é9: 2, \u0062c: 3, 'd"': 4, null: 5,}"#,
            r#"{"a":1,"$_é9":2,"bc":3,"d\"":4,"null":5}"#,
        ),
        (r#"['\'\x41\v\0\a\é', "\'"]"#, r#"["'A\u000b\u0000aé","'"]"#),
        ("'a\\\nb\\\r\nc\\\u{2028}d\te'", r#""abcd\te""#),
        ("\u{B}\u{C}\u{A0}[\u{FEFF}1\u{2003},// c\u{2029}2/**/]\u{3000}", "[1,2]"),
        (r#"['"', "'", '[', {'\\':'//'}]"#, r#"["\"","'","[",{"\\":"//"}]"#),
    ] {
        assert_eq!(accepted(input, options), json);
    }
    assert_eq!(agreed("[+Infinity, -Infinity, NaN, -NaN]", JSON5).unwrap().len(), 6);
}

#[test]
fn an_error_has_its_true_place() {
    for (input, offset) in [
        ("[01]", 2),
        ("[0x]", 3),
        ("[.]", 2),
        ("{1a:2}", 1),
        ("{a-b:2}", 2),
        (r"{\u0020:1}", 1),
        ("'a\nb'", 2),
        (r"'\1'", 2),
        (r"'\xg0'", 3),
        ("[a]", 1),
        ("[,]", 1),
        ("'a", 2),
    ] {
        assert_eq!(refused(input, JSON5).offset(), offset, "{input}");
    }
    assert_eq!(refused("{a: {'b': [?]}}", JSON5).path(), "/a/b");
}

#[test]
fn strict_json_names_the_option() {
    for input in ["{a:1}", "['a']", "[0xFF]", "[.5]", "[5.]", "[+1]", r#""\x41""#, "\"a\\\nb\""] {
        let error = validate(input).unwrap_err().to_string();
        assert!(error.contains("allow_json5"), "{error}");
    }
}

#[test]
fn limits_hold() {
    let short = &JSON5.clone().max_token_bytes(4);
    assert_eq!(accepted("{abcd: 'abcd', e: 0xFF}", short), r#"{"abcd":"abcd","e":255}"#);
    for input in ["{abcde: 1}", "'abcde'", "0xFFF"] {
        assert_eq!(refused(input, short).kind(), ErrorKind::TokenLimit, "{input}");
    }
    let unique = &JSON5.clone().reject_duplicates(true);
    assert_eq!(refused(r"{a: 1, '\x61': 2}", unique).kind(), ErrorKind::DuplicateKey);
    assert!(validate_with(&format!("0x{}", "f".repeat(257)), JSON5).is_err());
}

#[test]
fn every_way_in_agrees_however_the_text_is_cut() {
    let slips: Vec<_> =
        "' 'a' '\"' a: é \\u0061 \\x4 \\\n \\0 0x + . \u{A0} \u{2028} \u{FEFF} \u{B}"
            .split(' ')
            .collect();
    let mut random = Random(5);
    for _ in 0..scaled(40_000) {
        let mut text =
            if random.one_in(2) { random.document(3).into_bytes() } else { random.damaged(3) };
        if random.one_in(2) {
            text.iter_mut().filter(|byte| **byte == b'"').for_each(|byte| *byte = b'\'');
        }
        for _ in 0..random.below(3) {
            let at = random.below(text.len() + 1);
            text.splice(at..at, slips[random.below(slips.len())].bytes());
        }
        let options = random.options().allow_json5(true);
        // It asserts that they agree, on an error too.
        drop(agreed_in(&random.pieces(&text), &options));
    }
}

#[test]
fn a_million_levels_fit_a_small_stack() {
    let text = "{a:".repeat(MILLION) + "'b'" + &",}".repeat(MILLION);
    let json = r#"{"a":"#.repeat(MILLION) + r#""b""# + &"}".repeat(MILLION);
    let options = JSON5.clone().max_depth(usize::MAX);
    with_small_stack(|| assert!(prints_as(&Value::parse_with(&text, &options).unwrap(), &json)));
}
