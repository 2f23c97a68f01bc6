//! What is done to each document: the choice of a builder for the parser to feed.

mod raw;
mod sort;

use std::io::{self, Read, Write};

use stackjson::{
    Builder, Error, NonFinite, Options, Reader, Records, Source, Style, WriteError, Writer,
    parse_reader_with,
};

use raw::Raw;
use sort::Sorter;

#[derive(Clone, Debug)]
pub struct Job {
    pub options: Options,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub enum Action {
    Check,
    Format(Style, KeyOrder),
    Get(String, Reach, Strings),
}

#[derive(Clone, Copy, Debug)]
pub enum KeyOrder {
    Kept,
    Sorted,
}

#[derive(Clone, Copy, Debug)]
pub enum Reach {
    Value,
    Children,
}

#[derive(Clone, Copy, Debug)]
pub enum Strings {
    Quoted,
    Raw,
}

#[derive(Debug)]
pub enum Failure {
    Input(Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<Error<WriteError>> for Failure {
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
    pub fn on_document(&self, text: &mut dyn Read, out: &mut dyn Write) -> Result<u64, Failure> {
        let options = &self.options;
        // With nothing to select, `parse_reader` saves the copy of the input that `Reader` makes.
        match self.action {
            Action::Check => parse_reader_with(text, (), options)?,
            Action::Format(style, KeyOrder::Kept) => {
                parse_reader_with(text, writer(out, style), options)?;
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
    ) -> Result<u64, Failure> {
        match &self.action {
            Action::Check => drain(records, ()),
            Action::Format(style, KeyOrder::Kept) => drain(records, writer(out, *style)),
            Action::Format(style, KeyOrder::Sorted) => {
                drain(records, Sorter::new(writer(out, *style)))
            }
            Action::Get(pointer, reach, strings) => {
                let selected = match reach {
                    Reach::Value => records.select(pointer),
                    Reach::Children => records.select_children(pointer),
                };
                let records = selected.map_err(|error| Failure::Output(io::Error::other(error)))?;
                let writer = writer(out, Style::compact());
                match strings {
                    Strings::Quoted => drain(records, writer),
                    Strings::Raw => drain(records, Raw::new(writer)),
                }
            }
        }
    }
}

type Printer<'w> = Writer<stackjson::IoSink<&'w mut dyn Write>>;

fn writer(out: &mut dyn Write, style: Style) -> Printer<'_> {
    // NaN gets this far only if a flag let it in.
    Writer::for_io(out, style.final_newline(true).non_finite(NonFinite::Literal))
}

fn drain<'a, S: Source<'a>, B: Builder<'a>>(
    mut records: Records<S>,
    mut builder: B,
) -> Result<u64, Failure>
where
    Failure: From<Error<B::Error>>,
{
    while let Some(record) = records.build_next(&mut builder) {
        record?;
    }
    Ok(records.matches())
}
