//! Closure of a hierarchy under greatest lower bounds.
//!
//! Types are coded as sets of descendants (Aït-Kaci et al. 1989). Two unrelated types can only
//! meet in a *join*, a type with several parents, so the codes have a bit for joins alone.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::{HierarchyError, MAX_TYPES, TypeId};

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct BitMatrix {
    width: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64).max(1);
        Self { width, words: vec![0; rows * width] }
    }

    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + column / 64] >> (column % 64) & 1 == 1
    }

    fn set(&mut self, row: usize, column: usize) {
        self.words[row * self.width + column / 64] |= 1 << (column % 64);
    }

    fn include(&mut self, target: usize, source: usize) {
        for word in 0..self.width {
            self.words[target * self.width + word] |= self.words[source * self.width + word];
        }
    }
}

/// The positions of the bits that are set.
pub(crate) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let nonzero = |rest: u64| (rest != 0).then_some(rest);
        std::iter::successors(nonzero(word), move |rest| nonzero(rest & (rest - 1)))
            .map(move |rest| index * 64 + rest.trailing_zeros() as usize)
    })
}

pub(crate) struct Closed {
    pub ids: Vec<TypeId>,
    pub parents: Vec<Vec<TypeId>>,
    pub descendants: BitMatrix,
}

/// A set of joins, with a one-word digest that rules out most pairs at once.
#[derive(Clone)]
struct Code {
    words: Box<[u64]>,
    digest: u64,
}

impl Code {
    fn new(words: &[u64]) -> Self {
        let digest = ones(words).fold(0, |digest, bit| digest | 1 << (bit / words.len()));
        Self { words: words.into(), digest }
    }

    fn includes(&self, other: &Self) -> bool {
        other.digest & !self.digest == 0
            && self.words.iter().zip(&other.words).all(|(own, other)| other & !own == 0)
    }
}

pub(crate) fn close(parents: &[Vec<usize>]) -> Result<Closed, HierarchyError> {
    let declared = parents.len();
    if declared > MAX_TYPES {
        return Err(HierarchyError::TooLarge);
    }
    let order = supertypes_first(parents)?;
    let joins: Vec<usize> = order.iter().copied().filter(|&t| parents[t].len() > 1).collect();
    let mut below = BitMatrix::new(declared, declared);
    let mut joins_below = BitMatrix::new(declared, joins.len());
    for (bit, &join) in joins.iter().enumerate() {
        joins_below.set(join, bit);
    }
    for &sort in order.iter().rev() {
        below.set(sort, sort);
        for &parent in &parents[sort] {
            below.include(parent, sort);
            joins_below.include(parent, sort);
        }
    }
    let codes: Vec<Code> = (0..declared).map(|sort| Code::new(joins_below.row(sort))).collect();
    let bounds = missing_bounds(&codes, &joins, &below)?;

    // Edges from each type to types above it: enough of them to generate the whole order.
    let mut above: Vec<Vec<usize>> = parents.to_vec();
    above.resize(declared + bounds.len(), Vec::new());
    let mut lowest_declared = parents.to_vec();
    for (number, bound) in bounds.iter().enumerate() {
        let mut lowest: Vec<usize> = Vec::new();
        for &sort in order.iter().rev().filter(|&&sort| codes[sort].includes(bound)) {
            if !lowest.iter().any(|&lower| below.get(sort, lower)) {
                lowest.push(sort);
            }
        }
        let wider = (0..bounds.len()).filter(|&n| n != number && bounds[n].includes(bound));
        above[declared + number] = wider.map(|n| declared + n).chain(lowest.clone()).collect();
        lowest_declared.push(lowest);
        let mut highest: Vec<usize> = Vec::new();
        for join in ones(&bound.words).map(|bit| joins[bit]) {
            if !highest.iter().any(|&higher| below.get(higher, join)) {
                highest.push(join);
                above[join].push(declared + number);
            }
        }
    }
    renumber(&above, &lowest_declared, declared)
}

/// The codes of the greatest lower bounds that no declared type is.
fn missing_bounds(
    codes: &[Code],
    joins: &[usize],
    below: &BitMatrix,
) -> Result<Vec<Code>, HierarchyError> {
    let mut known: FxHashSet<Box<[u64]>> = joins.iter().map(|&j| codes[j].words.clone()).collect();
    let mut bounds: Vec<Code> = Vec::new();
    let mut meet = vec![0; codes[0].words.len()];
    let mut consider = |a: &Code, b: &Code| {
        if a.digest & b.digest == 0 {
            return None;
        }
        let mut any = 0;
        for ((word, a), b) in meet.iter_mut().zip(&a.words).zip(&b.words) {
            *word = a & b;
            any |= *word;
        }
        (any != 0 && !known.contains(&meet[..])).then(|| {
            known.insert(meet[..].into());
            Code::new(&meet)
        })
    };
    // A type above a single join meets others in that join or not at all.
    let wide: Vec<usize> =
        (0..codes.len()).filter(|&t| ones(&codes[t].words).nth(1).is_some()).collect();
    for (rank, &a) in wide.iter().enumerate() {
        let unrelated = wide[..rank].iter().filter(|&&b| {
            codes[a].digest & codes[b].digest != 0 && !below.get(a, b) && !below.get(b, a)
        });
        bounds.extend(unrelated.filter_map(|&b| consider(&codes[a], &codes[b])));
        if codes.len() + bounds.len() > MAX_TYPES {
            return Err(HierarchyError::TooLarge);
        }
    }
    // Every intersection of bounds is reached by intersecting with one declared type at a time.
    let mut next = 0;
    while let Some(bound) = bounds.get(next).cloned() {
        for &sort in &wide {
            let lies_below = || {
                bound.includes(&codes[sort])
                    && ones(&bound.words).any(|bit| below.get(joins[bit], sort))
            };
            if bound.digest & codes[sort].digest != 0 && !lies_below() {
                bounds.extend(consider(&bound, &codes[sort]));
            }
        }
        if codes.len() + bounds.len() > MAX_TYPES {
            return Err(HierarchyError::TooLarge);
        }
        next += 1;
    }
    Ok(bounds)
}

fn renumber(
    above: &[Vec<usize>],
    parents: &[Vec<usize>],
    declared: usize,
) -> Result<Closed, HierarchyError> {
    let order = supertypes_first(above)?;
    let mut ids = vec![TypeId::TOP; order.len()];
    for (id, &sort) in order.iter().enumerate() {
        ids[sort] = TypeId(id as u32);
    }
    let mut descendants = BitMatrix::new(order.len(), order.len());
    for (id, &sort) in order.iter().enumerate().rev() {
        descendants.set(id, id);
        for &higher in &above[sort] {
            descendants.include(ids[higher].index(), id);
        }
    }
    let parents = order.iter().map(|&t| parents[t].iter().map(|&p| ids[p]).collect()).collect();
    ids.truncate(declared);
    Ok(Closed { ids, parents, descendants })
}

/// Orders the nodes of a graph so that each follows all those that it points to.
pub(crate) fn supertypes_first(parents: &[Vec<usize>]) -> Result<Vec<usize>, HierarchyError> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Unseen,
        Open,
        Done,
    }
    let mut states = vec![State::Unseen; parents.len()];
    let mut order = Vec::with_capacity(parents.len());
    for start in 0..parents.len() {
        let mut path = if states[start] == State::Unseen { vec![(start, 0)] } else { Vec::new() };
        while let Some((sort, next)) = path.pop() {
            let Some(&parent) = parents[sort].get(next) else {
                states[sort] = State::Done;
                order.push(sort);
                continue;
            };
            states[sort] = State::Open;
            path.push((sort, next + 1));
            match states[parent] {
                State::Unseen => path.push((parent, 0)),
                State::Open => {
                    let cycle = path.iter().map(|&(sort, _)| sort).skip_while(|&t| t != parent);
                    return Err(HierarchyError::Cycle(cycle.collect()));
                }
                State::Done => {}
            }
        }
    }
    Ok(order)
}
