//! A list, printed item by item in constant memory.

use std::io::{BufWriter, Write};

use asm_runtime::__private::wire::{Field, Kind};
use asm_runtime::Format;

use super::mismatches::Mismatches;
use super::rows::Rows;
use super::{ConversionWarnings, Secrets, as_in_json, document, holds_secret};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::recording::Stdout;
use crate::values::document::{list_root, without_declaration};
use crate::values::yaml;

pub struct List {
    out: BufWriter<Stdout>,
    layout: Layout,
    secrets: Secrets,
    count: usize,
    mismatches: Mismatches,
}

pub(super) enum Layout {
    Rows(Box<Rows>),
    Yaml(ConversionWarnings),
    Document {
        format: Format,
        conversion_warnings: ConversionWarnings,
        /// The XML element around the items.
        root: String,
    },
}

impl Layout {
    pub(super) fn document(item: Kind, from: Format, format: Format) -> Self {
        let root = match item {
            Kind::Model(new) => list_root(new),
            _ => "list".to_owned(),
        };
        let conversion_warnings = ConversionWarnings::new(from, format);
        Self::Document {
            format,
            conversion_warnings,
            root,
        }
    }
}

impl List {
    pub(super) fn new(layout: Layout, secrets: Secrets) -> Self {
        let out = BufWriter::new(Stdout);
        Self {
            out,
            layout,
            secrets,
            count: 0,
            mismatches: Mismatches::default(),
        }
    }

    pub fn push(&mut self, item: &dyn Field) -> Result<()> {
        self.mismatches.add(item, Some(self.count));
        let (out, is_first) = (&mut self.out, self.count == 0);
        match &mut self.layout {
            Layout::Rows(rows) => rows.push(out, item.view())?,
            Layout::Yaml(conversion_warnings) => {
                conversion_warnings.report(item);
                let list_of_one = vec![as_in_json(item, self.secrets)?].into();
                out.write_all(yaml::write(&list_of_one)?.as_bytes())?;
            }
            Layout::Document {
                format,
                conversion_warnings,
                root,
            } => {
                conversion_warnings.report(item);
                let text = document(item, *format, self.secrets)?;
                if *format == Format::Xml {
                    if is_first {
                        writeln!(out, "<{root}>")?;
                    }
                    // It is not indented, since a line may start inside an element's text.
                    writeln!(out, "{}", without_declaration(&text))?;
                } else {
                    let before = if is_first { '[' } else { ',' };
                    write!(out, "{before}\n  {}", text.replace('\n', "\n  "))?;
                }
            }
        }
        self.count += 1;
        out.flush()?;
        if !matches!(self.layout, Layout::Rows(_)) {
            self.secrets.note(|| holds_secret(item));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        let (out, is_empty) = (&mut self.out, self.count == 0);
        match &mut self.layout {
            Layout::Rows(rows) => rows.finish(out)?,
            Layout::Document {
                format: Format::Xml,
                root,
                ..
            } if is_empty => writeln!(out, "<{root}/>")?,
            Layout::Document {
                format: Format::Xml,
                root,
                ..
            } => writeln!(out, "</{root}>")?,
            Layout::Document { .. } | Layout::Yaml(_) if is_empty => writeln!(out, "[]")?,
            Layout::Yaml(_) => {}
            Layout::Document { .. } => writeln!(out, "\n]")?,
        }
        out.flush()?;
        self.mismatches.warn();
        Ok(())
    }

    /// Prints what has arrived. A document is left open, so that no parser accepts it as complete.
    pub fn abandon(mut self, cause: Failure) -> Failure {
        if self.count == 0 {
            return cause;
        }
        // Ignore a failure to print: `cause` is the more useful error.
        let _ = match &mut self.layout {
            Layout::Rows(rows) => rows.flush(&mut self.out),
            Layout::Yaml(_) => {
                writeln!(self.out, "- [the list is incomplete").and_then(|()| self.out.flush())
            }
            Layout::Document { .. } => writeln!(self.out).and_then(|()| self.out.flush()),
        };
        self.mismatches.warn();
        cause.advise(format!("the output stops after {} items", self.count))
    }
}
