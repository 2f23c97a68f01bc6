//! Keys and values that the schema has no place for.

use std::io::Cursor;

use arrow_array::RecordBatch;
use arrow_array::cast::AsArray;
use arrow_schema::DataType::*;
use arrow_schema::{Field, TimeUnit};
use stackjson::Options;
use stackjson_arrow::{BadRecords, Drift, Format, ReaderBuilder};

use crate::support::{field, list_of, map_of, read, reading, record_error, rows, struct_of};

/// The one row of `record` without its `_rest`, and that. `Drift::Error` has to agree.
fn kept(builder: ReaderBuilder, record: &str) -> (String, String) {
    let keeping = builder.clone().with_drift(Drift::Keep);
    assert_eq!(read(keeping.clone(), record).errors, [""; 0]);
    let mut batch = first_batch(keeping, record);
    let rest = batch.remove_column(batch.num_columns() - 1);
    let rest = rest.as_string::<i32>().iter().flatten().collect::<String>();
    let refusals = read(builder.with_drift(Drift::Error), record).errors;
    assert_eq!(refusals.is_empty(), rest.is_empty(), "{record}");
    (rows(&batch).concat(), rest)
}

fn first_batch(builder: ReaderBuilder, text: &str) -> RecordBatch {
    builder.build(text.as_bytes()).unwrap().next().unwrap().unwrap()
}

fn skipping() -> Format {
    Format::new().with_bad_records(BadRecords::Skip)
}

#[test]
fn a_value_is_in_its_column_or_under_its_pointer() {
    let points = list_of(struct_of([field("x", Int8)]));
    let pairs = FixedSizeList(field("item", Int64).into(), 2);
    for (data_type, value, column, rest) in [
        (Int64, "1.0", "1", ""),
        (Int64, r#""007""#, "", r#"{"/v":"007"}"#),
        (Int64, "1.50", "", r#"{"/v":1.50}"#),
        (Int64, r#"[ 1, {"a" : null} ]"#, "", r#"{"/v":[1,{"a":null}]}"#),
        (Int8, "300", "", r#"{"/v":300}"#),
        (Float64, "9007199254740992", "9.007199254740992e15", ""),
        (Float64, "9007199254740993", "", r#"{"/v":9007199254740993}"#),
        (Float64, "18446744073709551616", "1.8446744073709552e19", ""),
        (Float64, "-18446744073709551617", "", r#"{"/v":-18446744073709551617}"#),
        (Float64, "1e999", "", r#"{"/v":1e999}"#),
        (Float32, "16777217", "", r#"{"/v":16777217}"#),
        (Decimal128(5, 2), "0.125", "", r#"{"/v":0.125}"#),
        (Utf8, "true", "", r#"{"/v":true}"#),
        (Null, r#""x""#, "", r#"{"/v":"x"}"#),
        (Date32, r#""2020-01-02""#, r#""2020-01-02""#, ""),
        (Timestamp(TimeUnit::Second, None), r#""soon""#, "", r#"{"/v":"soon"}"#),
        (struct_of([]), r#"{"k":1,"~/\"\n":{}}"#, "{}", r#"{"/v/k":1,"/v/~0~1\"\n":{}}"#),
        (struct_of([]), r#"{"k":null}"#, "{}", r#"{"/v/k":null}"#),
        (list_of(Int64), "[1,[2],3,{},4]", "[1,null,3,null,4]", r#"{"/v/1":[2],"/v/3":{}}"#),
        (points, r#"[null,{"y":2,"x":1},7]"#, r#"[null,{"x":1},null]"#, r#"{"/v/1/y":2,"/v/2":7}"#),
        (list_of(pairs), "[null,[1,true]]", "[null,[1,null]]", r#"{"/v/1/1":true}"#),
        (
            map_of(Utf8, field("value", Int64)),
            r#"{"a/":[],"b":1}"#,
            r#"{"b":1}"#,
            r#"{"/v/a~1":[]}"#,
        ),
    ] {
        let row = if column.is_empty() { String::new() } else { format!("\"v\":{column},") };
        let builder = reading([field("v", data_type), field("z", Int64)]);
        assert_eq!(
            kept(builder, &format!("{{\"v\":{value},\"z\":1}}")),
            (format!("{{{row}\"z\":1}}"), rest.into())
        );
    }
}

#[test]
fn the_last_of_a_repeated_key_counts() {
    let fields = [field("a", Int64), field("o", struct_of([field("x", Int64)]))];
    let keeping = reading(fields).with_drift(Drift::Keep);
    for (record, row) in [
        (r#"{"a":"x","a":1}"#, r#"{"a":1}"#),
        (r#"{"a":1,"a":true}"#, r#"{"_rest":"{\"/a\":true}"}"#),
        (r#"{"b":1,"b":2}"#, r#"{"_rest":"{\"/b\":2}"}"#),
        (r#"{"o":{"k":1},"o2":2,"o":{"x":3}}"#, r#"{"o":{"x":3},"_rest":"{\"/o2\":2}"}"#),
    ] {
        assert_eq!(read(keeping.clone(), record).rows, [row]);
    }
}

#[test]
fn a_bad_record_leaves_no_drift_behind() {
    let format = skipping().with_options(Options::new().allow_non_finite(true));
    let builder = reading([Field::new("a", Int64, false)]).with_drift(Drift::Keep);
    let text =
        "{\"a\":1,\"b\":[{\"c\":\n{\"b\":1}\n{\"a\":\"x\"}\n{\"a\":1,\"b\":NaN}\n[]\n{\"a\":2}";
    let mut reader = builder.with_format(format).build(text.as_bytes()).unwrap();
    assert_eq!(rows(&reader.next().unwrap().unwrap()), [r#"{"a":2}"#]);
    assert_eq!((reader.skipped(), reader.drifted()), (5, 0));
}

#[test]
fn a_key_that_is_cut_off_is_not_kept() {
    let fields = [field("m", map_of(Utf8, field("value", Int64)))];
    let mut builder = reading(fields).with_drift(Drift::Keep).build_batch_builder().unwrap();
    for text in [r#"{"b":1,"c":"#, r#"{"m":{"k":true,"k":"#] {
        stackjson::parse_partial(text, &mut builder).unwrap();
    }
    let batch = builder.flush().unwrap().unwrap();
    let rest: Vec<_> = batch["_rest"].as_string::<i32>().iter().flatten().collect();
    assert_eq!(rest, [r#"{"/b":1}"#, r#"{"/m/k":true}"#]);
}

#[test]
fn ignored_drift_is_counted() {
    let text = "{\"a\":1}\n{\"a\":\"007\",\"b\":3}\n{\"b\":3,\"a\":true}\n";
    let builder = reading([field("a", Int64)]).with_format(skipping());
    let mut reader = builder.build(text.as_bytes()).unwrap();
    assert_eq!(rows(&reader.next().unwrap().unwrap()), [r#"{"a":1}"#, r#"{"a":7}"#]);
    assert_eq!((reader.drifted(), reader.skipped()), (2, 1));
}

#[test]
fn refused_drift_is_not_skipped_and_has_its_place_in_the_whole_file() {
    let text = "{\"a\":1}\n{\"a\":1}\n{\"a\":\n{\"a\":2,\"b\":3}\n";
    let builder = reading([field("a", Int64)]).with_format(skipping()).with_drift(Drift::Error);
    let error =
        builder.build_range(Cursor::new(text), 10..99).unwrap().next().unwrap().unwrap_err();
    assert_eq!((record_error(&error).line(), record_error(&error).path()), (4, "/b"));
}

#[test]
fn a_field_that_is_not_selected_is_not_drift() {
    let builder = reading([field("a", Int64), field("b", Int64), field("c", Int64)]);
    let select = |drift, projection: &[usize], text| {
        read(builder.clone().with_drift(drift).with_projection(projection.into()), text)
    };
    let text = r#"{"a":1,"b":true,"c":3}"#;
    assert_eq!(select(Drift::Error, &[2, 0], text).rows, [r#"{"c":3,"a":1}"#]);
    assert_eq!(select(Drift::Error, &[], r#"{"a":1,"d":4}"#).errors.len(), 1);
    assert_eq!(select(Drift::Keep, &[1, 2], r#"{"b":[[]],"d":{},"c":3}"#).rows, [r#"{"c":3}"#]);
    assert_eq!(select(Drift::Keep, &[3], text).rows, [r#"{"_rest":"{\"/b\":true}"}"#]);
    assert!(builder.with_projection(vec![3]).build_decoder().is_err());
}

#[test]
fn the_schema_may_place_the_rest_and_a_key_of_that_name_is_drift() {
    let builder = reading([field("_rest", Utf8View), field("a", Int64)]).with_drift(Drift::Keep);
    assert_eq!(
        read(builder, "{\"a\":1}\n{\"_rest\":2}\n{}").rows,
        [r#"{"a":1}"#, r#"{"_rest":"{\"/_rest\":2}"}"#, "{}"]
    );
    assert!(reading([field("_rest", Int64)]).with_drift(Drift::Keep).build_decoder().is_err());
}

#[test]
fn pointers_do_not_take_quadratic_room() {
    let name = "k".repeat(10_000);
    let builder = reading([field(&name, list_of(Utf8))]).with_drift(Drift::Keep);
    let record = |count| format!("{{\"{name}\":[{}null]}}\n", "1,".repeat(count));
    let results = read(builder, record(10_000) + &record(2));
    assert_eq!((results.rows.len(), results.errors.len()), (1, 1));
    assert!(results.errors[0].contains("too long to keep"), "{}", results.errors[0]);
}
