//! Numbers: their text, their conversions and their rounding.

use stackjson::{Document, Event, NumberRef, Numeric, Pull, Value};
use stackjson_tests::entry::accepted;
use stackjson_tests::random::Random;

use crate::{STRICT, scaled};

/// Checks the number as the quick path reads it, and as the careful one does at the input's end.
fn each_reading(text: &str, check: impl Fn(NumberRef<'_>)) {
    for input in [format!("{text}{:64}", ""), text.into()] {
        match Pull::new(&input).next_event() {
            Ok(Some(Event::Number(number))) => check(number),
            other => panic!("{text} gave {other:?}"),
        }
    }
}

#[test]
fn integers_convert_exactly_or_not_at_all() {
    let powers = (0..128).map(|bit| 1_u128 << bit).chain((0..39).map(|power| 10_u128.pow(power)));
    let edges = powers.flat_map(|edge| [edge - 1, edge, edge + 1]).chain([u128::MAX]);
    for text in
        edges.flat_map(|n| [format!("{n}"), format!("-{}", n.max(1)), format!("{}0", n.max(1))])
    {
        each_reading(&text, |number| {
            assert!(number.is_integer() && number.text() == text);
            assert_eq!((number.as_u64(), number.as_i64()), (text.parse().ok(), text.parse().ok()));
            assert_eq!(
                (number.as_u128(), number.as_i128()),
                (text.parse().ok(), text.parse().ok())
            );
            assert_eq!(number.as_integer::<i8>(), text.parse().ok());
        });
        assert_eq!(Value::parse(&text).unwrap().to_string(), text);
        assert_eq!(Document::parse(&text).unwrap().as_i128(), text.parse().ok());
    }
    for text in ["1.0", "1e2"] {
        each_reading(text, |number| {
            assert_eq!((number.is_integer(), number.as_u64()), (false, None))
        });
    }
}

fn assert_rounds_as_std(text: &str) {
    each_reading(text, |number| {
        assert_eq!(number.to_f64().to_bits(), text.parse::<f64>().unwrap().to_bits(), "{text}");
        assert_eq!(number.to_f32().to_bits(), text.parse::<f32>().unwrap().to_bits(), "{text}");
    });
}

#[test]
fn hard_cases_round_correctly() {
    for text in [
        "0.9100000000000001",
        "9007199254740993",
        "9007199254740993.0000000000000000000000001",
        "2.2250738585072011e-308",
        "2.4703282292062328e-324",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "0e99999999999999999999",
        "1e-99999999999999999999",
        // By way of `f64`, this would round down to 1.
        "1.00000005960464477539062500000001",
    ] {
        assert_rounds_as_std(text);
    }
}

#[test]
fn numbers_of_every_shape_round_correctly() {
    let mut random = Random(6);
    let digits = |random: &mut Random| -> String {
        (0..=random.below(26)).map(|_| char::from(b"0001234567899"[random.below(13)])).collect()
    };
    for _ in 0..scaled(100_000) {
        let sign = &"-"[..random.below(2)];
        let whole = if random.one_in(3) { "0".into() } else { format!("1{}", digits(&mut random)) };
        let fraction =
            if random.one_in(4) { String::new() } else { format!(".{}", digits(&mut random)) };
        let exponent = match ["", "e", "E+", "e-"][random.below(4)] {
            "" => String::new(),
            mark => format!("{mark}{}", random.below(340)),
        };
        assert_rounds_as_std(&format!("{sign}{whole}{fraction}{exponent}"));
    }
}

/// The quick path has a table entry for each place of the point and each length.
#[test]
fn every_layout_of_digits_is_read_or_refused_as_the_grammar_says() {
    let layouts = (0..=34).flat_map(|len| (0..=len + 1).map(move |point| (len, point)));
    for ((len, point), digits) in layouts.flat_map(|layout| {
        ["9", "1234567", "0", "0009", "10", "18446744073709551615"].map(|digits| (layout, digits))
    }) {
        let mut body: String = digits.chars().cycle().take(len).collect();
        if point <= len {
            body.insert(point, '.');
        }
        for text in [body.clone(), format!("-{body}"), format!("{body}e-7"), format!("-{body}E+12")]
        {
            let is_valid = NumberRef::parse(&text).is_ok();
            for input in [format!("[{text},0{:64}]", ""), format!("[{text},0]")] {
                assert_eq!(stackjson::validate(&input).is_ok(), is_valid, "{text}");
            }
            if is_valid {
                assert_rounds_as_std(&text);
                each_reading(&text, |number| assert_eq!(number.as_i128(), text.parse().ok()));
            }
        }
    }
}

#[test]
fn negative_zeros_keep_their_sign() {
    let text = "[-0,-0.0,-1e-500]";
    assert_eq!(accepted(text, STRICT), "[-0.0,-0.0,-0.0]");
    let document = Document::parse(text).unwrap();
    let bits = document.elements().map(|zero| zero.as_f64().unwrap().to_bits());
    assert!(bits.eq([(-0.0_f64).to_bits(); 3]));
}

#[test]
fn what_fits_no_machine_type_is_kept_as_text() {
    for text in ["18446744073709551617", "-9223372036854775809", "1e999", "-1.5E+400"] {
        each_reading(text, |number| assert_eq!(number.value(), Numeric::Text(text)));
        assert_eq!(accepted(text, STRICT), text);
        assert_eq!(Document::parse(text).unwrap().to_string(), text);
    }
    assert_eq!(Value::parse("18446744073709551617").unwrap().as_u128(), Some((1 << 64) + 1));
    assert_eq!(Value::parse("1e999").unwrap().as_f64(), None);
}

#[test]
fn negative_integers_of_every_length_keep_their_value() {
    let magnitudes = (0..20).flat_map(|zeros| [1, 8, 9].map(|first| first * 10_i128.pow(zeros)));
    for magnitude in magnitudes.chain([1 << 63]).flat_map(|at| at - 1..=at + 1).filter(|&at| at > 0)
    {
        let text = format!("-{magnitude}");
        let wanted = i64::try_from(-magnitude).ok();
        each_reading(&text, |number| assert_eq!(number.as_i64(), wanted, "{text}"));
        assert_eq!(stackjson::from_str::<i64>(&text).ok(), wanted, "{text}");
    }
}
