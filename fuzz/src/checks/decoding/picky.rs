//! A type that decodes each value in a way of its own, and never fails.

use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use stackjson::{BorrowedRawValue, Options, RawValue, Span, validate_with};

use crate::dice::scramble;
use crate::options;
use crate::recorder::record;
use crate::trace::{Step, children, steps};

thread_local! {
    /// A stream has no way to hand a seed to its type.
    static WHIMS: Cell<u64> = const { Cell::new(0) };
}

#[derive(Debug)]
pub(crate) enum Picky {
    /// What `deserialize_any` gave.
    Scalar(Step),
    Container(Step, Vec<(String, Picky)>),
    Raw(String),
    Skipped,
    Byte(u8),
    Text(String),
    /// There was an error, which has been swallowed.
    Failed(Attempt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attempt {
    Any,
    /// Like `Any`, but fails after the first child.
    GiveUp,
    Raw,
    BorrowedRaw,
    Skip,
    Byte,
    Text,
}

/// Decides the attempt at one value, and at each of its children.
#[derive(Clone, Copy)]
struct Whim(u64);

impl Whim {
    fn attempt(self) -> Attempt {
        use Attempt::*;
        [Any, Any, Any, Any, Any, Any, GiveUp, Raw, BorrowedRaw, Skip, Byte, Text]
            [(self.0 % 12) as usize]
    }

    fn child(self, index: usize) -> Self {
        Self(scramble(self.0.wrapping_add(index as u64 + 1)))
    }
}

impl Picky {
    pub(crate) fn set_whims(whims: u64) {
        WHIMS.set(whims);
    }

    /// Takes all of the next value, whatever the whims.
    pub(super) fn whole<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        RawValue::deserialize(deserializer).map(|raw| Self::Raw(raw.get().into()))
    }

    /// Whether it could have come from this value.
    pub(super) fn agrees_with(&self, value: &[(Step, Span)], options: &Options) -> bool {
        let first = &value[0].0;
        let is_non_finite = |(step, _): &(Step, Span)| matches!(step, Step::Spelling(text) if text.ends_with(['N', 'y']));
        // A number that is kept as text may have been rounded, or be beyond any type.
        let is_spelled = matches!(first, Step::Spelling(_));
        match self {
            Self::Scalar(step) => step == first || is_spelled,
            Self::Container(step, ours) => {
                let expected = children(value);
                (step, ours.len()) == (first, expected.len())
                    && ours.iter().zip(expected).all(|((name, ours), (expected, child))| {
                        *name == expected && ours.agrees_with(child, options)
                    })
            }
            Self::Raw(text) => {
                validate_with(text, &options::unlimited(&Options::new())).is_ok()
                    && record(text.as_bytes(), &options::unlimited(options)).map(steps)
                        == Ok(steps(value.to_vec()))
            }
            Self::Skipped => true,
            Self::Byte(byte) => *first == Step::Unsigned((*byte).into()) || is_spelled,
            Self::Text(text) => *first == Step::String(text.clone()),
            Self::Failed(Attempt::Any) => is_spelled,
            Self::Failed(Attempt::GiveUp) => first.begins() || is_spelled,
            Self::Failed(Attempt::Raw | Attempt::BorrowedRaw) => value.iter().any(is_non_finite),
            Self::Failed(Attempt::Skip) => false,
            Self::Failed(Attempt::Byte) => !matches!(first, Step::Unsigned(0..=255)),
            Self::Failed(Attempt::Text) => !matches!(first, Step::String(_)),
        }
    }
}

impl<'de> Deserialize<'de> for Picky {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Whim(WHIMS.get()).deserialize(deserializer)
    }
}

impl<'de> DeserializeSeed<'de> for Whim {
    type Value = Picky;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Picky, D::Error> {
        let attempt = self.attempt();
        let decoded = match attempt {
            Attempt::Any | Attempt::GiveUp => input.deserialize_any(self),
            Attempt::Raw => Picky::whole(input),
            Attempt::BorrowedRaw => {
                BorrowedRawValue::deserialize(input).map(|raw| Picky::Raw(raw.get().into()))
            }
            Attempt::Skip => IgnoredAny::deserialize(input).map(|_| Picky::Skipped),
            Attempt::Byte => u8::deserialize(input).map(Picky::Byte),
            Attempt::Text => String::deserialize(input).map(Picky::Text),
        };
        Ok(decoded.unwrap_or(Picky::Failed(attempt)))
    }
}

impl Whim {
    /// Gathers a container from `next`, which reads the child with the given index.
    fn container<E: Error>(
        self,
        kind: Step,
        mut next: impl FnMut(usize) -> Result<Option<(String, Picky)>, E>,
    ) -> Result<Picky, E> {
        let mut children = Vec::new();
        while let Some(child) = next(children.len())? {
            if self.attempt() == Attempt::GiveUp {
                return Err(E::custom("given up"));
            }
            children.push(child);
        }
        Ok(Picky::Container(kind, children))
    }
}

#[rustfmt::skip]
impl<'de> Visitor<'de> for Whim {
    type Value = Picky;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { f.write_str("anything") }
    fn visit_unit<E>(self) -> Result<Picky, E> { Ok(Picky::Scalar(Step::Null)) }
    fn visit_bool<E>(self, value: bool) -> Result<Picky, E> { Ok(Picky::Scalar(Step::Bool(value))) }
    fn visit_u64<E>(self, value: u64) -> Result<Picky, E> { Ok(Picky::Scalar(Step::Unsigned(value))) }
    fn visit_i64<E>(self, value: i64) -> Result<Picky, E> { Ok(Picky::Scalar(Step::Negative(value))) }
    fn visit_f64<E>(self, value: f64) -> Result<Picky, E> { Ok(Picky::Scalar(Step::Float(value.to_bits()))) }
    fn visit_str<E>(self, text: &str) -> Result<Picky, E> { Ok(Picky::Scalar(Step::String(text.into()))) }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Picky, A::Error> {
        self.container(Step::BeginArray, |index| {
            Ok(elements.next_element_seed(self.child(index))?.map(|child| (index.to_string(), child)))
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Picky, A::Error> {
        self.container(Step::BeginObject, |index| {
            members.next_entry_seed(std::marker::PhantomData, self.child(index))
        })
    }
}
