//! Filling the chart: bottom-up, exhaustively, in any agenda order.
//!
//! Passive and active edges meet in *buckets*: one for each slot of a rule and each vertex where
//! the slot is anchored, and one for the whole slot where it is not. Each pair meets once, when the
//! later of the two arrives.

use riffle_grammar::{QuickVector, SlotId};
use riffle_order::{Anchor, Bits, Mask};
use riffle_tfs::Unifier;
use smallvec::SmallVec;

use crate::agenda::Agenda;
use crate::chart::{Edge, EdgeId, Slice, Source, State};
use crate::combine::Application;
use crate::packing::Hosts;
use crate::run::Run;
use crate::{Options, ParseError};

type ActiveId = u32;

/// What is known of the next daughter of an active edge.
#[derive(Clone, Copy)]
enum Expectation {
    /// The daughters so far are not unified yet, since no candidate for the next has come.
    Untried,
    /// They do not unify.
    Failed,
    /// The position of the next daughter's quick-check vector.
    Vector(u32),
}

/// A rule with some of its daughters. It keeps no structure: that is unified again when needed
/// (Oepen and Carroll's hyper-active parsing).
#[derive(Clone, Copy)]
struct Active<const W: usize> {
    /// The slot to be filled next.
    slot: SlotId,
    last: EdgeId,
    earlier: Option<ActiveId>,
    mask: Mask<W>,
    expectation: Expectation,
}

#[derive(Default)]
struct Bucket<const W: usize> {
    passives: Vec<(Bits<W>, EdgeId)>,
    actives: Vec<ActiveId>,
}

/// The forest's tables, which are kept from one sentence to the next for their allocations.
#[derive(Default)]
pub(crate) struct ForestMemory<const W: usize> {
    buckets: Vec<Bucket<W>>,
    /// For each slot and vertex, one more than the position of its bucket, or 0.
    bucket_numbers: Vec<u32>,
    buckets_used: usize,
    bucket_entries: usize,
    actives: Vec<Active<W>>,
    /// By edge.
    vectors: Vec<QuickVector>,
    expected: Vec<QuickVector>,
    hosts: Hosts<W>,
}

impl<const W: usize> ForestMemory<W> {
    pub fn size(&self) -> usize {
        size_of_val(&self.actives[..])
            + size_of_val(&self.vectors[..])
            + size_of_val(&self.expected[..])
            + self.bucket_entries * size_of::<(Bits<W>, EdgeId)>()
    }
}

pub(crate) struct Forest<'a, 'r, 'g, const W: usize> {
    run: &'a mut Run<'r, 'g, W>,
    memory: &'a mut ForestMemory<W>,
    agenda: Agenda,
    packing: bool,
    /// The active edge whose daughters are in the unifier.
    loaded: Option<(ActiveId, Application<'g>)>,
    /// Active edges of longer rules that are yet to be put into their buckets, with their vertices.
    unplaced: Vec<(ActiveId, usize)>,
}

impl<'a, 'r, 'g, const W: usize> Forest<'a, 'r, 'g, W> {
    pub fn new(
        run: &'a mut Run<'r, 'g, W>,
        memory: &'a mut ForestMemory<W>,
        options: &Options,
    ) -> Self {
        memory.bucket_numbers.clear();
        memory.bucket_numbers.resize(run.grammar.slots.len() * (run.length + 1), 0);
        (memory.buckets_used, memory.bucket_entries) = (0, 0);
        memory.actives.clear();
        memory.vectors.clear();
        memory.expected.clear();
        memory.hosts.clear();
        let agenda = Agenda::new(options.agenda, run.length);
        Self { run, memory, agenda, packing: options.packing, loaded: None, unplaced: Vec::new() }
    }

    pub fn fill(mut self, unifier: &mut Unifier<'g>) -> Result<(), ParseError> {
        let outcome = self.seed(unifier).and_then(|()| {
            while let Some(edge) = self.agenda.pop() {
                if self.run.chart.edge(edge).state == State::Waiting {
                    self.combine(unifier, edge)?;
                }
            }
            Ok(())
        });
        let phrases = self
            .run
            .chart
            .edges
            .iter()
            .filter(|edge| matches!(edge.source, Source::Rule(_)))
            .count();
        let counters = &mut self.run.counters;
        counters.passive_edges = counters.lexical_edges + phrases as u64 - counters.packed_edges;
        outcome
    }

    fn seed(&mut self, unifier: &mut Unifier<'g>) -> Result<(), ParseError> {
        let (grammar, words) = (self.run.grammar, self.run.words);
        for (position, placed) in (0..).zip(&words.placed) {
            let (word, coverage) = (&placed.word, Bits::span(placed.tokens.clone()));
            self.run.counters += word.counters;
            (0..word.edges.len() as u32)
                .try_for_each(|edge| self.run.budget.add_edge(word.rule_of(edge), word.memory))?;
            if self.run.areas.as_ref().is_some_and(|areas| areas.is_empty()) {
                continue;
            }
            for complete in &word.complete {
                let sign = if self.packing {
                    &complete.restricted
                } else {
                    &word.edges[complete.edge as usize].sign
                };
                let suits_topology = !grammar.order.topology.is_active() || {
                    unifier.clear();
                    let root = unifier.load(sign.cells());
                    self.run.suits_topology(unifier, root, coverage)
                };
                if suits_topology
                    && words.dependencies_hold(grammar, position as usize, complete.edge)
                {
                    let chart = &mut *self.run.chart;
                    let cells = Slice::push(&mut chart.cells, sign.cells().iter().copied());
                    chart.edges.push(Edge::new(
                        coverage,
                        Source::Word(position, complete.edge),
                        cells,
                    ));
                    self.admit(unifier, complete.vector);
                }
            }
        }
        Ok(())
    }

    /// Packs the first edge that has no vector yet, or puts it on the agenda.
    fn admit(&mut self, unifier: &mut Unifier<'g>, vector: QuickVector) {
        let edge = self.memory.vectors.len() as EdgeId;
        self.memory.vectors.push(vector);
        if !self.packing || self.memory.hosts.offer(self.run, unifier, &self.memory.vectors, edge) {
            self.agenda.push(edge, self.run.chart.edge(edge).coverage.len());
        }
    }

    fn admit_mothers(&mut self, unifier: &mut Unifier<'g>) -> Result<(), ParseError> {
        let grammar = self.run.grammar;
        for edge in self.memory.vectors.len() as EdgeId..self.run.chart.next_id() {
            let sign = riffle_tfs::Node::root(self.run.chart.cells_of(edge));
            self.admit(unifier, grammar.quick_check.vector(&grammar.signature, sign));
        }
        self.run.budget.check_memory(self.run.chart.memory() + self.memory.size())
    }

    /// Tries a passive edge in every slot that it may fill.
    fn combine(&mut self, unifier: &mut Unifier<'g>, edge: EdgeId) -> Result<(), ParseError> {
        let grammar = self.run.grammar;
        self.run.chart.edge_mut(edge).state = State::Combined;
        let Edge { coverage, source, .. } = *self.run.chart.edge(edge);
        let feeder = match source {
            Source::Rule(rule) => Some(rule),
            Source::Word(word, edge) => self.run.words.placed[word as usize].word.rule_of(edge),
        };
        let slots = &grammar.phrasal_slots[grammar.filter_row(feeder)];
        self.run.counters.stopped_by_rule_filter +=
            (grammar.phrasal_slots[grammar.filter_row(None)].len() - slots.len()) as u64;
        let (vector, has_gaps) = (self.memory.vectors[edge as usize], !coverage.is_contiguous());
        for &id in slots {
            let slot = grammar.slot(id);
            let rule = grammar.rule(slot.rule);
            if has_gaps && rule.order.daughters[slot.daughter].must_be_contiguous() {
                self.run.counters.stopped_by_masks += 1;
            } else if !slot.vector.may_unify(&vector) {
                self.run.counters.stopped_by_quick_check += 1;
            } else if rule.slots.len() == 1 {
                self.apply_unary(unifier, id, edge)?;
            } else if id == rule.slots.start {
                self.activate(id + 1, edge, None, Expectation::Untried);
            } else {
                self.place_passive(unifier, id, edge, coverage)?;
            }
            while let Some((active, vertex)) = self.unplaced.pop() {
                self.place_active(unifier, active, vertex)?;
            }
        }
        self.run.budget.spend(slots.len())?;
        self.run.budget.check_memory(self.run.chart.memory() + self.memory.size())
    }

    fn apply_unary(
        &mut self,
        unifier: &mut Unifier<'g>,
        slot: SlotId,
        edge: EdgeId,
    ) -> Result<(), ParseError> {
        let id = self.run.grammar.slot(slot).rule;
        if !self
            .run
            .placement_holds(self.run.grammar.rule(id), &[self.run.chart.edge(edge).coverage])
        {
            self.run.counters.stopped_by_masks += 1;
            return Ok(());
        }
        self.loaded = None;
        let mut application = self.run.begin(unifier, id, !self.packing);
        self.run.counters.executed_tasks += 1;
        if self.run.attach(unifier, &mut application, 0, edge)? {
            self.run.counters.successful_tasks += 1;
            self.run.finish(unifier, &application, &[])?;
        }
        self.admit_mothers(unifier)
    }

    /// The edges of an active edge that would end in `last`, each with its position in the rule.
    fn daughters(
        &self,
        next: SlotId,
        last: EdgeId,
        earlier: Option<ActiveId>,
    ) -> impl Iterator<Item = (usize, EdgeId)> {
        let actives = &self.memory.actives;
        let chain = std::iter::successors(earlier, |&active| actives[active as usize].earlier);
        let edges = std::iter::once(last).chain(chain.map(|active| actives[active as usize].last));
        (0..next).rev().map(|slot| self.run.grammar.slot(slot).daughter).zip(edges)
    }

    /// The daughters' coverages in the rule's order, empty where one is missing.
    fn coverages(
        &self,
        next: SlotId,
        last: EdgeId,
        earlier: Option<ActiveId>,
    ) -> SmallVec<[Bits<W>; 4]> {
        let rule = self.run.grammar.rule(self.run.grammar.slot(next - 1).rule);
        let mut coverages = SmallVec::from_elem(Bits::EMPTY, rule.slots.len());
        for (position, edge) in self.daughters(next, last, earlier) {
            coverages[position] = self.run.chart.edge(edge).coverage;
        }
        coverages
    }

    fn activate(
        &mut self,
        next: SlotId,
        last: EdgeId,
        earlier: Option<ActiveId>,
        expectation: Expectation,
    ) {
        let slot = self.run.grammar.slot(next);
        let coverages = self.coverages(next, last, earlier);
        let Some(mask) =
            self.run.grammar.rule(slot.rule).order.mask(&coverages, slot.daughter, self.run.length)
        else {
            self.run.counters.stopped_by_masks += 1;
            return;
        };
        let vertex = match slot.anchor {
            Some(Anchor::After(sister)) => coverages[sister].end(),
            Some(Anchor::Before(sister)) => coverages[sister].start(),
            None => 0,
        };
        self.unplaced.push((self.memory.actives.len() as ActiveId, vertex));
        self.memory.actives.push(Active { slot: next, last, earlier, mask, expectation });
    }

    /// The bucket to which an entry is about to be added.
    fn bucket(&mut self, slot: SlotId, vertex: usize) -> usize {
        let memory = &mut *self.memory;
        memory.bucket_entries += 1;
        let number =
            &mut memory.bucket_numbers[vertex * self.run.grammar.slots.len() + slot as usize];
        if *number == 0 {
            match memory.buckets.get_mut(memory.buckets_used) {
                Some(Bucket { passives, actives }) => {
                    passives.clear();
                    actives.clear();
                }
                None => memory.buckets.push(Bucket::default()),
            }
            memory.buckets_used += 1;
            *number = memory.buckets_used as u32;
        }
        *number as usize - 1
    }

    fn place_active(
        &mut self,
        unifier: &mut Unifier<'g>,
        active: ActiveId,
        vertex: usize,
    ) -> Result<(), ParseError> {
        let bucket = self.bucket(self.memory.actives[active as usize].slot, vertex);
        self.memory.buckets[bucket].actives.push(active);
        let count = self.memory.buckets[bucket].passives.len();
        for position in 0..count {
            let (coverage, edge) = self.memory.buckets[bucket].passives[position];
            self.meet(unifier, active, edge, coverage)?;
        }
        self.run.budget.spend(count)
    }

    fn place_passive(
        &mut self,
        unifier: &mut Unifier<'g>,
        slot: SlotId,
        edge: EdgeId,
        coverage: Bits<W>,
    ) -> Result<(), ParseError> {
        let vertex = match self.run.grammar.slot(slot).anchor {
            Some(Anchor::After(_)) => coverage.start(),
            Some(Anchor::Before(_)) => coverage.end(),
            None => 0,
        };
        let bucket = self.bucket(slot, vertex);
        self.memory.buckets[bucket].passives.push((coverage, edge));
        let count = self.memory.buckets[bucket].actives.len();
        for position in 0..count {
            self.meet(unifier, self.memory.buckets[bucket].actives[position], edge, coverage)?;
        }
        self.run.budget.spend(count)
    }

    /// Runs the tests on a pair, cheapest first.
    #[inline(always)]
    fn meet(
        &mut self,
        unifier: &mut Unifier<'g>,
        id: ActiveId,
        edge: EdgeId,
        coverage: Bits<W>,
    ) -> Result<(), ParseError> {
        let active = &self.memory.actives[id as usize];
        if !active.mask.admits(coverage) {
            self.run.counters.stopped_by_masks += 1;
            return Ok(());
        }
        let expectation = match active.expectation {
            Expectation::Untried => self.try_first_daughter(unifier, id)?,
            known => known,
        };
        let Expectation::Vector(expected) = expectation else { return Ok(()) };
        if !self.memory.expected[expected as usize].may_unify(&self.memory.vectors[edge as usize]) {
            self.run.counters.stopped_by_quick_check += 1;
            return Ok(());
        }
        self.extend(unifier, id, edge)
    }

    fn try_first_daughter(
        &mut self,
        unifier: &mut Unifier<'g>,
        id: ActiveId,
    ) -> Result<Expectation, ParseError> {
        self.run.counters.executed_tasks += 1;
        let mut expectation = Expectation::Failed;
        if let Some(application) = self.load(unifier, id)? {
            self.run.counters.successful_tasks += 1;
            expectation = self.expect(unifier, &application, self.memory.actives[id as usize].slot);
            self.loaded = Some((id, application));
        }
        self.memory.actives[id as usize].expectation = expectation;
        Ok(expectation)
    }

    fn expect(
        &mut self,
        unifier: &Unifier<'g>,
        application: &Application<'g>,
        next: SlotId,
    ) -> Expectation {
        let grammar = self.run.grammar;
        let daughter = unifier.node(application.daughter_node(grammar.slot(next).daughter));
        self.run.counters.active_edges += 1;
        self.memory.expected.push(grammar.quick_check.vector(&grammar.signature, daughter));
        Expectation::Vector(self.memory.expected.len() as u32 - 1)
    }

    /// Has the unifier hold an active edge's rule and daughters.
    fn load(
        &mut self,
        unifier: &mut Unifier<'g>,
        id: ActiveId,
    ) -> Result<Option<Application<'g>>, ParseError> {
        if let Some((_, application)) = self.loaded.take().filter(|(loaded, _)| *loaded == id) {
            return Ok(Some(application));
        }
        let Active { slot, last, earlier, .. } = self.memory.actives[id as usize];
        let mut application =
            self.run.begin(unifier, self.run.grammar.slot(slot).rule, !self.packing);
        for (position, edge) in self.daughters(slot, last, earlier).collect::<SmallVec<[_; 4]>>() {
            if !self.run.attach(unifier, &mut application, position, edge)? {
                return Ok(None);
            }
        }
        Ok(Some(application))
    }

    fn extend(
        &mut self,
        unifier: &mut Unifier<'g>,
        id: ActiveId,
        edge: EdgeId,
    ) -> Result<(), ParseError> {
        let filled = self.memory.actives[id as usize].slot;
        let slot = self.run.grammar.slot(filled);
        let rule = self.run.grammar.rule(slot.rule);
        let is_last = filled + 1 == rule.slots.end;
        // For a phrase-structure rule the vertex has said it all.
        let needs_placing = is_last && (rule.order.forms_domain || rule.spanning_only);
        if needs_placing
            && !self.run.placement_holds(rule, &self.coverages(filled + 1, edge, Some(id)))
        {
            self.run.counters.stopped_by_masks += 1;
            return Ok(());
        }
        let Some(mut application) = self.load(unifier, id)? else { return Ok(()) };
        let checkpoint = unifier.checkpoint();
        self.run.counters.executed_tasks += 1;
        if self.run.attach(unifier, &mut application, slot.daughter, edge)? {
            self.run.counters.successful_tasks += 1;
            if is_last {
                self.run.finish(unifier, &application, &[])?;
            } else {
                let expectation = self.expect(unifier, &application, filled + 1);
                self.activate(filled + 1, edge, Some(id), expectation);
            }
        }
        unifier.rollback(checkpoint);
        self.loaded = Some((id, application));
        self.admit_mothers(unifier)
    }
}
