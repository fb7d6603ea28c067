//! Going on with a domain that breaks an order constraint, for the sake of an explanation.

use riffle_grammar::OrderModule;
use riffle_order::{Element, IdSet};
use riffle_tfs::{Address, Unifier};

/// An order constraint that a domain breaks. Elements are given by their tokens.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Breach {
    /// The LP rule at this position among the mode's sources wants `right` before `left`.
    Precedence { rule: usize, left: (u16, u16), right: (u16, u16) },
    /// The element is on the wrong side of a sister that must precede or follow it.
    Scope((u16, u16)),
    /// What partial compaction leaves of the daughter at this position is not in one piece.
    Rest(usize),
}

/// Notes what `domain` breaks, and takes those descriptions from its elements.
#[cold]
pub(crate) fn waive(
    unifier: &mut Unifier<'_>,
    order: &OrderModule,
    signs: &[Address],
    domain: &mut [Element],
    breaches: &mut Vec<Breach>,
) {
    let tokens = |element: Element| (element.start, element.end);
    for at in 0..domain.len() {
        let right = domain[at];
        let mut dropped = right.matched & right.forbidden;
        let mut found = (!dropped.is_empty()).then_some(Breach::Scope(tokens(right)));
        for (rule, &(earlier, later, _)) in
            order.lp_sources.iter().enumerate().filter(|(_, lp)| right.matched.has(lp.0))
        {
            let is_plain = order.lp_rules.barred_after(IdSet::single(later)).has(earlier);
            let mut binds = |left: &Element| {
                let mut tagged = order
                    .tagged_lp_rules
                    .iter()
                    .filter(|lp| (lp.earlier, lp.later) == (earlier, later));
                is_plain
                    || right.sign.zip(left.sign).is_some_and(|(a, b)| {
                        tagged.any(|lp| {
                            lp.shared.iter().all(|(p, q)| {
                                unifier.same_node((signs[a as usize], p), (signs[b as usize], q))
                            })
                        })
                    })
            };
            if let Some(&left) =
                domain[..at].iter().find(|left| left.matched.has(later) && binds(left))
            {
                dropped |= IdSet::single(earlier);
                found = Some(Breach::Precedence { rule, left: tokens(left), right: tokens(right) });
            }
        }
        domain[at].matched = right.matched - dropped;
        breaches.extend(found.filter(|breach| !breaches.contains(breach)));
    }
}
