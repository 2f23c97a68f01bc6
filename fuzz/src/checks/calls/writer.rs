//! A `Writer` against the grammar, and a reused `Serializer` against serde_json.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io;

use serde::Serialize;
use stackjson::{Options, RawValue, Serializer, Style, Writer};

use crate::dice::Dice;
use crate::recorder::record;
use crate::trace::{Step, steps};

/// The calls that a writer has accepted since its document began.
#[derive(Default)]
struct Model {
    steps: Vec<Step>,
    /// The step that ends each open container.
    closers: Vec<Step>,
}

impl Model {
    fn is_after_key(&self) -> bool {
        matches!(self.steps.last(), Some(Step::Key(_)))
    }

    fn allows(&self, step: &Step) -> bool {
        match (step, self.closers.last()) {
            (Step::Key(_), closer) => closer == Some(&Step::EndObject) && !self.is_after_key(),
            (_, Some(Step::EndObject)) => step.ends() != self.is_after_key(),
            (_, Some(_)) => true,
            (_, None) => self.steps.is_empty() && !step.ends(),
        }
    }

    fn add(&mut self, step: Step) {
        match step {
            Step::BeginArray => self.closers.push(Step::EndArray),
            Step::BeginObject => self.closers.push(Step::EndObject),
            Step::EndArray | Step::EndObject => drop(self.closers.pop()),
            _ => {}
        }
        self.steps.push(step);
    }
}

/// A call that is out of place is refused, and leaves no trace in the text.
pub(super) fn check_writer(count: usize, dice: &mut Dice) {
    let styles = [
        Style::compact(),
        Style::pretty(),
        Style::indented_with_tabs(1).crlf(true).ascii_only(true),
    ];
    let (mut writer, mut model) = (Writer::for_string(dice.pick(&styles)), Model::default());
    for _ in 0..count {
        let text = dice.pick(&["", "a", "\"\\\n\0", "é😀\u{2028}"]).repeat(dice.pick(&[1, 1, 40]));
        let (step, written) = match dice.below(13) {
            0 => (Step::Null, writer.write_null()),
            1 => (Step::Bool(true), writer.write_bool(true)),
            2 => (Step::Negative(-7), writer.write_number(-7)),
            3 => (Step::String(text.clone()), writer.write_str(&text)),
            4 | 5 => (Step::Key(text.clone()), writer.write_key(&text)),
            6 => (Step::BeginArray, writer.open_array()),
            7 => (Step::BeginObject, writer.open_object()),
            8 | 9 => (model.closers.last().cloned().unwrap_or(Step::EndArray), writer.close()),
            10 => {
                assert!(writer.write_number(f64::NAN).is_err());
                continue;
            }
            11 if dice.one_in(4) => {
                writer.reset();
                model = Model::default();
                continue;
            }
            _ => {
                let is_whole = model.closers.is_empty() && !model.steps.is_empty();
                let written = writer
                    .end()
                    .ok()
                    .map(|text| record(text.as_bytes(), &Options::new()).map(steps));
                assert_eq!(written, is_whole.then(|| Ok(std::mem::take(&mut model.steps))));
                continue;
            }
        };
        assert_eq!(written.is_ok(), model.allows(&step), "{step:?} after {:?}", model.steps);
        if written.is_ok() {
            model.add(step);
        }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Sample {
    Integer(i128),
    Float(f64),
    Text(&'static str),
    List(Vec<Sample>),
    /// Its keys cannot be written, if it has any.
    Map(BTreeMap<Vec<u8>, u8>),
    Struct {
        value: Box<Sample>,
    },
    Raw(Box<RawValue>),
}

fn sample(levels: usize, dice: &mut Dice) -> (Sample, Option<String>) {
    let simple = |sample: Sample| {
        let text = serde_json::to_string(&sample).ok();
        (sample, text)
    };
    match dice.below(if levels == 0 { 6 } else { 8 }) {
        0 => simple(Sample::Integer(i128::MIN >> dice.below(128))),
        1 => simple(Sample::Float(0.25)),
        2 => (Sample::Float(f64::NAN), None),
        3 => simple(Sample::Text("a\n")),
        4 => simple(Sample::Map((0..dice.below(2)).map(|_| (vec![], 0)).collect())),
        5 => (
            Sample::Raw(RawValue::from_string("[ 1.0]".into()).expect("it is JSON")),
            Some("[ 1.0]".into()),
        ),
        6 => {
            let (value, text) = sample(levels - 1, dice);
            (
                Sample::Struct { value: value.into() },
                text.map(|text| format!("{{\"value\":{text}}}")),
            )
        }
        _ => {
            let (items, texts): (_, Vec<_>) =
                (0..dice.below(3)).map(|_| sample(levels - 1, dice)).unzip();
            let texts: Option<Vec<_>> = texts.into_iter().collect();
            (Sample::List(items), texts.map(|texts| format!("[{}]", texts.join(","))))
        }
    }
}

/// Takes nothing while it is broken.
struct Sink<'b>(Vec<u8>, &'b Cell<bool>);

impl io::Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.get() { Err(io::ErrorKind::Other.into()) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Each value that can be written is on a line of its own, whatever has failed before it.
pub(super) fn check_serializer(count: usize, dice: &mut Dice) {
    let is_broken = Cell::new(false);
    let (mut serializer, mut expected) =
        (Serializer::new(Sink(Vec::new(), &is_broken)), Vec::new());
    for _ in 0..count.min(20) {
        let (sample, text) = sample(3, dice);
        assert_eq!(stackjson::to_string(&sample).ok(), text);
        is_broken.set(dice.below(6) == 5);
        let text = text.filter(|_| !is_broken.get());
        assert_eq!(sample.serialize(&mut serializer).is_ok(), text.is_some(), "{text:?}");
        expected.extend(text);
    }
    let written = String::from_utf8(serializer.into_inner().0).expect("JSON is UTF-8");
    assert_eq!(written.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>(), expected);
}
