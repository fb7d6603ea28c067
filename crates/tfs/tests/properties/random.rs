//! Seeded random hierarchies, signatures and descriptions.

use fastrand::Rng;
use riffle_tfs::{FeatureId, Hierarchy, Signature, Step, TypeDefinition, TypeId, build_signature};

pub fn declarations(rng: &mut Rng, count: usize) -> Vec<(String, Vec<usize>)> {
    let declare = |own: usize| {
        let mut parents: Vec<usize> =
            (0..own.min(rng.usize(1..=3))).map(|_| rng.usize(..own)).collect();
        parents.sort_unstable();
        parents.dedup();
        (format!("t{own}"), parents)
    };
    (0..count).map(declare).collect()
}

pub struct World {
    pub signature: Signature,
    pub definitions: Vec<TypeDefinition>,
    pub introducers: Vec<TypeId>,
}

const FEATURES: u32 = 4;

impl World {
    /// Draws until the constraints are consistent.
    pub fn new(rng: &mut Rng) -> Self {
        loop {
            let (types, ids) = Hierarchy::new(&declarations(rng, 10), 0).unwrap();
            let introducers: Vec<TypeId> = (0..FEATURES).map(|_| ids[rng.usize(1..6)]).collect();
            let mut definitions = vec![TypeDefinition::new(); types.types().len()];
            for (feature, introducer) in (0..).map(FeatureId).zip(&introducers) {
                definitions[introducer.index()].push(vec![Step::Enter(feature), Step::Leave]);
                for &sort in ids.iter().filter(|&&sort| types.subsumes(*introducer, sort)) {
                    let enter = Step::Enter(feature);
                    let other = FeatureId(rng.u32(..FEATURES));
                    let steps = match rng.u8(..12) {
                        0 => vec![enter, Step::Type(ids[rng.usize(..ids.len())]), Step::Leave],
                        1 if types.subsumes(introducers[other.index()], sort) => {
                            [enter, Step::Enter(other)]
                                .map(|e| [e, Step::Tag(0), Step::Leave])
                                .concat()
                        }
                        _ => continue,
                    };
                    definitions[sort.index()].push(steps);
                }
            }
            let names = (0..FEATURES).map(|number| format!("F{number}")).collect();
            if let Ok(signature) = build_signature(types, names, &definitions) {
                return Self { signature, definitions, introducers };
            }
        }
    }

    pub fn description(&self, rng: &mut Rng) -> Vec<Step> {
        let types: Vec<TypeId> = self.signature.types().types().collect();
        let (mut steps, mut tags) = (Vec::new(), 0);
        for _ in 0..rng.usize(1..5) {
            let depth = rng.usize(1..4);
            steps.extend((0..depth).map(|_| Step::Enter(FeatureId(rng.u32(..FEATURES)))));
            if rng.bool() {
                steps.push(Step::Type(types[rng.usize(..types.len())]));
            } else {
                let tag = if rng.bool() { 0 } else { rng.u32(..=tags) };
                tags = tags.max(tag + 1);
                steps.push(Step::Tag(tag));
            }
            steps.extend((0..depth).map(|_| Step::Leave));
        }
        steps
    }
}
