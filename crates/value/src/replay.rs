//! The one walk by which a tree feeds itself to a builder. Cloning, converting and printing are
//! all this walk, which is why none of them recurses.

use alloc::vec::Vec;
use core::fmt;

use stackjson_builder::{Builder, NumberRef, Span, Str};
use stackjson_writer::{NonFinite, Style, Writer};

/// A reference to a value in a tree.
pub(crate) trait Tree<'t>: Copy {
    type Elements: Iterator<Item = Self>;
    type Members: Iterator<Item = (Str<'t, 't>, Self)>;

    fn shape(self) -> Shape<'t, Self>;
}

pub(crate) enum Shape<'t, T: Tree<'t>> {
    Null,
    Bool(bool),
    Number(NumberRef<'t>),
    String(Str<'t, 't>),
    Array(T::Elements),
    Object(T::Members),
}

/// An open container: the builder's state for it, and the children to come.
enum Open<'t, T: Tree<'t>, B: Builder<'t>> {
    Array(B::Array, T::Elements),
    Object(B::Object, T::Members),
}

enum Visited<'t, T: Tree<'t>, B: Builder<'t>> {
    Finished(B::Value),
    Opened(Open<'t, T, B>),
}

/// The containers around the current one, each with the key under which its child is open.
type Outer<'t, T, B> = Vec<(Open<'t, T, B>, Option<<B as Builder<'t>>::Key>)>;

const NOWHERE: Span = Span::new(0, 0);

pub(crate) fn replay<'t, T: Tree<'t>, B: Builder<'t>>(
    root: T,
    mut builder: B,
) -> Result<B::Output, B::Error> {
    let mut outer = Vec::new();
    let output = walk(root, &mut builder, &mut outer).and_then(|value| builder.finish(value));
    output.inspect_err(|_| {
        while let Some((open, _)) = outer.pop() {
            match open {
                Open::Array(array, _) => builder.discard_array(array),
                Open::Object(object, _) => builder.discard_object(object),
            }
        }
        builder.abandon();
    })
}

/// After an error, every state that is still open is in `outer`.
#[inline]
fn walk<'t, T: Tree<'t>, B: Builder<'t>>(
    root: T,
    builder: &mut B,
    outer: &mut Outer<'t, T, B>,
) -> Result<B::Value, B::Error> {
    let mut open = match visit(root, builder)? {
        Visited::Finished(value) => return Ok(value),
        Visited::Opened(open) => open,
    };
    let mut finished = None;
    loop {
        let value = match (fill(&mut open, finished.take(), builder), open) {
            (Ok(Some((child, key))), parent) => {
                outer.push((parent, key));
                open = child;
                continue;
            }
            (Ok(None), Open::Array(array, _)) => builder.end_array(array, NOWHERE)?,
            (Ok(None), Open::Object(object, _)) => builder.end_object(object, NOWHERE)?,
            (Err(error), open) => {
                outer.push((open, None));
                return Err(error);
            }
        };
        let Some((parent, key)) = outer.pop() else { return Ok(value) };
        (open, finished) = (parent, Some((key, value)));
    }
}

/// A child container that has been begun, with its key.
type Child<'t, T, B> = (Open<'t, T, B>, Option<<B as Builder<'t>>::Key>);

/// Adds the child that has just finished, and then more children until one opens or they run out.
#[inline(always)]
fn fill<'t, T: Tree<'t>, B: Builder<'t>>(
    open: &mut Open<'t, T, B>,
    finished: Option<(Option<B::Key>, B::Value)>,
    builder: &mut B,
) -> Result<Option<Child<'t, T, B>>, B::Error> {
    match open {
        Open::Array(array, elements) => {
            if let Some((_, value)) = finished {
                builder.element(array, value)?;
            }
            for element in elements {
                match visit(element, builder)? {
                    Visited::Finished(value) => builder.element(array, value)?,
                    Visited::Opened(child) => return Ok(Some((child, None))),
                }
            }
        }
        Open::Object(object, members) => {
            if let Some((Some(key), value)) = finished {
                builder.member(object, key, value)?;
            }
            for (name, member) in members {
                let key = builder.key(object, name, NOWHERE)?;
                if builder.declines_member(object, &key) {
                    builder.retract_key(object, key);
                    continue;
                }
                match visit(member, builder)? {
                    Visited::Finished(value) => builder.member(object, key, value)?,
                    Visited::Opened(child) => return Ok(Some((child, Some(key)))),
                }
            }
        }
    }
    Ok(None)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn visit<'t, T: Tree<'t>, B: Builder<'t>>(
    node: T,
    builder: &mut B,
) -> Result<Visited<'t, T, B>, B::Error> {
    Ok(Visited::Finished(match node.shape() {
        Shape::Null => builder.null(NOWHERE)?,
        Shape::Bool(value) => builder.boolean(value, NOWHERE)?,
        Shape::Number(number) => builder.number(number, NOWHERE)?,
        Shape::String(string) => builder.string(string, NOWHERE)?,
        Shape::Array(elements) => {
            let array = builder.begin_array(NOWHERE)?;
            if !builder.declines_array(&array) {
                return Ok(Visited::Opened(Open::Array(array, elements)));
            }
            builder.end_array(array, NOWHERE)?
        }
        Shape::Object(members) => {
            let object = builder.begin_object(NOWHERE)?;
            if !builder.declines_object(&object) {
                return Ok(Visited::Opened(Open::Object(object, members)));
            }
            builder.end_object(object, NOWHERE)?
        }
    }))
}

/// Prints a tree as JSON, indented for `{:#}`. `Display` may not fail on its own account, so a NaN
/// or infinity, which a tree has only if the options let it in, is printed as it was read.
pub(crate) fn print<'t>(root: impl Tree<'t>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let style = if f.alternate() { Style::pretty() } else { Style::compact() };
    replay(root, Writer::for_fmt(f, style.non_finite(NonFinite::Literal))).map_err(|_| fmt::Error)
}
