//! Each limit at its boundary and one past it, and input that has no end.

use std::io::Read;

use stackjson::{
    ErrorKind, Options, Pull, Push, PushRecords, Reader, Records, Value, ValueBuilder,
    parse_reader_with, validate_with,
};
use stackjson_parser::internal::MAX_WINDOW;
use stackjson_tests::entry::{accepted, agreed_in, refused};
use stackjson_tests::readers::Endless;

use crate::{STRICT, scaled};

struct Limit {
    option: &'static str,
    kind: ErrorKind,
    set: fn(usize) -> Options,
    /// A document, the least limit that admits it, and where it fails with one less.
    cases: &'static [(&'static str, usize, u64)],
}

const LIMITS: [Limit; 4] = [
    Limit {
        option: "max_depth",
        kind: ErrorKind::DepthLimit,
        set: |limit| Options::new().max_depth(limit),
        cases: &[("[]", 1, 0), ("[[[]]]", 3, 2), (r#"[{},{"a":{}}]"#, 3, 9)],
    },
    Limit {
        option: "max_token_bytes",
        kind: ErrorKind::TokenLimit,
        set: |limit| Options::new().max_token_bytes(limit),
        cases: &[
            (r#""a""#, 1, 0),
            (r#"[false,"abc"]"#, 3, 7),
            (r#"{"éé":1}"#, 4, 1),
            (r#"["\uD83E\uDD80"]"#, 12, 1),
            ("[-1.5e3]", 6, 1),
            ("1234", 4, 0),
        ],
    },
    Limit {
        option: "max_document_bytes",
        kind: ErrorKind::SizeLimit,
        set: |limit| Options::new().max_document_bytes(limit as u64),
        cases: &[("1", 1, 0), ("123", 3, 2), ("true", 4, 3), (r#""é""#, 4, 3), ("[1, {}]", 7, 6)],
    },
    Limit {
        option: "max_values",
        kind: ErrorKind::ValueLimit,
        set: |limit| Options::new().max_values(limit as u64),
        cases: &[
            ("1", 1, 0),
            ("[null,[]]", 3, 6),
            (r#"{"a":1,"b":"s"}"#, 3, 11),
            ("[1,true]", 3, 3),
        ],
    },
];

#[test]
fn each_limit_holds_at_its_boundary_on_every_entry_point() {
    for Limit { option, kind, set, cases } in LIMITS {
        for &(text, least, offset) in cases {
            assert_eq!(accepted(text, &set(least)), accepted(text, STRICT));
            let error = refused(text, &set(least - 1));
            assert_eq!((error.kind(), error.offset(), error.is_limit()), (kind, offset, true));
            let message = error.message();
            assert!(message.contains(option) && message.contains(&format!(" {} ", least - 1)));
        }
    }
}

#[test]
fn each_limit_is_counted_afresh_for_each_record() {
    for Limit { kind, set, cases, .. } in LIMITS {
        for &(text, least, _) in cases {
            let input = [text; 3].join("\n");
            for (limit, lines, concatenated) in [
                (least, vec![None; 3], vec![None; 3]),
                (least - 1, vec![Some(kind); 3], vec![Some(kind)]),
            ] {
                let (options, reader) = (&set(limit), || Reader::new(input.as_bytes()));
                let kinds = |items: Vec<stackjson::Result<()>>| -> Vec<_> {
                    items.into_iter().map(|item| item.err().map(|error| error.kind())).collect()
                };
                let pushed = |mut records: PushRecords<'_, ()>| {
                    kinds(records.feed(&input).into_iter().chain(records.finish()).collect())
                };
                assert_eq!(kinds(Records::lines(&input, options).build(()).collect()), lines);
                assert_eq!(kinds(Records::lines(reader(), options).build(()).collect()), lines);
                assert_eq!(pushed(PushRecords::lines((), options)), lines);
                let records = Records::concatenated(reader(), options);
                assert_eq!(kinds(records.build(()).collect()), concatenated);
                assert_eq!(pushed(PushRecords::concatenated((), options)), concatenated);
            }
        }
    }
}

#[test]
fn the_token_limit_holds_around_the_sizes_of_the_quick_paths() {
    for len in [19, 32, 33, 34, 63, 64, 65].into_iter().chain(MAX_WINDOW - 3..=MAX_WINDOW + 1) {
        for token in ["7".repeat(len), format!("\"{}\"", "x".repeat(len))] {
            let text = format!("[{token}{:70}]", "");
            let verdict =
                |limit| agreed_in(&[text.as_bytes()], &Options::new().max_token_bytes(limit));
            assert!(verdict(len).is_ok());
            assert_eq!(verdict(len - 1).unwrap_err().kind(), ErrorKind::TokenLimit);
        }
    }
}

#[test]
fn a_single_document_is_measured_with_its_whitespace() {
    assert_eq!(accepted(" 1 ", &Options::new().max_document_bytes(3)), "1");
    assert_eq!(refused(" 1 ", &Options::new().max_document_bytes(2)).kind(), ErrorKind::SizeLimit);
}

#[test]
fn the_default_and_untrusted_depths_are_as_documented() {
    let verdict = |depth: usize, options: &Options| {
        let text = "[".repeat(depth) + &"]".repeat(depth);
        agreed_in(&[text.as_bytes()], options).err().map(|error| error.kind())
    };
    for (depth, options) in
        [(1024, STRICT), (128, &Options::untrusted()), (299, &Options::new().max_depth(299))]
    {
        assert_eq!(verdict(depth, options), None);
        assert_eq!(verdict(depth + 1, options), Some(ErrorKind::DepthLimit));
    }
    assert_eq!(verdict(300, STRICT), None);
}

/// Too slow without optimisation.
#[test]
#[cfg(not(debug_assertions))]
fn the_default_and_untrusted_sizes_are_as_documented() {
    let verdict = |len: u64, options: &Options| {
        let string = Endless::new("\"", "x").take(1 + len).chain(&b"\""[..]);
        parse_reader_with(string, (), options).err().map(|error| error.kind())
    };
    assert_eq!(verdict((16 << 20) - 2, &Options::untrusted()), None);
    assert_eq!(verdict((16 << 20) - 1, &Options::untrusted()), Some(ErrorKind::SizeLimit));
    assert_eq!(verdict(256 << 20, STRICT), None);
    assert_eq!(verdict((256 << 20) + 1, STRICT), Some(ErrorKind::TokenLimit));
}

#[test]
fn a_long_string_is_accepted_by_default() {
    let len = scaled(30_000_000);
    let value = Value::parse(&format!("\"{}\"", "x".repeat(len))).unwrap();
    assert_eq!(value.as_str().map(str::len), Some(len));
}

#[test]
fn a_pushed_token_is_refused_as_it_passes_the_limit() {
    for start in ["", "\""] {
        let mut push = Push::with_options((), &Options::new().max_token_bytes(1000));
        push.feed(start).unwrap();
        assert_eq!((0..500).position(|_| push.feed("7777777777").is_err()), Some(100));
        assert_eq!(push.finish().unwrap_err().kind(), ErrorKind::TokenLimit);
    }
}

#[test]
fn endless_input_is_refused_within_a_buffer_of_the_limit() {
    let options = &Options::jsonc().max_token_bytes(1000).max_document_bytes(20_000);
    for (head, unit, kind) in [
        ("[\"", "a", ErrorKind::TokenLimit),
        ("[\"", "\\n", ErrorKind::TokenLimit),
        ("{\"", "k", ErrorKind::TokenLimit),
        ("[0.", "7", ErrorKind::TokenLimit),
        ("[true", "e", ErrorKind::InvalidLiteral),
        ("[", "[", ErrorKind::DepthLimit),
        ("[", "{\"k\":", ErrorKind::DepthLimit),
        ("[/*", "*", ErrorKind::SizeLimit),
        ("[//", "/", ErrorKind::SizeLimit),
        ("[", " ", ErrorKind::SizeLimit),
        ("[", "1,", ErrorKind::SizeLimit),
    ] {
        let ways: [fn(&mut Endless, &Options) -> stackjson::Error; 4] = [
            |input, options| parse_reader_with(input, ValueBuilder::new(), options).unwrap_err(),
            |input, options| {
                Pull::with_options(Reader::new(input), options).skip_value().unwrap_err()
            },
            |input, options| {
                Records::lines(Reader::new(input), options).build_next(()).unwrap().unwrap_err()
            },
            |input, options| {
                let mut records =
                    Records::document(Reader::new(input), options).select("/x").unwrap();
                records.build_next(()).unwrap().unwrap_err()
            },
        ];
        for way in ways {
            let mut input = Endless::new(head, unit);
            assert_eq!(way(&mut input, options).kind(), kind, "{head}{unit}");
            assert!(input.given <= 20_000 + 64 * 1024);
        }
    }
}

#[test]
fn an_endless_document_ends_a_sequence_with_the_limits_error() {
    let (mut input, limit) = (Endless::new("1 2 \"", "a"), scaled(1 << 20) as u64);
    let records =
        Records::concatenated(Reader::new(&mut input), &Options::new().max_document_bytes(limit));
    let items: Vec<_> =
        records.build(ValueBuilder::new()).map(|item| item.map_err(|e| e.kind())).collect();
    assert_eq!(items, [Ok(1.into()), Ok(2.into()), Err(ErrorKind::SizeLimit)]);
    assert!(input.given <= limit + 65 * 1024);
}

#[test]
fn comments_and_the_rest_of_a_bad_line_are_passed_over_whatever_the_token_limit() {
    let options = Options::jsonc().max_token_bytes(8);
    let long = |head, tail: &'static str| {
        Endless::new(head, "x").take(scaled(4_000_000) as u64).chain(tail.as_bytes())
    };
    assert_eq!(parse_reader_with(long("[/*", "*/]"), (), &options), Ok(()));
    assert_eq!(parse_reader_with(long("[//", "\n]"), (), &options), Ok(()));
    let lines = Records::lines(Reader::new(long("\"", "\n1")), &options).build(());
    assert_eq!(lines.map(|line| line.is_ok()).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn a_failed_parse_leaves_nothing_behind_for_the_next() {
    let tight = Options::jsonc().max_depth(2).max_values(3).reject_duplicates(true);
    for text in [r#"{"a":{"b":"\ud8"#, "[[[", "[1,2,3", "[/* ", "[12", r#"{"a":1,"a""#] {
        assert!(validate_with(text, &tight).is_err());
        assert_eq!(accepted(r#"{"a":[[1,2,"3"]]}"#, STRICT), r#"{"a":[[1,2,"3"]]}"#);
    }
}

#[test]
fn a_line_that_ends_in_a_surrogate_pair_fails_alike_with_or_without_its_line_feed() {
    for line in [r#"["\ud906"#, r#"["\ud906\"#, r#"["\ud906\u"#, r#"["\ud906\udc0"#] {
        for limit in 0..14 {
            let options = Options::new().replace_lone_surrogates(true).max_token_bytes(limit);
            let fault = |text: &str| {
                let mut records = stackjson::Records::lines(text, &options);
                let error = records.build_next(()).unwrap().unwrap_err();
                (error.kind(), error.offset())
            };
            assert_eq!(fault(&format!("{line}\n[]")), fault(line), "{line}, limit {limit}");
            assert_eq!(fault(line), (ErrorKind::UnexpectedEnd, line.len() as u64));
        }
    }
}
