//! `check_refusing_builder` lets through the refusals that it is told to, and nothing else.

use std::cell::Cell;

use stackjson::{Event, from_fn};
use stackjson_fuzz::Case;
use stackjson_fuzz::serde_json::{Value as Json, json};

/// Checks a builder that refuses the events that `is_refused` picks, and gives the refused values.
fn refused(text: &str, is_refused: fn(&Event<'_, '_>) -> bool) -> Vec<Json> {
    let make = || from_fn(move |event, _| if is_refused(&event) { Err(()) } else { Ok(()) });
    let mut values = Vec::new();
    let may_refuse = |(): &(), value: &Json| {
        values.push(value.clone());
        !value.is_boolean()
    };
    Case::new(text.as_bytes()).check_refusing_builder(make, may_refuse, |(), _| {});
    values.dedup();
    values
}

#[test]
fn the_user_is_shown_the_value_that_was_refused() {
    let text = r#"{"a": [null, {"b": 1}], "a": 2}"#;
    assert_eq!(refused(text, |event| *event == Event::Null), [Json::Null]);
    assert_eq!(refused(text, |event| *event == Event::BeginArray), [json!([null, {"b": 1}])]);
    assert_eq!(refused(text, |event| *event == Event::EndObject), [json!({"b": 1})]);
    assert_eq!(refused(text, |event| matches!(event, Event::Key(_))), [json!("a")]);
    assert!(refused("[null,]", |event| *event == Event::Null).is_empty());
}

#[test]
#[should_panic = "refused true"]
fn any_other_refusal_is_a_finding() {
    refused("[true]", |event| *event == Event::Bool(true));
}

#[test]
#[should_panic = "after a failure"]
fn a_builder_that_stays_broken_is_a_finding() {
    let make = || {
        let is_broken = Cell::new(false);
        from_fn(move |event, _| {
            is_broken.set(is_broken.get() || event == Event::Null);
            if is_broken.get() { Err(()) } else { Ok(()) }
        })
    };
    Case::new(b"[null]").check_refusing_builder(make, |(), value| value.is_null(), |(), _| {});
}

#[test]
fn the_checks_pass_on_generated_input() {
    stackjson_fuzz::run_samples(30);
}

#[test]
#[should_panic = "never came back"]
fn a_value_that_is_dropped_is_a_finding() {
    use stackjson::{Builder, Span};
    let mut ledger = stackjson_fuzz::Ledger::new(stackjson::ValueBuilder::new());
    drop(ledger.null(Span::default()));
    ledger.abandon();
}
