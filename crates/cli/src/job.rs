//! What is done to each document. Every action is a builder that the parser feeds.

mod printer;
mod raw;
mod sort;

use std::io::{self, Read, Write};

use stackjson::builders::Canonical;
use stackjson::{
    Builder, Error, Options, Reader, Records, Source, Style, WriteError, parse_reader_with,
};

pub use printer::Tidy;
use printer::printer;
use raw::RawPrinter;
use sort::Sorter;

#[derive(Clone, Debug)]
pub struct Job {
    pub options: Options,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub enum Action {
    Check,
    Format(Layout),
    Get(String, Selection, StringStyle),
}

impl Action {
    pub fn keeps_comments(&self) -> bool {
        matches!(self, Self::Format(Layout::Commented(_)))
    }
}

/// How `fmt` writes a document.
#[derive(Clone, Copy, Debug)]
pub enum Layout {
    Styled(Style, KeyOrder),
    /// With a line width.
    Tidy(Tidy, KeyOrder),
    /// With the comments.
    Commented(Tidy),
    /// RFC 8785, with these bytes after each document.
    Canonical {
        rounds_integers: bool,
        ending: &'static str,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum KeyOrder {
    Kept,
    Sorted,
}

/// Whether `get` prints the value at the path, or each of its children.
#[derive(Clone, Copy, Debug)]
pub enum Selection {
    Value,
    Children,
}

#[derive(Clone, Copy, Debug)]
pub enum StringStyle {
    Quoted,
    Raw,
}

#[derive(Debug)]
pub enum JobError {
    Input(Error),
    Output(io::Error),
}

impl From<Error> for JobError {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<Error<WriteError>> for JobError {
    fn from(error: Error<WriteError>) -> Self {
        match error.into_builder_error() {
            Ok(WriteError::Io(error)) => Self::Output(error),
            Ok(error) => Self::Output(io::Error::other(error)),
            Err(error) => Self::Input(error),
        }
    }
}

impl Job {
    /// Runs on a single document, and gives the number of matches.
    pub fn on_document(&self, text: &mut dyn Read, out: &mut dyn Write) -> Result<u64, JobError> {
        let options = &self.options;
        // With nothing to select, `parse_reader` saves the copy of the input that `Reader` makes.
        match self.action {
            Action::Check => parse_reader_with(text, (), options)?,
            Action::Format(Layout::Styled(style, KeyOrder::Kept)) => {
                parse_reader_with(text, printer(out, style), options)?;
            }
            Action::Format(Layout::Tidy(tidy, KeyOrder::Kept)) => {
                parse_reader_with(text, tidy.printer(out), options)?;
            }
            Action::Format(Layout::Commented(tidy)) => {
                parse_reader_with(text, tidy.printer(out).keep_comments(), options)?;
            }
            _ => return self.on_records(Records::document(Reader::new(text), options), out),
        }
        Ok(1)
    }

    /// Runs up to the first error, and gives the number of matches.
    pub fn on_records<'a, S: Source<'a>>(
        &self,
        records: Records<S>,
        out: &mut dyn Write,
    ) -> Result<u64, JobError> {
        let mut records = self.select(records).map_err(JobError::Output)?;
        self.on_selected(&mut records, out, &|| {}).map(|()| records.matches())
    }

    /// Narrows whole documents down to the values that the job is about.
    pub fn select<'a, S: Source<'a>>(&self, records: Records<S>) -> io::Result<Records<S>> {
        let Action::Get(path, selection, _) = &self.action else { return Ok(records) };
        match selection {
            Selection::Value => records.select_paths([path]).map_err(io::Error::other),
            Selection::Children if path.starts_with('$') => {
                records.select_paths([format!("{path}[*]")]).map_err(io::Error::other)
            }
            Selection::Children => records.select_children(path).map_err(io::Error::other),
        }
    }

    /// Runs on records from [`select`](Self::select) up to the next error, and calls `before_each`
    /// before it reads one.
    pub fn on_selected<'a, S: Source<'a>>(
        &self,
        records: &mut Records<S>,
        out: &mut dyn Write,
        before_each: &dyn Fn(),
    ) -> Result<(), JobError> {
        let compact = Style::compact();
        match self.action {
            // Nothing is written, so there is no need to call `before_each`.
            Action::Check => build_all(records, (), || {}),
            Action::Format(Layout::Styled(style, KeyOrder::Kept)) => {
                build_all(records, printer(out, style), before_each)
            }
            Action::Format(Layout::Styled(style, KeyOrder::Sorted)) => {
                build_all(records, Sorter::new(printer(out, style)), before_each)
            }
            Action::Format(Layout::Tidy(tidy, KeyOrder::Kept)) => {
                build_all(records, tidy.printer(out), before_each)
            }
            Action::Format(Layout::Tidy(tidy, KeyOrder::Sorted)) => {
                build_all(records, Sorter::new(tidy.printer(out)), before_each)
            }
            Action::Format(Layout::Commented(tidy)) => {
                build_all(records, tidy.printer(out).keep_comments(), before_each)
            }
            Action::Format(Layout::Canonical { rounds_integers, ending }) => {
                let mut builder = Canonical::new().round_integers(rounds_integers);
                loop {
                    before_each();
                    let Some(text) = records.build_next(&mut builder) else { return Ok(()) };
                    let text = text.map_err(Error::into_untyped)? + ending;
                    out.write_all(text.as_bytes()).map_err(JobError::Output)?;
                }
            }
            Action::Get(.., StringStyle::Quoted) => {
                build_all(records, printer(out, compact), before_each)
            }
            Action::Get(.., StringStyle::Raw) => {
                build_all(records, RawPrinter::new(printer(out, compact)), before_each)
            }
        }
    }
}

/// Feeds every record to the builder.
fn build_all<'a, S: Source<'a>, B: Builder<'a>>(
    records: &mut Records<S>,
    mut builder: B,
    before_each: impl Fn(),
) -> Result<(), JobError>
where
    JobError: From<Error<B::Error>>,
{
    loop {
        before_each();
        let Some(record) = records.build_next(&mut builder) else { return Ok(()) };
        record?;
    }
}
