//! The comparison of any builder with serde_json.

use std::fmt::Debug;

use serde_json::Value as Json;
use stackjson::{Builder, Error, Options, Push, parse, parse_with};

use crate::dice::Dice;
use crate::ledger::Ledger;
use crate::recorder::record;
use crate::trace::{first_value, to_json};
use crate::ways::on_small_stack;
use crate::{layout, options, oracle};

/// What a builder is given after a failure. Few models refuse all of them.
const PROBES: [&str; 3] = [r#"{"a":[1,2],"b":{"c":"d"}}"#, r#"[{"a":true},{"b":0.5}]"#, "7"];

/// One input from the fuzzer, and serde_json's verdict on it.
///
/// It owns the text, so that a builder's strings may borrow from it.
#[derive(Debug)]
pub struct Case {
    bare: Vec<u8>,
    pub(crate) shifted: Vec<u8>,
    pub(crate) verdict: Result<Json, String>,
}

#[derive(Clone, Copy, Debug)]
enum Way {
    Whole,
    Shifted,
    InChunks,
}

const WAYS: [Way; 3] = [Way::Whole, Way::Shifted, Way::InChunks];

impl Case {
    /// Asks serde_json about `data`.
    pub fn new(data: &[u8]) -> Self {
        let shifted = layout::shift(data, &mut Dice::seeded(data));
        Self { bare: data.to_vec(), shifted, verdict: oracle::judge(data) }
    }

    /// Parses the input into builders from `make`: as it is, moved across the scanner's edges, and
    /// in chunks. `compare` gets each output along with serde_json's value, and should panic if they
    /// disagree.
    ///
    /// # Panics
    ///
    /// If one side accepts the input and the other does not, or something that the builder has made
    /// does not come back to it.
    pub fn check_builder<'a, B: Builder<'a, Error: Debug>>(
        &'a self,
        mut make: impl FnMut() -> B,
        mut compare: impl FnMut(B::Output, &Json),
    ) {
        for way in WAYS {
            self.judge(way, self.parse(way, make()), &mut compare);
        }
    }

    /// Like [`check_builder`](Self::check_builder), for a builder whose model cannot hold all of JSON.
    ///
    /// When the builder refuses valid JSON, `may_refuse` gets its error and the value at which it
    /// failed, and says whether that is allowed. A key counts as a string, and a failure in `finish` is
    /// at the root.
    ///
    /// After any failure the same builder is given another small document, as it would be in JSON
    /// Lines. It has to treat that as a new builder does, and `compare` gets the output.
    ///
    /// # Panics
    ///
    /// If the two sides disagree other than by such a refusal, or a failure has left its mark.
    pub fn check_refusing_builder<'a, B: Builder<'a, Error: Debug>>(
        &'a self,
        mut make: impl FnMut() -> B,
        mut may_refuse: impl FnMut(&B::Error, &Json) -> bool,
        mut compare: impl FnMut(B::Output, &Json),
    ) {
        for (way, first_probe) in WAYS.into_iter().zip(self.bare.len()..) {
            let mut builder = make();
            let outcome = self.parse(way, &mut builder);
            let has_failed = outcome.is_err();
            if let (Err(error), Ok(_)) = (&outcome, &self.verdict)
                && let Some(refusal) = error.builder_error()
            {
                let value = value_at(self.text(way), error.offset());
                assert!(may_refuse(refusal, &value), "{way:?}: refused {value}, with {error:?}");
            } else {
                self.judge(way, outcome, &mut compare);
            }

            // The first document that the builder accepts would hide any mark from the next.
            let mut probes = PROBES.into_iter().cycle().skip(first_probe % 3).take(3);
            if has_failed && let Some(probe) = probes.find(|&probe| parse(probe, make()).is_ok()) {
                let output = parse(probe, &mut builder).unwrap_or_else(|error| {
                    panic!("{way:?}: after a failure, the builder refused {probe}, with {error:?}")
                });
                compare(output, &oracle::judge(probe.as_bytes()).expect("a probe is JSON"));
            }
        }
    }

    /// For about one input in sixteen, parses 10,000 levels on a stack of 64 KiB, with the input after
    /// them. The deep value is kept, or is left over by a repeated key, by a cut or by whatever the
    /// input has in it. `dispose` gets any output, and has to drop it without recursion.
    ///
    /// A builder that recurses or drops a deep value overflows the stack, which ends the process.
    ///
    /// # Panics
    ///
    /// If something that the builder has made does not come back to it.
    pub fn check_depth<B: Builder<'static>>(
        &self,
        make: impl Fn() -> B + Sync,
        dispose: impl Fn(B::Output) + Sync,
    ) {
        let dice = &mut Dice::seeded(&self.bare);
        if !dice.one_in(16) {
            return;
        }
        // The levels have nothing in them that a model is likely to refuse.
        let levels = dice.pick(&[["[", "]"], ["{\"k\":", "}"], ["[1,{\"\":", "}]"]]);
        let deep = levels.map(|text| text.repeat(10_000)).join("1");
        let [before, between, after] = dice.pick(&[
            ["[", ",", "]"],
            ["{\"a\":", ",\"b\":", "}"],
            ["{\"a\":", ",\"a\":", "}"],
            ["", " ", ""],
        ]);
        let last = if dice.one_in(2) { &self.bare[..] } else { b"1" };
        let mut text =
            [before.as_bytes(), deep.as_bytes(), between.as_bytes(), last, after.as_bytes()]
                .concat();
        text.truncate(text.len() - dice.pick(&[0, 0, 1, 100]));
        let options = options::unlimited(&options::strict(dice));
        on_small_stack(&self.bare, || {
            let built =
                layout::feed(&[&text], Ledger::new(make()), &options).and_then(Push::finish);
            built.into_iter().for_each(&dispose);
        });
    }

    fn text(&self, way: Way) -> &[u8] {
        if let Way::Whole = way { &self.bare } else { &self.shifted }
    }

    fn parse<'a, B: Builder<'a>>(&'a self, way: Way, builder: B) -> Outcome<'a, B> {
        let dice = &mut Dice::seeded(&self.bare);
        let (text, options) = (self.text(way), &options::strict(dice));
        match way {
            Way::Whole | Way::Shifted => parse_with(text, builder, options),
            Way::InChunks => layout::feed(&layout::cut(text, dice), Ledger::new(builder), options)
                .and_then(Push::finish),
        }
    }

    fn judge<T>(
        &self,
        way: Way,
        outcome: Result<T, Error<impl Debug>>,
        compare: impl FnOnce(T, &Json),
    ) {
        match (outcome, &self.verdict) {
            (Ok(output), Ok(expected)) => compare(output, expected),
            (Ok(_), Err(reason)) => panic!("{way:?}: accepted, though {reason}"),
            (Err(error), Ok(_)) => panic!("{way:?}: serde_json accepts this, but {error:?}"),
            (Err(_), Err(_)) => {}
        }
    }
}

type Outcome<'a, B> = Result<<B as Builder<'a>>::Output, Error<<B as Builder<'a>>::Error>>;

/// The value of valid text whose first or last token starts at `offset`, or else the root.
fn value_at(text: &[u8], offset: u64) -> Json {
    let trace = record(text, &Options::new()).expect("serde_json accepts this");
    let mut open = Vec::new();
    for (index, (step, span)) in trace.iter().enumerate() {
        open.extend(step.begins().then_some(index));
        let first = open.pop_if(|_| step.ends()).unwrap_or(index);
        if span.start() == offset {
            return to_json(first_value(&trace[first..]));
        }
    }
    to_json(&trace)
}
