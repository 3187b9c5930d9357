//! From tokens to the text of a file.

use proc_macro2::TokenStream;

use crate::emit::{Error, MARK};

/// Separates the lines of a doc comment inside one attribute. Escaped prose has no control characters.
pub(super) const DOC_LINE_BREAK: &str = "\t";

/// Formats a whole file, with the `@generated` line on top and a blank line between items.
pub fn print(tokens: TokenStream) -> Result<String, Error> {
    let printed = prettyplease::unparse(&syn::parse2(tokens)?);
    let mut text = String::with_capacity(printed.len() + printed.len() / 8);
    text.push_str("// ");
    text.push_str(MARK);
    text.push_str("\n\n");
    let mut previous = "";
    let mut lines = printed.lines();
    while let Some(mut line) = lines.next() {
        if starts_paragraph(previous, line) {
            text.push('\n');
        }
        if line.starts_with("rt::") && line.ends_with("!(") {
            push_line(&mut text, line);
            push_arguments(&mut text, lines.by_ref().take_while(|line| *line != ");"));
            line = ");";
        }
        match line.trim_start().starts_with("//") {
            true => push_comment(&mut text, line),
            false => push_line(&mut text, line),
        }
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
    (ends_item && !stays_together) || line.starts_with("rt::")
}

/// A doc comment arrives as one line. This starts a new line at each [`DOC_LINE_BREAK`].
fn push_comment(text: &mut String, comment: &str) {
    let indent = comment.len() - comment.trim_start().len();
    let (start, lines) = comment.split_at(indent + "///".len());
    for line in lines.split(DOC_LINE_BREAK) {
        text.extend([start, line.trim_end_matches(' '), "\n"]);
    }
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

/// Puts each argument of a macro on its own line, where prettyplease would run them together.
fn push_arguments<'a>(text: &mut String, lines: impl Iterator<Item = &'a str>) {
    let arguments = lines.map(str::trim).collect::<Vec<_>>().join(" ");
    let (mut in_string, mut escaped) = (false, false);
    let ends_argument = |c: char| {
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        c == ',' && !in_string
    };
    for argument in arguments.split_inclusive(ends_argument) {
        text.push_str("    ");
        text.push_str(argument.trim_start());
        text.push('\n');
    }
}
