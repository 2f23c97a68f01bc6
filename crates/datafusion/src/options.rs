//! The format's options as text, which is how SQL gives them and how the codecs send them.

use datafusion::common::{Result, config_datafusion_err, config_err};

use crate::files::Files;
use crate::parser_options::{LIMITS, Names, SWITCHES, set_values};
use crate::{BadRecords, Drift, Framing, JsonLinesFormat};

const BAD_RECORDS: Names<BadRecords> =
    &[("report", BadRecords::Report), ("skip", BadRecords::Skip)];
const BOOLEANS: Names<bool> = &[("true", true), ("false", false)];
const DRIFT: Names<Drift> =
    &[("ignore", Drift::Ignore), ("error", Drift::Error), ("keep", Drift::Keep)];
const FILES: Names<Files> = &[("jsonl", Files::Jsonl), ("any_json", Files::AnyJson)];
const FRAMINGS: Names<Framing> = &[
    ("lines", Framing::Lines),
    ("array", Framing::Array),
    ("concatenated", Framing::Concatenated),
    ("sequence", Framing::Sequence),
    ("document", Framing::Document),
];

impl JsonLinesFormat {
    /// Sets an option by its name and value in SQL, such as `("allow_non_finite", "true")` or
    /// `("schema_infer_max_rec", "all")`. The crate's README lists them.
    ///
    /// # Errors
    ///
    /// If there is no such option, or it has no such value.
    pub fn with_option(mut self, name: &str, value: &str) -> Result<Self> {
        let count = || {
            let invalid =
                |_| config_datafusion_err!("{value:?} is not a count, which {name:?} takes");
            value.parse::<usize>().map_err(invalid)
        };
        match name {
            "bad_records" => self.bad_records = choose(name, value, BAD_RECORDS)?,
            "compression" => self.compression = value.parse()?,
            "drift" => self.drift = choose(name, value, DRIFT)?,
            "files" => self.files = choose(name, value, FILES)?,
            "framing" => self.framing = choose(name, value, FRAMINGS)?,
            "schema_infer_max_rec" if value.eq_ignore_ascii_case("all") => {
                self.sample_records = usize::MAX;
            }
            "schema_infer_max_rec" => self.sample_records = count()?,
            _ => match (position(SWITCHES, name), position(LIMITS, name)) {
                (Some(index), _) => {
                    self.parser.switches[index] = Some(choose(name, value, BOOLEANS)?)
                }
                (_, Some(index)) => self.parser.limits[index] = Some(count()?),
                _ => return config_err!("JSONL has no option {name:?}"),
            },
        }
        Ok(self)
    }

    /// The names and values from which `with_option` makes this format.
    pub(crate) fn options(&self) -> Vec<(&'static str, String)> {
        // Naming every field makes a new one a compile error here.
        let Self { compression, bad_records, drift, files, framing, sample_records, parser } =
            *self;
        let mut options = vec![
            ("bad_records", name_of(bad_records, BAD_RECORDS).into()),
            ("compression", compression.get_variant().to_string()),
            ("drift", name_of(drift, DRIFT).into()),
            ("files", name_of(files, FILES).into()),
            ("framing", framing_name(framing).into()),
            ("schema_infer_max_rec", sample_records.to_string()),
        ];
        let switches = set_values(SWITCHES, &parser.switches);
        options.extend(switches.map(|(name, _, value)| (name, value.to_string())));
        let limits = set_values(LIMITS, &parser.limits);
        options.extend(limits.map(|(name, _, value)| (name, value.to_string())));
        options
    }
}

pub(crate) fn framing_name(framing: Framing) -> &'static str {
    name_of(framing, FRAMINGS)
}

fn position<T>(table: Names<T>, name: &str) -> Option<usize> {
    table.iter().position(|(known, _)| known.eq_ignore_ascii_case(name))
}

fn choose<T: Copy>(option: &str, value: &str, choices: Names<T>) -> Result<T> {
    position(choices, value).map(|index| choices[index].1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        config_datafusion_err!("{value:?} is not a value for {option:?}, which takes {names:?}")
    })
}

fn name_of<T: PartialEq>(value: T, choices: Names<T>) -> &'static str {
    choices.iter().find(|(_, choice)| *choice == value).expect("every value has a name").0
}
