//! Trees that outlive the chart.

use std::ops::Range;
use std::sync::Arc;

use riffle_grammar::{EntryId, Grammar, Root, Rule, RuleId};
use riffle_order::{Coverage, Insertion};
use riffle_tfs::{Address, Solver, Structure, Unifier};
use rustc_hash::FxHashMap;

use crate::chart::{EdgeId, Source};
use crate::run::Run;
use crate::words::Word;

/// What a constituent was built by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A lexical entry.
    Entry(EntryId),
    /// A lexical or phrasal rule.
    Rule(RuleId),
}

impl Origin {
    /// The name of the entry or rule.
    pub fn name(self, grammar: &Grammar) -> &str {
        match self {
            Self::Entry(entry) => &grammar.lexicon.entry(entry).name,
            Self::Rule(rule) => &grammar.rule(rule).name,
        }
    }
}

/// A node of one or more readings' trees.
#[derive(Debug, Clone)]
pub struct Constituent {
    /// What built it.
    pub origin: Origin,
    /// Its tokens.
    pub coverage: Coverage,
    /// Its daughters in the rule's order, by their positions among the parse's constituents.
    pub daughters: Vec<usize>,
    /// The tokens of each element of its domain.
    pub domain: Vec<Range<usize>>,
    pub(crate) choices: Vec<u32>,
    pub(crate) lexical: Option<Lexical>,
}

/// Where a lexical constituent's edge is.
#[derive(Debug, Clone)]
pub(crate) struct Lexical {
    pub word: Arc<Word>,
    /// The word's position among the sentence's.
    pub position: u32,
    pub edge: u32,
    pub is_guessed: bool,
}

impl Lexical {
    pub fn sign(&self) -> &Structure {
        &self.word.edges[self.edge as usize].sign
    }
}

impl Constituent {
    /// Whether it comes from an entry by lexical rules alone.
    pub fn is_lexical(&self) -> bool {
        self.lexical.is_some()
    }

    /// The choices of its relations, and the tokens of each partially compacted daughter's rest.
    pub(crate) fn choices(
        &self,
        rule: &Rule,
    ) -> (&[u32], impl Iterator<Item = (usize, Range<usize>)>) {
        let is_partial = |&position: &usize| {
            matches!(rule.order.daughters[position].insertion, Insertion::Partial(_))
        };
        let partial = (0..self.daughters.len()).filter(is_partial);
        let (of_relations, rests) =
            self.choices.split_at(self.choices.len() - 2 * partial.clone().count());
        (of_relations, partial.zip(rests.chunks(2).map(|rest| rest[0] as usize..rest[1] as usize)))
    }

    /// Whether it is a word whose entry was guessed from its shape.
    pub fn is_guessed(&self) -> bool {
        self.lexical.as_ref().is_some_and(|lexical| lexical.is_guessed)
    }
}

/// Turns exact edges into constituents. Each stands after its daughters, and only once.
#[derive(Default)]
pub(crate) struct TreeBuilder {
    pub constituents: Vec<Constituent>,
    of_edges: FxHashMap<EdgeId, usize>,
    of_lexical_edges: FxHashMap<(u32, u32), usize>,
}

impl TreeBuilder {
    pub fn add<const W: usize>(&mut self, run: &Run<'_, '_, W>, top: EdgeId) -> usize {
        let chart = &*run.chart;
        // No edge occurs twice in one tree.
        for id in chart.below(&[top], |id| !self.of_edges.contains_key(&id)) {
            let edge = chart.edge(id);
            let coverage: Coverage = edge.coverage.resize();
            let number = match edge.source {
                Source::Word(position, edge) => self.add_word(run, position, edge, coverage),
                Source::Rule(rule) => {
                    let elements = chart
                        .domain_of(id)
                        .iter()
                        .map(|e| usize::from(e.start)..usize::from(e.end));
                    self.constituents.push(Constituent {
                        origin: Origin::Rule(rule),
                        coverage,
                        daughters: chart
                            .daughters_of(id)
                            .iter()
                            .map(|daughter| self.of_edges[daughter])
                            .collect(),
                        domain: if edge.domain.length == 0 {
                            coverage.runs().collect()
                        } else {
                            elements.collect()
                        },
                        choices: edge.choices.of(&chart.choices).to_vec(),
                        lexical: None,
                    });
                    self.constituents.len() - 1
                }
            };
            self.of_edges.insert(id, number);
        }
        self.of_edges[&top]
    }

    fn add_word<const W: usize>(
        &mut self,
        run: &Run<'_, '_, W>,
        position: u32,
        top: u32,
        coverage: Coverage,
    ) -> usize {
        let placed = &run.words.placed[position as usize];
        let chain: Vec<u32> = placed.word.chain(top).collect();
        let mut below = None;
        for edge in chain.into_iter().rev() {
            below = Some(*self.of_lexical_edges.entry((position, edge)).or_insert_with(|| {
                self.constituents.push(Constituent {
                    origin: placed.word.edges[edge as usize].origin,
                    coverage,
                    daughters: Vec::from_iter(below),
                    domain: coverage.runs().collect(),
                    choices: Vec::new(),
                    lexical: Some(Lexical {
                        word: placed.word.clone(),
                        position,
                        edge,
                        is_guessed: placed.is_guessed,
                    }),
                });
                self.constituents.len() - 1
            }));
        }
        below.unwrap_or_default()
    }
}

/// The phrases and complete words of the tree at `top`, each after its daughters.
pub(crate) fn syntactic_nodes(constituents: &[Constituent], top: usize) -> Vec<usize> {
    let mut nodes = vec![top];
    let mut next = 0;
    while let Some(node) = nodes.get(next).map(|&number| &constituents[number]) {
        nodes.extend(node.daughters.iter().filter(|_| !node.is_lexical()));
        next += 1;
    }
    nodes.reverse();
    nodes
}

/// Builds a whole tree in the unifier, so that each sign has all that the rest of the tree adds.
/// Returns the [syntactic nodes](syntactic_nodes) with their signs.
pub(crate) fn resolve(
    grammar: &Grammar,
    unifier: &mut Unifier<'_>,
    constituents: &[Constituent],
    top: usize,
    root: Option<&Root>,
) -> Option<Vec<(usize, Address)>> {
    unifier.clear();
    let nodes = syntactic_nodes(constituents, top);
    let mut signs: FxHashMap<usize, Address> = FxHashMap::default();
    for &number in &nodes {
        let node = &constituents[number];
        let sign = match (&node.lexical, node.origin) {
            (Some(lexical), _) => unifier.load(lexical.sign().cells()),
            (None, Origin::Entry(_)) => return None,
            (None, Origin::Rule(rule)) => {
                let template = &grammar.rule(rule).exact;
                let mother = unifier.load(template.structure.cells());
                for (&offset, daughter) in template.daughters.iter().zip(&node.daughters) {
                    unifier.unify(mother.offset(offset), signs[daughter]).ok()?;
                }
                let relations = grammar
                    .relations
                    .and_then(|syntax| syntax.read(unifier, mother))
                    .unwrap_or_default();
                let solver = Solver {
                    lists: grammar.lists,
                    relations: &relations,
                    required: &node.choices,
                    may_postpone: false,
                };
                solver.replay(unifier).ok()?;
                unifier.without_root_features(mother, &grammar.deletion)
            }
        };
        signs.insert(number, sign);
    }
    if let Some(root) = root {
        let condition = unifier.load(root.structure.cells());
        unifier.unify(condition, signs[&top]).ok()?;
    }
    Some(nodes.into_iter().map(|number| (number, signs[&number])).collect())
}
