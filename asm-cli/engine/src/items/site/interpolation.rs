//! `${network:PXE}`, which stands in a text for the id of the network that is named PXE.

use asm_description::{Api, Resource};
use percent_encoding::percent_decode_str;

use crate::terminal::suggestion;

pub enum Piece {
    Text(String),
    Id(&'static Resource, String),
}

pub fn of(resource: &Resource, name: &str) -> String {
    let name = name.replace('%', "%25").replace('}', "%7D");
    format!("${{{}:{name}}}", resource.feature)
}

/// Adds a `$` to whatever would be read as a placeholder, such as a shell's `${name:-default}`.
pub fn escape(text: &str) -> String {
    let (mut escaped, mut rest) = (String::new(), text);
    while let Some((before, word, after)) = next_opening(rest) {
        escaped.extend([before, "$${", word, ":"]);
        rest = after;
    }
    escaped + rest
}

/// The inverse of [`of`] and [`escape`]. An error quotes no more than the resource's name.
pub fn parse(api: &'static Api, text: &str) -> Result<Vec<Piece>, String> {
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some((before, word, after)) = next_opening(rest) {
        if before.ends_with('$') {
            pieces.push(Piece::Text(format!("{before}{{{word}:")));
            rest = after;
            continue;
        }
        let named = || api.resources.iter().filter(|resource| resource.has_names());
        let Some(resource) = named().find(|resource| resource.feature == word) else {
            let advice = match suggestion(word, named().map(|resource| &*resource.feature)) {
                none if none.is_empty() => "; write `$${` where it is plain text".to_owned(),
                nearest => nearest,
            };
            return Err(format!("`${{{word}:…}}` names no kind of item{advice}"));
        };
        let (name, after) =
            (after.split_once('}')).ok_or(format!("`${{{word}:` lacks its `}}`"))?;
        let name = percent_decode_str(name).decode_utf8_lossy().into_owned();
        pieces.extend([Piece::Text(before.to_owned()), Piece::Id(resource, name)]);
        rest = after;
    }
    pieces.push(Piece::Text(rest.to_owned()));
    Ok(pieces)
}

/// Splits a text around its first `${word:`.
fn next_opening(text: &str) -> Option<(&str, &str, &str)> {
    text.match_indices("${").find_map(|(at, mark)| {
        let rest = &text[at + mark.len()..];
        let length =
            rest.find(|letter: char| !letter.is_ascii_alphabetic() && !"-_".contains(letter))?;
        let (word, after) = rest.split_at(length);
        Some((&text[..at], word, after.strip_prefix(':')?)).filter(|_| length > 0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::described::sample;

    fn resolved(text: &str) -> String {
        let pieces = parse(&sample().api, text).unwrap().into_iter();
        let shown = pieces.map(|piece| match piece {
            Piece::Text(text) => text,
            Piece::Id(_, name) => format!("<{name}>"),
        });
        shown.collect()
    }

    #[test]
    fn any_text_and_any_name_survive() {
        for text in [
            "${a:-b}",
            "$${network:x}",
            "$$${a:${b:c}}",
            "${",
            "${a}",
            "é${:}%7D$",
        ] {
            assert_eq!(resolved(&escape(text)), text);
            assert_eq!(
                resolved(&of(&sample().api.resources[0], text)),
                format!("<{text}>")
            );
        }
    }
}
