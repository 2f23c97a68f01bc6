//! Which rows to run. A row is named `group/row`, and is selected by that or by its group.

use crate::{Result, command, cost, instructions, rows, scaling, server, small, stream};

pub struct Selection<'a>(&'a [String]);

impl<'a> Selection<'a> {
    /// Selects these groups and rows, or every row if there are none.
    pub fn new(names: &'a [String]) -> Result<Self> {
        let all = all_names();
        match names.iter().find(|name| !all.iter().any(|row| selects(name, row))) {
            Some(name) => Err(format!("no group or row is named {name}; try --list").into()),
            None => Ok(Self(names)),
        }
    }

    pub fn includes(&self, row: &str) -> bool {
        self.0.is_empty() || self.0.iter().any(|name| selects(name, row))
    }
}

fn selects(name: &str, row: &str) -> bool {
    row == name || row.split_once('/').is_some_and(|(group, _)| group == name)
}

pub fn all_names() -> Vec<&'static str> {
    let races = rows::all().into_iter().map(|row| row.name);
    let shapes = scaling::SHAPES.iter().map(|shape| shape.name);
    let others = command::LAYOUTS
        .map(|layout| layout.name)
        .into_iter()
        .chain([command::FORMAT, command::THREADS, small::NAME, cost::NAME])
        .chain(server::BODIES.map(|(name, _)| name));
    let counts = instructions::COUNTS.iter().map(|count| count.name);
    races.chain(counts).chain([stream::NAME]).chain(shapes).chain(others).collect()
}
