//! Input that is cut off, against what the documentation says is left of it.

use stackjson::{Error, ErrorKind, Options, Partial, Push, Span, parse_partial_with};

use crate::dice::Dice;
use crate::recorder::{Recorder, Whims, record};
use crate::trace::{Step, steps};
use crate::{layout, options, rules};

pub(super) fn check_any_text(text: &[u8], dice: &mut Dice) {
    let options = &options::any(text.len(), dice);
    let whims = Whims::any(dice);
    let pushed = layout::feed(&layout::cut(text, dice), Recorder::with(whims), options);
    let whole = parse_partial_with(text, Recorder::with(whims), options);
    assert_eq!(pushed.and_then(Push::finish_partial), whole, "with {options:?}");

    let partial = parse_partial_with(text, Recorder::default(), options);
    match (partial.map_err(Error::into_untyped), record(text, options)) {
        (Ok(partial), Ok(trace)) => {
            assert_eq!((partial.is_complete(), partial.into_value()), (true, Some(trace)));
        }
        (Ok(partial), Err(error)) => {
            let is_in_character = error.kind() == ErrorKind::InvalidUtf8
                && str::from_utf8(text).is_err_and(|error| error.error_len().is_none());
            assert!(!partial.is_complete() && (error.is_eof() || is_in_character), "{error:?}");
        }
        // The token that is cut counts as a value only here, and may be one too many.
        (Err(error), Err(_)) if error.kind() == ErrorKind::ValueLimit => {}
        (Err(error), outcome) => assert!(!error.is_eof() && outcome == Err(error)),
    }
}

pub(super) fn check_prefix(text: &[u8], dice: &mut Dice) {
    let text = rules::byte_order_mark(text);
    let options = &options::strict(dice);
    let Ok(trace) = record(text, options) else { return };
    let (_, span) = trace[dice.below(trace.len())];
    let prefix = &text[..span.range().start + dice.below(span.range().len() + 1)];

    let partial = parse_partial_with(prefix, Recorder::default(), options);
    let partial = partial.map(Partial::into_value).expect("a prefix of JSON is no error");
    let expected = remains(prefix, &trace, options);
    assert_eq!(partial.map(steps).unwrap_or_default(), expected, "cut at {}", prefix.len());
}

/// What `prefix` holds of the document that gave `trace`, with its containers closed.
fn remains(prefix: &[u8], trace: &[(Step, Span)], options: &Options) -> Vec<Step> {
    let (mut kept, mut closers) = (Vec::new(), Vec::new());
    for (step, span) in trace.iter().take_while(|(_, span)| span.range().start < prefix.len()) {
        match step {
            Step::BeginArray => closers.push(Step::EndArray),
            Step::BeginObject => closers.push(Step::EndObject),
            Step::EndArray | Step::EndObject => drop(closers.pop()),
            _ => {}
        }
        let token = &prefix[span.range().start..];
        kept.extend(match step {
            _ if span.range().end <= prefix.len() => Some(step.clone()),
            Step::Key(_) => None,
            Step::String(_) => longest_value(token, b"\"", options),
            _ => longest_value(token, b"", options),
        });
    }
    kept.pop_if(|step| matches!(step, Step::Key(_)));
    kept.into_iter().chain(closers.into_iter().rev()).collect()
}

/// The value of the longest start of `token` that is valid once `ending` follows it.
fn longest_value(token: &[u8], ending: &[u8], options: &Options) -> Option<Step> {
    let close = |len| record(&[&token[..len], ending].concat(), options).ok();
    (1..=token.len()).rev().find_map(close).and_then(|trace| steps(trace).pop())
}
