//! Gathers each row's figures over the runs, and prints them as Markdown tables.

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    Untargeted,
}

impl Target {
    fn is_met_by(self, figure: f64) -> bool {
        match self {
            Self::AtLeast(least) => figure >= least,
            Self::AtMost(most) => figure <= most,
            Self::Untargeted => true,
        }
    }
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() - 1) / 2].midpoint(samples[samples.len() / 2])
}

pub struct Outcome {
    /// What `--only` knows the row by.
    name: &'static str,
    pub label: String,
    pub target: Target,
    /// One figure for each run.
    runs: Vec<f64>,
    /// Each input's name, and its figure in each run.
    pub by_input: Vec<(String, Vec<f64>)>,
}

impl Outcome {
    pub fn new(name: &'static str, label: impl Into<String>, figure: f64, target: Target) -> Self {
        Self { name, label: label.into(), target, runs: vec![figure], by_input: Vec::new() }
    }

    /// Takes in another run of the same row on the same inputs.
    pub fn add_run(&mut self, run: Self) {
        self.runs.extend(run.runs);
        for ((_, figures), (_, more)) in self.by_input.iter_mut().zip(run.by_input) {
            figures.extend(more);
        }
    }

    /// The median of the runs.
    pub fn figure(&self) -> f64 {
        median(self.runs.clone())
    }

    pub fn is_missed(&self) -> bool {
        !self.target.is_met_by(self.figure())
    }

    fn figure_on(&self, input: &str) -> Option<f64> {
        let (_, figures) = self.by_input.iter().find(|(name, _)| name == input)?;
        Some(median(figures.clone()))
    }

    fn result(&self) -> String {
        if let [figure] = self.runs[..] {
            return format!("{figure:.2}");
        }
        let lowest = self.runs.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = self.runs.iter().copied().fold(0.0, f64::max);
        format!("{:.2} ({lowest:.2} to {highest:.2})", self.figure())
    }

    fn verdict(&self) -> String {
        match self.runs.iter().filter(|&&figure| self.target.is_met_by(figure)).count() {
            0 => "missed".into(),
            met if met == self.runs.len() => "met".into(),
            met => format!("met in {met} of {}", self.runs.len()),
        }
    }
}

pub fn print(outcomes: &[Outcome]) {
    for inputs in tables_of_inputs(outcomes) {
        let header = inputs.iter().map(|name| format!("{name:.8}"));
        let mut table = vec![["by input".into()].into_iter().chain(header).collect()];
        for outcome in outcomes {
            let figures: Vec<_> = inputs.iter().map(|input| outcome.figure_on(input)).collect();
            if figures.iter().any(Option::is_some) {
                let cells =
                    figures.iter().map(|it| it.map_or(String::new(), |it| format!("{it:.2}")));
                table.push([outcome.name.into()].into_iter().chain(cells).collect());
            }
        }
        print_table(&table);
    }

    let mut table = vec![["name", "row", "result", "target", ""].map(String::from).into()];
    for outcome in outcomes {
        let (target, verdict) = match outcome.target {
            Target::AtLeast(least) => (format!("≥ {least}"), outcome.verdict()),
            Target::AtMost(most) => (format!("≤ {most}"), outcome.verdict()),
            Target::Untargeted => Default::default(),
        };
        let (name, label) = (outcome.name.into(), outcome.label.clone());
        table.push(vec![name, label, outcome.result(), target, verdict]);
    }
    print_table(&table);
}

/// The columns of each table by input. Rows that share an input share a table.
fn tables_of_inputs(outcomes: &[Outcome]) -> Vec<Vec<&str>> {
    let mut tables: Vec<Vec<&str>> = Vec::new();
    for outcome in outcomes.iter().filter(|outcome| !outcome.by_input.is_empty()) {
        let mut inputs: Vec<&str> = outcome.by_input.iter().map(|(name, _)| &**name).collect();
        match tables.iter_mut().find(|table| inputs.iter().any(|input| table.contains(input))) {
            Some(table) => {
                inputs.retain(|input| !table.contains(input));
                table.extend(inputs);
            }
            None => tables.push(inputs),
        }
    }
    tables
}

/// Prints a header and its rows, with the columns aligned.
fn print_table(table: &[Vec<String>]) {
    let width =
        |column: usize| table.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<_> = (0..table[0].len()).map(width).collect();
    let rule = vec![String::from("---"); widths.len()];
    println!();
    for row in [&table[0], &rule].into_iter().chain(&table[1..]) {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!(" {cell:width$} |"));
        println!("|{}", cells.collect::<String>());
    }
}
