//! The passive edges of one sentence, in arenas.

use riffle_grammar::RuleId;
use riffle_order::{Bits, Element};
use riffle_tfs::Cell;

pub(crate) type EdgeId = u32;

/// A stretch of one of the arenas.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Slice {
    pub start: u32,
    pub length: u32,
}

impl Slice {
    pub fn push<T>(arena: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = arena.len();
        arena.extend(items);
        Self::since(start, arena)
    }

    pub fn since<T>(start: usize, arena: &[T]) -> Self {
        Self { start: start as u32, length: (arena.len() - start) as u32 }
    }

    #[inline]
    pub fn of<T>(self, arena: &[T]) -> &[T] {
        &arena[self.start as usize..][..self.length as usize]
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Source {
    /// A complete lexical edge: its word's position among the sentence's, and its own in the word.
    Word(u32, u32),
    Rule(RuleId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Waiting,
    /// It has left the agenda, so other edges may have it as a daughter.
    Combined,
    /// It is an alternative of another edge.
    Packed,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge<const W: usize> {
    pub coverage: Bits<W>,
    pub source: Source,
    /// In the rule's order.
    pub daughters: Slice,
    /// The sign, and then the signs of the domain's undecided elements.
    pub cells: Slice,
    /// Empty where the edge is its own single element.
    pub domain: Slice,
    /// What tells this result of the rule from others over the same daughters: a number for each
    /// relation, and then the compacted rest of each partially compacted daughter.
    pub choices: Slice,
    /// The next of the edges that are packed together.
    pub alternative: Option<EdgeId>,
    pub state: State,
}

impl<const W: usize> Edge<W> {
    pub fn new(coverage: Bits<W>, source: Source, cells: Slice) -> Self {
        let (daughters, domain, choices) = Default::default();
        Self {
            coverage,
            source,
            daughters,
            cells,
            domain,
            choices,
            alternative: None,
            state: State::Waiting,
        }
    }
}

#[derive(Default)]
pub(crate) struct Chart<const W: usize> {
    pub edges: Vec<Edge<W>>,
    pub cells: Vec<Cell>,
    pub daughters: Vec<EdgeId>,
    pub elements: Vec<Element>,
    pub choices: Vec<u32>,
    /// Once the forest is complete: how many cells there were then, and how many bytes it takes.
    forest: Option<(usize, usize)>,
}

impl<const W: usize> Chart<W> {
    /// Drops all edges, and all cells but the first `kept`.
    pub fn clear(&mut self, kept: usize) {
        self.forest = None;
        self.edges.clear();
        self.cells.truncate(kept);
        self.daughters.clear();
        self.elements.clear();
        self.choices.clear();
    }

    #[inline]
    pub fn edge(&self, id: EdgeId) -> &Edge<W> {
        &self.edges[id as usize]
    }

    #[inline]
    pub fn edge_mut(&mut self, id: EdgeId) -> &mut Edge<W> {
        &mut self.edges[id as usize]
    }

    pub fn next_id(&self) -> EdgeId {
        self.edges.len() as EdgeId
    }

    #[inline]
    pub fn cells_of(&self, id: EdgeId) -> &[Cell] {
        self.edge(id).cells.of(&self.cells)
    }

    pub fn daughters_of(&self, id: EdgeId) -> &[EdgeId] {
        self.edge(id).daughters.of(&self.daughters)
    }

    #[inline]
    pub fn domain_of(&self, id: EdgeId) -> &[Element] {
        self.edge(id).domain.of(&self.elements)
    }

    /// An edge, and those that are packed into it.
    pub fn alternatives(&self, host: EdgeId) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(Some(host), |&id| self.edge(id).alternative)
    }

    /// The edges `tops` and all below them or their alternatives, lowest number first.
    /// Edges for which `is_new` says no are passed over; it must say yes at most once for each.
    pub fn below(&self, tops: &[EdgeId], mut is_new: impl FnMut(EdgeId) -> bool) -> Vec<EdgeId> {
        let mut found: Vec<EdgeId> = tops.iter().copied().filter(|&top| is_new(top)).collect();
        let mut next = 0;
        while let Some(&host) = found.get(next) {
            for alternative in self.alternatives(host) {
                found.extend(
                    self.daughters_of(alternative)
                        .iter()
                        .copied()
                        .filter(|&daughter| is_new(daughter)),
                );
            }
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// Notes that the forest is complete, and that its signs and tables take `memory` bytes.
    pub fn settle(&mut self, memory: usize) {
        self.forest = Some((self.cells.len(), memory));
    }

    /// The bytes that this sentence takes. Until the forest is complete, it counts its own signs.
    pub fn memory(&self) -> usize {
        let signs =
            self.forest.map_or(0, |(cells, memory)| memory + size_of_val(&self.cells[cells..]));
        signs
            + size_of_val(&self.edges[..])
            + size_of_val(&self.daughters[..])
            + size_of_val(&self.elements[..])
    }
}
