use stackjson::{Document, Value, validate_with};

use crate::dice::Dice;
use crate::generate::Twins;
use crate::recorder::{Recorder, record};
use crate::trace::{Trace, to_json};
use crate::{Case, assert_same, generate, layout, options, oracle};

/// Accepting or refusing any bytes, and their value, against `serde_json::Value`.
pub fn differential(data: &[u8]) {
    let (case, dice) = (Case::new(data), &mut Dice::seeded(data));
    let (text, options) = (&case.shifted[..], &options::strict(dice));
    let error = validate_with(text, options).err();
    assert_eq!(error.is_none(), case.verdict.is_ok(), "{error:?}");

    // One builder an input is enough, as inputs that differ in one byte draw different ones.
    let replayed = match dice.below(3) {
        0 => Value::parse_with(text, options).map(|value| value.replay(Recorder::default())),
        1 => Document::parse_with(text, options).map(|tree| tree.replay(Recorder::default())),
        _ => {
            let compare = |trace: Trace, expected: &_| assert_same(&to_json(&trace), expected);
            return case.check_builder(Recorder::default, compare);
        }
    };
    match (replayed, &case.verdict) {
        (Ok(Ok(trace)), Ok(expected)) => assert_same(&to_json(&trace), expected),
        (replayed, _) => assert_eq!(replayed.err(), error),
    }
}

/// The same comparison on a generated document, and again after each of a few small edits. With
/// comments and trailing commas added, it must need just those options, and keep its value.
pub fn generated(data: &[u8]) {
    let twins = generate::document(&mut Dice::scripted(data));
    let dice = &mut Dice::seeded(data);
    check_relaxed(&twins, dice);

    let mut text = twins.strict.into_bytes();
    differential(&text);
    for _ in 0..2 {
        generate::damage(&mut text, dice);
        differential(&text);
    }
}

/// serde_json has no such options, but the generator knows which of them a text needs.
fn check_relaxed(twins: &Twins, dice: &mut Dice) {
    let (comments, commas) = (!dice.one_in(4), !dice.one_in(4));
    let options = options::strict(dice).allow_comments(comments).allow_trailing_commas(commas);
    let is_allowed = (comments || !twins.has_comment) && (commas || !twins.has_trailing_comma);
    let expected = oracle::judge(twins.strict.as_bytes()).ok().filter(|_| is_allowed);
    match (record(&layout::shift(twins.relaxed.as_bytes(), dice), &options), expected) {
        (Ok(trace), Some(expected)) => assert_same(&to_json(&trace), &expected),
        (Err(error), None) => assert!(!is_allowed || error.is_limit(), "{error:?}"),
        (ours, _) => panic!("{:?} gave {ours:?}, with {options:?}", twins.relaxed),
    }
}
