//! A builder that logs its calls, and fails or declines at the one that it is told to.

use std::fmt;

use stackjson::{Builder, NumberRef, Span, Str};

#[derive(Debug, PartialEq)]
pub struct Refusal(pub &'static str);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no {}", self.0)
    }
}

/// Its values are their text, without quotes. A `begin` call is logged with its depth.
#[derive(Default)]
pub struct Probe {
    pub log: Vec<String>,
    pub discarded: Vec<String>,
    depth: usize,
    refused: Option<&'static str>,
    declined: Option<&'static str>,
}

type Step<T = String> = Result<T, Refusal>;

impl Probe {
    pub fn refusing(call: &'static str) -> Self {
        Self { refused: Some(call), ..Self::default() }
    }

    pub fn declining(call: &'static str) -> Self {
        Self { declined: Some(call), ..Self::default() }
    }

    fn call(&mut self, call: String) -> Step {
        self.log.push(call.clone());
        self.refused.filter(|&refused| refused == call).map_or(Ok(call), |call| Err(Refusal(call)))
    }

    fn begin(&mut self, bracket: char) -> Step {
        self.depth += 1;
        self.call(format!("begin {bracket}{}", self.depth - 1)).map(|_| bracket.into())
    }

    fn end(&mut self, children: &str, bracket: char) -> Step {
        self.depth -= 1;
        let text = format!("{}{bracket}", children.trim_end_matches(','));
        self.call(format!("end {text}")).map(|_| text)
    }

    fn declines(&self) -> bool {
        self.log.last().map(String::as_str) == self.declined
    }
}

#[rustfmt::skip]
impl<'a> Builder<'a> for Probe {
    type Value = String;
    type Array = String;
    type Object = String;
    type Key = String;
    type Output = String;
    type Error = Refusal;

    fn null(&mut self, _: Span) -> Step { self.call("null".into()) }
    fn boolean(&mut self, value: bool, _: Span) -> Step { self.call(value.to_string()) }
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step { self.call(number.to_string()) }
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step { self.call(string.into()) }
    fn begin_array(&mut self, _: Span) -> Step { self.begin('[') }
    fn element(&mut self, array: &mut String, value: String) -> Step<()> {
        self.call(format!("element {value}")).map(|_| *array += &format!("{value},"))
    }
    fn end_array(&mut self, array: String, _: Span) -> Step { self.end(&array, ']') }
    fn begin_object(&mut self, _: Span) -> Step { self.begin('{') }
    fn key(&mut self, _: &mut String, key: Str<'a, '_>, _: Span) -> Step {
        self.call(format!("key {key}")).map(|_| key.into())
    }
    fn member(&mut self, object: &mut String, key: String, value: String) -> Step<()> {
        self.call(format!("member {key}")).map(|_| *object += &format!("{key}:{value},"))
    }
    fn end_object(&mut self, object: String, _: Span) -> Step { self.end(&object, '}') }
    fn finish(&mut self, root: String) -> Step { self.call("finish".into()).map(|_| root) }

    fn declines_array(&mut self, _: &String) -> bool { self.declines() }
    fn declines_object(&mut self, _: &String) -> bool { self.declines() }
    fn declines_member(&mut self, _: &String, _: &String) -> bool { self.declines() }
    fn retract_key(&mut self, _: &mut String, key: String) {
        self.log.push(format!("retract key {key}"));
    }
    fn discard_value(&mut self, value: String) { self.discarded.push(value) }
    fn discard_array(&mut self, array: String) { self.discarded.push(array) }
    fn discard_object(&mut self, object: String) { self.discarded.push(object) }
    fn abandon(&mut self) {
        self.log.push("abandon".into());
        self.depth = 0;
    }
}
