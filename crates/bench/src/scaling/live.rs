//! Documents that arrive in small chunks, and are looked at or selected from as they do.

use std::hint::black_box;

use jobs::job::Job;
use stackjson::{LiveValue, Options, PushDeserializer, PushRecords};

const CHUNK_BYTES: usize = 16;

pub fn long_string(n: usize) -> Job {
    followed(format!(r#"{{"answer":["{}"]}}"#, "word ".repeat(n / 5)))
}

pub fn long_number(n: usize) -> Job {
    followed(format!("[0.{}]", "7".repeat(n)))
}

fn followed(text: String) -> Job {
    Job::new(move |_| {
        let mut live = LiveValue::new();
        for chunk in text.as_bytes().chunks(CHUNK_BYTES) {
            live.feed(chunk).unwrap();
            black_box(live.value());
        }
        live.finish().unwrap();
    })
}

pub fn long_typed_record(n: usize) -> Job {
    let text = format!("[{}0]\n", "1,".repeat(n));
    Job::new(move |_| {
        let mut lines = PushDeserializer::<Vec<u8>>::new(PushRecords::lines((), &Options::new()));
        let chunks = text.as_bytes().chunks(CHUNK_BYTES);
        let records = chunks.filter_map(|chunk| lines.feed(chunk).next());
        assert_eq!(records.map(|record| record.unwrap().len()).sum::<usize>(), n + 1);
    })
}
