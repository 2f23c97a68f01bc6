//! Runs the contenders in turn on each document, and takes the median of their ratios.

use std::collections::{BTreeMap, BTreeSet};

use crate::Result;
use crate::documents::{Document, Documents};
use crate::report::Outcome;
use crate::rows::{Row, Summary};
use crate::workers::{Contender, Measure, Process, Workers};

const MIB: f64 = 1024.0 * 1024.0;

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn run(rows: &[Row], documents: &Documents, rounds: u8) -> Result<Vec<Outcome>> {
    let mut workers = Workers::default();
    let mut ratios = vec![Vec::new(); rows.len()];
    for document in documents.iter() {
        let entered = || rows.iter().enumerate().filter(|(_, row)| document.is_in(row.set));
        let entries = entered().flat_map(|(_, row)| {
            row.peers.iter().chain([&row.ours]).map(|&contender| (row.measure, contender))
        });
        let samples = interleave(&mut workers, document, &entries.collect(), rounds)?;
        for (index, row) in entered() {
            let of = |contender: &Contender| &samples[&(row.measure, *contender)];
            // Each round is compared with itself, which cancels slow changes in the machine's speed.
            let ours_over = |peer| {
                median(of(&row.ours).iter().zip(of(peer)).map(|(ours, peer)| ours / peer).collect())
            };
            let over_best = row.peers.iter().map(ours_over).reduce(f64::max);
            let ratio = match (row.measure, over_best) {
                (Measure::Seconds, Some(time)) => time.recip(),
                (Measure::Bytes, Some(bytes)) => bytes,
                (_, None) => median(of(&row.ours).clone()) / MIB,
            };
            ratios[index].push((document.name.clone(), ratio));
        }
    }
    let ran = rows.iter().zip(ratios).filter(|(_, ratios)| !ratios.is_empty());
    Ok(ran.map(|(row, ratios)| summarise(row, ratios)).collect())
}

fn interleave(
    workers: &mut Workers,
    document: &Document,
    entries: &BTreeSet<(Measure, Contender)>,
    rounds: u8,
) -> Result<BTreeMap<(Measure, Contender), Vec<f64>>> {
    let mut samples: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for _ in 0..rounds {
        for &(measure, contender) in entries {
            let sample = workers.measure(measure, contender, &document.file)?;
            samples.entry((measure, contender)).or_default().push(sample);
        }
    }
    let timed = samples.iter().filter(|((measure, _), _)| *measure == Measure::Seconds);
    let speeds: Vec<_> = timed
        .map(|((_, contender), seconds)| {
            let kernel = if contender.process == Process::PeersOnAvx2 { " AVX2" } else { "" };
            format!(
                "{}{kernel} {:.0}",
                contender.name,
                document.len as f64 / median(seconds.clone()) / 1e6
            )
        })
        .collect();
    if !speeds.is_empty() {
        eprintln!("{}, in MB/s: {}", document.name, speeds.join(", "));
    }
    Ok(samples)
}

fn summarise(row: &Row, by_document: Vec<(String, f64)>) -> Outcome {
    let ratios = || by_document.iter().map(|&(_, ratio)| ratio);
    let figure = match row.summary {
        Summary::GeometricMean => {
            (ratios().map(f64::ln).sum::<f64>() / by_document.len() as f64).exp()
        }
        Summary::Lowest => ratios().fold(f64::INFINITY, f64::min),
        Summary::Highest => ratios().fold(0.0, f64::max),
    };
    Outcome { by_document, ..Outcome::new(row.label, figure, row.target) }
}
