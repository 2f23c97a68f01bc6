//! What ten times the input costs, for the shapes that make other parsers quadratic.

use jobs::worker::{Job, job, seconds_per_run};
use stackjson::{Options, Push, Records, Value, ValueBuilder};

use crate::Result;
use crate::race::median;
use crate::report::{Outcome, Target};
use crate::workers::{keep_pages, ourselves, output_of};

/// Linear time gives 10 and quadratic 100. The margin is for the larger input leaving a cache.
const ABOUT_TEN: Target = Target::AtMost(15.0);

/// A name, the smaller size, and the job at a size. Where memory sets the pace, both sizes are on
/// the same side of the caches, or the ratio would be that of two kinds of memory.
type Shape = (&'static str, usize, fn(usize) -> Job);

const SHAPES: [Shape; 9] = [
    ("depth", 20_000, |n| pushed(r#"[{"a":"#.repeat(n) + "0" + &"}]".repeat(n), 4096)),
    ("one long string", 20_000_000, |n| pushed(format!("\"{}\"", "s".repeat(n)), 4096)),
    ("many escapes", 100_000, |n| {
        pushed(format!("\"{}\"", r"\n\u00e9\ud83e\udd80".repeat(n)), 4096)
    }),
    ("one long number", 400_000, |n| pushed(format!("0.{}", "7".repeat(n)), 4096)),
    ("many keys, duplicates refused", 500, |n| {
        pushed((0..n).map(|key| (key.to_string(), key)).collect::<Value>().to_string(), 4096)
    }),
    ("a long string in 16-byte chunks", 400_000, |n| pushed(format!("\"{}\"", "s".repeat(n)), 16)),
    ("depth in 1-byte chunks", 10_000, |n| pushed(r#"{"a":"#.repeat(n) + "0" + &"}".repeat(n), 1)),
    ("many comments", 50_000, |n| pushed(r#"/*"*/"#.repeat(n) + "0", usize::MAX)),
    ("many bad lines", 10_000, |n| {
        let text = "{\"n\":?}\n".repeat(n);
        job(move || {
            assert_eq!(
                Records::lines(&text, &Options::new()).build(()).filter(|r| r.is_err()).count(),
                n
            )
        })
    }),
];

fn pushed(text: String, chunk: usize) -> Job {
    let options = Options::jsonc().max_depth(usize::MAX).reject_duplicates(true);
    job(move || {
        let mut push = Push::with_options(ValueBuilder::new(), &options);
        text.as_bytes().chunks(chunk).for_each(|chunk| push.feed(chunk).unwrap());
        push.finish().unwrap()
    })
}

pub fn print_ratios() {
    for (_, size, prepare) in SHAPES {
        let (mut small, mut large) = (prepare(size), prepare(10 * size));
        let ratios = (0..5).map(|_| seconds_per_run(&mut large) / seconds_per_run(&mut small));
        println!("{}", median(ratios.collect()));
    }
}

pub fn ratios() -> Result<Vec<Outcome>> {
    let printed = output_of(keep_pages(&mut ourselves("scaling")?))?;
    let outcome = |((name, ..), line): (Shape, &str)| {
        Ok(Outcome::new(format!("10× input: {name}"), line.parse()?, ABOUT_TEN))
    };
    SHAPES.into_iter().zip(printed.lines()).map(outcome).collect()
}
