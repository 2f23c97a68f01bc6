//! The `stackjson` command against `jq`, and against itself with other flags.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;
use crate::inputs::made::record;
use crate::inputs::{Input, Set};
use crate::report::{Outcome, Target, median};
use crate::workers::{BENCH_FOLDER, cargo_build, output_of};

const ARRAY_BYTES: usize = 40_000_000;
const LINES_BYTES: usize = 500_000_000;

pub const FORMAT: &str = "command/fmt";
pub const THREADS: &str = "command/threads";

/// A way to format that is raced against plain `fmt`.
pub struct Layout {
    pub name: &'static str,
    label: &'static str,
    arguments: &'static str,
}

pub const LAYOUTS: [Layout; 2] = [
    Layout {
        name: "command/comments",
        label: "fmt --keep-comments / fmt",
        arguments: "fmt --keep-comments",
    },
    Layout { name: "command/width", label: "fmt --width 80 / fmt", arguments: "fmt --width 80" },
];

pub fn format_over_jq(inputs: &[Input], scratch: &Path) -> Result<Outcome> {
    let array = write_array(inputs, scratch)?;
    let ours = command(&build()?, "fmt --compact", &array);
    let ratio = speed_over(ours, command(Path::new("jq"), "-c .", &array))?;
    Ok(Outcome::new(FORMAT, "fmt --compact / jq -c .", ratio, Target::AtLeast(10.0)))
}

pub fn layout_over_plain(layout: &Layout, inputs: &[Input], scratch: &Path) -> Result<Outcome> {
    let (array, binary) = (write_array(inputs, scratch)?, build()?);
    let with = |arguments| command(&binary, arguments, &array);
    let ratio = speed_over(with(layout.arguments), with("fmt"))?;
    Ok(Outcome::new(layout.name, layout.label, ratio, Target::AtLeast(0.5)))
}

fn write_array(inputs: &[Input], scratch: &Path) -> Result<PathBuf> {
    let mut elements = String::new();
    for document in inputs.iter().filter(|input| input.is_in(Set::Documents)) {
        elements += &(fs::read_to_string(&document.file)? + ",");
    }
    let copies = ARRAY_BYTES.div_ceil(elements.len().max(1));
    let array = scratch.join("array");
    fs::write(&array, format!("[{}null]", elements.repeat(copies)))?;
    Ok(array)
}

pub fn two_threads_over_one(scratch: &Path) -> Result<Outcome> {
    let block: String = (0..10_000).map(|seed| format!("{}\n", record(seed))).collect();
    let lines = scratch.join("lines");
    fs::write(&lines, block.repeat(LINES_BYTES / block.len()))?;
    let binary = build()?;
    let on = |threads: u8| command(&binary, &format!("check --lines --threads {threads}"), &lines);
    let ratio = speed_over(on(2), on(1))?;
    Ok(Outcome::new(THREADS, "check --lines, two threads / one", ratio, Target::Untargeted))
}

fn build() -> Result<PathBuf> {
    let root = Path::new(BENCH_FOLDER).join("../..");
    let mut cargo = cargo_build(&root, &root.join("target"));
    output_of(cargo.args(["--release", "--package", "stackjson-cli"]))?;
    Ok(root.join("target/release/stackjson"))
}

fn command(program: &Path, arguments: &str, file: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split(' ')).arg(file);
    command
}

fn speed_over(mut ours: Command, mut other: Command) -> Result<f64> {
    let seconds = |command: &mut Command| {
        let start = Instant::now();
        output_of(command.stdout(Stdio::null())).map(|_| start.elapsed().as_secs_f64())
    };
    let ratios = (0..5).map(|_| Ok(seconds(&mut other)? / seconds(&mut ours)?));
    Ok(median(ratios.collect::<Result<_>>()?))
}
