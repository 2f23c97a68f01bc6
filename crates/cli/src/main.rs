//! The `stackjson` command: checks, formats and extracts from JSON of any size.
//!
//! Each of the [`verbs`] describes its work as a [`job`]. [`process`] runs the job on each
//! [`input`], as one document, as many [`documents`] or in blocks of [`lines`], and sends the results to an [`output`].
//! Whatever goes wrong becomes a [`diagnostic`], which [`report`] prints. All that is known about
//! JSON is left to the `stackjson` crate.

mod args;
mod compare;
mod decompress;
mod diagnostic;
mod documents;
mod edit;
mod escape;
mod input;
mod job;
mod lines;
mod output;
mod process;
mod progress;
mod recent;
mod replace;
mod report;
mod spool;
mod stdout;
mod verbs;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Arguments, Verb};
use report::{Reporter, Status};
use stdout::Stdout;

fn main() -> ExitCode {
    let mut reporter = Reporter::new();
    let result = match Arguments::try_parse() {
        Ok(arguments) => run(arguments.verb, &mut reporter),
        Err(error) if error.use_stderr() => reporter.usage(&error.to_string()),
        Err(help) => print(help.to_string().as_bytes()),
    };
    // A reader that has seen enough, as `head` does, is no failure.
    if let Err(error) = result
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        reporter.fatal(&error);
    }
    ExitCode::from(match reporter.status() {
        Status::Success => 0,
        Status::Rejected => 1,
        Status::Failed => 2,
    })
}

fn run(verb: Verb, reporter: &mut Reporter) -> io::Result<()> {
    match verb {
        Verb::Check(arguments) => verbs::check(&arguments, reporter),
        Verb::Fmt(arguments) => verbs::fmt(&arguments, reporter),
        Verb::Get(arguments) => verbs::get(&arguments, reporter),
        Verb::Set(arguments) => edit::set(&arguments, reporter),
        Verb::Remove(arguments) => edit::remove(&arguments, reporter),
        Verb::Completions { shell } => {
            // The generator panics if a write fails, so it is given memory to write to.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "stackjson", &mut script);
            print(&script)
        }
    }
}

fn print(text: &[u8]) -> io::Result<()> {
    let mut stdout = Stdout::new();
    stdout.write_all(text)?;
    stdout.flush()
}
