//! Suites as text files: one item a line.

use riffle_text::LineError;

use crate::Judgment;

/// An item of a suite that is not a skeleton.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Written {
    pub input: String,
    pub judgment: Judgment,
    pub readings: Option<u128>,
    pub phenomenon: Option<String>,
}

impl Written {
    /// A sentence with the marks that linguists put before one.
    pub fn marked(text: &str, phenomenon: Option<String>) -> Self {
        let input = text.trim().trim_start_matches(['*', '?']);
        let marks = &text.trim()[..text.trim().len() - input.len()];
        let judgment = match marks {
            "" => Judgment::Grammatical,
            _ if marks.contains('?') => Judgment::Doubtful,
            _ => Judgment::Ungrammatical,
        };
        Self { input: input.trim_start().to_owned(), judgment, readings: None, phenomenon }
    }
}

pub(crate) fn items(
    lines: impl Iterator<Item = Result<(usize, String), LineError>>,
) -> impl Iterator<Item = Result<Written, LineError>> {
    let mut phenomenon = None;
    lines.filter_map(move |line| {
        let text = match line {
            Ok((_, text)) => text,
            Err(fault) => return Some(Err(fault)),
        };
        let Some(comment) = text.trim_start().strip_prefix('#') else {
            return (!text.trim().is_empty())
                .then(|| Ok(Written::marked(&text, phenomenon.clone())));
        };
        if let Some((key, name)) = comment.split_once(':')
            && key.trim().eq_ignore_ascii_case("phenomenon")
        {
            phenomenon = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
        }
        None
    })
}
