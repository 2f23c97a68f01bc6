//! The three verbs. Each fails only if it cannot go on; a bad file is reported and passed over.

use std::io::{self, Write};
use std::path::Path;

use stackjson::{ErrorKind, Style};

use crate::args::{Check, Fmt, Get};
use crate::compare::Compare;
use crate::fault::Fault;
use crate::input::{Input, Stored, is_stdin};
use crate::job::{Action, KeyOrder, Reach, Strings};
use crate::process::{Outcome, Processor};
use crate::progress::Results;
use crate::replace::Original;
use crate::report::Reporter;
use crate::stdout::Stdout;
use crate::visible;

pub fn check(arguments: &Check, reporter: &mut Reporter) -> io::Result<()> {
    reporter.format = arguments.format;
    let processor = Processor::new(Action::Check, &arguments.reading, Results::Elsewhere)?;
    for file in &arguments.files {
        stream(&processor, file, &mut io::sink(), reporter)?;
    }
    Ok(())
}

pub fn get(arguments: &Get, reporter: &mut Reporter) -> io::Result<()> {
    let Get { pointer, file, reading, .. } = arguments;
    let reach = if arguments.each { Reach::Children } else { Reach::Value };
    let strings = if arguments.raw { Strings::Raw } else { Strings::Quoted };
    let action = Action::Get(pointer.clone(), reach, strings);
    let processor = Processor::new(action, reading, Results::Stdout)?;
    if stream(&processor, file, &mut Stdout::new(), reporter)? == (Outcome::Valid { matches: 0 }) {
        let message = format!("there is no value at `{}`", visible::pointer(pointer));
        reporter.fault(file, &Fault::of_content(message))?;
    }
    Ok(())
}

pub fn fmt(arguments: &Fmt, reporter: &mut Reporter) -> io::Result<()> {
    let Fmt { files, reading, .. } = arguments;
    if arguments.in_place && files.iter().any(|file| is_stdin(file)) {
        return Err(io::Error::other("`--in-place` needs files, not standard input"));
    }
    let style = match arguments.indent {
        Some(spaces) => Style::indented(spaces),
        None if arguments.compact || reading.lines.is_on => Style::compact(),
        None => Style::pretty(),
    };
    let order = if arguments.sort_keys { KeyOrder::Sorted } else { KeyOrder::Kept };
    let action = Action::Format(style.ascii_only(arguments.ascii), order);

    if !arguments.check && !arguments.in_place {
        let processor = Processor::new(action, reading, Results::Stdout)?;
        let mut stdout = Stdout::new();
        return files
            .iter()
            .try_for_each(|file| stream(&processor, file, &mut stdout, reporter).map(drop));
    }
    let processor = Processor::new(action, reading, Results::Elsewhere)?;
    let handle = if arguments.check { check_format } else { format_in_place };
    for file in files {
        if let Err(error) = handle(&processor, file, reporter) {
            reporter.fault(file, &Fault::of_io(&error))?;
        }
    }
    Ok(())
}

fn stream(
    processor: &Processor,
    file: &Path,
    out: &mut dyn Write,
    reporter: &mut Reporter,
) -> io::Result<Outcome> {
    let outcome = match Input::open(file) {
        Ok(input) => processor.run(input, out, |fault| reporter.fault(file, &fault)),
        Err(error) => reporter.fault(file, &Fault::of_io(&error)).map(|()| Outcome::Faulty),
    };
    outcome.map_err(|error| io::Error::new(error.kind(), format!("cannot write output: {error}")))
}

/// Whether the file is valid, and yet not byte for byte what formatting would make of it.
fn needs_formatting(
    processor: &Processor,
    file: &Path,
    stored: &Stored,
    reporter: &mut Reporter,
) -> io::Result<bool> {
    let mut compare = Compare::new(stored.clone());
    let outcome = processor.run(stored.input(), &mut compare, |it| reporter.fault(file, &it))?;
    Ok(outcome != Outcome::Faulty && !compare.is_same()?)
}

fn check_format(processor: &Processor, file: &Path, reporter: &mut Reporter) -> io::Result<()> {
    if needs_formatting(processor, file, &Stored::open(file)?, reporter)? {
        reporter.fault(file, &Fault::of_content("not formatted".into()))?;
    }
    Ok(())
}

/// The first pass writes nothing, so a file that is invalid or already formatted is not disturbed.
/// The second differs only in refusing comments, so whatever it newly finds wrong is one.
fn format_in_place(processor: &Processor, file: &Path, reporter: &mut Reporter) -> io::Result<()> {
    let original = Original::find(file)?;
    let stored = Stored::open(file)?;
    if !needs_formatting(processor, file, &stored, reporter)? {
        return Ok(());
    }
    let mut draft = original.draft()?;
    let outcome = processor.refusing_comments().run(stored.input(), draft.out(), |mut fault| {
        if !fault.is_final() {
            fault.kind = ErrorKind::Io;
            fault.message = "`--in-place` would drop this comment".into();
            fault.hint = Some("without `--in-place`, the result goes to standard output".into());
        }
        reporter.fault(file, &fault)
    })?;
    // Some systems cannot replace a file that is open.
    drop(stored);
    if outcome == Outcome::Faulty { Ok(()) } else { draft.commit() }
}
