//! Seeded documents, under random options, in random pieces.

use stackjson::{
    Error, Options, Push, PushRecords, Reader, Records, Source, Style, Value, ValueBuilder, Writer,
    parse, parse_partial_with,
};
use stackjson_tests::entry::{agreed_in, shown};
use stackjson_tests::random::Random;
use stackjson_tests::readers::Pieces;
use stackjson_tests::trace::{Trace, Tracer};

use crate::scaled;

#[test]
fn every_entry_point_agrees_however_the_input_is_cut() {
    let (mut random, cases) = (Random(2), scaled(40_000));
    let mut valid = 0;
    for _ in 0..cases {
        let (input, options) = (random.damaged(3), random.options());
        valid += usize::from(agreed_in(&random.pieces(&input), &options).is_ok());
    }
    assert!(valid > cases / 10 && valid < cases * 9 / 10, "{valid} of {cases} were valid");
}

#[test]
fn partial_input_is_closed_alike_however_it_is_cut() {
    let mut random = Random(3);
    for _ in 0..scaled(40_000) {
        let (mut input, options) = (random.damaged(3), random.options());
        input.truncate(random.below(input.len() + 1));
        let declines = random.one_in(3);
        let tracer = || if declines { Tracer::declining() } else { Tracer::default() };
        let mut push = Push::with_options(tracer(), &options);
        let fed = random.pieces(&input).iter().try_for_each(|piece| push.feed(piece));
        let whole = parse_partial_with(&input, tracer(), &options);
        assert_eq!(fed.and_then(|()| push.finish_partial()), whole, "{}", shown(&input));
    }
}

type Items = Vec<Result<Trace, Error>>;

fn items<'a>(records: Records<impl Source<'a>>) -> Items {
    records.build(Tracer::default()).collect()
}

fn pushed(mut records: PushRecords<'static, Tracer>, pieces: &[&[u8]]) -> Items {
    let mut items: Items = pieces.iter().flat_map(|piece| records.feed(piece)).collect();
    items.extend(records.finish());
    items
}

#[test]
fn many_documents_are_read_alike_from_slices_readers_and_chunks() {
    let mut random = Random(4);
    for _ in 0..scaled(30_000) {
        let documents: Vec<_> = (0..random.below(5)).map(|_| random.damaged(1)).collect();
        let input = documents.join(&b"\n"[..random.below(2)]);
        let (pieces, options) = (random.pieces(&input), &random.options());
        let reader = || Reader::new(Pieces::new(&pieces));
        let case = format!("{} with {options:?}", shown(&input));

        let whole = items(Records::concatenated(&input, options));
        assert_eq!(items(Records::concatenated(reader(), options)), whole, "{case}");
        let push = PushRecords::concatenated(Tracer::default(), options);
        assert_eq!(pushed(push, &pieces), whole, "{case}");

        let whole = items(Records::lines(&input, options));
        assert_eq!(items(Records::lines(reader(), options)), whole, "{case}");
        assert_eq!(
            pushed(PushRecords::lines(Tracer::default(), options), &pieces),
            whole,
            "{case}"
        );

        let whole = items(Records::lines(&input, options).select_children("").unwrap());
        let read = items(Records::lines(reader(), options).select_children("").unwrap());
        assert_eq!(read, whole, "{case}");
    }
}

#[test]
fn what_is_written_reads_back_as_the_same_value() {
    let mut random = Random(5);
    for _ in 0..scaled(10_000) {
        let text = random.document(3);
        let value = Value::parse(&text).unwrap();
        let style = Style::indented(random.below(4) as u8).ascii_only(random.one_in(2));
        let rewritten = parse(&text, Writer::for_string(style)).unwrap();
        let replayed = value.replay(Writer::for_string(style)).unwrap();
        for written in [rewritten, replayed, value.to_string()] {
            assert_eq!(parse(&written, ValueBuilder::new()).as_ref(), Ok(&value), "{text}");
        }
        assert_eq!(Value::parse_with(&text, &Options::new().exact_numbers(true)), Ok(value));
    }
}
