//! Internal context (Bunt, Thesingh and van der Sloot 1987).

use crate::{Coverage, TreeNode};

/// Whether constituents of the descriptions `wanted` take up `gap`, one after the other.
///
/// Each starts at the first position that is still free, and has none of `taken`, but it may go
/// on beyond the gap. The constituents are those of the finished tree.
pub fn fills_gap(gap: Coverage, taken: Coverage, wanted: &[usize], tree: &[TreeNode]) -> bool {
    let Some((&description, rest)) = wanted.split_first() else { return gap.is_empty() };
    !gap.is_empty()
        && tree.iter().any(|node| {
            node.matched.has(description)
                && node.coverage.start() == gap.start()
                && !node.coverage.overlaps(taken)
                && fills_gap(gap - node.coverage, taken | node.coverage, rest, tree)
        })
}
