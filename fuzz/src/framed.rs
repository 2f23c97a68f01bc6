//! A text of many documents, and a way to read it: a framing, options and a selection.

use std::fmt;

use stackjson::{Builder, Error, IntoSource, Options, PushRecords, Records, Source, Span};

use crate::dice::Dice;
use crate::recorder::Recorder;
use crate::trace::{Outcome, Step, child_pointer, children};
use crate::{generate, layout, options};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    Document,
    Concatenated,
    Lines,
    Sequence,
}

#[derive(Clone, Debug)]
pub(crate) enum Selector {
    /// A token of a JSON Pointer, which picks a key or an index.
    Token(String),
    Name(String),
    Slice {
        start: isize,
        end: isize,
        step: usize,
    },
    Wildcard,
    List(Vec<Selector>),
    /// It applies at any depth. What it holds is neither this nor a token.
    Descendant(Box<Selector>),
}

#[derive(Clone)]
pub(crate) struct Framed {
    pub(crate) text: Vec<u8>,
    pub(crate) framing: Framing,
    pub(crate) options: Options,
    /// With none, each document is a record.
    pub(crate) paths: Vec<Vec<Selector>>,
    pub(crate) validates_first: bool,
}

impl Framed {
    pub(crate) fn new(data: &[u8], dice: &mut Dice) -> Self {
        use Framing::*;
        let framing = dice.pick(&[Document, Concatenated, Lines, Lines, Sequence]);
        let mut text = Vec::new();
        for _ in 0..if framing == Document { 1 } else { 1 + dice.below(3) } {
            let mut document = generate::text_from(data, dice);
            if framing == Lines && !dice.one_in(4) {
                document.retain(|&byte| byte != b'\n');
            }
            text.extend((framing == Sequence && !dice.one_in(16)).then_some(0x1E));
            text.extend(if dice.one_in(16) { "\u{FEFF}" } else { "" }.bytes());
            text.extend(document);
            text.extend(dice.pick(&["", "\n", "\n", "\n", "\r\n", "\n \n"]).bytes());
        }
        let mut framed = Self {
            text: layout::shift(&text, dice),
            framing,
            options: options::any(data.len(), dice),
            paths: Vec::new(),
            validates_first: dice.one_in(4),
        };
        let documents = framed.outcomes();
        let sample = documents.iter().flatten().next().map_or(&[][..], |trace| trace);
        let is_shallow = framed.text.iter().filter(|byte| b"[{".contains(byte)).count() < 100;
        framed.paths =
            (0..dice.pick(&[0, 0, 1, 1, 3])).map(|_| draw_path(sample, is_shallow, dice)).collect();
        framed
    }

    pub(crate) fn records<'a, S: Source<'a>>(
        &self,
        input: impl IntoSource<'a, Source = S>,
    ) -> Records<S> {
        let records = match self.framing {
            Framing::Document => Records::document(input, &self.options),
            Framing::Concatenated => Records::concatenated(input, &self.options),
            Framing::Lines => Records::lines(input, &self.options),
            Framing::Sequence => Records::sequence(input, &self.options),
        };
        let records = if self.validates_first { records.validate_first() } else { records };
        if self.paths.is_empty() {
            return records;
        }
        records.select_paths(self.spelled_paths()).expect("the paths are valid")
    }

    pub(crate) fn push_records<'a, B: Builder<'a>>(&self, builder: B) -> PushRecords<'a, B> {
        let records = match self.framing {
            Framing::Document => PushRecords::document(builder, &self.options),
            Framing::Concatenated => PushRecords::concatenated(builder, &self.options),
            Framing::Lines => PushRecords::lines(builder, &self.options),
            Framing::Sequence => PushRecords::sequence(builder, &self.options),
        };
        let records = if self.validates_first { records.validate_first() } else { records };
        if self.paths.is_empty() {
            return records;
        }
        records.select_paths(self.spelled_paths()).expect("the paths are valid")
    }

    /// The records of the whole slice, for a builder that takes everything.
    pub(crate) fn outcomes(&self) -> Vec<Outcome> {
        let built = self.records(&self.text[..]).build(Recorder::default());
        built.map(|record| record.map_err(Error::into_untyped)).collect()
    }

    fn spelled_paths(&self) -> impl Iterator<Item = String> {
        self.paths.iter().map(|path| {
            let is_pointer = path.iter().all(|selector| matches!(selector, Selector::Token(_)));
            path.iter().fold(if is_pointer { "" } else { "$" }.into(), |path: String, selector| {
                match selector {
                    Selector::Token(token) => child_pointer(&path, token),
                    Selector::Name(name)
                        if name.len() == 1 && name.as_bytes()[0].is_ascii_lowercase() =>
                    {
                        format!("{path}.{name}")
                    }
                    Selector::Wildcard => path + ".*",
                    Selector::Descendant(selector) => format!("{path}..[{selector}]"),
                    _ => format!("{path}[{selector}]"),
                }
            })
        })
    }
}

impl fmt::Debug for Framed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { text, framing, options, paths, validates_first } = self;
        write!(f, "{framing:?} of {paths:?}, validated first: {validates_first}, ")?;
        write!(f, "in \"{}\", with {options:?}", text.escape_ascii())
    }
}

/// What stands between the brackets in a JSONPath.
impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(name) | Self::Name(name) => serde_json::Value::from(&**name).fmt(f),
            Self::Slice { start, end, .. } if start + 1 == *end && *end != 0 => start.fmt(f),
            Self::Slice { start, end, step } => write!(f, "{start}:{end}:{step}"),
            Self::Wildcard => f.write_str("*"),
            Self::List(list) => {
                f.write_str(&list.iter().map(Self::to_string).collect::<Vec<_>>().join(","))
            }
            Self::Descendant(selector) => selector.fmt(f),
        }
    }
}

impl Selector {
    /// How often it picks the child called `name` of a container that begins so and has `len` children.
    pub(crate) fn picks(&self, container: &Step, len: usize, name: &str) -> usize {
        let index = |bound: isize| {
            if bound < 0 { len.saturating_add_signed(bound) } else { bound as usize }
        };
        usize::from(match self {
            Self::Token(token) => token == name,
            Self::Name(wanted) => *container == Step::BeginObject && wanted == name,
            &Self::Slice { start, end, step } => {
                *container == Step::BeginArray
                    && (index(start)..index(end).min(len))
                        .step_by(step)
                        .any(|at| at.to_string() == name)
            }
            Self::Wildcard => true,
            Self::List(list) => return list.iter().map(|it| it.picks(container, len, name)).sum(),
            Self::Descendant(selector) => return selector.picks(container, len, name),
        })
    }
}

/// A path that mostly leads somewhere in `value`.
fn draw_path(mut value: &[(Step, Span)], mut may_descend: bool, dice: &mut Dice) -> Vec<Selector> {
    let is_pointer = dice.one_in(3);
    let mut draw = || {
        let mut below = if value.is_empty() { Vec::new() } else { children(value) };
        let is_array = value.first().is_some_and(|(step, _)| *step == Step::BeginArray);
        let index = dice.below(below.len().max(1));
        let name;
        (name, value) =
            if below.is_empty() { ("a".into(), &[][..]) } else { below.swap_remove(index) };
        let selector = match dice.below(6) {
            _ if is_pointer => Selector::Token(name),
            0 | 1 => Selector::Wildcard,
            choice if is_array != (choice == 2) => {
                let start =
                    index as isize - if dice.one_in(2) { 0 } else { below.len() as isize + 1 };
                let end = dice.pick(&[start, start, -3, 1000]) + dice.below(3) as isize;
                Selector::Slice { start, end, step: 1 + dice.below(2) }
            }
            _ => Selector::Name(name),
        };
        let other = dice.pick(&[&selector, &Selector::Wildcard]).clone();
        let selector = match dice.below(6) {
            0 if !is_pointer => Selector::List(vec![selector, other]),
            // Two of these, or one in a deep document, give too much to compare.
            1 if !is_pointer && std::mem::take(&mut may_descend) => {
                Selector::Descendant(selector.into())
            }
            _ => selector,
        };
        (!dice.one_in(4)).then_some(selector)
    };
    std::iter::from_fn(&mut draw).take(4).collect()
}
