//! The verbs `set` and `remove`. They hold the file in memory, and change only its own bytes, so they take
//! neither an archive nor an encoding other than UTF-8.

use std::io::{self, Read, Write};

use stackjson::edit::{self, EditError};
use stackjson::{Error, Options, Value, validate_with};

use crate::args::{Remove, Set, Target};
use crate::diagnostic::{Diagnostic, with_flags};
use crate::input::{Input, is_stdin};
use crate::replace::Original;
use crate::report::Reporter;
use crate::stdout::Stdout;

pub fn set(arguments: &Set, reporter: &mut Reporter) -> io::Result<()> {
    // A tree would drop a comment or a repeated key of the value unseen.
    let options = arguments.target.accepted.options();
    let options = options.exact_numbers(true).allow_comments(false).reject_duplicates(true);
    let value = Value::parse_with(&arguments.value, &options).map_err(|error| {
        let message = with_flags(error.message());
        io::Error::other(format!(
            "VALUE is not JSON: {message} (a string needs its quotes, as in '\"text\"')"
        ))
    })?;
    change(&arguments.target, reporter, |text, options| {
        edit::set(text, &arguments.pointer, &value, options)
    })
}

pub fn remove(arguments: &Remove, reporter: &mut Reporter) -> io::Result<()> {
    change(&arguments.target, reporter, |text, options| {
        edit::remove(text, &arguments.pointer, options)
    })
}

fn change(
    target: &Target,
    reporter: &mut Reporter,
    edit: impl FnOnce(&str, &Options) -> Result<String, EditError>,
) -> io::Result<()> {
    if target.in_place && is_stdin(&target.file) {
        return Err(io::Error::other("`--in-place` needs a file, not standard input"));
    }
    if target.accepted.replaces_invalid_utf8() {
        return Err(io::Error::other(
            "`--replace-invalid-utf8` would change other bytes than the value's",
        ));
    }
    match changed(target, edit) {
        Ok(None) => Ok(()),
        Ok(Some(text)) => {
            let mut stdout = Stdout::new();
            stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
        }
        Err(diagnostic) => reporter.report(&target.file, &diagnostic),
    }
}

/// The new text, unless it has gone to the file.
fn changed(
    target: &Target,
    edit: impl FnOnce(&str, &Options) -> Result<String, EditError>,
) -> Result<Option<String>, Box<Diagnostic>> {
    let failed = |error: io::Error| Diagnostic::from_io_error(&error);
    let original =
        target.in_place.then(|| Original::find(&target.file)).transpose().map_err(failed)?;
    let bytes = read(target).map_err(failed)?;

    let options = target.accepted.options();
    let invalid = |error: Error| Diagnostic::from_parse_error(&error, Some(error.excerpt(&bytes)));
    validate_with(&bytes, &options).map_err(invalid)?;
    let text = str::from_utf8(&bytes).map_err(|error| failed(io::Error::other(error)))?;
    let new_text = edit(text, &options).map_err(|error| match error {
        EditError::Input(error) => invalid(error),
        error => Diagnostic::about_content(with_flags(error.to_string())),
    })?;

    let Some(original) = original else { return Ok(Some(new_text)) };
    if new_text != text {
        let mut replacement = original.start_replacement().map_err(failed)?;
        replacement
            .out()
            .write_all(new_text.as_bytes())
            .and_then(|()| replacement.commit())
            .map_err(failed)?;
    }
    Ok(None)
}

/// All of the input, or enough of it to pass the limit on a document by a whole character.
fn read(target: &Target) -> io::Result<Vec<u8>> {
    let (input, mut bytes) = (Input::open(&target.file)?, Vec::new());
    input
        .bytes
        .take(target.accepted.max_document_bytes().saturating_add(4))
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}
