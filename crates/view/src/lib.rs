//! What users see of parses and runs: trees, domains, tables, plots and reports.

mod changes;
mod csv_report;
mod domains;
mod html_report;
mod markup;
mod plot;
mod table;
mod tables;
mod text_report;
mod tree;

pub use changes::changes;
pub use csv_report::csv_report;
pub use domains::{areas, domains};
pub use html_report::html_report;
pub use plot::{PLOT_FILES, plots};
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
