//! Races stackjson against its peers, and prints each result beside its target.
//!
//! `docs/performance.md` gives the method.

mod chart;
mod command;
mod cost;
mod inputs;
mod instructions;
mod level;
mod ours;
mod profile;
mod race;
mod report;
mod rows;
mod scaling;
mod selection;
mod server;
mod small;
mod stream;
mod workers;

use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};

use inputs::{Input, Models};
use level::Level;
use report::Outcome;
use selection::Selection;

#[global_allocator]
static HEAP: jobs::heap::Counting = jobs::heap::Counting;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Races stackjson against its peers, and prints each result beside its target.
#[derive(Parser)]
struct Arguments {
    /// A folder of .json documents, and of .jsonl or .ndjson records, which may also be in a
    /// `lines` folder inside it. Without one, the benchmark makes its own.
    folder: Option<PathBuf>,
    /// Holds stackjson and every peer to these vector instructions.
    #[arg(long, value_enum, default_value_t = Level::Native)]
    level: Level,
    /// Runs only these groups or rows, such as `lines` or `lines/validate`.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    only: Vec<String>,
    /// Prints the name of every row.
    #[arg(long)]
    list: bool,
    /// Runs only on the documents and sets of records with these names.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    inputs: Vec<String>,
    /// Gives no file a derived type, even if it has the name of a well-known one.
    #[arg(long)]
    untyped: bool,
    /// How many times each contender takes its turn.
    #[arg(long, default_value_t = 41, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// Repeats the whole run, and prints each row as a median with its range.
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Draws the speed ratios as an SVG file.
    #[arg(long)]
    chart: Option<PathBuf>,
    /// Times nothing, and runs our side of this row inside the function `profiled_runs`.
    #[arg(long, value_name = "ROW", conflicts_with = "only")]
    profile: Option<String>,
    /// How many times `--profile` runs the row on each input.
    #[arg(long, default_value_t = 1, requires = "profile")]
    times: u32,
    /// What this process is to be, when the benchmark starts itself.
    #[arg(long, hide = true)]
    role: Option<Role>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Role {
    Worker,
    HugeArray,
    Scaling,
    Counted,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let selection = Selection::new(&arguments.only)?;
    match arguments.role {
        Some(Role::Worker) => jobs::worker::serve(ours::prepare),
        Some(Role::HugeArray) => stream::read_huge_array()?,
        Some(Role::Scaling) => scaling::print_ratios(&selection),
        Some(Role::Counted) => instructions::run_selected(&selection),
        None if arguments.list => println!("{}", selection::all_names().join("\n")),
        None => match arguments.level.held_run()? {
            Some(mut held) => std::process::exit(held.status()?.code().unwrap_or(1)),
            None => run(&arguments, &selection)?,
        },
    }
    Ok(())
}

fn run(arguments: &Arguments, selection: &Selection<'_>) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let inputs = chosen_inputs(arguments, scratch.path())?;
    if let Some(row) = &arguments.profile {
        return profile::run(row, arguments.times, &inputs, scratch.path());
    }
    let measure = || measure(selection, &inputs, arguments, scratch.path());
    let mut outcomes = measure()?;
    for _ in 1..arguments.runs {
        outcomes.iter_mut().zip(measure()?).for_each(|(outcome, run)| outcome.add_run(run));
    }
    report::print(&outcomes);
    if let Some(file) = &arguments.chart {
        outcomes.retain(|outcome| !outcome.by_input.is_empty());
        std::fs::write(file, chart::draw(&outcomes))?;
    }
    Ok(())
}

fn chosen_inputs(arguments: &Arguments, scratch: &Path) -> Result<Vec<Input>> {
    let models = if arguments.untyped { Models::None } else { Models::ByName };
    let mut inputs = inputs::gather(arguments.folder.as_deref(), models, scratch)?;
    let names: Vec<_> = inputs.iter().map(|input| input.name.clone()).collect();
    if let Some(name) = arguments.inputs.iter().find(|name| !names.contains(name)) {
        return Err(format!("no input is named {name}; there are {}", names.join(", ")).into());
    }
    inputs.retain(|input| arguments.inputs.is_empty() || arguments.inputs.contains(&input.name));
    Ok(inputs)
}

/// Measures each selected row once.
fn measure(
    selection: &Selection<'_>,
    inputs: &[Input],
    arguments: &Arguments,
    scratch: &Path,
) -> Result<Vec<Outcome>> {
    let mut rows = rows::all();
    rows.retain(|row| selection.includes(row.name));
    let mut outcomes = race::run(&rows, inputs, arguments.level, arguments.rounds, scratch)?;
    outcomes.extend(instructions::figures(selection, scratch)?);
    if selection.includes(stream::NAME) {
        outcomes.push(stream::resident_memory()?);
    }
    outcomes.extend(scaling::ratios(selection)?);
    if selection.includes(command::FORMAT) {
        outcomes.push(command::format_over_jq(inputs, scratch)?);
    }
    for layout in command::LAYOUTS.iter().filter(|layout| selection.includes(layout.name)) {
        outcomes.push(command::layout_over_plain(layout, inputs, scratch)?);
    }
    if selection.includes(command::THREADS) {
        outcomes.push(command::two_threads_over_one(scratch)?);
    }
    outcomes.extend(server::figures(selection, arguments.rounds)?);
    if selection.includes(small::NAME) {
        outcomes.extend(small::figures()?);
    }
    if selection.includes(cost::NAME) {
        outcomes.extend(cost::figures()?);
    }
    Ok(outcomes)
}
