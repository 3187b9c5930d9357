//! Prints findings with the line that each points at.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};

use super::{Diagnostics, Finding, Span, printable};

/// Findings beyond this number are counted but not printed.
const MAX_SHOWN: usize = 1000;

/// Longer lines are not quoted, because each quotation would scan the whole line.
const LONGEST_QUOTED: usize = 4096;

struct Lines<'a> {
    path: &'a str,
    lines: Vec<&'a str>,
}

pub(super) fn all(diagnostics: &Diagnostics, renderer: &Renderer) -> String {
    let files: Vec<Lines<'_>> = (diagnostics.sources.iter())
        .map(|source| Lines {
            path: &source.path,
            lines: source.text.lines().collect(),
        })
        .collect();
    let mut parts: Vec<String> = (diagnostics.findings.iter().take(MAX_SHOWN))
        .map(|finding| one(finding, &files, renderer))
        .collect();
    match diagnostics.findings.len() {
        ..=1 => {}
        count @ ..=MAX_SHOWN => parts.push(format!("The spec has {count} errors.")),
        count => parts.push(format!(
            "The spec has {count} errors. These are the first {MAX_SHOWN}."
        )),
    }
    parts.join("\n\n")
}

fn one(finding: &Finding, files: &[Lines<'_>], renderer: &Renderer) -> String {
    let other = (finding.other).map(|(span, label)| quote(files, span, Some(label)));
    let group = Level::ERROR
        .primary_title(printable(&finding.message))
        .element(quote(files, finding.span, None))
        .elements(other)
        .element(Level::HELP.message(printable(&finding.help)));
    renderer.render(&[group])
}

fn quote<'a>(files: &[Lines<'a>], span: Span, label: Option<&'a str>) -> Element<'a> {
    let Lines { path, lines } = &files[span.file];
    let Some(index) = span.line.checked_sub(1) else {
        return Origin::path(*path).into();
    };
    let Some(line) = lines.get(index).filter(|it| it.len() <= LONGEST_QUOTED) else {
        let origin = Origin::path(*path).line(span.line);
        return origin.char_column(span.column + 1).into();
    };
    let offset = |column| {
        line.char_indices()
            .nth(column)
            .map_or(line.len(), |it| it.0)
    };
    let marked = offset(span.column)..offset(span.column.saturating_add(span.width));
    let kind = label.map_or(AnnotationKind::Primary, |_| AnnotationKind::Context);
    Snippet::source(*line)
        .path(*path)
        .line_start(span.line)
        .annotation(kind.span(marked).label(label))
        .into()
}
