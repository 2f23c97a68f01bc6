//! What depending on a library costs: the clean build time, and the bytes that it adds to a binary.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::Result;
use crate::report::{Outcome, Target};
use crate::workers::{BENCH_FOLDER, cargo_build, output_of};

pub fn figures(scratch: &Path) -> Result<Vec<Outcome>> {
    let ours =
        format!("stackjson = {{ path = {:?} }}", Path::new(BENCH_FOLDER).join("../stackjson"));
    let (_, bare) = build(&scratch.join("bare"), "", "text")?;
    let mut outcomes = Vec::new();
    for (name, dependency) in [("stackjson", &*ours), ("serde_json", "serde_json = \"1\"")] {
        let printed = format!("text.parse::<{name}::Value>().unwrap()");
        let (seconds, bytes) = build(&scratch.join(name), dependency, &printed)?;
        outcomes.push(Outcome::new(
            format!("clean build of {name}, in seconds"),
            seconds,
            Target::Untargeted,
        ));
        outcomes.push(Outcome::new(
            format!("KiB that {name} adds"),
            (bytes - bare) / 1024.0,
            Target::Untargeted,
        ));
    }
    Ok(outcomes)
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
    output_of(cargo_build(folder, &folder.join("target")).arg("--release"))?;
    Ok((
        start.elapsed().as_secs_f64(),
        fs::metadata(folder.join("target/release/probe"))?.len() as f64,
    ))
}
