//! Prints the findings: under headings for `--output table`, and otherwise as a list.

use std::io::{self, Write};

use asm_runtime::__private::wire::Kind;
use asm_runtime::{Format, Value};

use super::findings::{Finding, Topic};
use crate::output::Printer;
use crate::terminal::failure::Result;
use crate::terminal::names::fill;

/// How far the spec indents properties, values and kinds.
const INDENT: &str = "      ";

impl Topic {
    /// The topic's name in JSON, XML and CSV, and its heading.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::MissingRoute => ("missing-route", "Routes that the {SERVER} lacks"),
            Self::UnknownMember => (
                "unknown-member",
                "Members that the spec lacks: paste under `properties`",
            ),
            Self::UnknownValue => (
                "unknown-value",
                "Enum values that the spec lacks: paste under `values`",
            ),
            Self::UnknownKind => (
                "unknown-kind",
                "Kinds that the spec lacks: paste under `kinds`",
            ),
            Self::Mismatch => ("type-mismatch", "Types that differ"),
            Self::Withheld => ("withheld", "Left out of this report"),
            Self::ConfirmedRoute => (
                "confirmed-route",
                "Routes confirmed: replace each operation's `evidence`",
            ),
            Self::ConfirmedMember => ("confirmed-member", "Members confirmed"),
            Self::ConfirmedValue => ("confirmed-value", "Enum values confirmed"),
            Self::Unchecked => ("unchecked", "Not checked"),
        }
    }

    /// Whether all its findings have the same line, so that their names are enough.
    fn shares_a_line(self) -> bool {
        matches!(self, Self::ConfirmedMember | Self::ConfirmedValue)
    }
}

pub fn findings(findings: &[Finding], printer: &Printer) -> Result<()> {
    if printer.is_plain_table() {
        return Ok(write_text(findings, &mut io::stdout().lock())?);
    }
    let mut list = printer.list(Kind::Any, Format::Json);
    for finding in findings {
        let members = [
            ("finding", finding.topic.names().0),
            ("item", finding.item),
            ("name", &finding.name),
            ("detail", &finding.detail),
            ("line", &finding.line),
        ];
        list.push(&Value::from_iter(
            members.map(|(name, text)| (name, Value::from(text))),
        ))?;
    }
    list.finish()
}

fn write_text(findings: &[Finding], out: &mut dyn Write) -> io::Result<()> {
    for section in findings.chunk_by(|a, b| a.topic == b.topic) {
        let Finding { topic, line, .. } = &section[0];
        write!(out, "{}", fill(topic.names().1))?;
        if topic.shares_a_line() {
            write!(out, ": give each `{line}`")?;
        }
        writeln!(out)?;
        for group in section.chunk_by(|a, b| a.item == b.item) {
            write_group(group, out)?;
        }
        writeln!(out)?;
    }
    let count = |test: fn(Topic) -> bool| {
        findings
            .iter()
            .filter(|finding| test(finding.topic))
            .count()
    };
    writeln!(
        out,
        "Differences: {}. Confirmations: {}. Calls not checked: {}.",
        count(|topic| topic <= Topic::Withheld),
        count(|topic| topic == Topic::ConfirmedRoute || topic.shares_a_line()),
        count(|topic| topic == Topic::Unchecked),
    )
}

/// The findings of one topic about one item.
fn write_group(group: &[Finding], out: &mut dyn Write) -> io::Result<()> {
    let Finding { topic, item, .. } = group[0];
    if topic.shares_a_line() {
        let names: Vec<_> = group.iter().map(|finding| finding.name.as_str()).collect();
        return writeln!(out, "  {item}: {}", names.join(", "));
    }
    writeln!(out, "  {item}:")?;
    for finding in group {
        let (name, detail, line) = (&finding.name, &finding.detail, &finding.line);
        match (line.as_str(), detail.as_str()) {
            _ if topic == Topic::ConfirmedRoute => {
                writeln!(out, "{INDENT}{name}:\n{INDENT}  {line}")?
            }
            ("", _) => writeln!(out, "{INDENT}{name}: {detail}")?,
            (_, "") => writeln!(out, "{INDENT}{line}")?,
            _ => writeln!(out, "{INDENT}{line} # {detail}")?,
        }
    }
    Ok(())
}
