//! A builder that prints a string as its bare text, and any other value as JSON.

use stackjson::{Builder, NumberRef, Span, Str, WriteError};

use super::printer::Printer;

type Step<T = ()> = Result<T, WriteError>;

pub struct RawPrinter<'w> {
    writer: Printer<'w>,
    depth: usize,
}

/// How a value was written.
pub enum Written {
    Json,
    Text,
}

impl<'w> RawPrinter<'w> {
    pub fn new(writer: Printer<'w>) -> Self {
        Self { writer, depth: 0 }
    }

    fn close(&mut self) -> Step<Written> {
        self.depth -= 1;
        self.writer.close().map(|()| Written::Json)
    }
}

impl<'a> Builder<'a> for RawPrinter<'_> {
    type Value = Written;
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = ();
    type Error = WriteError;

    fn null(&mut self, _: Span) -> Step<Written> {
        self.writer.write_null().map(|()| Written::Json)
    }

    fn boolean(&mut self, value: bool, _: Span) -> Step<Written> {
        self.writer.write_bool(value).map(|()| Written::Json)
    }

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Written> {
        self.writer.write_number(number).map(|()| Written::Json)
    }

    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<Written> {
        if self.depth > 0 {
            return self.writer.write_str(&string).map(|()| Written::Json);
        }
        self.writer.get_mut().write_all(string.as_bytes())?;
        Ok(Written::Text)
    }

    fn begin_array(&mut self, _: Span) -> Step {
        self.depth += 1;
        self.writer.open_array()
    }

    fn element(&mut self, (): &mut (), _: Written) -> Step {
        Ok(())
    }

    fn end_array(&mut self, (): (), _: Span) -> Step<Written> {
        self.close()
    }

    fn begin_object(&mut self, _: Span) -> Step {
        self.depth += 1;
        self.writer.open_object()
    }

    fn key(&mut self, (): &mut (), key: Str<'a, '_>, _: Span) -> Step {
        self.writer.write_key(&key)
    }

    fn member(&mut self, (): &mut (), (): (), _: Written) -> Step {
        Ok(())
    }

    fn end_object(&mut self, (): (), _: Span) -> Step<Written> {
        self.close()
    }

    fn finish(&mut self, root: Written) -> Step {
        match root {
            Written::Json => self.writer.end(),
            Written::Text => Ok(self.writer.get_mut().write_all(b"\n")?),
        }
    }

    fn abandon(&mut self) {
        self.depth = 0;
        self.writer.abandon();
    }
}
