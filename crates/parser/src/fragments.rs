//! The fewest maximal projections that cover a sentence without a reading.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use riffle_order::Bits;
use riffle_tfs::Unifier;
use rustc_hash::FxHashMap;

use crate::chart::EdgeId;
use crate::run::Run;
use crate::tree::TreeBuilder;
use crate::unpack::Unpacker;
use crate::{Fragment, ParseError};

impl<'g, const W: usize> Run<'_, 'g, W> {
    pub fn may_be_fragment(&mut self, unifier: &mut Unifier<'g>, edge: EdgeId) -> bool {
        let conditions = &self.grammar.maximal_projections;
        conditions.is_empty() || self.may_meet(unifier, edge, conditions)
    }

    /// A cover is chosen in the forest, and chosen again without any part that does not unpack.
    pub fn fragments(
        &mut self,
        unifier: &mut Unifier<'g>,
        hosts: Vec<EdgeId>,
        mut unpacker: Option<&mut Unpacker>,
        trees: &mut TreeBuilder,
    ) -> Result<Vec<Fragment>, ParseError> {
        let mut candidates: BTreeMap<Bits<W>, Vec<EdgeId>> = BTreeMap::new();
        for host in hosts {
            candidates.entry(self.chart.edge(host).coverage).or_default().push(host);
        }
        'choosing: loop {
            let mut chosen = Vec::new();
            for coverage in self.cheapest_cover(&candidates)? {
                let mut found = None;
                // Later edges are built on earlier ones, and so are the higher projections.
                for &host in candidates.get(&coverage).into_iter().flatten().rev() {
                    let instances = match &mut unpacker {
                        Some(unpacker) => unpacker.unpack(self, unifier, &[host])?,
                        None => vec![host],
                    };
                    found = instances.into_iter().find(|&edge| self.may_be_fragment(unifier, edge));
                    if found.is_some() {
                        break;
                    }
                }
                if found.is_none() && candidates.remove(&coverage).is_some() {
                    continue 'choosing;
                }
                chosen.push((coverage, found));
            }
            let fragment = |(coverage, edge): (Bits<W>, Option<EdgeId>)| Fragment {
                coverage: coverage.resize(),
                analysis: edge.map(|edge| (trees.add(self, edge), self.sign_of(edge))),
            };
            return Ok(chosen.into_iter().map(fragment).collect());
        }
    }

    /// Disjoint candidates and single tokens that cover the sentence: as few of the tokens as
    /// possible, and then as few parts.
    fn cheapest_cover(
        &mut self,
        candidates: &BTreeMap<Bits<W>, Vec<EdgeId>>,
    ) -> Result<Vec<Bits<W>>, ParseError> {
        let mut starting_at = vec![Vec::new(); self.length];
        candidates.keys().for_each(|&coverage| starting_at[coverage.start()].push((coverage, 0)));
        for (position, parts) in starting_at.iter_mut().enumerate() {
            parts.push((Bits::span(position..position + 1), 1));
        }
        let mut last_parts: FxHashMap<Bits<W>, Bits<W>> = FxHashMap::default();
        let mut queue = BinaryHeap::from([Reverse(((0, 0), Bits::EMPTY, Bits::EMPTY))]);
        while let Some(Reverse(((loose, parts), covered, last))) = queue.pop() {
            if last_parts.contains_key(&covered) {
                continue;
            }
            last_parts.insert(covered, last);
            if covered == self.whole() {
                break;
            }
            let next = &starting_at[(self.whole() - covered).start()];
            self.budget.spend(10 * next.len())?;
            self.budget.check_memory(queue.len() * 3 * size_of::<Bits<W>>())?;
            let fitting = next.iter().filter(|(part, _)| !part.overlaps(covered));
            queue.extend(
                fitting.map(|&(part, cost)| {
                    Reverse(((loose + cost, parts + 1), covered | part, part))
                }),
            );
        }
        let steps = std::iter::successors(Some(self.whole()), |covered| {
            Some(*covered - last_parts[covered]).filter(|c| !c.is_empty())
        });
        let mut cover: Vec<Bits<W>> = steps.map(|covered| last_parts[&covered]).collect();
        cover.reverse();
        Ok(cover)
    }
}
