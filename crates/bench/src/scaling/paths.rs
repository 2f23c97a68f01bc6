//! Documents that would have a value read or moved once for each level, or for each element after it.

use jobs::job::Job;
use stackjson::builders::Canonical;
use stackjson::{Options, PushRecords, Records, parse_with};

const UNLIMITED: &Options = &Options::new().max_depth(usize::MAX);

pub fn unsorted_levels(depth: usize) -> Job {
    let text = r#"{"b":"#.repeat(depth) + "1" + &r#","a":0}"#.repeat(depth);
    Job::new(move |_| drop(parse_with(&text, Canonical::new(), UNLIMITED).unwrap()))
}

pub fn last_at_every_level(depth: usize) -> Job {
    let text = "[".repeat(depth) + "1" + &",0]".repeat(depth);
    Job::new(move |_| {
        let found = Records::document(&text, UNLIMITED).select_paths(["$..[-1]"]).unwrap();
        assert_eq!(found.build(()).flatten().count(), depth);
    })
}

pub fn last_tenth_in_chunks(len: usize) -> Job {
    let text = format!("[{}0]", "123,".repeat(10 * len));
    Job::new(move |_| {
        let mut found =
            PushRecords::document((), UNLIMITED).select_paths([format!("$[-{len}:]")]).unwrap();
        let count: usize =
            text.as_bytes().chunks(16).map(|chunk| found.feed_iter(chunk).flatten().count()).sum();
        assert_eq!(count, len);
    })
}
