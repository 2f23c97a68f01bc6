//! Runs one input through every entry point, and insists that they agree.

use std::fmt::Debug;

use stackjson::{
    Action, Builder, Document, DocumentBuilder, Error, Filter, LiveValue, NonFinite, Options, Pull,
    Push, PushDeserializer, PushRecords, Reader, Records, Style, Value, ValueBuilder, Writer,
    parse_partial_with, parse_reader_with, parse_with, validate_with,
};

use crate::readers::{Pieces, bytewise, cuttings};
use crate::trace::{Trace, Tracer, of_events};

/// Feeds the pieces to a [`Push`], and finishes it.
pub fn push<B: Builder<'static>>(
    pieces: &[&[u8]],
    builder: B,
    options: &Options,
) -> Result<B::Output, Error<B::Error>> {
    let mut push = Push::with_options(builder, options);
    pieces.iter().try_for_each(|piece| push.feed(piece))?;
    push.finish()
}

/// The one result that every entry point gives, whole and however the input is cut.
#[track_caller]
pub fn agreed(input: impl AsRef<[u8]>, options: &Options) -> Result<Trace, Error> {
    let case = Case::new(input.as_ref(), options);
    case.check_whole();
    case.check_streams(&bytewise(case.input));
    cuttings(case.input).skip(1).for_each(|pieces| case.check_building(&pieces));
    case.expected
}

/// Like [`agreed`], for one way of cutting the input.
#[track_caller]
pub fn agreed_in(pieces: &[&[u8]], options: &Options) -> Result<Trace, Error> {
    let input = pieces.concat();
    let case = Case::new(&input, options);
    case.check_whole();
    case.check_streams(pieces);
    case.expected
}

/// The compact text of the [`Value`] on which every entry point agrees.
#[track_caller]
pub fn accepted(input: impl AsRef<[u8]>, options: &Options) -> String {
    let input = input.as_ref();
    if let Err(error) = agreed(input, options) {
        panic!("{} was refused: {error}", shown(input));
    }
    Value::parse_with(input, options).unwrap().to_string()
}

/// The error on which every entry point agrees.
#[track_caller]
pub fn refused(input: impl AsRef<[u8]>, options: &Options) -> Error {
    let Err(error) = agreed(&input, options) else {
        panic!("{} was accepted", shown(input.as_ref()));
    };
    error
}

/// The end of an input, for a failure message.
pub fn shown(input: &[u8]) -> String {
    let tail = &input[input.len().saturating_sub(300)..];
    format!("`{}` ({} bytes)", tail.escape_ascii(), input.len())
}

struct Case<'c> {
    input: &'c [u8],
    options: &'c Options,
    expected: Result<Trace, Error>,
}

impl<'c> Case<'c> {
    fn new(input: &'c [u8], options: &'c Options) -> Self {
        Self { input, options, expected: parse_with(input, Tracer::default(), options) }
    }

    #[track_caller]
    fn same<T: PartialEq + Debug>(&self, way: &str, found: T, expected: T) {
        assert_eq!(found, expected, "{way} on {} with {:?}", shown(self.input), self.options);
    }

    #[track_caller]
    fn same_verdict<T>(&self, way: &str, found: Result<T, Error>) {
        self.same(way, found.as_ref().err(), self.expected.as_ref().err());
    }

    #[track_caller]
    fn check_whole(&self) {
        let (input, options) = (self.input, self.options);
        if let Ok(text) = str::from_utf8(input) {
            self.same("str", &parse_with(text, Tracer::default(), options), &self.expected);
        }
        self.same("events", &of_events(&mut Pull::with_options(input, options)), &self.expected);
        self.same_verdict("validate", validate_with(input, options));
        let writer = Writer::for_bytes(Style::compact().non_finite(NonFinite::Literal));
        self.same_verdict(
            "writer",
            parse_with(input, writer, options).map_err(Error::into_untyped),
        );

        let value = Value::parse_with(input, options);
        let document = Document::parse_with(input, options);
        self.same("trees", &document.map(|document| document.to_value()), &value);
        match parse_partial_with(input, ValueBuilder::new(), options) {
            Ok(partial) if partial.is_complete() => {
                self.same("partial", partial.value(), Some(value.as_ref().unwrap()));
            }
            Ok(_) => self.same("partial", value.is_err(), true),
            Err(error) => self.same_verdict::<()>("partial", Err(error)),
        }
        self.same_verdict("value", value);
    }

    #[track_caller]
    fn check_building(&self, pieces: &[&[u8]]) {
        let way = format!("a first piece of {:?}", pieces.first().map(|piece| piece.len()));
        self.same(&way, &push(pieces, Tracer::default(), self.options), &self.expected);
        let mut pull = Pull::with_options(Reader::new(Pieces::new(pieces)), self.options);
        self.same(&way, &of_events(&mut pull), &self.expected);
        self.same_verdict("a further event", pull.next_event());
    }

    #[track_caller]
    fn check_streams(&self, pieces: &[&[u8]]) {
        let (input, options) = (self.input, self.options);
        let reader = || Reader::new(Pieces::new(pieces));
        self.check_building(pieces);

        let read = parse_reader_with(Pieces::new(pieces), DocumentBuilder::new(), options);
        let read = read.map(|document| document.to_string()).map_err(Error::into_untyped);
        self.same("read", read, Document::parse_with(input, options).map(|d| d.to_string()));

        let declined = push(pieces, Tracer::declining(), options);
        self.same("declining", &declined, &parse_with(input, Tracer::declining(), options));
        self.same_verdict("declining", declined);

        let mut pull = Pull::with_options(reader(), options);
        self.same_verdict("skipping", pull.skip_value().and_then(|_| pull.skip_value()));

        let mut records = Records::document(reader(), options).build(Tracer::default());
        self.same("record", records.next().as_ref(), Some(&self.expected));
        self.same("second record", records.next(), None);

        let skipping = Filter::new((), |_| Action::Skip);
        self.same_verdict("filtering", push(pieces, skipping, options));

        let mut live = LiveValue::with_options(options);
        let fed = pieces.iter().try_for_each(|piece| live.feed(piece));
        self.same_verdict("live", fed.and_then(|()| live.finish()));

        let records = PushRecords::document((), options).select_paths(["$.*", "$.*.*"]).unwrap();
        let mut typed = PushDeserializer::<serde::de::IgnoredAny>::new(records);
        let mut items: Vec<_> =
            pieces.iter().flat_map(|piece| typed.feed(piece).collect::<Vec<_>>()).collect();
        items.extend(typed.finish());
        self.same_verdict("typed chunks", items.into_iter().try_for_each(|item| item.map(drop)));

        let unselected = Records::document(reader(), options).select("/0/no such key").unwrap();
        self.same_verdict("selecting", unselected.build(()).collect::<Result<(), _>>());
    }
}
