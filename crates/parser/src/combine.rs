//! Applying a phrasal rule to edges. The forest, unpacking and `orders` all build edges here.

use riffle_grammar::{Rule, RuleId, Template};
use riffle_order::{Bits, Coverage, Extent, Requirement};
use riffle_tfs::{Address, Failure, Solver, Unbound, Unifier};
use smallvec::SmallVec;

use crate::ParseError;
use crate::budget::UNIFICATION;
use crate::chart::{Edge, EdgeId, Slice, Source};
use crate::error::describe;
use crate::run::Run;

/// A rule in the unifier, with the daughters that have been unified into it.
pub(crate) struct Application<'g> {
    pub id: RuleId,
    pub rule: &'g Rule,
    template: &'g Template,
    /// Whether it works on whole signs. Otherwise it works on restricted ones, and builds every
    /// mother that the whole signs might give.
    pub is_exact: bool,
    pub root: Address,
    /// In the rule's order: each daughter's edge, and where that is loaded.
    pub daughters: SmallVec<[(EdgeId, Address); 4]>,
}

impl Application<'_> {
    pub fn daughter_node(&self, position: usize) -> Address {
        self.root.offset(self.template.daughters[position])
    }
}

/// Whether a sign unifies with a rule's daughter. Types that expand for ever are an error.
#[inline]
pub(crate) fn unify_daughter(
    unifier: &mut Unifier<'_>,
    rule: &Rule,
    daughter: Address,
    sign: Address,
) -> Result<bool, ParseError> {
    if unifier.unify(daughter, sign).is_ok() {
        return Ok(true);
    }
    let Failure::Runaway(sort) = unifier.failure() else { return Ok(false) };
    let fault = format!("the type `{}` expands for ever", unifier.signature().display(sort));
    Err(ParseError::Grammar { subject: describe(rule), fault })
}

/// What a rule demands of the areas, given its daughters' coverages.
pub(crate) fn demands(
    rule: &Rule,
    daughters: impl Iterator<Item = Coverage>,
) -> impl Iterator<Item = Requirement> {
    rule.order.daughters.iter().zip(daughters).flat_map(|(order, coverage)| {
        let sets = [(Extent::Matches, &order.matches), (Extent::Covers, &order.covers)].into_iter();
        sets.flat_map(move |(extent, sets)| {
            sets.iter().map(move |&areas| Requirement { coverage, extent, areas })
        })
    })
}

impl<'g, const W: usize> Run<'_, 'g, W> {
    /// Clears the unifier and loads a rule.
    #[inline]
    pub fn begin(&self, unifier: &mut Unifier<'g>, id: RuleId, is_exact: bool) -> Application<'g> {
        let rule = self.grammar.rule(id);
        let template = if is_exact { &rule.exact } else { &rule.restricted };
        unifier.clear();
        let root = unifier.load(template.structure.cells());
        let daughters = SmallVec::from_elem((0, root), template.daughters.len());
        Application { id, rule, template, is_exact, root, daughters }
    }

    /// Unifies `edge` with the daughter at `position`.
    #[inline]
    pub fn attach(
        &mut self,
        unifier: &mut Unifier<'g>,
        application: &mut Application<'g>,
        position: usize,
        edge: EdgeId,
    ) -> Result<bool, ParseError> {
        let cells = self.chart.cells_of(edge);
        self.budget.spend(UNIFICATION + cells.len() / 8)?;
        self.counters.unifications += 1;
        let sign = unifier.load(cells);
        application.daughters[position] = (edge, sign);
        unify_daughter(unifier, application.rule, application.daughter_node(position), sign)
    }

    /// Whether daughters with these disjoint coverages lie as the rule wants.
    pub fn placement_holds(&self, rule: &Rule, daughters: &[Bits<W>]) -> bool {
        let fields_allow = |areas: &riffle_order::PossibleAreas| {
            demands(rule, daughters.iter().map(|coverage| coverage.resize()))
                .all(|demand| areas.can_meet(&demand))
        };
        (!rule.spanning_only || daughters.iter().copied().collect::<Bits<W>>() == self.whole())
            && rule.order.admits(daughters)
            && self.areas.as_ref().is_none_or(fields_allow)
    }

    /// Whether the fields that the words allow have room for the sign at `sign`.
    pub fn suits_topology(
        &self,
        unifier: &mut Unifier<'g>,
        sign: Address,
        coverage: Bits<W>,
    ) -> bool {
        let order = &self.grammar.order;
        if !order.topology.is_active() {
            return true;
        }
        let (matched, _) = order.classify(unifier, sign, order.of_constituents);
        let mut requirements = order.topology.requirements(coverage.resize(), matched);
        (coverage.is_contiguous() || !matched.overlaps(order.topology.compacts))
            && self
                .areas
                .as_ref()
                .is_none_or(|areas| requirements.all(|requirement| areas.can_meet(&requirement)))
    }

    /// With all daughters attached, adds each mother to the end of the chart. Where `required`
    /// has choices, only mothers that make the same are built.
    pub fn finish(
        &mut self,
        unifier: &mut Unifier<'g>,
        application: &Application<'g>,
        required: &[u32],
    ) -> Result<(), ParseError> {
        let Some(syntax) =
            self.grammar.relations.as_ref().filter(|_| application.rule.has_relations)
        else {
            return self.add_mothers(unifier, application, &[], required);
        };
        let relations = syntax.read(unifier, application.root).unwrap_or_default();
        let (of_relations, of_domain) = required.split_at(relations.len().min(required.len()));
        let solver = Solver {
            lists: self.grammar.lists,
            relations: &relations,
            required: of_relations,
            may_postpone: !application.is_exact,
        };
        let mut outcome = Ok(());
        let solved = solver.solve(unifier, &mut |unifier, choices| {
            if outcome.is_ok() {
                outcome = self.add_mothers(unifier, application, choices, of_domain);
            }
        });
        solved.map_err(|Unbound(relation)| {
            ParseError::unbound(describe(application.rule), relation)
        })?;
        outcome
    }

    fn add_mothers(
        &mut self,
        unifier: &mut Unifier<'g>,
        application: &Application<'g>,
        choices: &[u32],
        required: &[u32],
    ) -> Result<(), ParseError> {
        let coverage =
            application.daughters.iter().map(|&(edge, _)| self.chart.edge(edge).coverage).collect();
        let mut more = self.suits_topology(unifier, application.root, coverage)
            && self.gather_elements(unifier, application);
        self.counters.stopped_by_order += u64::from(!more);
        while more {
            if required.is_empty() || self.domains.choices().eq(required.iter().copied()) {
                if self.form_domain(unifier, application) {
                    self.add_mother(unifier, application, coverage, choices)?;
                } else {
                    self.counters.stopped_by_order += 1;
                }
            }
            more = self.domains.advance();
        }
        Ok(())
    }

    fn add_mother(
        &mut self,
        unifier: &mut Unifier<'g>,
        application: &Application<'g>,
        coverage: Bits<W>,
        choices: &[u32],
    ) -> Result<(), ParseError> {
        let (grammar, chart) = (self.grammar, &mut *self.chart);
        let start = chart.cells.len();
        self.counters.copies += 1;
        let restrictor = if application.is_exact { &grammar.deletion } else { &grammar.packing };
        if unifier.copy(application.root, restrictor, &mut chart.cells).is_err() {
            return Ok(());
        }
        if application.is_exact {
            self.domains.keep_signs(unifier, &grammar.order, start, &mut chart.cells);
            if unifier.check_dropped(application.root).is_err() {
                chart.cells.truncate(start);
                return Ok(());
            }
        }
        chart.edges.push(Edge {
            daughters: Slice::push(
                &mut chart.daughters,
                application.daughters.iter().map(|&(edge, _)| edge),
            ),
            domain: Slice::push(&mut chart.elements, self.domains.formed.iter().copied()),
            choices: Slice::push(
                &mut chart.choices,
                choices.iter().copied().chain(self.domains.choices()),
            ),
            ..Edge::new(coverage, Source::Rule(application.id), Slice::since(start, &chart.cells))
        });
        self.budget.add_edge(Some(application.id), chart.memory())
    }
}
