//! What each type of column takes and refuses.

use arrow_array::cast::AsArray;
use arrow_cast::display::array_value_to_string;
use arrow_schema::DataType::{self, *};
use arrow_schema::TimeUnit::{Microsecond, Millisecond, Nanosecond, Second};
use arrow_schema::{Field, IntervalUnit};
use stackjson::Options;
use stackjson_arrow::{Format, json_field};

use crate::support::{field, list_of, map_of, read, reading, struct_of};

/// How Arrow shows `value` in a column of this type, or `None` if it is refused.
fn shown(data_type: &DataType, value: &str) -> Option<String> {
    let text = format!("{{\"v\":{value}}}");
    let mut reader = reading([field("v", data_type.clone())]).build(text.as_bytes()).unwrap();
    let batch = reader.next().unwrap().ok()?;
    Some(array_value_to_string(batch.column(0), 0).unwrap())
}

fn check(data_type: DataType, taken: &[(&str, &str)], refused: &[&str]) {
    for (value, expected) in taken {
        assert_eq!(shown(&data_type, value).as_deref(), Some(*expected), "{value} as {data_type}");
    }
    for value in refused {
        assert_eq!(shown(&data_type, value), None, "{value} as {data_type}");
    }
}

#[test]
fn integers_are_exact_or_refused() {
    let taken = [("-128", "-128"), ("1.270e2", "127"), ("-0", "0"), ("\"12\"", "12")];
    check(Int8, &taken, &["128", "-129", "1.5", "1e-1", "\"1x\"", "true", "[]", "{}"]);
    let max = "18446744073709551615";
    check(UInt64, &[(max, max), ("1e19", "10000000000000000000")], &["18446744073709551616", "-1"]);
    let odd = "9007199254740993";
    check(
        Int64,
        &[("9007199254740993.0", odd)],
        &["9223372036854775808", "1e99999999999999999999"],
    );
}

#[test]
fn floats_are_rounded_once_and_never_to_infinity() {
    // By way of `f64`, this would round down to 1.
    let taken = [("1.00000005960464477539062500001", "1.0000001"), ("\"-inf\"", "-inf")];
    check(Float32, &taken, &["1e39", "\"1e39\"", "\"x\""]);
    check(Float64, &[("3", "3.0"), ("\"2.5\"", "2.5"), ("1e-999", "0.0")], &["1e999", "false"]);

    let lenient = Format::new().with_options(Options::new().allow_non_finite(true));
    let builder = reading([field("f", Float64), field("i", Int64), json_field("j")]);
    let text = "{\"f\":-Infinity}\n{\"i\":NaN}\n{\"j\":[NaN]}";
    let results = read(builder.with_format(lenient), text);
    assert_eq!((results.rows.len(), results.errors.len()), (1, 2));
}

#[test]
fn decimals_keep_every_digit_or_are_refused() {
    let long = format!("1.{}", "0".repeat(1000));
    let taken = [
        ("999.99", "999.99"),
        ("-0.10", "-0.10"),
        ("12e-2", "0.12"),
        ("0.00123e4", "12.30"),
        ("0e99999999999999999999", "0.00"),
        ("\"+.5\"", "0.50"),
        (&long, "1.00"),
    ];
    let refused =
        ["1000", "0.001", "1e3", "1e-999", "\"\"", "\".\"", "\"1e\"", "\"1e+-1\"", "\"--1\""];
    for data_type in [Decimal32(5, 2), Decimal64(5, 2), Decimal128(5, 2), Decimal256(5, 2)] {
        check(data_type, &taken, &refused);
    }
    check(Decimal128(3, -2), &[("12300", "12300")], &["12310", "100000"]);
    let (nines, more) = ("9".repeat(76), "9".repeat(77));
    check(Decimal128(38, 0), &[(&nines[..38], &nines[..38])], &[&nines[..39]]);
    check(Decimal256(76, 0), &[(&nines, &nines)], &[&more]);
}

#[test]
fn dates_and_times_come_from_strings_or_counts() {
    let day = "2024-02-29";
    check(Date32, &[("\"2024-02-29\"", day), ("19782", day)], &["\"2023-02-29\"", "\"é\""]);
    check(Time32(Second), &[("\"10:20:30\"", "10:20:30")], &["\"25:00\""]);
    let taken = [("\"1970-01-01T01:00:00.1239+01:00\"", "1970-01-01T00:00:00.123")];
    check(Timestamp(Millisecond, None), &taken, &["1.5", "\"soon\""]);
    let taken = [("\"2000-01-01 12:00:00\"", "2000-01-01T12:00:00+02:00")];
    check(Timestamp(Microsecond, Some("+02:00".into())), &taken, &[]);
    check(Timestamp(Nanosecond, None), &[], &["\"2300-01-01\""]);
}

#[test]
fn strings_take_other_scalars_only_when_asked() {
    for data_type in [Utf8, LargeUtf8, Utf8View] {
        check(
            data_type.clone(),
            &[(r#""a\né, and more""#, "a\né, and more")],
            &["1", "true", "[]"],
        );
        let builder = reading([field("s", data_type)]).with_coerce_primitive(true);
        let rows = read(builder, "{\"s\":1.50}\n{\"s\":false}").rows;
        assert_eq!(rows, [r#"{"s":"1.50"}"#, r#"{"s":"false"}"#]);
    }
}

#[test]
fn a_json_column_keeps_any_value_as_text() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    let values =
        [r#"{"a": [1.50, null, {}], "a": "\u0041\n"}"#, "null", "1e999", "\"s\"", "true", &deep];
    let text = values.map(|value| format!("{{\"j\":{value}}}\n{{\"j\":[1,")).join("\n");
    let format = Format::new().with_options(Options::new().max_depth(usize::MAX));
    let reader = reading([json_field("j")]).with_format(format).build(text.as_bytes()).unwrap();
    let batch = reader.flatten().next().unwrap();
    let texts: Vec<_> = batch.column(0).as_string::<i32>().iter().collect();
    let first = r#"{"a":[1.50,null,{}],"a":"A\n"}"#;
    assert!(texts == [Some(first), None, Some("1e999"), Some("\"s\""), Some("true"), Some(&deep)]);
}

#[test]
fn containers_check_their_children() {
    let pair = DataType::new_fixed_size_list(Int8, 2, false);
    check(pair, &[("[1,2]", "[1, 2]")], &["[1]", "[1,2,3]", "[1,null]", "{}", "1"]);
    let map = map_of(Int8, field("value", list_of(Boolean)));
    check(map, &[(r#"{"1":[true],"1":null}"#, "{1: [true], 1: }")], &[r#"{"x":[]}"#, "[]"]);
    check(Null, &[("null", "")], &["0", "\"\"", "[]"]);
}

#[test]
fn a_schema_that_cannot_be_read_is_refused_at_once() {
    let nested = |depth| (1..depth).fold(Int8, |item, _| list_of(item));
    assert!(reading([field("v", nested(64))]).build_decoder().is_ok());
    for data_type in [
        nested(65),
        Binary,
        Interval(IntervalUnit::DayTime),
        Time32(Nanosecond),
        Decimal128(39, 0),
        Timestamp(Second, Some("nowhere".into())),
        DataType::new_fixed_size_list(Int8, -1, true),
        map_of(list_of(Utf8), field("value", Utf8)),
        Map(Field::new("entries", Utf8, false).into(), false),
        struct_of([field("inner", Float16)]),
    ] {
        assert!(reading([field("v", data_type.clone())]).build_decoder().is_err(), "{data_type}");
    }
    assert!(reading([]).with_batch_size(0).build_decoder().is_err());
}
