//! Selection by several JSON Pointers and JSONPaths, from slices, readers and chunks.

use stackjson::{
    Document, Error, ErrorKind, Node, Options, PushRecords, Reader, Records, Source, Value,
    ValueBuilder, validate_with,
};
use stackjson_tests::entry::shown;
use stackjson_tests::random::Random;
use stackjson_tests::readers::Pieces;

use crate::{STRICT, scaled};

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

/// A segment of a path: how JSONPath spells it, and whether it picks a key or an index.
type Segment = (&'static str, fn(Option<&str>, usize) -> bool);

const SEGMENTS: [Segment; 8] = [
    (".*", |_, _| true),
    ("[ * ]", |_, _| true),
    (".a", |key, _| key == Some("a")),
    (r#"["b\/~"]"#, |key, _| key == Some("b/~")),
    ("['']", |key, _| key == Some("")),
    ("[0]", |key, at| key.is_none() && at == 0),
    ("[1:]", |key, at| key.is_none() && at >= 1),
    ("[:3:2]", |key, at| key.is_none() && (at == 0 || at == 2)),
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
    let members = node.members().map(|(key, child)| (Some(key), child));
    for (at, (key, child)) in node.elements().map(|child| (None, child)).chain(members).enumerate()
    {
        let inside = paths.iter().filter_map(|&(index, segments)| {
            let ((_, picks), rest) = segments.split_first()?;
            picks(key, at).then_some((index, rest))
        });
        let token = key.map_or(at.to_string(), |key| key.replace('~', "~0").replace('/', "~1"));
        pick(child, &format!("{pointer}/{token}"), &inside.collect::<Vec<_>>(), found);
    }
}

fn random_paths(random: &mut Random) -> (Vec<Vec<Segment>>, Vec<String>) {
    let path =
        |random: &mut Random| (0..random.below(4)).map(|_| SEGMENTS[random.below(8)]).collect();
    let paths: Vec<Vec<Segment>> = (0..random.below(4)).map(|_| path(random)).collect();
    let spell =
        |path: &Vec<Segment>| path.iter().fold("$".to_owned(), |text, (next, _)| text + next);
    let texts = paths.iter().map(spell).collect();
    (paths, texts)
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
    for (path, name) in [
        ("$..a", "descendant segments"),
        ("$[?@.a]", "filters"),
        ("$[0,1]", "lists of selectors"),
        ("$[-1]", "negative indices"),
        ("$[1:-1]", "negative indices"),
        ("$[::-1]", "backward slices"),
    ] {
        let error = refusal(path);
        assert!(error.is_unsupported() && error.to_string().contains(name), "{path}: {error}");
    }
    for path in
        ["a", "/~2", "$a", "$.", "$.1", "$ ", "$[01]", "$[-0]", "$['a]", r"$['\ud800']", "$[1"]
    {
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
            Err(error) => assert!(
                error.is_unsupported() || case.get("invalid_selector").is_some(),
                "{selector}"
            ),
            Ok(records) => {
                let found: Value = records.build(ValueBuilder::new()).map(Result::unwrap).collect();
                let orders = case.get("results").into_iter().flat_map(|results| results.elements());
                let mut allowed = case.get("result").into_iter().chain(orders);
                assert!(allowed.any(|result| result.to_value() == found), "{selector}: {found}");
                answered += 1;
            }
        }
    }
    assert!(answered > 100, "{answered}");
}
