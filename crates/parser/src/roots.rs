//! What makes a spanning edge a reading.

use riffle_grammar::Root;
use riffle_order::{Coverage, Placed, Spacing, TreeNode, fills_gap};
use riffle_tfs::Unifier;

use crate::budget::UNIFICATION;
use crate::chart::EdgeId;
use crate::combine::demands;
use crate::run::Run;
use crate::tree::{TreeBuilder, resolve};
use crate::{Origin, ParseError};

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
        let tree: Vec<TreeNode> = signs.iter().map(node).collect();
        let mut demanded = Vec::new();
        for mother in constituents {
            let Origin::Rule(rule) = mother.origin else { continue };
            let coverage = |position: usize| constituents[mother.daughters[position]].coverage;
            demanded.extend(demands(grammar.rule(rule), (0..mother.daughters.len()).map(coverage)));
            for precedence in &grammar.rule(rule).order.precedences {
                let between = Coverage::span(
                    coverage(precedence.earlier).start()..coverage(precedence.later).start(),
                );
                if let Spacing::Context(wanted) = &precedence.spacing
                    && !fills_gap(between - mother.coverage, mother.coverage, wanted, &tree)
                {
                    return None;
                }
            }
        }
        order.topology.analyse(self.length, &tree, &demanded)
    }
}
