use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use stackjson::{
    Action, Document, Filter, LiveValue, Options, PushDeserializer, PushRecords, Reader, Records,
    Style, Value, ValueBuilder, Writer, from_slice_with, parse_with,
};
use stats_alloc::INSTRUMENTED_SYSTEM as HEAP;

use super::decoding::Picky;
use crate::dice::Dice;
use crate::{generate, options, stretch};

/// How many times each stretched part of the smaller and of the larger input is repeated.
const SIZES: [usize; 2] = [256, 4096];

/// Stretches parts of a document, and fails if the bytes that are allocated or read grow much faster
/// than it does. The program's global allocator must be `stats_alloc::INSTRUMENTED_SYSTEM`.
pub fn cost(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let mut text = generate::text_from(data, dice);
    text.truncate(256);
    let plan = dice.bits().to_le_bytes();
    let [small, large] =
        SIZES.map(|times| stretch::repeat_parts(&text, times, &mut Dice::seeded(&plan)));
    let (job, options) = (dice.pick(&JOBS), &options::unlimited(&options::switched(dice)));
    Picky::set_whims(dice.bits());

    let [before, after] = [&small, &large].map(|text| {
        let (start, read) = (HEAP.stats().bytes_allocated, Cell::new(0));
        job.run(text, options, &read);
        [HEAP.stats().bytes_allocated - start, read.get()]
    });
    // Linear cost grows as the input does, and quadratic cost 16 times more. The margins are for
    // buffers that double, and for a small input that needs none.
    let growth = large.len().div_ceil(small.len().max(1));
    let margins = [("allocated", 100 * large.len() + (1 << 20)), ("read", 8 * large.len())];
    for (index, (what, margin)) in margins.into_iter().enumerate() {
        let (before, after) = (before[index], after[index]);
        assert!(
            after <= margin.max(4 * growth * before),
            "{job:?} {what} {before} bytes on {:?}, and {after} on {growth} times that, with {options:?}",
            String::from_utf8_lossy(&small),
        );
    }
}

#[derive(Clone, Copy, Debug)]
enum Job {
    Trees,
    Reformat,
    Swallow,
    Live,
    Lines,
    Paths,
    TypedChunks,
    Ranges,
}

const JOBS: [Job; 9] = {
    use Job::*;
    [Trees, Reformat, Swallow, Swallow, Live, Lines, Paths, TypedChunks, Ranges]
};

impl Job {
    /// Adds the bytes that it reads from a file to `read`.
    fn run(self, text: &[u8], options: &Options, read: &Cell<usize>) {
        let file = || Counted(Cursor::new(text), read);
        match self {
            Self::Trees => {
                drop((Value::parse_with(text, options), Document::parse_with(text, options)))
            }
            Self::Reformat => {
                let filter = Filter::new(Writer::for_bytes(Style::compact()), |_| Action::Keep);
                drop(parse_with(text, filter, options));
            }
            Self::Swallow => drop(from_slice_with::<Picky>(text, options)),
            Self::Live => {
                let mut live = LiveValue::with_options(options);
                text.chunks(16).all(|chunk| live.feed(chunk).is_ok());
            }
            Self::Lines => Records::lines(Reader::new(file()), options)
                .build(ValueBuilder::new())
                .for_each(drop),
            Self::Paths => {
                let records = PushRecords::concatenated((), options).validate_first();
                let mut records = records.select_paths(["$.*", "$.*.*"]).expect("they are valid");
                text.chunks(16).for_each(|chunk| records.feed_iter(chunk).for_each(drop));
                records.finish_iter().for_each(drop);
            }
            Self::TypedChunks => {
                let mut decoder = PushDeserializer::<Picky>::new(PushRecords::lines((), options));
                text.chunks(16).for_each(|chunk| decoder.feed(chunk).for_each(drop));
                decoder.finish().for_each(drop);
            }
            Self::Ranges => {
                for start in (0..text.len() as u64).step_by(128) {
                    let records = Records::lines_in_file_range(file(), start..start + 128, options);
                    records.expect("a cursor can seek").with_first_line(1).build(()).for_each(drop);
                }
            }
        }
    }
}

/// A file that gives little at a time, so that what is read is close to what is needed.
struct Counted<'t>(Cursor<&'t [u8]>, &'t Cell<usize>);

impl Read for Counted<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let room = out.len().min(64);
        self.0.read(&mut out[..room]).inspect(|len| self.1.set(self.1.get() + len))
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place)
    }
}
