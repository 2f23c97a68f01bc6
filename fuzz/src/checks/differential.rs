use stackjson::{Document, Value, validate};

use crate::dice::Dice;
use crate::generate::Twins;
use crate::recorder::{Recorder, record};
use crate::trace::to_json;
use crate::{Case, assert_same, generate, layout, options, oracle};

/// Accepting or refusing any bytes, and their value, against `serde_json::Value`.
pub fn differential(data: &[u8]) {
    let error = validate(data).err();
    assert_eq!(error.is_none(), oracle::judge(data).is_ok(), "{error:?}");
    let (value, document) = (Value::parse(data), Document::parse(data));
    assert_eq!(value.as_ref().err(), error.as_ref());
    assert_eq!(document.as_ref().err(), error.as_ref());

    let trees = [
        value.map(|value| value.replay(Recorder::default())),
        document.map(|document| document.replay(Recorder::default())),
    ];
    Case::new(data).check_builder(Recorder::default, |trace, expected| {
        for trace in trees.iter().flatten().flatten().chain([&trace]) {
            assert_same(&to_json(trace), expected);
        }
    });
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
