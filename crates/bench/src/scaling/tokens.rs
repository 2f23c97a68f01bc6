//! Long tokens, deep nesting and wide objects, pushed in chunks into a `Value`.

use jobs::digest::Digest;
use jobs::job::{Job, job};
use stackjson::{Options, Push, Value, ValueBuilder};

pub fn depth(n: usize) -> Job {
    pushed(r#"[{"a":"#.repeat(n) + "0" + &"}]".repeat(n), 4096)
}

pub fn long_string(n: usize) -> Job {
    pushed(format!("\"{}\"", "s".repeat(n)), 4096)
}

pub fn escapes(n: usize) -> Job {
    pushed(format!("\"{}\"", r"\n\u00e9\ud83e\udd80".repeat(n)), 4096)
}

pub fn long_number(n: usize) -> Job {
    pushed(format!("0.{}", "7".repeat(n)), 4096)
}

pub fn many_keys(n: usize) -> Job {
    pushed((0..n).map(|key| (key.to_string(), key)).collect::<Value>().to_string(), 4096)
}

pub fn string_in_small_chunks(n: usize) -> Job {
    pushed(format!("\"{}\"", "s".repeat(n)), 16)
}

pub fn depth_byte_by_byte(n: usize) -> Job {
    pushed(r#"{"a":"#.repeat(n) + "0" + &"}".repeat(n), 1)
}

pub fn comments(n: usize) -> Job {
    pushed(r#"/*"*/"#.repeat(n) + "0", usize::MAX)
}

fn pushed(text: String, chunk_len: usize) -> Job {
    let options = Options::jsonc().max_depth(usize::MAX).reject_duplicates(true);
    let push_all = move || {
        let mut push = Push::with_options(ValueBuilder::new(), &options);
        text.as_bytes().chunks(chunk_len).for_each(|chunk| push.feed(chunk).unwrap());
        push.finish().unwrap()
    };
    job(push_all, Digest::accepted)
}
