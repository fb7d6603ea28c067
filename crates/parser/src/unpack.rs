//! Unpacking: building every tree of the forest again, with whole signs.
//!
//! The forest holds at least the trees that a parse without packing finds, each once. An *instance*
//! of a host is an exact edge for one of its trees; it is built once and shared by all trees above.

use riffle_tfs::Unifier;
use rustc_hash::FxHashMap;

use crate::ParseError;
use crate::chart::{EdgeId, Source};
use crate::combine::Application;
use crate::run::Run;

/// How long a chain of unary rules the count of unverified trees follows.
const MAX_UNARY_CHAIN: usize = 32;

pub(crate) struct Unpacker {
    /// By host, once it has been reached.
    instances: Vec<Option<Vec<EdgeId>>>,
}

/// For each host, the unary alternatives that have it as their daughter, each with its own host.
type UnaryMothers = FxHashMap<EdgeId, Vec<(EdgeId, EdgeId)>>;

impl Unpacker {
    pub fn new(forest_size: EdgeId) -> Self {
        Self { instances: vec![None; forest_size as usize] }
    }

    fn of(&self, host: EdgeId) -> &[EdgeId] {
        self.instances[host as usize].as_deref().unwrap_or_default()
    }

    /// The instances of `tops`.
    pub fn unpack<'g, const W: usize>(
        &mut self,
        run: &mut Run<'_, 'g, W>,
        unifier: &mut Unifier<'g>,
        tops: &[EdgeId],
    ) -> Result<Vec<EdgeId>, ParseError> {
        let mut hosts = run.chart.below(tops, |host| {
            let instances = &mut self.instances[host as usize];
            instances.is_none() && instances.replace(Vec::new()).is_none()
        });
        hosts.sort_by_key(|&host| run.chart.edge(host).coverage.len());
        let sizes: Vec<usize> =
            hosts.iter().map(|&host| run.chart.edge(host).coverage.len()).collect();
        let mut rest = &hosts[..];
        for same_size in sizes.chunk_by(|a, b| a == b) {
            let (now, later) = rest.split_at(same_size.len());
            self.unpack_level(run, unifier, now)?;
            rest = later;
        }
        Ok(tops.iter().flat_map(|&top| self.of(top)).copied().collect())
    }

    /// Unpacks hosts of one size. Restricted unary rules can make a host its own descendant,
    /// so they are applied last, to each instance as it appears.
    fn unpack_level<'g, const W: usize>(
        &mut self,
        run: &mut Run<'_, 'g, W>,
        unifier: &mut Unifier<'g>,
        hosts: &[EdgeId],
    ) -> Result<(), ParseError> {
        let mut unary = UnaryMothers::default();
        for &host in hosts {
            for alternative in run.chart.alternatives(host).collect::<Vec<_>>() {
                match *run.chart.daughters_of(alternative) {
                    [daughter] => unary.entry(daughter).or_default().push((alternative, host)),
                    _ => {
                        self.instantiate(run, unifier, host, alternative, None)?;
                    }
                }
            }
        }
        let mut pending: Vec<(EdgeId, EdgeId)> = unary
            .keys()
            .flat_map(|&host| self.of(host).iter().map(move |&instance| (instance, host)))
            .collect();
        pending.sort_unstable_by(|a, b| b.cmp(a));
        while let Some((instance, daughter)) = pending.pop() {
            for &(alternative, host) in unary.get(&daughter).into_iter().flatten() {
                let new = self.instantiate(run, unifier, host, alternative, Some(instance))?;
                pending.extend(new.map(|instance| (instance, host)));
            }
        }
        Ok(())
    }

    /// Builds the instances of one alternative: over `only` where that is given as its daughter.
    fn instantiate<'g, const W: usize>(
        &mut self,
        run: &mut Run<'_, 'g, W>,
        unifier: &mut Unifier<'g>,
        host: EdgeId,
        alternative: EdgeId,
        only: Option<EdgeId>,
    ) -> Result<std::ops::Range<EdgeId>, ParseError> {
        let (first, edge) = (run.chart.next_id(), *run.chart.edge(alternative));
        match edge.source {
            Source::Word(word, position) => run.add_word(word, position, edge.coverage),
            Source::Rule(rule) => {
                let daughters = run.chart.daughters_of(alternative).iter().enumerate();
                let mut candidates: Vec<(usize, &[EdgeId])> = daughters
                    .map(|(position, &host)| {
                        (position, if only.is_some() { only.as_slice() } else { self.of(host) })
                    })
                    .collect();
                // The first daughter is unified once for all choices of the others.
                candidates.sort_by_key(|(_, instances)| instances.len());
                let choices = edge.choices.of(&run.chart.choices).to_vec();
                let mut application = run.begin(unifier, rule, true);
                combine(run, unifier, &mut application, &candidates, &choices)?;
            }
        }
        let new = first..run.chart.next_id();
        run.counters.unpacked_edges += new.len() as u64;
        self.instances[host as usize].get_or_insert_default().extend(new.clone());
        Ok(new)
    }
}

fn combine<'g, const W: usize>(
    run: &mut Run<'_, 'g, W>,
    unifier: &mut Unifier<'g>,
    application: &mut Application<'g>,
    candidates: &[(usize, &[EdgeId])],
    choices: &[u32],
) -> Result<(), ParseError> {
    let Some((&(position, instances), rest)) = candidates.split_first() else {
        return run.finish(unifier, application, choices);
    };
    for &instance in instances {
        let checkpoint = unifier.checkpoint();
        run.counters.unifications += 1;
        if run.attach(unifier, application, position, instance)? {
            combine(run, unifier, application, rest, choices)?;
        }
        unifier.rollback(checkpoint);
    }
    Ok(())
}

impl<const W: usize> Run<'_, '_, W> {
    /// How many trees the forest has under `tops`, whether or not they would unpack.
    pub fn count_trees(&self, tops: &[EdgeId]) -> u128 {
        let chart = &*self.chart;
        let mut seen = vec![false; chart.edges.len()];
        let mut hosts =
            chart.below(tops, |host| !std::mem::replace(&mut seen[host as usize], true));
        hosts.sort_by_key(|&host| chart.edge(host).coverage.len());
        let mut counts = vec![0u128; chart.edges.len()];
        for level in
            hosts.chunk_by(|&a, &b| chart.edge(a).coverage.len() == chart.edge(b).coverage.len())
        {
            for round in 0..MAX_UNARY_CHAIN {
                let mut changed = false;
                for &host in level {
                    let trees = |alternative| {
                        let daughters = chart.daughters_of(alternative).iter();
                        daughters.fold(1u128, |product, &daughter| {
                            product.saturating_mul(counts[daughter as usize])
                        })
                    };
                    let count = chart.alternatives(host).map(trees).fold(0, u128::saturating_add);
                    changed |= std::mem::replace(&mut counts[host as usize], count) != count;
                }
                if !changed && round > 0 {
                    break;
                }
            }
        }
        tops.iter().map(|&top| counts[top as usize]).fold(0, u128::saturating_add)
    }
}
