//! `Filter`, `from_fn`, and the hooks that make a builder fast.

use std::convert::Infallible;

use stackjson::{
    Action, Builder, Document, DocumentBuilder, Event, Filter, Node, NumberRef, Options, Path,
    PushRecords, Span, Str, Style, Value, ValueBuilder, Writer, from_fn, json, parse,
    parse_partial,
};
use stackjson_tests::entry::{push, shown};
use stackjson_tests::random::Random;

use crate::{STRICT, scaled};

/// A choice that depends on nothing but the pointer and the seed.
fn decide(pointer: &str, seed: u64) -> Action {
    let hash =
        pointer.bytes().fold(seed, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    match Random(hash).below(8) {
        0 => Action::Skip,
        1 => Action::Replace("\n".into()),
        2 => Action::Replace(json!({"new": [null, 1.5]})),
        _ => Action::Keep,
    }
}

/// The same edit on a tree. It starts from a `Document`, which keeps duplicate keys.
fn edit(node: Node<'_>, pointer: &str, seed: u64) -> Value {
    let child = |token: String, child| {
        let pointer = format!("{pointer}/{token}");
        match decide(&pointer, seed) {
            Action::Keep => Some(edit(child, &pointer, seed)),
            Action::Replace(value) => Some(value),
            _ => None,
        }
    };
    let token = |key: &str| key.replace('~', "~0").replace('/', "~1");
    if node.is_array() {
        node.elements().enumerate().filter_map(|(at, node)| child(at.to_string(), node)).collect()
    } else if node.is_object() {
        node.members().filter_map(|(key, node)| Some((key, child(token(key), node)?))).collect()
    } else {
        node.to_value()
    }
}

#[test]
fn filtering_lines_agrees_with_editing_their_trees() {
    let mut random = Random(51);
    for seed in 0..scaled(30_000) as u64 {
        let options = random.options().allow_non_finite(false).reject_bom(true);
        let (mut input, mut expected) = (b"  \n".to_vec(), Vec::new());
        for _ in 0..3 {
            let mut line =
                if random.one_in(2) { random.damaged(3) } else { random.document(3).into() };
            line.retain(|&byte| byte != b'\n');
            expected.extend(
                Document::parse_with(&line, &options).map(|tree| edit(tree.root(), "", seed)),
            );
            input.extend(line.into_iter().chain(*b"\n"));
        }
        fn filtered<B: Builder<'static>>(
            builder: B,
            pieces: &[&[u8]],
            options: &Options,
            seed: u64,
        ) -> Vec<B::Output> {
            let filter = Filter::new(builder, |path| decide(&path.to_string(), seed));
            let mut records = PushRecords::lines(filter, options);
            let items: Vec<_> = pieces.iter().flat_map(|piece| records.feed(piece)).collect();
            items.into_iter().chain(records.finish()).flatten().collect()
        }
        let (pieces, context) = (random.pieces(&input), shown(&input));
        assert_eq!(filtered(ValueBuilder::new(), &pieces, &options, seed), expected, "{context}");
        let documents = filtered(DocumentBuilder::new(), &pieces, &options, seed);
        assert!(documents.iter().map(Document::to_value).eq(expected.iter().cloned()), "{context}");
        let texts = filtered(Writer::for_string(Style::compact()), &pieces, &options, seed);
        assert!(texts.iter().map(|text| Value::parse(text).unwrap()).eq(expected), "{context}");
    }
}

#[test]
fn a_skipped_value_never_reaches_the_inner_builder() {
    let mut seen = String::new();
    let inner = from_fn(|event, _| {
        seen += &format!("{event:?} ");
        Ok::<_, Infallible>(())
    });
    let filter = Filter::new(inner, |path| match (path.key(), path.index()) {
        (Some("secret"), _) | (_, Some(0 | 1)) => Action::Skip,
        _ => Action::Keep,
    });
    parse(r#"{"secret": {"a": 1}, "list": ["s\n", [2], 3]}"#, filter).unwrap();
    assert_eq!(seen, r#"BeginObject Key("list") BeginArray Number(3) EndArray EndObject "#);
}

#[test]
fn a_path_tells_its_last_step_its_depth_and_its_parent() {
    let mut paths = Vec::new();
    let describe =
        |path: &Path<'_>| format!("{path} {:?} {:?} {}", path.key(), path.index(), path.depth());
    let filter = Filter::new((), |path| {
        paths.push(format!("{} in {}", describe(path), describe(&path.parent().unwrap())));
        Action::Keep
    });
    parse(r#"{"a/b": [{"": 0}]}"#, filter).unwrap();
    assert_eq!(
        paths,
        [
            r#"/a~1b Some("a/b") None 1 in  None None 0"#,
            r#"/a~1b/0 None Some(0) 2 in /a~1b Some("a/b") None 1"#,
            r#"/a~1b/0/ Some("") None 3 in /a~1b/0 None Some(0) 2"#,
        ]
    );
}

#[test]
fn filters_nest_and_work_on_trees_and_on_cut_input() {
    let without = |key: &'static str| {
        move |path: &Path<'_>| if path.key() == Some(key) { Action::Skip } else { Action::Keep }
    };
    let filter = || Filter::new(Filter::new(ValueBuilder::new(), without("a")), without("b"));
    assert_eq!(json!({"a": 1, "b": 2, "c": {"b": 3}}).replay(filter()), Ok(json!({"c": {}})));
    for (text, expected) in
        [(r#"{"c":[1],"a":[{"x"#, json!({"c": [1]})), (r#"{"c":"x","b":"y"#, json!({"c": "x"}))]
    {
        assert_eq!(parse_partial(text, filter()).unwrap().into_value(), Some(expected));
    }
}

#[test]
fn a_member_that_is_cut_off_before_its_value_is_not_replaced() {
    for (text, expected) in
        [(r#"{"a":"#, json!({})), (r#"{"a":[1"#, json!({"a": 0})), (r#"{"a":"\n"#, json!({"a": 0}))]
    {
        let filter = Filter::new(ValueBuilder::new(), |_| Action::Replace(0.into()));
        assert_eq!(parse_partial(text, filter).unwrap().into_value(), Some(expected));
    }
}

#[test]
fn a_handler_can_be_chosen_at_run_time_and_can_refuse() {
    type Handler = Box<dyn FnMut(Event<'_, '_>, Span) -> Result<(), u64>>;
    let handler: Handler =
        Box::new(|event, span| if event == Event::Null { Err(span.start()) } else { Ok(()) });
    let error = parse("[1, {\"a\": null}]", from_fn(handler)).unwrap_err();
    assert_eq!((error.builder_error(), error.path()), (Some(&10), "/1/a"));
}

/// Joins the strings of a document. It lends its buffer, and leaves `buffered_string` as it is.
struct Joiner(String);

type Step = Result<(), Infallible>;

#[rustfmt::skip]
impl<'a> Builder<'a> for Joiner {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = String;
    type Error = Infallible;

    fn string_buffer(&mut self, _: u64) -> Option<&mut String> { Some(&mut self.0) }
    fn string(&mut self, text: Str<'a, '_>, _: Span) -> Step {
        self.0 += &format!("<{text}>");
        Ok(())
    }
    fn null(&mut self, _: Span) -> Step { Ok(()) }
    fn boolean(&mut self, _: bool, _: Span) -> Step { Ok(()) }
    fn number(&mut self, _: NumberRef<'_>, _: Span) -> Step { Ok(()) }
    fn begin_array(&mut self, _: Span) -> Step { Ok(()) }
    fn element(&mut self, (): &mut (), (): ()) -> Step { Ok(()) }
    fn end_array(&mut self, (): (), _: Span) -> Step { Ok(()) }
    fn begin_object(&mut self, _: Span) -> Step { Ok(()) }
    fn key(&mut self, (): &mut (), _: Str<'a, '_>, _: Span) -> Step { Ok(()) }
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Step { Ok(()) }
    fn end_object(&mut self, (): (), _: Span) -> Step { Ok(()) }
    fn finish(&mut self, (): ()) -> Result<String, Infallible> { Ok(self.0.split_off(0)) }
}

#[test]
fn a_builder_that_lends_a_buffer_gets_each_string_once() {
    let input = br#"["a", "b\n", {"k\t": "\u0063d"}, "e"]"#;
    for pieces in stackjson_tests::readers::cuttings(input) {
        let joined = push(&pieces, Filter::new(Joiner(String::new()), |_| Action::Keep), STRICT);
        assert_eq!(joined.unwrap(), "<a><b\n><cd><e>");
    }
}
