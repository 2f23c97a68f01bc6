//! Cuts short records out of documents and JSON Lines.
//!
//! One message in a loop would train the branch predictor, so a set has many, all different.

use std::collections::HashSet;
use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use stackjson::{Map, Value};

use super::{Models, Set, is_json_lines, made, name_of};
use crate::Result;

const RECORD_BYTES: RangeInclusive<usize> = 50..=700;
/// How many different records a set has. A file with too few gives no set.
const RECORD_COUNT: RangeInclusive<usize> = 500..=4096;

pub struct RecordSet {
    pub name: String,
    /// Each record, followed by a line feed.
    pub lines: String,
    pub sets: Vec<Set>,
}

/// How the records of a derived type are cut from a well-known file.
struct Recipe {
    source: &'static str,
    /// The name that `jobs::models` knows the records by.
    name: &'static str,
    /// Takes the root of a document, or the array of a file's lines.
    cut: fn(&Value) -> Vec<Value>,
}

const RECIPES: [Recipe; 7] = [
    Recipe { source: "logs", name: "logs", cut: |lines| children(lines).cloned().collect() },
    Recipe { source: "nexmark", name: "nexmark", cut: |lines| children(lines).cloned().collect() },
    Recipe { source: "nexmark", name: "bids", cut: bids },
    Recipe { source: "amazon_cellphones", name: "phones", cut: rows_under_header },
    Recipe { source: "golang_source", name: "files", cut: source_files },
    Recipe { source: "gsoc-2018", name: "projects", cut: projects },
    Recipe { source: "update-center", name: "plugins", cut: plugins },
];

/// The sets of records in a file. A file without a recipe gives its short lines as they are, or the
/// outermost objects that are short enough.
pub fn records_of(file: &Path, models: Models) -> Result<Vec<RecordSet>> {
    let (source, text) = (name_of(file), fs::read_to_string(file)?);
    let parse = |text| Value::parse(text).map_err(|error| format!("{}: {error}", file.display()));
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let root = || match is_json_lines(file) {
        true => lines().map(parse).collect(),
        false => parse(&text),
    };
    let applies = |recipe: &&Recipe| models == Models::ByName && recipe.source == source;
    let mut sets = Vec::new();
    for recipe in RECIPES.iter().filter(applies) {
        let records = (recipe.cut)(&root()?);
        let texts = records.iter().map(Value::to_string);
        sets.extend(select(recipe.name, texts, &[Set::Records, Set::ModelledRecords]));
    }
    if sets.is_empty() && is_json_lines(file) {
        sets.extend(select(&source, lines().map(String::from), &[Set::Records]));
    } else if sets.is_empty() {
        let name = format!("{source}-cut");
        sets.extend(select(&name, short_objects(&root()?).into_iter(), &[Set::Records]));
    }
    Ok(sets)
}

/// The set for a run without a folder.
pub fn made_records(models: Models) -> RecordSet {
    let lines = (0..4096).map(|seed| format!("{}\n", made::record(seed))).collect();
    let sets = match models {
        Models::ByName => vec![Set::Records, Set::ModelledRecords],
        Models::None => vec![Set::Records],
    };
    RecordSet { name: "items".into(), lines, sets }
}

/// Keeps the records that are short and different, if there are enough of them.
fn select(name: &str, records: impl Iterator<Item = String>, sets: &[Set]) -> Option<RecordSet> {
    let mut seen = HashSet::new();
    let lines: String = records
        .filter(|record| RECORD_BYTES.contains(&record.len()) && seen.insert(record.clone()))
        .take(*RECORD_COUNT.end())
        .map(|record| record + "\n")
        .collect();
    let set = RecordSet { name: name.into(), lines, sets: sets.into() };
    RECORD_COUNT.contains(&seen.len()).then_some(set)
}

fn children(value: &Value) -> impl DoubleEndedIterator<Item = &Value> {
    let elements = value.as_array().into_iter().flatten();
    elements.chain(value.as_object().into_iter().flat_map(Map::values))
}

/// An object with only these of its members.
fn pick(object: &Value, keys: &[&str]) -> Value {
    keys.iter().filter_map(|&key| Some((key, object.get(key)?.clone()))).collect()
}

fn short_objects(root: &Value) -> Vec<String> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(value) = pending.pop() {
        match value.is_object().then(|| value.to_string()) {
            Some(text) if text.len() <= *RECORD_BYTES.end() => found.push(text),
            _ => pending.extend(children(value).rev()),
        }
    }
    found
}

fn bids(lines: &Value) -> Vec<Value> {
    let keys = ["auction", "bidder", "price", "channel"];
    children(lines).map(|event| pick(&event["bid"], &keys)).collect()
}

/// Turns a table, whose first row names its columns, into objects.
fn rows_under_header(rows: &Value) -> Vec<Value> {
    let header = || children(&rows[0]).filter_map(Value::as_str);
    children(rows).skip(1).map(|row| header().zip(children(row).cloned()).collect()).collect()
}

fn source_files(root: &Value) -> Vec<Value> {
    let (mut files, mut pending) = (Vec::new(), vec![&root["tree"]]);
    while let Some(entry) = pending.pop() {
        match children(&entry["kids"]).next() {
            Some(_) => pending.extend(children(&entry["kids"]).rev()),
            None => files.push(entry.clone()),
        }
    }
    files
}

fn projects(root: &Value) -> Vec<Value> {
    children(root).map(|project| pick(project, &["@type", "name", "author"])).collect()
}

fn plugins(root: &Value) -> Vec<Value> {
    let keys = ["dependencies", "developers", "labels", "name", "requiredCore", "title", "version"];
    children(&root["plugins"]).map(|plugin| pick(plugin, &keys)).collect()
}
