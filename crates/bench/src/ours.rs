//! Our side of each race.

use std::borrow::Cow;
use std::convert::Infallible;

use jobs::models::{self, Typed};
use jobs::tree::Tree;
use jobs::worker::{Input, Job, job};
use serde::Serialize;
use serde::de::DeserializeOwned;
use stackjson::{
    Builder, Document, DocumentParser, NumberRef, Options, Push, Span, Str, Style, Value, Writer,
};
use stackjson_parser::raw::VectorLevel;

pub fn prepare(contender: &str, input: Input) -> Job {
    let bytes = input.bytes;
    let reusing = |options: Options| {
        let mut parser = DocumentParser::with_options(&options);
        job(move || parser.parse(bytes).unwrap().len())
    };
    match contender {
        "Document reused" => reusing(Options::new()),
        "Document AVX2" => reusing(Options::new().vector_level(avx2().expect("a CPU with AVX2"))),
        "Document" => job(move || Document::parse(bytes).unwrap()),
        "Document owned" => job(move || Document::parse(bytes).unwrap().into_owned()),
        "validate" => job(move || stackjson::validate(bytes).unwrap()),
        "Value" => job(move || Value::parse(bytes).unwrap()),
        "builder" => job(move || stackjson::parse(bytes, TreeBuilder).unwrap()),
        "Push" => job(move || {
            let mut push = Push::new(());
            bytes.chunks(1 << 16).for_each(|chunk| push.feed(chunk).unwrap());
            push.finish().unwrap();
        }),
        "parse_reader" => job(move || stackjson::parse_reader(bytes, ()).unwrap()),
        "write Document" => {
            let document = Document::parse(bytes).unwrap();
            job(move || document.to_bytes())
        }
        "display Document" => {
            let document = Document::parse(bytes).unwrap();
            job(move || document.to_string())
        }
        "replay Document" => {
            let document = Document::parse(bytes).unwrap();
            job(move || document.replay(Writer::for_bytes(Style::compact())).unwrap())
        }
        "write Value" => {
            let value = Value::parse(bytes).unwrap();
            job(move || stackjson::to_vec(&value).unwrap())
        }
        _ => models::prepare::<Ours>(contender, input),
    }
}

pub fn avx2() -> Option<VectorLevel> {
    VectorLevel::available().into_iter().find_map(|(name, level)| (name == "avx2").then_some(level))
}

struct Ours;

impl Typed for Ours {
    fn prepare<T: Serialize + DeserializeOwned + 'static>(contender: &str, input: Input) -> Job {
        let decode = move || stackjson::from_slice::<T>(input.bytes).unwrap();
        let model = decode();
        match contender {
            "decode" => job(decode),
            "encode" => job(move || stackjson::to_vec(&model).unwrap()),
            _ => panic!("unknown contender: {contender}"),
        }
    }
}

/// Written as a caller would first write it, and as the peers' visitor is: a `Vec` a container.
struct TreeBuilder;

type Step<T> = Result<T, Infallible>;

impl<'a> Builder<'a> for TreeBuilder {
    type Value = Tree<'a>;
    type Array = Vec<Tree<'a>>;
    type Object = Vec<(Cow<'a, str>, Tree<'a>)>;
    type Key = Cow<'a, str>;
    type Output = Tree<'a>;
    type Error = Infallible;

    fn null(&mut self, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Null)
    }

    fn boolean(&mut self, value: bool, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Bool(value))
    }

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Number(number.to_f64()))
    }

    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::String(string.into_cow()))
    }

    fn begin_array(&mut self, _: Span) -> Step<Self::Array> {
        Ok(Vec::new())
    }

    fn element(&mut self, array: &mut Self::Array, value: Tree<'a>) -> Step<()> {
        array.push(value);
        Ok(())
    }

    fn end_array(&mut self, array: Self::Array, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Array(array))
    }

    fn begin_object(&mut self, _: Span) -> Step<Self::Object> {
        Ok(Vec::new())
    }

    fn key(&mut self, _: &mut Self::Object, key: Str<'a, '_>, _: Span) -> Step<Self::Key> {
        Ok(key.into_cow())
    }

    fn member(&mut self, object: &mut Self::Object, key: Self::Key, value: Tree<'a>) -> Step<()> {
        object.push((key, value));
        Ok(())
    }

    fn end_object(&mut self, object: Self::Object, _: Span) -> Step<Tree<'a>> {
        Ok(Tree::Object(object))
    }

    fn finish(&mut self, root: Tree<'a>) -> Step<Tree<'a>> {
        Ok(root)
    }
}
