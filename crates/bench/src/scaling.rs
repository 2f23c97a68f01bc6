//! What ten times the input costs, for the shapes that make other parsers quadratic.

mod hand_written;
mod keys;
mod lines;
mod live;
mod paths;
mod swallowed;
mod tokens;

use jobs::job::Job;

use crate::Result;
use crate::report::{Outcome, Target, median};
use crate::selection::Selection;
use crate::workers::{keep_pages, ourselves, output_of};

/// Linear time gives 10 and quadratic 100. The margin is for the larger input leaving a cache.
const ABOUT_TEN: Target = Target::AtMost(15.0);

pub struct Shape {
    pub name: &'static str,
    label: &'static str,
    /// The smaller size. Where memory sets the pace, both sizes are on the same side of the caches,
    /// or the ratio would be that of two kinds of memory.
    size: usize,
    job_at: fn(usize) -> Job,
}

impl Shape {
    pub fn large_job(&self) -> Job {
        (self.job_at)(10 * self.size)
    }
}

const fn shape(
    name: &'static str,
    label: &'static str,
    size: usize,
    job_at: fn(usize) -> Job,
) -> Shape {
    Shape { name, label, size, job_at }
}

#[rustfmt::skip]
pub static SHAPES: &[Shape] = &[
    shape("scaling/depth", "depth", 20_000, tokens::depth),
    shape("scaling/string", "one long string", 20_000_000, tokens::long_string),
    shape("scaling/escapes", "many escapes", 100_000, tokens::escapes),
    shape("scaling/number", "one long number", 400_000, tokens::long_number),
    shape("scaling/keys", "many keys, duplicates refused", 500, tokens::many_keys),
    shape("scaling/string-chunks", "a long string in 16-byte chunks", 400_000, tokens::string_in_small_chunks),
    shape("scaling/depth-chunks", "depth in 1-byte chunks", 10_000, tokens::depth_byte_by_byte),
    shape("scaling/comments", "many comments", 50_000, tokens::comments),
    shape("scaling/bad-lines", "many bad lines", 10_000, lines::bad_lines),
    shape("scaling/bad-feed", "many bad lines in one feed", 2_000, lines::bad_lines_in_one_feed),
    shape("scaling/long-line", "one long line in 64 KiB ranges", 40_000_000, lines::long_line_in_ranges),
    shape("scaling/long-line-file", "one long line in 64 KiB ranges of a file", 40_000_000, lines::long_line_in_file_ranges),
    shape("scaling/bad-ranges", "a bad line in each of many ranges", 100, lines::bad_line_in_each_range),
    shape("scaling/bad-ranges-file", "a bad line in each of many ranges of a file", 100, lines::bad_line_in_each_file_range),
    shape("scaling/swallowed-key", "swallowed errors under a long key", 2_000, swallowed::under_long_key),
    shape("scaling/swallowed-depth", "swallowed errors under deep nesting", 100, swallowed::under_deep_nesting),
    shape("scaling/live-string", "a long string in a LiveValue", 100_000, live::long_string),
    shape("scaling/live-number", "a long number in a LiveValue", 20_000, live::long_number),
    shape("scaling/typed-chunks", "a long typed record in 16-byte chunks", 20_000, live::long_typed_record),
    shape("scaling/remove", "Map::remove of each key", 500, keys::remove_each),
    shape("scaling/lookups", "every key of a Document, ten times over", 10_000, keys::look_up_each),
    shape("scaling/canonical", "Canonical, out of order at every level", 20_000, paths::unsorted_levels),
    shape("scaling/descendants", "$..[-1] at every level", 20_000, paths::last_at_every_level),
    shape("scaling/from-end", "the last tenth of an array in 16-byte chunks", 10_000, paths::last_tenth_in_chunks),
    shape("scaling/json5", "JSON5 strings with double quotes in them", 10_000, hand_written::misleading_quotes),
    shape("scaling/json5-chunks", "a long name, string and comment in 16-byte chunks", 20_000, hand_written::long_tokens_in_chunks),
    shape("scaling/kept-comments", "comments that are kept, after one value", 20_000, hand_written::many_comments),
    shape("scaling/width", "nested arrays, and a width that grows with them", 20_000, hand_written::always_in_doubt),
    shape("scaling/edit", "remove and set, below a comment at every level", 20_000, hand_written::deep_edits),
    shape("scaling/clash", "keys that clash, in one object", 500, keys::clashing_in_one_object),
    shape("scaling/clash-objects", "keys that clash, in objects of 60", 300, keys::clashing_in_many_objects),
];

fn selected(selection: &Selection<'_>) -> Vec<&'static Shape> {
    SHAPES.iter().filter(|shape| selection.includes(shape.name)).collect()
}

pub fn print_ratios(selection: &Selection<'_>) {
    for shape in selected(selection) {
        let (mut small, mut large) = ((shape.job_at)(shape.size), shape.large_job());
        let ratios = (0..5).map(|_| large.seconds_per_run() / small.seconds_per_run());
        println!("{}", median(ratios.collect()));
    }
}

pub fn ratios(selection: &Selection<'_>) -> Result<Vec<Outcome>> {
    let outcome = |shape: &Shape| {
        let printed = output_of(keep_pages(ourselves("scaling")?.args(["--only", shape.name])))?;
        let label = format!("10× input: {}", shape.label);
        Ok(Outcome::new(shape.name, label, printed.trim().parse()?, ABOUT_TEN))
    };
    selected(selection).into_iter().map(outcome).collect()
}
