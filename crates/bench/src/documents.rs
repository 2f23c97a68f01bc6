//! The documents to race on: those of a folder, or some that are made here.

use std::fs;
use std::path::{Path, PathBuf};

use stackjson::{Value, json};

use crate::Result;

/// Which documents a row runs on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Set {
    All,
    /// Those that have derived types.
    Modelled,
    /// Those of 100 to 400 bytes.
    Messages,
}

pub struct Document {
    pub name: String,
    pub file: PathBuf,
    pub len: u64,
    /// `All`, or `Messages` for one that was made only for that row.
    set: Set,
}

impl Document {
    fn new(file: PathBuf, set: Set) -> Result<Self> {
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, len: fs::metadata(&file)?.len(), file, set })
    }

    pub fn is_in(&self, set: Set) -> bool {
        match set {
            Set::All => self.set == Set::All,
            Set::Modelled => jobs::models::MODELLED.contains(&self.name.as_str()),
            Set::Messages => (100..=400).contains(&self.len),
        }
    }
}

pub struct Documents(Vec<Document>);

impl Documents {
    pub fn gather(folder: Option<&Path>, scratch: &Path) -> Result<Self> {
        let mut files = Vec::new();
        if let Some(folder) = folder {
            for entry in
                fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?
            {
                files.push(entry?.path());
            }
            files.retain(|file| file.extension().is_some_and(|extension| extension == "json"));
            files.sort();
            if files.is_empty() {
                return Err(format!("{} has no .json file", folder.display()).into());
            }
        }
        let save = |(name, text): (&str, String)| {
            let file = scratch.join(name).with_extension("json");
            fs::write(&file, text).map(|()| file)
        };
        if files.is_empty() {
            files = made().into_iter().map(save).collect::<std::io::Result<_>>()?;
        }
        let mut documents = Vec::new();
        for file in files {
            documents.push(Document::new(file, Set::All)?);
        }
        for message in messages() {
            documents.push(Document::new(save(message)?, Set::Messages)?);
        }
        Ok(Self(documents))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Document> {
        self.0.iter()
    }
}

/// A number that looks random, and is the same on every run.
fn scatter(seed: u64) -> u64 {
    let mixed = (seed + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 16
}

fn words(seed: u64, count: u64) -> String {
    let words = [
        "stack",
        "frame",
        "of",
        "vector",
        "größe",
        "配列",
        "a",
        "\"quoted\"",
        "line\n",
        "token",
        "the",
    ];
    let pick = |at| words[(scatter(seed * 1000 + at) % words.len() as u64) as usize];
    (0..count).map(pick).collect::<Vec<_>>().join(" ")
}

/// A typical record of a log or an API.
pub fn record(seed: u64) -> Value {
    let random = scatter(seed);
    json!({
        "id": random % 10_000_000_000,
        "account": { "name": format!("user{}", random % 99_991), "verified": random.is_multiple_of(3) },
        "url": format!("https://example.com/items/{}", random % 1_000_003),
        "score": (random % 100_000) as f64 / 100.0,
        "tags": (0..random % 4).map(|tag| format!("tag-{tag}")).collect::<Vec<_>>(),
        "parent": random.is_multiple_of(5).then_some(random % 1000),
        "title": words(seed, 1 + random % 4),
    })
}

fn made() -> [(&'static str, String); 4] {
    let records: Value = (0..4000).map(record).collect();
    let prose: Value = (0..1500).map(|seed| words(seed, 20 + scatter(seed) % 200)).collect();
    let degrees = |seed| scatter(seed) as f64 / (1_u64 << 48) as f64 * 180.0 - 90.0;
    let ring = |ring: u64| {
        (0..100).map(|at| [0, 1].map(|axis| degrees(ring * 200 + at * 2 + axis))).collect()
    };
    let rings: Vec<Vec<_>> = (0..300).map(ring).collect();
    let outline = json!({ "type": "FeatureCollection", "features": [{
        "type": "Feature",
        "properties": { "name": "outline" },
        "geometry": { "type": "Polygon", "coordinates": rings },
    }]});
    [
        ("records", records.to_string()),
        ("indented", format!("{records:#}")),
        ("prose", prose.to_string()),
        ("outline", outline.to_string()),
    ]
}

fn messages() -> [(&'static str, String); 3] {
    let call = json!({ "jsonrpc": "2.0", "id": 4817, "method": "account.balance",
        "params": { "account": "a3f9c2d871", "currency": "EUR", "pending": true } });
    let reading = json!({ "sensor": "t-204", "time": 1_766_190_000_123_u64, "battery": 0.87,
        "position": [48.208_174, 16.373_819], "samples": [21.4, 21.5, 21.7, 21.6, 21.9], "alarm": null });
    [
        ("call", call.to_string()),
        ("sensor", reading.to_string()),
        ("record", format!("{:#}", record(7))),
    ]
}
