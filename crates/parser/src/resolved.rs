//! A whole tree or a definition in a unifier of its own, with all that went into it.

use riffle_grammar::{Category, Definition, Grammar, RuleId};
use riffle_tfs::{Address, Solver, Structure, TypeId, Unifier};
use rustc_hash::FxHashMap;

use crate::tree::syntactic_nodes;
use crate::words::Word;
use crate::{Constituent, Origin, Parse, Pointer, Reading};

/// Structures to show, whose values can be traced to the lines that gave them.
pub struct Resolved<'g> {
    /// The unifier that holds them.
    pub unifier: Unifier<'g>,
    grammar: &'g Grammar,
    instances: Vec<(&'g Definition, Address)>,
    /// The texts of the strings that stand for guessed words.
    strings: Vec<String>,
    /// The lexical edges of the last word that was added, from its entry up.
    chain: Vec<Address>,
}

impl<'g> Resolved<'g> {
    pub(crate) fn new(grammar: &'g Grammar, strings: Vec<String>) -> Self {
        Self {
            unifier: Unifier::new(&grammar.signature),
            grammar,
            instances: Vec::new(),
            strings,
            chain: Vec::new(),
        }
    }

    /// A type or instance, expanded, unless it is inconsistent.
    pub fn of_definition(
        grammar: &'g Grammar,
        definition: &'g Definition,
    ) -> Option<(Self, Address)> {
        let mut resolved = Self::new(grammar, Vec::new());
        let root = definition.build(&mut resolved.unifier)?;
        resolved.instances.extend(
            (!matches!(definition.category, Category::Type(_))).then_some((definition, root)),
        );
        Some((resolved, root))
    }

    /// The sign of a constituent, with all that the rest of the reading adds to it.
    pub fn of_node(
        grammar: &'g Grammar,
        parse: &Parse,
        reading: &Reading,
        node: usize,
    ) -> Option<(Self, Address)> {
        let (mut resolved, root) =
            (Self::new(grammar, parse.words.strings.clone()), &grammar.roots[reading.root]);
        let signs = resolved.add_tree(&parse.constituents, reading.top)?;
        let condition = resolved.add(&root.name, Category::Instance, &root.structure);
        resolved.unifier.unify(condition, signs[&reading.top]).ok()?;
        Some((resolved, *signs.get(&node)?))
    }

    /// A type's name, or a string in quotes.
    pub fn type_name(&self, sort: TypeId) -> String {
        let guessed =
            sort.index().checked_sub(self.grammar.signature.types().unused_string(0).index());
        guessed
            .and_then(|number| self.strings.get(number))
            .map_or_else(|| self.grammar.signature.display(sort), |text| riffle_text::quoted(text))
    }

    /// A greatest lower bound that the grammar does not declare is named by the types above it.
    pub(crate) fn declared_name(&self, sort: TypeId) -> String {
        let types = self.grammar.signature.types();
        if types.is_string(sort) || !types.is_synthetic(sort) {
            return self.type_name(sort);
        }
        let above: Vec<TypeId> =
            types.types().filter(|&t| !types.is_synthetic(t) && types.subsumes(t, sort)).collect();
        let is_lowest = |&&t: &&TypeId| above.iter().all(|&u| u == t || !types.subsumes(t, u));
        above.iter().filter(is_lowest).map(|&t| types.name(t)).collect::<Vec<_>>().join(" & ")
    }

    /// The lines that give `node` a type that is `wanted`, the most specific first. A type's line is
    /// followed by the entry or rule that has it from that type.
    pub fn pointers(&self, node: Address, wanted: impl Fn(TypeId) -> bool) -> Vec<Pointer> {
        let mut pointers: Vec<Pointer> = Vec::new();
        for found in self
            .grammar
            .origins
            .sources(&self.unifier, &self.instances, node)
            .into_iter()
            .filter(|found| wanted(found.sort))
        {
            for source in std::iter::once(found.source).chain(found.heir) {
                let pointer = Pointer { value: Some(self.type_name(found.sort)), ..source.into() };
                pointers.extend((!pointers.contains(&pointer)).then_some(pointer));
            }
        }
        pointers
    }

    pub(crate) fn add(&mut self, name: &str, category: Category, structure: &Structure) -> Address {
        let root = self.unifier.load(structure.cells());
        self.instances
            .extend(self.grammar.origins.find(name, category).map(|definition| (definition, root)));
        root
    }

    pub(crate) fn add_rule(&mut self, id: RuleId) -> Address {
        let rule = self.grammar.rule(id);
        self.add(&rule.name, Category::Rule, &rule.exact.structure)
    }

    /// Applies a rule. A lexical rule's choices are not kept, so its `result` stands in for them.
    fn apply(
        &mut self,
        id: RuleId,
        daughters: &[Address],
        choices: &[u32],
        result: Option<&Structure>,
    ) -> Option<Address> {
        let (grammar, root) = (self.grammar, self.add_rule(id));
        let unifier = &mut self.unifier;
        for (&offset, &daughter) in grammar.rule(id).exact.daughters.iter().zip(daughters) {
            unifier.unify(root.offset(offset), daughter).ok()?;
        }
        let relations =
            grammar.relations.and_then(|syntax| syntax.read(unifier, root)).unwrap_or_default();
        let (mother, mut first) = (unifier.without_root_features(root, &grammar.deletion), None);
        let solver = Solver {
            lists: grammar.lists,
            relations: &relations,
            required: choices,
            may_postpone: false,
        };
        if let Some(result) = result {
            let result = unifier.load(result.cells());
            unifier.unify(mother, result).ok()?;
            solver
                .solve(unifier, &mut |_, choices| _ = first.get_or_insert_with(|| choices.to_vec()))
                .ok()?;
        }
        Solver { required: first.as_deref().unwrap_or(choices), ..solver }.replay(unifier).ok()?;
        Some(mother)
    }

    pub(crate) fn add_word(&mut self, word: &Word, top: u32) -> Option<Address> {
        self.chain.clear();
        for edge in word
            .chain(top)
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .map(|edge| &word.edges[edge as usize])
        {
            let sign = match edge.origin {
                Origin::Entry(_) => {
                    self.add(edge.origin.name(self.grammar), Category::Entry, &edge.sign)
                }
                Origin::Rule(rule) => {
                    self.apply(rule, &[*self.chain.last()?], &[], Some(&edge.sign))?
                }
            };
            self.chain.push(sign);
        }
        self.chain.last().copied()
    }

    /// Builds the tree at `top`, and returns the sign of each of its constituents.
    pub(crate) fn add_tree(
        &mut self,
        constituents: &[Constituent],
        top: usize,
    ) -> Option<FxHashMap<usize, Address>> {
        let mut signs = FxHashMap::default();
        for number in syntactic_nodes(constituents, top) {
            let node = &constituents[number];
            if let Some(lexical) = &node.lexical {
                self.add_word(&lexical.word, lexical.edge)?;
                let below = std::iter::successors(Some(number), |&above| {
                    constituents[above].daughters.first().copied()
                });
                signs.extend(below.zip(self.chain.iter().rev().copied()));
            } else if let Origin::Rule(rule) = node.origin {
                let daughters: Vec<Address> =
                    node.daughters.iter().map(|daughter| signs[daughter]).collect();
                signs.insert(number, self.apply(rule, &daughters, &node.choices, None)?);
            }
        }
        Some(signs)
    }
}
