//! `LiveValue` against `parse_partial`.

use stackjson::{LiveValue, Options, Value, ValueBuilder, parse_partial_with};
use stackjson_tests::entry::shown;
use stackjson_tests::random::Random;
use stackjson_tests::readers::bytewise;

use crate::scaled;

/// Looks after each piece for which `looks` says so.
#[track_caller]
fn follow(pieces: &[&[u8]], options: &Options, mut looks: impl FnMut() -> bool) {
    let (mut live, mut prefix) = (LiveValue::with_options(options), Vec::new());
    for piece in pieces {
        prefix.extend_from_slice(piece);
        let fed = live.feed(piece);
        if !looks() {
            continue;
        }
        // Text shows the order of keys and the sign of a zero, which `==` ignores.
        let found = live.value().map(Value::to_string);
        let context = || format!("{} with {options:?}", shown(&prefix));
        match parse_partial_with(&prefix, ValueBuilder::new(), options) {
            Ok(partial) => {
                assert_eq!(
                    (fed, found),
                    (Ok(()), partial.value().map(Value::to_string)),
                    "{}",
                    context()
                );
            }
            // A bad word or character at the very end is found when more input, or its end, comes.
            Err(error) => assert!(fed.is_ok() || fed == Err(error), "{}", context()),
        }
    }
    assert_eq!(live.finish(), Value::parse_with(&prefix, options));
}

#[test]
fn the_value_is_that_of_parse_partial_at_every_prefix() {
    let mut random = Random(61);
    for _ in 0..scaled(20_000) {
        let input = if random.one_in(2) { random.damaged(3) } else { random.document(3).into() };
        let options = if random.one_in(2) { random.options() } else { Options::new() };
        follow(&bytewise(&input), &options, || true);
        follow(&random.pieces(&input), &options, || random.one_in(2));
    }
}

#[test]
fn a_large_object_with_repeated_keys_is_followed() {
    let members: String =
        (0..200).map(|n| format!(r#""k{}":["{n}",{{"a":true}}],"#, n % 90)).collect();
    let input = format!("{{{members}\"\":-1.5e3}}");
    follow(&input.as_bytes().chunks(7).collect::<Vec<_>>(), &Options::new(), || true);
}

#[test]
fn the_value_so_far_outlasts_an_error() {
    let mut live = LiveValue::new();
    let error = live.feed(r#"{"a": [1, "b" ?"#).unwrap_err();
    assert_eq!(live.feed("]}"), Err(error));
    assert_eq!(live.value().unwrap().to_string(), r#"{"a":[1,"b"]}"#);
}

#[test]
fn a_very_long_number_lags_by_at_most_an_eighth() {
    let mut live = LiveValue::new();
    for len in (16..20_000).step_by(16) {
        live.feed("7".repeat(16)).unwrap();
        let shown = live.value().unwrap().to_string().len();
        assert!(if len <= 1024 { shown == len } else { shown + shown / 8 > len }, "{len}");
    }
    assert_eq!(live.finish().unwrap().to_string().len(), 19_984);
}

#[test]
fn a_root_that_has_ended_stays_complete() {
    for pieces in [&["{}", " x"][..], &["{} x"]] {
        let (mut live, mut push) = (LiveValue::new(), stackjson::Push::new(()));
        assert!(pieces.iter().try_for_each(|piece| live.feed(piece)).is_err());
        assert!(pieces.iter().try_for_each(|piece| push.feed(piece)).is_err());
        assert!(live.is_complete() && push.is_complete());
        assert!(live.finish().is_err() && push.finish().is_err());
    }
    let mut live = LiveValue::new();
    assert!(live.feed("[x").is_err() && !live.is_complete());
}
