//! RFC 8259 by recursive descent, a byte at a time, sharing no code with the library.

use stackjson::Span;

use crate::trace::{Part, Trace};

/// The trace of a document, or the offset of its first fault. It recurses, so keep input shallow.
pub fn parse(input: &[u8]) -> Result<Trace, usize> {
    let text = input.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let at = if text.starts_with('\u{FEFF}') { 3 } else { 0 };
    let mut parser = Naive { text, at, trace: Trace::new() };
    parser.value()?;
    parser.whitespace();
    if parser.at == input.len() { Ok(parser.trace) } else { Err(parser.at) }
}

struct Naive<'t> {
    text: &'t str,
    at: usize,
    trace: Trace,
}

impl Naive<'_> {
    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    fn eat(&mut self, any_of: &str) -> bool {
        let found = self.peek().is_some_and(|next| any_of.contains(next));
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, any_of: &str) -> Result<(), usize> {
        if self.eat(any_of) { Ok(()) } else { Err(self.at) }
    }

    fn whitespace(&mut self) {
        while matches!(self.text.as_bytes().get(self.at), Some(b' ' | b'\t' | b'\n' | b'\r')) {
            self.at += 1;
        }
    }

    fn note(&mut self, part: Part, start: usize) {
        self.trace.push((part, Span::new(start as u64, self.at as u64)));
    }

    fn value(&mut self) -> Result<(), usize> {
        self.whitespace();
        let start = self.at;
        let part = match self.peek() {
            Some('[') => return self.container('[', ']', Self::value),
            Some('{') => return self.container('{', '}', Self::member),
            Some('"') => Part::String(self.string()?),
            Some('t') => self.literal("true", Part::Bool(true))?,
            Some('f') => self.literal("false", Part::Bool(false))?,
            Some('n') => self.literal("null", Part::Null)?,
            _ => self.number()?,
        };
        self.note(part, start);
        Ok(())
    }

    fn container(
        &mut self,
        open: char,
        close: char,
        child: fn(&mut Self) -> Result<(), usize>,
    ) -> Result<(), usize> {
        self.at += 1;
        self.note(Part::Bracket(open), self.at - 1);
        self.whitespace();
        let mut is_due = self.peek() != Some(close);
        while is_due {
            child(self)?;
            self.whitespace();
            is_due = self.eat(",");
        }
        self.expect(&close.to_string())?;
        self.note(Part::Bracket(close), self.at - 1);
        Ok(())
    }

    fn member(&mut self) -> Result<(), usize> {
        self.whitespace();
        let (start, key) = (self.at, self.string()?);
        self.note(Part::Key(key), start);
        self.whitespace();
        self.expect(":")?;
        self.value()
    }

    fn literal(&mut self, word: &str, part: Part) -> Result<Part, usize> {
        (0..word.len()).try_for_each(|at| self.expect(&word[at..=at])).map(|()| part)
    }

    fn number(&mut self) -> Result<Part, usize> {
        let start = self.at;
        self.eat("-");
        if !self.eat("0") {
            self.digits()?;
        }
        if self.eat(".") {
            self.digits()?;
        }
        if self.eat("eE") {
            self.eat("+-");
            self.digits()?;
        }
        let text = &self.text[start..self.at];
        Ok(Part::Number(text.into(), text.parse::<f64>().unwrap().to_bits()))
    }

    fn digits(&mut self) -> Result<(), usize> {
        self.expect("0123456789")?;
        while self.eat("0123456789") {}
        Ok(())
    }

    fn string(&mut self) -> Result<String, usize> {
        self.expect("\"")?;
        let mut string = String::new();
        loop {
            let next = self.peek().filter(|&next| next >= ' ').ok_or(self.at)?;
            self.at += next.len_utf8();
            match next {
                '"' => return Ok(string),
                '\\' => string.push(self.escape()?),
                _ => string.push(next),
            }
        }
    }

    fn escape(&mut self) -> Result<char, usize> {
        let backslash = self.at - 1;
        if let Some(which) = self.peek().and_then(|next| "\"\\/bfnrt".find(next)) {
            self.at += 1;
            return Ok(b"\"\\/\x08\x0C\n\r\t"[which].into());
        }
        let mut units = vec![self.unit()?];
        if (0xD800..0xDC00).contains(&units[0]) {
            // Whatever is wrong with the second half, the first is at fault, unless the text ends.
            let second = self.expect("\\").and_then(|()| self.unit());
            units.push(second.map_err(|at| if at == self.text.len() { at } else { backslash })?);
        }
        char::decode_utf16(units).next().and_then(Result::ok).ok_or(backslash)
    }

    fn unit(&mut self) -> Result<u16, usize> {
        self.expect("u")?;
        (0..4).try_for_each(|_| self.expect("0123456789abcdefABCDEF"))?;
        Ok(u16::from_str_radix(&self.text[self.at - 4..self.at], 16).unwrap())
    }
}
