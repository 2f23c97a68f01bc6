//! Inputs that the benchmark makes itself, so that it can run without a folder.

use stackjson::{Value, json};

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

/// Large documents of four kinds.
pub fn documents() -> [(&'static str, String); 4] {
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

/// Single messages of 100 to 400 bytes.
pub fn messages() -> [(&'static str, String); 3] {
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

/// JSON Lines of three numbers each, whose lengths and signs vary.
pub fn points() -> String {
    let degrees = |seed| ((scatter(seed) % 18_000_000) as f64 - 9e6) / 1e5;
    let id = |seed| scatter(seed) % 10_u64.pow(5 + (scatter(seed + 1) % 4) as u32);
    let point = |seed| json!({ "id": id(seed), "x": degrees(seed + 2), "y": degrees(seed + 3) });
    (0..4096).map(|seed| format!("{}\n", point(4 * seed))).collect()
}
