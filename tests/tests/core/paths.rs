//! Selection by several JSON Pointers and JSONPaths, from slices, readers and chunks.

use stackjson::{
    Document, Error, ErrorKind, Node, Options, PushRecords, Reader, Records, Source, Value,
    ValueBuilder, validate_with,
};
use stackjson_tests::entry::shown;
use stackjson_tests::random::Random;
use stackjson_tests::readers::Pieces;

use crate::{MILLION, STRICT, UNLIMITED, scaled, with_small_stack};

/// The number of the path, the pointer, the value and the span of one match.
type Match = (usize, String, Value, std::ops::Range<usize>);
type Item = Result<Match, Error>;

fn read<'a>(mut records: Records<impl Source<'a>>) -> Vec<Item> {
    let next = || {
        let value = records.build_next(ValueBuilder::new())?;
        Some(
            value
                .map(|value| (records.path_index(), records.path(), value, records.span().range())),
        )
    };
    std::iter::from_fn(next).collect()
}

fn fed(mut records: PushRecords<'static, ValueBuilder>, pieces: &[&[u8]]) -> Vec<Item> {
    let mut items = Vec::new();
    for piece in pieces.iter().map(Some).chain([None]) {
        let mut feed = match piece {
            Some(piece) => records.feed_iter(piece),
            None => records.finish_iter(),
        };
        while let Some(value) = feed.next() {
            let at = feed.records();
            items.push(value.map(|value| (at.path_index(), at.path(), value, at.span().range())));
        }
    }
    items
}

/// A segment of a path: how JSONPath spells it, and how often it picks a child, given its key or its
/// index and the length of its array.
type Segment = (&'static str, fn(Result<&str, (usize, usize)>) -> usize);

const SEGMENTS: [Segment; 19] = [
    (".*", |_| 1),
    ("[ * ]", |_| 1),
    (".a", |child| (child == Ok("a")).into()),
    (r#"["b\/~"]"#, |child| (child == Ok("b/~")).into()),
    ("['']", |child| (child == Ok("")).into()),
    ("[0]", |child| matches!(child, Err((0, _))).into()),
    ("[1:]", |child| matches!(child, Err((1.., _))).into()),
    ("[:3:2]", |child| matches!(child, Err((0 | 2, _))).into()),
    ("[-1]", |child| child.is_err_and(|(at, len)| at + 1 == len).into()),
    ("[-2]", |child| child.is_err_and(|(at, len)| at + 2 == len).into()),
    ("[1:-1]", |child| child.is_err_and(|(at, len)| at > 0 && at + 1 < len).into()),
    ("[-3::2]", |child| {
        child.is_err_and(|(at, len)| [0, 2].map(|n| len.saturating_sub(3) + n).contains(&at)).into()
    }),
    ("[-2:2]", |child| child.is_err_and(|(at, len)| at + 2 >= len && at < 2).into()),
    ("[*, 'a',0]", |child| 1 + usize::from(matches!(child, Ok("a") | Err((0, _))))),
    ("..a", |child| (child == Ok("a")).into()),
    ("..['', 'a']", |child| matches!(child, Ok("" | "a")).into()),
    ("..*", |_| 1),
    ("..[0]", |child| matches!(child, Err((0, _))).into()),
    ("..[-1]", |child| child.is_err_and(|(at, len)| at + 1 == len).into()),
];

/// What the paths pick from a tree, in the order of its text. A `Document` keeps duplicate keys.
fn pick(
    node: Node<'_>,
    pointer: &str,
    paths: &[(usize, &[Segment])],
    found: &mut Vec<(usize, String, Value)>,
) {
    let ending = paths.iter().filter(|(_, segments)| segments.is_empty());
    found.extend(ending.map(|&(index, _)| (index, pointer.to_owned(), node.to_value())));
    let elements = node.elements().enumerate().map(|(at, child)| (Err((at, node.len())), child));
    for (place, child) in elements.chain(node.members().map(|(key, child)| (Ok(key), child))) {
        let mut inside = Vec::new();
        for &(index, segments) in paths {
            let Some(((spelling, picks), rest)) = segments.split_first() else { continue };
            inside.extend(spelling.starts_with("..").then_some((index, segments)));
            inside.extend(std::iter::repeat_n((index, rest), picks(place)));
        }
        let token = place
            .map_or_else(|(at, _)| at.to_string(), |key| key.replace('~', "~0").replace('/', "~1"));
        pick(child, &format!("{pointer}/{token}"), &inside, found);
    }
}

fn random_paths(random: &mut Random) -> (Vec<Vec<Segment>>, Vec<String>) {
    let path = |random: &mut Random| {
        (0..random.below(4)).map(|_| SEGMENTS[random.below(SEGMENTS.len())]).collect()
    };
    let paths: Vec<Vec<Segment>> = (0..random.below(4)).map(|_| path(random)).collect();
    let spell =
        |path: &Vec<Segment>| path.iter().fold("$".to_owned(), |text, (next, _)| text + next);
    let texts = paths.iter().map(spell).collect();
    (paths, texts)
}

#[test]
fn long_arrays_are_counted_from_their_ends_in_any_chunks() {
    let mut random = Random(43);
    for _ in 0..scaled(2000) {
        let rows: Vec<_> = (0..random.below(600)).map(|_| random.document(2)).collect();
        let input = format!("[{}]", rows.join(","));
        let (paths, texts) = random_paths(&mut random);
        let (paths, mut expected): (Vec<_>, _) =
            (paths.iter().map(Vec::as_slice).enumerate().collect(), Vec::new());
        pick(Document::parse(&input).unwrap().root(), "", &paths, &mut expected);
        let whole = read(Records::document(&input, STRICT).select_paths(&texts).unwrap());
        let chunks =
            PushRecords::document(ValueBuilder::new(), STRICT).select_paths(&texts).unwrap();
        assert!(fed(chunks, &random.pieces(input.as_bytes())) == whole, "{texts:?}");
        assert!(
            whole.into_iter().map(Result::unwrap).map(|it| (it.0, it.1, it.2)).eq(expected),
            "{texts:?}"
        );
    }
}

#[test]
fn an_element_is_given_as_soon_as_enough_others_follow_it() {
    let mut records =
        PushRecords::document(ValueBuilder::new(), STRICT).select_paths(["$[:-1]"]).unwrap();
    assert_eq!(records.feed("[1, 2"), []);
    assert_eq!(records.feed(", 3, 4"), [Ok(1.into()), Ok(2.into())]);
    assert_eq!(records.feed("]"), [Ok(3.into())]);
}

#[test]
fn a_descendant_segment_takes_a_million_levels() {
    let (open, close) = ("[".repeat(MILLION), ",0]".repeat(MILLION));
    with_small_stack(|| {
        let count = |text: &str, path| {
            let records =
                Records::document(Reader::new(text.as_bytes()), UNLIMITED).select_paths([path]);
            records.unwrap().build(()).filter(Result::is_ok).count()
        };
        let text = format!(r#"{open}{{"a":1}}{close}"#);
        assert_eq!(
            [count(&text, "$..a"), count(&text, "$..[-1]"), count(&open, "$..[-1]")],
            [1, MILLION, 0]
        );
    });
}

#[test]
fn paths_pick_from_lines_what_they_pick_from_a_tree() {
    let mut random = Random(41);
    for _ in 0..scaled(40_000) {
        let ((paths, texts), options) =
            (random_paths(&mut random), random.options().reject_bom(true));
        let paths: Vec<_> = paths.iter().map(Vec::as_slice).enumerate().collect();
        let (mut input, mut expected) = (b"  \n".to_vec(), Vec::new());
        for _ in 0..3 {
            let mut line =
                if random.one_in(2) { random.damaged(3) } else { random.document(3).into() };
            line.retain(|&byte| byte != b'\n');
            match Document::parse_with(&line, &options) {
                Ok(document) => pick(document.root(), "", &paths, &mut expected),
                Err(_) => assert!(validate_with(&line, &options).is_err()),
            }
            input.extend(line.into_iter().chain(*b"\n"));
        }
        let context = format!("{texts:?} on {} with {options:?}", shown(&input));
        let pieces = random.pieces(&input);
        let slice = || Records::lines(&input, &options).select_paths(&texts).unwrap();
        let reader = || {
            Records::lines(Reader::new(Pieces::new(&pieces)), &options)
                .select_paths(&texts)
                .unwrap()
        };
        let chunks =
            || PushRecords::lines(ValueBuilder::new(), &options).select_paths(&texts).unwrap();

        let (early, held) = (read(slice()), read(slice().validate_first()));
        assert_eq!(read(reader()), early, "{context}");
        assert_eq!(fed(chunks(), &pieces), early, "{context}");
        assert_eq!(read(reader().validate_first()), held, "{context}");
        assert_eq!(fed(chunks().validate_first(), &pieces), held, "{context}");

        let errors = |items: &[Item]| {
            items
                .iter()
                .filter_map(|item| Some(item.as_ref().err()?.to_string()))
                .collect::<Vec<_>>()
        };
        assert_eq!(errors(&early), errors(&held), "{context}");
        let found = held.into_iter().flatten().map(|(index, pointer, value, span)| {
            assert_eq!(Value::parse_with(&input[span.clone()], &options).as_ref(), Ok(&value));
            assert_eq!(input[span.clone()].trim_ascii().len(), span.len());
            (index, pointer, value)
        });
        assert_eq!(found.collect::<Vec<_>>(), expected, "{context}");
    }
}

#[test]
fn the_other_framings_select_alike_from_every_source() {
    let mut random = Random(42);
    for _ in 0..scaled(30_000) {
        let ((_, paths), options) = (random_paths(&mut random), random.options());
        let input =
            [random.damaged(3), vec![b' '; random.below(2)], random.damaged(random.0 as usize % 2)]
                .concat();
        let (pieces, is_held) = (random.pieces(&input), random.one_in(2));
        let reader = || Reader::new(Pieces::new(&pieces));
        for (slice, reader, chunks) in [
            (
                Records::document(&input, &options),
                Records::document(reader(), &options),
                PushRecords::document(ValueBuilder::new(), &options),
            ),
            (
                Records::concatenated(&input, &options),
                Records::concatenated(reader(), &options),
                PushRecords::concatenated(ValueBuilder::new(), &options),
            ),
        ] {
            let (slice, reader, chunks) = match is_held {
                true => (slice.validate_first(), reader.validate_first(), chunks.validate_first()),
                false => (slice, reader, chunks),
            };
            let expected = read(slice.select_paths(&paths).unwrap());
            let context = format!("{paths:?} on {} with {options:?}", shown(&input));
            assert_eq!(read(reader.select_paths(&paths).unwrap()), expected, "{context}");
            assert_eq!(fed(chunks.select_paths(&paths).unwrap(), &pieces), expected, "{context}");
        }
    }
}

#[test]
fn a_match_in_a_bad_line_comes_first_unless_it_is_held_back() {
    let records = || Records::lines("{\"a\":1,?}\n{\"a\":2}", STRICT).select_paths(["/a"]).unwrap();
    let values = |items: Vec<Item>| {
        items.into_iter().map(|item| item.ok().map(|found| found.2)).collect::<Vec<_>>()
    };
    assert_eq!(values(read(records())), [Some(1.into()), None, Some(2.into())]);
    assert_eq!(values(read(records().validate_first())), [None, Some(2.into())]);
}

#[test]
fn a_builder_sees_nothing_of_a_bad_line_that_is_validated_first() {
    let mut events = 0;
    let counter = stackjson::from_fn(|_, _| {
        events += 1;
        Ok::<_, ()>(())
    });
    let lines = Records::lines("[]\n[1,2,x]\n[3] x\n[]", STRICT).validate_first().build(counter);
    assert!(lines.map(|line| line.is_ok()).eq([true, false, false, true]));
    assert_eq!(events, 4);
}

#[test]
fn a_selection_on_chunks_applies_from_the_next_document() {
    let mut lines = PushRecords::lines(ValueBuilder::new(), STRICT);
    assert_eq!(lines.feed("[1]\n[2").len(), 1);
    let items = lines.select("/0").unwrap().feed("]\n[3]\n");
    assert_eq!(items, [Ok([2].into()), Ok(3.into())]);
}

#[test]
fn a_refused_match_does_not_hide_those_inside_it() {
    let options = Options::new().allow_non_finite(true);
    let records = Records::document("[[NaN,1],[2]]", &options).select_paths(["$[*]", "/0/1"]);
    let writer = stackjson::Writer::for_string(stackjson::Style::compact());
    let items: Vec<_> =
        records.unwrap().build(writer).map(|item| item.map_err(|error| error.kind())).collect();
    assert_eq!(items, [Err(ErrorKind::Builder), Ok("1".into()), Ok("[2]".into())]);
}

#[test]
fn the_rest_of_json_path_is_refused_by_name() {
    let refusal = |path| Records::document("", STRICT).select_paths(["", path]).unwrap_err();
    for (path, name) in
        [("$[?@.a]", "filters"), ("$..[0, ?@]", "filters"), ("$[::-1]", "backward slices")]
    {
        let error = refusal(path);
        assert!(error.is_unsupported() && error.to_string().contains(name), "{path}: {error}");
    }
    for path in [
        "a",
        "/~2",
        "$a",
        "$.",
        "$.1",
        "$ ",
        "$[01]",
        "$[-0]",
        "$['a]",
        r"$['\ud800']",
        "$[1",
        "$..",
        "$...a",
        "$.[0]",
        "$.. a",
        "$[0,]",
    ] {
        assert_eq!(
            (refusal(path).is_unsupported(), refusal(path).path_index()),
            (false, 1),
            "{path}"
        );
    }
}

#[test]
#[ignore = "needs STACKJSON_SUITES"]
fn the_json_path_suite_is_answered_or_refused_by_name() {
    let (_, suite) = stackjson_tests::data::suite("jsonpath", "cts.json").remove(0);
    let (suite, mut answered) = (Document::parse(&suite).unwrap(), 0);
    for case in suite.get("tests").unwrap().elements() {
        let selector = case.get("selector").unwrap().as_str().unwrap();
        let text = case.get("document").map(|document| document.to_string()).unwrap_or_default();
        match Records::document(&text, STRICT).select_paths([selector]) {
            Err(error) if error.is_unsupported() => {
                assert!(selector.contains(['?', '-']), "{selector}")
            }
            Err(_) => assert!(case.get("invalid_selector").is_some(), "{selector}"),
            Ok(records) => {
                // We give the values in the order of the text, where the RFC goes by the selectors.
                let sorted = |mut values: Vec<String>| {
                    values.sort();
                    values
                };
                let found = sorted(
                    records.build(ValueBuilder::new()).map(|it| it.unwrap().to_string()).collect(),
                );
                let result =
                    case.get("result").or_else(|| case.pointer("/results/0")).expect(selector);
                assert_eq!(
                    found,
                    sorted(result.elements().map(|it| it.to_string()).collect()),
                    "{selector}"
                );
                answered += 1;
            }
        }
    }
    assert!(answered > 140, "{answered}");
}
