use std::collections::HashSet;

use serde::de::IgnoredAny;
use stackjson::{
    Document, Error, ErrorKind, Options, Pull, Push, Span, from_slice_with, parse_with,
    validate_with,
};

use crate::dice::Dice;
use crate::recorder::{Recorder, Whims, record};
use crate::trace::Step;
use crate::{generate, layout, options};

/// Where the limits on depth, values and duplicate keys are reported, against a plain count. Keys are
/// chosen to defeat the duplicate check's shortcut.
pub fn limits(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = if dice.one_in(2) {
        similar_keys(&mut Dice::scripted(data))
    } else {
        generate::text_from(data, dice)
    };
    let text = &layout::shift(&text, dice)[..];
    let lenient = options::switched(dice).reject_duplicates(false);
    let Ok(trace) = record(text, &lenient) else { return };
    // serde_json cannot judge the strings of JSON5, which have a target of their own.
    if let Ok(trace) = record(text, &lenient.clone().allow_json5(false)) {
        check_strings(text, &trace);
    }

    let max_depth = if dice.one_in(4) { dice.below(6) } else { 1024 };
    let max_values = if dice.one_in(4) { dice.below(trace.len() + 1) as u64 } else { u64::MAX };
    let options = &lenient.max_depth(max_depth).max_values(max_values).reject_duplicates(true);
    let error = match dice.below(6) {
        0 => validate_with(text, options).err(),
        1 => Document::parse_with(text, options).err(),
        2 => from_slice_with::<IgnoredAny>(text, options).err(),
        3 => parse_with(text, Recorder::with(Whims::declining(dice)), options)
            .err()
            .map(Error::into_untyped),
        4 => layout::feed(&layout::cut(text, dice), (), options).and_then(Push::finish).err(),
        _ => pull_all(text, options).err(),
    };
    match (error, first_breach(&trace, max_depth, max_values)) {
        (Some(error), Some((offset, kinds)))
            if error.offset() == offset && kinds.contains(&error.kind()) => {}
        (None, None) => {}
        (error, expected) => panic!("{error:?} should be {expected:?}, with {options:?}"),
    }
}

fn pull_all(text: &[u8], options: &Options) -> Result<(), Error> {
    let mut pull = Pull::with_options(text, options);
    while pull.next_event()?.is_some() {}
    Ok(())
}

/// The offset of the first token that passes any limit, and which it passes.
fn first_breach(
    trace: &[(Step, Span)],
    max_depth: usize,
    max_values: u64,
) -> Option<(u64, Vec<ErrorKind>)> {
    let (mut open, mut values) = (Vec::<HashSet<&str>>::new(), 0);
    trace.iter().find_map(|(step, span)| {
        let mut kinds = Vec::new();
        if let Step::Key(key) = step {
            kinds.extend((!open.last_mut()?.insert(key)).then_some(ErrorKind::DuplicateKey));
        } else if step.ends() {
            open.pop();
        } else {
            values += 1;
            open.extend(step.begins().then(HashSet::new));
            kinds.extend((values > max_values).then_some(ErrorKind::ValueLimit));
            kinds.extend((open.len() > max_depth).then_some(ErrorKind::DepthLimit));
        }
        (!kinds.is_empty()).then_some((span.start(), kinds))
    })
}

/// Nested objects with many keys that are alike at both ends, and few that are equal.
fn similar_keys(dice: &mut Dice) -> Vec<u8> {
    let (before, after) =
        ("p".repeat(dice.pick(&[0, 3, 8, 16])), "s".repeat(dice.pick(&[0, 3, 8, 20])));
    let is_echoed = dice.one_in(2);
    let (mut text, mut closers, mut fresh) = (String::from("{"), vec!["\"\":0}"], 0);
    for _ in 0..dice.pick(&[5, 20, 70, 200]) {
        fresh += 1;
        let number = if dice.below(64) == 63 { dice.below(fresh) } else { fresh };
        let middle = if dice.below(16) == 15 { r"\u006d" } else { "m" };
        // Two equal words in the middle of a key cancel each other in its fingerprint.
        let echo = if is_echoed { format!("m{number:07}") } else { String::new() };
        text += &format!("\"{before}{middle}{number:07}{echo}{after}\":");
        match dice.below(12) {
            9 => closers.push("\"\":0},"),
            10 => closers.push("\"\":0},{}],"),
            choice => {
                text += "0,";
                text.extend((choice == 11 && closers.len() > 1).then(|| closers.pop()).flatten());
                continue;
            }
        }
        text += if closers.last().is_some_and(|closer| closer.contains(']')) { "[{" } else { "{" };
    }
    text.extend(closers.into_iter().rev());
    text.into_bytes()
}

/// A string with raw control characters means what it does with them escaped.
fn check_strings(text: &[u8], trace: &[(Step, Span)]) {
    for (step, span) in trace {
        let (Step::String(ours) | Step::Key(ours)) = step else { continue };
        let token = String::from_utf8_lossy(&text[span.range()]);
        if token.contains(|character| character < ' ') {
            let escape =
                |c: char| if c < ' ' { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
            let escaped: String = token.chars().map(escape).collect();
            // serde_json refuses half of a surrogate pair, which another option may have let in.
            let expected = serde_json::from_str::<String>(&escaped);
            assert!(
                expected.map_or(ours.contains('\u{FFFD}'), |expected| expected == *ours),
                "{token:?}"
            );
        }
    }
}
