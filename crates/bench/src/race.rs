//! Runs the contenders in turn on each input, and takes the median of their ratios.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::Result;
use crate::inputs::{Input, Set};
use crate::level::Level;
use crate::report::{Outcome, median};
use crate::rows::{Row, Summary};
use crate::workers::{Contender, Measure, Process, Workers};

const MIB: f64 = 1024.0 * 1024.0;
/// The most rounds on a huge input, where one run lasts as long as a hundred samples.
const HUGE_ROUNDS: u8 = 7;

/// One sample a round, for each contender.
type Samples = BTreeMap<(Measure, Contender), Vec<f64>>;

pub fn run(
    rows: &[Row],
    inputs: &[Input],
    level: Level,
    rounds: u8,
    scratch: &Path,
) -> Result<Vec<Outcome>> {
    let mut workers = Workers::new(level);
    let mut figures: BTreeMap<&str, Vec<(String, f64)>> = BTreeMap::new();
    for input in inputs {
        let entered = rows.iter().filter(|row| input.is_in(row.set));
        let (huge, ordinary): (Vec<_>, Vec<_>) = entered.partition(|row| row.set == Set::Huge);
        let mut race = |workers: &mut Workers, rows: &[&Row], file: &Path, rounds| -> Result<()> {
            check_results(workers, rows, file)?;
            let samples = interleave(workers, rows, file, rounds)?;
            print_speeds(file, &samples)?;
            for row in rows {
                let figure = (input.name.clone(), figure_of(row, &samples));
                figures.entry(row.name).or_default().push(figure);
            }
            Ok(())
        };
        race(&mut workers, &ordinary, &input.file, rounds)?;
        if !huge.is_empty() {
            // A worker never frees an input, so a huge one gets workers of its own.
            let file = input.write_huge(scratch)?;
            race(&mut Workers::new(level), &huge, &file, rounds.min(HUGE_ROUNDS))?;
        }
    }
    let mut outcomes = Vec::new();
    for row in rows {
        match figures.remove(row.name) {
            Some(by_input) => outcomes.push(summarise(row, by_input)),
            None => eprintln!("{} is left out: no input suits it", row.name),
        }
    }
    Ok(outcomes)
}

/// Fails unless the contenders of each row compute the same result.
fn check_results(workers: &mut Workers, rows: &[&Row], file: &Path) -> Result<()> {
    let mut digests = BTreeMap::new();
    for contender in rows.iter().flat_map(|row| row.contenders()).collect::<BTreeSet<_>>() {
        digests.insert(contender, workers.digest(contender, file)?);
    }
    for row in rows {
        if let Some(peer) = row.peers.iter().find(|peer| digests[peer] != digests[&row.ours]) {
            let (ours, peer, file) = (row.ours.name, peer.name, file.display());
            return Err(format!("{ours} and {peer} give different results on {file}").into());
        }
    }
    Ok(())
}

fn interleave(workers: &mut Workers, rows: &[&Row], file: &Path, rounds: u8) -> Result<Samples> {
    let entries: BTreeSet<_> = rows
        .iter()
        .flat_map(|row| row.contenders().map(|contender| (row.measure, contender)))
        .collect();
    let mut samples = Samples::new();
    for _ in 0..rounds {
        for &(measure, contender) in &entries {
            let sample = workers.measure(measure, contender, file)?;
            samples.entry((measure, contender)).or_default().push(sample);
        }
    }
    Ok(samples)
}

fn print_speeds(file: &Path, samples: &Samples) -> Result<()> {
    let megabytes = file.metadata()?.len() as f64 / 1e6;
    let timed = samples.iter().filter(|((measure, _), _)| *measure == Measure::Seconds);
    let speeds: Vec<_> = timed
        .map(|((_, contender), seconds)| {
            let build = match contender.process {
                Process::Ours | Process::Peers => "",
                Process::Unoptimised => " unoptimised",
            };
            format!("{}{build} {:.0}", contender.name, megabytes / median(seconds.clone()))
        })
        .collect();
    if !speeds.is_empty() {
        let name = file.file_name().unwrap_or_default().display();
        eprintln!("{name}, in MB/s: {}", speeds.join(", "));
    }
    Ok(())
}

/// A row's figure on one input.
fn figure_of(row: &Row, samples: &Samples) -> f64 {
    let of = |contender: &Contender| &samples[&(row.measure, *contender)];
    // Each round is compared with itself, which cancels slow changes in the machine's speed.
    let ours_over =
        |peer| median(of(&row.ours).iter().zip(of(peer)).map(|(ours, peer)| ours / peer).collect());
    match (row.measure, row.peers.iter().map(ours_over).reduce(f64::max)) {
        (Measure::Seconds, Some(time)) => time.recip(),
        (Measure::Bytes, Some(bytes)) => bytes,
        (_, None) => median(of(&row.ours).clone()) / MIB,
    }
}

fn summarise(row: &Row, by_input: Vec<(String, f64)>) -> Outcome {
    let figures = || by_input.iter().map(|&(_, figure)| figure);
    let figure = match row.summary {
        Summary::GeometricMean => {
            (figures().map(f64::ln).sum::<f64>() / by_input.len() as f64).exp()
        }
        Summary::Lowest => figures().fold(f64::INFINITY, f64::min),
        Summary::Highest => figures().fold(0.0, f64::max),
    };
    let mut outcome = Outcome::new(row.name, row.label, figure, row.target);
    outcome.by_input = by_input.into_iter().map(|(name, figure)| (name, vec![figure])).collect();
    outcome
}
