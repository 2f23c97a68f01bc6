//! Errors that a type swallows, one for each element of an array whose path is long.

use std::collections::BTreeMap;

use jobs::job::Job;
use serde::{Deserialize, Deserializer};
use stackjson::Options;

/// A `bool`, or `None` for anything else.
struct MaybeBool(Option<bool>);

impl<'de> Deserialize<'de> for MaybeBool {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(bool::deserialize(deserializer).ok()))
    }
}

#[derive(Deserialize)]
struct Nest {
    inner: Option<Box<Nest>>,
    #[serde(default)]
    flags: Vec<MaybeBool>,
}

/// A key of `n` bytes over `n` errors.
pub fn under_long_key(n: usize) -> Job {
    let text = format!("{{\"{}\":{}}}", "k".repeat(n), zeros(n));
    Job::new(move |_| {
        let map: BTreeMap<String, Vec<MaybeBool>> =
            stackjson::from_str_with(&text, &Options::untrusted()).unwrap();
        assert_eq!(map.values().map(|flags| count_swallowed(flags)).sum::<usize>(), n);
    })
}

/// `n` objects around ten times as many errors.
pub fn under_deep_nesting(n: usize) -> Job {
    let (open, close) = (r#"{"inner":"#.repeat(n), "}".repeat(n));
    let text = format!(r#"{open}{{"flags":{}}}{close}"#, zeros(10 * n));
    let options = Options::untrusted().max_depth(2 * n).max_typed_depth(4 * n);
    Job::new(move |_| {
        let root: Nest = stackjson::from_str_with(&text, &options).unwrap();
        let nests = std::iter::successors(Some(&root), |nest| nest.inner.as_deref());
        assert_eq!(nests.map(|nest| count_swallowed(&nest.flags)).sum::<usize>(), 10 * n);
    })
}

fn zeros(count: usize) -> String {
    format!("[{}]", vec!["0"; count].join(","))
}

fn count_swallowed(flags: &[MaybeBool]) -> usize {
    flags.iter().filter(|flag| flag.0.is_none()).count()
}
