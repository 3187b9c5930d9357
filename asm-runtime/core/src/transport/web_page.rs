//! Distinguishes a web page from the API's own JSON and XML.

/// Elements that start a page, or the fragment of one that a proxy sends.
const HTML_ELEMENTS: [&str; 16] = [
    "html", "head", "body", "title", "meta", "script", "style", "form", "div", "span", "p", "h1",
    "h2", "a", "br", "center",
];

/// Whether a body is HTML. `start` is its beginning.
///
/// The content takes precedence over `Content-Type`, because some servers label JSON as `text/html`,
/// and pages as JSON.
pub(super) fn is_web_page(content_type: Option<&str>, start: &str) -> bool {
    let is_html = |name: &str| HTML_ELEMENTS.iter().any(|it| it.eq_ignore_ascii_case(name));
    let start = start.trim_start();
    let has_doctype = (start.get(..14)).is_some_and(|it| it.eq_ignore_ascii_case("<!doctype html"));
    let is_labelled =
        |label| content_type.is_some_and(|it| it.to_ascii_lowercase().contains(label));
    match root_element(start) {
        _ if has_doctype => true,
        Some(root) if root.eq_ignore_ascii_case("html") => true,
        Some(root) if is_labelled("html") || !is_labelled("xml") => is_html(root),
        _ if start.starts_with(['{', '[', '"']) => false,
        _ if !is_labelled("html") => false,
        _ => start.split('<').skip(1).map(tag_name).any(is_html) || is_prose(start),
    }
}

/// Whether text without markup is prose, and not a scalar, a table or binary data.
fn is_prose(text: &str) -> bool {
    let is_in_scalar = |c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || "_-.".contains(c);
    let is_scalar =
        text.trim_end().chars().all(is_in_scalar) || text.trim_end().parse::<bool>().is_ok();
    let is_table =
        (text.split_once('\n')).is_some_and(|(row, _)| row.contains(',') && !row.contains(", "));
    !is_scalar && !is_table && !text.contains(['\0', char::REPLACEMENT_CHARACTER])
}

/// Whether a page asks for a password.
pub(super) fn is_sign_in_page(page: &str) -> bool {
    let page = page.to_ascii_lowercase().replace(['"', '\'', ' '], "");
    page.contains("type=password")
}

/// The page's title, which errors show instead of its markup.
pub(super) fn title(page: &str) -> Option<&str> {
    let lower = page.to_ascii_lowercase();
    let start = lower.find("<title>")? + "<title>".len();
    let length = lower[start..].find("</title")?;
    Some(page[start..start + length].trim()).filter(|title| !title.is_empty())
}

/// The name of the first element, without its prefix, if `text` starts like XML or HTML.
pub(crate) fn root_element(text: &str) -> Option<&str> {
    let mut rest = text.trim_start().strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        let end = if rest.starts_with("!--") { "-->" } else { ">" };
        rest = rest.split_once(end)?.1.trim_start().strip_prefix('<')?;
    }
    tag_name(rest).rsplit(':').next()
}

fn tag_name(after_bracket: &str) -> &str {
    let is_end = |c: char| c.is_whitespace() || matches!(c, '>' | '/');
    after_bracket.split(is_end).next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_are_recognised_under_any_label() {
        for (label, body) in [
            ("text/html", "\n<!DOCTYPE HTML PUBLIC \"x\">"),
            ("application/json", "<HTML lang=en>"),
            (
                "application/xml",
                "<?xml version='1.0'?><!-- a > b --><html xmlns='x'>",
            ),
            ("text/plain", "<script>location='/login'</script>"),
            ("text/html", "Please <a href='/login'>sign in</a>"),
            ("text/html", "Sorry, your session has expired\n"),
        ] {
            assert!(is_web_page(Some(label), body), "{body}");
        }
    }

    #[test]
    fn data_is_no_page_whatever_its_label() {
        for (label, body) in [
            ("text/html", r#"{"message":"<p>Done</p>"}"#),
            ("text/html", "<Network><title>a</title></Network>"),
            ("text/html", "name,vlan\nlab,<4"),
            ("text/html", ""),
            ("text/html", "42"),
            ("application/xml", "<title>An element of the API</title>"),
        ] {
            assert!(!is_web_page(Some(label), body), "{body}");
        }
    }
}
