//! The media types in which a body is offered.

use super::Context;
use crate::import::document::Node;
use crate::import::draft::Type;
use crate::import::types::Shape;
use crate::spec::{MULTIPART, URLENCODED};

pub(super) const JSON: &str = "application/json";
pub(super) const OCTETS: &str = "application/octet-stream";

/// From the most to the least preferred.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Encoding {
    Json,
    Form,
    Multipart,
    Xml,
    Text,
    Bytes,
}

pub(super) struct Media<'a> {
    /// In lower case, without parameters. It may hold `*`.
    pub name: String,
    /// Such as `;version=2`. It lacks those that the client chooses, such as `charset`.
    pub parameters: String,
    /// Whether it names a character set other than UTF-8, which is all that the client writes.
    pub is_in_other_charset: bool,
    pub encoding: Encoding,
    pub schema: Option<Node<'a>>,
    pub node: Node<'a>,
}

impl Media<'_> {
    pub fn full_name(&self) -> String {
        format!("{}{}", self.name, self.parameters)
    }

    /// The `Accept` header for a reply of this type, if the usual one does not ask for it.
    pub fn accept(&self) -> Option<String> {
        let is_other_json = self.encoding == Encoding::Json && self.name != JSON;
        let is_unusual = is_other_json || !self.parameters.is_empty();
        (is_unusual && !self.name.contains('*')).then(|| self.full_name())
    }
}

impl<'a> Context<'a, '_> {
    /// What a request body or a reply offers, best first. `swagger_key` is `consumes` or `produces`.
    pub(super) fn offers(&mut self, holder: Node<'a>, swagger_key: &str) -> Vec<Media<'a>> {
        let mut offers = Vec::new();
        for (name, node) in holder.entries_of("content") {
            let node = self.document.resolve(node).unwrap_or(node);
            // Sloppy documents leave out the level `schema`.
            let is_schema = node.has("type") || node.has("properties");
            offers.push(self.media(name, node.get("schema").or(is_schema.then_some(node)), node));
        }
        if let Some(schema) = holder.get("schema").filter(|_| offers.is_empty()) {
            let names = self.swagger_media_types(swagger_key);
            for name in if names.is_empty() { vec![JSON] } else { names } {
                offers.push(self.media(name, Some(schema), holder));
            }
        }
        // The caller takes up the one that it converts, and reports the others.
        (offers.iter().filter_map(|offer| offer.schema)).for_each(|schema| schema.set_aside(true));
        if swagger_key == "consumes" {
            // A string that may be sent as anything is the content of a file.
            for offer in offers
                .iter_mut()
                .filter(|it| it.name.ends_with("/*") && it.encoding == Encoding::Json)
            {
                let shape = offer.schema.map(|it| self.types.expand(it).1);
                if matches!(shape, Some(Shape::Plain(Type::String))) {
                    offer.encoding = Encoding::Bytes;
                }
            }
        }
        offers.sort_by_key(|it| {
            (
                it.encoding,
                it.schema.is_none(),
                it.name != JSON,
                it.name.contains('*'),
                !it.parameters.is_empty(),
            )
        });
        offers
    }

    pub(super) fn swagger_media_types(&self, key: &str) -> Vec<&'a str> {
        let holder = [self.source.node, self.document.root()]
            .into_iter()
            .find(|it| it.has(key));
        holder
            .into_iter()
            .flat_map(|it| it.items_of(key))
            .filter_map(Node::text)
            .collect()
    }

    /// The media type of the file that `produces` promises, for a Swagger 2.0 reply that has no schema.
    /// With it comes the `Accept` header, if the usual one would not do.
    pub(super) fn produced_file(&mut self) -> Option<(String, Option<String>)> {
        let node = self.source.node;
        let names = self.swagger_media_types("produces").into_iter();
        let offers: Vec<Media<'a>> = names.map(|it| self.media(it, None, node)).collect();
        let is_file = |it: &Media<'a>| {
            it.encoding == Encoding::Bytes && it.name != "*/*" && !it.name.ends_with("xml")
        };
        match &offers[..] {
            [only] if is_file(only) && !only.name.contains('*') => {
                Some((only.name.clone(), only.accept()))
            }
            // The document's own list is for every operation, so a file in it says little about this one.
            _ if !node.has("produces") && !offers.iter().all(is_file) => None,
            _ => offers.iter().any(is_file).then(|| ("*/*".to_owned(), None)),
        }
    }

    fn media(&mut self, name: &str, schema: Option<Node<'a>>, node: Node<'a>) -> Media<'a> {
        let parameters = parameters(name);
        let folded = name.to_ascii_lowercase().replace(['-', '"', ' '], "");
        let is_in_other_charset = folded.contains("charset=") && !folded.contains("charset=utf8");
        let name = name
            .split([';', ','])
            .next()
            .unwrap_or_default()
            .trim()
            .to_ascii_lowercase();
        let is_token = |it: &str| {
            !it.is_empty()
                && it
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "*+-._".contains(c))
        };
        let name = match name.split_once('/') {
            Some((kind, subtype)) if is_token(kind) && is_token(subtype) => name,
            _ => {
                self.document.findings.warn(
                    node,
                    format!("`{name}` is not a media type, and is read as `*/*`"),
                );
                "*/*".to_owned()
            }
        };
        let shape = schema.map(|it| self.types.expand(it).1);
        let is_typed = !matches!(shape, None | Some(Shape::Plain(Type::Any)));
        let is_string = matches!(shape, Some(Shape::Plain(Type::String)));
        let subtype = name.split(['/', '+']).skip(1);
        let is = |format: &str| subtype.clone().any(|it| it == format);
        let encoding = match name.as_str() {
            _ if matches!(shape, Some(Shape::Plain(Type::Bytes))) => Encoding::Bytes,
            _ if is("json") => Encoding::Json,
            URLENCODED => Encoding::Form,
            MULTIPART => Encoding::Multipart,
            _ if is("xml") && is_typed && !is_string => Encoding::Xml,
            // Spring writes `*/*` for whatever it serializes, which is JSON.
            "*/*" | "application/*" if is_typed => Encoding::Json,
            // These are files or have no end, so they are streamed.
            "text/csv" | "text/event-stream" => Encoding::Bytes,
            _ if name.starts_with("text/") || is("xml") && is_string => Encoding::Text,
            _ => Encoding::Bytes,
        };
        Media {
            name,
            parameters,
            is_in_other_charset,
            encoding,
            schema,
            node,
        }
    }

    /// Reports the offers that the client does not use.
    pub(super) fn report_unused(&self, offers: &[Media<'a>], what: &str) {
        let Some((chosen, others)) = offers.split_first() else {
            return;
        };
        let mut names: Vec<String> = others
            .iter()
            .map(Media::full_name)
            .filter(|it| *it != chosen.full_name())
            .collect();
        names.dedup();
        if !names.is_empty() {
            let message = format!(
                "{what} is imported as `{}`, and not as `{}`",
                chosen.full_name(),
                names.join("` or `")
            );
            self.document.findings.warn(chosen.node, message);
        }
    }

    /// Reports a schema that describes a structure, for a body that the client cannot encode or decode.
    pub(super) fn report_raw(&mut self, media: &Media<'a>) {
        let shape = media.schema.map(|it| self.types.expand(it).1);
        if matches!(shape, Some(Shape::Object | Shape::List | Shape::Choice(_))) {
            let message = format!(
                "the client has no codec for `{}`, so this body is passed as it is",
                media.name
            );
            self.document.findings.loosen(media.node, message);
        }
    }
}

fn parameters(media_type: &str) -> String {
    let is_kept = |parameter: &&str| {
        let is_printable = parameter.chars().all(|c| c == ' ' || c.is_ascii_graphic());
        parameter.split_once('=').is_some_and(|(key, _)| {
            let key = key.trim().to_ascii_lowercase();
            is_printable && !["boundary", "charset", "q"].contains(&key.as_str())
        })
    };
    // A comma starts another media type, unless it is in quotes.
    let mut in_quotes = false;
    let mut listed = media_type.split(|c| {
        in_quotes ^= c == '"';
        c == ',' && !in_quotes
    });
    let all = listed.next().unwrap_or_default().split(';').skip(1);
    all.map(str::trim)
        .filter(is_kept)
        .flat_map(|it| [";", it])
        .collect()
}
