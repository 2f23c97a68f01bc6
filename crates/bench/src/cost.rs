//! What depending on a library costs: the clean build time, and the bytes that it adds to a binary.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::Result;
use crate::report::{Outcome, Target};
use crate::workers::{BENCH_FOLDER, cargo_build, output_of};

pub const NAME: &str = "cost";

pub fn figures() -> Result<Vec<Outcome>> {
    // A new folder for each run, so that every build is a clean one.
    let scratch = tempfile::tempdir()?;
    let (_, bare_bytes) = build(&scratch.path().join("bare"), "", "text")?;
    let cost_of = |name: &str, source: &str| -> Result<(f64, f64)> {
        let dependency = format!("{name} = {source}");
        let printed = format!("text.parse::<{name}::Value>().unwrap()");
        let (seconds, bytes) = build(&scratch.path().join(name), &dependency, &printed)?;
        Ok((seconds, (bytes - bare_bytes) / 1024.0))
    };
    let path = Path::new(BENCH_FOLDER).join("../stackjson");
    let (our_seconds, our_kib) = cost_of("stackjson", &format!("{{ path = {path:?} }}"))?;
    let (peer_seconds, peer_kib) = cost_of("serde_json", "\"1\"")?;
    let rows = [
        ("clean build time / serde_json's", our_seconds / peer_seconds, Target::Untargeted),
        ("bytes added to a binary / serde_json's", our_kib / peer_kib, Target::AtMost(3.5)),
        ("clean build of stackjson, in seconds", our_seconds, Target::Untargeted),
        ("clean build of serde_json, in seconds", peer_seconds, Target::Untargeted),
        ("KiB that stackjson adds", our_kib, Target::Untargeted),
        ("KiB that serde_json adds", peer_kib, Target::Untargeted),
    ];
    Ok(rows.map(|(label, figure, target)| Outcome::new(NAME, label, figure, target)).into())
}

/// Builds a stripped program that reads `text` and prints an expression; gives its time and size.
fn build(folder: &Path, dependency: &str, printed: &str) -> Result<(f64, f64)> {
    fs::create_dir_all(folder.join("src"))?;
    let manifest = "[package]\nname = \"probe\"\nedition = \"2024\"\n[profile.release]\nstrip = true\n[dependencies]\n";
    fs::write(folder.join("Cargo.toml"), format!("{manifest}{dependency}\n"))?;
    let read = "let text = std::io::read_to_string(std::io::stdin()).unwrap();";
    fs::write(
        folder.join("src/main.rs"),
        format!("fn main() {{ {read} println!(\"{{}}\", {printed}); }}"),
    )?;
    output_of(Command::new(env!("CARGO")).current_dir(folder).args(["fetch", "--quiet"]))?;

    let start = Instant::now();
    output_of(
        cargo_build(folder, &folder.join("target")).arg("--release").env_remove("RUSTFLAGS"),
    )?;
    Ok((
        start.elapsed().as_secs_f64(),
        fs::metadata(folder.join("target/release/probe"))?.len() as f64,
    ))
}
