//! Where passive and active edges wait for each other.
//!
//! Each slot of a rule has *groups* of both. If the slot is anchored, a group is the edges at one
//! vertex. If not, it is the passive edges of one coverage or the active edges of one mask, and the
//! mask is tested once for two whole groups. Either way an edge sees only the groups that its own
//! is linked to, so domain mode does not try every disjoint pair.

use riffle_grammar::SlotId;
use riffle_order::{Bits, Mask};
use rustc_hash::FxHashMap;

pub(crate) type GroupId = usize;

#[derive(Default)]
pub(crate) struct Group {
    /// The numbers of passive edges, or of active ones.
    pub members: Vec<u32>,
    /// The groups of the other kind whose members may combine with these.
    pub partners: Vec<GroupId>,
}

/// The groups of a slot that is not anchored.
#[derive(Default)]
struct Unanchored<const W: usize> {
    coverages: Vec<(Bits<W>, GroupId)>,
    masks: Vec<(Mask<W>, GroupId)>,
}

#[derive(Default)]
pub(crate) struct Index<const W: usize> {
    /// Those beyond `used` are kept for their allocations.
    pub groups: Vec<Group>,
    used: usize,
    /// For each vertex and slot: the group of its active edges, or 0. That of the passive ones
    /// comes just before it.
    at_vertex: Vec<u32>,
    unanchored: Vec<Unanchored<W>>,
    by_coverage: FxHashMap<(SlotId, Bits<W>), GroupId>,
    by_mask: FxHashMap<(SlotId, Mask<W>), GroupId>,
    /// How many pairs of groups a mask has kept apart.
    pub kept_apart: u64,
    entries: usize,
}

impl<const W: usize> Index<W> {
    pub fn start(&mut self, slots: usize, length: usize) {
        (self.used, self.kept_apart, self.entries) = (0, 0, 0);
        self.at_vertex.clear();
        self.at_vertex.resize(slots * (length + 1), 0);
        self.unanchored.resize_with(slots, Unanchored::default);
        for Unanchored { coverages, masks } in &mut self.unanchored {
            coverages.clear();
            masks.clear();
        }
        self.by_coverage.clear();
        self.by_mask.clear();
    }

    pub fn memory(&self) -> usize {
        self.used * (size_of::<Group>() + 2 * size_of::<Mask<W>>())
            + self.entries * size_of::<GroupId>()
    }

    #[inline]
    pub fn join(&mut self, group: GroupId, member: u32) {
        self.entries += 1;
        self.groups[group].members.push(member);
    }

    /// The groups of passive and of active edges at a vertex.
    #[inline]
    pub fn at_vertex(&mut self, slot: SlotId, vertex: usize) -> (GroupId, GroupId) {
        let place = vertex * self.unanchored.len() + slot as usize;
        if self.at_vertex[place] == 0 {
            let (passives, actives) = (self.new_group(), self.new_group());
            self.link(passives, actives);
            self.at_vertex[place] = actives as u32;
        }
        (self.at_vertex[place] as GroupId - 1, self.at_vertex[place] as GroupId)
    }

    pub fn of_coverage(&mut self, slot: SlotId, coverage: Bits<W>) -> GroupId {
        let group = *self.by_coverage.entry((slot, coverage)).or_insert(self.used);
        if group == self.used {
            self.new_group();
            self.unanchored[slot as usize].coverages.push((coverage, group));
            for position in 0..self.unanchored[slot as usize].masks.len() {
                let (mask, actives) = self.unanchored[slot as usize].masks[position];
                self.link_if(mask.admits(coverage), group, actives);
            }
        }
        group
    }

    pub fn of_mask(&mut self, slot: SlotId, mask: Mask<W>) -> GroupId {
        let group = *self.by_mask.entry((slot, mask)).or_insert(self.used);
        if group == self.used {
            self.new_group();
            self.unanchored[slot as usize].masks.push((mask, group));
            for position in 0..self.unanchored[slot as usize].coverages.len() {
                let (coverage, passives) = self.unanchored[slot as usize].coverages[position];
                self.link_if(mask.admits(coverage), passives, group);
            }
        }
        group
    }

    fn new_group(&mut self) -> GroupId {
        match self.groups.get_mut(self.used) {
            Some(Group { members, partners }) => {
                members.clear();
                partners.clear();
            }
            None => self.groups.push(Group::default()),
        }
        self.used += 1;
        self.used - 1
    }

    #[inline]
    fn link_if(&mut self, fits: bool, passives: GroupId, actives: GroupId) {
        if fits { self.link(passives, actives) } else { self.kept_apart += 1 }
    }

    fn link(&mut self, passives: GroupId, actives: GroupId) {
        self.entries += 2;
        self.groups[passives].partners.push(actives);
        self.groups[actives].partners.push(passives);
    }
}
