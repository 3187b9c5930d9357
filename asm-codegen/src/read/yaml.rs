//! Turns the YAML reader's tree into one that knows its file, and that can mark its invalid parts.

use asm_yaml::{Content, Position, Rules};

use super::FatalError;
use super::text::MAX_BYTES;
use super::tree::{Entries, Entry, Insert, Kind, Node};
use crate::diagnostics::{Report, Span};

pub(super) const MAX_DEPTH: usize = 64;

pub(super) const SPEC: Rules = Rules {
    max_depth: MAX_DEPTH,
    max_copied_bytes: MAX_BYTES,
    is_foreign: false,
    is_data: false,
};
pub(super) const OPENAPI: Rules = Rules {
    is_foreign: true,
    ..SPEC
};

/// Parses the file's only document. An empty file gives a blank node.
pub(super) fn parse(
    text: &str,
    file: usize,
    rules: Rules,
    insert: Insert<'_>,
) -> Result<Node, FatalError> {
    let root = asm_yaml::parse(text, rules).map_err(|error| fatal(error, file))?;
    Ok(convert(root, file, insert))
}

pub(super) fn too_deep(span: Span) -> FatalError {
    let error = asm_yaml::too_deep(Position::default(), MAX_DEPTH);
    FatalError::new(span, error.message, error.help)
}

fn fatal(error: asm_yaml::Error, file: usize) -> FatalError {
    FatalError::new(span(error.at, file), error.message, error.help)
}

fn span(
    Position {
        line,
        column,
        width,
    }: Position,
    file: usize,
) -> Span {
    Span {
        file,
        line,
        column,
        width,
    }
}

fn convert(node: asm_yaml::Node, file: usize, insert: Insert<'_>) -> Node {
    let kind = match node.content {
        Content::Scalar { text, is_plain } => Kind::Scalar {
            text,
            quoted: !is_plain,
        },
        Content::List(items) => Kind::List(Vec::from_iter(
            items.into_iter().map(|item| convert(item, file, insert)),
        )),
        Content::Map(read) => {
            let mut entries = Entries::with_capacity_and_hasher(read.len(), Default::default());
            for entry in read {
                let (key, value) = (span(entry.at, file), convert(entry.value, file, insert));
                insert(&mut entries, entry.key, Entry { key, value });
            }
            Kind::Map(entries)
        }
    };
    Node::new(span(node.at, file), kind)
}

/// Marks every possible key of an unreadable file as lost, so that references to it are not errors.
pub(super) fn lose_keys(text: &str, report: &mut Report) {
    /// A larger file is not searched, so that refusing it stays quick.
    const MAX_BYTES: usize = 256 << 10;
    if text.len() > MAX_BYTES {
        return report.lose_any();
    }
    for line in text.lines() {
        // Without a `:` the line may be a key that lacks one, so it counts too.
        let keys = line.rsplit_once(':').map_or(line, |(keys, _)| keys);
        for key in keys.split([':', '{', ',']) {
            report.lose(key.trim().trim_matches(['"', '\'']));
        }
    }
}
