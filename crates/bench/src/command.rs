//! The `stackjson` command against `jq`, and against itself on one thread.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;
use crate::documents::{Documents, Set, record};
use crate::race::median;
use crate::report::{Outcome, Target};
use crate::workers::{BENCH_FOLDER, cargo_build, output_of};

const ARRAY_BYTES: usize = 40_000_000;
const LINES_BYTES: usize = 500_000_000;

pub fn ratios(documents: &Documents, scratch: &Path) -> Result<Vec<Outcome>> {
    let root = Path::new(BENCH_FOLDER).join("../..");
    output_of(cargo_build(&root, &root.join("target")).args([
        "--release",
        "--package",
        "stackjson-cli",
    ]))?;
    let binary = root.join("target/release/stackjson");
    let run = |program: &Path, arguments: &str, file: &Path| {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).arg(file);
        command
    };

    let mut elements = String::new();
    for document in documents.iter().filter(|document| document.is_in(Set::All)) {
        elements += &(fs::read_to_string(&document.file)? + ",");
    }
    let array = scratch.join("array");
    fs::write(&array, format!("[{}null]", elements.repeat(ARRAY_BYTES.div_ceil(elements.len()))))?;
    let over_jq =
        speed_over(run(&binary, "fmt --compact", &array), run(Path::new("jq"), "-c .", &array))?;

    let block: String = (0..10_000).map(|seed| format!("{}\n", record(seed))).collect();
    let lines = scratch.join("lines");
    fs::write(&lines, block.repeat(LINES_BYTES / block.len()))?;
    let on = |threads: u8| run(&binary, &format!("check --lines --threads {threads}"), &lines);
    Ok(vec![
        Outcome::new("fmt --compact / jq -c .", over_jq, Target::AtLeast(10.0)),
        Outcome::new(
            "check --lines, two threads / one",
            speed_over(on(2), on(1))?,
            Target::AtLeast(1.6),
        ),
    ])
}

fn speed_over(mut ours: Command, mut other: Command) -> Result<f64> {
    let seconds = |command: &mut Command| {
        let start = Instant::now();
        output_of(command.stdout(Stdio::null())).map(|_| start.elapsed().as_secs_f64())
    };
    let ratios = (0..5).map(|_| Ok(seconds(&mut other)? / seconds(&mut ours)?));
    Ok(median(ratios.collect::<Result<_>>()?))
}
