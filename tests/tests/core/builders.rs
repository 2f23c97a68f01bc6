//! Builders that callers write: their own trees, borrows, spans, declining and failing.

mod own_tree;
mod probe;

use stackjson::{
    Category, Document, NumberRef, Options, Pull, Push, PushRecords, Records, Span, Str, Value,
    parse, parse_partial, parse_reader, parse_with,
};
use stackjson_tests::entry::{agreed, push};
use stackjson_tests::readers::{Pieces, cuttings};
use stackjson_tests::trace::Tracer;

use crate::STRICT;
use probe::{Probe, Refusal};

const NESTED: &str = r#"{"a":[1,{"b":[null]},"s"],"c":true}"#;

#[test]
fn spans_cover_each_key_and_value_as_spelled() {
    let text = "\u{FEFF} {\"é\\n\" : [ -1.50 ,\"\", null ] }";
    let trace = agreed(text, STRICT).unwrap();
    let spelled: Vec<_> = trace.iter().map(|(_, span)| &text[span.range()]).collect();
    assert_eq!(spelled, ["{", "\"é\\n\"", "[", "-1.50", "\"\"", "null", "]", "}"]);
}

#[test]
fn a_replay_has_the_parts_of_the_text_and_empty_spans() {
    let mut expected = parse(NESTED, Tracer::default()).unwrap();
    expected.iter_mut().for_each(|(_, span)| *span = Default::default());
    assert_eq!(Value::parse(NESTED).unwrap().replay(Tracer::default()).as_ref(), Ok(&expected));
    assert_eq!(Document::parse(NESTED).unwrap().replay(Tracer::default()), Ok(expected));
}

#[test]
fn declined_subtrees_are_left_out_in_every_chunking_and_in_replay() {
    for (declined, expected) in [
        ("begin [1", r#"{a:[],c:true}"#),
        ("begin [3", r#"{a:[1,{b:[]},s],c:true}"#),
        ("begin {0", "{}"),
        ("begin {2", "{a:[1,{},s],c:true}"),
        ("key a", "{c:true}"),
        ("key b", "{a:[1,{},s],c:true}"),
        ("key c", "{a:[1,{b:[null]},s]}"),
    ] {
        let mut whole = Probe::declining(declined);
        assert_eq!(parse(NESTED, &mut whole).unwrap(), expected);
        assert_eq!(whole.log.contains(&format!("retract {declined}")), declined.starts_with("key"));
        let check = |run: &dyn Fn(&mut Probe) -> Option<String>| {
            let mut probe = Probe::declining(declined);
            assert_eq!(run(&mut probe).as_deref(), Some(expected));
            assert_eq!(probe.log, whole.log);
        };
        cuttings(NESTED.as_bytes()).for_each(|cut| check(&|probe| push(&cut, probe, STRICT).ok()));
        check(&|probe| Pull::new(NESTED).build_value(probe).unwrap());
        check(&|probe| Value::parse(NESTED).unwrap().replay(probe).ok());
        check(&|probe| Document::parse(NESTED).unwrap().replay(probe).ok());
    }
}

#[test]
fn a_declined_subtree_is_still_validated() {
    let error = parse(r#"{"a":[1,{"b":"\x"}]}"#, Probe::declining("key a")).unwrap_err();
    assert_eq!((error.is_syntax(), error.path()), (true, "/a/1/b"));
}

#[test]
fn partial_input_may_end_in_a_declined_subtree() {
    for (declined, expected) in [("key a", "{}"), ("begin [1", "{a:[]}"), ("key b", "{a:[1,{}]}")] {
        let partial = parse_partial(r#"{"a":[1,{"b":["cut"#, Probe::declining(declined)).unwrap();
        assert_eq!(partial.into_value().unwrap(), expected);
    }
}

#[test]
fn a_builder_error_comes_back_typed_with_its_place() {
    let error = parse(r#"{"srv":[{"port":-1}]}"#, Probe::refusing("-1")).unwrap_err();
    assert_eq!((error.classify(), error.offset()), (Category::Builder, 16));
    assert_eq!(error.to_string(), "/srv/0/port: no -1 at line 1 column 17");
    assert_eq!(error.builder_error(), Some(&Refusal("-1")));
    assert_eq!(error.into_builder_error(), Ok(Refusal("-1")));

    let other = parse("[?", Probe::default()).unwrap_err().into_builder_error().unwrap_err();
    assert!(other.is_syntax());
}

#[test]
fn any_step_can_fail_and_all_that_is_open_comes_back_innermost_first() {
    for (step, offset, path, discarded) in [
        ("begin {0", 0, "", ""),
        ("key a", 1, "/a", "{"),
        ("begin [1", 5, "/a", "{"),
        ("1", 6, "/a/0", "[ {"),
        ("element 1", 6, "/a/0", "[ {"),
        ("null", 14, "/a/1/b/0", "[ { [1, {"),
        ("end [null]", 18, "/a/1/b", "{ [1, {"),
        ("member b", 18, "/a/1/b", "{ [1, {"),
        ("end {b:[null]}", 19, "/a/1", "[1, {"),
        ("s", 21, "/a/2", "[1,{b:[null]}, {"),
        ("true", 30, "/c", "{a:[1,{b:[null]},s],"),
        ("finish", 35, "", ""),
    ] {
        let mut whole = Probe::refusing(step);
        let error = parse(NESTED, &mut whole).unwrap_err();
        assert_eq!((error.offset(), error.path()), (offset, path), "{step}");
        assert_eq!(whole.discarded.join(" "), discarded, "{step}");
        assert_eq!(whole.log[whole.log.len() - 2..], [step, "abandon"]);

        let check = |run: &dyn Fn(&mut Probe)| {
            let mut probe = Probe::refusing(step);
            run(&mut probe);
            assert_eq!((&probe.log, &probe.discarded), (&whole.log, &whole.discarded));
        };
        for cut in cuttings(NESTED.as_bytes()) {
            check(&|probe| assert_eq!(push(&cut, probe, STRICT).unwrap_err(), error));
            check(&|probe| {
                let mut records =
                    Records::document(stackjson::Reader::new(Pieces::new(&cut)), STRICT);
                assert_eq!(records.build_next(probe).unwrap().unwrap_err(), error);
            });
        }
        let refusal = Err(Refusal(step));
        check(&|probe| assert_eq!(Value::parse(NESTED).unwrap().replay(probe), refusal));
        check(&|probe| assert_eq!(Document::parse(NESTED).unwrap().replay(probe), refusal));
    }
}

#[test]
fn the_parsers_own_failures_hand_everything_back_too() {
    let check = |discarded: &str, run: &dyn Fn(&mut Probe) -> bool| {
        let mut probe = Probe::default();
        assert!(run(&mut probe));
        assert_eq!(probe.discarded.join(" "), discarded);
        assert_eq!(probe.log.iter().filter(|call| *call == "abandon").count(), 1);
    };
    let open = r#"[1,{"a":[2,"#;
    check("[2, { [1,", &|probe| parse(open, probe).is_err());
    check("{ [1,", &|probe| parse_with(open, probe, &Options::new().max_depth(2)).is_err());
    check("[1]", &|probe| parse("[1] ?", probe).is_err());
    check("[1]", &|probe| Records::lines("[1] ?", STRICT).build_next(probe).unwrap().is_err());
    check("[2, { [1,", &|probe| Pull::new(open).build_value(probe).is_err());
    check("[2, { [1,", &|probe| {
        let reader = Pieces::new(&[open.as_bytes()]).then_fail(std::io::ErrorKind::TimedOut);
        parse_reader(reader, probe).is_err()
    });
    // Dropping a parser half-way is a failure as well.
    check("[2, { [1,", &|probe| Push::new(probe).feed(open).is_ok());
    check("[2, { [1,", &|probe| PushRecords::lines(probe, STRICT).feed(open).is_empty());
}

#[test]
fn pull_carries_on_after_a_value_that_the_builder_refuses() {
    let text = format!("[{NESTED},7]");
    for step in ["begin {0", "key a", "null", "member b", "true", "finish"] {
        let mut pull = Pull::new(&text);
        pull.next_event().unwrap();
        assert!(pull.build_value(Probe::refusing(step)).is_err());
        assert_eq!(pull.build_value(Probe::default()).unwrap().unwrap(), "7");
        assert_eq!(pull.path(), "/1");
    }
}

#[test]
fn records_carry_on_after_one_that_the_builder_refuses() {
    let lines = "[1]\n[[null],2]\n[3]";
    let array = "[[1],\n[[null],2],\n[3]]";
    let outcome = |item: Result<String, stackjson::Error<Refusal>>| item.map_err(|e| e.line());
    let expected = [Ok("[1]".into()), Err(2), Ok("[3]".into())];
    for step in ["null", "2", "end [[null],2]"] {
        for records in [
            Records::lines(lines, STRICT),
            Records::concatenated(lines, STRICT),
            Records::document(array, STRICT).select_children("").unwrap(),
        ] {
            assert_eq!(
                records.build(Probe::refusing(step)).map(outcome).collect::<Vec<_>>(),
                expected
            );
        }
        for cut in cuttings(lines.as_bytes()) {
            for framing in [PushRecords::lines, PushRecords::concatenated] {
                let mut records = framing(Probe::refusing(step), STRICT);
                let mut items: Vec<_> = cut.iter().flat_map(|piece| records.feed(piece)).collect();
                items.extend(records.finish());
                assert_eq!(items.into_iter().map(outcome).collect::<Vec<_>>(), expected);
            }
        }
    }
}

#[test]
fn refused_records_are_the_same_pushed_as_pulled() {
    for text in [r#"null [null,{"a":?}] 1"#, r#"{"a":null} {"a":1"#, "[1] [null,", "null null"] {
        for step in ["null", "key a", "begin [0", "finish"] {
            let pulled: Vec<_> =
                Records::concatenated(text, STRICT).build(Probe::refusing(step)).collect();
            for cut in cuttings(text.as_bytes()) {
                let mut records = PushRecords::concatenated(Probe::refusing(step), STRICT);
                let mut pushed: Vec<_> = cut.iter().flat_map(|piece| records.feed(piece)).collect();
                pushed.extend(records.finish());
                assert_eq!(pushed, pulled, "{step} in {text}");
            }
        }
    }
}

#[test]
fn the_loops_and_the_plain_path_make_the_same_calls() {
    let text = r#"{"a":[1,[],{},"x",[true,{"b":null}]],"\n":{},"c":"\t","d":[-0,1e9999],"e":[]}"#;
    // A limit on values is what turns the loops off.
    let plain = stackjson::Options::new().max_values(1000);
    let mut whole = Probe::default();
    stackjson::parse(text, &mut whole).unwrap();
    for call in whole.log {
        let call: &'static str = call.leak();
        for probe in [Probe::refusing, Probe::declining] {
            for cut in (0..=text.len()).map(|len| &text[..len]) {
                let run = |options| {
                    let mut probe = probe(call);
                    let strictly = stackjson::parse_with(cut, &mut probe, options);
                    let partly = stackjson::parse_partial_with(cut, &mut probe, options);
                    (strictly, partly, probe.log, probe.discarded)
                };
                assert_eq!(run(STRICT), run(&plain), "{call} in {cut}");
            }
        }
    }
}

#[test]
fn the_depth_after_a_refusal_does_not_depend_on_the_chunks() {
    for (text, step) in [("[[{}],7]", "begin {1"), ("[[{}],7]", "end {}"), ("[[[null]],7]", "null")]
    {
        for pieces in cuttings(text.as_bytes()) {
            let mut pull = Pull::new(stackjson::Reader::new(Pieces::new(&pieces)));
            pull.next_event().unwrap();
            assert!(pull.build_value(Probe::refusing(step)).is_err());
            assert_eq!(pull.depth(), 1, "{text} in {pieces:?}");
        }
    }
}

#[test]
fn states_that_have_a_size_are_kept_even_if_called_blank() {
    struct Count;
    type Step<T = u64> = Result<T, std::convert::Infallible>;

    #[rustfmt::skip]
    impl<'a> stackjson::Builder<'a> for Count {
        type Value = u64;  type Array = u64;   type Object = u64;
        type Key = ();     type Output = u64;  type Error = std::convert::Infallible;
        const BLANK_STATES: Option<(u64, u64, ())> = Some((0, 0, ()));

        fn null(&mut self, _: Span) -> Step { Ok(1) }
        fn boolean(&mut self, _: bool, _: Span) -> Step { Ok(1) }
        fn number(&mut self, _: NumberRef<'_>, _: Span) -> Step { Ok(1) }
        fn string(&mut self, _: Str<'a, '_>, _: Span) -> Step { Ok(1) }
        fn begin_array(&mut self, _: Span) -> Step { Ok(0) }
        fn element(&mut self, sum: &mut u64, count: u64) -> Step<()> { *sum += count; Ok(()) }
        fn end_array(&mut self, sum: u64, _: Span) -> Step { Ok(sum) }
        fn begin_object(&mut self, _: Span) -> Step { Ok(0) }
        fn key(&mut self, _: &mut u64, _: Str<'a, '_>, _: Span) -> Step<()> { Ok(()) }
        fn member(&mut self, sum: &mut u64, (): (), count: u64) -> Step<()> { self.element(sum, count) }
        fn end_object(&mut self, sum: u64, _: Span) -> Step { Ok(sum) }
        fn finish(&mut self, sum: u64) -> Step { Ok(sum) }
    }
    assert_eq!(parse(NESTED, Count), Ok(4));
}
