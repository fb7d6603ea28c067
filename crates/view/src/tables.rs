//! The tables and sentences that the text and HTML reports share.

use riffle_profile::{Comparison, Group, GroupSide, RuleRank, Standing};

use crate::counted;
use crate::table::Table;

/// The items that are counted apart, each kind with its heading.
pub(crate) const APART: [(Standing, &str); 3] = [
    (Standing::CoverageDiffers, "parsed by only some"),
    (Standing::MeaningsDiffer, "parsed to different meanings"),
    (Standing::AtLimit, "at a limit"),
];

/// How one of a side's figures for a group is shown.
type Figure = fn(&Group, &GroupSide) -> String;

fn fixed(value: Option<f64>, decimals: usize) -> String {
    value.map_or("–".to_owned(), |value| format!("{value:.decimals$}"))
}

fn share(part: usize, whole: usize) -> String {
    if whole == 0 {
        "–".to_owned()
    } else {
        format!("{part}/{whole} ({:.1}%)", 100.0 * part as f64 / whole as f64)
    }
}

pub(crate) fn summary(comparison: &Comparison) -> Table {
    let total = comparison.total();
    let figures: [(&str, Figure); 10] = [
        ("coverage", |all, side| share(side.covered, all.grammatical)),
        ("overgeneration", |all, side| share(side.overgenerated, all.starred)),
        ("items at a limit", |_, side| side.at_limit.to_string()),
        ("readings that repeat a meaning", |_, side| {
            format!("{} in {}", side.spurious, counted(side.with_spurious, "item"))
        }),
        ("mean readings", |_, side| fixed(side.readings, 2)),
        ("mean passive edges", |_, side| fixed(side.edges, 1)),
        ("mean passive edges, packed", |_, side| fixed(side.packed_edges, 1)),
        ("mean time (ms)", |_, side| fixed(side.milliseconds, 3)),
        ("mean time (ms), packed", |_, side| fixed(side.packed_milliseconds, 3)),
        ("time per passive edge (µs)", |_, side| {
            fixed(side.milliseconds.zip(side.edges).map(|(time, edges)| 1000.0 * time / edges), 2)
        }),
    ];
    let rows = figures.map(|(name, figure)| {
        std::iter::once(name.to_owned())
            .chain(total.sides.iter().map(|side| figure(&total, side)))
            .collect()
    });
    let columns =
        std::iter::once(String::new()).chain(comparison.sides.iter().map(|side| side.name.clone()));
    Table { groups: Vec::new(), columns: columns.collect(), text_columns: 1, rows: rows.into() }
}

/// What the means are taken over, and what is left out of them.
pub(crate) fn basis(comparison: &Comparison) -> String {
    let count = |standing| comparison.standing(standing).count();
    let apart: Vec<String> =
        APART.iter().map(|(standing, what)| format!("{} {what}", count(*standing))).collect();
    format!(
        "Means are over the {} that all parse to the same meanings.\nLeft out: {} rejected by all, {}.",
        counted(count(Standing::Comparable), "item"),
        count(Standing::Rejected),
        apart.join(", ")
    )
}

/// How each later side's costs stand to the first's.
pub fn findings(comparison: &Comparison) -> Vec<String> {
    let (total, names) = (comparison.total(), &comparison.sides);
    let finding = |side: usize| {
        let ratio = |figure: fn(&GroupSide) -> Option<f64>| {
            Some(figure(&total.sides[side])? / figure(&total.sides[0])?)
        };
        let mut text = format!(
            "{} builds {:.2} times the passive edges of {}, in {:.2} times the time",
            names[side].name,
            ratio(|s| s.edges)?,
            names[0].name,
            ratio(|s| s.milliseconds)?
        );
        if let Some((edges, time)) = ratio(|s| s.packed_edges).zip(ratio(|s| s.packed_milliseconds))
        {
            text += &format!("; with packing, {edges:.2} and {time:.2} times");
        }
        Some(text + ".")
    };
    (1..names.len()).filter_map(finding).collect()
}

pub(crate) fn groups(
    comparison: &Comparison,
    heading: &str,
    groups: impl Iterator<Item = Group>,
) -> Table {
    let figures: [(&str, Figure); 5] = [
        ("coverage", |group, side| format!("{}/{}", side.covered, group.grammatical)),
        ("readings", |_, side| fixed(side.readings, 1)),
        ("passive edges", |_, side| fixed(side.edges, 0)),
        ("packed", |_, side| fixed(side.packed_edges, 0)),
        ("ms", |_, side| fixed(side.milliseconds, 2)),
    ];
    let row = |group: Group| {
        let own = [group.name.clone(), group.items.to_string(), group.comparable.to_string()];
        own.into_iter()
            .chain(
                group.sides.iter().flat_map(|side| figures.map(|(_, figure)| figure(&group, side))),
            )
            .collect()
    };
    let sides = comparison.sides.iter();
    Table {
        groups: std::iter::once((String::new(), 3))
            .chain(sides.clone().map(|side| (side.name.clone(), figures.len())))
            .collect(),
        columns: [heading, "items", "compared"]
            .into_iter()
            .chain(sides.flat_map(|_| figures.map(|(name, _)| name)))
            .map(str::to_owned)
            .collect(),
        text_columns: 1,
        rows: groups.chain([comparison.total()]).map(row).collect(),
    }
}

pub(crate) fn rules(ranks: &[RuleRank]) -> Table {
    let row = |rank: &RuleRank| {
        let unused = format!("{:.0}%", 100.0 * rank.unused as f64 / rank.built as f64);
        vec![rank.name.clone(), rank.built.to_string(), rank.unused.to_string(), unused]
    };
    Table {
        text_columns: 1,
        ..Table::of_text(&["rule", "edges", "unused", "share"], ranks.iter().map(row).collect())
    }
}

pub(crate) fn items(comparison: &Comparison, standing: Standing) -> Table {
    let rows = comparison.standing(standing).map(|item| {
        let own =
            [item.item.id.to_string(), format!("{}{}", item.item.judgment.mark(), item.item.input)];
        let sides = item.sides.iter().map(|side| match (&side.error, &side.meanings) {
            (Some(error), _) => error.clone(),
            (None, Some(meanings)) if side.spurious() > 0 => {
                format!(
                    "{}, {}",
                    counted(side.readings, "reading"),
                    counted(meanings.len(), "meaning")
                )
            }
            (None, _) => counted(side.readings, "reading"),
        });
        own.into_iter().chain(sides).collect()
    });
    let columns: Vec<&str> = ["id", "item"]
        .into_iter()
        .chain(comparison.sides.iter().map(|side| side.name.as_str()))
        .collect();
    Table::of_text(&columns, rows.collect())
}
