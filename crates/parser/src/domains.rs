//! Forming a mother's domain from its daughters'.

use std::ops::Range;

use riffle_grammar::{OrderModule, RuleId};
use riffle_order::{Element, IdSet, Insertion, summarise};
use riffle_tfs::{Address, Cell, Unifier};

use crate::ParseError;
use crate::breach::{Breach, waive};
use crate::chart::EdgeId;
use crate::run::Run;

/// The descriptions that subsume a sign, and those that still may.
pub(crate) type Class = (IdSet, IdSet);

/// The signs of a mother and its daughters, after unification.
#[derive(Clone, Copy)]
pub(crate) enum Signs<'a> {
    /// Whole signs in the unifier: the mother's, and each daughter's.
    Loaded(Address, &'a [Address]),
    /// The classes of restricted signs: each daughter's, and then the mother's. Every domain that
    /// the whole signs might give is formed, in summary.
    Classified(&'a [Class]),
}

/// A rule with all its daughters.
#[derive(Clone, Copy)]
pub(crate) struct Daughters<'a> {
    pub rule: RuleId,
    pub edges: &'a [EdgeId],
    pub signs: Signs<'a>,
}

/// What one daughter offers to the domain.
struct Offer {
    /// Its elements, among those gathered.
    elements: Range<usize>,
    /// For partial compaction: the element for the rest, and the ways to choose the rest.
    partial: Option<(Element, Vec<Range<usize>>)>,
    /// The way that is being tried.
    way: usize,
}

/// The domain under construction. Here an element's `sign` is a position in `signs`.
#[derive(Default)]
pub(crate) struct DomainScratch {
    gathered: Vec<Element>,
    signs: Vec<Address>,
    offers: Vec<Offer>,
    /// For each element of `formed`, before it is sorted: the daughter that gave it.
    givers: Vec<usize>,
    pub formed: Vec<Element>,
    /// Where there is a list, order constraints are waived, and those that are broken go into it.
    pub breaches: Option<Vec<Breach>>,
}

impl DomainScratch {
    pub fn clear(&mut self) {
        self.gathered.clear();
        self.signs.clear();
        self.offers.clear();
        self.formed.clear();
    }

    /// The tokens of each rest that is being tried, as pairs of start and end.
    pub fn choices(&self) -> impl Iterator<Item = u32> {
        let rests = self
            .offers
            .iter()
            .filter_map(|offer| Some(offer.partial.as_ref()?.1[offer.way].clone()));
        rests.flat_map(|rest| match &self.gathered[rest] {
            [] => [0, 0],
            rest => [rest[0].start, rest[rest.len() - 1].end].map(u32::from),
        })
    }

    /// Moves on to the next combination of ways, if there is one.
    fn advance(&mut self) -> bool {
        self.offers.iter_mut().any(|offer| {
            offer.way = (offer.way + 1) % offer.partial.as_ref().map_or(1, |(_, ways)| ways.len());
            offer.way > 0
        })
    }

    /// Adds to the copy that began at `base` the signs of those elements that may still matter.
    pub fn keep_signs(
        &mut self,
        unifier: &mut Unifier<'_>,
        order: &OrderModule,
        base: usize,
        cells: &mut Vec<Cell>,
    ) {
        for element in &mut self.formed {
            let Some(sign) = element.sign.take().map(|position| self.signs[position as usize])
            else {
                continue;
            };
            if !unifier.copy_reaches(sign, &order.paths) {
                element.undecided = IdSet::EMPTY;
            }
            if !element.undecided.is_empty() || element.matched.overlaps(order.tagged) {
                element.sign = Some(unifier.copy_along(sign, &order.paths, base, cells));
            }
        }
    }

    fn remember(&mut self, order: &OrderModule, element: Element, sign: Address) -> Element {
        let matters = !element.undecided.is_empty() || element.matched.overlaps(order.tagged);
        let sign = matters.then(|| {
            self.signs.push(sign);
            self.signs.len() as u32 - 1
        });
        Element { sign, ..element }
    }

    fn allows(&self, unifier: &mut Unifier<'_>, order: &OrderModule, domain: &[Element]) -> bool {
        let sign = |element: &Element, description| {
            element
                .sign
                .filter(|_| element.matched.has(description))
                .map(|position| self.signs[position as usize])
        };
        order.lp_rules.allow(domain)
            && order.tagged_lp_rules.iter().all(|rule| {
                let mut pairs =
                    (0..domain.len()).flat_map(|right| (0..right).map(move |left| (left, right)));
                !pairs.any(|(left, right)| {
                    let signs =
                        sign(&domain[right], rule.earlier).zip(sign(&domain[left], rule.later));
                    signs.is_some_and(|(a, b)| {
                        rule.shared.iter().all(|(p, q)| unifier.same_node((a, p), (b, q)))
                    })
                })
            })
    }
}

/// The ways to choose a contiguous rest among `elements`. An element that is undecided stays in
/// the rest where signs are whole, but may go either way where they are restricted.
fn rests(elements: &[Element], first: usize, freed: IdSet, is_exact: bool) -> Vec<Range<usize>> {
    let must_go = |element: &Element| element.matched.overlaps(freed);
    let may_go =
        |element: &Element| must_go(element) || !is_exact && element.undecided.overlaps(freed);
    let mut ways = Vec::new();
    if elements.iter().all(may_go) {
        ways.push(first..first);
    }
    let leading = elements.iter().take_while(|element| may_go(element)).count();
    for start in (0..elements.len()).take(leading + 1) {
        let joins = |&at: &usize| {
            !must_go(&elements[at]) && (at == start || elements[at - 1].end == elements[at].start)
        };
        let ends = (start..elements.len()).take_while(joins).map(|last| last + 1);
        ways.extend(
            ends.filter(|&end| elements[end..].iter().all(may_go))
                .map(|end| first + start..first + end),
        );
    }
    ways
}

impl<'g, const W: usize> Run<'_, 'g, W> {
    /// Adds the elements of `edge`, loaded at `base`, as unification has left them. Says whether
    /// they are still in a valid order.
    pub fn review_domain(
        &mut self,
        unifier: &mut Unifier<'g>,
        edge: EdgeId,
        base: Address,
    ) -> bool {
        let (order, scratch) = (&self.grammar.order, &mut self.domains);
        let (first, mut any_open) = (scratch.gathered.len(), false);
        for &element in self.chart.domain_of(edge) {
            let reviewed = element.sign.map_or(element, |offset| {
                any_open = true;
                let (matched, undecided) =
                    order.classify(unifier, base.offset(offset), element.undecided);
                let reviewed = Element { matched: element.matched | matched, undecided, ..element };
                scratch.remember(order, reviewed, base.offset(offset))
            });
            scratch.gathered.push(reviewed);
        }
        if let Some(breaches) = &mut scratch.breaches {
            waive(unifier, order, &scratch.signs, &mut scratch.gathered[first..], breaches);
        }
        !any_open || scratch.allows(unifier, order, &scratch.gathered[first..])
    }

    /// Calls `formed` with each domain that the mother may have in `domains.formed`. Where
    /// `required` has choices, only with one that makes the same.
    #[inline]
    pub fn each_domain(
        &mut self,
        unifier: &mut Unifier<'g>,
        daughters: Daughters<'_>,
        required: &[u32],
        mut formed: impl FnMut(&mut Self, &mut Unifier<'g>) -> Result<(), ParseError>,
    ) -> Result<(), ParseError> {
        let suits_topology = !self.grammar.order.topology.is_active() || {
            let class = match daughters.signs {
                Signs::Loaded(mother, _) => self.classify_constituent(unifier, mother),
                Signs::Classified(classes) => classes[daughters.edges.len()],
            };
            self.suits_topology(class, self.coverage_of(daughters))
        };
        let mut more = suits_topology && self.gather_elements(unifier, daughters);
        self.counters.stopped_by_order += u64::from(!more);
        while more {
            if required.is_empty() || self.domains.choices().eq(required.iter().copied()) {
                match self.form_domain(unifier, daughters) {
                    true => formed(self, unifier)?,
                    false => self.counters.stopped_by_order += 1,
                }
            }
            more = self.domains.advance();
        }
        Ok(())
    }

    /// Finds what each daughter offers. Says whether there is any way to go on.
    fn gather_elements(&mut self, unifier: &mut Unifier<'g>, daughters: Daughters<'_>) -> bool {
        let (order, rule) = (&self.grammar.order, &self.grammar.rule(daughters.rule).order);
        self.domains.clear();
        for (position, (&edge, daughter)) in daughters.edges.iter().zip(&rule.daughters).enumerate()
        {
            let first = self.domains.gathered.len();
            match daughters.signs {
                Signs::Loaded(_, signs) if !self.review_domain(unifier, edge, signs[position]) => {
                    return false;
                }
                Signs::Loaded(..) => {}
                Signs::Classified(_) => self.domains.gathered.extend(self.chart.domain_of(edge)),
            }
            if !rule.forms_domain {
                continue;
            }
            let (scratch, coverage) = (&mut self.domains, self.chart.edge(edge).coverage);
            let is_own_element = scratch.gathered.len() == first;
            let mut partial = None;
            if is_own_element || daughter.insertion != Insertion::Union {
                let (start, end) = (coverage.start() as u16, coverage.end() as u16);
                let element = |(matched, undecided)| Element {
                    start,
                    end,
                    matched,
                    undecided,
                    ..Element::default()
                };
                let whole = match daughters.signs {
                    Signs::Loaded(_, signs) => {
                        let class = order.classify(unifier, signs[position], order.of_elements);
                        scratch.remember(order, element(class), signs[position])
                    }
                    Signs::Classified(classes) => element(classes[position]),
                };
                if let Insertion::Partial(freed) = daughter.insertion {
                    // A word is the same element whether it is freed or not.
                    scratch.gathered.extend(is_own_element.then_some(whole));
                    let freed = if is_own_element { IdSet::EMPTY } else { freed };
                    let mut ways = rests(
                        &scratch.gathered[first..],
                        first,
                        freed,
                        matches!(daughters.signs, Signs::Loaded(..)),
                    );
                    if ways.is_empty() {
                        let Some(breaches) = &mut scratch.breaches else { return false };
                        breaches.push(Breach::Rest(position));
                        ways.push(first..first);
                    }
                    partial = Some((whole, ways));
                } else {
                    scratch.gathered.truncate(first);
                    scratch.gathered.push(whole);
                }
            }
            scratch.offers.push(Offer { elements: first..scratch.gathered.len(), partial, way: 0 });
        }
        true
    }

    /// Forms the domain for the present ways. Says whether it meets every order constraint.
    fn form_domain(&mut self, unifier: &mut Unifier<'g>, daughters: Daughters<'_>) -> bool {
        let (order, rule) = (&self.grammar.order, &self.grammar.rule(daughters.rule).order);
        if !rule.forms_domain {
            return true;
        }
        let DomainScratch { gathered, signs, offers, givers, formed, breaches } = &mut self.domains;
        formed.clear();
        givers.clear();
        for (giver, Offer { elements, partial, way }) in offers.iter().enumerate() {
            match partial
                .as_ref()
                .map(|(whole, ways)| (whole, &ways[*way]))
                .filter(|(_, rest)| !rest.is_empty())
            {
                Some((whole, rest)) => {
                    formed.extend(&gathered[elements.start..rest.start]);
                    formed.push(Element {
                        start: gathered[rest.start].start,
                        end: gathered[rest.end - 1].end,
                        ..*whole
                    });
                    formed.extend(&gathered[rest.end..elements.end]);
                }
                None => formed.extend(&gathered[elements.clone()]),
            }
            givers.resize(formed.len(), giver);
        }
        for (giver, daughter) in rule.daughters.iter().enumerate() {
            if (daughter.precedes | daughter.follows).is_empty() {
                continue;
            }
            let own = self.chart.edge(daughters.edges[giver]).coverage;
            for (element, _) in
                formed.iter_mut().zip(&*givers).filter(|(_, other)| **other != giver)
            {
                if usize::from(element.start) < own.end() {
                    element.forbidden |= daughter.precedes;
                }
                if usize::from(element.start) > own.start() {
                    element.forbidden |= daughter.follows;
                }
            }
        }
        formed.sort_unstable_by_key(|element| element.start);
        if let Some(breaches) = breaches {
            waive(unifier, order, signs, formed, breaches);
        }
        let allowed = self.domains.allows(unifier, order, &self.domains.formed);
        if allowed && matches!(daughters.signs, Signs::Classified(_)) {
            summarise(&mut self.domains.formed, order.separable);
        }
        allowed
    }
}
