use stackjson::{DocumentRecords, Error, Reader, Records, Source, Span};

use crate::dice::Dice;
use crate::framed::{Framed, Framing, Selector};
use crate::layout::{self, Trickle};
use crate::recorder::{Recorder, Whims, record, record_piece};
use crate::trace::{Outcome, Step, Trace, child_pointer, children, steps};

/// Each framing and selection, from slices, readers and chunks, with builders that refuse.
pub fn framings(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let framed = &Framed::new(data, dice);
    match dice.below(4) {
        0 => check_selection(framed),
        1 => check_refusals(framed, dice),
        2 => check_sources(framed, dice),
        _ => check_documents(framed),
    }
}

/// A record with the path that it answers, its pointer and its span; or an error.
type Located = Result<(Trace, usize, String, Span), Error>;

fn located<'a>(mut records: Records<impl Source<'a>>, whims: Whims) -> Vec<Located> {
    let mut builder = Recorder::with(whims);
    let next = || {
        let record = records.build_next(&mut builder)?.map_err(Error::into_untyped);
        Some(record.map(|trace| (trace, records.path_index(), records.path(), records.span())))
    };
    std::iter::from_fn(next).collect()
}

/// A reader and fed chunks give what the slice does, however few records are taken after each chunk.
fn check_sources(framed: &Framed, dice: &mut Dice) {
    let (text, whims) = (&framed.text[..], Whims::any(dice));
    let whole = located(framed.records(text), whims);
    let read = located(framed.records(Reader::new(Trickle::new(text, dice))), whims);
    assert_eq!(read, whole, "read, for {framed:?}");

    let (mut push, mut fed) = (framed.push_records(Recorder::with(whims)), Vec::new());
    for chunk in layout::cut(text, dice).into_iter().map(Some).chain([None]) {
        let (mut records, wanted) = match chunk {
            Some(chunk) => (push.feed_iter(chunk), dice.pick(&[0, 1, usize::MAX, usize::MAX])),
            None => (push.finish_iter(), usize::MAX),
        };
        for _ in 0..wanted {
            let Some(record) = records.next() else { break };
            let at = records.records();
            let record = record.map(|trace| (trace, at.path_index(), at.path(), at.span()));
            fed.push(record.map_err(Error::into_untyped));
        }
    }
    assert_eq!(fed, whole, "fed, for {framed:?}");
    assert!(push.has_ended() && push.finish().is_empty());
}

/// A record that is refused costs nothing but itself, whichever builder takes the next.
fn check_refusals(framed: &Framed, dice: &mut Dice) {
    let mut records = framed.records(&framed.text[..]);
    let mut next = || {
        let whims = if dice.one_in(2) { Whims::refusing(dice) } else { Whims::any(dice) };
        records.build_next(Recorder::with(whims)).map(|record| (record, whims))
    };
    let mut record = next();
    for expected in framed.outcomes() {
        let (ours, whims) =
            record.unwrap_or_else(|| panic!("{expected:?} is lost, for {framed:?}"));
        record = next();
        let is_refused = ours.as_ref().is_err_and(|error| error.builder_error().is_some());
        if !is_refused {
            let expected = expected.map(|trace| whims.prune(&trace));
            assert_eq!(ours.map_err(Error::into_untyped), expected, "for {framed:?}");
        } else if let (Err(expected), Some((Err(error), _))) = (expected, &record)
            && (error.kind(), error.offset()) == (expected.kind(), expected.offset())
        {
            // The fault was further on in the refused record, and has been met in passing over it.
            record = next();
        }
    }
    assert!(record.is_none(), "{record:?} is extra, for {framed:?}");
}

/// Paths pick what a walk over each whole document does.
fn check_selection(framed: &Framed) {
    let mut ours = located(framed.records(&framed.text[..]), Whims::default()).into_iter();
    let whole_document = [Vec::new()];
    let paths = if framed.paths.is_empty() { &whole_document[..] } else { &framed.paths };
    for document in
        (Framed { paths: Vec::new(), validates_first: false, ..framed.clone() }).outcomes()
    {
        let Ok(trace) = document else {
            // What is selected before a fault comes out, unless it is held back.
            let next = if framed.validates_first { ours.next() } else { ours.find(Result::is_err) };
            assert_eq!(next.and_then(Result::err), document.err(), "for {framed:?}");
            continue;
        };
        let mut expected = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            for (pointer, value) in pick(&trace, path) {
                let span = value[0].1.to(value[value.len() - 1].1);
                expected.push((value.to_vec(), index, pointer, span));
            }
        }
        expected.sort_by_key(|&(_, index, _, span)| (span.start(), index));
        for expected in expected {
            assert_eq!(ours.next(), Some(Ok(expected)), "for {framed:?}");
        }
    }
    assert_eq!(ours.next(), None, "for {framed:?}");
}

fn pick<'t>(root: &'t Trace, path: &[Selector]) -> Vec<(String, &'t [(Step, Span)])> {
    path.iter().fold(vec![(String::new(), &root[..])], |mut values, selector| {
        let mut picked = Vec::new();
        while let Some((pointer, value)) = values.pop() {
            let all = children(value);
            for (name, child) in &all {
                let located = (child_pointer(&pointer, name), *child);
                values.extend(matches!(selector, Selector::Descendant(_)).then(|| located.clone()));
                picked.extend(std::iter::repeat_n(
                    located,
                    selector.picks(&value[0].0, all.len(), name),
                ));
            }
        }
        picked
    })
}

/// Each record as a `Document` has the same values, and so has its span of the text, read alone.
fn check_documents(framed: &Framed) {
    let mut documents = DocumentRecords::new(framed.records(&framed.text[..]));
    let outcomes = framed.outcomes();
    for expected in &outcomes {
        let document = documents.next_document().expect("a record is lost");
        let replayed = document
            .map(|tree| steps(tree.replay(Recorder::default()).expect("it refuses nothing")));
        let expected = expected.as_ref().cloned().map(steps);
        assert_eq!(replayed.as_ref().cloned(), expected, "for {framed:?}");
        if let Ok(replayed) = replayed {
            let alone = &framed.text[documents.records().span().range()];
            assert_eq!(record_piece(alone, &framed.options), Ok(replayed));
        }
    }
    assert!(documents.next_document().is_none());
    if framed.framing == Framing::Sequence && framed.paths.is_empty() {
        check_nothing_is_lost(framed, &outcomes);
    }
}

/// Whatever came before it, a valid document between two separators is a record.
fn check_nothing_is_lost(framed: &Framed, outcomes: &[Outcome]) {
    if outcomes.iter().any(|outcome| {
        outcome.as_ref().is_err_and(|error| error.kind() == stackjson::ErrorKind::Encoding)
    }) {
        return;
    }
    let mut records = outcomes.iter().flatten().cloned().map(steps);
    for part in framed.text.split(|&byte| byte == 0x1E).skip(1) {
        if let (Ok(trace), Some(b' ' | b'\n')) = (record(part, &framed.options), part.last()) {
            let expected = steps(trace);
            assert!(
                records.any(|record| record == expected),
                "{expected:?} is lost, for {framed:?}"
            );
        }
    }
}
