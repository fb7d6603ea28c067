//! From a miss to its causes. The trees are built again whole, so that each value has its origin.

use riffle_grammar::{Category, Root, RuleId};
use riffle_tfs::Address;

use super::force::{Clash, force};
use super::placement::source;
use super::seeds::{Attempt, solutions, with_solver};
use super::{Bench, Cause, Kind, Span};
use crate::chart::EdgeId;
use crate::tree::TreeBuilder;
use crate::words::Word;
use crate::{Origin, Resolved};

/// How many clashes of one unification are described.
const MAX_CLASHES: usize = 3;
/// How many lines are named for each side of a clash.
const MAX_POINTERS: usize = 3;

fn clash_cause(resolved: &Resolved<'_>, kind: Kind, clash: &Clash, words: &str) -> Cause {
    let signature = resolved.unifier.signature();
    let [wanted, found] = clash.sorts.map(|sort| resolved.declared_name(sort));
    let at = if clash.path.is_empty() {
        String::new()
    } else {
        format!(" at {}", signature.display_path(&clash.path))
    };
    let mut sources = Vec::new();
    for (node, other) in clash.nodes.into_iter().zip(clash.sorts.into_iter().rev()) {
        let mut pointers =
            resolved.pointers(node, |sort| signature.types().glb(sort, other).is_none());
        if pointers.is_empty() {
            pointers = resolved.pointers(node, |sort| !signature.types().subsumes(sort, other));
        }
        sources.extend(pointers.into_iter().take(MAX_POINTERS));
    }
    Cause {
        kind,
        message: format!("{words} has `{found}`{at}, where `{wanted}` is wanted"),
        sources,
    }
}

fn clash_causes(
    resolved: &mut Resolved<'_>,
    kind: Kind,
    wanted: Address,
    found: Address,
    words: &str,
) -> Vec<Cause> {
    let clashes = force(&mut resolved.unifier, wanted, found, MAX_CLASHES - 1);
    clashes
        .iter()
        .take(MAX_CLASHES)
        .map(|clash| clash_cause(resolved, kind, clash, words))
        .collect()
}

impl<'g> Bench<'_, 'g> {
    fn resolved(&self) -> Resolved<'g> {
        Resolved::new(self.run.grammar, self.run.words.strings.clone())
    }

    fn add_tree(&self, resolved: &mut Resolved<'g>, edge: EdgeId) -> Address {
        let mut builder = TreeBuilder::default();
        let top = builder.add(&self.run, edge);
        let whole = resolved.add_tree(&builder.constituents, top).map(|signs| signs[&top]);
        whole.unwrap_or_else(|| resolved.unifier.load(self.run.chart.cells_of(edge)))
    }

    /// All that keeps a rule from applying to these edges.
    pub(super) fn causes(
        &mut self,
        Attempt { rule: id, daughters, choices }: &Attempt,
    ) -> Vec<Cause> {
        let (grammar, mut resolved) = (self.run.grammar, self.resolved());
        let (rule, mut spans) = (grammar.rule(*id), vec![Span::EMPTY; daughters.len()]);
        daughters.iter().for_each(|&(position, edge)| spans[position] = self.span(edge));
        let mut causes = self.misplacements(rule, &spans);
        let (placed, root) = (causes.len(), resolved.add_rule(*id));
        for (step, &(position, edge)) in daughters.iter().enumerate() {
            if let Some(choices) = choices.as_ref().filter(|_| step + 1 == daughters.len())
                && with_solver(grammar, &mut resolved.unifier, root, choices, |solver, unifier| {
                    solver.replay(unifier).is_err()
                })
            {
                return causes;
            }
            let (wanted, sign) =
                (root.offset(rule.exact.daughters[position]), self.add_tree(&mut resolved, edge));
            causes.extend(clash_causes(
                &mut resolved,
                Kind::Clash,
                wanted,
                sign,
                &self.words(spans[position]),
            ));
        }
        if causes.len() > placed {
            return causes;
        }
        let mut application = self.run.begin(&mut self.unifier, *id, true);
        if !daughters.iter().all(|&(position, edge)| {
            self.run.attach(&mut self.unifier, &mut application, position, edge) == Ok(true)
        }) {
            return causes;
        }
        let (breaches, has_mother) = self.breaches(&application);
        causes.extend(
            breaches
                .into_iter()
                .filter(|_| placed == 0)
                .map(|breach| self.breach(breach, Some(rule), &spans)),
        );
        if causes.is_empty() && !(has_mother && self.run.placement_holds(rule, &spans)) {
            let (kind, message) =
                if solutions(grammar, &mut self.unifier, application.root).is_empty() {
                    (Kind::Relation, "the rule's relations have no solution")
                } else if self.unifier.check_acyclic(application.root).is_err() {
                    (Kind::Cycle, "the mother would contain itself")
                } else {
                    (Kind::Field, "no fields that the words allow have room for the mother")
                };
            causes.push(Cause::new(kind, message.to_owned(), [source(rule)]));
        }
        causes
    }

    /// What keeps a spanning edge from unifying with `root`, or its domain from staying in order.
    pub(super) fn root_causes(&mut self, edge: EdgeId, root: &Root) -> Vec<Cause> {
        let mut resolved = self.resolved();
        let (sign, condition) = (
            self.add_tree(&mut resolved, edge),
            resolved.add(&root.name, Category::Instance, &root.structure),
        );
        let causes = clash_causes(&mut resolved, Kind::Root, condition, sign, "the sentence");
        if !causes.is_empty() {
            return causes;
        }
        self.run.domains.breaches = Some(Vec::new());
        self.run.may_meet(&mut self.unifier, edge, std::slice::from_ref(root));
        let breaches = self.run.domains.breaches.take().unwrap_or_default();
        breaches.into_iter().map(|breach| self.breach(breach, None, &[])).collect()
    }

    /// What keeps a lexical rule from the nearest of the edges that come from the entry `stem`.
    pub(super) fn affix_causes(&self, word: &Word, stem: &str, rule: RuleId) -> Vec<Cause> {
        let grammar = self.run.grammar;
        let is_of_stem = |edge: &u32| {
            word.entry_of(*edge).is_some_and(|entry| Origin::Entry(entry).name(grammar) == stem)
        };
        let tried = (0..word.edges.len() as u32).filter(is_of_stem).take(50).filter_map(|edge| {
            let mut resolved = self.resolved();
            let (sign, root) = (resolved.add_word(word, edge)?, resolved.add_rule(rule));
            let wanted = root.offset(grammar.rule(rule).exact.daughters[0]);
            Some(clash_causes(
                &mut resolved,
                Kind::Clash,
                wanted,
                sign,
                &format!("the stem `{stem}`"),
            ))
        });
        tried.filter(|causes| !causes.is_empty()).min_by_key(Vec::len).unwrap_or_default()
    }
}
