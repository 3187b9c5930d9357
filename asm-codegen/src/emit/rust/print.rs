//! From tokens to the text of a file.

use proc_macro2::TokenStream;

use crate::emit::{Error, MARK};

/// Formats a whole file, with the mark on top and a blank line between items.
pub(crate) fn print(tokens: TokenStream) -> Result<String, Error> {
    let printed = prettyplease::unparse(&syn::parse2(tokens)?);
    let mut text = String::with_capacity(printed.len() + printed.len() / 8);
    text.push_str("// ");
    text.push_str(MARK);
    text.push_str("\n\n");
    let mut previous = "";
    for line in printed.lines() {
        if starts_paragraph(previous, line) {
            text.push('\n');
        }
        push_line(&mut text, line);
        previous = line;
    }
    Ok(text)
}

/// prettyplease prints no blank lines.
fn starts_paragraph(previous: &str, line: &str) -> bool {
    if previous.starts_with("//!") {
        return !line.starts_with("//!");
    }
    if previous == "    }" {
        return ["    ///", "    #[", "    pub ", "    fn "]
            .iter()
            .any(|start| line.starts_with(start));
    }
    let ends_item = !previous.starts_with([' ', '/']) && previous.ends_with([';', '}']);
    let is_import = |line: &str| line.starts_with("use ") || line == "};";
    let stays_together = (is_import(previous) && is_import(line)) || previous.starts_with("mod ");
    ends_item && !stays_together
}

/// prettyplease takes a type inside an attribute for a comparison, and prints `Vec < T >`.
fn push_line(text: &mut String, line: &str) {
    let holds_type = ["#[signed(", "#[paginated(", "returns = ", "item = "]
        .iter()
        .any(|start| line.trim_start().starts_with(start));
    if holds_type && line.contains(" < ") {
        text.push_str(&line.replace(" < ", "<").replace(" >", ">"));
    } else {
        text.push_str(line);
    }
    text.push('\n');
}
