//! A grammar's errors and warnings, shown with their source lines.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use riffle_grammar::{Diagnostic, Location, Severity};
use riffle_view::counted;

/// How many errors a failed load shows. `check` shows all.
const SHOWN: usize = 20;

/// The diagnostic in colour, for a stream that strips it where it is not wanted.
pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    fn snippet<'a>(
        location: &'a Location,
        kind: AnnotationKind,
        label: Option<&'a str>,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let source = Snippet::source(&location.text)
            .line_start(location.line)
            .path(location.path.to_string_lossy());
        source.annotation(kind.span(location.bytes.clone()).label(label))
    }
    let group = Group::with_title(level.primary_title(&diagnostic.message))
        .elements(diagnostic.location.iter().map(|at| snippet(at, AnnotationKind::Primary, None)))
        .elements(
            diagnostic
                .related
                .iter()
                .map(|(part, at)| snippet(at, AnnotationKind::Context, Some(part))),
        )
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
    Renderer::styled().render(&[group]) + "\n\n"
}

pub(crate) fn render_errors(diagnostics: &[Diagnostic]) -> String {
    let errors: Vec<&Diagnostic> =
        diagnostics.iter().filter(|found| found.severity == Severity::Error).collect();
    let mut text: String = errors.iter().copied().take(SHOWN).map(render).collect();
    if errors.len() > SHOWN {
        text += &format!(
            "and {}; `riffle check` shows all\n",
            counted(errors.len() - SHOWN, "more error")
        );
    }
    text.trim_end().to_owned() + "\n"
}
