//! A table that can be set as text or as HTML.

use unicode_width::UnicodeWidthStr;

use crate::markup::escape;

const GAP: &str = "  ";

#[derive(Default)]
pub(crate) struct Table {
    /// Headings above the columns, each with the number of columns under it. May be empty.
    pub groups: Vec<(String, usize)>,
    pub columns: Vec<String>,
    /// How many columns hold text. Those after them hold numbers, and are set flush right.
    pub text_columns: usize,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn of_text(columns: &[&str], rows: Vec<Vec<String>>) -> Self {
        Self {
            groups: Vec::new(),
            columns: columns.iter().map(|&c| c.to_owned()).collect(),
            text_columns: columns.len(),
            rows,
        }
    }

    pub fn text(&self) -> String {
        let lines = || std::iter::once(&self.columns).chain(&self.rows);
        let mut widths: Vec<usize> = (0..self.columns.len())
            .map(|c| lines().map(|row| row[c].width()).max().unwrap_or(0))
            .collect();
        let (mut first, mut headings) = (0, Vec::new());
        for (heading, span) in &self.groups {
            let room = widths[first..first + span].iter().sum::<usize>() + GAP.len() * (span - 1);
            widths[first] += heading.width().saturating_sub(room);
            headings.push(format!("{}{heading}", " ".repeat(room.saturating_sub(heading.width()))));
            first += span;
        }
        let set = |row: &Vec<String>| {
            let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if column < self.text_columns {
                    format!("{cell}{padding}")
                } else {
                    format!("{padding}{cell}")
                }
            });
            cells.collect::<Vec<_>>()
        };
        let all = Some(headings)
            .filter(|headings| !headings.is_empty())
            .into_iter()
            .chain(lines().map(set));
        all.map(|cells| cells.join(GAP).trim_end().to_owned() + "\n").collect()
    }

    pub fn html(&self) -> String {
        let row = |tag: &str, cells: &[String]| {
            let cells = cells.iter().enumerate().map(|(column, cell)| {
                let class = if column < self.text_columns { "" } else { " class=\"number\"" };
                format!("<{tag}{class}>{}</{tag}>", escape(cell))
            });
            format!("<tr>{}</tr>\n", cells.collect::<String>())
        };
        let group = |(heading, span): &(String, usize)| {
            let class = if heading.is_empty() { "" } else { " class=\"group\"" };
            format!("<th colspan=\"{span}\"{class}>{}</th>", escape(heading))
        };
        let groups: String = self.groups.iter().map(group).collect();
        let groups = if groups.is_empty() { groups } else { format!("<tr>{groups}</tr>\n") };
        let body: String = self.rows.iter().map(|cells| row("td", cells)).collect();
        format!(
            "<div class=\"table\"><table>\n<thead>{groups}{}</thead>\n<tbody>\n{body}</tbody></table></div>\n",
            row("th", &self.columns)
        )
    }
}
