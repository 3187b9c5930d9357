//! Reads the next page's URL from `Link` headers (RFC 8288), and checks where a link leads.

use crate::call::{Call, Reply};

/// The next page's URL as the `Link` headers spell it.
pub(super) fn in_headers(reply: &Reply) -> Result<Option<String>, String> {
    let head = reply.head();
    for (_, header) in head.headers().filter(|(name, _)| *name == "link") {
        if let Some(target) = next_target(header).map_err(unusable)? {
            return Ok(Some(target.to_owned()));
        }
    }
    Ok(None)
}

/// Makes a link absolute, and takes the client's key out of it. It must stay on the client's host.
pub(super) fn resolved(call: &Call, reply: &Reply, target: &str) -> Result<String, String> {
    let url =
        (reply.url().join(target)).map_err(|error| unusable(&format!("is not a URL: {error}")))?;
    let link = call.without_key(url);
    let checked = call.clone().at_link(&link);
    checked.map(|_| link).map_err(|why| unusable(&why))
}

fn unusable(why: &str) -> String {
    format!("the link to the next page {why}")
}

/// The target in `<target>; rel="next"`. A target or a quoted value may hold commas and semicolons.
fn next_target(mut header: &str) -> Result<Option<&str>, &'static str> {
    loop {
        header = header.trim_start_matches([',', ' ', '\t']);
        let Some((target, rest)) = header.strip_prefix('<').and_then(|it| it.split_once('>'))
        else {
            // Taking this for the last page would silently cut the list short.
            return match header.to_ascii_lowercase().contains("next") {
                true => Err("is malformed: its URL must be between `<` and `>`"),
                false => Ok(None),
            };
        };
        let parameters = split_unquoted(rest, ',').next().unwrap_or_default();
        if split_unquoted(parameters, ';').any(is_next_relation) {
            return Ok(Some(target.trim()));
        }
        header = &rest[parameters.len()..];
    }
}

fn is_next_relation(parameter: &str) -> bool {
    parameter.split_once('=').is_some_and(|(name, value)| {
        let mut relations = value.trim().trim_matches(['"', '\'']).split_whitespace();
        name.trim().eq_ignore_ascii_case("rel")
            && relations.any(|it| it.eq_ignore_ascii_case("next"))
    })
}

fn split_unquoted(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.split(move |character| {
        is_quoted ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        character == separator && !is_quoted
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_next_link_is_found_among_others() {
        for (header, expected) in [
            (
                r#"<a>; rel="prev", <b?x=1,2;3>; rel="next""#,
                Some("b?x=1,2;3"),
            ),
            ("<b>;REL=Next", Some("b")),
            (r#"<b>; rel="last next""#, Some("b")),
            (
                r#"<a>; title="x\", <c>; rel=next"; rel=last, <b>; rel=next"#,
                Some("b"),
            ),
            (r#"<next>; rel="next-archive""#, None),
            ("", None),
        ] {
            assert_eq!(next_target(header), Ok(expected), "{header}");
        }
        assert!(next_target("/items?page=2; rel=next").is_err());
    }
}
