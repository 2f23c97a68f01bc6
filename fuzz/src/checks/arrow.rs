mod table;

use std::sync::Arc;

use arrow_array::RecordBatch;
use arrow_array::cast::AsArray;
use arrow_schema::{Schema, SchemaRef};
use stackjson::Options;
use stackjson_arrow::{BadRecords, Drift, Format, ReaderBuilder};

use crate::dice::Dice;
use crate::{generate, layout, options};

/// The Arrow reader against arrow-json, on a generated table or on the input with its inferred schema.
pub fn arrow(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    if dice.one_in(2) { check_inferred(data, dice) } else { check_generated(data, dice) }
}

fn skipping(options: Options) -> Format {
    Format::new().with_bad_records(BadRecords::Skip).with_options(options)
}

fn read(builder: &ReaderBuilder, text: &[u8]) -> Vec<RecordBatch> {
    let reader = builder.clone().build(text).expect("the schema is supported");
    let batches: Vec<_> = reader.flatten().collect();
    for column in batches.iter().flat_map(RecordBatch::columns) {
        column.to_data().validate_full().expect("an array is invalid");
    }
    batches
}

/// Every record that a schema was inferred from fits it, from a reader and from chunks.
fn check_inferred(data: &[u8], dice: &mut Dice) {
    let wrap = |value: &[u8]| [b"{\"v\":", value, b"}\n"].concat();
    let mut text: Vec<_> = data.split(|&byte| byte == b'\n').take(4).flat_map(wrap).collect();
    text.extend(generate::text_from(data, dice));
    // NaN has no JSON text, so it does not fit a column of mixed values.
    let format = skipping(options::any(data.len(), dice).allow_non_finite(false));
    let (schema, count) = format.infer_schema(&text[..], None).expect("bad records are skipped");
    check_drift(&text, &format, count);
    let builder = ReaderBuilder::new(Arc::new(schema)).with_format(format).with_strict_mode(true);
    let builder = builder.with_batch_size(1 + dice.below(4));
    let batches = read(&builder, &text);
    assert_eq!(batches.iter().map(RecordBatch::num_rows).sum::<usize>(), count);

    let (mut decoder, mut fed) = (builder.build_decoder().expect("so was the reader"), Vec::new());
    for chunk in layout::cut(&text, dice) {
        fed.extend(decoder.feed(chunk).take(dice.below(3)).flatten());
    }
    fed.extend(decoder.finish().flatten());
    assert_eq!(fed, batches);
}

/// With the schema of the first record, all `count` good ones are kept, and none that has drifted is let
/// through by `Drift::Error`.
fn check_drift(text: &[u8], format: &Format, count: usize) {
    let (schema, _) = format.infer_schema(text, Some(1)).expect("bad records are skipped");
    if schema.column_with_name("_rest").is_some() {
        return;
    }
    let builder = ReaderBuilder::new(Arc::new(schema)).with_format(format.clone());
    let rows = |batches: &[RecordBatch]| batches.iter().map(RecordBatch::num_rows).sum::<usize>();
    let kept = read(&builder.clone().with_drift(Drift::Keep), text);
    assert_eq!(rows(&kept), count);

    let mut drifted = 0;
    for rest in kept.iter().flat_map(|batch| batch["_rest"].as_string::<i32>()).flatten() {
        let options = Options::new().max_depth(usize::MAX);
        stackjson::validate_with(rest, &options).expect("the rest is JSON");
        drifted += 1;
    }
    assert!(rows(&read(&builder.with_drift(Drift::Error), text)) + drifted <= count);
}

/// Good records give arrow-json's batches, and the bad ones between them leave nothing behind.
fn check_generated(data: &[u8], dice: &mut Dice) {
    let script = &mut Dice::scripted(data);
    let fields = table::fields(3, script);
    let schema: SchemaRef = Schema::new(fields.clone()).into();
    let batch_size = 1 + dice.below(5);
    let builder = ReaderBuilder::new(schema.clone()).with_batch_size(batch_size);
    let builder = builder.with_format(skipping(options::strict(dice)));

    let (mut good, mut all) = (String::new(), Vec::new());
    for _ in 0..1 + script.below(5) {
        let record = table::object(&fields, script) + "\n";
        // A damaged first line could make the input look like another format.
        if !good.is_empty() && dice.one_in(3) {
            let mut damaged = record.trim_end().as_bytes().to_vec();
            generate::damage(&mut damaged, dice);
            damaged.retain(|&byte| byte != b'\n');
            // Whatever the damage did, this makes the line bad.
            all.extend([b"  ", &damaged[..], b"\"\x01\n"].concat());
        }
        all.extend(record.bytes());
        good += &record;
    }
    let theirs = arrow_json::ReaderBuilder::new(schema).with_batch_size(batch_size);
    let theirs: Result<Vec<_>, _> = theirs.build(good.as_bytes()).and_then(Iterator::collect);
    assert_eq!(read(&builder, &all), theirs.expect("the records fit"), "for {good}");
}
