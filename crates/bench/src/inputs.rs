//! The inputs to race on: those of a folder, or some that are made here.

mod cut;
pub mod made;

use std::fs;
use std::path::{Path, PathBuf};

use jobs::models;

use crate::Result;

/// The size to which a document is repeated to be far beyond the caches.
const HUGE_BYTES: usize = 100_000_000;

/// Which inputs a row runs on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Set {
    Documents,
    /// The documents that the limits for untrusted input accept.
    WithinLimits,
    /// The documents that have a derived type with every field.
    Modelled,
    /// The documents that have a derived type that skips some fields.
    PartlyModelled,
    /// Each document, repeated in an array until it is far beyond the caches.
    Huge,
    /// The documents of at least 50 kB.
    Large,
    /// Single documents of 100 to 400 bytes.
    Small,
    /// JSON Lines of many different short records.
    Records,
    /// The records that have a derived type.
    ModelledRecords,
    /// Records of about 40 bytes, which have a derived type.
    TinyRecords,
    /// Whole files of JSON Lines, whose records are objects.
    Tables,
}

/// Whether a file's name may select a derived type for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Models {
    ByName,
    None,
}

pub struct Input {
    pub name: String,
    pub file: PathBuf,
    sets: Vec<Set>,
}

impl Input {
    fn new(file: PathBuf, sets: Vec<Set>) -> Self {
        Self { name: name_of(&file), file, sets }
    }

    fn document(file: PathBuf, models: Models) -> Result<Self> {
        let (name, text) = (name_of(&file), fs::read(&file)?);
        let is_among = |names: &[&str]| models == Models::ByName && names.contains(&&*name);
        let memberships = [
            (Set::Documents, true),
            (Set::Huge, true),
            (Set::WithinLimits, stackjson::validate_with(&text[..], &crate::ours::LIMITS).is_ok()),
            (Set::Modelled, is_among(&models::WHOLE)),
            (Set::PartlyModelled, is_among(&models::PARTIAL)),
            (Set::Large, text.len() >= 50_000),
            (Set::Small, (100..=400).contains(&text.len())),
        ];
        let sets = memberships.into_iter().filter_map(|(set, is_in)| is_in.then_some(set));
        Ok(Self::new(file, sets.collect()))
    }

    pub fn is_in(&self, set: Set) -> bool {
        self.sets.contains(&set)
    }

    /// Writes the form of this document that is in [`Set::Huge`], and gives its file.
    pub fn write_huge(&self, scratch: &Path) -> Result<PathBuf> {
        let element = fs::read_to_string(&self.file)? + ",";
        let file = scratch.join("huge");
        fs::write(&file, format!("[{}null]", element.repeat(HUGE_BYTES.div_ceil(element.len()))))?;
        Ok(file)
    }
}

/// Finds the documents and records in `folder`, and writes those that it cuts or makes to `scratch`.
pub fn gather(folder: Option<&Path>, models: Models, scratch: &Path) -> Result<Vec<Input>> {
    let save = |name: &str, text: String| {
        let file = scratch.join(name);
        fs::write(&file, text).map(|()| file)
    };
    let mut inputs = Vec::new();
    let mut record_sets = Vec::new();
    if let Some(folder) = folder {
        for file in files_in(folder)? {
            record_sets.extend(cut::records_of(&file, models)?);
            if !is_json_lines(&file) {
                inputs.push(Input::document(file, models)?);
            } else if fs::read(&file)?.starts_with(b"{") {
                inputs.push(Input::new(file, vec![Set::Tables]));
            }
        }
    } else {
        for (name, text) in made::documents() {
            inputs.push(Input::document(save(&format!("{name}.json"), text)?, models)?);
        }
        let mut records = cut::made_records(models);
        records.sets.push(Set::Tables);
        record_sets.push(records);
    }
    for (name, text) in made::messages() {
        inputs.push(Input::new(save(&format!("{name}.json"), text)?, vec![Set::Small]));
    }
    inputs.push(Input::new(save("points.jsonl", made::points())?, vec![Set::TinyRecords]));
    for cut::RecordSet { name, lines, sets } in record_sets {
        inputs.push(Input::new(save(&format!("{name}.jsonl"), lines)?, sets));
    }
    Ok(inputs)
}

/// The documents and JSON Lines in a folder, and the JSON Lines in its `lines` folder.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = |folder: &Path| -> std::io::Result<Vec<PathBuf>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
    };
    let mut files = list(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    files.retain(|file| is_json_lines(file) || file.extension().is_some_and(|it| it == "json"));
    let nested = list(&folder.join("lines")).unwrap_or_default();
    files.extend(nested.into_iter().filter(|file| is_json_lines(file)));
    files.sort();
    if files.is_empty() {
        return Err(format!("{} has no .json, .jsonl or .ndjson file", folder.display()).into());
    }
    Ok(files)
}

fn is_json_lines(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "jsonl" || extension == "ndjson")
}

fn name_of(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
