//! Runs our side of one row a fixed number of times in this process, for a profiler to watch.

use std::path::Path;

use jobs::job::Job;

use crate::inputs::{Input, Set};
use crate::workers::Process;
use crate::{Result, ours, rows, scaling};

pub fn run(name: &str, times: u32, inputs: &[Input], scratch: &Path) -> Result<()> {
    if let Some(shape) = scaling::SHAPES.iter().find(|shape| shape.name == name) {
        profiled_runs(&mut shape.large_job(), times);
        return Ok(());
    }
    let row = rows::all()
        .into_iter()
        .find(|row| row.name == name && row.ours.process == Process::Ours)
        .ok_or_else(|| format!("{name} is not a row that runs in this process; try --list"))?;
    for input in inputs.iter().filter(|input| input.is_in(row.set)) {
        let file = match row.set {
            Set::Huge => input.write_huge(scratch)?,
            _ => input.file.clone(),
        };
        let text = jobs::input::Input::load(&file);
        let records = match row.set {
            Set::Records | Set::ModelledRecords | Set::TinyRecords => {
                format!(" in {} records", text.lines().count())
            }
            _ => String::new(),
        };
        println!("{}: {times} times {} bytes{records}", input.name, text.bytes.len());
        profiled_runs(&mut ours::prepare(row.ours.name, text), times);
    }
    Ok(())
}

/// A function of its own, so that a profiler can leave the preparation out.
#[inline(never)]
fn profiled_runs(job: &mut Job, times: u32) {
    (0..times).for_each(|_| job.run());
}
