//! What differs between meanings, in words.

use riffle_text::fold;
use rustc_hash::FxHashMap;

use crate::{Mrs, Value};

/// The facts that hold in only one of two MRSs, such as `_see_v ARG1 = _dog_n`.
/// Both lists are empty where like predications are only linked up differently.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Difference {
    /// Facts of the first alone.
    pub removed: Vec<String>,
    /// Facts of the second alone.
    pub added: Vec<String>,
}

/// The members of two bags of MRSs that have no isomorphic partner in the other, by position.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct BagDifference {
    /// Of the first bag.
    pub removed: Vec<usize>,
    /// Of the second bag.
    pub added: Vec<usize>,
}

impl BagDifference {
    /// Pairs off the members of two bags.
    pub fn new(old: &[Mrs], new: &[Mrs]) -> Self {
        let mut unpaired: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for (position, mrs) in old.iter().enumerate() {
            unpaired.entry(mrs.fingerprint()).or_default().push(position);
        }
        let mut added = Vec::new();
        for (position, mrs) in new.iter().enumerate() {
            let candidates = unpaired.entry(mrs.fingerprint()).or_default();
            match candidates.iter().position(|&candidate| old[candidate].is_isomorphic(mrs)) {
                Some(partner) => drop(candidates.remove(partner)),
                None => added.push(position),
            }
        }
        let mut removed: Vec<usize> = unpaired.into_values().flatten().collect();
        removed.sort_unstable();
        Self { removed, added }
    }

    /// Whether the bags hold the same meanings.
    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }
}

impl Mrs {
    /// What this MRS says and `other` does not, and the reverse.
    pub fn difference(&self, other: &Self) -> Difference {
        let (mut removed, mut added) = (Vec::new(), other.facts());
        for fact in self.facts() {
            match added.iter().position(|theirs| *theirs == fact) {
                Some(shared) => drop(added.remove(shared)),
                None => removed.push(fact),
            }
        }
        Difference { removed, added }
    }

    /// The MRS as statements that name predicates in place of variables: each predicate,
    /// `predicate ROLE = predicate`, `predicate PROPERTY = value`, and the like.
    pub fn facts(&self) -> Vec<String> {
        let mut facts = Vec::new();
        facts.extend(self.top.map(|top| format!("TOP = {}", self.describe(top))));
        facts.extend(self.index.map(|index| format!("INDEX = {}", self.describe(index))));
        for (position, relation) in self.relations.iter().enumerate() {
            let name = self.title(position);
            facts.push(name.clone());
            for (role, value) in &relation.roles {
                let Value::Variable(variable) = value else { continue };
                let target = self.describe(*variable);
                if target != name {
                    facts.push(format!("{name} {role} = {target}"));
                }
            }
        }
        for (number, variable) in self.variables.iter().enumerate() {
            let properties = variable.properties.iter();
            facts.extend(
                properties.map(|(p, v)| format!("{} {p} = {}", self.describe(number), fold(v))),
            );
        }
        for constraint in self.icons.iter().flatten() {
            let (left, right) = (self.describe(constraint.left), self.describe(constraint.right));
            facts.push(format!("{left} {} {right}", constraint.relation));
        }
        facts
    }

    /// A predicate with its constants.
    fn title(&self, position: usize) -> String {
        let relation = &self.relations[position];
        relation.roles.iter().fold(relation.normal_predicate(), |title, (_, value)| match value {
            Value::Constant(text) => format!("{title}({text})"),
            Value::Variable(_) => title,
        })
    }

    /// The predications that a variable belongs to, or else its type.
    fn describe(&self, variable: usize) -> String {
        let below = self.hcons.iter().find(|constraint| constraint.left == variable);
        let target = below.map_or(variable, |constraint| constraint.right);
        let owners = self.relations.iter().enumerate().filter(|(_, relation)| {
            let quantifies = relation.variable("RSTR").is_some();
            relation.variable("LBL") == Some(target)
                || relation.variable("ARG0") == Some(target) && !quantifies
        });
        let mut names: Vec<String> = owners.map(|(position, _)| self.title(position)).collect();
        names.sort_unstable();
        let name =
            if names.is_empty() { self.variables[target].sort.clone() } else { names.join(" & ") };
        below.map_or(name.clone(), |constraint| format!("{} {name}", constraint.relation))
    }
}
