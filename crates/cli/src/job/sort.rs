//! A builder that prints a document with the members of each object in order of their keys.
//!
//! The library's `Value` would drop duplicates. This tree keeps them, and is flat: a container is a
//! range in a list, so sorting never moves a subtree and dropping never recurses.

use std::io;
use std::ops::Range;

use stackjson::{Builder, NumberRef, Span, Str, WriteError};

type Step<T = ()> = Result<T, WriteError>;

/// A builder that writes each part of a document as it is given.
pub trait Prints:
    for<'a> Builder<'a, Value = (), Array = (), Object = (), Key = (), Output = (), Error = WriteError>
{
}

impl<B> Prints for B where
    B: for<'a> Builder<
            'a,
            Value = (),
            Array = (),
            Object = (),
            Key = (),
            Output = (),
            Error = WriteError,
        >
{
}

pub struct Sorter<W> {
    writer: W,
    /// Every key, string and number, end to end.
    text: String,
    /// The children of finished containers.
    elements: Vec<Node>,
    members: Vec<Member>,
    /// The children of open containers, those of the innermost last.
    open_elements: Vec<Node>,
    open_members: Vec<Member>,
}

pub enum Node {
    Null,
    Bool(bool),
    Number(Range<usize>),
    String(Range<usize>),
    Array(Range<usize>),
    Object(Range<usize>),
}

struct Member {
    key: Range<usize>,
    value: Node,
}

/// The children that an open container has yet to write.
enum Remaining<'t> {
    Elements(std::slice::Iter<'t, Node>),
    Members(std::slice::Iter<'t, Member>),
}

impl<W: Prints> Sorter<W> {
    pub fn new(writer: W) -> Self {
        Self {
            writer,
            text: String::new(),
            elements: Vec::new(),
            members: Vec::new(),
            open_elements: Vec::new(),
            open_members: Vec::new(),
        }
    }

    fn keep(&mut self, text: &str) -> Range<usize> {
        let start = self.text.len();
        self.text.push_str(text);
        start..self.text.len()
    }

    fn print(&mut self, root: &Node) -> Step {
        let Self { writer, text, elements, members, .. } = self;
        let (mut open, span) = (Vec::new(), Span::default());
        let mut next = Some(root);
        loop {
            match next {
                Some(Node::Null) => writer.null(span)?,
                Some(Node::Bool(value)) => writer.boolean(*value, span)?,
                Some(Node::Number(at)) => {
                    let number =
                        NumberRef::verbatim(&text[at.clone()]).map_err(io::Error::other)?;
                    writer.number(number, span)?;
                }
                Some(Node::String(at)) => writer.string(Str::transient(&text[at.clone()]), span)?,
                Some(Node::Array(at)) => {
                    writer.begin_array(span)?;
                    open.push(Remaining::Elements(elements[at.clone()].iter()));
                }
                Some(Node::Object(at)) => {
                    writer.begin_object(span)?;
                    open.push(Remaining::Members(members[at.clone()].iter()));
                }
                None => match open.pop() {
                    Some(Remaining::Elements(_)) => writer.end_array((), span)?,
                    _ => writer.end_object((), span)?,
                },
            }
            next = match open.last_mut() {
                None => return writer.finish(()),
                Some(Remaining::Elements(rest)) => rest.next(),
                Some(Remaining::Members(rest)) => match rest.next() {
                    Some(Member { key, value }) => {
                        writer.key(&mut (), Str::transient(&text[key.clone()]), span)?;
                        Some(value)
                    }
                    None => None,
                },
            };
        }
    }

    fn clear(&mut self) {
        self.text.clear();
        self.elements.clear();
        self.members.clear();
        self.open_elements.clear();
        self.open_members.clear();
    }
}

/// Moves the children from `first` on to the end of `finished`, and gives their range there.
fn move_children<T>(open: &mut Vec<T>, first: usize, finished: &mut Vec<T>) -> Range<usize> {
    let start = finished.len();
    finished.extend(open.drain(first..));
    start..finished.len()
}

/// The state of an open container is the index of its first child.
impl<'a, W: Prints> Builder<'a> for Sorter<W> {
    type Value = Node;
    type Array = usize;
    type Object = usize;
    type Key = Range<usize>;
    type Output = ();
    type Error = WriteError;

    fn null(&mut self, _: Span) -> Step<Node> {
        Ok(Node::Null)
    }

    fn boolean(&mut self, value: bool, _: Span) -> Step<Node> {
        Ok(Node::Bool(value))
    }

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Node> {
        Ok(Node::Number(self.keep(&number.text())))
    }

    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<Node> {
        Ok(Node::String(self.keep(&string)))
    }

    fn begin_array(&mut self, _: Span) -> Step<usize> {
        Ok(self.open_elements.len())
    }

    fn element(&mut self, _: &mut usize, value: Node) -> Step {
        self.open_elements.push(value);
        Ok(())
    }

    fn end_array(&mut self, first: usize, _: Span) -> Step<Node> {
        Ok(Node::Array(move_children(&mut self.open_elements, first, &mut self.elements)))
    }

    fn begin_object(&mut self, _: Span) -> Step<usize> {
        Ok(self.open_members.len())
    }

    fn key(&mut self, _: &mut usize, key: Str<'a, '_>, _: Span) -> Step<Range<usize>> {
        Ok(self.keep(&key))
    }

    fn member(&mut self, _: &mut usize, key: Range<usize>, value: Node) -> Step {
        self.open_members.push(Member { key, value });
        Ok(())
    }

    fn end_object(&mut self, first: usize, _: Span) -> Step<Node> {
        // Stable, since readers give a meaning to the order of duplicates.
        let text = self.text.as_bytes();
        self.open_members[first..].sort_by_key(|member| &text[member.key.clone()]);
        Ok(Node::Object(move_children(&mut self.open_members, first, &mut self.members)))
    }

    fn finish(&mut self, root: Node) -> Step {
        let printed = self.print(&root);
        self.clear();
        printed
    }

    fn abandon(&mut self) {
        self.clear();
        self.writer.abandon();
    }
}
