//! Collects findings, and suppresses those that an earlier mistake may have caused.

use std::collections::HashSet;
use std::path::Path;

use super::{Diagnostics, Finding, Source, Span, Spot, nearest, printable};

/// Up to this many known names are listed when none is similar.
const MAX_LISTED: usize = 12;

/// Each suggestion compares every known name, so suggestions stop after this many comparisons.
const MAX_COMPARED: usize = 100_000;

/// The findings of one run so far.
#[derive(Default)]
pub(crate) struct Report {
    sources: Vec<Source>,
    findings: Vec<Finding>,
    /// Names that may be defined in a part that could not be read.
    lost: HashSet<String>,
    /// Whether a file was unreadable, so that any name may be defined in it.
    lost_any: bool,
    /// How many names have been compared for hints.
    compared: usize,
}

impl Report {
    /// Registers a file or folder, and returns the span that stands for the whole of it.
    pub fn open(&mut self, path: &Path) -> Span {
        let file = self.sources.len();
        self.sources.push(Source {
            path: printable(path.display()),
            text: String::new(),
        });
        Span {
            file,
            ..Span::default()
        }
    }

    /// Takes over what a report on one of its files has found.
    pub fn absorb(&mut self, other: Self) {
        self.findings.extend(other.findings);
        self.lost.extend(other.lost);
        self.lost_any |= other.lost_any;
        self.compared += other.compared;
    }

    /// Keeps the text of a file, to quote from.
    pub fn keep_text(&mut self, file: usize, text: String) {
        self.sources[file].text = text;
    }

    pub fn error(
        &mut self,
        at: impl Into<Spot>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.add(at.into(), None, message.into(), help.into());
    }

    /// Reports an error that involves two places. The second has a label.
    pub fn conflict(
        &mut self,
        at: impl Into<Spot>,
        (other, label): (impl Into<Spot>, &'static str),
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        let other = Some((other.into(), label));
        self.add(at.into(), other, message.into(), help.into());
    }

    /// Reports a reference to a name that does not exist, unless a dropped part may define it.
    pub fn unknown<'a>(
        &mut self,
        at: impl Into<Spot>,
        message: impl Into<String>,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) {
        if !self.is_lost(name) {
            let help = self.suggest(name, known);
            self.error(at, message, help);
        }
    }

    /// The hint for a name that is not among the known ones.
    pub fn suggest<'a>(&mut self, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
        let unhelpful = || "check the spelling, or define it".to_owned();
        if self.compared > MAX_COMPARED {
            return unhelpful();
        }
        let known: Vec<&str> = known.into_iter().collect();
        self.compared += known.len();
        match nearest(name, known.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None if known.is_empty() => "there is none to choose from: define it first".to_owned(),
            None if known.len() > MAX_LISTED => unhelpful(),
            None => format!("expected one of `{}`", known.join("`, `")),
        }
    }

    /// Notes that `name` occurs in a part that could not be read.
    pub fn lose(&mut self, name: &str) {
        self.lost.insert(name.to_owned());
    }

    /// Notes that any name at all may be defined in a file that could not be read.
    pub fn lose_any(&mut self) {
        self.lost_any = true;
    }

    pub fn is_lost(&self, name: &str) -> bool {
        self.lost_any || self.lost.contains(name)
    }

    pub fn is_clean(&self) -> bool {
        self.findings.is_empty()
    }

    pub fn into_diagnostics(self) -> Diagnostics {
        let (sources, mut findings) = (self.sources, self.findings);
        // A mistake under an anchor is found again at each alias.
        findings.sort();
        findings.dedup();
        Diagnostics { sources, findings }
    }

    fn add(
        &mut self,
        at: Spot,
        other: Option<(Spot, &'static str)>,
        message: String,
        help: String,
    ) {
        if at.doubtful || other.is_some_and(|(spot, _)| spot.doubtful) {
            return;
        }
        self.findings.push(Finding {
            span: at.span,
            message,
            help,
            other: other.map(|(spot, label)| (spot.span, label)),
        });
    }
}
