//! Look-ups in a `Document`, on both sides of the width at which a container gets an index.

use stackjson::{Document, DocumentParser, DocumentRecords, Node, Records};

use crate::STRICT;

/// An object whose keys `k0` and `k1` come again at its end, and an array of arrays.
fn wide(width: usize, first: usize) -> String {
    let members: String = (0..width - 2).map(|n| format!(r#""k{n}":[{}],"#, first + n)).collect();
    let elements = (0..width).map(|n| format!("[{}]", first + n)).collect::<Vec<_>>().join(",");
    format!(r#"{{"object":{{{members}"k0":0,"\u006b1":1}},"array":[{elements}]}}"#)
}

fn check(root: Node<'_>, width: usize, first: usize) {
    let (object, array) = (root.get("object").unwrap(), root.get("array").unwrap());
    let inner = |node: Option<Node<'_>>| node.and_then(|node| node.get(0)?.as_u64());
    for n in 0..width {
        assert_eq!(inner(array.get(n)), Some((first + n) as u64));
        let member = object.get(format!("k{n}"));
        match n {
            0 | 1 => assert_eq!(member.unwrap().as_u64(), Some(n as u64)),
            _ => assert_eq!(inner(member), (n < width - 2).then_some((first + n) as u64)),
        }
    }
    assert!(
        [array.get(width), array.get("k0"), object.get(width - 1), object.get("")]
            .iter()
            .all(Option::is_none)
    );
}

#[test]
fn every_child_is_found_and_the_last_of_a_key_wins() {
    for width in [3, 127, 128, 129, 130, 50_000] {
        let text = wide(width, 0);
        let document = Document::parse(&text).unwrap();
        std::thread::scope(|scope| {
            [(); 2].map(|()| scope.spawn(|| check(document.root(), width, 0))).map(drop)
        });
        check(document.clone().into_owned().root(), width, 0);
    }
}

#[test]
fn an_index_does_not_outlive_its_document() {
    let texts =
        [(300, 0), (200, 7), (400, 9)].map(|(width, first)| (wide(width, first), width, first));
    let lines = texts.iter().map(|(text, ..)| text.as_str()).collect::<Vec<_>>().join("\n");
    let (mut parser, mut records) =
        (DocumentParser::new(), DocumentRecords::new(Records::lines(&lines, STRICT)));
    for (text, width, first) in &texts {
        check(parser.parse(text).unwrap(), *width, *first);
        check(records.next_document().unwrap().unwrap().root(), *width, *first);
    }
}
