//! The machine word of which every structure is made.

use serde::{Deserialize, Serialize};

use crate::TypeId;

/// One word of a structure.
///
/// A node with features is a *header* followed by one cell for each feature of its type. Such a
/// cell is a *link* to a node elsewhere, or it is a node itself: a *leaf*, which stands for the
/// whole constraint of its type. Links are relative, so a structure can be moved as a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cell(u32);

/// A leaf to which no link leads: only its parent can reach it.
const PRIVATE_LEAF: u32 = 0;
const SHARED_LEAF: u32 = 1;
const HEADER: u32 = 2;
const LINK: u32 = 3;

impl Cell {
    pub(crate) fn leaf(sort: TypeId) -> Self {
        Self(sort.0 << 2 | PRIVATE_LEAF)
    }

    pub(crate) fn header(sort: TypeId) -> Self {
        Self(sort.0 << 2 | HEADER)
    }

    pub(crate) fn link(from: usize, to: usize) -> Self {
        Self((to.wrapping_sub(from) as u32) << 2 | LINK)
    }

    /// This leaf as one to which links may lead.
    pub(crate) fn shared(self) -> Self {
        Self(self.0 | SHARED_LEAF)
    }

    /// This leaf or header with another type.
    pub(crate) fn retyped(self, sort: TypeId) -> Self {
        Self(sort.0 << 2 | self.0 & 3)
    }

    pub(crate) fn is_private_leaf(self) -> bool {
        self.0 & 3 == PRIVATE_LEAF
    }

    pub(crate) fn is_leaf(self) -> bool {
        self.0 & HEADER == 0
    }

    pub(crate) fn is_link(self) -> bool {
        self.0 & 3 == LINK
    }

    /// The type of a leaf or header.
    pub(crate) fn sort(self) -> TypeId {
        TypeId(self.0 >> 2)
    }

    fn target(self, from: usize) -> usize {
        from.wrapping_add_signed((self.0 as i32 >> 2) as isize)
    }
}

/// Follows links from `at` to a leaf or header.
#[inline(always)]
pub(crate) fn resolve(cells: &[Cell], mut at: usize) -> (usize, Cell) {
    loop {
        let cell = cells[at];
        if !cell.is_link() {
            return (at, cell);
        }
        at = cell.target(at);
    }
}
