//! Small random grammars, as plain data and as TDL.
//!
//! A sign has a category and two features. `F` is ordinary; `R` is in the packing restrictor, so
//! that the packed forest holds trees which unpacking must refuse.

use fastrand::Rng;

pub const CATEGORIES: usize = 3;
pub const WORDS: usize = 3;
const FEATURES: [&str; 2] = ["F", "R"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value {
    Free,
    Atom(bool),
    Tag(usize),
}

#[derive(Debug, Clone, Copy)]
pub struct Sign {
    pub category: Option<usize>,
    pub values: [Value; 2],
}

#[derive(Debug, Clone)]
pub enum Statement {
    Union(usize),
    Partial(usize, Sign),
    /// The name of a statement on a pair.
    Pair(&'static str, usize, usize),
    Context(usize, usize, Vec<Sign>),
    Sequence,
    ContiguousMother,
    ContiguousDaughter(usize),
    /// `precedes-all` if true, else `follows-all`.
    Scope(bool, usize, Sign),
    /// `daughter-matches` if true, else `daughter-covers`.
    InArea(bool, usize, usize),
}

#[derive(Debug)]
pub struct Rule {
    pub mother: Sign,
    pub daughters: Vec<Sign>,
    pub order: Option<Vec<Statement>>,
}

/// Area 0 is the sentence and area 1 another region. Fields 2 and 3 belong to the sentence and may
/// hold that region; fields 4 and 5 belong to the region.
pub const AREAS: usize = 6;

#[derive(Debug)]
pub struct Topology {
    /// For each region: fields, each with `""`, `"?"`, `"*"` or `"+"`.
    pub regions: [Vec<(usize, &'static str)>; 2],
    /// For each field, from area 2 on.
    pub words: [Sign; 4],
    pub constraints: Vec<(&'static str, Sign, usize)>,
    pub lp_rule: Option<(usize, Sign, Sign)>,
}

#[derive(Debug)]
pub struct Model {
    /// Each with its word.
    pub entries: Vec<(usize, Sign)>,
    pub rules: Vec<Rule>,
    pub lp_rules: Vec<(Sign, Sign)>,
    pub topology: Option<Topology>,
    pub root: Sign,
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

fn sign(rng: &mut Rng, tags: usize, has_category: bool) -> Sign {
    let values = [0, 1].map(|_| match rng.u8(..8) {
        0 | 1 => Value::Atom(rng.bool()),
        2..6 if tags > 0 => Value::Tag(rng.usize(..tags)),
        _ => Value::Free,
    });
    Sign { category: has_category.then(|| rng.usize(..CATEGORIES)), values }
}

fn description(rng: &mut Rng) -> Sign {
    let mut values = [Value::Free; 2];
    let category = rng.bool().then(|| rng.usize(..CATEGORIES));
    if category.is_none() || rng.u8(..4) == 0 {
        values[rng.usize(..2)] = Value::Atom(rng.bool());
    }
    Sign { category, values }
}

fn loose_description(rng: &mut Rng) -> Sign {
    if rng.bool() { Sign { category: None, values: [Value::Free; 2] } } else { description(rng) }
}

fn statements(rng: &mut Rng, arity: usize, has_areas: bool) -> Vec<Statement> {
    let mut order = Vec::new();
    for daughter in 0..arity {
        match rng.u8(..6) {
            0..3 => order.push(Statement::Union(daughter)),
            3 => order.push(Statement::Partial(daughter, description(rng))),
            _ => {}
        }
    }
    for _ in 0..rng.usize(..3) {
        let one = rng.usize(..arity);
        let other = (one + rng.usize(1..arity.max(2))) % arity;
        order.push(match rng.u8(..12) {
            0 => Statement::ContiguousMother,
            1 => Statement::ContiguousDaughter(one),
            2 | 3 if has_areas => Statement::InArea(rng.bool(), one, rng.usize(1..AREAS)),
            _ if arity == 1 => continue,
            4 => Statement::Sequence,
            5 | 6 => Statement::Scope(rng.bool(), one, description(rng)),
            7 | 8 => Statement::Context(
                one,
                other,
                (0..1 + rng.usize(..4) / 3).map(|_| loose_description(rng)).collect(),
            ),
            _ => Statement::Pair(
                pick(
                    rng,
                    &["precedes", "immediately-precedes", "distantly-precedes", "starts-before"],
                ),
                one,
                other,
            ),
        });
    }
    order
}

fn rule(rng: &mut Rng, has_areas: bool) -> Rule {
    let arity = pick(rng, &[1, 2, 2, 2, 2, 3]);
    let mut mother = sign(rng, 2, true);
    let mut daughters: Vec<Sign> = (0..arity)
        .map(|_| (rng.u8(..3) > 0, 2))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|(c, t)| sign(rng, t, c))
        .collect();
    if arity == 1 {
        // Only the restricted feature keeps this rule from feeding itself.
        (daughters[0].category, daughters[0].values[1], mother.values[1]) =
            (mother.category, Value::Atom(false), Value::Atom(true));
    }
    Rule { mother, daughters, order: (rng.u8(..5) > 0).then(|| statements(rng, arity, has_areas)) }
}

fn topology(rng: &mut Rng) -> Topology {
    let regions = [2, 4].map(|first| {
        (0..rng.usize(2..4))
            .map(|_| (first + rng.usize(..2), pick(rng, &["", "?", "*", "*", "+"])))
            .collect()
    });
    let kinds =
        ["sign-matches", "sign-covers", "area-matched-by", "area-covered-by", "sign-compacts"];
    Topology {
        regions,
        words: [0; 4].map(|_| loose_description(rng)),
        constraints: (0..rng.usize(..3))
            .map(|_| (pick(rng, &kinds), description(rng), rng.usize(1..AREAS)))
            .collect(),
        lp_rule: rng.bool().then(|| (rng.usize(2..AREAS), description(rng), description(rng))),
    }
}

impl Model {
    pub fn new(rng: &mut Rng) -> Self {
        let topology = (rng.u8(..3) == 0).then(|| topology(rng));
        let lp_rule = |rng: &mut Rng| {
            let mut pair = [description(rng), description(rng)];
            if rng.u8(..4) == 0 {
                pair = [loose_description(rng), loose_description(rng)];
                pair.iter_mut().for_each(|side| side.values[rng.usize(..2)] = Value::Tag(0));
            }
            pair.into()
        };
        Self {
            entries: (0..WORDS + 2).map(|entry| (entry % WORDS, sign(rng, 0, true))).collect(),
            rules: (0..rng.usize(2..5)).map(|_| rule(rng, topology.is_some())).collect(),
            lp_rules: (0..rng.usize(..3)).map(|_| lp_rule(rng)).collect(),
            root: sign(rng, 0, false),
            topology,
        }
    }

    pub fn tdl(&self) -> String {
        let block = |status: &str, definitions: Vec<String>| {
            format!(":begin :instance {status}.\n{}\n:end :instance.\n", definitions.join("\n"))
        };
        let entries =
            self.entries.iter().enumerate().map(|(n, (word, sign))| {
                format!("e{n} := {} & [ STEM < \"w{word}\" > ].", sign.tdl())
            });
        let rules =
            self.rules.iter().enumerate().map(|(n, rule)| format!("r{n} := {}.", rule.tdl()));
        let lp = |(earlier, later): (&Sign, &Sign)| {
            format!("EARLIER {}, LATER {}", earlier.tdl(), later.tdl())
        };
        let lp_rules = self
            .lp_rules
            .iter()
            .enumerate()
            .map(|(n, (a, b))| format!("lp{n} := lp-rule & [ {} ].", lp((a, b))));
        let in_field = self.topology.iter().flat_map(|topology| &topology.lp_rule);
        let in_field = in_field.map(|(area, a, b)| {
            format!("lp := field-lp-rule & [ AREAS < \"a{area}\" >, {} ].", lp((a, b)))
        });
        [
            TYPES.to_owned(),
            block(":status lex-entry", entries.collect()),
            block(":status rule", rules.collect()),
            block(":status lp-rule", lp_rules.chain(in_field).collect()),
            block(":status topology", self.topology.iter().flat_map(Topology::tdl).collect()),
            block("", vec![format!("root := {}.", self.root.tdl())]),
        ]
        .concat()
    }
}

pub const SETTINGS: &str = r#"(files: ["top.tdl"], roots: ["root"], deleted_daughters: ["ARGS"], packing_restrictor: ["STEM", "R"])"#;

const TYPES: &str = r#":include "riffle-prelude".
list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
category := *top*. c0 := category. c1 := category. c2 := category.
value := *top*. true := value. false := value.
sign := *top* & [ STEM list, ARGS list, CAT category, F value, R value ].
"#;

impl Sign {
    fn tdl(&self) -> String {
        let values = FEATURES.iter().zip(self.values).filter_map(|(feature, value)| match value {
            Value::Free => None,
            Value::Atom(atom) => Some(format!("{feature} {atom}")),
            Value::Tag(tag) => Some(format!("{feature} #t{tag}")),
        });
        let parts: Vec<String> = self
            .category
            .map(|category| format!("CAT c{category}"))
            .into_iter()
            .chain(values)
            .collect();
        format!("sign & [ {} ]", parts.join(", "))
    }
}

impl Rule {
    fn tdl(&self) -> String {
        let daughters: Vec<String> = self
            .daughters
            .iter()
            .enumerate()
            .map(|(n, sign)| format!("#d{n} & {}", sign.tdl()))
            .collect();
        let order = self.order.iter().map(|order| {
            format!(
                ", ORDER < {} >",
                order.iter().map(Statement::tdl).collect::<Vec<_>>().join(", ")
            )
        });
        format!(
            "{} & [ ARGS < {} >{} ]",
            self.mother.tdl(),
            daughters.join(", "),
            order.collect::<String>()
        )
    }
}

impl Statement {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Union(_) => "union",
            Self::Partial(..) => "partial",
            Self::Pair(name, ..) => name,
            Self::Context(..) => "internal-context",
            Self::Sequence => "adjacency-sequence",
            Self::ContiguousMother => "contiguous-mother",
            Self::ContiguousDaughter(_) => "contiguous-daughter",
            Self::Scope(true, ..) => "precedes-all",
            Self::Scope(false, ..) => "follows-all",
            Self::InArea(true, ..) => "daughter-matches",
            Self::InArea(false, ..) => "daughter-covers",
        }
    }

    fn tdl(&self) -> String {
        let features = match self {
            Self::Union(of) | Self::ContiguousDaughter(of) => format!("OF #d{of}"),
            Self::Partial(of, sign) | Self::Scope(_, of, sign) => {
                format!("OF #d{of}, MATCHING < {} >", sign.tdl())
            }
            Self::Pair(_, a, b) => format!("EARLIER #d{a}, LATER #d{b}"),
            Self::Context(a, b, signs) => {
                format!(
                    "EARLIER #d{a}, LATER #d{b}, MATCHING < {} >",
                    signs.iter().map(Sign::tdl).collect::<Vec<_>>().join(", ")
                )
            }
            Self::InArea(_, of, area) => format!("OF #d{of}, AREAS < \"a{area}\" >"),
            Self::Sequence | Self::ContiguousMother => String::new(),
        };
        format!("{} & [ {features} ]", self.name())
    }
}

impl Topology {
    fn tdl(&self) -> Vec<String> {
        let descriptor = |&(field, mark): &(usize, &str)| {
            if mark == "?" { format!("\"{{a{field}}}\"") } else { format!("\"a{field}{mark}\"") }
        };
        let regions =
            ["sentence-region", "topological-region"].iter().zip(&self.regions).enumerate().map(
                |(n, (kind, fields))| {
                    format!(
                        "a{n} := {kind} & [ FIELDS < {} > ].",
                        fields.iter().map(descriptor).collect::<Vec<_>>().join(", ")
                    )
                },
            );
        let fields = (2..).zip(&self.words).map(|(n, words)| {
            format!(
                "a{n} := topological-field & [ WORD-SIGNS < {} >, HOLDS < {} > ].",
                words.tdl(),
                if n < 4 { "\"a1\"" } else { "" }
            )
        });
        let constraints = self.constraints.iter().enumerate().map(|(n, (kind, sign, area))| {
            let areas = if *kind == "sign-compacts" {
                String::new()
            } else {
                format!(", AREAS < \"a{area}\" >")
            };
            format!("s{n} := {kind} & [ MATCHING < {} >{areas} ].", sign.tdl())
        });
        regions.chain(fields).chain(constraints).collect()
    }
}
