//! Small sets of descriptions or of fields.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use serde::{Deserialize, Serialize};

/// A set of numbers below [`IdSet::CAPACITY`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct IdSet(u128);

impl IdSet {
    /// How many different numbers there may be.
    pub const CAPACITY: usize = 128;

    /// No number.
    pub const EMPTY: Self = Self(0);

    /// The set of `id` alone.
    pub fn single(id: usize) -> Self {
        Self(1 << id)
    }

    /// Whether the set is empty.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether `id` is in the set.
    pub fn has(self, id: usize) -> bool {
        self.0 >> id & 1 == 1
    }

    /// Whether the sets have a number in common.
    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The numbers, in order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let nonzero = |rest: u128| (rest != 0).then_some(rest);
        std::iter::successors(nonzero(self.0), move |rest| nonzero(rest & (rest - 1)))
            .map(|rest| rest.trailing_zeros() as usize)
    }
}

impl BitOr for IdSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for IdSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for IdSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for IdSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<usize> for IdSet {
    fn from_iter<I: IntoIterator<Item = usize>>(ids: I) -> Self {
        ids.into_iter().fold(Self::EMPTY, |set, id| set | Self::single(id))
    }
}
