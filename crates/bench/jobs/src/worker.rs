//! Answers the benchmark's requests: a line `measure<TAB>contender<TAB>file` gets a number.

use std::collections::HashMap;
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

/// One run of a contender on a document, the drop of its result included.
pub type Job = Box<dyn FnMut()>;

/// A document. It is never freed, so that jobs can borrow it.
#[derive(Clone, Copy)]
pub struct Input {
    pub name: &'static str,
    /// Followed in memory by the padding that simdjson reads into.
    pub bytes: &'static [u8],
}

const PADDING: usize = 64;
/// Short, so that the contenders of one round meet the same conditions on a shared machine.
const SAMPLE: Duration = Duration::from_millis(1);

pub fn job<T>(mut run: impl FnMut() -> T + 'static) -> Job {
    Box::new(move || drop(black_box(run())))
}

pub fn serve(prepare: fn(&str, Input) -> Job) {
    // Two cores can differ in speed, so every worker uses the same one.
    core_affinity::get_core_ids()
        .and_then(|mut cores| cores.pop())
        .map(core_affinity::set_for_current);
    let mut inputs: HashMap<String, Input> = HashMap::new();
    let (mut current, mut jobs) = (String::new(), HashMap::new());
    for line in std::io::stdin().lines() {
        let line = line.expect("a request");
        let [measure, contender, file] = line.splitn(3, '\t').collect::<Vec<_>>()[..] else {
            panic!("malformed request: {line}");
        };
        if current != file {
            current = file.into();
            jobs.clear();
        }
        let input = *inputs.entry(file.into()).or_insert_with(|| load(Path::new(file)));
        let job = jobs.entry(contender.to_owned()).or_insert_with(|| prepare(contender, input));
        match measure {
            "seconds" => println!("{}", seconds_per_run(job)),
            "bytes" => println!("{}", crate::heap::peak_of(job)),
            _ => panic!("unknown measure: {measure}"),
        }
    }
}

fn load(file: &Path) -> Input {
    let mut bytes = std::fs::read(file).expect("a readable document");
    let len = bytes.len();
    bytes.resize(len + PADDING, 0);
    let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Input { name: name.leak(), bytes: &bytes.leak()[..len] }
}

/// Warms the caches with one run, and then runs in growing batches so that the clock is rarely read.
pub fn seconds_per_run(job: &mut dyn FnMut()) -> f64 {
    job();
    let (start, mut runs) = (Instant::now(), 0_u32);
    while start.elapsed() < SAMPLE {
        let batch = runs / 2 + 1;
        (0..batch).for_each(|_| job());
        runs += batch;
    }
    start.elapsed().as_secs_f64() / f64::from(runs)
}
