//! Two builders at once.

use stackjson::builders::{Tee, TeeError};
use stackjson::{
    Builder, DocumentBuilder, Error, Event, PushRecords, Style, ValueBuilder, Writer, from_fn,
    parse, parse_partial_with, parse_with,
};
use stackjson_tests::entry::shown;
use stackjson_tests::random::Random;
use stackjson_tests::trace::Tracer;

use crate::{MILLION, UNLIMITED, prints_as, scaled, with_small_stack};

fn lines<B: Builder<'static, Error: std::fmt::Display>>(
    pieces: &[&[u8]],
    builder: B,
    options: &stackjson::Options,
) -> Vec<Result<B::Output, Error>> {
    let mut records = PushRecords::lines(builder, options);
    let fed: Vec<_> = pieces.iter().flat_map(|piece| records.feed(piece)).collect();
    fed.into_iter().chain(records.finish()).map(|line| line.map_err(Error::into_untyped)).collect()
}

#[test]
fn a_tee_equals_two_parses_whatever_each_side_declines() {
    let mut random = Random(2);
    for _ in 0..scaled(60_000) {
        let mut line =
            || random.damaged(4).into_iter().filter(|&byte| byte != b'\n').collect::<Vec<_>>();
        let (input, options) = ([line(), line(), line()].join(&b'\n'), random.options());
        let [left, right] = [(); 2].map(|()| if random.one_in(4) { 0 } else { random.0 | 1 });
        let (left, right) = (|| Tracer::choosy(left), || Tracer::choosy(right));
        let context = format!("{} with {options:?}", shown(&input));

        let apart =
            lines(&[&input], left(), &options).into_iter().zip(lines(&[&input], right(), &options));
        let apart: Vec<_> = apart.map(|(left, right)| Ok((left?, right?))).collect();
        assert_eq!(
            lines(&random.pieces(&input), Tee::new(left(), right()), &options),
            apart,
            "{context}"
        );

        let cut = &input[..random.below(input.len() + 1)];
        let alone = |tracer| {
            parse_partial_with(cut, tracer, &options).ok().and_then(|cut| cut.into_value())
        };
        let together = parse_partial_with(cut, Tee::new(left(), right()), &options);
        assert_eq!(
            together.ok().and_then(|cut| cut.into_value()),
            alone(left()).zip(alone(right())),
            "{context}"
        );
    }
}

#[test]
fn an_error_says_which_side_it_came_from() {
    let refusing = |refused: Event<'static, 'static>| {
        from_fn(move |event, _| if event == refused { Err("no") } else { Ok(()) })
    };
    let mut both = Tee::new(refusing(Event::Null), refusing(Event::Bool(true)));
    let mut error_of = |text| parse(text, &mut both).unwrap_err();
    assert_eq!(error_of("[null, true]").builder_error(), Some(&TeeError::Left("no")));
    assert_eq!(error_of("[true, null]").builder_error(), Some(&TeeError::Right("no")));
    assert_eq!(error_of("[1, true]").to_string(), "/1: no at line 1 column 5");
}

#[test]
fn three_builders_take_a_million_levels() {
    let text = "[".repeat(MILLION) + r#""\n""# + &"]".repeat(MILLION);
    let three = || {
        Tee::new(
            ValueBuilder::new(),
            Tee::new(DocumentBuilder::new(), Writer::for_string(Style::compact())),
        )
    };
    with_small_stack(|| {
        let (value, (document, written)) = parse_with(&text, three(), UNLIMITED).unwrap();
        assert!(prints_as(&value, &text) && prints_as(&document, &text) && written == text);
        assert!(parse_with(&text[..text.len() - 1], three(), UNLIMITED).unwrap_err().is_eof());
        assert!(parse(&text, three()).unwrap_err().is_limit());
    });
}
