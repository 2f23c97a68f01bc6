use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use stackjson::{Options, Value, from_reader_with, from_slice_with};

use crate::dice::Dice;
use crate::layout::{self, Trickle};
use crate::recorder::Recorder;
use crate::trace::Step;
use crate::{assert_same, generate, options, oracle, rules};

/// Decoding into Rust types and encoding them again, against serde_json.
pub fn typed(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = &layout::shift(&generate::text_from(data, dice), dice)[..];
    let options = rules::typed_depth(options::strict(dice)).exact_numbers(dice.one_in(4));
    let trial = Trial { text, options, is_json: oracle::judge(text).is_ok() };

    trial.compare::<Shape>(dice);
    trial.compare::<serde_json::Value>(dice);
    check_exact_numbers(text, &trial.options);
    let borrowed = from_slice_with::<Vec<&str>>(text, &trial.options);
    assert_eq!(borrowed.ok(), trial.expected());
}

/// Under `arbitrary_precision`, every number of a `Value` keeps its quantity inside serde's buffer.
fn check_exact_numbers(text: &[u8], options: &Options) {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Only(Value),
    }
    let options = &options.clone().exact_numbers(false).arbitrary_precision(true);
    let Ok(Buffered::Only(buffered)) = from_slice_with(text, options) else { return };
    let direct = from_slice_with::<Value>(text, options).expect("it needs no buffer");
    let expected = oracle::judge(text).expect("the options are strict");
    // serde_json would round these, so they are looked for in the text.
    let plain = Value::parse(text).expect("it has been decoded").replay(Recorder::default());
    let long_integers: Vec<_> = (plain.into_iter().flatten())
        .filter_map(|(step, _)| if let Step::Spelling(text) = step { Some(text) } else { None })
        .filter(|text| !text.contains(['e', 'E', '.']) && !text.ends_with('0'))
        .collect();
    for value in [buffered, direct] {
        let written = stackjson::to_string(&value).expect("the numbers are finite");
        assert_same(&oracle::judge(written.as_bytes()).expect("JSON was written"), &expected);
        assert!(
            long_integers.iter().all(|digits| written.contains(digits)),
            "{written} is rounded"
        );
    }
}

struct Trial<'t> {
    text: &'t [u8],
    options: Options,
    is_json: bool,
}

impl<'t> Trial<'t> {
    fn expected<T: Deserialize<'t>>(&self) -> Option<T> {
        let value = serde_json::from_slice(rules::byte_order_mark(self.text)).ok();
        rules::skipped_values(value, self.is_json)
    }

    fn compare<T: DeserializeOwned + Serialize + Debug>(&self, dice: &mut Dice) {
        // `Debug` tells the two zeros apart, which `PartialEq` does not.
        let ours = from_slice_with::<T>(self.text, &self.options);
        let shown = format!("{:?}", ours.as_ref().ok());
        assert_eq!(shown, format!("{:?}", self.expected::<T>()), "{:?}", ours.err());

        let read = from_reader_with::<_, T>(Trickle::new(self.text, dice), &self.options);
        assert_eq!(format!("{:?}", read.as_ref().ok()), shown, "from a reader");
        assert_eq!(read.as_ref().err(), ours.as_ref().err(), "from a reader");

        let Ok(value) = ours else { return };
        assert_eq!(stackjson::to_string(&value).ok(), serde_json::to_string(&value).ok());
        assert_eq!(stackjson::to_vec_pretty(&value).ok(), serde_json::to_vec_pretty(&value).ok());
        let mut written = Vec::new();
        let result = value.serialize(&mut stackjson::Serializer::pretty(&mut written));
        assert_eq!(result.ok().map(|()| written), serde_json::to_vec_pretty(&value).ok());
    }
}

/// All of serde's data model, under names so short that a mutation can move between them.
#[derive(Debug, Deserialize, Serialize)]
enum Shape {
    A,
    B(bool),
    C(char),
    D(f64),
    E(Vec<Tagged>),
    F(f32),
    G(Vec<Adjacent>),
    H(Vec<Untagged>),
    I(i8, i16, i32, i64),
    J(i128),
    K(Box<Keys>),
    L(Vec<Shape>),
    M(Flattened),
    N(Unit, Newtype, ()),
    O(Option<Box<Shape>>),
    P([u8; 2]),
    Q(Closed),
    R { a: u8, b: Option<String> },
    S(String),
    T(#[serde(skip_serializing)] IgnoredAny, u8),
    U(u8, u16, u32, u64),
    V(u128),
    W(std::ffi::CString),
    X(Pair),
}

#[derive(Debug, Deserialize, Serialize)]
struct Unit;

#[derive(Debug, Deserialize, Serialize)]
struct Pair(u8, bool);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
struct Newtype(i64);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
enum Letter {
    A,
    B,
}

#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
struct Keys {
    b: BTreeMap<bool, u8>,
    c: BTreeMap<char, u8>,
    e: BTreeMap<Letter, u8>,
    i: BTreeMap<Newtype, u8>,
    j: BTreeMap<i128, u8>,
    o: BTreeMap<Option<u8>, u8>,
    s: BTreeMap<String, Shape>,
    u: BTreeMap<u8, u8>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Closed {
    a: i8,
}

#[derive(Debug, Deserialize, Serialize)]
struct Flattened {
    a: u8,
    #[serde(flatten)]
    rest: BTreeMap<String, f64>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "t")]
enum Tagged {
    A,
    B { a: f32 },
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    A,
    B(u8, f64),
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(untagged)]
enum Untagged {
    Integer(i64),
    Float(f64),
    Text(String),
    Pair(bool, Letter),
    Nothing,
}
