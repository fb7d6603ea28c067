//! The `relations` file: a profile's tables and their columns.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use riffle_text::LineError;

/// The standard tables. A column is an integer unless `$` marks a string or `%` a date;
/// `*` marks a key, and `~` a partial one.
const STANDARD: [(&str, &str); 19] = [
    (
        "item",
        "*i-id $i-origin $i-register $i-format i-difficulty $i-category $i-input $i-tokens $i-gloss $i-translation i-wf i-length $i-comment $i-author %i-date",
    ),
    (
        "analysis",
        "*i-id $a-position $a-instance $a-category $a-function $a-domain $a-tag $a-comment",
    ),
    (
        "phenomenon",
        "*p-id $p-name $p-supertypes $p-presupposition $p-interaction $p-purpose $p-restrictions $p-comment $p-author %p-date",
    ),
    ("parameter", "*ip-id $position $attribute $value $instance $pa-comment"),
    ("set", "*s-id ~p-id $s-author %s-date"),
    ("item-phenomenon", "*ip-id *i-id *p-id $ip-author %ip-date"),
    ("item-set", "~i-id *s-id polarity"),
    (
        "output",
        "*i-id $o-application $o-grammar $o-ignore o-wf o-gc $o-derivation $o-surface $o-tree $o-mrs o-edges $o-user %o-date",
    ),
    (
        "run",
        "*run-id $run-comment $platform protocol $tsdb $application $environment $grammar avms sorts templates lexicon lrules rules $user $host $os %start %end items $status",
    ),
    (
        "parse",
        "*parse-id *run-id *i-id ninputs $p-input ntokens $p-tokens readings first total tcpu tgc treal words l-stasks p-ctasks p-ftasks p-etasks p-stasks aedges pedges raedges rpedges tedges eedges ledges sedges redges unifications copies conses symbols others gcs i-load a-load %date $error $comment",
    ),
    (
        "result",
        "*parse-id result-id time r-ctasks r-ftasks r-etasks r-stasks size r-aedges r-pedges $derivation $surface $tree $mrs $flags",
    ),
    ("rule", "*parse-id $rule filtered executed successes actives passives"),
    (
        "edge",
        "*e-id *parse-id $e-label e-type e-status e-start e-end $e-score $e-daughters $e-parents $e-alternates",
    ),
    ("tree", "*parse-id t-version *t-active t-confidence $t-author %t-start %t-end $t-comment"),
    ("decision", "*parse-id t-version d-state d-type $d-key $d-value d-start d-end %d-date"),
    ("preference", "*parse-id t-version result-id"),
    (
        "update",
        "*parse-id t-version u-matches u-mismatches u-new u-gin u-gout u-pin u-pout u-in u-out",
    ),
    (
        "fold",
        "*f-id f-train $f-trains f-test $f-tests f-events f-features $f-environment f-iterations f-etime $f-estimation $f-accuracy $f-extras $f-user $f-host %f-start %f-end $f-comment",
    ),
    ("score", "*parse-id result-id score-start score-end score-id $learner rank $score"),
];

/// How many of the standard tables describe the items. The others describe a run.
const SKELETON_TABLES: usize = 8;

/// A table's name and columns.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Table {
    /// Its name, which is also its file's.
    pub name: String,
    /// Each column's name, with its type and flags.
    columns: Vec<(String, String)>,
}

impl Table {
    /// How many columns it has.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The position of a column.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|(column, _)| column == name)
    }

    /// Whether it describes the items, as opposed to a run over them.
    pub fn is_skeleton(&self) -> bool {
        STANDARD[..SKELETON_TABLES].iter().any(|(name, _)| *name == self.name)
    }

    pub(crate) fn blanks(&self) -> Vec<String> {
        self.columns
            .iter()
            .map(|(_, flags)| if flags.contains(":integer") { "-1" } else { "" }.to_owned())
            .collect()
    }
}

/// All tables of a profile.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schema(Vec<Arc<Table>>);

impl Schema {
    /// The schema that [incr tsdb()] itself uses.
    pub fn standard() -> Self {
        let column = |marked: &str| {
            let flags = match marked.as_bytes()[0] {
                b'*' => ":integer :key",
                b'~' => ":integer :key :partial",
                b'$' => ":string",
                b'%' => ":date",
                _ => ":integer",
            };
            (marked.trim_start_matches(['*', '~', '$', '%']).to_owned(), flags.to_owned())
        };
        let table = |(name, columns): (&str, &str)| Table {
            name: name.into(),
            columns: columns.split(' ').map(column).collect(),
        };
        Self(STANDARD.map(table).map(Arc::new).into())
    }

    /// Reads a `relations` file.
    pub fn parse(text: &str) -> Result<Self, LineError> {
        let mut tables: Vec<Table> = Vec::new();
        for (line, content) in (1..).zip(text.lines()) {
            let words: Vec<&str> =
                content.split('#').next().unwrap_or_default().split_whitespace().collect();
            let is_plain =
                |name: &str| name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
            match (&words[..], tables.last_mut()) {
                ([], _) => {}
                ([heading], _) if heading.strip_suffix(':').is_some_and(is_plain) => {
                    tables.push(Table {
                        name: heading.trim_end_matches(':').into(),
                        columns: Vec::new(),
                    });
                }
                ([name, flags @ ..], Some(table))
                    if flags.first().map_or(is_plain(name), |flag| flag.starts_with(':')) =>
                {
                    let flags = if flags.is_empty() { ":string".into() } else { flags.join(" ") };
                    table.columns.push(((*name).into(), flags));
                }
                _ => {
                    return Err(LineError::new(
                        line,
                        "expected a table such as `item:`, or a column such as `i-id :integer`",
                    ));
                }
            }
        }
        Ok(Self(tables.into_iter().map(Arc::new).collect()))
    }

    /// The tables.
    pub fn tables(&self) -> &[Arc<Table>] {
        &self.0
    }

    /// A table by name.
    pub fn table(&self, name: &str) -> Option<&Arc<Table>> {
        self.0.iter().find(|table| table.name == name)
    }

    /// The standard schema, but with this one's columns for the items, so that none is lost.
    pub fn for_new_run(&self) -> Self {
        let own = |table: Arc<Table>| {
            self.table(&table.name).filter(|own| own.is_skeleton()).cloned().unwrap_or(table)
        };
        Self(Self::standard().0.into_iter().map(own).collect())
    }
}

impl Display for Schema {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|table| {
            writeln!(out, "{}:", table.name)?;
            table.columns.iter().try_for_each(|(name, flags)| writeln!(out, "  {name} {flags}"))?;
            writeln!(out)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_without_a_type_holds_text() {
        let schema = Schema::parse("item:\n  i-id :integer\n  i-input\n").unwrap();
        assert_eq!(schema.tables()[0].columns[1], ("i-input".into(), ":string".into()));
    }
}
