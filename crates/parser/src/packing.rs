//! Ambiguity packing under subsumption (Oepen and Carroll 2000).

use riffle_order::Bits;
use riffle_tfs::{Subsumption, TypeId, Unifier};
use rustc_hash::FxHashMap;

use crate::chart::{Chart, EdgeId, State};
use crate::memo::{Memo, SignId};
use crate::run::Run;

#[derive(Clone, Copy)]
struct Host {
    edge: EdgeId,
    sign: SignId,
    sort: TypeId,
}

/// The edges that others can be packed into, by coverage.
#[derive(Default)]
pub(crate) struct Hosts<const W: usize>(FxHashMap<Bits<W>, Vec<Host>>);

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
        memo: &mut Memo,
        new: EdgeId,
        sign: SignId,
    ) -> bool {
        let (chart, types) = (&mut *run.chart, run.grammar.signature.types());
        let hosts = self.0.entry(chart.edge(new).coverage).or_default();
        let (sort, vector) = (memo.signs[sign as usize].sort, &memo.vectors[sign as usize]);
        let mut next = 0;
        while let Some(&old) = hosts.get(next) {
            next += 1;
            if !types.subsumes(old.sort.min(sort), old.sort.max(sort)) {
                continue;
            }
            let old_vector = &memo.vectors[old.sign as usize];
            let possible = Subsumption {
                forward: old.sort <= sort && old_vector.may_subsume(vector),
                backward: sort <= old.sort && vector.may_subsume(old_vector),
            };
            if !possible.any() || chart.domain_of(old.edge) != chart.domain_of(new) {
                continue;
            }
            let is_waiting = chart.edge(old.edge).state == State::Waiting;
            if !possible.forward && !is_waiting {
                continue;
            }
            run.counters.subsumptions += 1;
            let found = match old.sign == sign {
                true => Subsumption::BOTH,
                false => *memo.subsumptions.entry((old.sign, sign)).or_insert_with(|| {
                    unifier.subsumption(chart.cells_of(old.edge), chart.cells_of(new), possible)
                }),
            };
            if found.forward {
                run.counters.packed_edges += 1;
                pack(chart, new, old.edge);
                return false;
            }
            if found.backward && is_waiting {
                run.counters.packed_edges += 1;
                pack(chart, old.edge, new);
                next -= 1;
                hosts.swap_remove(next);
            }
        }
        hosts.push(Host { edge: new, sign, sort });
        true
    }
}

/// Makes `guest` and its alternatives into alternatives of `host`.
fn pack<const W: usize>(chart: &mut Chart<W>, guest: EdgeId, host: EdgeId) {
    let last = chart.alternatives(guest).last().unwrap_or(guest);
    chart.edge_mut(last).alternative = chart.edge_mut(host).alternative.replace(guest);
    chart.edge_mut(guest).state = State::Packed;
}
