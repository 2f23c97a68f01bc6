//! Reads a configuration file with comments, and points at every setting that is wrong.
//!
//! Each value keeps its span, so the checks can run after the parse and report all that they find.

use std::convert::Infallible;

use stackjson::{Builder, Error, NumberRef, Options, Span, Str};

struct Item {
    kind: Kind,
    span: Span,
}

enum Kind {
    Port,
    Text,
    Table(Vec<(Name, Item)>),
    Other,
}

struct Name {
    text: String,
    span: Span,
}

struct Items;

type Step<T> = Result<T, Infallible>;

impl<'a> Builder<'a> for Items {
    type Value = Item;
    /// A container remembers where it opened, to give its whole span when it closes.
    type Array = Span;
    type Object = (Span, Vec<(Name, Item)>);
    type Key = Name;
    type Output = Item;
    type Error = Infallible;

    fn null(&mut self, span: Span) -> Step<Item> {
        Ok(Item { kind: Kind::Other, span })
    }
    fn boolean(&mut self, _: bool, span: Span) -> Step<Item> {
        self.null(span)
    }
    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Step<Item> {
        Ok(Item { kind: number.as_integer::<u16>().map_or(Kind::Other, |_| Kind::Port), span })
    }
    fn string(&mut self, _: Str<'a, '_>, span: Span) -> Step<Item> {
        Ok(Item { kind: Kind::Text, span })
    }
    fn begin_array(&mut self, open: Span) -> Step<Span> {
        Ok(open)
    }
    fn element(&mut self, _: &mut Span, _: Item) -> Step<()> {
        Ok(())
    }
    fn end_array(&mut self, open: Span, close: Span) -> Step<Item> {
        self.null(open.to(close))
    }
    fn begin_object(&mut self, open: Span) -> Step<Self::Object> {
        Ok((open, Vec::new()))
    }
    fn key(&mut self, _: &mut Self::Object, key: Str<'a, '_>, span: Span) -> Step<Name> {
        Ok(Name { text: key.into(), span })
    }
    fn member(&mut self, (_, table): &mut Self::Object, name: Name, item: Item) -> Step<()> {
        table.push((name, item));
        Ok(())
    }
    fn end_object(&mut self, (open, table): Self::Object, close: Span) -> Step<Item> {
        Ok(Item { kind: Kind::Table(table), span: open.to(close) })
    }
    fn finish(&mut self, root: Item) -> Step<Item> {
        Ok(root)
    }
}

fn check(root: &Item) -> Vec<(Span, &'static str)> {
    let Kind::Table(settings) = &root.kind else { return vec![(root.span, "expected settings")] };
    let fault = |(name, item): &(Name, Item)| match (name.text.as_str(), &item.kind) {
        ("host", Kind::Text) | ("port", Kind::Port) => None,
        ("host", _) => Some((item.span, "the host is a string")),
        ("port", _) => Some((item.span, "the port is a whole number up to 65535")),
        _ => Some((name.span, "there is no such setting")),
    };
    settings.iter().filter_map(fault).collect()
}

fn main() -> stackjson::Result<()> {
    let source = r#"{
    // Where to listen.
    "host": ["localhost"],
    "port": 80800,
    "prot": 8080,
}"#;
    let root = stackjson::parse_with(source, Items, &Options::jsonc().reject_duplicates(true))?;

    let mut found = Vec::new();
    for (span, message) in check(&root) {
        let error = Error::at(source, span.start(), message);
        println!("{error}\n{}\n", error.excerpt(source));
        found.push((error.line(), &source[span.range()]));
    }
    assert_eq!(found, [(3, r#"["localhost"]"#), (4, "80800"), (5, r#""prot""#)]);
    Ok(())
}
