//! `Document` in all its forms, held against `Value`.

use stackjson::{
    Document, DocumentBuilder, DocumentParser, Node, Options, Records, Value, ValueBuilder, parse,
};
use stackjson_tests::random::Random;

use crate::{STRICT, prints_as};

/// Every question that both trees answer, apart from those on children.
macro_rules! answers {
    ($tree:expr) => {{
        let t = $tree;
        (
            [
                t.is_null(),
                t.is_boolean(),
                t.is_number(),
                t.is_string(),
                t.is_array(),
                t.is_object(),
            ],
            [t.is_u64(), t.is_i64(), t.is_f64(), t.is_empty()],
            [t.as_array().is_some(), t.as_object().is_some(), t.as_number().is_some()],
            (t.as_null(), t.as_bool(), t.as_str(), t.as_f64().map(f64::to_bits)),
            (t.as_u64(), t.as_i64(), t.as_u128(), t.as_i128()),
        )
    }};
}

fn assert_alike(document: &Document<'_>, root: &Value, pointer: &str) {
    let (node, value) = (document.pointer(pointer).unwrap(), root.pointer(pointer).unwrap());
    assert_eq!(answers!(node), answers!(value), "{pointer} of {document}");
    assert_eq!(node.to_value(), *value);
    assert!(node.elements().map(|element| element.to_value()).eq(value.elements().cloned()));
    assert_eq!(node.len(), node.elements().count() + node.members().count());
    assert!(node.get(value.len()).is_none() && node.get("missing").is_none());
    for index in 0..value.elements().len() {
        assert_alike(document, root, &format!("{pointer}/{index}"));
    }
    for (key, _) in value.members() {
        assert_alike(
            document,
            root,
            &format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1")),
        );
    }
}

#[test]
fn both_trees_answer_alike() {
    let mut random = Random(9);
    for _ in 0..crate::scaled(4000) {
        let (text, options) = (random.document(3), Options::new().exact_numbers(random.one_in(3)));
        let value = Value::parse_with(&text, &options).unwrap();
        assert_alike(&Document::parse_with(&text, &options).unwrap(), &value, "");
        assert_alike(&value.replay(DocumentBuilder::new()).unwrap(), &value, "");
    }
}

#[test]
fn accessors_give_what_the_text_says() {
    let document = Document::parse(r#"[null,true,7,-7,2.5,"s",[],{}]"#).unwrap();
    let only = |is: fn(&Node<'_>) -> bool| -> String {
        document.elements().filter(is).map(|node| format!("{node};")).collect()
    };
    assert_eq!(only(|node| node.is_null() || node.as_bool() == Some(true)), "null;true;");
    assert_eq!(
        [only(|n| n.is_u64()), only(|n| n.is_i64()), only(|n| n.is_f64())],
        ["7;", "7;-7;", "2.5;"]
    );
    assert_eq!(
        [only(|n| n.is_string()), only(|n| n.is_array()), only(|n| n.is_object())],
        ["\"s\";", "[];", "{};"]
    );
    for pointer in ["0", "/8", "/-", "/01", "/+1", "/0/0", "/~", "/99999999999999999999999"] {
        assert!(
            document.pointer(pointer).is_none() && document.to_value().pointer(pointer).is_none()
        );
    }
}

#[test]
fn a_document_keeps_duplicates_and_a_value_the_last_at_the_first_position() {
    let text = r#"{"z":1,"a":2,"z":3}"#;
    let document = Document::parse(text).unwrap();
    assert_eq!((document.to_string(), document.len()), (text.into(), 3));
    assert_eq!(document.get("z").unwrap().as_u64(), Some(3));
    assert_eq!(Value::parse(text).unwrap().to_string(), r#"{"z":3,"a":2}"#);
    assert_eq!(document, Document::parse(r#"{"a":2,"z":3}"#).unwrap());
    assert_ne!(document, Document::parse(r#"{"a":2,"z":1}"#).unwrap());
}

#[test]
fn a_document_borrows_plain_strings_until_it_is_made_to_own_them() {
    let text = String::from("\u{FEFF}[\"plain\",\"\\n\"]");
    let document = Document::parse(text.as_bytes()).unwrap();
    assert_eq!(document.get(0).unwrap().as_str().unwrap().as_ptr(), text[5..].as_ptr());
    let owned: [Document<'static>; 4] = [
        document.into_owned(),
        text.parse().unwrap(),
        parse(&text, DocumentBuilder::new()).unwrap(),
        Document::from_string(text, STRICT).unwrap(),
    ];
    assert_eq!(owned.map(|document| document.to_string()), [r#"["plain","\n"]"#; 4]);
}

const GOOD_AND_BAD: [&str; 5] =
    [r#"{"a":["\n",1e999]}"#, r#"[1,{"b":["\t",?"#, "7", "[2] x", r#"["\r"]"#];

#[test]
fn a_document_parser_is_as_new_after_any_document() {
    let mut parser = DocumentParser::new();
    for text in GOOD_AND_BAD {
        let expected = Document::parse(text).map(|document| document.to_string());
        assert_eq!(parser.parse(text).map(|root| root.to_string()), expected);
    }
    assert_eq!(DocumentParser::with_options(&Options::jsonc()).parse("[1,]").unwrap().len(), 1);
}

#[test]
fn the_tree_builders_are_as_new_after_any_document() {
    let lines = GOOD_AND_BAD.join("\n");
    let expected = GOOD_AND_BAD.map(|text| Value::parse(text).ok());
    let documents = Records::lines(&lines, STRICT).build(DocumentBuilder::new());
    assert!(
        documents.map(|item| item.ok().map(|document| document.to_value())).eq(expected.clone())
    );
    assert!(Records::lines(&lines, STRICT).build(ValueBuilder::new()).map(Result::ok).eq(expected));
}

#[test]
fn a_huge_container_keeps_its_children_apart_from_its_siblings() {
    let members: Vec<_> = (0..5000).map(|key| format!("\"{key}\":0")).collect();
    let text = format!(
        r#"[1,2,[{}0],{{"a":3,"b":{{{}}},"c":4}},5]"#,
        "0,".repeat(5000),
        members.join(",")
    );
    assert!(prints_as(&Value::parse(&text).unwrap(), &text));
}

/// A `Value` shares the text of keys that repeat. Those of one length here differ in one byte only.
#[test]
fn keys_that_repeat_stay_apart_and_can_be_taken_out() {
    let mut random = Random(12);
    let mut keys = || -> Vec<String> {
        let len = random.below(70);
        let odd_one = |at| (0..len).map(|place| if place == at { 'x' } else { 'k' }).collect();
        (0..=len).filter(|_| random.one_in(2)).take(64).map(odd_one).collect()
    };
    let objects: Vec<_> = (0..400).map(|_| keys()).collect();
    let spell = |keys: &Vec<String>| {
        let members: Vec<_> = keys.iter().map(|key| format!(r#""{key}":"{key}""#)).collect();
        format!("{{{}}}", members.join(","))
    };
    let text = format!("[{}]", objects.iter().map(spell).collect::<Vec<_>>().join(","));
    let Ok(Value::Array(array)) = Value::parse(&text) else { panic!("it is an array") };

    for (value, keys) in array.into_iter().zip(objects) {
        let Value::Object(mut map) = value else { panic!("each is an object") };
        assert!(map.keys().eq(&keys) && keys.iter().all(|key| map[key] == *key));
        assert!(map.clone().into_iter().map(|(key, _)| key).eq(keys.iter().cloned()));
        if let Some(key) = keys.first() {
            assert_eq!(map.remove_entry(key), Some((key.clone(), key.as_str().into())));
        }
        // So many more turn the list into a table.
        map.extend((0..65).map(|more| (more.to_string(), Value::Null)));
        assert!(keys.iter().skip(1).all(|key| map[key] == *key));
    }
}
