//! Parses many documents into one arena, and stores each distinct key once.
//!
//! Nodes refer to each other by index, so the arena drops without recursion at any depth.

use std::collections::HashMap;
use std::convert::Infallible;

use stackjson::{Builder, NumberRef, Options, Records, Span, Str};

#[derive(Clone, Copy, Debug, PartialEq)]
struct NodeId(usize);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Symbol(usize);

#[derive(Debug, PartialEq)]
enum Node {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<NodeId>),
    Object(Vec<(Symbol, NodeId)>),
}

#[derive(Default)]
struct Arena {
    nodes: Vec<Node>,
    symbols: HashMap<String, Symbol>,
    /// How many nodes belong to finished documents.
    kept: usize,
}

type Step<T> = Result<T, Infallible>;

impl Arena {
    fn add(&mut self, node: Node) -> Step<NodeId> {
        self.nodes.push(node);
        Ok(NodeId(self.nodes.len() - 1))
    }

    fn get(&self, object: NodeId, key: &str) -> Option<&Node> {
        let (Node::Object(members), symbol) = (&self.nodes[object.0], self.symbols.get(key)?)
        else {
            return None;
        };
        members.iter().rfind(|(other, _)| other == symbol).map(|&(_, value)| &self.nodes[value.0])
    }
}

impl<'a> Builder<'a> for Arena {
    type Value = NodeId;
    type Array = Vec<NodeId>;
    type Object = Vec<(Symbol, NodeId)>;
    type Key = Symbol;
    type Output = NodeId;
    type Error = Infallible;

    fn null(&mut self, _: Span) -> Step<NodeId> {
        self.add(Node::Null)
    }
    fn boolean(&mut self, value: bool, _: Span) -> Step<NodeId> {
        self.add(Node::Bool(value))
    }
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<NodeId> {
        self.add(Node::Number(number.to_f64()))
    }
    fn string(&mut self, text: Str<'a, '_>, _: Span) -> Step<NodeId> {
        self.add(Node::String(text.into()))
    }
    fn begin_array(&mut self, _: Span) -> Step<Self::Array> {
        Ok(Vec::new())
    }
    fn element(&mut self, array: &mut Self::Array, value: NodeId) -> Step<()> {
        array.push(value);
        Ok(())
    }
    fn end_array(&mut self, array: Self::Array, _: Span) -> Step<NodeId> {
        self.add(Node::Array(array))
    }
    fn begin_object(&mut self, _: Span) -> Step<Self::Object> {
        Ok(Vec::new())
    }
    fn key(&mut self, _: &mut Self::Object, key: Str<'a, '_>, _: Span) -> Step<Symbol> {
        // Only a key that has not been seen before is copied.
        let next = Symbol(self.symbols.len());
        Ok(self
            .symbols
            .get(&*key)
            .copied()
            .unwrap_or_else(|| *self.symbols.entry(key.into()).or_insert(next)))
    }
    fn member(&mut self, object: &mut Self::Object, key: Symbol, value: NodeId) -> Step<()> {
        object.push((key, value));
        Ok(())
    }
    fn end_object(&mut self, object: Self::Object, _: Span) -> Step<NodeId> {
        self.add(Node::Object(object))
    }
    fn finish(&mut self, root: NodeId) -> Step<NodeId> {
        self.kept = self.nodes.len();
        Ok(root)
    }
    fn abandon(&mut self) {
        self.nodes.truncate(self.kept);
    }
}

fn main() {
    let lines = r#"{"name": "Ada", "age": 36}
{"name": "cut short", "age":
{"name": "Grace", "age": 85}"#;

    let mut arena = Arena::default();
    let roots: Vec<_> =
        Records::lines(lines, &Options::new()).build(&mut arena).flatten().collect();
    println!(
        "{} documents, {} nodes, {} keys",
        roots.len(),
        arena.nodes.len(),
        arena.symbols.len()
    );

    assert_eq!((roots.len(), arena.nodes.len(), arena.symbols.len()), (2, 6, 2));
    assert_eq!(arena.get(roots[1], "age"), Some(&Node::Number(85.0)));
}
