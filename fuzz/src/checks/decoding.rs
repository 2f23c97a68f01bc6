mod picky;

use serde::Deserialize;
use stackjson::{Deserializer, Error, PushDeserializer, Reader, Source, StreamDeserializer};

use crate::dice::Dice;
use crate::framed::{Framed, Framing};
use crate::layout::{self, Trickle};
use crate::recorder::Recorder;
use crate::trace::{Outcome, depth};
pub(super) use picky::Picky;

/// Streams and reused deserializers, with a type that takes raw values, skips, gives up and swallows
/// errors, against what a builder is given.
pub fn decoding(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let mut framed = Framed::new(data, dice);
    let way = dice.below(6);
    if way >= 3 {
        (framed.framing, framed.paths, framed.validates_first) =
            (Framing::Concatenated, vec![], false);
    }
    match way {
        // A deserializer counts the whitespace before a document towards its length.
        3 | 4 => framed.options = framed.options.max_document_bytes(u64::MAX),
        5 => framed.options = stackjson::Options::new(),
        _ => {}
    }
    let (framed, text) = (&framed, &framed.text[..]);
    let mut expected = framed.outcomes();
    // Visitors stop at 128 levels, where builders go on.
    if expected.iter().flatten().any(|trace| depth(trace) > 120) {
        return;
    }
    Picky::set_whims(dice.bits());

    let ours: Vec<Result<Picky, Error>> = match way {
        0 => {
            // Some records go to a builder before the rest are decoded.
            let mut records = framed.records(text);
            for expected in expected.drain(..dice.below(2).min(expected.len())) {
                let built = records.build_next(Recorder::default());
                assert_eq!(built.map(|it| it.map_err(Error::into_untyped)), Some(expected));
            }
            StreamDeserializer::new(records).collect()
        }
        1 => {
            StreamDeserializer::new(framed.records(Reader::new(Trickle::new(text, dice)))).collect()
        }
        2 => {
            let (mut decoder, mut records) =
                (PushDeserializer::new(framed.push_records(())), Vec::new());
            for chunk in layout::cut(text, dice) {
                records.extend(decoder.feed(chunk).take(dice.pick(&[0, 1, usize::MAX])));
            }
            records.extend(decoder.finish());
            records
        }
        _ => {
            // A deserializer has no framing of its own, so it is followed as far as the text is plain.
            let has_marks = text.windows(3).any(|bytes| bytes == "\u{FEFF}".as_bytes());
            expected.retain(|outcome| outcome.is_ok() && !has_marks);
            let reader = Reader::new(Trickle::new(text, dice));
            match way {
                3 => reuse(Deserializer::with_options(text, &framed.options), expected.len(), dice),
                4 => {
                    reuse(Deserializer::with_options(reader, &framed.options), expected.len(), dice)
                }
                _ => one_deserializer_each(text, &mut expected),
            }
        }
    };
    compare(ours, &expected, framed);
}

fn compare(ours: Vec<Result<Picky, Error>>, expected: &[Outcome], framed: &Framed) {
    assert_eq!(ours.len(), expected.len(), "{ours:?} should be {expected:?}, for {framed:?}");
    for (ours, expected) in ours.iter().zip(expected) {
        let agrees = match (ours, expected) {
            (Ok(picky), Ok(trace)) => picky.agrees_with(trace, &framed.options),
            (Err(ours), Err(expected)) => ours == expected,
            _ => false,
        };
        assert!(agrees, "{ours:?} should be {expected:?}, for {framed:?}");
    }
}

/// Decodes `count` documents with one deserializer, and then leaves it to a stream or ends it.
fn reuse<'a>(
    mut deserializer: Deserializer<impl Source<'a>>,
    count: usize,
    dice: &mut Dice,
) -> Vec<Result<Picky, Error>> {
    let direct = dice.below(count + 1).max(count.saturating_sub(1));
    let mut records: Vec<_> = (0..direct).map(|_| Picky::deserialize(&mut deserializer)).collect();
    records.extend(deserializer.into_iter().take(count - direct));
    records
}

/// A deserializer on a bare reader takes no byte past a string or a container.
fn one_deserializer_each(text: &[u8], expected: &mut Vec<Outcome>) -> Vec<Result<Picky, Error>> {
    let ends = expected.iter().flatten().map(|trace| trace[trace.len() - 1].1.range().end);
    let ends: Vec<_> = ends.take_while(|&end| b"\"]}".contains(&text[end - 1])).collect();
    expected.truncate(ends.len());
    let mut rest = text;
    let decode = |end| {
        let whole = Picky::whole(&mut Deserializer::from_reader(&mut rest));
        assert_eq!(text.len() - rest.len(), end, "bytes were taken past the value");
        whole
    };
    ends.into_iter().map(decode).collect()
}
