//! Short records that would take many cells.

use arrow_schema::DataType;
use stackjson_arrow::{BadRecords, Format, infer_json_schema};

use crate::support::{field, list_of, map_of, reading, record_error, struct_of};

/// Its columns hold no bytes, so even a full batch is quick.
fn wide_struct() -> DataType {
    struct_of((0..999).map(|index| field(&index.to_string(), DataType::Null)))
}

fn repeated(item: &str, count: usize) -> String {
    vec![item; count].join(",")
}

#[test]
fn a_record_that_would_be_mostly_nulls_is_refused_alone() {
    let fixed = |item, size| DataType::new_fixed_size_list(item, size, true);
    let map = map_of(DataType::Utf8, field("value", wide_struct()));
    for (data_type, value) in [
        (list_of(wide_struct()), format!("[{}]", repeated("{}", 20_000))),
        (list_of(wide_struct()), format!("[{}]", repeated("null", 20_000))),
        (list_of(list_of(wide_struct())), format!("[{}]", repeated("[{}]", 20_000))),
        (list_of(fixed(wide_struct(), 1_000)), format!("[{}]", repeated("null", 20))),
        (map, format!("{{{}}}", repeated("\"\":{}", 20_000))),
        (wide_struct(), format!("{{}},{}", repeated("\"a\":{}", 20_000))),
    ] {
        let text = format!("{{}}\n{{\"a\":{value}}}\n{{}}");
        let items: Vec<_> =
            reading([field("a", data_type)]).build(text.as_bytes()).unwrap().collect();
        let [Err(error), Ok(batch)] = &items[..] else { panic!("{} items", items.len()) };
        assert!(error.to_string().contains("too many cells"), "{error}");
        assert_eq!((record_error(error).line(), batch.num_rows()), (2, 2));
    }
}

#[test]
fn a_batch_ends_early_when_its_lists_take_many_cells() {
    let text = format!("{{\"a\":[{}]}}\n", repeated("{}", 9_000)).repeat(5);
    let batches = reading([field("a", list_of(wide_struct()))]).build(text.as_bytes()).unwrap();
    assert_eq!(batches.map(|batch| batch.unwrap().num_rows()).collect::<Vec<_>>(), [2, 2, 1]);
}

#[test]
fn a_long_record_may_take_more_cells() {
    let item = format!("{{{:64}}}", "");
    let text = format!("{{\"a\":[{}]}}", repeated(&item, 20_000));
    let mut batches = reading([field("a", list_of(wide_struct()))]).build(text.as_bytes()).unwrap();
    assert_eq!(batches.next().unwrap().unwrap().num_rows(), 1);
}

#[test]
fn records_keyed_by_their_data_have_no_inferred_schema() {
    let text: String = (0..10_010).map(|key| format!("{{\"{key}\":1}}\n")).collect();
    let skipping = Format::new().with_bad_records(BadRecords::Skip);
    let error = skipping.infer_schema(text.as_bytes(), None).unwrap_err();
    assert!(error.to_string().contains("more than 10000 columns"), "{error}");
    assert_eq!(infer_json_schema(text.as_bytes(), Some(10_000)).unwrap().0.fields().len(), 10_000);
}
