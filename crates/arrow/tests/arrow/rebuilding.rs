//! Under `Drift::Keep`, any record can be rebuilt from its row.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::Float64Type;
use arrow_array::{Array, StructArray};
use arrow_cast::display::array_value_to_string;
use arrow_schema::{DataType, Field, Schema};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Map, Value};
use stackjson_arrow::{Drift, ReaderBuilder, infer_json_schema, json_field};

use crate::support::{feed, field, map_of, record_error};

const KEYS: &[&str] = &["a", "b", "0", "", "~1/\"é"];
const SCALARS: &[&str] = &[
    "null",
    "true",
    "7",
    "-300",
    "2.0",
    "0.125",
    "1e30",
    "9007199254740993",
    "18446744073709551615",
    r#""007""#,
    r#""x\n""#,
];

/// JSON text, and whether any object in it has a key twice.
type Text = (String, bool);

fn object(value: impl Strategy<Value = Text>) -> impl Strategy<Value = Text> {
    let key = prop_oneof![9 => select(KEYS), 1 => Just("_rest")];
    vec((key, value), 0..4).prop_map(|members| {
        let repeats = members.iter().enumerate().any(|(index, (key, (_, repeats)))| {
            *repeats || members[..index].iter().any(|(earlier, _)| earlier == key)
        });
        let members: Vec<_> = members
            .iter()
            .map(|(key, (text, _))| format!("{}:{text}", Value::from(*key)))
            .collect();
        (format!("{{{}}}", members.join(",")), repeats)
    })
}

fn record() -> impl Strategy<Value = Text> {
    let scalar = select(SCALARS).prop_map(|text| (text.into(), false));
    object(scalar.prop_recursive(3, 16, 3, |value| {
        let array = vec(value.clone(), 0..4).prop_map(|items| {
            let (texts, repeats): (Vec<String>, Vec<bool>) = items.into_iter().unzip();
            (format!("[{}]", texts.join(",")), repeats.contains(&true))
        });
        prop_oneof![array, object(value)]
    }))
}

fn fields(any: impl Strategy<Value = Field>) -> impl Strategy<Value = Vec<Field>> {
    btree_map(select(KEYS), any, 0..8)
        .prop_map(|fields| fields.into_iter().map(|(key, field)| field.with_name(key)).collect())
}

fn any_field() -> impl Strategy<Value = Field> {
    use DataType::*;
    let types = [Null, Boolean, Int8, Int64, UInt64, Float64, Decimal128(38, 0), Utf8];
    let mut scalars = types.map(|data_type| field("item", data_type)).to_vec();
    scalars.push(json_field("item"));
    select(scalars).prop_recursive(3, 16, 3, |inner| {
        let list = inner.clone().prop_map(|item| List(item.into()));
        let map = inner.clone().prop_map(|value| map_of(Utf8, value));
        let object = fields(inner).prop_map(|fields| Struct(fields.into()));
        prop_oneof![list, map, object].prop_map(|data_type| field("item", data_type))
    })
}

fn cell(field: &Field, array: &dyn Array, row: usize) -> Value {
    let cells = |field: &Field, array: &dyn Array| -> Vec<Value> {
        (0..array.len()).map(|row| cell(field, array, row)).collect()
    };
    match field.data_type() {
        data_type if data_type.is_null() || array.is_null(row) => Value::Null,
        DataType::Struct(fields) => {
            let columns = fields.iter().zip(array.as_struct().columns());
            columns.map(|(field, array)| (field.name(), cell(field, array, row))).collect()
        }
        DataType::List(item) => cells(item, &array.as_list::<i32>().value(row)).into(),
        DataType::Map(..) => {
            let pairs = array.as_map().value(row);
            let keys = pairs.column(0).as_string::<i32>().iter().flatten();
            keys.zip(cells(&pairs.fields()[1], pairs.column(1))).collect()
        }
        DataType::Utf8 if field.metadata().is_empty() => array.as_string::<i32>().value(row).into(),
        DataType::Float64 => array.as_primitive::<Float64Type>().value(row).into(),
        _ => serde_json::from_str(&array_value_to_string(array, row).unwrap()).unwrap(),
    }
}

/// Puts each value of `rest` into `record`, where the columns must have left a gap for it.
fn restore(record: &mut Value, rest: Map<String, Value>) {
    for (pointer, value) in rest {
        let (parent, last) = pointer.rsplit_once('/').unwrap();
        let gap = match record.pointer_mut(parent).unwrap() {
            Value::Array(items) => &mut items[last.parse::<usize>().unwrap()],
            object => &mut object[last.replace("~1", "/").replace("~0", "~")],
        };
        assert_eq!(std::mem::replace(gap, value), Value::Null, "at {pointer}");
    }
}

/// The value without its null members, and with one spelling for each whole number.
fn plain(value: Value) -> Value {
    match value {
        Value::Object(members) => {
            let members = members.into_iter().filter(|(_, value)| !value.is_null());
            members.map(|(key, value)| (key, plain(value))).collect()
        }
        Value::Array(items) => items.into_iter().map(plain).collect(),
        Value::Number(number) => match number.as_f64() {
            Some(float) if number.is_f64() && float.fract() == 0.0 => format!("#{float:.0}").into(),
            _ => format!("#{number}").into(),
        },
        other => other,
    }
}

/// Checks the records against `schema`, and gives for each whether it has drifted.
fn check(schema: Schema, records: &[Text]) -> Vec<bool> {
    let text: String = records.iter().map(|(text, _)| format!("{text}\n")).collect();
    let builder = ReaderBuilder::new(Arc::new(schema)).with_batch_size(3);
    let mut rows = Vec::new();
    for batch in feed(builder.clone().with_drift(Drift::Keep), text.as_bytes(), 11) {
        let batch = StructArray::from(batch.unwrap());
        batch.to_data().validate_full().unwrap();
        let root = field("", batch.data_type().clone());
        rows.extend((0..batch.len()).map(|row| cell(&root, &batch, row)));
    }
    let refusing = builder.with_drift(Drift::Error).build(text.as_bytes()).unwrap();
    let refused: Vec<_> =
        refusing.filter_map(Result::err).map(|error| record_error(&error).line() - 1).collect();

    assert_eq!(rows.len(), records.len());
    let check_row = |(index, mut row): (usize, Value)| {
        let (record, repeats_key) = &records[index];
        let rest = row["_rest"].take();
        // An error cannot wait to see whether a repeated key replaces the value that has drifted.
        let has_drifted = !rest.is_null();
        assert!(refused.contains(&index) == has_drifted || (*repeats_key && !has_drifted));
        if let Value::Object(rest) = rest {
            assert!(!rest.is_empty());
            restore(&mut row, rest);
        }
        assert_eq!(plain(row), plain(serde_json::from_str(record).unwrap()));
        has_drifted
    };
    rows.into_iter().enumerate().map(check_row).collect()
}

fn runner() -> TestRunner {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(23), None);
    TestRunner::new(Config { cases: 500, rng_seed, failure_persistence, ..Config::default() })
}

#[test]
fn with_any_schema() {
    let cases = (fields(any_field()), vec(record(), 1..12));
    let outcome = runner().run(&cases, |(fields, records)| {
        check(Schema::new(fields), &records);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn with_the_schema_of_a_sample_which_itself_has_no_drift() {
    let outcome = runner().run(&(vec(record(), 4..12), 1..4_usize), |(records, sampled)| {
        let sample = &records[..sampled];
        let text: String = sample.iter().map(|(text, _)| format!("{text}\n")).collect();
        let (schema, _) = infer_json_schema(text.as_bytes(), None).unwrap();
        if schema.column_with_name("_rest").is_none() {
            assert!(!check(schema, &records)[..sampled].contains(&true));
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
