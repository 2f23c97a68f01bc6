//! The verbs that read documents. Each fails only if it cannot go on; a bad file is reported and passed over.

use std::io::{self, Write};
use std::path::Path;

use stackjson::{ErrorKind, Style};

use crate::args::{Check, Fmt, Framing, Get};
use crate::compare::{Compare, Difference};
use crate::decompress::{self, Format};
use crate::diagnostic::Diagnostic;
use crate::escape;
use crate::input::{Input, RereadableInput, is_stdin};
use crate::job::{Action, KeyOrder, Layout, Selection, StringStyle, Tidy};
use crate::output::Verdict;
use crate::process::Processor;
use crate::progress::Destination;
use crate::replace::Original;
use crate::report::Reporter;
use crate::stdout::Stdout;

pub fn check(arguments: &Check, reporter: &mut Reporter) -> io::Result<()> {
    reporter.format = arguments.format;
    let processor = Processor::new(Action::Check, &arguments.reading, Destination::Elsewhere)?;
    for file in &arguments.files {
        stream(&processor, file, &mut io::sink(), reporter)?;
    }
    Ok(())
}

pub fn get(arguments: &Get, reporter: &mut Reporter) -> io::Result<()> {
    let Get { path, file, reading, .. } = arguments;
    let selection = if arguments.each { Selection::Children } else { Selection::Value };
    let strings = if arguments.raw { StringStyle::Raw } else { StringStyle::Quoted };
    let action = Action::Get(path.clone(), selection, strings);
    let processor = Processor::new(action, reading, Destination::Stdout)?;
    if stream(&processor, file, &mut Stdout::new(), reporter)? == (Verdict::Valid { matches: 0 }) {
        let message = format!("there is no value at `{}`", escape::pointer(path));
        reporter.report(file, &Diagnostic::about_content(message))?;
    }
    Ok(())
}

pub fn fmt(arguments: &Fmt, reporter: &mut Reporter) -> io::Result<()> {
    let Fmt { files, reading, .. } = arguments;
    if arguments.in_place && files.iter().any(|file| is_stdin(file)) {
        return Err(io::Error::other("`--in-place` needs files, not standard input"));
    }
    let action = Action::Format(layout(arguments)?);

    if !arguments.check && !arguments.in_place {
        let processor = Processor::new(action, reading, Destination::Stdout)?;
        let mut stdout = Stdout::new();
        return files
            .iter()
            .try_for_each(|file| stream(&processor, file, &mut stdout, reporter).map(drop));
    }
    let processor = Processor::new(action, reading, Destination::Elsewhere)?;
    let handle = if arguments.check { check_format } else { format_in_place };
    for file in files {
        if let Err(error) = handle(&processor, file, reporter) {
            reporter.report(file, &Diagnostic::from_io_error(&error))?;
        }
    }
    Ok(())
}

fn layout(arguments: &Fmt) -> io::Result<Layout> {
    let Fmt { files, reading, .. } = arguments;
    if arguments.canonical {
        let is_single = reading.framing.chosen() == Framing::Document;
        if is_single && files.len() > 1 && !arguments.check && !arguments.in_place {
            let message = "`--canonical` writes no line feed, so it prints only one file at a time";
            return Err(io::Error::other(message));
        }
        let ending = if is_single { "" } else { "\n" };
        return Ok(Layout::Canonical { rounds_integers: arguments.round_integers, ending });
    }
    let style = match arguments.indent {
        Some(spaces) => Style::indented(spaces),
        None if arguments.tabs => Style::indented_with_tabs(1),
        None if arguments.compact
            || (reading.framing.chosen() == Framing::Lines && arguments.width.is_none()) =>
        {
            Style::compact()
        }
        None => Style::pretty(),
    };
    let order = if arguments.sort_keys { KeyOrder::Sorted } else { KeyOrder::Kept };
    let style = style.ascii_only(arguments.ascii).crlf(arguments.crlf);
    Ok(match (arguments.width, arguments.keep_comments) {
        (None, false) => Layout::Styled(style, order),
        (width, false) => Layout::Tidy(Tidy { style, width }, order),
        (width, true) => Layout::Commented(Tidy { style, width }),
    })
}

fn stream(
    processor: &Processor,
    file: &Path,
    out: &mut dyn Write,
    reporter: &mut Reporter,
) -> io::Result<Verdict> {
    let verdict = match Input::open(file) {
        Ok(input) => processor.run(input, out, |diagnostic| reporter.report(file, &diagnostic)),
        Err(error) => {
            reporter.report(file, &Diagnostic::from_io_error(&error)).map(|()| Verdict::Invalid)
        }
    };
    verdict.map_err(|error| io::Error::new(error.kind(), format!("cannot write output: {error}")))
}

/// How the file differs from what formatting would make of it, if it is valid and does differ.
fn difference(
    processor: &Processor,
    file: &Path,
    contents: &RereadableInput,
    reporter: &mut Reporter,
) -> io::Result<Option<Difference>> {
    let mut compare = Compare::new(decompress::open(contents.input())?.0);
    let verdict = processor.run(contents.input(), &mut compare, |it| reporter.report(file, &it))?;
    if verdict == Verdict::Invalid { Ok(None) } else { compare.finish() }
}

fn check_format(processor: &Processor, file: &Path, reporter: &mut Reporter) -> io::Result<()> {
    if let Some(difference) = difference(processor, file, &RereadableInput::open(file)?, reporter)?
    {
        reporter.report(file, &Diagnostic::not_formatted(difference))?;
    }
    Ok(())
}

/// The first pass writes nothing, so a file that is invalid or already formatted is not disturbed.
/// The second differs only in refusing comments, so any new error that it finds is a comment.
fn format_in_place(processor: &Processor, file: &Path, reporter: &mut Reporter) -> io::Result<()> {
    let original = Original::find(file)?;
    let contents = RereadableInput::open(file)?;
    if let (Some(format), _) = Format::detect(&mut contents.clone())? {
        let message = format!(
            "`--in-place` does not rewrite a file that is compressed with {}",
            format.name()
        );
        return Err(io::Error::other(message));
    }
    if difference(processor, file, &contents, reporter)?.is_none() {
        return Ok(());
    }
    let mut replacement = original.start_replacement()?;
    let verdict = processor.refusing_comments().run(
        contents.input(),
        replacement.out(),
        |mut diagnostic| {
            if !diagnostic.ends_input() {
                diagnostic.kind = ErrorKind::Io;
                diagnostic.message = "`--in-place` would drop this comment".into();
                diagnostic.hint =
                    Some("`--keep-comments` keeps it; without `--in-place`, the result goes to standard output".into());
            }
            reporter.report(file, &diagnostic)
        },
    )?;
    // Some systems cannot replace a file that is open.
    drop(contents);
    if verdict == Verdict::Invalid { Ok(()) } else { replacement.commit() }
}
