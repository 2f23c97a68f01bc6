//! Each switch, and the presets.

use stackjson::{Document, ErrorKind, Options, Records, Value, validate_with};
use stackjson_tests::entry::{accepted, refused};

use crate::{STRICT, scaled};

type Switch = fn(Options, bool) -> Options;

/// Each lenient switch, with text that only it admits and the value of that text.
const LENIENCIES: [(Switch, &[(&str, &str)]); 4] = [
    (
        Options::allow_comments,
        &[
            ("/**/[/*a*/1/*b*/,//c\ntrue//d\r]//e", "[1,true]"),
            (r#"{/*"*/"a"/***/:/*/*/"/*//"/* \ */}"#, r#"{"a":"/*//"}"#),
            ("// é \" ]\n1/**//**/", "1"),
        ],
    ),
    (Options::allow_trailing_commas, &[("[1,]", "[1]"), (r#"{"a":[{} , ],}"#, r#"{"a":[{}]}"#)]),
    (Options::allow_non_finite, &[("[NaN,Infinity,-Infinity,-1]", "[NaN,Infinity,-Infinity,-1]")]),
    (
        Options::replace_lone_surrogates,
        &[
            (r#""a\ud800""#, "\"a\u{FFFD}\""),
            (r#""\udc00\ud800\n""#, "\"\u{FFFD}\u{FFFD}\\n\""),
            (r#"{"\ud800\ud83e\udd80\ud800\u0041":1}"#, "{\"\u{FFFD}🦀\u{FFFD}A\":1}"),
        ],
    ),
];

#[test]
fn each_leniency_needs_its_own_switch_and_no_other() {
    let all = LENIENCIES.iter().fold(Options::new(), |options, (switch, _)| switch(options, true));
    for (switch, cases) in LENIENCIES {
        for &(text, value) in cases {
            assert_eq!(accepted(text, &switch(Options::new(), true)), value);
            assert!(refused(text, STRICT).is_syntax());
            assert!(refused(text, &switch(all.clone(), false)).is_syntax());
        }
    }
}

#[test]
fn the_leniencies_admit_no_more_than_they_name() {
    let all = Options::jsonc().allow_non_finite(true).replace_lone_surrogates(true);
    for text in [
        "[,]",
        "[1,,]",
        "{,}",
        "1,",
        "[1/**/2]",
        "tr/**/ue",
        "/ 1",
        "1 */",
        "# c\n1",
        "nan",
        "-NaN",
        "+Infinity",
        "Infinityx",
        "[Inf]",
        "{NaN:1}",
        r#""\ud800\u12x4""#,
    ] {
        assert!(refused(text, &all).is_syntax(), "{text}");
    }
    for text in ["1 /", "1 /*", "1 /*/", "1 /* *", "// only", "-Inf"] {
        assert!(refused(text, &all).is_eof(), "{text}");
    }
    assert_eq!(refused(b"1 /* \xFF */", &all).kind(), ErrorKind::InvalidUtf8);
}

#[test]
fn jsonc_is_comments_and_trailing_commas() {
    assert_eq!(accepted("[1, /* two */ ]", &Options::jsonc()), "[1]");
    assert!(refused("NaN", &Options::jsonc()).is_syntax());
}

#[test]
fn non_finite_numbers_are_floats_in_both_trees() {
    let (text, options) = ("[NaN,-Infinity]", Options::new().allow_non_finite(true));
    let document = Document::parse_with(text, &options).unwrap();
    assert!(document.get(0).unwrap().as_f64().unwrap().is_nan());
    assert_eq!(Value::parse_with(text, &options).unwrap().clone()[1], f64::NEG_INFINITY);
}

#[test]
fn exact_numbers_keep_their_spelling_and_their_value() {
    let (text, exact) = (format!("[1.50,-0,1E2,7{:64}]", ""), Options::new().exact_numbers(true));
    assert_eq!(accepted(&text, STRICT), "[1.5,-0.0,100.0,7]");
    assert_eq!(accepted(&text, &exact), "[1.50,-0,1E2,7]");
    let document = Document::parse_with(&text, &exact).unwrap();
    assert_eq!(document.to_string(), "[1.50,-0,1E2,7]");
    assert_eq!(document.get(3).unwrap().as_u64(), Some(7));
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start_and_can_be_refused() {
    assert_eq!(accepted("\u{FEFF}{}", STRICT), "{}");
    assert_eq!(accepted("\"\u{FEFF}\"", STRICT), "\"\u{FEFF}\"");
    for (text, options) in [
        ("\u{FEFF}{}", &Options::new().reject_bom(true)),
        ("\u{FEFF}\u{FEFF}{}", STRICT),
        (" \u{FEFF}{}", STRICT),
    ] {
        assert_eq!(refused(text, options).found(), Some("a byte-order mark"));
    }
}

const UNIQUE: &Options = &Options::new().reject_duplicates(true);

#[test]
fn duplicates_are_refused_at_the_second_key() {
    for (text, offset, path) in [
        (r#"{"role":"user","r\u006fle":"root"}"#, 15, "/role"),
        (r#"{"":1,"":2}"#, 6, "/"),
        (r#"{"a":{"b":1},"c":{},"a":2}"#, 20, "/a"),
        (r#"[{"a":1},{"a":1,"a":2}]"#, 16, "/1/a"),
    ] {
        for options in [UNIQUE, &Options::untrusted()] {
            let error = refused(text, options);
            assert_eq!(
                (error.kind(), error.offset(), error.path()),
                (ErrorKind::DuplicateKey, offset, path)
            );
        }
    }
}

#[test]
fn the_same_key_in_another_object_is_no_duplicate() {
    let text = r#"{"a":{"a":1,"b":{"c":1}},"b":[{"a":1},{"a":1}],"c":{"b":1},"ab":1}"#;
    assert_eq!(accepted(text, UNIQUE), text);
    let records = Records::concatenated(&text.repeat(2), UNIQUE).build(()).collect::<Vec<_>>();
    assert_eq!(records, [Ok(()), Ok(())]);
}

fn object_of(keys: impl Iterator<Item = usize>) -> String {
    format!("{{{}}}", keys.map(|key| format!("\"{key}\":{key}")).collect::<Vec<_>>().join(","))
}

#[test]
fn a_duplicate_is_found_wherever_its_twin_is() {
    for twin in 0..70 {
        let text = object_of((0..70).chain([twin]));
        assert_eq!(validate_with(&text, UNIQUE).unwrap_err().path(), format!("/{twin}"));
        assert_eq!(Value::parse(&text).unwrap().len(), 70);
    }
}

/// In quadratic time this would not finish.
#[test]
fn a_million_keys_are_checked_and_stored() {
    let keys = scaled(1_000_000);
    let value = Value::parse_with(&object_of(0..keys), UNIQUE).unwrap();
    assert_eq!((value.len(), value["4321"].as_u64()), (keys, Some(4321)));
}
