//! A comparison as one self-contained page.

use riffle_profile::Comparison;

use crate::markup::escape;
use crate::{counted, plots, tables};

/// How many rules each ranking lists.
const RANKED: usize = 10;

const METHOD: &str = "All sides are parsed by one engine with the same settings. Passive edges are counted as in \
    Müller (2004): without packing, lexical edges included, input tokens not. Packed figures stand beside them. A time \
    runs from the sentence to its verified readings, and includes building the lexical edges; for a quick parse it is the \
    best of three. Two sides agree on an item where they give the same set of MRSs or, without semantics, the same number of \
    readings. An edge is unused if it is part of no reading.";

/// The text of `report.html`. `subject` names what is compared.
pub fn html_report(comparison: &Comparison, subject: &str) -> String {
    let names: Vec<&str> = comparison.sides.iter().map(|side| side.name.as_str()).collect();
    let title = escape(&format!("{subject}: {}", names.join(" against ")));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n<p>Suite <i>{}</i>, {}.</p>\n",
        include_str!("report.css"),
        escape(&comparison.suite),
        counted(comparison.items.len(), "item"),
    );
    page.extend(
        tables::findings(comparison)
            .iter()
            .map(|finding| format!("<p class=\"finding\">{}</p>\n", escape(finding))),
    );
    page += &format!(
        "{}<p>{}</p>\n",
        tables::summary(comparison).html(),
        escape(&tables::basis(comparison))
    );

    let figures: String = plots(comparison).into_iter().map(|(_, svg)| svg).collect();
    let by_length = tables::groups(
        comparison,
        "words",
        comparison.by_length().into_iter().map(|(_, group)| group),
    );
    page +=
        &format!("<h2>By length</h2>\n<div class=\"grid\">\n{figures}</div>\n{}", by_length.html());
    let by_phenomenon = comparison.by_phenomenon();
    if !by_phenomenon.is_empty() {
        page += &format!(
            "<h2>By phenomenon</h2>\n{}",
            tables::groups(comparison, "phenomenon", by_phenomenon.into_iter()).html()
        );
    }

    page += "<h2>Rules</h2>\n<div class=\"grid\">\n";
    for (side, name) in names.iter().enumerate() {
        let mut ranks = comparison.rules(side);
        for heading in ["the most edges", "the most unused edges"] {
            let table = tables::rules(&ranks[..ranks.len().min(RANKED)]).html();
            page += &format!("<div><h3>{}: {heading}</h3>\n{table}</div>\n", escape(name));
            ranks.sort_by_key(|rank| std::cmp::Reverse(rank.unused));
        }
    }
    page += "</div>\n<h2>Items that differ</h2>\n";
    for (standing, what) in tables::APART {
        let table = tables::items(comparison, standing);
        page += &format!("<h3>{} {what}</h3>\n", counted(table.rows.len(), "item"));
        page.extend((!table.rows.is_empty()).then(|| table.html()));
    }
    page + &format!("<h2>Method</h2>\n<p>{METHOD}</p>\n</body>\n</html>\n")
}
