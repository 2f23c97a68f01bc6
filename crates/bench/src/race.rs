//! Runs the contenders in turn on each document, and turns their medians into ratios.

use std::collections::{BTreeMap, BTreeSet};

use crate::Result;
use crate::documents::{Document, Documents};
use crate::report::Outcome;
use crate::rows::{Row, Summary};
use crate::workers::{Contender, Measure, Workers};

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
        let medians = interleave(&mut workers, document, &entries.collect(), rounds)?;
        for (index, row) in entered() {
            let of = |contender: &Contender| medians[&(row.measure, *contender)];
            let best_peer = row.peers.iter().map(of).reduce(f64::min);
            let ratio = match (row.measure, best_peer) {
                (Measure::Seconds, peer) => peer.unwrap_or(f64::NAN) / of(&row.ours),
                (Measure::Bytes, peer) => of(&row.ours) / peer.unwrap_or(MIB),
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
) -> Result<BTreeMap<(Measure, Contender), f64>> {
    let mut samples: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for _ in 0..rounds {
        for &(measure, contender) in entries {
            let sample = workers.measure(measure, contender, &document.file)?;
            samples.entry((measure, contender)).or_default().push(sample);
        }
    }
    let medians: BTreeMap<_, _> =
        samples.into_iter().map(|(entry, all)| (entry, median(all))).collect();
    let timed = medians.iter().filter(|((measure, _), _)| *measure == Measure::Seconds);
    let speeds: Vec<_> = timed
        .map(|((_, contender), seconds)| {
            format!("{} {:.0}", contender.name, document.len as f64 / seconds / 1e6)
        })
        .collect();
    if !speeds.is_empty() {
        eprintln!("{}, in MB/s: {}", document.name, speeds.join(", "));
    }
    Ok(medians)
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
