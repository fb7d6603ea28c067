//! A plain, slow unifier over fully expanded graphs. It shares no code with the real one.

use std::collections::{BTreeMap, HashMap};

use riffle_tfs::{Address, FeatureId, Hierarchy, Step, TypeDefinition, TypeId, Unifier};

/// A structure in canonical form: nodes numbered as a walk first meets them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph(Vec<(TypeId, Vec<(FeatureId, usize)>)>);

impl Graph {
    /// Spells out a structure of the real unifier.
    pub fn read(unifier: &mut Unifier, root: Address) -> Self {
        fn visit(
            unifier: &mut Unifier,
            node: Address,
            seen: &mut Vec<Address>,
            graph: &mut Graph,
        ) -> usize {
            let same = |&known: &Address| unifier.identity(known) == unifier.identity(node);
            if let Some(number) = seen.iter().position(same) {
                return number;
            }
            let (number, sort) = (seen.len(), unifier.node(node).sort());
            seen.push(node);
            graph.0.push((sort, Vec::new()));
            for &feature in unifier.signature().features_of(sort) {
                let value = unifier.get(node, feature).unwrap();
                let value = visit(unifier, value, seen, graph);
                graph.0[number].1.push((feature, value));
            }
            number
        }
        let mut graph = Graph(Vec::new());
        visit(unifier, root, &mut Vec::new(), &mut graph);
        graph
    }
}

struct Node {
    forward: Option<usize>,
    sort: TypeId,
    arcs: BTreeMap<FeatureId, usize>,
    /// The types whose descriptions have been unified in.
    applied: Vec<TypeId>,
}

pub struct Reference<'a> {
    types: &'a Hierarchy,
    definitions: &'a [TypeDefinition],
    introducers: &'a [TypeId],
    nodes: Vec<Node>,
}

impl<'a> Reference<'a> {
    pub fn new(
        types: &'a Hierarchy,
        definitions: &'a [TypeDefinition],
        introducers: &'a [TypeId],
    ) -> Self {
        Self { types, definitions, introducers, nodes: Vec::new() }
    }

    /// The most general well-typed structure that satisfies all descriptions.
    pub fn solve(mut self, descriptions: &[&[Step]]) -> Option<Graph> {
        let root = self.node(TypeId::TOP);
        for description in descriptions {
            self.describe(root, description)?;
        }
        // Apply every type's descriptions to every node below it, until nothing is left to do.
        loop {
            let graph = self.canonical(root)?;
            let todo = (0..self.nodes.len()).filter(|&n| self.find(n) == n).find_map(|n| {
                let Node { sort, applied, .. } = &self.nodes[n];
                let mut above = self.types.types().filter(|&t| self.types.subsumes(t, *sort));
                above.find(|t| !applied.contains(t)).map(|t| (n, t))
            });
            let Some((node, sort)) = todo else { return Some(graph) };
            self.nodes[node].applied.push(sort);
            for description in &self.definitions[sort.index()] {
                self.describe(node, description)?;
            }
        }
    }

    fn node(&mut self, sort: TypeId) -> usize {
        self.nodes.push(Node { forward: None, sort, arcs: BTreeMap::new(), applied: Vec::new() });
        self.nodes.len() - 1
    }

    fn find(&self, node: usize) -> usize {
        self.nodes[node].forward.map_or(node, |next| self.find(next))
    }

    fn describe(&mut self, root: usize, description: &[Step]) -> Option<()> {
        let (mut stack, mut tags) = (vec![root], HashMap::new());
        for step in description {
            let here = *stack.last().unwrap();
            let other = match *step {
                Step::Type(sort) => self.node(sort),
                Step::Tag(tag) => *tags.entry(tag).or_insert(here),
                Step::Enter(feature) => {
                    let (parent, value) =
                        (self.node(self.introducers[feature.index()]), self.node(TypeId::TOP));
                    self.nodes[parent].arcs.insert(feature, value);
                    stack.push(value);
                    parent
                }
                Step::Leave => stack.pop().unwrap(),
            };
            self.unify(here, other)?;
        }
        Some(())
    }

    fn unify(&mut self, a: usize, b: usize) -> Option<()> {
        let (a, b) = (self.find(a), self.find(b));
        if a == b {
            return Some(());
        }
        self.nodes[a].sort = self.types.glb(self.nodes[a].sort, self.nodes[b].sort)?;
        self.nodes[b].forward = Some(a);
        let mut pairs = Vec::new();
        for (feature, value) in self.nodes[b].arcs.clone() {
            pairs.push((*self.nodes[a].arcs.entry(feature).or_insert(value), value));
        }
        pairs.into_iter().try_for_each(|(own, other)| self.unify(own, other))
    }

    /// `None` for a cyclic graph.
    fn canonical(&self, root: usize) -> Option<Graph> {
        let mut graph = Graph(Vec::new());
        self.visit(root, &mut Vec::new(), &mut Vec::new(), &mut graph)?;
        Some(graph)
    }

    fn visit(
        &self,
        node: usize,
        path: &mut Vec<usize>,
        seen: &mut Vec<usize>,
        graph: &mut Graph,
    ) -> Option<usize> {
        let node = self.find(node);
        if path.contains(&node) {
            return None;
        }
        if let Some(number) = seen.iter().position(|&known| known == node) {
            return Some(number);
        }
        let number = seen.len();
        seen.push(node);
        path.push(node);
        graph.0.push((self.nodes[node].sort, Vec::new()));
        for (&feature, &value) in &self.nodes[node].arcs {
            let value = self.visit(value, path, seen, graph)?;
            graph.0[number].1.push((feature, value));
        }
        path.pop();
        Some(number)
    }
}
