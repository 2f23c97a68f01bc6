use std::cell::Cell;
use std::io::{self, Read};
use std::iter;

use serde::de::IgnoredAny;
use stackjson::{
    Options, Pull, PushDeserializer, PushRecords, Reader, Records, StreamDeserializer, Style,
    Value, ValueBuilder, Writer, parse_reader_with, validate,
};

use crate::dice::Dice;
use crate::heap::Baseline;
use crate::stretch::{self, PARTS};
use crate::{generate, options};

/// How many records a stream has, and the most levels that are put around one.
const RECORDS: usize = 64;
/// A stream may hold this many times what any one record needs, since each buffer may be at its
/// largest for a different record, and may have doubled.
const FACTOR: usize = 4;
/// What a thread's idle parser has from earlier runs hides up to this much of a record's need.
const MARGIN_BYTES: usize = 256 << 10;

/// Streams many long records at changing depths, as documents or inside one document, and fails if
/// the heap grows far beyond what the worst of them needs alone. The program's global allocator must
/// be `stats_alloc::INSTRUMENTED_SYSTEM`.
pub fn kept(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let options = if dice.one_in(2) { Options::untrusted() } else { options::switched(dice) };
    let run = Run {
        job: dice.pick(&JOBS),
        framing: dice.pick(&FRAMINGS),
        options,
        chunk_bytes: dice.pick(&[200, 4096, 20_000, 1 << 16]),
    };
    // Without a separator, a record that is left open would rightly take in those after it.
    let is_separated = matches!(run.framing(), Framing::Lines | Framing::Sequence);
    let count = 1 + dice.below(2);
    let bodies: Vec<_> = iter::repeat_with(|| body(data, dice))
        .filter(|body| is_separated || validate(body).is_ok())
        .take(count)
        .collect();
    let (levels, trend) = (dice.bits().to_le_bytes(), dice.below(4));
    let record = |body: &[u8], depth| {
        let [open, close] = stretch::nest(depth, &mut Dice::seeded(&levels));
        [open.as_bytes(), body, close.as_bytes()].concat()
    };
    let records: Vec<_> = (0..RECORDS)
        .map(|index| {
            let depth = [0, index, RECORDS - index, dice.below(RECORDS)][trend];
            record(&bodies[dice.below(bodies.len())], depth)
        })
        .collect();

    let alone = bodies.iter().map(|body| run.peak(&[record(body, RECORDS)])).max().unwrap_or(0);
    let together = run.peak(&records);
    assert!(
        together <= FACTOR * alone + MARGIN_BYTES,
        "{run:?} holds {together} bytes of a stream, and {alone} of one record, such as {:?}",
        String::from_utf8_lossy(&records[1][..records[1].len().min(200)]),
    );
}

/// One line of some thousands of bytes, which may be invalid.
fn body(data: &[u8], dice: &mut Dice) -> Vec<u8> {
    if dice.one_in(4) {
        let mut text = generate::text_from(data, dice);
        text.truncate(256);
        let mut text = stretch::repeat_parts(&text, 512, dice);
        text.retain(|&byte| byte != b'\n');
        return text;
    }
    let len = 8192 + dice.below(12_000);
    let mut text = dice.pick(&PARTS).stretched(len, dice).text.into_bytes();
    if dice.one_in(8) {
        generate::damage(&mut text, dice);
    }
    text
}

#[derive(Clone, Copy, Debug)]
enum Framing {
    Lines,
    Concatenated,
    Sequence,
    /// The records are the elements of one array.
    Array,
}

const FRAMINGS: [Framing; 4] =
    [Framing::Lines, Framing::Concatenated, Framing::Sequence, Framing::Array];

#[derive(Clone, Copy, Debug)]
enum Job {
    Validate,
    Trees,
    Paths,
    ValidateFirst,
    Typed,
    Fed,
    TypedChunks,
    /// This and the next read one document, so they take the records as an array.
    Pull,
    Reformat,
}

const JOBS: [Job; 9] = {
    use Job::*;
    [Validate, Trees, Paths, ValidateFirst, Typed, Fed, TypedChunks, Pull, Reformat]
};

#[derive(Debug)]
struct Run {
    job: Job,
    framing: Framing,
    options: Options,
    chunk_bytes: usize,
}

impl Run {
    fn framing(&self) -> Framing {
        match (self.job, self.framing) {
            (Job::Pull | Job::Reformat, _) => Framing::Array,
            // It would rightly hold the whole array.
            (Job::ValidateFirst, Framing::Array) => Framing::Lines,
            (_, framing) => framing,
        }
    }

    /// The most that the heap has grown at any chunk of the input or after any record.
    fn peak(&self, records: &[Vec<u8>]) -> usize {
        let [start, between, end]: [&[u8]; 3] = match self.framing() {
            Framing::Lines | Framing::Concatenated => [b"", b"\n", b"\n"],
            Framing::Sequence => [b"\x1E", b"\n\x1E", b"\n"],
            Framing::Array => [b"[", b",", b"]"],
        };
        let text = [start, &records.join(between), end].concat();
        let meter = Meter { baseline: Baseline::now(), peak: Cell::new(0) };
        self.read(Metered { rest: &text, most: self.chunk_bytes, meter: &meter });
        meter.peak.get()
    }

    fn read(&self, input: Metered<'_>) {
        let (options, meter) = (&self.options, input.meter);
        let chunks = input.rest.chunks(input.most).inspect(|_| meter.sample());
        match self.job {
            Job::Validate => meter.follow(self.records(input).build(())),
            Job::Trees => meter.follow(self.records(input).build(ValueBuilder::new())),
            Job::Paths => {
                let records = self.records(input).select_paths(["$.*.k", "$.*[0]"]);
                meter.follow(records.expect("they are valid").build(()))
            }
            Job::ValidateFirst => meter.follow(self.records(input).validate_first().build(())),
            Job::Typed => meter.follow(StreamDeserializer::<_, Value>::new(self.records(input))),
            Job::Fed => {
                let mut records = self.push_records();
                chunks.for_each(|chunk| meter.follow(records.feed_iter(chunk)));
                meter.follow(records.finish_iter());
            }
            Job::TypedChunks => {
                let mut decoder = PushDeserializer::<IgnoredAny>::new(self.push_records());
                chunks.for_each(|chunk| meter.follow(decoder.feed(chunk)));
                meter.follow(decoder.finish());
            }
            Job::Pull => {
                let mut pull = Pull::with_options(Reader::new(input), options);
                while let Ok(Some(_)) = pull.next_event() {}
            }
            Job::Reformat => {
                let writer = Writer::for_io(io::sink(), Style::compact());
                drop(parse_reader_with(input, writer, options));
            }
        }
    }

    fn records<'t>(&self, input: Metered<'t>) -> Records<Reader<Metered<'t>>> {
        let (input, options) = (Reader::new(input), &self.options);
        match self.framing() {
            Framing::Lines => Records::lines(input, options),
            Framing::Concatenated => Records::concatenated(input, options),
            Framing::Sequence => Records::sequence(input, options),
            Framing::Array => {
                Records::document(input, options).select_children("").expect("it is valid")
            }
        }
    }

    fn push_records(&self) -> PushRecords<'static, ()> {
        let options = &self.options;
        match self.framing() {
            Framing::Lines => PushRecords::lines((), options),
            Framing::Concatenated => PushRecords::concatenated((), options),
            Framing::Sequence => PushRecords::sequence((), options),
            Framing::Array => {
                PushRecords::document((), options).select_children("").expect("it is valid")
            }
        }
    }
}

struct Meter {
    baseline: Baseline,
    peak: Cell<usize>,
}

impl Meter {
    fn sample(&self) {
        self.peak.set(self.peak.get().max(self.baseline.growth()));
    }

    /// Samples the heap while each record is still held.
    fn follow<T>(&self, records: impl Iterator<Item = T>) {
        records.for_each(|_record| self.sample());
    }
}

/// A reader that gives little at a time, and samples the heap at each read.
struct Metered<'t> {
    rest: &'t [u8],
    most: usize,
    meter: &'t Meter,
}

impl Read for Metered<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.meter.sample();
        let room = out.len().min(self.most);
        self.rest.read(&mut out[..room])
    }
}
