//! The processes that the contenders run in. Build flags are fixed for a whole process, so each
//! set of flags needs its own.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::Result;
use crate::level::Level;

pub const BENCH_FOLDER: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Process {
    Ours,
    Peers,
    /// stackjson and serde_json together, under Cargo's `dev` profile.
    Unoptimised,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Contender {
    pub process: Process,
    pub name: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Measure {
    Seconds,
    Bytes,
}

pub struct Workers {
    level: Level,
    running: HashMap<Process, (Child, BufReader<ChildStdout>)>,
}

impl Workers {
    pub fn new(level: Level) -> Self {
        Self { level, running: HashMap::new() }
    }

    pub fn measure(&mut self, measure: Measure, contender: Contender, file: &Path) -> Result<f64> {
        let question = if measure == Measure::Seconds { "seconds" } else { "bytes" };
        Ok(self.ask(question, contender, file)?.parse()?)
    }

    /// The digest of the contender's results, as text.
    pub fn digest(&mut self, contender: Contender, file: &Path) -> Result<String> {
        self.ask("digest", contender, file)
    }

    fn ask(&mut self, question: &str, contender: Contender, file: &Path) -> Result<String> {
        let (child, answers) = match self.running.entry(contender.process) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(start(contender.process, self.level)?),
        };
        let request = format!("{question}\t{}\t{}\n", contender.name, file.display());
        child.stdin.as_mut().ok_or("the worker has no input")?.write_all(request.as_bytes())?;
        let mut answer = String::new();
        if answers.read_line(&mut answer)? == 0 {
            return Err(format!("{} failed on {}", contender.name, file.display()).into());
        }
        Ok(answer.trim().into())
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        // `wait` closes the worker's input, which ends it.
        self.running.values_mut().for_each(|(child, _)| drop(child.wait()));
    }
}

fn start(process: Process, level: Level) -> Result<(Child, BufReader<ChildStdout>)> {
    let mut command = match process {
        Process::Ours => ourselves("worker")?,
        Process::Peers => Command::new(build_peers(level)?),
        Process::Unoptimised => Command::new(build_unoptimised()?),
    };
    level.hold_peers(&mut command);
    let mut child =
        keep_pages(&mut command).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let answers = BufReader::new(child.stdout.take().ok_or("the worker has no output")?);
    Ok((child, answers))
}

/// This program again, in another role.
pub fn ourselves(role: &str) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["--role", role]);
    Ok(command)
}

/// Stops glibc from giving freed memory back, or page faults would decide the race.
pub fn keep_pages(command: &mut Command) -> &mut Command {
    command.env("MALLOC_MMAP_THRESHOLD_", "1073741824").env("MALLOC_TRIM_THRESHOLD_", "4294967296")
}

fn build_peers(level: Level) -> Result<PathBuf> {
    let (folder, flags) = level.peers_build();
    let target = Path::new(BENCH_FOLDER).join(folder);
    let mut cargo = cargo_build(Path::new(BENCH_FOLDER), &target);
    cargo.args(["--profile", "peers", "--package", "stackjson-bench-peers"]);
    output_of(cargo.env("RUSTFLAGS", flags))?;
    Ok(target.join("peers/stackjson-bench-peers"))
}

fn build_unoptimised() -> Result<PathBuf> {
    let target = Path::new(BENCH_FOLDER).join("target");
    let mut cargo = cargo_build(Path::new(BENCH_FOLDER), &target);
    output_of(cargo.args(["--package", "stackjson-bench-unoptimised"]))?;
    Ok(target.join("debug/stackjson-bench-unoptimised"))
}

pub fn cargo_build(folder: &Path, target: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).args(["build", "--quiet", "--target-dir"]).arg(target);
    // Otherwise rustup would obey any toolchain file that a dependency has been published with.
    cargo.envs(option_env!("RUSTUP_TOOLCHAIN").map(|name| ("RUSTUP_TOOLCHAIN", name)));
    cargo
}

/// Runs a command that has to succeed, and gives what it printed.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("{:?}: {error}", command.get_program()))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
