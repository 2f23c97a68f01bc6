//! What the topics share.

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde::de::DeserializeOwned;
use stackjson::{Error, Options};

/// Runs `test` on the same generated cases every time.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |case| {
        test(case);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Gives so many bytes a read, at most.
pub struct Drip<'a>(pub &'a [u8], pub usize);

impl Read for Drip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

pub fn decode<T: DeserializeOwned + Debug>(text: impl AsRef<[u8]>) -> Result<T, Error> {
    decode_with(text, &Options::new())
}

/// Decodes by every way in for text, which must agree on the result or on the whole error.
pub fn decode_with<T: DeserializeOwned + Debug>(
    text: impl AsRef<[u8]>,
    options: &Options,
) -> Result<T, Error> {
    let bytes = text.as_ref();
    let first = stackjson::from_slice_with(bytes, options);
    let mut others = vec![
        stackjson::from_reader_with::<_, T>(Drip(bytes, 1), options),
        stackjson::from_reader_with(Drip(bytes, 7), options),
    ];
    others.extend(str::from_utf8(bytes).map(|text| stackjson::from_str_with(text, options)));
    for other in others {
        // `Debug` tells the two zeros apart, which `==` does not.
        assert_eq!(format!("{other:?}"), format!("{first:?}"), "{}", bytes.escape_ascii());
    }
    first
}

pub fn arrays(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

pub fn objects(depth: usize) -> String {
    r#"{"k":"#.repeat(depth) + "null" + &"}".repeat(depth)
}

pub fn unlimited() -> Options {
    Options::new().max_depth(usize::MAX)
}

pub fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The common "default on error" wrapper.
#[derive(Debug, PartialEq)]
pub struct Maybe<T>(pub Option<T>);

impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Maybe<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(deserializer).ok()))
    }
}
