//! The other parsers. The benchmark builds this for the native CPU, with fat LTO, and drives it.

mod events;
mod simdjson;
mod typed;
mod yyjson;

use std::io::BufReader;

use jobs::columns;
use jobs::digest::Digest;
use jobs::input::Input;
use jobs::job::{Job, job};
use jobs::tree::Tree;
use rsonpath::engine::{Compiler, Engine, RsonpathEngine};
use rsonpath::input::BorrowedBytes;
use serde::de::IgnoredAny;

use simdjson::Simdjson;
use yyjson::Yyjson;

#[global_allocator]
static HEAP: jobs::heap::Counting = jobs::heap::Counting;

fn main() {
    jobs::worker::serve(prepare);
}

fn prepare(contender: &str, input: Input) -> Job {
    let bytes = input.bytes;
    let serde_value = move || serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    match contender {
        "simdjson reused" => {
            let mut parser = Simdjson::new();
            Job::new(move |results| parser.parse(bytes, results))
        }
        "simdjson" => Job::new(move |results| Simdjson::new().parse(bytes, results)),
        "simdjson messages" => {
            let (mut parser, messages) = (Simdjson::new(), input.messages());
            Job::new(move |results| messages.iter().for_each(|text| parser.parse(text, results)))
        }
        "simdjson lines" => {
            let mut parser = Simdjson::new();
            Job::new(move |results| input.lines().for_each(|line| parser.parse(line, results)))
        }
        "yyjson" => job(move || Yyjson::read(bytes), |read| Digest::of_text(&read.write())),
        "sonic-rs" => {
            job(move || sonic_rs::from_slice::<sonic_rs::Value>(bytes).unwrap(), Digest::of_value)
        }
        "serde_json validate" => {
            job(move || serde_json::from_slice::<IgnoredAny>(bytes).unwrap(), Digest::accepted)
        }
        "sonic-rs validate" => {
            job(move || sonic_rs::from_slice::<IgnoredAny>(bytes).unwrap(), Digest::accepted)
        }
        "jiter validate" => job(move || events::skip(bytes).unwrap(), Digest::accepted),
        "jiter events" => job(move || events::add_up(bytes).unwrap(), Digest::of_value),
        "serde_json Value" => job(serde_value, Digest::of_value),
        "simd-json owned" => {
            // It parses in place, so each run needs the text again.
            let mut copy = bytes.to_vec();
            let parse = move || {
                copy.copy_from_slice(bytes);
                simd_json::to_owned_value(&mut copy).unwrap()
            };
            job(parse, Digest::of_value)
        }
        "serde_json visitor" => {
            job(move || serde_json::from_slice::<Tree<'_>>(bytes).unwrap(), Digest::of_tree)
        }
        "serde_json_canonicalizer" => {
            let text = str::from_utf8(bytes).unwrap();
            job(
                move || serde_json_canonicalizer::pipe(text).unwrap(),
                |text| Digest::string(text.as_bytes()),
            )
        }
        "json5" => {
            let text = jobs::input::as_json5(bytes);
            job(move || json5::from_str::<serde_json::Value>(&text).unwrap(), Digest::of_value)
        }
        "rsonpath" => {
            let engine =
                RsonpathEngine::compile_query(&rsonpath_syntax::parse("$..name").unwrap()).unwrap();
            job(move || engine.count(&BorrowedBytes::new(bytes)).unwrap(), Digest::of_value)
        }
        "serde_json from_reader" => {
            let reader = move || BufReader::with_capacity(1 << 16, bytes);
            let validate = move || serde_json::from_reader::<_, IgnoredAny>(reader()).unwrap();
            job(validate, Digest::accepted)
        }
        "yyjson write" => {
            let document = Yyjson::read(bytes);
            job(move || document.write(), Digest::of_text)
        }
        "serde_json write Value" => {
            let value = serde_value();
            job(move || serde_json::to_vec(&value).unwrap(), Digest::of_text)
        }
        "arrow-json all columns" | "arrow-json two columns" => {
            let schema = columns::schema(contender, bytes);
            Job::new(move |results| {
                let batches = arrow_json::ReaderBuilder::new(schema.clone()).build(bytes).unwrap();
                batches.for_each(|batch| results.put(batch.unwrap(), columns::digest));
            })
        }
        _ => typed::prepare(contender, input),
    }
}
