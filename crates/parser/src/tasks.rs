//! One task of the forest: a passive edge as the next daughter of a rule.
//!
//! Counters count tasks, so they are the same whether or not the memo has the answer.

use riffle_grammar::SlotId;
use riffle_order::Bits;
use riffle_tfs::Unifier;
use smallvec::SmallVec;

use crate::ParseError;
use crate::chart::{EdgeId, Slice};
use crate::combine::Application;
use crate::domains::{Daughters, Signs};
use crate::forest::{Active, ActiveId, Forest, Progress};
use crate::memo::{Mother, PartialId, Step};

impl<'g, const W: usize> Forest<'_, '_, 'g, W> {
    /// Puts `edge` into the slot `filled` of `partial`, whose edges are those of `earlier`.
    pub fn extend(
        &mut self,
        unifier: &mut Unifier<'g>,
        filled: SlotId,
        partial: PartialId,
        earlier: Option<ActiveId>,
        edge: EdgeId,
    ) -> Result<(), ParseError> {
        let rule = self.run.grammar.rule(self.run.grammar.slot(filled).rule);
        // For a phrase-structure rule the vertex has said it all.
        if rule.order.forms_domain || rule.spanning_only {
            let coverages = self.coverages(filled, edge, earlier);
            let disjoint = coverages.iter().map(|c| c.len()).sum::<usize>()
                == coverages.iter().copied().collect::<Bits<W>>().len();
            if !disjoint
                || filled + 1 == rule.slots.end && !self.run.placement_holds(rule, &coverages)
            {
                self.run.counters.stopped_by_masks += 1;
                return Ok(());
            }
        }
        match self.step(unifier, filled, partial, earlier, edge)? {
            Step::Fails => return Ok(()),
            Step::Continues(partial) => self.activate(Active {
                slot: filled + 1,
                last: edge,
                earlier,
                progress: Progress::Unified(partial),
            }),
            Step::Completes(mothers) if self.packing => {
                self.place_mothers(unifier, filled, earlier, edge, mothers)?
            }
            Step::Completes(_) => self.admit_exact_mothers(unifier, filled),
        }
        self.check_memory()
    }

    /// What comes of the task, from the memo or by unification.
    pub fn step(
        &mut self,
        unifier: &mut Unifier<'g>,
        filled: SlotId,
        partial: PartialId,
        earlier: Option<ActiveId>,
        edge: EdgeId,
    ) -> Result<Step, ParseError> {
        let key = (partial, self.tables.signs[edge as usize]);
        let step = match self.tables.memo.steps.get(&key) {
            Some(&known) => known,
            None => {
                let step = self.unify(unifier, filled, partial, earlier, edge)?;
                if self.packing {
                    self.tables.memo.steps.insert(key, step);
                }
                step
            }
        };
        let counters = &mut self.run.counters;
        counters.executed_tasks += 1;
        counters.unifications += 1;
        counters.successful_tasks += u64::from(!matches!(step, Step::Fails));
        counters.active_edges += u64::from(matches!(step, Step::Continues(_)));
        Ok(step)
    }

    fn unify(
        &mut self,
        unifier: &mut Unifier<'g>,
        filled: SlotId,
        partial: PartialId,
        earlier: Option<ActiveId>,
        edge: EdgeId,
    ) -> Result<Step, ParseError> {
        let (grammar, slot) = (self.run.grammar, self.run.grammar.slot(filled));
        let Some(mut application) = self.load(unifier, filled, partial, earlier)? else {
            return Ok(Step::Fails);
        };
        // A rule with no daughters is loaded again faster than it is rolled back.
        let checkpoint = earlier.map(|_| unifier.checkpoint());
        let step = if !self.run.attach(unifier, &mut application, slot.daughter, edge)? {
            Step::Fails
        } else if filled + 1 < application.rule.slots.end {
            let next = unifier.node(application.daughter_node(grammar.slot(filled + 1).daughter));
            Step::Continues(
                self.tables.memo.add_partial(grammar.quick_check.vector(&grammar.signature, next)),
            )
        } else if self.packing {
            Step::Completes(self.restricted_mothers(unifier, &application)?)
        } else {
            self.run.finish(unifier, &application, &[])?;
            Step::Completes(Slice::default())
        };
        if let Some(checkpoint) = checkpoint {
            unifier.rollback(checkpoint);
            self.loaded = Some((partial, application));
        } else if let Step::Continues(longer) = step {
            self.loaded = Some((longer, application));
        }
        Ok(step)
    }

    /// Has the unifier hold a partial rule.
    fn load(
        &mut self,
        unifier: &mut Unifier<'g>,
        next: SlotId,
        partial: PartialId,
        active: Option<ActiveId>,
    ) -> Result<Option<Application<'g>>, ParseError> {
        if let Some((_, application)) = self.loaded.take().filter(|(loaded, _)| *loaded == partial)
        {
            return Ok(Some(application));
        }
        let mut application =
            self.run.begin(unifier, self.run.grammar.slot(next).rule, !self.packing);
        if let Some(Active { last, earlier, .. }) =
            active.map(|id| self.tables.actives[id as usize])
        {
            for (position, edge) in
                self.daughters(next - 1, last, earlier).collect::<SmallVec<[_; 4]>>()
            {
                if !self.run.attach(unifier, &mut application, position, edge)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(application))
    }

    /// Stores the mother for each solution of the rule's relations, with all that its domain needs.
    fn restricted_mothers(
        &mut self,
        unifier: &mut Unifier<'g>,
        application: &Application<'g>,
    ) -> Result<Slice, ParseError> {
        let (grammar, memo) = (self.run.grammar, &mut self.tables.memo);
        let (order, first) = (&grammar.order, memo.mothers.len());
        self.run.solve(unifier, application, &[], |run, unifier, choices, _| {
            let start = run.chart.cells.len();
            if unifier.copy(application.root, &grammar.packing, &mut run.chart.cells).is_err() {
                return Ok(());
            }
            let cells = Slice::since(start, &run.chart.cells);
            let sign = memo.intern(
                grammar,
                &mut run.chart.cells,
                cells,
                grammar.filter_row(Some(application.id)),
            );
            let classes = memo.classes.len();
            if application.rule.order.forms_domain || order.topology.is_active() {
                memo.classes.extend(
                    application
                        .signs
                        .iter()
                        .map(|&sign| order.classify(unifier, sign, order.of_elements)),
                );
                memo.classes.push(run.classify_constituent(unifier, application.root));
            }
            let choices = Slice::push(&mut memo.choices, choices.iter().copied());
            memo.mothers.push(Mother {
                sign,
                choices,
                classes: Slice::since(classes, &memo.classes),
            });
            Ok(())
        })?;
        Ok(Slice::since(first, &memo.mothers))
    }

    /// Adds an edge for each of the mothers and each domain that it may have.
    fn place_mothers(
        &mut self,
        unifier: &mut Unifier<'g>,
        filled: SlotId,
        earlier: Option<ActiveId>,
        last: EdgeId,
        mothers: Slice,
    ) -> Result<(), ParseError> {
        let id = self.run.grammar.slot(filled).rule;
        let mut edges: SmallVec<[EdgeId; 4]> =
            SmallVec::from_elem(last, self.run.grammar.rule(id).slots.len());
        self.daughters(filled, last, earlier).for_each(|(position, edge)| edges[position] = edge);
        for number in mothers.start..mothers.start + mothers.length {
            let Mother { sign, choices, classes } = self.tables.memo.mothers[number as usize];
            let (cells, memo) = (self.tables.memo.use_sign(sign), &self.tables.memo);
            let daughters = Daughters {
                rule: id,
                edges: &edges,
                signs: Signs::Classified(classes.of(&memo.classes)),
            };
            self.run.counters.copies += 1;
            self.run.each_domain(unifier, daughters, &[], |run, _| {
                run.add_edge(daughters, cells, choices.of(&memo.choices))
            })?;
            while (self.tables.signs.len() as EdgeId) < self.run.chart.next_id() {
                self.admit(unifier, sign);
            }
        }
        Ok(())
    }

    fn admit_exact_mothers(&mut self, unifier: &mut Unifier<'g>, filled: SlotId) {
        let grammar = self.run.grammar;
        for edge in self.tables.signs.len() as EdgeId..self.run.chart.next_id() {
            let (cells, row) = (
                self.run.chart.edge(edge).cells,
                grammar.filter_row(Some(grammar.slot(filled).rule)),
            );
            let sign = self.tables.memo.intern(grammar, &mut self.run.chart.cells, cells, row);
            self.tables.memo.use_sign(sign);
            self.admit(unifier, sign);
        }
    }
}
