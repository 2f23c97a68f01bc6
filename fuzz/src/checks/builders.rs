use std::convert::Infallible;

use serde_json::Value as Json;
use stackjson::builders::{Canonical, Scalar, Tee, Tree, TreeBuilder};
use stackjson::{Document, Error, Node, Push, parse, parse_with};

use crate::dice::Dice;
use crate::recorder::{Recorder, Whims};
use crate::{Case, Ledger, assert_same, generate, json_number, layout, options};

/// `TreeBuilder` against serde_json, `Tee` against two parses, `Canonical` against the rules of RFC 8785
/// on a tree, and the look-ups of a wide `Document` against a walk.
pub fn builders(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = &generate::text_from(data, dice)[..];
    match dice.below(4) {
        0 => {
            let case = Case::new(text);
            case.check_builder(
                || TreeBuilder::new(SerdeJson),
                |tree, expected| assert_same(&tree, expected),
            );
            case.check_depth(|| TreeBuilder::new(SerdeJson), |tree| SerdeJson.take_apart(tree));
        }
        1 => check_tee(text, dice),
        2 => check_canonical(text, dice),
        _ => check_lookups(text, dice),
    }
}

struct SerdeJson;

impl Tree<'_> for SerdeJson {
    type Value = Json;
    type Key = String;
    type Error = Infallible;

    fn scalar(&mut self, scalar: Scalar<'_, '_>) -> Result<Json, Infallible> {
        Ok(match scalar {
            Scalar::Null => Json::Null,
            Scalar::Bool(value) => value.into(),
            Scalar::Number(number) => json_number(number),
            Scalar::String(text) => text.as_str().into(),
        })
    }

    fn array(&mut self, elements: Vec<Json>) -> Json {
        elements.into()
    }

    fn object(&mut self, members: impl Iterator<Item = (String, Json)>) -> Json {
        let count = members.size_hint().0;
        let object: serde_json::Map<_, _> = members.collect();
        assert_eq!(object.len(), count, "a key was given twice");
        object.into()
    }

    fn take_children(&mut self, value: Json, children: &mut Vec<Json>) {
        match value {
            Json::Array(elements) => children.extend(elements),
            Json::Object(members) => children.extend(members.into_values()),
            _ => {}
        }
    }
}

/// The recorders check that each gets back all that it has made, whichever of them refuses.
fn check_tee(text: &[u8], dice: &mut Dice) {
    let (options, whims) = (&options::any(text.len(), dice), [Whims::any(dice), Whims::any(dice)]);
    let [left, right] = whims
        .map(|whims| parse_with(text, Recorder::with(whims), options).map_err(Error::into_untyped));
    let [left_side, right_side] = whims.map(|whims| Ledger::new(Recorder::with(whims)));
    let both = layout::feed(&layout::cut(text, dice), Tee::new(left_side, right_side), options);
    match both.and_then(Push::finish).map_err(Error::into_untyped) {
        Ok((our_left, our_right)) => assert_eq!([Ok(our_left), Ok(our_right)], [left, right]),
        error => assert!([left.err(), right.err()].contains(&error.err()), "with {options:?}"),
    }
}

fn check_canonical(text: &[u8], dice: &mut Dice) {
    let options = &options::any(text.len(), dice);
    let ours =
        layout::feed(&layout::cut(text, dice), Canonical::new().round_integers(true), options);
    let ours = ours.and_then(Push::finish).ok();
    let expected = Document::parse_with(text, options).ok().and_then(|tree| canonical(tree.root()));
    assert_eq!(ours, expected, "with {options:?}");
    if let Some(once) = ours {
        assert_eq!(parse(&once, Canonical::new()).as_ref(), Ok(&once));
    }
}

fn canonical(node: Node<'_>) -> Option<String> {
    if let Some(number) = node.as_number() {
        let value = number.to_f64();
        return value.is_finite().then(|| ryu_js::Buffer::new().format(value).into());
    }
    let mut members: Vec<_> = node.members().collect();
    members.sort_by(|(left, _), (right, _)| left.encode_utf16().cmp(right.encode_utf16()));
    members.dedup_by_key(|(key, _)| *key);
    let members = members
        .iter()
        .map(|&(key, value)| Some(format!("{}:{}", Json::from(key), canonical(value)?)));
    let children: Vec<_> = node.elements().map(canonical).chain(members).collect::<Option<_>>()?;
    (children.len() == node.len()).then(|| match node.as_str() {
        Some(text) => Json::from(text).to_string(),
        None if node.is_array() => format!("[{}]", children.join(",")),
        None if node.is_object() => format!("{{{}}}", children.join(",")),
        None => node.to_string(),
    })
}

fn check_lookups(text: &[u8], dice: &mut Dice) {
    let value = Document::parse(text)
        .ok()
        .filter(|_| text.len() < 100)
        .map_or("[]".into(), |it| it.to_string());
    let members =
        (0..100 + dice.below(100)).map(|n| format!("{}:[{n},{value}]", generate::string(dice)));
    let text = format!("{{{}}}", members.collect::<Vec<_>>().join(","));
    let object = Document::parse(&text).expect("it is generated");
    let number = |child: Option<Node<'_>>| child.and_then(|child| child.get(0)?.as_u64());
    let members: Vec<_> = object.members().collect();
    for key in members.iter().step_by(7).map(|(key, _)| *key).chain(["absent"]) {
        assert_eq!(
            number(object.get(key)),
            number(members.iter().rfind(|it| it.0 == key).map(|it| it.1))
        );
    }
    let elements: Vec<_> = members.iter().map(|(_, child)| child.to_string()).collect();
    let text = format!("[{}]", elements.join(","));
    let (array, at) = (Document::parse(&text).expect("it is generated"), dice.below(200));
    assert_eq!(number(array.get(at)), (at < array.len()).then_some(at as u64));
}
