//! The parser's switches and limits, by their names.

use stackjson::Options;

/// An option's values by their names.
pub(crate) type Names<T> = &'static [(&'static str, T)];

pub(crate) type Setter<T> = fn(Options, T) -> Options;

pub(crate) const SWITCHES: Names<Setter<bool>> = &[
    ("allow_comments", Options::allow_comments),
    ("allow_control_characters", Options::allow_control_characters),
    ("allow_json5", Options::allow_json5),
    ("allow_non_finite", Options::allow_non_finite),
    ("allow_trailing_commas", Options::allow_trailing_commas),
    ("reject_bom", Options::reject_bom),
    ("reject_duplicates", Options::reject_duplicates),
    ("replace_lone_surrogates", Options::replace_lone_surrogates),
];
pub(crate) const LIMITS: Names<Setter<usize>> = &[
    ("max_depth", Options::max_depth),
    ("max_document_bytes", |options, bytes| options.max_document_bytes(bytes as u64)),
    ("max_token_bytes", Options::max_token_bytes),
    ("max_values", |options, values| options.max_values(values as u64)),
];

/// The parser's options that have been set. Unlike `Options`, it can be copied, compared and listed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ParserOptions {
    pub(crate) switches: [Option<bool>; SWITCHES.len()],
    pub(crate) limits: [Option<usize>; LIMITS.len()],
}

impl ParserOptions {
    pub(crate) fn to_options(self) -> Options {
        let options = set_values(SWITCHES, &self.switches)
            .fold(Options::new(), |options, (_, set, value)| set(options, value));
        set_values(LIMITS, &self.limits)
            .fold(options, |options, (_, set, value)| set(options, value))
    }
}

/// The name, setter and value of each option in `table` that has a value.
pub(crate) fn set_values<T: Copy>(
    table: Names<Setter<T>>,
    values: &[Option<T>],
) -> impl Iterator<Item = (&'static str, Setter<T>, T)> {
    table.iter().zip(values).filter_map(|(&(name, set), &value)| Some((name, set, value?)))
}
