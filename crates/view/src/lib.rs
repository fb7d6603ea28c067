//! What users see of parses and runs: trees, AVMs, explanations, tables, plots and reports.

mod avm;
mod avm_formats;
mod changes;
mod csv_report;
mod definition;
mod domains;
mod drawing;
mod explanation;
mod html_report;
mod markup;
mod plot;
mod table;
mod tables;
mod text_report;
mod tree;
mod tree_figure;
mod treebank;

pub use avm::{Avm, Feature, List};
pub use changes::changes;
pub use csv_report::csv_report;
pub use definition::DefinitionView;
pub use domains::{areas, domains};
pub use drawing::Drawing;
pub use explanation::{differences, explanation, pointers};
pub use html_report::html_report;
pub use plot::{PLOT_FILES, plots};
pub use tables::findings;
pub use text_report::text_report;
pub use tree::TreeView;

/// `count` with the noun, in the plural where that is needed.
///
/// ```
/// assert_eq!(riffle_view::counted(1u32, "reading"), "1 reading");
/// assert_eq!(riffle_view::counted(0u32, "reading"), "0 readings");
/// ```
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
