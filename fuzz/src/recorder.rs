//! A builder that records its calls, and checks that the parser keeps the `Builder` contract.

use stackjson::{Builder, Error, NumberRef, Options, Span, Str, parse_with};

use crate::dice::{Dice, scramble};
use crate::options;
use crate::trace::{Outcome, Step, Trace, first_value, steps};

#[derive(Clone, Debug, Default)]
pub(crate) struct Recorder {
    trace: Trace,
    whims: Whims,
    /// How many values and unfinished containers the parser has yet to hand back.
    lent: usize,
}

/// What a recorder declines or refuses. Both go by position, so every way of parsing meets the same.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Whims {
    declining: Option<u64>,
    refusing: Option<u64>,
}

impl Whims {
    pub(crate) fn any(dice: &mut Dice) -> Self {
        let declining = dice.one_in(3).then(|| dice.bits());
        Self { declining, refusing: dice.one_in(6).then(|| dice.bits()) }
    }

    pub(crate) fn declining(dice: &mut Dice) -> Self {
        Self { declining: Some(dice.bits()), refusing: None }
    }

    pub(crate) fn refusing(dice: &mut Dice) -> Self {
        Self { declining: None, refusing: Some(dice.bits()) }
    }

    fn declines(self, span: Span) -> bool {
        self.declining.is_some_and(|salt| scramble(salt ^ span.start()).is_multiple_of(3))
    }

    fn consent(self, occasion: u64) -> Result<(), Refusal> {
        let refuses =
            self.refusing.is_some_and(|salt| scramble(salt ^ occasion).is_multiple_of(16));
        if refuses { Err("refused on a whim") } else { Ok(()) }
    }

    /// What is left of a whole trace once these whims have declined their share.
    pub(crate) fn prune(self, mut trace: &[(Step, Span)]) -> Trace {
        let mut kept = Trace::new();
        while let [first @ (step, span), rest @ ..] = trace {
            trace = match step {
                Step::Key(_) if self.declines(*span) => &rest[first_value(rest).len()..],
                _ if step.begins() && self.declines(*span) => {
                    kept.push(first.clone());
                    &trace[first_value(trace).len() - 1..]
                }
                _ => {
                    kept.push(first.clone());
                    rest
                }
            };
        }
        kept
    }
}

type Refusal = &'static str;
type Made = Result<Span, Refusal>;

/// The outcome of the plainest way to parse, which the others are held to.
pub(crate) fn record(text: &[u8], options: &Options) -> Outcome {
    parse_with(text, Recorder::default(), options).map_err(Error::into_untyped)
}

/// The steps of a piece of some text. Spaces keep its first bytes from being taken for those of a file,
/// which tell its encoding.
pub(crate) fn record_piece(piece: &[u8], options: &Options) -> Result<Vec<Step>, Error> {
    record(&[b"  ", piece].concat(), &options::unlimited(options)).map(steps)
}

impl Recorder {
    pub(crate) fn with(whims: Whims) -> Self {
        Self { whims, ..Self::default() }
    }

    // Out of line, since the parser inlines a builder's methods many times over.
    #[inline(never)]
    fn lend(&mut self, step: Step, span: Span) -> Made {
        self.whims.consent(span.start())?;
        self.trace.push((step, span));
        self.lent += 1;
        Ok(span)
    }

    #[inline(never)]
    fn take_back(&mut self) {
        self.lent = self.lent.checked_sub(1).expect("more came back than was made");
    }

    fn adopt(&mut self, value: Span) -> Result<(), Refusal> {
        self.take_back();
        self.whims.consent(!value.start())
    }
}

impl<'a> Builder<'a> for Recorder {
    type Value = Span;
    type Array = Span;
    type Object = Span;
    type Key = Span;
    type Output = Trace;
    type Error = Refusal;

    fn null(&mut self, span: Span) -> Made {
        self.lend(Step::Null, span)
    }

    fn boolean(&mut self, value: bool, span: Span) -> Made {
        self.lend(Step::Bool(value), span)
    }

    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Made {
        self.lend(Step::number(number), span)
    }

    fn string(&mut self, string: Str<'a, '_>, span: Span) -> Made {
        self.lend(Step::String(string.into()), span)
    }

    fn begin_array(&mut self, span: Span) -> Made {
        self.lend(Step::BeginArray, span)
    }

    fn element(&mut self, _: &mut Span, value: Span) -> Result<(), Refusal> {
        self.adopt(value)
    }

    fn end_array(&mut self, _: Span, span: Span) -> Made {
        self.take_back();
        self.lend(Step::EndArray, span)
    }

    fn begin_object(&mut self, span: Span) -> Made {
        self.lend(Step::BeginObject, span)
    }

    fn key(&mut self, _: &mut Span, key: Str<'a, '_>, span: Span) -> Made {
        self.whims.consent(span.start())?;
        self.trace.push((Step::Key(key.into()), span));
        Ok(span)
    }

    fn member(&mut self, _: &mut Span, key: Span, value: Span) -> Result<(), Refusal> {
        assert!(key.start() <= value.start(), "a value was given a later key");
        self.adopt(value)
    }

    fn end_object(&mut self, _: Span, span: Span) -> Made {
        self.take_back();
        self.lend(Step::EndObject, span)
    }

    fn finish(&mut self, root: Span) -> Result<Trace, Refusal> {
        self.adopt(root)?;
        assert_eq!(self.lent, 0, "the document ended with parts left over");
        Ok(std::mem::take(&mut self.trace))
    }

    fn declines_array(&mut self, array: &Span) -> bool {
        self.whims.declines(*array)
    }

    fn declines_object(&mut self, object: &Span) -> bool {
        self.whims.declines(*object)
    }

    fn declines_member(&mut self, _: &Span, key: &Span) -> bool {
        self.whims.declines(*key)
    }

    fn retract_key(&mut self, _: &mut Span, key: Span) {
        let last = self.trace.pop();
        assert!(matches!(last, Some((Step::Key(_), span)) if span == key), "retracted {last:?}");
    }

    fn discard_value(&mut self, _: Span) {
        self.take_back();
    }

    fn discard_array(&mut self, _: Span) {
        self.take_back();
    }

    fn discard_object(&mut self, _: Span) {
        self.take_back();
    }

    fn abandon(&mut self) {
        assert_eq!(self.lent, 0, "a failure did not hand everything back");
        self.trace.clear();
    }
}
