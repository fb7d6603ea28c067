//! Fields and regions by brute force: every topological tree is built, and then tested.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::brute_force::{Placed, is_contiguous};
use crate::model::{Sign, Topology};

/// Areas with their spans, each field also with the start of its region.
type Analysis = Vec<(usize, Range<usize>, usize)>;

fn join(fronts: Vec<Analysis>, backs: &[Analysis]) -> Vec<Analysis> {
    fronts
        .iter()
        .flat_map(|front| backs.iter().map(move |back| [&front[..], back].concat()))
        .collect()
}

fn field(
    topology: &Topology,
    tree: &[Placed],
    area: usize,
    span: Range<usize>,
    region: usize,
) -> Vec<Analysis> {
    let is_word = |node: &Placed| {
        node.is_word
            && node.positions.iter().copied().eq(span.clone())
            && (node.matches)(&topology.words[area - 2])
    };
    let mut inner =
        if area < 4 { whole_region(topology, tree, 1, span.clone()) } else { Vec::new() };
    inner.extend(tree.iter().any(is_word).then(Vec::new));
    join(vec![vec![(area, span, region)]], &inner)
}

fn sequence(
    topology: &Topology,
    tree: &[Placed],
    fields: &[(usize, &str)],
    span: Range<usize>,
    region: usize,
) -> Vec<Analysis> {
    let Some((&(area, mark), rest)) = fields.split_first() else {
        return vec![Vec::new(); usize::from(span.is_empty())];
    };
    let mut all = if mark == "?" || mark == "*" {
        sequence(topology, tree, rest, span.clone(), region)
    } else {
        Vec::new()
    };
    let onward =
        if mark == "*" || mark == "+" { [&[(area, "*")], rest].concat() } else { rest.to_vec() };
    for end in span.start + 1..=span.end {
        all.extend(join(
            field(topology, tree, area, span.start..end, region),
            &sequence(topology, tree, &onward, end..span.end, region),
        ));
    }
    all
}

fn whole_region(
    topology: &Topology,
    tree: &[Placed],
    area: usize,
    span: Range<usize>,
) -> Vec<Analysis> {
    join(
        vec![vec![(area, span.clone(), 0)]],
        &sequence(topology, tree, &topology.regions[area], span.clone(), span.start),
    )
}

/// A demand is whether it is for a match, a daughter's positions, and an area.
pub fn allow(
    topology: &Topology,
    length: usize,
    tree: &[Placed],
    demands: &[(bool, BTreeSet<usize>, usize)],
) -> bool {
    let lies = |exactly: bool, positions: &BTreeSet<usize>, span: &Range<usize>| {
        span.clone().all(|at| positions.contains(&at))
            && (!exactly || positions.len() == span.len())
    };
    whole_region(topology, tree, 0, 0..length).iter().any(|analysis| {
        let spans = |area: usize| {
            analysis.iter().filter(move |placed| placed.0 == area).map(|placed| &placed.1)
        };
        let has_area = |exactly, positions: &BTreeSet<usize>, area| {
            spans(area).any(|span| lies(exactly, positions, span))
        };
        let has_sign = |exactly, span: &Range<usize>, sign: &Sign| {
            tree.iter().any(|n| (n.matches)(sign) && lies(exactly, &n.positions, span))
        };
        let synchronised = topology.constraints.iter().all(|(kind, sign, area)| {
            let mut signs = tree.iter().filter(|node| (node.matches)(sign));
            match *kind {
                "sign-compacts" => signs.all(|node| is_contiguous(&node.positions)),
                "sign-matches" | "sign-covers" => {
                    signs.all(|node| has_area(*kind == "sign-matches", &node.positions, *area))
                }
                _ => spans(*area).all(|span| has_sign(*kind == "area-matched-by", span, sign)),
            }
        });
        let in_order = topology.lp_rule.iter().all(|(area, earlier, later)| {
            let fields = || analysis.iter().filter(|placed| placed.0 == *area);
            let mut pairs = fields().flat_map(|left| fields().map(move |right| (left, right)));
            !pairs.any(|(left, right)| {
                left.2 == right.2
                    && left.1.start < right.1.start
                    && has_sign(true, &left.1, later)
                    && has_sign(true, &right.1, earlier)
            })
        });
        synchronised
            && in_order
            && demands.iter().all(|(exactly, positions, area)| has_area(*exactly, positions, *area))
    })
}
