//! Topological fields and regions, and the constraints that tie them to signs.

use serde::{Deserialize, Serialize};

use crate::{Coverage, IdSet, LpRules};

/// A place for a field in a region: `f`, `{f}`, `f*` or `f+`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Descriptor {
    /// The field.
    pub area: usize,
    /// Whether it may be absent.
    pub optional: bool,
    /// Whether it may occur again.
    pub repeats: bool,
}

/// A field or a region.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Area {
    /// Its name.
    pub name: String,
    /// What it may consist of. A region has its sequence of fields; a field has a sequence of one
    /// for each region that it may hold.
    pub sequences: Vec<Vec<Descriptor>>,
    /// A word that matches one of these descriptions may be this area by itself.
    pub words: IdSet,
    /// For each set, some constituent of one of these descriptions is coextensive with the area.
    pub matched_by: Vec<IdSet>,
    /// For each set, the area lies within some constituent of one of these descriptions.
    pub covered_by: Vec<IdSet>,
    /// Rules on the occurrences of this field in one region, each seen as the constituents that
    /// are coextensive with it.
    pub lp_rules: LpRules,
}

/// How a constituent must lie to an area.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Extent {
    /// They are coextensive.
    Matches,
    /// The area lies within the constituent.
    Covers,
}

/// `∀ sign matches ∃ area`, or the same with `covers`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Synchronisation {
    /// A sign of any of these descriptions is bound.
    pub signs: IdSet,
    /// How it must lie.
    pub extent: Extent,
    /// Any of these areas will do.
    pub areas: IdSet,
}

/// What one constituent demands of the areas.
#[derive(Debug, Clone, Copy)]
pub struct Requirement {
    /// The constituent's coverage.
    pub coverage: Coverage,
    /// How it must lie.
    pub extent: Extent,
    /// Any of these areas will do.
    pub areas: IdSet,
}

impl Requirement {
    pub(crate) fn is_met_by(&self, area: usize, span: Coverage) -> bool {
        self.areas.has(area)
            && match self.extent {
                Extent::Matches => self.coverage == span,
                Extent::Covers => self.coverage.includes(span),
            }
    }

    /// Whether an area over `span` leaves no place outside itself to meet the requirement.
    pub(crate) fn is_settled_within(&self, span: Coverage) -> bool {
        !self.coverage.includes(span)
            && match self.extent {
                Extent::Matches => self.coverage.overlaps(span),
                Extent::Covers => span.includes(self.coverage),
            }
    }
}

/// A constituent of a finished tree.
#[derive(Debug, Clone, Copy)]
pub struct TreeNode {
    /// Its tokens.
    pub coverage: Coverage,
    /// The descriptions that subsume its sign.
    pub matched: IdSet,
    /// Whether it is a word.
    pub is_word: bool,
}

/// The phenogrammar of one mode.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Topology {
    /// The fields and regions.
    pub areas: Vec<Area>,
    /// The regions that a whole sentence may be. Without any, areas play no part.
    pub roots: IdSet,
    /// What signs demand of areas.
    pub synchronisations: Vec<Synchronisation>,
    /// Signs of these descriptions are contiguous.
    pub compacts: IdSet,
}

impl Topology {
    /// Whether the topology constrains anything.
    pub fn is_active(&self) -> bool {
        !(self.roots | self.compacts).is_empty()
    }

    /// What a constituent demands because of the descriptions that it has `matched`.
    pub fn requirements(
        &self,
        coverage: Coverage,
        matched: IdSet,
    ) -> impl Iterator<Item = Requirement> {
        let bound = self.synchronisations.iter().filter(move |rule| rule.signs.overlaps(matched));
        bound.map(move |&Synchronisation { extent, areas, .. }| Requirement {
            coverage,
            extent,
            areas,
        })
    }
}
