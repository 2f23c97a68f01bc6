//! The shortcut that the duplicate check takes must never change its verdict.

use std::collections::HashSet;
use std::fmt::Write;

use stackjson::{ErrorKind, Options, Records, validate_with};
use stackjson_tests::entry::agreed_in;
use stackjson_tests::random::Random;

use crate::scaled;

const NO_DUPLICATES: &Options = &Options::new().reject_duplicates(true);

/// A key, and one way to spell it. Those that repeat a word of eight bytes have one fingerprint.
fn key(random: &mut Random, variety: usize) -> (String, String) {
    let number = random.below(variety);
    let key = match random.below(40) {
        0 => format!("prefix__{number:08}{number:08}__suffix"),
        1..10 => format!("a key of some length {number}"),
        _ => format!("k{number}"),
    };
    let spelling = if random.one_in(20) { key.replace('k', r"\u006b") } else { key.clone() };
    (key, spelling)
}

/// Appends a value, and notes the offset of the first duplicate key in the text.
fn write_value(random: &mut Random, depth: usize, text: &mut String, first: &mut Option<u64>) {
    if depth == 0 || random.one_in(3) {
        return text.push_str(["0", "{}", r#"[{"k1":0}]"#][random.below(3)]);
    }
    let len = if depth == 1 && random.one_in(8) { 300 } else { 1 + random.below(6) };
    let (variety, mut seen) = (len * len * 8, HashSet::new());
    let is_in_array = random.one_in(3);
    text.push_str(if is_in_array { "[{" } else { "{" });
    for at in 0..len {
        text.push_str(if at > 0 { "," } else { "" });
        let (key, spelling) = key(random, variety);
        if !seen.insert(key) {
            first.get_or_insert(text.len() as u64);
        }
        write!(text, "\"{spelling}\":").unwrap();
        write_value(random, depth - 1, text, first);
    }
    text.push_str(if is_in_array { "}]" } else { "}" });
}

#[test]
fn the_first_duplicate_is_found_and_no_other_key_is_refused() {
    let (mut random, mut refused) = (Random(31), 0);
    let cases = scaled(6000);
    for _ in 0..cases {
        let (mut text, mut first) = (String::new(), None);
        write_value(&mut random, 3, &mut text, &mut first);
        let verdict = agreed_in(&random.pieces(text.as_bytes()), NO_DUPLICATES).err();
        let expected = first.map(|offset| (ErrorKind::DuplicateKey, offset));
        assert_eq!(verdict.map(|error| (error.kind(), error.offset())), expected, "{text}");
        refused += usize::from(first.is_some());
    }
    assert!((cases / 20..cases / 2).contains(&refused), "{refused}");
}

#[test]
fn each_key_of_a_large_object_is_remembered() {
    for key in [|n| format!("k{n}"), |n| format!("prefix__{n:08}{n:08}__suffix")] {
        let members: String = (0..3000).map(|n| format!(r#""{}":{{"k1":0}},"#, key(n))).collect();
        for (last, is_new) in [(0, false), (127, false), (128, false), (2999, false), (3000, true)]
        {
            let text = format!(r#"{{{members}"{}":0}}"#, key(last));
            assert_eq!(validate_with(&text, NO_DUPLICATES).is_ok(), is_new, "{last}");
        }
    }
}

#[test]
fn keys_are_forgotten_between_documents() {
    let input =
        "{\"a\":{\"b\":1,\"b\":2}}\n{\"a\":{\"b\":1}}\n[{\"b\":{\"a\":1}}]\n{\"a\":1,\"a\":2}";
    let verdicts = Records::lines(input, NO_DUPLICATES).build(()).map(|item| item.is_ok());
    assert_eq!(verdicts.collect::<Vec<_>>(), [false, true, true, false]);
}

#[test]
fn a_key_as_long_as_a_document_may_be_is_checked() {
    let text = format!(r#"{{"{}":0}}"#, "k".repeat(16_711_936));
    assert_eq!(validate_with(&text, &Options::untrusted()), Ok(()));
}
