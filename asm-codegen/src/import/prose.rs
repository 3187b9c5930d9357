//! Reduces a document's Markdown and HTML to the spec's prose: paragraphs, and code in single backticks.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::document::Node;
use crate::read::is_unfit;

/// HTML elements that start a paragraph, and those that only style text. Any other, such as `<id>`, is text.
const BLOCKS: &str =
    "blockquote br dd details div dl dt h1 h2 h3 h4 h5 h6 hr li ol p pre summary table tr ul";
const STYLES: &str = "a b em font i img small span strong sub sup tbody td th thead u";

/// The `description` of a node.
pub(super) fn description(node: Node<'_>) -> Option<String> {
    reduce(node.text_of("description")?)
}

/// The description of a schema, a parameter or an operation, and whether it is deprecated.
pub(super) fn documentation(node: Node<'_>) -> Option<String> {
    let deprecated = node.is("deprecated").then(|| "Deprecated.".to_owned());
    join([description(node), deprecated])
}

/// The paragraphs that are present, as one text.
pub(super) fn join(paragraphs: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    let paragraphs: Vec<String> = paragraphs.into_iter().flatten().collect();
    (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
}

/// Text on one line, without the characters that a spec refuses.
pub(super) fn line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || is_unfit(c) || c == '\u{feff}');
    Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ")
}

pub(super) fn reduce(markdown: &str) -> Option<String> {
    // A line break in `text` ends a paragraph.
    let mut text = String::new();
    let mut links = Vec::new();
    let mut numbers: Vec<Option<u64>> = Vec::new();
    let mut in_code_block = false;
    let mut html_block = String::new();
    let mut after_bullet = 0;
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Text(lines) if in_code_block => {
                lines
                    .lines()
                    .for_each(|it| text += &format!("{}\n", code(it)));
            }
            Event::Text(words) => text += &words,
            Event::Code(words) => text += &code(&words),
            Event::InlineHtml(markup) => text += &html(&markup),
            Event::Html(markup) => html_block += &markup,
            Event::End(TagEnd::HtmlBlock) => {
                text += &(html(&std::mem::take(&mut html_block)) + "\n")
            }
            Event::SoftBreak => text.push(' '),
            Event::Start(Tag::Link { dest_url, .. }) => links.push(dest_url),
            Event::End(TagEnd::Link) => {
                // A relative link has no meaning outside the vendor's site.
                let is_shown = |url: &str| url.starts_with("http") && !text.ends_with(url);
                if let Some(url) = links.pop().filter(|url| is_shown(url)) {
                    text += &format!(" ({url})");
                }
            }
            Event::Start(Tag::List(first)) => numbers.push(first),
            Event::End(TagEnd::List(_)) => {
                numbers.pop();
                text.push('\n');
            }
            Event::Start(Tag::Item) => {
                if let Some(Some(number)) = numbers.last_mut() {
                    text += &format!("\n{number}. ");
                    *number += 1;
                } else {
                    text += "\n- ";
                }
                after_bullet = text.len();
            }
            Event::Start(Tag::CodeBlock(_)) | Event::End(TagEnd::CodeBlock) => {
                in_code_block = !in_code_block;
                text.push('\n');
            }
            Event::Start(Tag::TableCell) if !text.is_empty() && !text.ends_with('\n') => {
                text += " | "
            }
            Event::Start(Tag::Paragraph) if text.len() != after_bullet => text.push('\n'),
            Event::HardBreak
            | Event::End(
                TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::TableHead | TagEnd::TableRow,
            ) => {
                text.push('\n');
            }
            _ => {}
        }
    }
    join(
        text.lines()
            .map(|it| Some(line(it)).filter(|it| !it.is_empty())),
    )
}

pub(super) fn code(text: &str) -> String {
    match text.trim() {
        text if text.is_empty() || text.contains('`') => text.to_owned(),
        text => format!("`{text}`"),
    }
}

fn html(markup: &str) -> String {
    let markup = markup.replace('\n', " ");
    let mut text = String::new();
    let mut rest = markup.as_str();
    while let Some((before, after)) = rest.split_once('<')
        && let Some((tag, after)) = after.split_once('>')
    {
        text += before;
        let name = tag.trim_start_matches('/').split([' ', '/']).next();
        let name = name.unwrap_or_default().to_ascii_lowercase();
        let is_among = |names: &str| names.split(' ').any(|it| it == name);
        match name.as_str() {
            "code" | "tt" => text.push('`'),
            "td" | "th" => text.push(' '),
            _ if is_among(BLOCKS) => text.push('\n'),
            _ if is_among(STYLES) || name.starts_with("!--") => {}
            _ => text += &format!("<{tag}>"),
        }
        rest = after;
    }
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&nbsp;", " "),
        ("&amp;", "&"),
    ];
    (entities.iter()).fold(text + rest, |text, (entity, character)| {
        text.replace(entity, character)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_reduced_to_paragraphs_and_code() {
        let cases = [
            ("# Pets\nAll **the**\n_pets_.", "Pets\n\nAll the pets."),
            (
                "See [docs](https://a.example/d), [this](#x), <https://b.example>.",
                "See docs (https://a.example/d), this, https://b.example.",
            ),
            (
                "One of:\n* `a`\n* b\n\nThen:\n\n2. c\n\n3. d",
                "One of:\n\n- `a`\n\n- b\n\nThen:\n\n2. c\n\n3. d",
            ),
            ("Run:\n```sh\nls -l\n```", "Run:\n\n`ls -l`"),
            ("|a|b|\n|-|-|\n|1|2|", "a | b\n\n1 | 2"),
            (
                "<p>An <code>id</code> &amp; more</p><p>Next</p>",
                "An `id` & more\n\nNext",
            ),
            (
                "Give <id> or <b>name</b>.<br>Not\u{202e}\u{1b} both",
                "Give <id> or name.\n\nNot both",
            ),
        ];
        for (markdown, expected) in cases {
            assert_eq!(reduce(markdown).unwrap(), expected);
        }
        assert_eq!(reduce(" \n"), None);
    }
}
