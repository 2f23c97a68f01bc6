//! Holds the ways of reading part of a document to the trace of all of it.

use stackjson::{Error, Options, Pull, Reader, Records, Source, Span};

use crate::dice::Dice;
use crate::layout::Trickle;
use crate::recorder::{Recorder, Whims};
use crate::trace::{Outcome, Step, Trace, child_pointer, children, first_value};

/// What one call on a `Pull` gave.
#[derive(Debug, PartialEq)]
enum Move {
    Event(Option<(Step, Span)>),
    Skip(bool),
    Build(Option<Trace>),
}

/// Takes events, skips, builds and refuses in any order.
pub(super) fn check_walk<'a>(mut pull: Pull<impl Source<'a>>, whole: &Outcome, dice: &mut Dice) {
    let mut rest = whole.as_deref().unwrap_or_default();
    let choices = dice.pick(&[3, 8, 1000]);
    loop {
        let made = match dice.below(choices) {
            0 => pull.skip_value().map(Move::Skip),
            1 => {
                pull.build_value(Recorder::default()).map(Move::Build).map_err(Error::into_untyped)
            }
            2 if choices > 3 => match pull.build_value(Recorder::with(Whims::refusing(dice))) {
                Err(error) if error.builder_error().is_some() => Ok(Move::Skip(true)),
                built => built.map(Move::Build).map_err(Error::into_untyped),
            },
            _ => next_step(&mut pull).map(Move::Event),
        };
        match (made, whole) {
            (Err(error), _) => {
                assert_eq!(Err(&error), whole.as_ref(), "pulled");
                return assert_eq!(pull.next_event(), Err(error), "an error lasts");
            }
            (Ok(Move::Event(None)), _) => {
                return assert!(whole.is_ok() && rest.is_empty(), "pulling ended, for {whole:?}");
            }
            (Ok(made), Ok(_)) => assert_eq!(made, foretell(&made, &mut rest)),
            (Ok(_), Err(_)) => {}
        }
    }
}

fn next_step<'a>(pull: &mut Pull<impl Source<'a>>) -> Result<Option<(Step, Span)>, Error> {
    let step = pull.next_event()?.map(Step::event);
    Ok(step.map(|step| (step, pull.span())))
}

/// What the same call should give, where `rest` is still to be read.
fn foretell(made: &Move, rest: &mut &[(Step, Span)]) -> Move {
    if let Move::Event(_) = made {
        return Move::Event(rest.split_off_first().cloned());
    }
    if let [(Step::Key(_), _), after @ ..] = rest {
        *rest = after;
    }
    let value = match rest.first() {
        Some((step, _)) if !step.ends() => rest.split_off(..first_value(rest).len()),
        _ => rest.split_off_first().and(None),
    };
    match made {
        Move::Skip(_) => Move::Skip(value.is_some()),
        _ => Move::Build(value.map(<[_]>::to_vec)),
    }
}

/// Selects the values at a pointer, or their children, from a slice and from a reader.
pub(super) fn check_selection(text: &[u8], options: &Options, whole: &Outcome, dice: &mut Dice) {
    let (pointer, matches) = match whole {
        Ok(trace) => wander(trace, dice),
        Err(error) => (error.path().to_owned(), Vec::new()),
    };
    let of_children = dice.one_in(2);
    let selected = select(Records::document(text, options), &pointer, of_children);
    let reader = Reader::new(Trickle::new(text, dice));
    let read = select(Records::document(reader, options), &pointer, of_children);
    assert_eq!(read, selected, "at {pointer:?}");
    if whole.is_err() {
        return assert_eq!(selected.last(), Some(whole), "at {pointer:?}");
    }

    let expected = matches.into_iter().flat_map(|value| match of_children {
        false => vec![Some(value)],
        true if value.len() == 1 => vec![None],
        true => children(value).into_iter().map(|(_, child)| Some(child)).collect(),
    });
    let is_expected = selected.iter().map(|record| record.as_deref().ok()).eq(expected);
    assert!(is_expected, "{pointer:?} gave {selected:?}");
}

fn select<'a>(records: Records<impl Source<'a>>, pointer: &str, of_children: bool) -> Vec<Outcome> {
    let records =
        if of_children { records.select_children(pointer) } else { records.select(pointer) };
    let built = records.expect("the pointer is valid").build(Recorder::default());
    built.map(|record| record.map_err(Error::into_untyped)).collect()
}

/// A pointer that mostly leads somewhere, and every value at it.
fn wander<'t>(trace: &'t Trace, dice: &mut Dice) -> (String, Vec<&'t [(Step, Span)]>) {
    let (mut pointer, mut matches) = (String::new(), vec![&trace[..]]);
    for _ in 0..dice.below(4) {
        let below: Vec<_> = matches.into_iter().flat_map(children).collect();
        let stray = dice.pick(&["0", "00", "-", ""]);
        let name = below.get(dice.below(below.len() + 1)).map_or(stray, |(name, _)| name);
        pointer = child_pointer(&pointer, name);
        matches =
            below.iter().filter(|(other, _)| other == name).map(|&(_, child)| child).collect();
    }
    (pointer, matches)
}
