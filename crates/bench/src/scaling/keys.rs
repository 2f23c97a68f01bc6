//! Objects with many keys: removed one by one, or chosen to clash in the check for duplicates.

use jobs::job::Job;
use stackjson::{Document, Map, Options, Value};

pub fn remove_each(n: usize) -> Job {
    let keys: Vec<_> = (0..n).map(|key| key.to_string()).collect();
    let full: Map = keys.iter().map(|key| (key.clone(), Value::Null)).collect();
    Job::new(move |_| {
        let mut map = full.clone();
        keys.iter().for_each(|key| assert!(map.remove(key).is_some()));
    })
}

/// The parse and the making of the index are timed too.
pub fn look_up_each(n: usize) -> Job {
    let keys: Vec<_> = (0..n).map(|key| key.to_string()).collect();
    let text =
        Value::Object(keys.iter().map(|key| (key.clone(), Value::Null)).collect()).to_string();
    Job::new(move |_| {
        let document = Document::parse(&text).unwrap();
        keys.iter().cycle().take(10 * n).for_each(|key| assert!(document.get(key).is_some()));
    })
}

pub fn clashing_in_one_object(keys: usize) -> Job {
    validated(clashing_object(keys))
}

pub fn clashing_in_many_objects(objects: usize) -> Job {
    validated(format!("[{}]", vec![clashing_object(60); objects].join(",")))
}

/// An object whose keys all differ, yet have one fingerprint, so that it can prove none of them new.
/// They have the same length and the same ends, and the two words between cancel out in an XOR.
fn clashing_object(keys: usize) -> String {
    let members: Vec<_> =
        (0..keys).map(|key| format!(r#""kkkkkkkk{key:08}{key:08}kkkkkkkk":0"#)).collect();
    format!("{{{}}}", members.join(","))
}

fn validated(text: String) -> Job {
    Job::new(move |_| stackjson::validate_with(&text, &Options::untrusted()).unwrap())
}
