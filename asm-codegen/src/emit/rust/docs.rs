//! Builds doc comments from the spec's text. Evidence comes last, and only where it is weak.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::print::DOC_LINE_BREAK;
use crate::emit::prose::{code, erratum, escape};
use crate::ir::{Erratum, Evidence, Item};

const WIDTH: usize = 92;

/// The lines of one doc comment.
#[derive(Default)]
pub(super) struct Docs(Vec<String>);

impl Docs {
    /// Starts with a paragraph of Markdown.
    pub(super) fn new(markdown: &str) -> Self {
        Self::default().paragraph(markdown)
    }

    /// Starts with the spec's text. If there is none, starts with `fallback`, which is Markdown.
    pub(super) fn summary(prose: &Option<String>, fallback: &str) -> Self {
        let docs = Self::default().prose(prose);
        if docs.0.is_empty() {
            docs.paragraph(fallback)
        } else {
            docs
        }
    }

    /// Adds text from the spec, escaped so that it is not read as Markdown.
    pub(super) fn prose(self, prose: &Option<String>) -> Self {
        self.paragraph(&prose.as_deref().map(escape).unwrap_or_default())
    }

    pub(super) fn paragraph(self, markdown: &str) -> Self {
        self.block(markdown.trim().lines().flat_map(wrap).collect())
    }

    /// Adds lines that must not be wrapped.
    pub(super) fn block(mut self, lines: Vec<String>) -> Self {
        if !self.0.is_empty() && !lines.is_empty() {
            self.0.push(String::new());
        }
        self.0.extend(lines);
        self
    }

    /// Adds a paragraph that stays on one line, unless it is empty.
    pub(super) fn line(self, markdown: String) -> Self {
        self.block(Vec::from_iter((!markdown.is_empty()).then_some(markdown)))
    }

    fn errata(self, errata: &[Erratum]) -> Self {
        (errata.iter()).fold(self, |docs, it| docs.paragraph(&erratum(it)))
    }

    /// The comment of a model, union or enum.
    pub(super) fn item(item: &Item, kind: &str) -> Self {
        let name = code(item.printed.as_deref().unwrap_or(&item.key));
        Self::summary(&item.doc, &format!("The API's {name} {kind}."))
            .prose(&item.note)
            .errata(&item.errata)
            .paragraph(&weak(item.evidence).unwrap_or_default())
    }

    /// The comment of a field, a variant or a parameter: one paragraph.
    pub(super) fn member(prose: &Option<String>, facts: &str) -> Self {
        Self::new(&sentences([
            prose.as_deref().map(escape),
            Some(facts.to_owned()),
        ]))
    }

    /// The same lines as an inner (`//!`) comment.
    pub(super) fn inner(&self) -> TokenStream {
        let comment = self.as_one_literal().into_iter();
        quote!(#(#![doc = #comment])*)
    }

    /// The `///` lines, indented by this many levels.
    pub(super) fn text(&self, depth: usize) -> String {
        let indent = "    ".repeat(depth);
        let mut text = String::new();
        for line in self.comment_lines() {
            text.extend([&indent, "///", line.trim_end_matches(' '), "\n"]);
        }
        text
    }

    /// One attribute is much quicker to parse than one for each line. `print` splits it again.
    fn as_one_literal(&self) -> Option<String> {
        (!self.0.is_empty()).then(|| Vec::from_iter(self.comment_lines()).join(DOC_LINE_BREAK))
    }

    /// What follows `///` on each line.
    pub(super) fn comment_lines(&self) -> impl Iterator<Item = String> {
        (self.0.iter()).map(|line| {
            if line.is_empty() {
                String::new()
            } else {
                format!(" {line}")
            }
        })
    }
}

impl ToTokens for Docs {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let comment = self.as_one_literal().into_iter();
        tokens.extend(quote!(#(#[doc = #comment])*));
    }
}

/// Wraps a paragraph, breaking only before a letter: Markdown would read a line that starts with
/// `-`, `#` or `1.` as a list or a heading.
fn wrap(paragraph: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        let may_break = word.starts_with(|c: char| c.is_ascii_alphabetic());
        match lines.last_mut() {
            Some(line) if !may_break || line.len() + word.len() < WIDTH => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

pub(super) fn sentences(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// A sentence that names the evidence, if it is weak.
pub(super) fn weak(evidence: Evidence) -> Option<String> {
    evidence.is_weak().then(|| format!("Evidence: {evidence}."))
}
