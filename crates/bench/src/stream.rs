//! The resident memory of reading a 2 GB array element by element.

use std::io::{self, Read};

use stackjson::{Options, Reader, Records, ValueBuilder};

use crate::Result;
use crate::inputs::made::record;
use crate::report::{Outcome, Target};
use crate::workers::{ourselves, output_of};

const BYTES: usize = 2_000_000_000;

pub const NAME: &str = "memory/huge-array";

pub fn resident_memory() -> Result<Outcome> {
    // A process of its own, so that the high-water mark is this job's alone.
    let kib: f64 = output_of(&mut ourselves("huge-array")?)?.trim().parse()?;
    Ok(Outcome::new(
        NAME,
        "resident MiB, a 2 GB array element by element",
        kib / 1024.0,
        Target::AtMost(16.0),
    ))
}

/// Builds each element as a `Value`, and prints the peak of resident memory in KiB.
pub fn read_huge_array() -> Result<()> {
    const PER_BLOCK: usize = 100;
    let block: String = (0..PER_BLOCK as u64).map(|seed| format!("{},", record(seed))).collect();
    let blocks = BYTES.div_ceil(block.len());
    let elements = Repeated { block: block.as_bytes(), rest: &[], times: blocks };
    let array = Reader::new(b"[".chain(elements).chain(&b"null]"[..]));

    let records = Records::document(array, &Options::new()).select_children("")?;
    let count = records
        .build(ValueBuilder::new())
        .try_fold(0, |count, element| element.map(|_| count + 1))?;
    assert_eq!(count, blocks * PER_BLOCK + 1);

    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    println!("{}", peak.trim_end_matches("kB").trim());
    Ok(())
}

struct Repeated<'b> {
    block: &'b [u8],
    rest: &'b [u8],
    times: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.times > 0 {
            (self.rest, self.times) = (self.block, self.times - 1);
        }
        self.rest.read(out)
    }
}
