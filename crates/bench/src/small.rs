//! What decoding one small struct costs in a build for size: bytes of the binary, and of the heap.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::report::{Outcome, Target};
use crate::workers::{BENCH_FOLDER, cargo_build, output_of};

pub const NAME: &str = "small-build";

const WASM: &str = "wasm32-unknown-unknown";
const MESSAGE: &str = r#"{"name": "probe", "port": 8080, "ratio": 0.25, "on": true}"#;

const MANIFEST: &str = r#"
[package]
name = "probe"
edition = "2024"

[profile.release]
opt-level = "z"
lto = true
codegen-units = 1
panic = "abort"
strip = true

[dependencies]
peak_alloc = "0.3"
serde = { version = "1", features = ["derive"] }
serde_json = "1"
"#;

/// A program that decodes its argument with `library`, and prints the result or the error.
fn decoding_program(library: &str) -> String {
    let decode = format!("{library}::from_str::<Settings>(&text)");
    let print = "Ok(it) => println!(\"{} {} {} {}\", it.name, it.port, it.ratio as u16, it.on)";
    program(&format!("match {decode} {{ {print}, Err(error) => println!(\"{{error}}\") }}"))
}

/// A program that prints the most heap that decoding its argument takes at once.
fn heap_program() -> String {
    program(
        "#[global_allocator] static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        std::hint::black_box(stackjson::from_str::<Settings>(&text).unwrap());
        let peak = HEAP.peak_usage() - before;
        println!(\"{peak}\");",
    )
}

fn program(statements: &str) -> String {
    format!(
        "#![allow(dead_code)]
        #[derive(serde::Deserialize)]
        struct Settings {{ name: String, port: u16, ratio: f64, on: bool }}
        fn main() {{
            let text = std::hint::black_box(std::env::args().nth(1).unwrap_or_default());
            {statements}
        }}"
    )
}

pub fn figures() -> Result<Vec<Outcome>> {
    let scratch = tempfile::tempdir()?;
    let (folder, path) = (scratch.path(), Path::new(BENCH_FOLDER).join("../stackjson"));
    fs::create_dir_all(folder.join("src/bin"))?;
    fs::write(folder.join("Cargo.toml"), format!("{MANIFEST}stackjson = {{ path = {path:?} }}\n"))?;
    for (name, source) in [
        ("bare", program("println!(\"{text} {}\", text.len());")),
        ("ours", decoding_program("stackjson")),
        ("peer", decoding_program("serde_json")),
        ("heap", heap_program()),
    ] {
        fs::write(folder.join(format!("src/bin/{name}.rs")), source)?;
    }

    let built = build(folder, None)?;
    let run = |name| output_of(Command::new(built.join(name)).arg(MESSAGE));
    if run("ours")? != run("peer")? {
        return Err("the two small builds give different results".into());
    }
    let (ours, peer) = added_kib(&built, "")?;
    let mut rows = vec![
        ("bytes added to a small binary / serde_json's", ours / peer, Target::AtMost(3.0)),
        ("KiB that stackjson adds to it", ours, Target::Untargeted),
        ("KiB that serde_json adds to it", peer, Target::Untargeted),
        (
            "KiB of heap for its parse",
            run("heap")?.trim().parse::<f64>()? / 1024.0,
            Target::AtMost(4.0),
        ),
    ];
    let libraries =
        output_of(Command::new("rustc").args(["--print", "target-libdir", "--target", WASM]))?;
    if Path::new(libraries.trim()).exists() {
        let (ours, peer) = added_kib(&build(folder, Some(WASM))?, "wasm")?;
        rows.push(("KiB that stackjson adds to WebAssembly", ours, Target::Untargeted));
        rows.push(("KiB that serde_json adds to WebAssembly", peer, Target::Untargeted));
    } else {
        eprintln!("{NAME}: the target {WASM} is not installed, so its sizes are left out");
    }
    Ok(rows
        .into_iter()
        .map(|(label, figure, target)| Outcome::new(NAME, label, figure, target))
        .collect())
}

/// Builds the programs, and gives the folder that they are in.
fn build(folder: &Path, triple: Option<&str>) -> Result<PathBuf> {
    let target = folder.join("target");
    let mut cargo = cargo_build(folder, &target);
    cargo.arg("--release").args(triple.map(|triple| format!("--target={triple}")));
    output_of(cargo.env_remove("RUSTFLAGS"))?;
    Ok(target.join(triple.unwrap_or_default()).join("release"))
}

/// How much larger our program and the peer's are than the bare one.
fn added_kib(built: &Path, extension: &str) -> Result<(f64, f64)> {
    let kib = |name| {
        fs::metadata(built.join(name).with_extension(extension))
            .map(|file| file.len() as f64 / 1024.0)
    };
    Ok((kib("ours")? - kib("bare")?, kib("peer")? - kib("bare")?))
}
