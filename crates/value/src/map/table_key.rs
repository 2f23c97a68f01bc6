use alloc::string::String;
use core::hash::{Hash, Hasher};

/// The key of an entry in the table. It is no larger than a `String`.
#[derive(Clone, Debug)]
pub(super) enum TableKey {
    Member(String),
    /// A tombstone never moves, so its position makes it a unique key. `run_len` is up to date
    /// only at the two ends of a run, and plays no part in equality.
    Tombstone {
        position: usize,
        run_len: usize,
    },
}

impl TableKey {
    #[inline]
    pub(super) fn text(&self) -> &String {
        let Self::Member(text) = self else { unreachable!("a tombstone is never handed out") };
        text
    }

    #[inline]
    pub(super) fn into_text(self) -> String {
        let Self::Member(text) = self else { unreachable!("a tombstone is never handed out") };
        text
    }

    /// The length of the run of tombstones that starts or ends here, which is 0 for a member.
    #[inline]
    pub(super) fn run_len(&self) -> usize {
        match self {
            Self::Member(_) => 0,
            Self::Tombstone { run_len, .. } => *run_len,
        }
    }
}

impl PartialEq for TableKey {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Member(left), Self::Member(right)) => left == right,
            (Self::Tombstone { position: left, .. }, Self::Tombstone { position: right, .. }) => {
                left == right
            }
            _ => false,
        }
    }
}

impl Eq for TableKey {}

/// A member hashes as its text does, so that a `str` can look it up.
impl Hash for TableKey {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Member(text) => text.hash(state),
            Self::Tombstone { position, .. } => position.hash(state),
        }
    }
}
