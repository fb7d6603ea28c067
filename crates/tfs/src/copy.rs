//! Copying a result out of the arena, which is also where cycles are found.

use serde::{Deserialize, Serialize};

use crate::cell::resolve;
use crate::unifier::Scratch;
use crate::{Address, Cell, FeatureId, PathSet, Signature, Structure, Unifier};

/// A node lies below itself, so the unification has failed after all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cycle;

/// Features whose values a copy replaces by the most general ones.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Restrictor {
    at_root: Vec<FeatureId>,
    /// For each layout, a bit for each position that is dropped wherever it occurs. May be empty.
    everywhere: Vec<u64>,
}

impl Restrictor {
    /// Drops the features `at_root` from the root alone, and those in `everywhere` from any node
    /// that has them among its first 64.
    pub fn new(signature: &Signature, at_root: &[FeatureId], everywhere: &[FeatureId]) -> Self {
        let dropped = |layout: &Vec<FeatureId>| {
            layout
                .iter()
                .take(64)
                .rev()
                .fold(0, |bits, feature| bits << 1 | u64::from(everywhere.contains(feature)))
        };
        let layouts = if everywhere.is_empty() { &[] } else { &signature.layouts[..] };
        Self { at_root: at_root.to_vec(), everywhere: layouts.iter().map(dropped).collect() }
    }
}

/// A node whose values are being copied.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    header: u32,
    /// Where its header is in the copy.
    target: u32,
    arity: u16,
    done: u16,
    dropped: u64,
}

/// On the work stack in place of a target: all below this source is done.
const LEAVE: u32 = u32::MAX;

/// A mark is `epoch + 2 * offset in the copy`, plus this while the node's values are under way.
const OPEN: u32 = 1;

/// One copy in progress.
#[derive(Clone, Copy)]
struct Pass {
    epoch: u32,
    /// Where the copy starts in the output.
    base: usize,
}

impl Unifier<'_> {
    /// A copy of everything below `root`.
    pub fn snapshot(&mut self, root: Address) -> Result<Structure, Cycle> {
        self.restricted(root, &Restrictor::default())
    }

    /// A copy of what `restrictor` leaves of the structure below `root`.
    pub fn restricted(
        &mut self,
        root: Address,
        restrictor: &Restrictor,
    ) -> Result<Structure, Cycle> {
        let mut cells = Vec::new();
        self.copy(root, restrictor, &mut cells)?;
        Ok(Structure::from_cells(cells))
    }

    /// Appends a copy to `output`. Cycles in what is dropped go unnoticed.
    ///
    /// Parts that are still their type's constraint stay shared with the signature.
    pub fn copy(
        &mut self,
        root: Address,
        restrictor: &Restrictor,
        output: &mut Vec<Cell>,
    ) -> Result<(), Cycle> {
        let pass = Pass { epoch: self.new_epoch(self.mark_span()), base: output.len() };
        self.scratch.copy_epoch = pass.epoch;
        let (at, cell) = resolve(&self.scratch.cells, root.index());
        if cell.is_leaf() {
            self.scratch.marks[at] = pass.epoch;
            output.push(Cell::leaf(cell.sort()));
            return Ok(());
        }
        let length = self.copy_to_buffer(at, pass.epoch, restrictor)?;
        output.extend_from_slice(&self.scratch.buffer[..length]);
        Ok(())
    }

    /// Whether the last [`copy`](Self::copy) took any node along one of `paths` from `node`.
    /// If it did not, no unification with that copy could change what lies there.
    pub fn copy_reaches(&self, node: Address, paths: &PathSet) -> bool {
        let epoch = self.scratch.copy_epoch;
        let mut reached = Vec::with_capacity(paths.count());
        paths.steps().any(|step| {
            let at = match step {
                None => Some(self.identity(node).index()),
                Some((parent, feature)) => self.stored_value(reached[parent], feature),
            };
            reached.push(at);
            at.is_some_and(|at| self.scratch.marks[at] >= epoch)
        })
    }

    /// Extends the last [`copy`](Self::copy), which began at `base` in `output`, by what lies
    /// along `paths` from `node`. Nodes that the copy has already stay shared with it.
    /// Returns the offset of the new root.
    pub fn copy_along(
        &mut self,
        node: Address,
        paths: &PathSet,
        base: usize,
        output: &mut Vec<Cell>,
    ) -> u32 {
        let pass = Pass { epoch: self.scratch.copy_epoch, base };
        let root = output.len();
        output.push(Cell::leaf(crate::TypeId::TOP));
        // For each path: its node in the arena, and where that node's new header is.
        let mut reached: Vec<Option<(usize, usize)>> = Vec::with_capacity(paths.count());
        for step in paths.steps() {
            let place = match step {
                None => Some((node.index(), root)),
                Some((parent, feature)) => reached[parent].and_then(|(source, header)| {
                    let shape = self.signature.shape(self.scratch.cells[source].sort());
                    let position = 1 + self.signature.position(shape, feature)?;
                    Some((source + position, header + position))
                }),
            };
            reached
                .push(place.and_then(|(source, slot)| self.copy_bare(source, slot, pass, output)));
        }
        if output[root].is_leaf() {
            output[root] = output[root].shared();
        }
        (root - base) as u32
    }

    /// Checks that no node below `root` lies below itself.
    pub fn check_acyclic(&mut self, root: Address) -> Result<(), Cycle> {
        let epoch = self.new_epoch(self.mark_span());
        self.search_cycle(root, epoch)
    }

    /// Checks what the last [`copy`](Self::copy) dropped at its root, if it dropped nothing deeper.
    /// That copy cannot be extended afterwards.
    pub fn check_dropped(&mut self, root: Address) -> Result<(), Cycle> {
        let at = self.identity(root).index();
        self.scratch.marks[at] = 0;
        self.search_cycle(root, self.scratch.copy_epoch)
    }

    /// A new node like `node`, less what `restrictor` drops at the root. Values are not copied.
    pub fn without_root_features(&mut self, node: Address, restrictor: &Restrictor) -> Address {
        let (at, cell) = resolve(&self.scratch.cells, node.index());
        if cell.is_leaf() {
            return node;
        }
        let twin = self.load(&[cell]);
        for (position, feature) in self.signature.features_of(cell.sort()).iter().enumerate() {
            let value = if restrictor.at_root.contains(feature) {
                Cell::leaf(self.signature.value_type(*feature))
            } else {
                Cell::link(self.scratch.cells.len(), self.pin(at + 1 + position).index())
            };
            self.scratch.cells.push(value);
        }
        twin
    }

    /// A copy has no more cells than the arena, plus one root for each extension.
    fn mark_span(&self) -> usize {
        4 * self.scratch.cells.len() + 2
    }

    fn stored_value(&self, node: Option<usize>, feature: FeatureId) -> Option<usize> {
        let at = node.filter(|&at| !self.scratch.cells[at].is_leaf())?;
        let shape = self.signature.shape(self.scratch.cells[at].sort());
        Some(resolve(&self.scratch.cells, at + 1 + self.signature.position(shape, feature)?).0)
    }

    /// Copies one node into `slot`, with the most general values. Returns its source and its
    /// header in the copy, if it has one.
    fn copy_bare(
        &mut self,
        source: usize,
        slot: usize,
        pass: Pass,
        output: &mut Vec<Cell>,
    ) -> Option<(usize, usize)> {
        let (at, cell) = resolve(&self.scratch.cells, source);
        let target = if let Some(mark) = self.scratch.marks[at].checked_sub(pass.epoch) {
            pass.base + mark as usize / 2
        } else if cell.is_leaf() {
            output[slot] = Cell::leaf(cell.sort());
            slot
        } else {
            let header = output.len();
            let features = self.signature.features_of(cell.sort());
            output.push(cell);
            output.extend(features.iter().map(|&f| Cell::leaf(self.signature.value_type(f))));
            header
        };
        self.scratch.marks[at] = pass.epoch + 2 * (target - pass.base) as u32;
        if target != slot {
            link(output, slot, target);
        }
        (!cell.is_leaf()).then_some((at, target))
    }

    /// Copies the header at `root` and all below it into the scratch buffer, depth first.
    /// Returns the number of cells.
    fn copy_to_buffer(
        &mut self,
        root: usize,
        epoch: u32,
        restrictor: &Restrictor,
    ) -> Result<usize, Cycle> {
        let signature = self.signature;
        let Scratch { cells, marks, buffer, frames, .. } = &mut self.scratch;
        if buffer.len() < cells.len() {
            buffer.resize(2 * cells.len(), cells[root]);
        }
        let (cells, marks, buffer) = (&cells[..], &mut marks[..], &mut buffer[..]);
        frames.clear();
        let open = |header: usize, target: usize| {
            let shape = signature.shape(cells[header].sort());
            let dropped =
                restrictor.everywhere.get(usize::from(shape.layout)).copied().unwrap_or(0);
            Frame {
                header: header as u32,
                target: target as u32,
                arity: shape.arity,
                done: 0,
                dropped,
            }
        };
        let mut frame = open(root, 0);
        let mut length = 1 + usize::from(frame.arity);
        (buffer[0], marks[root]) = (cells[root], epoch + OPEN);
        loop {
            if frame.done == frame.arity {
                marks[frame.header as usize] -= OPEN;
                let Some(outer) = frames.pop() else { return Ok(length) };
                frame = outer;
                continue;
            }
            let position = usize::from(frame.done);
            frame.done += 1;
            let (source, slot) =
                (frame.header as usize + 1 + position, frame.target as usize + 1 + position);
            let is_root = frame.target == 0;
            if frame.dropped != 0 || is_root {
                let feature = signature.features_of(cells[frame.header as usize].sort())[position];
                if position < 64 && frame.dropped >> position & 1 == 1
                    || is_root && restrictor.at_root.contains(&feature)
                {
                    buffer[slot] = Cell::leaf(signature.value_type(feature));
                    continue;
                }
            }
            let value = cells[source];
            buffer[slot] = value;
            if value.is_private_leaf() {
                continue;
            }
            let (at, cell) = resolve(cells, source);
            if let Some(mark) = marks[at].checked_sub(epoch) {
                if mark & OPEN != 0 {
                    return Err(Cycle);
                }
                link(buffer, slot, mark as usize / 2);
            } else if cell.is_leaf() {
                marks[at] = epoch + 2 * slot as u32;
                buffer[slot] = Cell::leaf(cell.sort());
            } else {
                marks[at] = epoch + 2 * length as u32 + OPEN;
                (buffer[slot], buffer[length]) = (Cell::link(slot, length), cell);
                frames.push(std::mem::replace(&mut frame, open(at, length)));
                length += 1 + usize::from(frame.arity);
            }
        }
    }

    fn search_cycle(&mut self, root: Address, epoch: u32) -> Result<(), Cycle> {
        let Scratch { cells, marks, pending, .. } = &mut self.scratch;
        pending.clear();
        pending.push((root.0, 0));
        while let Some((source, action)) = pending.pop() {
            if action == LEAVE {
                marks[source as usize] = epoch;
                continue;
            }
            let (at, cell) = resolve(cells, source as usize);
            match marks[at].checked_sub(epoch) {
                _ if cell.is_leaf() => {}
                Some(mark) if mark & OPEN != 0 => return Err(Cycle),
                Some(_) => {}
                None => {
                    marks[at] = epoch + OPEN;
                    pending.push((at as u32, LEAVE));
                    let values = at + 1..=at + usize::from(self.signature.shape(cell.sort()).arity);
                    pending.extend(values.filter(|&v| cells[v].is_link()).map(|v| (v as u32, 0)));
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn link(output: &mut [Cell], slot: usize, target: usize) {
    if output[target].is_leaf() {
        output[target] = output[target].shared();
    }
    output[slot] = Cell::link(slot, target);
}
