//! Keys in any order, and records that are bad.

use arrow_schema::DataType::{self, Int64, Utf8};
use arrow_schema::Field;
use stackjson::{Action, Filter, Options};
use stackjson_arrow::{BadRecords, Format, ReaderBuilder, json_field};

use crate::support::{field, list_of, map_of, read, reading, record_error, rows, struct_of};

fn nested() -> ReaderBuilder {
    let user = struct_of([Field::new("id", Int64, false), field("tags", list_of(Utf8))]);
    reading([
        field("n", Int64),
        field("user", user),
        field("map", map_of(Utf8, field("value", Int64))),
        field("pair", DataType::new_fixed_size_list(Int64, 2, true)),
        json_field("json"),
    ])
}

const FULL: &str =
    r#"{"n":1,"user":{"id":2,"tags":["a\n",null]},"map":{"k":3},"pair":[4,5],"json":{"x":[6]}}"#;

#[test]
fn missing_repeated_and_shuffled_keys_keep_the_columns_aligned() {
    let text = r#"{}
        {"user":{"tags":["a"],"id":1},"other":[{"n":0}],"n":2}
        {"n":3,"user":{"id":4,"tags":["b","c"]},"n":null,"user":{"id":5}}
        {"pair":[1,2],"map":{"a":1},"json":[],"pair":null,"map":{"b":2},"json":7}
        {"pair":[3,4]}"#;
    let expected = [
        "{}",
        r#"{"n":2,"user":{"id":1,"tags":["a"]}}"#,
        r#"{"user":{"id":5}}"#,
        r#"{"map":{"b":2},"json":"7"}"#,
        r#"{"pair":[3,4]}"#,
    ];
    for batch_size in 1..=6 {
        assert_eq!(read(nested().with_batch_size(batch_size), text).rows, expected);
    }
}

#[test]
fn a_record_that_fails_anywhere_leaves_nothing_behind() {
    let expected = read(nested(), format!("{FULL}\n{{}}\n{FULL}")).rows;
    for cut in 1..=FULL.len() {
        for ending in ["", "\u{1}"].into_iter().skip(usize::from(cut == FULL.len())) {
            let results = read(nested(), format!("{FULL}\n{}{ending}\n{{}}\n{FULL}", &FULL[..cut]));
            assert_eq!((&results.rows, results.errors.len()), (&expected, 1), "{cut}");
        }
    }
}

#[test]
fn an_error_has_its_line_path_and_column() {
    let text = "{}\n\n{\"user\":{\"id\":1,\"tags\":[\"a\",2]}}";
    let error = nested().build(text.as_bytes()).unwrap().next().unwrap().unwrap_err();
    let error = record_error(&error);
    assert_eq!((error.line(), error.path()), (3, "/user/tags/1"));
    assert_eq!(error.builder_error().unwrap().column(), Some("user.tags.item"));

    let text =
        "[]\n{\"user\":{}}\n{\"user\":{\"id\":null}}\n{\"n\":\"\\u001b[2J\"}\n{\"pair\":[1]}";
    assert_eq!(
        read(nested(), text).errors,
        [
            "expected an object, found an array at line 1 column 1",
            r#"/user: column "user.id": the field is missing, and is not nullable at line 2 column 10"#,
            r#"/user/id: column "user.id": expected Int64 that is not nullable, found null at line 3 column 15"#,
            r#"/n: column "n": expected Int64, found the string "\u{1b}[2J" at line 4 column 6"#,
            r#"/pair: column "pair": expected 2 elements, found 1 at line 5 column 11"#,
        ]
    );
}

#[test]
fn strict_mode_refuses_a_field_outside_the_schema() {
    let text = "{\"x\":1}\n{\"user\":{\"id\":1,\"\":2}}\n{\"map\":{\"x\":1},\"json\":{\"x\":1}}";
    assert_eq!(read(nested(), text).rows.len(), 3);
    let results = read(nested().with_strict_mode(true), text);
    assert_eq!(results.rows.len(), 1);
    assert_eq!(results.errors[0], r#"/x: the field "x" is not in the schema at line 1 column 2"#);
    assert!(results.errors[1].contains(r#"column "user": the field "" is not"#));
}

#[test]
fn bad_records_are_skipped_and_counted_on_request() {
    let options = Options::untrusted().max_depth(3);
    let format = Format::new().with_bad_records(BadRecords::Skip).with_options(options);
    let text = b"{\"n\":1}\n{\"n\":true}\nnull\n{\"x\":\"\xff\"}\n{\"x\":1,\"x\":2}\n{\"x\":[[[]]]}\n{\"n\":2}\n{";
    let builder = nested().with_format(format);
    let results = read(builder.clone(), text);
    assert_eq!(
        (results.rows, results.errors),
        (vec![r#"{"n":1}"#.into(), r#"{"n":2}"#.into()], vec![])
    );

    let mut reader = builder.clone().build(&text[..]).unwrap();
    assert_eq!((reader.by_ref().count(), reader.skipped()), (1, 6));
    let mut decoder = builder.build_decoder().unwrap();
    assert_eq!(
        (decoder.feed(text).count(), decoder.finish().count(), decoder.skipped()),
        (0, 1, 6)
    );
}

#[test]
fn a_wide_struct_finds_its_fields_in_any_order() {
    let builder = reading((0..100).map(|index| field(&format!("c{index}"), Int64)));
    let record = |step: usize| {
        let members = (0..101).map(|index| format!("\"c{0}\":{0}", index * step % 101));
        format!("{{{}}}\n", members.collect::<Vec<_>>().join(","))
    };
    let rows = read(builder, (1..20).map(record).collect::<String>()).rows;
    assert_eq!(rows, vec![record(1).replace(",\"c100\":100}\n", "}"); 19]);
}

#[test]
fn a_schema_with_no_columns_counts_rows() {
    let mut reader = reading([]).build("{\"a\":1}\n{}".as_bytes()).unwrap();
    assert_eq!(reader.next().unwrap().unwrap().num_rows(), 2);
}

#[test]
fn the_builder_works_in_a_filter_and_on_cut_off_input() {
    let mut builder = nested().build_batch_builder().unwrap();
    let filter = Filter::new(&mut builder, |path| match path.key() {
        Some("n") => Action::Replace(9.into()),
        Some("user" | "pair" | "x") => Action::Skip,
        _ => Action::Keep,
    });
    stackjson::parse(FULL, filter).unwrap();
    stackjson::parse_partial(r#"{"map":{"a":1,"b":"#, &mut builder).unwrap();
    stackjson::parse_partial(r#"{"json":{"a":1,"b":"#, &mut builder).unwrap();
    stackjson::Value::parse(r#"{"n":1.0}"#).unwrap().replay(&mut builder).unwrap();
    assert_eq!(
        rows(&builder.flush().unwrap().unwrap()),
        [
            r#"{"n":9,"map":{"k":3},"json":"{}"}"#,
            r#"{"map":{"a":1}}"#,
            r#"{"json":"{\"a\":1}"}"#,
            r#"{"n":1}"#
        ]
    );
    assert!(builder.flush().unwrap().is_none());
}

#[test]
fn a_record_that_is_cut_after_a_repeated_key_does_not_become_null() {
    let mut builder = reading([field("a", DataType::Int64)]).build_batch_builder().unwrap();
    let error = stackjson::parse_partial(r#"{"a":1,"a":"#, &mut builder).unwrap_err();
    assert!(error.to_string().contains("repeated without a value"), "{error}");
    stackjson::parse_partial(r#"{"a":"#, &mut builder).unwrap();
    stackjson::parse_partial(r#"{"a":1,"a":2,"b":"#, &mut builder).unwrap();
    assert_eq!(rows(&builder.flush().unwrap().unwrap()), ["{}", r#"{"a":2}"#]);
}

#[test]
fn json_text_refuses_a_number_that_is_not_finite() {
    let format = Format::new().with_options(stackjson::Options::new().allow_non_finite(true));
    let results =
        read(reading([stackjson_arrow::json_field("a")]).with_format(format), r#"{"a":[NaN]}"#);
    assert!(results.errors[0].contains("NaN cannot be kept as JSON text"), "{results:?}");
}
