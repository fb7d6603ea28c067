//! A comparison in the terminal.

use riffle_profile::Comparison;

use crate::{counted, tables};

/// How many items of each kind that is counted apart are listed.
const LISTED: usize = 5;

/// The tables by length and by phenomenon, the items that stand apart, and the totals.
pub fn text_report(comparison: &Comparison) -> String {
    let by_length = comparison.by_length().into_iter().map(|(_, group)| group);
    let mut parts = vec![
        format!("Suite {}: {}\n", comparison.suite, counted(comparison.items.len(), "item")),
        tables::groups(comparison, "words", by_length).text(),
    ];
    let by_phenomenon = comparison.by_phenomenon();
    if !by_phenomenon.is_empty() {
        parts.push(tables::groups(comparison, "phenomenon", by_phenomenon.into_iter()).text());
    }
    for (standing, what) in tables::APART {
        let mut table = tables::items(comparison, standing);
        let count = table.rows.len();
        table.rows.truncate(LISTED);
        let rest = if count > LISTED {
            format!(" (the first {LISTED}; -o writes all)")
        } else {
            String::new()
        };
        parts.extend(
            (count > 0)
                .then(|| format!("{} {what}{rest}:\n{}", counted(count, "item"), table.text())),
        );
    }
    parts.push(tables::summary(comparison).text());
    parts.push(
        std::iter::once(tables::basis(comparison))
            .chain(tables::findings(comparison))
            .map(|line| line + "\n")
            .collect(),
    );
    parts.join("\n")
}
