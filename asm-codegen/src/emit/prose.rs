//! Escapes the spec's prose, so that rustdoc and Markdown show it as it was typed.
//!
//! Two things keep their meaning: a blank line ends a paragraph, and single backticks mark code.

use crate::diagnostics::is_invisible;
use crate::ir::{Api, Effect, Erratum, Operation};

/// Markdown that shows `text`: one line for each paragraph, with blank lines between them.
///
/// A line may be broken again at any space before an ASCII letter.
pub fn escape(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let paragraphs: Vec<String> = (lines.split(|line| line.trim().is_empty()))
        .filter(|lines| !lines.is_empty())
        .map(|lines| line(&lines.join(" ")))
        .collect();
    paragraphs.join("\n\n")
}

/// Like [`escape`], but all on one line, for a heading or a list item.
pub fn line(text: &str) -> String {
    let text = flattened(text);
    let mut markdown = String::new();
    let mut rest = text.as_str();
    let mut follows_code = false;
    while let Some(next) = rest.chars().next() {
        let (before, _) = text.split_at(text.len() - rest.len());
        if let Some((code, after)) = span(before, rest).or_else(|| url(rest)) {
            // Two spans that touch would be read as one with backticks inside, so they are joined.
            if follows_code {
                markdown.pop();
            } else {
                markdown.push('`');
            }
            markdown.extend([code, "`"]);
            (rest, follows_code) = (after, true);
        } else {
            (rest, follows_code) = (&rest[next.len_utf8()..], false);
            if is_markup(before, next, rest) {
                markdown.push('\\');
            }
            markdown.push(next);
        }
    }
    markdown
}

/// A name from the wire as a code span, whatever it holds.
pub fn code(text: &str) -> String {
    let text = flattened(text);
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let ticks = "`".repeat(longest_run + 1);
    let padding = if longest_run > 0 || text.is_empty() {
        " "
    } else {
        ""
    };
    format!("{ticks}{padding}{text}{padding}{ticks}")
}

/// Like [`code`], but as a quoted string if white space or an invisible character is part of the name.
pub fn exact(name: &str) -> String {
    match !name.is_empty() && flattened(name) == name {
        true => code(name),
        false => code(&format!("{name:?}")),
    }
}

/// Fits one line of Markdown into a table, where a bar ends the cell even inside a code span.
pub fn cell(markdown: &str) -> String {
    markdown.replace('|', "\\|")
}

/// A correction of the guide, as a paragraph.
pub fn erratum(erratum: &Erratum) -> String {
    let reason = escape(&erratum.reason);
    match &erratum.printed {
        Some(printed) => format!(
            "Differs from the guide, which prints {}. {reason}",
            code(printed)
        ),
        None => format!("Differs from the guide. {reason}"),
    }
}

/// A sentence that names the guide's tables, if there are any.
pub fn tables(numbers: &[u32]) -> Option<String> {
    let listed: Vec<String> = numbers.iter().map(u32::to_string).collect();
    match listed.as_slice() {
        [] => None,
        [table] => Some(format!("Guide table {table}.")),
        _ => Some(format!("Guide tables {}.", listed.join(", "))),
    }
}

/// Collapses whitespace, and escapes invisible characters, some of which rustc refuses.
fn flattened(text: &str) -> String {
    let mut flat = String::new();
    for c in text
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .chars()
    {
        if is_invisible(c) {
            flat.extend(c.escape_unicode());
        } else {
            flat.push(c);
        }
    }
    flat
}

/// The content of a span in single backticks at the start of `rest`, and what follows it.
fn span<'a>(before: &str, rest: &'a str) -> Option<(&'a str, &'a str)> {
    let (code, after) = rest.strip_prefix('`')?.split_once('`')?;
    let is_in_longer_run = before.ends_with('`') || after.starts_with('`');
    let is_tight = !code.is_empty() && code.trim() == code;
    (is_tight && !is_in_longer_run).then_some((code, after))
}

/// A web address at the start of `rest`, and what follows it. rustdoc warns of a bare one.
fn url(rest: &str) -> Option<(&str, &str)> {
    if !rest.starts_with("http://") && !rest.starts_with("https://") {
        return None;
    }
    let word = rest.split([' ', '`']).next()?;
    Some(rest.split_at(word.trim_end_matches(['.', ',', ';', ')', '>', '"']).len()))
}

fn is_markup(before: &str, c: char, after: &str) -> bool {
    match c {
        '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '~' | '$' => true,
        '_' => {
            !(before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric))
        }
        '&' => !after.starts_with(' '),
        '#' => before.is_empty() || !after.starts_with(char::is_alphanumeric),
        '+' | '=' => before.is_empty(),
        // rustdoc turns two hyphens into a dash.
        '-' => before.is_empty() || before.ends_with('-'),
        '.' | ')' => {
            let ends_word = after.is_empty() || after.starts_with(' ');
            ends_word && !before.is_empty() && before.bytes().all(|it| it.is_ascii_digit())
        }
        _ => false,
    }
}

/// One effect of a call and the case in which it holds, as an item of a Markdown list.
pub(super) fn effect(api: &Api, operation: &Operation, effect: &Effect) -> String {
    format!("- {}", line(&operation.effect_in_words(api, effect)))
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

    use super::*;

    /// What a reader sees, with code in `«»`. Any other markup fails the test.
    fn shown(markdown: &str) -> String {
        let options = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_MATH;
        let shown = Parser::new_ext(markdown, options).map(|event| match event {
            Event::Text(text) => text.to_string(),
            Event::Code(code) => format!("«{code}»"),
            Event::Start(Tag::Paragraph) => String::new(),
            Event::End(TagEnd::Paragraph) => "\n".to_owned(),
            markup => panic!("{markdown:?} holds {markup:?}"),
        });
        shown.collect::<String>().trim_end().to_owned()
    }

    #[test]
    fn markup_is_shown_as_text() {
        let cases = [
            ("one\n\n    let x = 1;", "one\nlet x = 1;"),
            ("```\npanic!()\n```", "``` panic!() ```"),
            ("<id> [0] */ a|b &amp;", "<id> [0] */ a|b &amp;"),
            ("- a\n\n1. b\n\n# c\n\n> d", "- a\n1. b\n# c\n> d"),
            ("a | b\n--- | ---", "a | b --- | ---"),
            ("set `a<b>` or `c", "set «a<b>» or `c"),
            ("see https://a.example/x_y.", "see «https://a.example/x_y»."),
            ("a\u{202e}b\0", "a\\u{202e}b\\u{0}"),
        ];
        for (text, expected) in cases {
            assert_eq!(shown(&escape(text)), expected);
        }
    }

    #[test]
    fn plain_sentences_are_left_alone() {
        let text = "Version 8.3 (or later) of read_only R & D, non-stop.";
        assert_eq!(escape(text), text);
    }

    #[test]
    fn random_text_loses_only_backticks_and_spacing() {
        let pieces: Vec<&str> =
            "` ` `` * _ [ ] ( ) < > ! # - + = ~ $ & ; | \\ . : ^ 1 a é http://x"
                .split(' ')
                .chain([" ", " ", "\n", "\n\n", "\t", "    ", "\r"])
                .collect();
        let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || "`«»".contains(c), "");
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..10))
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect();
            assert_eq!(bare(&shown(&escape(&text))), bare(&text), "{text:?}");
        }
    }

    #[test]
    fn any_name_fits_a_code_span() {
        for name in ["<", "a`b", "`", "``x", "a\\"] {
            assert_eq!(shown(&format!("a {}", code(name))), format!("a «{name}»"));
        }
    }

    #[test]
    fn bars_do_not_end_a_cell() {
        let table = format!("|h|\n|-|\n|{}|", cell(&line("a|b `c|d`")));
        let events: Vec<_> = Parser::new_ext(&table, Options::ENABLE_TABLES).collect();
        assert!(events.contains(&Event::Code("c|d".into())), "{events:?}");
    }
}
