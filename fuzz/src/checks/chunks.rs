use stackjson::{
    Document, DocumentBuilder, Error, Pull, Push, Reader, Records, parse_reader_with, parse_with,
    validate_with,
};

use super::pulling;
use crate::dice::Dice;
use crate::layout::{self, Trickle};
use crate::recorder::{Recorder, Whims, record};
use crate::{generate, options, rules};

/// Any chunking against the whole slice, under any options: values, spans and errors.
pub fn chunks(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = &layout::shift(&generate::text_from(data, dice), dice)[..];
    let options = &options::any(text.len(), dice);
    let whims = Whims::any(dice);
    let builder = || Recorder::with(whims);

    let whole = parse_with(text, builder(), options);
    if let Err(error) = &whole {
        check_position(error, text);
    }
    let chunks = layout::cut(text, dice);
    let pushed = layout::feed(&chunks, builder(), options).and_then(Push::finish);
    assert_eq!(pushed, whole, "pushed, with {options:?}");
    let read = parse_reader_with(Trickle::new(text, dice), builder(), options);
    assert_eq!(read, whole, "read, with {options:?}");
    let mut records = Records::document(Reader::new(Trickle::new(text, dice)), options);
    assert_eq!(records.build_next(builder()), Some(whole), "as a record, with {options:?}");

    // Validation does not gather strings, so it carries them across chunks in another way.
    let validated = layout::feed(&chunks, (), options).and_then(Push::finish);
    assert_eq!(validated, validate_with(text, options), "validated, with {options:?}");

    // A document has strings decoded into its own buffer, from which a cut one is taken back.
    let copied = layout::feed(&chunks, DocumentBuilder::new(), options).and_then(Push::finish);
    let copied = copied.map(|document| document.to_bytes()).map_err(Error::into_untyped);
    assert_eq!(copied, Document::parse_with(text, options).map(|document| document.to_bytes()));

    let pull = Pull::with_options(Reader::new(Trickle::new(text, dice)), options);
    pulling::check_walk(pull, &record(text, options), dice);
}

/// Counts the line and column afresh, since a fault there could be the same in every chunking.
fn check_position(error: &Error<&str>, text: &[u8]) {
    let before = &text[..error.offset() as usize];
    let mut lines = rules::byte_order_mark(before).rsplit(|&byte| byte == b'\n');
    let last = lines.next().unwrap_or_default();
    let column = 1 + last.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
    assert_eq!((error.line(), error.column()), (1 + lines.count(), column), "{error:?}");

    let shown = format!("{error}{}", error.excerpt(text));
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
}
