//! Ambiguity packing under subsumption (Oepen and Carroll 2000).

use riffle_order::Bits;
use riffle_tfs::{Subsumption, TypeId, Unifier};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::chart::{Chart, EdgeId, State};
use crate::memo::{Memo, SignId};
use crate::run::Run;

/// Beyond this many hosts, an edge packs only into one with the very same sign. Where so many are
/// incomparable, comparing each pair costs more than it saves.
const MAX_COMPARED: usize = 256;

type Candidates = SmallVec<[(EdgeId, SignId); 4]>;

/// The edges that others can be packed into, with their signs, by coverage and the sign's type.
#[derive(Default)]
pub(crate) struct Hosts<const W: usize>(FxHashMap<(Bits<W>, TypeId), Candidates>);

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
        let (chart, vector) = (&mut *run.chart, &memo.vectors[sign as usize]);
        let hosts =
            self.0.entry((chart.edge(new).coverage, memo.signs[sign as usize].sort)).or_default();
        let mut next = 0;
        while let Some(&(old, old_sign)) = hosts.get(next) {
            next += 1;
            if next > MAX_COMPARED && old_sign != sign {
                continue;
            }
            let old_vector = &memo.vectors[old_sign as usize];
            let possible = Subsumption {
                forward: old_vector.may_subsume(vector),
                backward: vector.may_subsume(old_vector),
            };
            if !possible.any() || chart.domain_of(old) != chart.domain_of(new) {
                continue;
            }
            let is_waiting = chart.edge(old).state == State::Waiting;
            if !possible.forward && !is_waiting {
                continue;
            }
            run.counters.subsumptions += 1;
            let found = match old_sign == sign {
                true => Subsumption::BOTH,
                false => *memo.subsumptions.entry((old_sign, sign)).or_insert_with(|| {
                    unifier.subsumption(chart.cells_of(old), chart.cells_of(new), possible)
                }),
            };
            if found.forward {
                run.counters.packed_edges += 1;
                pack(chart, new, old);
                return false;
            }
            if found.backward && is_waiting {
                run.counters.packed_edges += 1;
                pack(chart, old, new);
                next -= 1;
                hosts.swap_remove(next);
            }
        }
        hosts.push((new, sign));
        true
    }
}

/// Makes `guest` and its alternatives into alternatives of `host`.
fn pack<const W: usize>(chart: &mut Chart<W>, guest: EdgeId, host: EdgeId) {
    let last = chart.alternatives(guest).last().unwrap_or(guest);
    chart.edge_mut(last).alternative = chart.edge_mut(host).alternative.replace(guest);
    chart.edge_mut(guest).state = State::Packed;
}
