//! A summary of a result, by which the contenders of a row are checked against each other.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::iter::Sum;
use std::ops::Add;

use serde::Serialize;

use crate::tree::Tree;

/// The sum of a hash of each key, scalar and container in a result.
///
/// A sum ignores order, which some peers' maps do not keep. Numbers count by their value as an
/// `f64`, because the peers spell and store them differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest(u64);

impl Digest {
    fn of_part(part: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        part.hash(&mut hasher);
        Self(hasher.finish())
    }

    pub fn null() -> Self {
        Self::of_part('n')
    }

    pub fn boolean(value: bool) -> Self {
        Self::of_part(('b', value))
    }

    pub fn number(value: f64) -> Self {
        // Adding zero turns -0 into 0, which is how some peers read it.
        Self::of_part(('d', (value + 0.0).to_bits()))
    }

    /// A string or a key.
    pub fn string(text: &[u8]) -> Self {
        Self::of_part(('s', text))
    }

    /// An array, without its elements.
    pub fn array() -> Self {
        Self::of_part('[')
    }

    /// An object, without its members.
    pub fn object() -> Self {
        Self::of_part('{')
    }

    /// For a job whose only result is that it accepted the input.
    pub fn accepted<T>(_: &T) -> Self {
        Self::default()
    }

    pub fn of_tree(tree: &Tree<'_>) -> Self {
        match tree {
            Tree::Null => Self::null(),
            Tree::Bool(value) => Self::boolean(*value),
            Tree::Number(value) => Self::number(*value),
            Tree::String(text) => Self::string(text.as_bytes()),
            Tree::Array(elements) => Self::array() + elements.iter().map(Self::of_tree).sum(),
            Tree::Object(members) => members.iter().fold(Self::object(), |sum, (key, value)| {
                sum + Self::string(key.as_bytes()) + Self::of_tree(value)
            }),
        }
    }

    /// Of JSON text. Its line feeds count too, so that compact text cannot pass for indented.
    pub fn of_text(text: &impl AsRef<[u8]>) -> Self {
        let tree = serde_json::from_slice(text.as_ref()).expect("a result that is JSON");
        Self::of_tree(&tree) + Self(memchr::memchr_iter(b'\n', text.as_ref()).count() as u64)
    }

    pub fn of_value(value: &impl Serialize) -> Self {
        Self::of_text(&serde_json::to_vec(value).expect("a result that can be written"))
    }
}

impl Add for Digest {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl Sum for Digest {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

/// What a walk over every event adds up. It is cheap, but needs each string unescaped and each
/// number converted.
#[derive(Default, Serialize)]
pub struct Totals {
    pub containers: usize,
    pub nulls: usize,
    pub trues: usize,
    /// Of strings and keys.
    pub text_bytes: usize,
    pub sum_of_numbers: f64,
}
