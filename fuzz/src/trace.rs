//! A document as the flat list of what a builder is told, which is the form that checks compare.

use serde_json::Value as Json;
use stackjson::{Error, Event, NumberRef, Numeric, Span};

use crate::rules::json_number;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    /// The bits, so that the sign of zero counts.
    Float(u64),
    Spelling(String),
    String(String),
    Key(String),
    BeginArray,
    BeginObject,
    EndArray,
    EndObject,
}

pub(crate) type Trace = Vec<(Step, Span)>;
pub(crate) type Outcome = Result<Trace, Error>;

impl Step {
    pub(crate) fn number(number: NumberRef<'_>) -> Self {
        match number.value() {
            Numeric::Unsigned(value) => Self::Unsigned(value),
            Numeric::Negative(value) => Self::Negative(value),
            Numeric::Float(value) => Self::Float(value.to_bits()),
            Numeric::Text(text) => Self::Spelling(text.into()),
        }
    }

    pub(crate) fn event(event: Event<'_, '_>) -> Self {
        match event {
            Event::Null => Self::Null,
            Event::Bool(value) => Self::Bool(value),
            Event::Number(number) => Self::number(number),
            Event::String(text) => Self::String(text.into()),
            Event::Key(text) => Self::Key(text.into()),
            Event::BeginArray => Self::BeginArray,
            Event::EndArray => Self::EndArray,
            Event::BeginObject => Self::BeginObject,
            Event::EndObject => Self::EndObject,
        }
    }

    pub(crate) fn begins(&self) -> bool {
        matches!(self, Self::BeginArray | Self::BeginObject)
    }

    pub(crate) fn ends(&self) -> bool {
        matches!(self, Self::EndArray | Self::EndObject)
    }
}

/// The steps without their spans.
pub(crate) fn steps(trace: Trace) -> Vec<Step> {
    trace.into_iter().map(|(step, _)| step).collect()
}

/// The value that `trace` starts with.
pub(crate) fn first_value(trace: &[(Step, Span)]) -> &[(Step, Span)] {
    let mut depth = 0;
    let last = trace.iter().position(|(step, _)| {
        depth += i32::from(step.begins()) - i32::from(step.ends());
        depth == 0
    });
    &trace[..=last.expect("every container ends")]
}

/// The children of a container, each under its key or index. A scalar has none.
pub(crate) fn children(value: &[(Step, Span)]) -> Vec<(String, &[(Step, Span)])> {
    let mut rest = value.get(1..value.len() - 1).unwrap_or_default();
    let mut children = Vec::new();
    while let [(first, _), after @ ..] = rest {
        let (name, from) = match first {
            Step::Key(key) => (key.clone(), after),
            _ => (children.len().to_string(), rest),
        };
        let child = first_value(from);
        children.push((name, child));
        rest = &from[child.len()..];
    }
    children
}

/// The JSON Pointer to the child called `name` of the value at `pointer`.
pub(crate) fn child_pointer(pointer: &str, name: &str) -> String {
    format!("{pointer}/{}", name.replace('~', "~0").replace('/', "~1"))
}

/// How many containers are open at once, at most.
pub(crate) fn depth(trace: &[(Step, Span)]) -> usize {
    let mut open = 0;
    let depths = trace.iter().map(|(step, _)| {
        open = open + usize::from(step.begins()) - usize::from(step.ends());
        open
    });
    depths.max().unwrap_or(0)
}

/// The value, with the last of each duplicate key at the first position.
pub(crate) fn to_json(value: &[(Step, Span)]) -> Json {
    take_json(&mut value.iter().map(|(step, _)| step)).expect("a trace holds a value")
}

/// The next value, or `None` at the end of a container.
fn take_json<'t>(steps: &mut impl Iterator<Item = &'t Step>) -> Option<Json> {
    Some(match steps.next()? {
        Step::Null => Json::Null,
        Step::Bool(value) => (*value).into(),
        Step::Unsigned(value) => (*value).into(),
        Step::Negative(value) => (*value).into(),
        Step::Float(bits) => f64::from_bits(*bits).into(),
        Step::Spelling(text) => NumberRef::parse(text).map_or(text.as_str().into(), json_number),
        Step::String(text) | Step::Key(text) => text.as_str().into(),
        Step::BeginArray => std::iter::from_fn(|| take_json(steps)).collect(),
        Step::BeginObject => std::iter::from_fn(|| match steps.next()? {
            Step::Key(key) => Some((key.clone(), take_json(steps)?)),
            _ => None,
        })
        .collect(),
        Step::EndArray | Step::EndObject => return None,
    })
}
