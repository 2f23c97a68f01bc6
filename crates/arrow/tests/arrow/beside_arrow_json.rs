//! Our batches equal arrow-json's, on generated records and on real ones.

use std::path::Path;
use std::sync::Arc;

use arrow_schema::DataType::{self, *};
use arrow_schema::{Field, Fields, Schema, SchemaRef, TimeUnit};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use stackjson_arrow::{ReaderBuilder, infer_json_schema};

use crate::support::{feed, map_of};

fn assert_same_batches(schema: SchemaRef, text: &[u8], batch_size: usize) {
    let theirs = arrow_json::ReaderBuilder::new(schema.clone()).with_batch_size(batch_size);
    let theirs: Vec<_> = theirs.build(text).unwrap().map(Result::unwrap).collect();
    let ours = ReaderBuilder::new(schema).with_batch_size(batch_size);
    let read: Vec<_> = ours.clone().build(text).unwrap().map(Result::unwrap).collect();
    assert_eq!(read, theirs);
    assert!(feed(ours, text, 13).into_iter().map(Result::unwrap).eq(theirs));
}

fn data_type() -> impl Strategy<Value = DataType> {
    let unit = select(&[TimeUnit::Second, TimeUnit::Millisecond, TimeUnit::Nanosecond]);
    let zone = select(vec![None, Some(Arc::from("-03:30"))]);
    let scalar = prop_oneof![
        6 => select(vec![
            Boolean, Int8, Int32, Int64, UInt16, UInt64, Float32, Float64, Utf8, LargeUtf8, Utf8View,
            Date32, Date64, Decimal64(12, 3), Decimal128(30, 3), Decimal256(60, 20),
            Time64(TimeUnit::Microsecond), Duration(TimeUnit::Second),
        ]),
        1 => (unit, zone).prop_map(|(unit, zone)| Timestamp(unit, zone)),
    ];
    scalar.prop_recursive(3, 12, 4, |inner| {
        let child = (inner.clone(), any::<bool>());
        prop_oneof![
            child.clone().prop_map(|(item, nullable)| DataType::new_list(item, nullable)),
            child.clone().prop_map(|(item, nullable)| DataType::new_large_list(item, nullable)),
            inner.clone().prop_map(|item| DataType::new_fixed_size_list(item, 2, true)),
            child.prop_map(|(value, nullable)| map_of(Utf8, Field::new("value", value, nullable))),
            fields(inner).prop_map(Struct),
        ]
    })
}

fn fields(data_type: impl Strategy<Value = DataType>) -> impl Strategy<Value = Fields> {
    vec((data_type, prop::bool::weighted(0.8)), 1..5).prop_map(|fields| {
        let named = fields.into_iter().zip(["a", "", "é\"", "a longer name"]);
        named.map(|((data_type, nullable), name)| Field::new(name, data_type, nullable)).collect()
    })
}

fn quoted(text: &str) -> String {
    stackjson::Value::from(text).to_string()
}

/// JSON that fits the field.
fn value(field: &Field) -> BoxedStrategy<String> {
    fn spelled(values: impl Strategy<Value: ToString> + 'static) -> BoxedStrategy<String> {
        let value = values.prop_map(|value| value.to_string());
        (value, prop::bool::weighted(0.2))
            .prop_map(|(value, is_string)| if is_string { quoted(&value) } else { value })
            .boxed()
    }
    let array =
        |item, len| vec(value(item), len).prop_map(|items| format!("[{}]", items.join(",")));
    let date = r#"(19[0-9]{2}|20[0-9]{2})-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])"#;
    let time = r"(0[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]{1,9})?";
    let matching = |pattern: &str| prop::string::string_regex(pattern).unwrap();
    let present = match field.data_type() {
        Boolean => "true|false".boxed(),
        Int8 => spelled(any::<i8>()),
        Int32 => spelled(any::<i32>()),
        Int64 | Duration(_) => spelled(any::<i64>()),
        UInt16 => spelled(any::<u16>()),
        UInt64 => spelled(any::<u64>()),
        Float32 | Float64 => spelled(r"-?(0|[1-9][0-9]{0,20})(\.[0-9]{1,20})?([eE][-+]?[0-9])?"),
        Decimal64(..) | Decimal128(..) | Decimal256(..) => {
            spelled(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,3})?")
        }
        Date32 | Date64 => matching(&format!("\"{date}\"|[1-9][0-9]{{0,4}}")).boxed(),
        Time64(_) => matching(&format!("\"{time}\"")).boxed(),
        Timestamp(..) => {
            matching(&format!("\"{date}([T ]{time}(Z|-08:00)?)?\"|-?[1-9]{{9}}")).boxed()
        }
        List(item) | LargeList(item) => array(item, 0..4).boxed(),
        FixedSizeList(item, _) => array(item, 2..3).boxed(),
        Struct(fields) => object(fields),
        Map(entries, _) => {
            let Struct(pair) = entries.data_type() else { unreachable!() };
            let member =
                ("[ab]{0,2}", value(&pair[1])).prop_map(|(key, value)| member(&key, &value));
            vec(member, 0..3).prop_map(|members| format!("{{{}}}", members.join(","))).boxed()
        }
        _ => "[a-c\n\"é😀]{0,20}".prop_map(|text| quoted(&text)).boxed(),
    };
    if field.is_nullable() { prop_oneof![4 => present, 1 => "null"].boxed() } else { present }
}

fn member(key: &str, value: &str) -> String {
    format!("{}: {value}", quoted(key))
}

/// An object whose keys are shuffled, repeated, missing if they may be, or outside the schema.
fn object(fields: &Fields) -> BoxedStrategy<String> {
    let members = fields.iter().map(|field| {
        let name = field.name().clone();
        let member = value(field).prop_map(move |value| member(&name, &value));
        vec(member, usize::from(!field.is_nullable())..3).boxed()
    });
    let unknown = vec(r#""[b-z]": (1\.5|"\\n"|null|\[\{"a": \[\]\}\])"#, 0..2).boxed();
    (members.chain([unknown]).collect::<Vec<_>>())
        .prop_map(|members| members.concat())
        .prop_shuffle()
        .prop_map(|members| format!("{{{}}}", members.join(", ")))
        .boxed()
}

#[test]
fn generated_records_give_the_same_batches() {
    let cases = fields(data_type())
        .prop_flat_map(|fields| (vec(object(&fields), 1..8), Just(fields), 1..9_usize));
    let config = Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(17),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&cases, |(records, fields, batch_size)| {
        assert_same_batches(Schema::new(fields).into(), records.join("\n").as_bytes(), batch_size);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
#[ignore = "needs STACKJSON_CORPUS"]
fn real_records_give_the_same_batches() {
    let folder = Path::new(&std::env::var_os("STACKJSON_CORPUS").unwrap()).join("lines");
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> =
        files.filter(|file| file.extension().is_some_and(|it| it == "jsonl")).collect();
    assert!(!files.is_empty());
    for text in files.iter().map(|file| std::fs::read(file).unwrap()) {
        let (ours, _) = infer_json_schema(&text[..], None).unwrap();
        let (theirs, _) = arrow_json::reader::infer_json_schema(&text[..], None).unwrap();
        assert_eq!(ours.flattened_fields().len(), theirs.flattened_fields().len());
        for schema in [ours.project(&[2, 0]).unwrap(), ours, theirs] {
            assert_same_batches(schema.into(), &text, 1000);
        }
    }
}
