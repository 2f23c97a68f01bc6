//! Every way of reading one document, each followed by a way of writing it again.

use std::io::{self, Read};
use std::{env, fs, thread};

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use stackjson::{
    Action, CutScalar, Document, Error, Filter, LiveValue, Options, Pull, Push, PushDeserializer,
    PushRecords, RawValue, Reader, Records, StreamDeserializer, Style, Value, ValueBuilder, Writer,
    from_partial_with, from_reader_with, from_str_with, from_value, parse_partial_with,
    parse_reader_with, parse_with, to_string, to_value, validate_with,
};

use crate::options;

/// The call stack in which any document has to be read and written.
const STACK_BYTES: usize = 64 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Validate,
    Writer,
    Filter,
    Value,
    Document,
    Partial,
    Reader,
    Push,
    Live,
    Pull,
    PullSkipping,
    Lines,
    ValidatedFirst,
    Ignored,
    Raw,
    Serde(Serde),
}

/// The ways in which a `Value` passes through serde.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Serde {
    FromStr,
    FromReader,
    FromPartial,
    Stream,
    Chunks,
    Field,
    ToValue,
    FromValue,
}

pub(crate) const WAYS: [Way; 23] = [
    Way::Validate,
    Way::Writer,
    Way::Filter,
    Way::Value,
    Way::Document,
    Way::Partial,
    Way::Reader,
    Way::Push,
    Way::Live,
    Way::Pull,
    Way::PullSkipping,
    Way::Lines,
    Way::ValidatedFirst,
    Way::Ignored,
    Way::Raw,
    Way::Serde(Serde::FromStr),
    Way::Serde(Serde::FromReader),
    Way::Serde(Serde::FromPartial),
    Way::Serde(Serde::Stream),
    Way::Serde(Serde::Chunks),
    Way::Serde(Serde::Field),
    Way::Serde(Serde::ToValue),
    Way::Serde(Serde::FromValue),
];

#[derive(Deserialize, Serialize)]
struct Envelope {
    value: Value,
}

/// A document on one line, and how to read it.
pub(crate) struct Task<'t> {
    pub(crate) text: &'t str,
    pub(crate) options: &'t Options,
    /// The most bytes that are read or fed at a time.
    pub(crate) chunk_bytes: usize,
}

/// The document as compact JSON, or `None` from a way that keeps nothing.
pub(crate) type Outcome = Result<Option<String>, Error>;

/// Runs `work` on a new thread, which has a small stack and no idle parser yet.
///
/// After a stack overflow libFuzzer cannot save its input, `data`. So that is saved beforehand, in
/// any file that the variable `STACKJSON_LAST_INPUT` names.
pub(crate) fn on_small_stack<T: Send>(data: &[u8], work: impl FnOnce() -> T + Send) -> T {
    // WebAssembly has no threads.
    if cfg!(target_family = "wasm") {
        return work();
    }
    if let Some(path) = env::var_os("STACKJSON_LAST_INPUT") {
        fs::write(path, data).expect("the input can be saved");
    }
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread.expect("a thread can start").join().expect("it does not panic")
    })
}

impl Way {
    /// What has to stand before and after the document. It is one level, or none.
    pub(crate) fn envelope(self) -> [&'static str; 2] {
        if self == Self::Serde(Serde::Field) { ["{\"value\":", "}"] } else { ["", ""] }
    }

    /// Each way is a function of its own, so that none needs room on the stack for the others.
    pub(crate) fn routine(self) -> fn(&Task) -> Outcome {
        match self {
            Self::Validate => |task| validate_with(task.text, task.options).map(|()| None),
            Self::Writer => |task| reformat(task.text, task.options),
            Self::Filter => |task| {
                let filter = Filter::new(ValueBuilder::new(), |_| Action::Keep);
                print(parse_with(task.text, filter, task.options).map_err(Error::into_untyped)?)
            },
            Self::Value => |task| {
                let value = Value::parse_with(task.text, task.options)?;
                let copy = value.clone();
                assert!(copy == value, "a clone differs");
                print(copy)
            },
            Self::Document => |task| print(Document::parse_with(task.text, task.options)?),
            Self::Partial => |task| {
                let partial = parse_partial_with(task.text, ValueBuilder::new(), task.options)?;
                print(partial.into_value().expect("there is a value"))
            },
            Self::Reader => {
                |task| print(parse_reader_with(task.reader(), ValueBuilder::new(), task.options)?)
            }
            Self::Push => |task| {
                let mut push = Push::with_options(ValueBuilder::new(), task.options);
                task.chunks().try_for_each(|chunk| push.feed(chunk))?;
                print(push.finish()?)
            },
            Self::Live => |task| {
                let mut live = LiveValue::with_options(task.options);
                task.chunks().try_for_each(|chunk| live.feed(chunk))?;
                print(live.finish()?)
            },
            Self::Pull => |task| {
                let mut pull = Pull::with_options(task.text, task.options);
                while pull.next_event()?.is_some() {}
                Ok(None)
            },
            Self::PullSkipping => |task| {
                let mut pull = Pull::with_options(Reader::new(task.reader()), task.options);
                pull.skip_value()?;
                pull.next_event().map(|_| None)
            },
            Self::Lines => |task| {
                let lines = Records::lines(task.text, task.options);
                print(only(lines.build(ValueBuilder::new()))?)
            },
            Self::ValidatedFirst => |task| {
                let records = Records::document(Reader::new(task.reader()), task.options);
                print(only(records.validate_first().build(ValueBuilder::new()))?)
            },
            Self::Ignored => {
                |task| from_str_with::<IgnoredAny>(task.text, task.options).map(|_| None)
            }
            Self::Raw => |task| {
                let raw: Box<RawValue> = from_reader_with(task.reader(), task.options)?;
                reformat(&to_string(&raw)?, &options::unlimited(task.options))
            },
            Self::Serde(way) => way.routine(),
        }
    }
}

impl Serde {
    fn routine(self) -> fn(&Task) -> Outcome {
        match self {
            Self::FromStr => |task| serialize(from_str_with::<Value>(task.text, task.options)?),
            Self::FromReader => {
                |task| serialize(from_reader_with::<_, Value>(task.reader(), task.options)?)
            }
            Self::FromPartial => |task| {
                serialize(from_partial_with::<Value>(task.text, CutScalar::Drop, task.options)?)
            },
            Self::Stream => |task| {
                let records = Records::concatenated(Reader::new(task.reader()), task.options);
                serialize(only(StreamDeserializer::<_, Value>::new(records))?)
            },
            Self::Chunks => |task| {
                let records = PushRecords::document((), task.options);
                let (mut decoder, mut values) = (PushDeserializer::<Value>::new(records), vec![]);
                task.chunks().for_each(|chunk| values.extend(decoder.feed(chunk)));
                serialize(only(values.into_iter().chain(decoder.finish()))?)
            },
            Self::Field => |task| serialize(from_str_with::<Envelope>(task.text, task.options)?),
            Self::ToValue => |task| print(to_value(Value::parse_with(task.text, task.options)?)?),
            Self::FromValue => {
                |task| print(from_value::<Value>(Value::parse_with(task.text, task.options)?)?)
            }
        }
    }
}

impl Task<'_> {
    fn chunks(&self) -> impl Iterator<Item = &[u8]> {
        self.text.as_bytes().chunks(self.chunk_bytes)
    }

    fn reader(&self) -> impl Read {
        ShortReads { rest: self.text.as_bytes(), most: self.chunk_bytes }
    }
}

struct ShortReads<'t> {
    rest: &'t [u8],
    most: usize,
}

impl Read for ShortReads<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let room = out.len().min(self.most);
        self.rest.read(&mut out[..room])
    }
}

/// The first error, or else the one record.
fn only<T>(records: impl Iterator<Item = Result<T, Error>>) -> Result<T, Error> {
    let mut records = records.collect::<Result<Vec<_>, _>>()?;
    assert_eq!(records.len(), 1);
    Ok(records.remove(0))
}

fn reformat(text: &str, options: &Options) -> Outcome {
    let writer = Writer::for_string(Style::compact());
    parse_with(text, writer, options).map(Some).map_err(Error::into_untyped)
}

fn print(tree: impl ToString) -> Outcome {
    Ok(Some(tree.to_string()))
}

fn serialize(value: impl Serialize) -> Outcome {
    to_string(&value).map(Some)
}
