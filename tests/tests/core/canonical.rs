//! RFC 8785.

use stackjson::builders::{Canonical, CanonicalError};
use stackjson::{
    Action, Document, Filter, Node, Options, Records, Value, parse, parse_partial, parse_with,
};
use stackjson_tests::entry::push;
use stackjson_tests::random::Random;

use crate::{MILLION, STRICT, UNLIMITED, scaled, with_small_stack};

fn canonical(text: &str) -> Result<String, CanonicalError> {
    parse(text, Canonical::new()).map_err(|error| error.into_builder_error().unwrap())
}

/// The RFC's rules on a tree, with ryu-js for the numbers. It is `None` for what they forbid.
fn by_the_book(node: Node<'_>) -> Option<String> {
    if let Some(number) = node.as_number() {
        let value = Some(number.to_f64()).filter(|value| value.is_finite())?;
        return Some(ryu_js::Buffer::new().format(value).into());
    }
    if node.is_array() {
        return Some(format!(
            "[{}]",
            node.elements().map(by_the_book).collect::<Option<Vec<_>>>()?.join(",")
        ));
    }
    let Some(members) = node.as_object() else { return Some(node.to_string()) };
    let mut members: Vec<_> = members.collect();
    members.sort_by_key(|(key, _)| key.encode_utf16().collect::<Vec<_>>());
    if members.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let spell =
        |&(key, value): &(&str, _)| Some(format!("{}:{}", Value::from(key), by_the_book(value)?));
    Some(format!("{{{}}}", members.iter().map(spell).collect::<Option<Vec<_>>>()?.join(",")))
}

#[test]
fn documents_are_written_by_the_book() {
    let (mut random, mut builder) = (Random(8785), Canonical::new().round_integers(true));
    for _ in 0..scaled(100_000) {
        let text = random.document(4);
        let ours = push(&random.pieces(text.as_bytes()), &mut builder, STRICT).ok();
        assert_eq!(ours, by_the_book(Document::parse(&text).unwrap().root()), "{text}");
        assert!(ours.is_none_or(|once| canonical(&once) == Ok(once.clone())), "{text}");
    }
}

#[test]
fn numbers_are_spelled_as_in_ecmascript() {
    let mut random = Random(262);
    let mut bits = || (0..4).fold(0, |bits, _| bits << 16 | random.below(1 << 16) as u64);
    let any = (0..scaled(2_000_000)).map(|round| match round % 3 {
        0 => f64::from_bits(bits()),
        1 => (bits() >> (bits() % 64)) as f64 * 10_f64.powi((bits() % 50) as i32 - 30),
        _ => format!("{}e{}", bits() % 1000, (bits() % 60) as i32 - 30).parse().unwrap(),
    });
    let edges = (-324..309).map(|power| format!("1e{power}").parse::<f64>().unwrap());
    let edges = edges.chain((-1074..1024).map(|power| 2_f64.powf(power.into())));
    for value in edges.flat_map(|edge| [edge.next_down(), edge, -edge.next_up()]).chain(any) {
        if value.is_finite() {
            assert_eq!(
                canonical(&format!("{value:e}")).unwrap(),
                ryu_js::Buffer::new().format(value)
            );
        }
    }
    assert_eq!(canonical("[-0,-0.0,1e-999]").unwrap(), "[0,0,0]");
}

#[test]
fn keys_are_sorted_by_utf_16() {
    let keys = [
        "",
        "a",
        "aa",
        "\u{7F}",
        "é",
        "\u{D7FF}",
        "\u{10000}",
        "\u{10FFFF}",
        "\u{E000}",
        "\u{FFFF}",
    ];
    let object = |keys: &[&str]| {
        format!(
            "{{{}}}",
            keys.iter().map(|key| format!("\"{key}\":0")).collect::<Vec<_>>().join(",")
        )
    };
    assert_eq!(canonical(&object(&keys.into_iter().rev().collect::<Vec<_>>())), Ok(object(&keys)));
    let repeated = CanonicalError::RepeatedKey("\u{FFFF}".into());
    assert_eq!(canonical(&object(&["\u{FFFF}", "a", "\\uFFFF"])), Err(repeated));
}

#[test]
fn an_integer_is_refused_only_if_it_would_change() {
    for (text, expected) in [
        ("9007199254740992", Some("9007199254740992")),
        ("-9007199254740994", Some("-9007199254740994")),
        ("18446744073709551616", Some("18446744073709552000")),
        ("18446744073709552000", Some("18446744073709552000")),
        ("1000000000000000000000", Some("1e+21")),
        ("9007199254740993.0", Some("9007199254740992")),
        ("9007199254740993", None),
        ("-9223372036854775807", None),
        ("18446744073709551617", None),
        ("100000000000000000000000", None),
    ] {
        let expected = expected.map(String::from).ok_or(CanonicalError::RoundedInteger);
        assert_eq!(canonical(text), expected, "{text}");
        let exact = parse_with(text, Canonical::new(), &Options::new().exact_numbers(true));
        assert_eq!(exact.ok(), expected.clone().ok(), "{text}");
        assert_eq!(Value::parse(text).unwrap().replay(Canonical::new()), expected, "{text}");
    }
    assert_eq!(canonical(&"9".repeat(400)), Err(CanonicalError::NonFinite));
}

#[test]
fn it_works_behind_a_filter_on_cut_input_and_after_a_bad_line() {
    let filter = Filter::new(Canonical::new(), |path| {
        if path.key() == Some("sig") { Action::Skip } else { Action::Keep }
    });
    assert_eq!(parse(r#"{"z":1,"sig":2,"a":3}"#, filter).unwrap(), r#"{"a":3,"z":1}"#);
    let cut = parse_partial(r#"{"z":{"y":1,"x":2},"a":{"b":"#, Canonical::new()).unwrap();
    assert_eq!(cut.value().unwrap(), r#"{"a":{},"z":{"x":2,"y":1}}"#);
    let lines = Records::lines("{\"b\":{\"c\":\n{\"b\":1,\"a\":2}", STRICT).build(Canonical::new());
    assert!(lines.map(Result::ok).eq([None, Some(r#"{"a":2,"b":1}"#.into())]));
}

#[test]
fn a_million_levels_are_sorted_on_a_small_stack() {
    let text = format!("{}1{}", r#"{"b":"#.repeat(MILLION), r#","a":0}"#.repeat(MILLION));
    let sorted = format!("{}1{}", r#"{"a":0,"b":"#.repeat(MILLION), "}".repeat(MILLION));
    with_small_stack(|| {
        assert!(parse_with(&text, Canonical::new(), UNLIMITED) == Ok(sorted));
        assert!(parse(&text, Canonical::new()).unwrap_err().is_limit());
    });
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn the_suite_of_the_rfc_passes() {
    let [inputs, outputs] = ["canonical/input", "canonical/output"]
        .map(|folder| stackjson_tests::data::suite(folder, ".json"));
    for ((name, input), (_, output)) in inputs.iter().zip(outputs) {
        assert_eq!(parse(input, Canonical::new()).unwrap().into_bytes(), output, "{name}");
    }
}
