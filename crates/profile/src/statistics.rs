//! A comparison, summed up by length, by phenomenon and by rule.

use std::collections::BTreeMap;

use riffle_parser::RuleUse;
use riffle_tsdb::Judgment;

use crate::{Comparison, Cost, ItemComparison, Standing};

/// One side's figures for a group of items. The means are over the comparable items alone.
#[derive(Debug, Clone, Default)]
pub struct GroupSide {
    /// Grammatical items that it parses.
    pub covered: usize,
    /// Starred items that it parses.
    pub overgenerated: usize,
    /// Items at which it hit a limit.
    pub at_limit: usize,
    /// Items for which it gives some meaning twice.
    pub with_spurious: usize,
    /// The readings that repeat a meaning.
    pub spurious: u128,
    /// Mean readings.
    pub readings: Option<f64>,
    /// Mean passive edges without packing.
    pub edges: Option<f64>,
    /// Mean milliseconds without packing.
    pub milliseconds: Option<f64>,
    /// Mean passive edges with packing.
    pub packed_edges: Option<f64>,
    /// Mean milliseconds with packing.
    pub packed_milliseconds: Option<f64>,
}

/// The figures for some of the items.
#[derive(Debug, Clone)]
pub struct Group {
    /// What they have in common.
    pub name: String,
    /// How many there are.
    pub items: usize,
    /// How many are grammatical.
    pub grammatical: usize,
    /// How many are starred.
    pub starred: usize,
    /// How many are [comparable](Standing::Comparable).
    pub comparable: usize,
    /// One for each side.
    pub sides: Vec<GroupSide>,
}

/// What came of one rule's edges over the comparable items.
#[derive(Debug, Clone)]
pub struct RuleRank {
    /// The rule.
    pub name: String,
    /// The edges that it built.
    pub built: u64,
    /// Those that are in no reading.
    pub unused: u64,
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.fold((0, 0.0), |(count, sum), value| (count + 1, sum + value));
    (count > 0).then(|| sum / f64::from(count))
}

impl Comparison {
    fn group(&self, name: String, items: &[&ItemComparison]) -> Group {
        let judged = |judgment| items.iter().filter(move |item| item.item.judgment == judgment);
        let comparable: Vec<_> =
            items.iter().filter(|item| item.standing() == Standing::Comparable).collect();
        let side = |side: usize| {
            let all = || items.iter().map(|item| &item.sides[side]);
            let compared = || comparable.iter().map(|item| &item.sides[side]);
            let parsed =
                |judgment| judged(judgment).filter(|item| item.sides[side].readings > 0).count();
            let (edges, milliseconds) = (
                |cost: Cost| cost.passive_edges as f64,
                |cost: Cost| cost.time.as_secs_f64() * 1000.0,
            );
            GroupSide {
                covered: parsed(Judgment::Grammatical),
                overgenerated: parsed(Judgment::Ungrammatical),
                at_limit: all().filter(|m| m.hit_limit).count(),
                with_spurious: all().filter(|m| m.spurious() > 0).count(),
                spurious: all().map(|m| m.spurious()).sum(),
                readings: mean(compared().map(|m| m.readings as f64)),
                edges: mean(compared().map(|m| m.unpacked).map(edges)),
                milliseconds: mean(compared().map(|m| m.unpacked).map(milliseconds)),
                packed_edges: mean(compared().filter_map(|m| m.packed).map(edges)),
                packed_milliseconds: mean(compared().filter_map(|m| m.packed).map(milliseconds)),
            }
        };
        Group {
            name,
            items: items.len(),
            grammatical: judged(Judgment::Grammatical).count(),
            starred: judged(Judgment::Ungrammatical).count(),
            comparable: comparable.len(),
            sides: (0..self.sides.len()).map(side).collect(),
        }
    }

    /// The figures for all items.
    pub fn total(&self) -> Group {
        self.group("all".to_owned(), &Vec::from_iter(&self.items))
    }

    /// The figures for each length, shortest first.
    pub fn by_length(&self) -> Vec<(usize, Group)> {
        let mut groups: BTreeMap<usize, Vec<&ItemComparison>> = BTreeMap::new();
        self.items.iter().for_each(|item| groups.entry(item.length).or_default().push(item));
        groups
            .into_iter()
            .map(|(length, items)| (length, self.group(length.to_string(), &items)))
            .collect()
    }

    /// The figures for each phenomenon, in the suite's order.
    pub fn by_phenomenon(&self) -> Vec<Group> {
        let mut groups: Vec<(&String, Vec<&ItemComparison>)> = Vec::new();
        for (item, name) in
            self.items.iter().flat_map(|item| item.phenomena.iter().map(move |name| (item, name)))
        {
            match groups.iter_mut().find(|(known, _)| *known == name) {
                Some((_, items)) => items.push(item),
                None => groups.push((name, vec![item])),
            }
        }
        groups.into_iter().map(|(name, items)| self.group(name.clone(), &items)).collect()
    }

    /// The items of one standing.
    pub fn standing(&self, standing: Standing) -> impl Iterator<Item = &ItemComparison> {
        self.items.iter().filter(move |item| item.standing() == standing)
    }

    /// One side's rules that built any edges, those with the most first.
    pub fn rules(&self, side: usize) -> Vec<RuleRank> {
        let blank = |name: &String| RuleRank { name: name.clone(), built: 0, unused: 0 };
        let mut ranks: Vec<RuleRank> = self.sides[side].rules.iter().map(blank).collect();
        for item in self.standing(Standing::Comparable) {
            for (rank, RuleUse { built, used }) in ranks.iter_mut().zip(&item.sides[side].rule_use)
            {
                rank.built += built;
                rank.unused += built - used;
            }
        }
        ranks.retain(|rank| rank.built > 0);
        ranks.sort_by_key(|rank| std::cmp::Reverse(rank.built));
        ranks
    }
}
