//! What makes a spanning edge a reading.

use riffle_grammar::{Root, RuleId};
use riffle_order::{Coverage, Placed, Requirement, Spacing, TreeNode, fills_gap};
use riffle_tfs::Unifier;

use crate::budget::UNIFICATION;
use crate::chart::EdgeId;
use crate::combine::demands;
use crate::run::Run;
use crate::tree::{TreeBuilder, resolve};
use crate::{Origin, ParseError};

/// What order constraints need to know of a finished tree.
pub(crate) struct TreeFacts {
    pub nodes: Vec<TreeNode>,
    /// What its rules demand of the areas.
    pub demanded: Vec<(RuleId, Requirement)>,
    /// A rule with a gap that is not the internal context that it wants.
    pub unfilled_context: Option<(RuleId, Coverage)>,
}

impl<'g, const W: usize> Run<'_, 'g, W> {
    /// Whether an edge unifies with one of `roots`, and its domain is still in order then.
    pub fn may_meet(&mut self, unifier: &mut Unifier<'g>, edge: EdgeId, roots: &[Root]) -> bool {
        roots.iter().any(|root| self.meets(unifier, edge, root))
    }

    fn meets(&mut self, unifier: &mut Unifier<'g>, edge: EdgeId, root: &Root) -> bool {
        unifier.clear();
        let (sign, condition) =
            (unifier.load(self.chart.cells_of(edge)), unifier.load(root.structure.cells()));
        self.counters.unifications += 1;
        self.domains.clear();
        let loaded = unifier.size();
        // A tree makes no two nodes of the sign one, unless a type's constraint comes in.
        unifier.unify(condition, sign).is_ok()
            && (root.structure.is_tree() && unifier.size() == loaded
                || unifier.check_acyclic(sign).is_ok())
            && self.review_domain(unifier, edge, sign)
    }

    /// The first root under which an exact edge is a reading, with the reading's fields.
    pub fn accept(
        &mut self,
        unifier: &mut Unifier<'g>,
        edge: EdgeId,
    ) -> Result<Option<(usize, Vec<Placed>)>, ParseError> {
        let grammar = self.grammar;
        for (number, root) in grammar.roots.iter().enumerate() {
            self.budget.spend(UNIFICATION)?;
            if !self.meets(unifier, edge, root) {
                continue;
            }
            if grammar.order.of_constituents.is_empty() {
                return Ok(Some((number, Vec::new())));
            }
            self.budget.spend(UNIFICATION * self.length)?;
            if let Some(areas) = self.check_tree(unifier, edge, root) {
                return Ok(Some((number, areas)));
            }
        }
        Ok(None)
    }

    /// Tests what only the whole tree decides: internal context, and fields.
    fn check_tree(
        &self,
        unifier: &mut Unifier<'g>,
        edge: EdgeId,
        root: &Root,
    ) -> Option<Vec<Placed>> {
        let facts = self
            .tree_facts(unifier, edge, root)
            .filter(|facts| facts.unfilled_context.is_none())?;
        let demanded: Vec<Requirement> = facts.demanded.iter().map(|&(_, demand)| demand).collect();
        self.grammar.order.topology.analyse(self.length, &facts.nodes, &demanded)
    }

    pub fn tree_facts(
        &self,
        unifier: &mut Unifier<'g>,
        edge: EdgeId,
        root: &Root,
    ) -> Option<TreeFacts> {
        let (grammar, order) = (self.grammar, &self.grammar.order);
        let mut builder = TreeBuilder::default();
        let top = builder.add(self, edge);
        let constituents = &builder.constituents;
        let signs = resolve(grammar, unifier, constituents, top, Some(root))?;
        let node = |&(number, sign): &(usize, _)| TreeNode {
            coverage: constituents[number].coverage,
            matched: order.classify(unifier, sign, order.of_constituents).0,
            is_word: constituents[number].is_lexical(),
        };
        let mut facts = TreeFacts {
            nodes: signs.iter().map(node).collect(),
            demanded: Vec::new(),
            unfilled_context: None,
        };
        for mother in constituents {
            let Origin::Rule(rule) = mother.origin else { continue };
            let coverage = |position: usize| constituents[mother.daughters[position]].coverage;
            let demanded = demands(grammar.rule(rule), (0..mother.daughters.len()).map(coverage));
            facts.demanded.extend(demanded.map(|demand| (rule, demand)));
            for precedence in &grammar.rule(rule).order.precedences {
                let gap = Coverage::span(
                    coverage(precedence.earlier).start()..coverage(precedence.later).start(),
                ) - mother.coverage;
                if let Spacing::Context(wanted) = &precedence.spacing
                    && !fills_gap(gap, mother.coverage, wanted, &facts.nodes)
                {
                    facts.unfilled_context = Some((rule, gap));
                }
            }
        }
        Some(facts)
    }
}
