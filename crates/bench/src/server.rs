//! Requests a second through our axum extractor, beside `axum::Json`. The package `server` does the work.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::report::{Outcome, Target, median};
use crate::selection::Selection;
use crate::workers::{BENCH_FOLDER, cargo_build, keep_pages, output_of};

/// Each row's name, and the length of its body.
pub const BODIES: [(&str, usize); 3] =
    [("server/100-b", 100), ("server/10-kb", 10_000), ("server/1-mb", 1_000_000)];

/// A turn is short, and the kernel's share of it varies, so these rows take more rounds than others.
const MIN_ROUNDS: u8 = 101;

pub fn figures(selection: &Selection<'_>, rounds: u8) -> Result<Vec<Outcome>> {
    let mut outcomes = Vec::new();
    for (name, len) in BODIES.into_iter().filter(|(name, _)| selection.includes(name)) {
        let target = Path::new(BENCH_FOLDER).join("target/server");
        let package = "stackjson-bench-server";
        output_of(cargo_build(Path::new(BENCH_FOLDER), &target).args([
            "--release",
            "--package",
            package,
        ]))?;
        let mut server = Command::new(target.join("release").join(package));
        let printed = output_of(
            keep_pages(&mut server).args([len.to_string(), rounds.max(MIN_ROUNDS).to_string()]),
        )?;
        let rates: Vec<f64> =
            printed.split_whitespace().map(str::parse).collect::<std::result::Result<_, _>>()?;
        let median_of =
            |figure: fn(&[f64; 2]) -> f64| median(rates.as_chunks().0.iter().map(figure).collect());
        let rows = [
            (
                "requests / axum::Json",
                median_of(|[ours, theirs]| ours / theirs),
                Target::AtLeast(1.0),
            ),
            ("requests a second, ours", median_of(|[ours, _]| *ours), Target::Untargeted),
            ("requests a second, axum::Json", median_of(|[_, theirs]| *theirs), Target::Untargeted),
        ];
        outcomes
            .extend(rows.map(|(label, figure, target)| Outcome::new(name, label, figure, target)));
    }
    Ok(outcomes)
}
