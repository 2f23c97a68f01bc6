//! Races stackjson against its peers, and prints each result beside its target.
//!
//! `docs/performance.md` gives the method.

mod chart;
mod command;
mod cost;
mod documents;
mod ours;
mod race;
mod report;
mod rows;
mod scaling;
mod stream;
mod workers;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

#[global_allocator]
static HEAP: jobs::heap::Counting = jobs::heap::Counting;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Races stackjson against its peers, and prints each result beside its target.
#[derive(Parser)]
struct Arguments {
    /// A folder of .json documents. Without one, the benchmark makes its own.
    folder: Option<PathBuf>,
    /// Runs only these groups of rows. By default it runs all but `cost`.
    #[arg(long, value_delimiter = ',')]
    only: Vec<Group>,
    /// How many times each contender takes its turn.
    #[arg(long, default_value_t = 41, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// Draws the speed ratios as an SVG file.
    #[arg(long)]
    chart: Option<PathBuf>,
    /// What this process is to be, when the benchmark starts itself.
    #[arg(long, hide = true)]
    role: Option<Role>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Group {
    Document,
    Avx2,
    Validate,
    Value,
    Builder,
    Decode,
    Stream,
    Write,
    Messages,
    Memory,
    Scaling,
    Command,
    Cost,
}

#[derive(Clone, Copy, ValueEnum)]
enum Role {
    Worker,
    HugeArray,
    Scaling,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    match arguments.role {
        Some(Role::Worker) => jobs::worker::serve(ours::prepare),
        Some(Role::HugeArray) => stream::read_huge_array()?,
        Some(Role::Scaling) => scaling::print_ratios(),
        None => run(&arguments)?,
    }
    Ok(())
}

fn run(arguments: &Arguments) -> Result<()> {
    let wants = |group| match &arguments.only[..] {
        [] => group != Group::Cost,
        only => only.contains(&group),
    };
    let scratch = tempfile::tempdir()?;
    let documents = documents::Documents::gather(arguments.folder.as_deref(), scratch.path())?;

    let mut rows = rows::all();
    rows.retain(|row| wants(row.group));
    let mut results = race::run(&rows, &documents, arguments.rounds)?;
    if let Some(file) = &arguments.chart {
        std::fs::write(file, chart::draw(&results))?;
    }
    if wants(Group::Memory) {
        results.push(stream::resident_memory()?);
    }
    if wants(Group::Scaling) {
        results.extend(scaling::ratios()?);
    }
    if wants(Group::Command) {
        results.extend(command::ratios(&documents, scratch.path())?);
    }
    if wants(Group::Cost) {
        results.extend(cost::figures(scratch.path())?);
    }
    report::print(&results);
    Ok(())
}
