//! Comments and JSON5 that mislead the scanner, or that a formatter or an edit has to look past.

use jobs::job::Job;
use stackjson::edit::{self, Reformatter};
use stackjson::{Options, Push, Style, Writer, parse_with, validate_with};

const JSON5: &Options = &Options::json5().max_depth(usize::MAX);

pub fn misleading_quotes(n: usize) -> Job {
    let text = format!("[{}]", "'\"',{\\u0061:'\\\n'},".repeat(n));
    Job::new(move |_| validate_with(&text, JSON5).unwrap())
}

pub fn long_tokens_in_chunks(n: usize) -> Job {
    let text = format!("{{{}:'{}'/*{0}*/}}", "é".repeat(n), "\"".repeat(n));
    Job::new(move |_| {
        let mut push = Push::with_options(keeping(80), JSON5);
        text.as_bytes().chunks(16).for_each(|chunk| push.feed(chunk).unwrap());
        push.finish().unwrap();
    })
}

pub fn many_comments(n: usize) -> Job {
    let text = format!("[1{},2]", "/*\"*/ //\n\n".repeat(n));
    Job::new(move |_| drop(parse_with(&text, keeping(80), JSON5).unwrap()))
}

pub fn always_in_doubt(n: usize) -> Job {
    let text = "[1,".repeat(n) + &"]".repeat(n);
    Job::new(move |_| drop(parse_with(&text, keeping(n), JSON5).unwrap()))
}

pub fn deep_edits(n: usize) -> Job {
    let (text, pointer) = ("[/**/\n".repeat(n) + "1" + &"]".repeat(n), "/0".repeat(n));
    Job::new(move |_| {
        let removed = edit::remove(&text, &pointer, JSON5).unwrap();
        edit::set(&removed, &pointer, &2.into(), JSON5).unwrap();
    })
}

fn keeping(width: usize) -> Reformatter<Vec<u8>, true> {
    Reformatter::new(Writer::for_bytes(Style::pretty())).keep_comments().width(width)
}
