//! One run of a contender on an input, and how it is timed.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::digest::Digest;

/// Short, so that the contenders of one round meet the same conditions on a shared machine.
const SAMPLE: Duration = Duration::from_millis(1);

/// One run of a contender on an input, the drop of its results included.
pub struct Job(Box<dyn FnMut(&mut Results)>);

/// Where a job puts each result. A timed run drops them, and a checked run digests them first.
pub struct Results(Option<Digest>);

impl Results {
    #[inline]
    pub fn put<T>(&mut self, result: T, digest: impl FnOnce(&T) -> Digest) {
        black_box(&result);
        if let Some(sum) = &mut self.0 {
            *sum = *sum + digest(&result);
        }
    }
}

/// A job with one result.
pub fn job<T>(
    mut run: impl FnMut() -> T + 'static,
    digest: impl Fn(&T) -> Digest + 'static,
) -> Job {
    Job::new(move |results| results.put(run(), &digest))
}

/// A job with a result for each item.
pub fn job_for_each<I: 'static, T>(
    items: Vec<I>,
    run: impl Fn(&I) -> T + 'static,
    digest: impl Fn(&T) -> Digest + 'static,
) -> Job {
    Job::new(move |results| items.iter().for_each(|item| results.put(run(item), &digest)))
}

impl Job {
    pub fn new(run: impl FnMut(&mut Results) + 'static) -> Self {
        Self(Box::new(run))
    }

    pub fn run(&mut self) {
        self.0(&mut Results(None));
    }

    /// Runs once, and gives the digest of all the results.
    pub fn digest(&mut self) -> Digest {
        let mut results = Results(Some(Digest::default()));
        self.0(&mut results);
        results.0.unwrap_or_default()
    }

    /// Warms the caches with one run, and then runs in growing batches so that the clock is rarely
    /// read.
    pub fn seconds_per_run(&mut self) -> f64 {
        self.run();
        let (start, mut runs) = (Instant::now(), 0_u32);
        while runs == 0 || start.elapsed() < SAMPLE {
            let batch = runs / 2 + 1;
            (0..batch).for_each(|_| self.run());
            runs += batch;
        }
        start.elapsed().as_secs_f64() / f64::from(runs)
    }
}
