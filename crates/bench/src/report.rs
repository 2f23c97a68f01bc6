//! Prints the results as Markdown tables.

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    Untargeted,
}

pub struct Outcome {
    pub label: String,
    pub figure: f64,
    pub target: Target,
    pub by_document: Vec<(String, f64)>,
}

impl Outcome {
    pub fn new(label: impl Into<String>, figure: f64, target: Target) -> Self {
        Self { label: label.into(), figure, target, by_document: Vec::new() }
    }

    pub fn is_missed(&self) -> bool {
        match self.target {
            Target::AtLeast(least) => self.figure < least,
            Target::AtMost(most) => self.figure > most,
            Target::Untargeted => false,
        }
    }
}

pub fn print(outcomes: &[Outcome]) {
    let mut names = Vec::new();
    for (name, _) in outcomes.iter().flat_map(|outcome| &outcome.by_document) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let header: String = names.iter().map(|name| format!(" {name:>6.6} |")).collect();
    println!(
        "\n| {:40} |{header}\n| {:40} |{}",
        "by document",
        "---",
        "   ---: |".repeat(names.len())
    );
    for outcome in outcomes.iter().filter(|outcome| !outcome.by_document.is_empty()) {
        let cell =
            |name: &&String| match outcome.by_document.iter().find(|(other, _)| other == *name) {
                Some((_, ratio)) => format!(" {ratio:6.2} |"),
                None => format!(" {:6} |", ""),
            };
        println!("| {:40} |{}", outcome.label, names.iter().map(cell).collect::<String>());
    }

    println!(
        "\n| {:48} | result | target |        |\n| {:48} |   ---: | ---    | ---    |",
        "row", "---"
    );
    for outcome in outcomes {
        let verdict = if outcome.is_missed() { "missed" } else { "met" };
        let (target, verdict) = match outcome.target {
            Target::AtLeast(least) => (format!("≥ {least}"), verdict),
            Target::AtMost(most) => (format!("≤ {most}"), verdict),
            Target::Untargeted => (String::new(), ""),
        };
        println!("| {:48} | {:6.2} | {target:6} | {verdict:6} |", outcome.label, outcome.figure);
    }
}
