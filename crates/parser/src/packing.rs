//! Ambiguity packing under subsumption (Oepen and Carroll 2000).

use riffle_grammar::QuickVector;
use riffle_order::Bits;
use riffle_tfs::{Node, Subsumption, TypeId, Unifier};
use rustc_hash::FxHashMap;

use crate::chart::{Chart, EdgeId, State};
use crate::run::Run;

/// The edges that others can be packed into, by coverage, each with the type of its sign.
#[derive(Default)]
pub(crate) struct Hosts<const W: usize>(FxHashMap<Bits<W>, Vec<(EdgeId, TypeId)>>);

impl<const W: usize> Hosts<W> {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Packs `new` into an edge that subsumes it, or else makes it a host, into which the waiting
    /// edges that it subsumes are packed. Says whether it became a host.
    ///
    /// An edge that has been combined stays a host, so no mother ever has to be withdrawn.
    pub fn offer(
        &mut self,
        run: &mut Run<'_, '_, W>,
        unifier: &mut Unifier<'_>,
        vectors: &[QuickVector],
        new: EdgeId,
    ) -> bool {
        let (chart, types) = (&mut *run.chart, run.grammar.signature.types());
        let hosts = self.0.entry(chart.edge(new).coverage).or_default();
        let (sort, vector) = (Node::root(chart.cells_of(new)).sort(), &vectors[new as usize]);
        let mut next = 0;
        while let Some(&(old, old_sort)) = hosts.get(next) {
            next += 1;
            let old_vector = &vectors[old as usize];
            let possible = Subsumption {
                forward: types.subsumes(old_sort, sort) && old_vector.may_subsume(vector),
                backward: types.subsumes(sort, old_sort)
                    && vector.may_subsume(old_vector)
                    && chart.edge(old).state == State::Waiting,
            };
            if !possible.any() || chart.domain_of(old) != chart.domain_of(new) {
                continue;
            }
            run.counters.subsumptions += 1;
            let found = unifier.subsumption(chart.cells_of(old), chart.cells_of(new), possible);
            run.counters.packed_edges += u64::from(found.any());
            if found.forward {
                pack(chart, new, old);
                let cells = chart.edge(new).cells;
                if (cells.start + cells.length) as usize == chart.cells.len() {
                    chart.cells.truncate(cells.start as usize);
                }
                return false;
            }
            if found.backward {
                pack(chart, old, new);
                next -= 1;
                hosts.swap_remove(next);
            }
        }
        hosts.push((new, sort));
        true
    }
}

/// Makes `guest` and its alternatives into alternatives of `host`.
fn pack<const W: usize>(chart: &mut Chart<W>, guest: EdgeId, host: EdgeId) {
    let last = chart.alternatives(guest).last().unwrap_or(guest);
    chart.edge_mut(last).alternative = chart.edge_mut(host).alternative.replace(guest);
    chart.edge_mut(guest).state = State::Packed;
}
