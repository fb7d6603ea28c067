//! `irregs.tab`.

use riffle_text::{LineError, fold};

/// A line `form RULE stem`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct IrregularForm {
    /// The inflected form, folded.
    pub form: String,
    /// The rule's name, as written.
    pub rule: String,
    /// The stem, folded.
    pub stem: String,
    /// The line, counted from 1.
    pub line: usize,
}

/// Reads a table of irregular forms. The lone `"` lines around it are optional.
///
/// ```
/// let forms = riffle_morph::parse_irregular_forms("\"\nate PAST eat\n\"\n").unwrap();
/// assert_eq!((forms[0].form.as_str(), forms[0].stem.as_str()), ("ate", "eat"));
/// ```
pub fn parse_irregular_forms(text: &str) -> Result<Vec<IrregularForm>, LineError> {
    let mut forms = Vec::new();
    for (line, content) in (1..).zip(text.lines()) {
        let words: Vec<&str> =
            content.split_whitespace().take_while(|w| !w.starts_with(';')).collect();
        match words[..] {
            [] | ["\"" | "\"\""] => {}
            [form, rule, stem] => {
                forms.push(IrregularForm {
                    form: fold(form),
                    rule: rule.into(),
                    stem: fold(stem),
                    line,
                });
            }
            _ => return Err(LineError::new(line, "expected three words: `form RULE stem`")),
        }
    }
    Ok(forms)
}
