use std::convert::Infallible;

use serde::de::IgnoredAny;
use stackjson::{
    Action, CutScalar, DocumentBuilder, Error, Filter, LiveValue, Options, Partial, Path, Push,
    Span, Value, ValueBuilder, from_fn, from_partial_with, parse_partial_with, parse_with,
};

use crate::dice::{Dice, scramble};
use crate::recorder::{Recorder, Whims, record};
use crate::trace::{Outcome, Step, child_pointer, children, depth, steps};
use crate::{generate, layout, options};

/// `Filter` and `from_fn` against a walk over the whole document, and `LiveValue` and `from_partial`
/// against `parse_partial`.
pub fn composed(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = &layout::shift(&generate::text_from(data, dice), dice)[..];
    let options = &options::any(text.len(), dice);
    if dice.one_in(3) {
        return check_live(text, options, dice);
    }
    check_filter(text, options, record(text, options), dice);

    let mut events = Vec::new();
    let handler = from_fn(|event, span| {
        events.push((Step::event(event), span));
        Ok::<_, Infallible>(())
    });
    let handled = parse_with(text, handler, options).map_err(Error::into_untyped);
    assert_eq!(handled.map(|()| events), record(text, options));
}

const REPLACEMENT: &str = r#"{"new":[1,"\n"]}"#;

fn decide(salt: u64, pointer: &str) -> Action {
    match scramble(salt ^ Dice::seeded(pointer.as_bytes()).bits()) % 8 {
        0 => Action::Skip,
        1 => Action::Replace(Value::Null),
        2 => Action::Replace(Value::parse(REPLACEMENT).expect("it is JSON")),
        _ => Action::Keep,
    }
}

/// A path's pointer, which must agree with its parts.
fn pointer_of(path: &Path<'_>) -> String {
    let (pointer, parent) = (path.to_string(), path.parent().expect("the root is not asked about"));
    let name = path.key().map(String::from).xor(path.index().map(|index| index.to_string()));
    assert_eq!(Some(&pointer), name.map(|name| child_pointer(&parent.to_string(), &name)).as_ref());
    assert_eq!(path.depth(), pointer.matches('/').count());
    pointer
}

fn filtered(value: &[(Step, Span)], pointer: &str, salt: u64, out: &mut Vec<Step>) {
    out.push(value[0].0.clone());
    for (name, child) in children(value) {
        let pointer = child_pointer(pointer, &name);
        let action = decide(salt, &pointer);
        if action != Action::Skip && value[0].0 == Step::BeginObject {
            out.push(Step::Key(name));
        }
        match action {
            Action::Keep => filtered(child, &pointer, salt, out),
            Action::Replace(value) => {
                out.extend(value.replay(Recorder::default()).into_iter().flat_map(steps))
            }
            _ => {}
        }
    }
    out.extend(value[1..].last().map(|(closer, _)| closer.clone()));
}

fn check_filter(text: &[u8], options: &Options, whole: Outcome, dice: &mut Dice) {
    let salt = dice.bits();
    let decide = |path: &Path<'_>| decide(salt, &pointer_of(path));
    let expected = whole.map(|trace| {
        let mut kept = Vec::new();
        filtered(&trace, "", salt, &mut kept);
        kept
    });

    // It is used again after a failure, as in JSON Lines.
    let mut filter = Filter::new(Recorder::default(), decide);
    assert!(
        parse_with(dice.pick(&["[{\"a\":", "{\"a\":[1", "[[["]), &mut filter, options).is_err()
    );
    let ours = parse_with(text, &mut filter, options).map_err(Error::into_untyped);
    assert_eq!(ours.map(steps), expected, "with {options:?}");

    // A document lends its buffer for strings, which a filter has to keep from a value that it drops.
    let chunks = layout::cut(text, dice);
    let document = layout::feed(&chunks, Filter::new(DocumentBuilder::new(), decide), options);
    let document = document.and_then(Push::finish).map_err(Error::into_untyped);
    let replayed =
        document.map(|tree| steps(tree.replay(Recorder::default()).expect("it refuses nothing")));
    assert_eq!(replayed, expected, "in chunks, with {options:?}");

    // The recorder checks that it gets back all that it made, wherever it declines or refuses.
    let whims = Whims::any(dice);
    let fussy = || Filter::new(Recorder::with(whims), decide);
    let cut = &text[..dice.below(text.len() + 1)];
    let pushed =
        layout::feed(&layout::cut(cut, dice), fussy(), options).and_then(Push::finish_partial);
    assert_eq!(pushed, parse_partial_with(cut, fussy(), options), "cut off, with {options:?}");
}

fn check_live(text: &[u8], options: &Options, dice: &mut Dice) {
    let partial = |len: usize| {
        parse_partial_with(&text[..len], ValueBuilder::new(), options).map(Partial::into_value)
    };
    // A number of more than 1,024 bytes is allowed to lag.
    let may_lag = text.split(|byte| !b"0123456789+-.eE".contains(byte)).any(|run| run.len() > 1024);
    let (mut live, mut len) = (LiveValue::with_options(options), 0);
    let chunks = layout::cut(text, dice);
    for chunk in &chunks {
        len += chunk.len();
        if let Err(error) = live.feed(chunk) {
            return assert_eq!(Err(error), Value::parse_with(text, options));
        }
        if dice.one_in(chunks.len() / 6 + 1)
            && !may_lag
            && let Ok(expected) = partial(len)
        {
            let shown = |value: Option<&Value>| value.map(|value| format!("{value:?}"));
            assert_eq!(shown(live.value()), shown(expected.as_ref()), "after {len} bytes");
            // As a `Value`, the typed view lacks only a number that is cut.
            if let Ok(cut) = from_partial_with::<Value>(&text[..len], CutScalar::Drop, options)
                && let Ok(Some(view)) = live.decode::<Value>()
            {
                assert!(
                    Some(&view) == live.value()
                        || Some(&view) == cut.as_ref()
                        || has_repeats(&text[..len], options),
                    "{view}"
                );
            }
            assert!(live.decode::<IgnoredAny>().is_ok());
        }
    }
    assert_eq!(live.finish(), Value::parse_with(text, options));

    let len = dice.below(text.len() + 1);
    if let Ok(expected) = partial(len)
        && expected
            .iter()
            .flat_map(|value| value.replay(Recorder::default()))
            .all(|it| depth(&it) < 120)
    {
        assert_eq!(from_partial_with(&text[..len], CutScalar::Keep, options), Ok(expected));
        assert!(from_partial_with::<Value>(&text[..len], CutScalar::Drop, options).is_ok());
    }
}

fn has_repeats(text: &[u8], options: &Options) -> bool {
    parse_partial_with(text, (), &options.clone().reject_duplicates(true)).is_err()
}
