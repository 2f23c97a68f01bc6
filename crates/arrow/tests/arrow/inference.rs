//! Schemas from samples.

use std::sync::Arc;

use arrow_schema::DataType::*;
use arrow_schema::Field;
use stackjson::Options;
use stackjson_arrow::{BadRecords, Format, ReaderBuilder, infer_json_schema, json_field};

use crate::support::{field, list_of, read, struct_of};

/// The field that is inferred for these values, all of which it must then be able to read.
fn inferred(values: &[&str]) -> Field {
    let text: String = values.iter().map(|value| format!("{{\"v\":{value}}}\n")).collect();
    let format = Format::new().with_options(Options::new().max_depth(usize::MAX));
    let (schema, count) = format.infer_schema(text.as_bytes(), None).unwrap();
    let schema = Arc::new(schema);
    let reader = ReaderBuilder::new(schema.clone()).with_format(format).build(text.as_bytes());
    let rows: usize = reader.unwrap().map(|batch| batch.unwrap().num_rows()).sum();
    assert_eq!((count, rows), (values.len(), values.len()));
    schema.field(0).clone()
}

#[test]
fn each_place_gets_a_type_that_holds_all_of_its_values() {
    let (huge, beyond) = ("9".repeat(38), "9".repeat(39));
    let pair = struct_of([field("z", Int64), field("a", list_of(Null))]);
    for (values, expected) in [
        (&["null"][..], Null),
        (&["null", "true"], Boolean),
        (&["1", "-9223372036854775808"], Int64),
        (&["1", "9223372036854775808"], UInt64),
        (&["-1", "9223372036854775808", &huge], Decimal128(38, 0)),
        (&["1", "0.5", "2"], Float64),
        (&["18014398509481984", "0.5"], Float64),
        (&["\"a\"", "null"], Utf8),
        (&["[]", "[[1], null]", "[[0.5]]"], list_of(list_of(Float64))),
        (&["{\"z\":1}", "{\"a\":[]}"], pair),
    ] {
        assert_eq!(inferred(values), field("v", expected));
    }
    for values in [
        &["1", "\"1\""][..],
        &["[1]", "1"],
        &["{\"a\":{}}", "[{}]", "{\"b\":1}"],
        &["1e999"],
        &[&beyond],
        &["0.5", &huge],
        &["9007199254740993", "0.5"],
        &["0.5", "-9007199254740993"],
        &["1", "9007199254740993", "18014398509481984", "1e2"],
    ] {
        assert_eq!(inferred(values), json_field("v"), "{values:?}");
    }
}

#[test]
fn depth_and_width_are_bounded() {
    let deep = format!("{}1{}", "[{\"k\":".repeat(100_000), "}]".repeat(100_000));
    assert_eq!(inferred(&[&deep]).data_type().to_string().matches(['(']).count(), 31);

    let keyed = |count| {
        let members: Vec<_> = (0..count).map(|key| format!("\"{key}\":1")).collect();
        format!("{{{}}}", members.join(","))
    };
    assert!(inferred(&[&keyed(1000)]).data_type().is_nested());
    assert_eq!(inferred(&[&keyed(1001)]), json_field("v"));
    assert!(infer_json_schema(keyed(10_000).as_bytes(), None).is_ok());
    assert!(infer_json_schema(keyed(10_001).as_bytes(), None).is_err());
}

#[test]
fn only_the_sample_and_its_good_records_count() {
    let text = "{\"a\":1}\n{\"a\":\"x\",\"b\":\n[1]\n{\"c\":2}\n{\"d\":3}";
    assert_eq!(infer_json_schema(text.as_bytes(), Some(1)).unwrap().1, 1);
    assert!(
        infer_json_schema(text.as_bytes(), Some(2)).unwrap_err().to_string().contains("line 2")
    );

    let format = Format::new().with_bad_records(BadRecords::Skip);
    let (schema, count) = format.infer_schema(text.as_bytes(), Some(2)).unwrap();
    assert_eq!((schema.fields(), count), (&vec![field("a", Int64), field("c", Int64)].into(), 2));
    let rows = read(ReaderBuilder::new(schema.into()).with_format(format), text).rows;
    assert_eq!(rows, [r#"{"a":1}"#, r#"{"c":2}"#, "{}"]);
}
