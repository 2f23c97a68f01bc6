//! Counts the instructions of the smallest jobs, which are nearly all fixed cost. Valgrind does the
//! counting, so the figures repeat exactly, and are for AVX2 at most.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use jobs::models::records::Point;
use stackjson::Push;

use crate::Result;
use crate::report::{Outcome, Target};
use crate::selection::Selection;
use crate::workers::output_of;

const TIMES: u32 = 1000;

pub struct Count {
    pub name: &'static str,
    label: &'static str,
    most: f64,
    run: fn(),
}

pub const COUNTS: [Count; 3] = [
    Count {
        name: "instructions/empty",
        label: "instructions to validate `[]`",
        most: 350.0,
        run: || repeat(|| stackjson::validate(black_box("[]")).unwrap()),
    },
    Count {
        name: "instructions/message",
        label: "instructions to decode three numbers from 41 bytes",
        most: 900.0,
        run: || {
            let message = r#"{"id":4817203,"x":48.20817,"y":-16.37381}"#;
            repeat(|| stackjson::from_str::<Point>(black_box(message)).unwrap());
        },
    },
    Count {
        name: "instructions/push",
        label: "instructions to feed 16 bytes of a string to Push",
        most: 600.0,
        run: || {
            let mut push = Push::new(stackjson::ValueBuilder::new());
            push.feed(r#"{"text":""#).unwrap();
            repeat(|| push.feed(black_box("of a long answer")).unwrap());
        },
    },
];

fn repeat<T>(mut job: impl FnMut() -> T) {
    // The first run allocates the thread's parser.
    job();
    counted_runs(job);
}

#[inline(never)]
fn counted_runs<T>(mut job: impl FnMut() -> T) {
    (0..TIMES).for_each(|_| drop(black_box(job())));
}

/// What the process under Valgrind does.
pub fn run_selected(selection: &Selection<'_>) {
    COUNTS.iter().filter(|count| selection.includes(count.name)).for_each(|count| (count.run)());
}

pub fn figures(selection: &Selection<'_>, scratch: &Path) -> Result<Vec<Outcome>> {
    let figure = |count: &Count| {
        let file = scratch.join("callgrind");
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--tool=callgrind", "--toggle-collect=*counted_runs*"]);
        valgrind.arg(format!("--callgrind-out-file={}", file.display()));
        valgrind.arg(std::env::current_exe()?).args(["--role", "counted", "--only", count.name]);
        output_of(&mut valgrind)?;
        let profile = std::fs::read_to_string(file)?;
        let total = profile.lines().find_map(|line| line.strip_prefix("totals: "));
        let total: f64 = total.ok_or("Valgrind has given no total")?.parse()?;
        let each = (total / f64::from(TIMES)).round();
        Ok(Outcome::new(count.name, count.label, each, Target::AtMost(count.most)))
    };
    COUNTS.iter().filter(|count| selection.includes(count.name)).map(figure).collect()
}
