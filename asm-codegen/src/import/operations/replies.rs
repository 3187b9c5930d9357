//! What an operation returns, and its errors.

use indexmap::IndexSet;

use super::media::{Encoding, JSON, Media};
use super::streams::Stream;
use super::{Context, examples};
use crate::import::document::{Node, is_same};
use crate::import::draft::{Content, Replies, Type};
use crate::import::types::{Hint, Shape};
use crate::import::{naming, prose};
use crate::spec::{Format, Method};

/// What one status of success comes with.
#[derive(Clone, Default, PartialEq)]
struct Reply {
    ty: Option<Type>,
    media_type: Option<String>,
    format: Option<Format>,
    accept: Option<String>,
    may_be_null: bool,
    stream: Option<Stream>,
}

impl<'a> Context<'a, '_> {
    pub(super) fn replies(&mut self) -> Replies {
        let listed = self.listed_replies();
        let mut replies = Replies::default();
        let has_success = listed
            .iter()
            .any(|it| it.0.starts_with(['1', '2', '3']) && it.0 != "304");
        let mut successes = Vec::new();
        for (status, node) in &listed {
            if let Ok(code) = status.parse() {
                replies.statuses.insert(
                    code,
                    node.and_then(prose::description).map(|it| prose::line(&it)),
                );
            }
            // `default` describes success only where nothing else does, and then not if errors share its schema.
            let is_success = status.starts_with('2')
                || status == "default"
                    && !has_success
                    && !self.describes_error(*node)
                    && !is_error_too(*node, &listed);
            if is_success {
                let role = if successes.is_empty() {
                    "Response".to_owned()
                } else {
                    format!("Response{status}")
                };
                let reply = match node {
                    Some(node) => self.success(*node, &self.reply_hint(*node, &role)),
                    None => Reply {
                        ty: Some(Type::Loosened),
                        ..Reply::default()
                    },
                };
                if successes.is_empty() && self.types.is_edition_two() {
                    replies.example = node.and_then(|node| examples::of_reply(self.document, node));
                }
                let headers = node.and_then(|reply| reply.peek("headers"));
                let mut headers = headers.into_iter().flat_map(Node::peek_entries);
                replies.has_link_header |= headers.any(|it| it.0.eq_ignore_ascii_case("link"));
                successes.push((status.clone(), reply));
            } else if status.starts_with(['1', '3']) {
                node.iter().for_each(|reply| reply.set_aside(true));
            } else if let Some(ty) = node.and_then(|it| self.error(it, status)) {
                replies.errors.push((status.clone(), ty));
            }
        }
        if successes.iter().all(|it| it.1.ty.is_none())
            && let Some((_, reply)) = successes
                .iter_mut()
                .find(|it| it.0 != "204" && it.0 != "205")
            && let Some((media_type, accept)) = self.produced_file()
        {
            reply.ty = Some(Type::Bytes);
            reply.media_type = Some(media_type);
            reply.accept = accept;
        }
        self.report_unusual(&listed, successes.is_empty());
        if self.source.method == Method::Head {
            replies.errors.clear();
        } else if successes.is_empty() && self.source.method == Method::Get {
            // Whatever comes, perhaps at the end of a redirect, is handed to the caller.
            replies
                .successes
                .push(("200".to_owned(), Some(Type::Bytes)));
            replies.media_type = Some("*/*".to_owned());
        } else {
            self.merge(successes, &mut replies);
        }
        if self.source.method == Method::Get
            && matches!(&replies.successes[..], [(status, None)] if status != "204")
        {
            if self.types.is_edition_two() {
                replies.successes[0].1 = Some(Type::Bytes);
                replies.media_type = Some("*/*".to_owned());
                replies.accept = Some("*/*".to_owned());
            } else {
                let message = "this GET describes no body, so the call returns nothing; if a body does come, add `returns: any`";
                self.document
                    .findings
                    .warn(self.source.node.key("responses"), message);
            }
        }
        replies
    }

    /// Edition 2 makes a documented 304 a variant of the reply. A download or a stream cannot be one.
    pub(super) fn add_not_modified(&self, replies: &mut Replies) {
        let is_download = replies.stream.is_some()
            || (replies.successes.iter()).any(|(_, ty)| *ty == Some(Type::Bytes));
        if !self.types.is_edition_two() || !replies.statuses.contains_key(&304) || is_download {
            return;
        }
        // One entry stands for all statuses of success, which must now be listed.
        if replies.successes.len() < 2 {
            let ty = replies.successes.pop().and_then(|(_, ty)| ty);
            let codes = replies
                .statuses
                .keys()
                .filter(|code| (200..300).contains(*code));
            let entry = |code: &u16| {
                (
                    code.to_string(),
                    ty.clone().filter(|_| !matches!(code, 204 | 205)),
                )
            };
            replies.successes = codes.map(entry).collect();
            if replies.successes.is_empty() {
                replies.successes.push(entry(&200));
            }
        }
        replies.successes.push(("304".to_owned(), None));
    }

    /// Whether a `default` reply says that it is an error.
    ///
    /// Edition 2 reads only the first sentence, which says what the reply is, and the name of its schema.
    fn describes_error(&self, default: Option<Node<'a>>) -> bool {
        let says_error = |text: &str| text.to_lowercase().contains("error");
        let Some((default, text)) =
            default.and_then(|node| Some((node, node.text_of("description")?)))
        else {
            return false;
        };
        if !says_error(text) || !self.types.is_edition_two() {
            return says_error(text);
        }
        let offers = default
            .peek("content")
            .into_iter()
            .flat_map(Node::peek_entries);
        let holders = offers.map(|(_, offer)| offer).chain([default]);
        let mut names = holders.filter_map(|holder| holder.peek("schema")?.peek("$ref")?.text());
        text.split(". ").next().is_some_and(says_error)
            || names.any(|name| says_error(name) || name.contains("Problem"))
    }

    /// Each status, range or `default` with its reply, which is absent if its reference is broken.
    fn listed_replies(&self) -> Vec<(String, Option<Node<'a>>)> {
        let responses = self
            .source
            .node
            .get("responses")
            .and_then(|it| self.document.resolve(it));
        let mut listed: Vec<(String, _)> = Vec::new();
        for (key, node) in responses
            .into_iter()
            .flat_map(Node::entries)
            .filter(|it| !it.0.starts_with("x-"))
        {
            let status = key
                .trim()
                .to_ascii_uppercase()
                .replace("DEFAULT", "default");
            let is_status = matches!(
                status.as_bytes(),
                [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'X', b'X']
            );
            if (is_status || status == "default") && !listed.iter().any(|it| it.0 == status) {
                listed.push((status, self.document.resolve(node)));
            } else {
                self.document.findings.loosen(
                    node,
                    format!("`{key}` is not a status of its own, so this reply is not imported"),
                );
            }
        }
        listed.sort_by(|a, b| a.0.cmp(&b.0));
        listed
    }

    fn report_unusual(&self, listed: &[(String, Option<Node<'a>>)], lacks_success: bool) {
        let (findings, node) = (&self.document.findings, self.source.node);
        let at = node.key("responses");
        if listed.iter().any(|it| it.0 == "101") || node.has("x-dropshot-websocket") {
            findings.loosen(at, "this operation upgrades the connection, as to a WebSocket, which the client cannot do");
        } else if lacks_success && listed.iter().any(|it| it.0.starts_with('3')) {
            if !matches!(self.source.method, Method::Get | Method::Head) {
                let message = "the only success of this operation is a redirect, which the client follows only for GET and HEAD; the call will report it as an error";
                findings.warn(at, message);
            }
        } else if lacks_success {
            findings.warn(at, "this operation describes no reply of success");
        }
    }

    /// A reply among the components belongs to no one operation, so it gives its schema its own name.
    fn reply_hint(&self, reply: Node<'a>, role: &str) -> Hint {
        let components = self.document.components("responses", "responses");
        let Some((name, _)) = components.into_iter().find(|it| it.1 == reply) else {
            return self.hint.child(role);
        };
        let name = naming::camel(name);
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            Hint {
                component: Some(name.clone()),
                ..Hint::of(name, "Response")
            }
        } else {
            Hint::of("Response".to_owned(), &name)
        }
    }

    fn success(&mut self, node: Node<'a>, hint: &Hint) -> Reply {
        let mut offers = self.offers(node, "produces");
        let stream = self.take_stream(&mut offers, hint);
        if offers.is_empty() && stream.is_some() {
            return Reply {
                ty: Some(Type::Any),
                stream,
                ..Reply::default()
            };
        }
        self.other_forms.keep_stream(stream);
        for offer in offers
            .iter_mut()
            .filter(|it| matches!(it.encoding, Encoding::Form | Encoding::Multipart))
        {
            offer.encoding = Encoding::Bytes;
        }
        offers.sort_by_key(|it| it.encoding);
        let text = self.text_beside_json(&offers).map(|at| offers.remove(at));
        self.take_downloads(&mut offers);
        self.report_unused(&offers, "the reply");
        let Some(media) = offers.first() else {
            return Reply::default();
        };
        let format = match media.encoding {
            Encoding::Json => Format::Json,
            Encoding::Xml => Format::Xml,
            encoding => {
                self.report_raw(media);
                let is_exact =
                    !media.name.contains('*') && offers.iter().all(|it| it.name == media.name);
                let is_text = offers.iter().all(|it| it.encoding == Encoding::Text)
                    && encoding == Encoding::Text;
                return Reply {
                    ty: Some(if is_text { Type::String } else { Type::Bytes }),
                    media_type: Some(if is_exact {
                        media.name.clone()
                    } else {
                        "*/*".to_owned()
                    }),
                    accept: media.accept().filter(|_| is_exact),
                    ..Reply::default()
                };
            }
        };
        let ty = self.body_type(media, hint);
        let is_union = matches!(self.types.content(&ty), Some(Content::Union(_)));
        let is_nullable =
            !ty.is_untyped() && (media.schema).is_some_and(|schema| self.types.is_nullable(schema));
        let may_be_null = is_nullable && self.types.is_edition_two();
        if is_nullable && !may_be_null && !is_union {
            let message = "this reply may be null, which the call reports as an error";
            self.document.findings.loosen(media.node, message);
        }
        let mut ty = self.types.with_example(ty, self.example(media), hint);
        if text.is_some() && !ty.is_untyped() && ty != Type::String {
            ty = self.types.either(
                media.node,
                [("json", ty), ("text", Type::String)],
                &hint.child("OrText"),
            );
        }
        Reply {
            ty: Some(ty),
            media_type: None,
            format: Some(format),
            accept: media.accept(),
            may_be_null,
            stream: None,
        }
    }

    /// The position of an offer of plain text. ASP.NET lists `text/plain` with the JSON's schema, which is none.
    fn text_beside_json(&mut self, offers: &[Media<'a>]) -> Option<usize> {
        offers.first().filter(|it| it.encoding == Encoding::Json)?;
        offers.iter().position(|it| {
            let is_string = |schema| {
                matches!(
                    self.types.expand(schema).1,
                    Shape::Plain(Type::String | Type::Any)
                )
            };
            it.name == "text/plain" && it.schema.is_none_or(is_string)
        })
    }

    fn example(&self, media: &Media<'a>) -> Option<Node<'a>> {
        let named = media
            .node
            .entries_of("examples")
            .next()
            .and_then(|(name, node)| {
                // Swagger 2.0 has the example itself under its media type.
                let target = node
                    .get("$ref")
                    .and_then(|it| self.document.target(it).ok());
                if name.contains('/') {
                    Some(node)
                } else {
                    target.unwrap_or(node).get("value")
                }
            });
        (media.node.get("example").or(named)).or_else(|| media.schema?.get("example"))
    }

    fn body_type(&mut self, media: &Media<'a>, hint: &Hint) -> Type {
        let ty = media
            .schema
            .map_or(Type::Any, |it| self.types.convert(it, hint));
        ty.into_plain_text()
    }

    /// The type of an error's body. One that has no structure is left to the error's own text.
    fn error(&mut self, node: Node<'a>, status: &str) -> Option<Type> {
        let offers = self.offers(node, "produces");
        let media = offers
            .iter()
            .find(|it| matches!(it.encoding, Encoding::Json | Encoding::Xml))?;
        let role = format!("Error{}", status.replace("default", ""));
        let ty = self.body_type(media, &self.reply_hint(node, &role));
        matches!(ty.innermost(), Type::Defined(_)).then_some(ty)
    }

    /// One type if every status has the same, and otherwise one for each.
    fn merge(&self, mut successes: Vec<(String, Reply)>, replies: &mut Replies) {
        for (_, reply) in successes
            .iter_mut()
            .filter(|it| it.0 == "204" || it.0 == "205")
        {
            *reply = Reply::default();
        }
        if let Some(position) = successes
            .iter()
            .position(|(_, reply)| reply.stream.is_some())
        {
            let (_, reply) = successes.swap_remove(position);
            if successes
                .iter()
                .any(|(_, other)| other.ty.is_some() && other.stream != reply.stream)
            {
                let message = "one status gives a stream and another something else; each is read as that stream";
                self.document
                    .findings
                    .loosen(self.source.node.key("responses"), message);
            }
            return reply
                .stream
                .into_iter()
                .for_each(|stream| stream.put_into(replies));
        }
        // A spec gives types to single statuses, so the range stands for the first that has none.
        if let [others @ .., (status, range)] = &mut successes[..]
            && status == "2XX"
            && !others.is_empty()
        {
            let free = (200..300)
                .map(|it| it.to_string())
                .find(|code| others.iter().all(|it| it.0 != *code));
            match free.filter(|_| others.iter().all(|it| it.1 != *range)) {
                Some(code) => {
                    let message = format!(
                        "a spec has no type for a range of statuses, so that of `2XX` is given to {code}"
                    );
                    self.document
                        .findings
                        .loosen(self.source.node.key("responses"), message);
                    *status = code;
                }
                None => drop(successes.pop()),
            }
        }
        let download = successes.iter().position(|it| it.1.ty == Some(Type::Bytes));
        if let Some(at) = download {
            let download = successes.swap_remove(at);
            if successes
                .iter()
                .any(|it| it.1.ty.as_ref().is_some_and(|ty| *ty != Type::Bytes))
            {
                let message =
                    "one status gives a file and another a typed body; each is read as a file";
                self.document
                    .findings
                    .loosen(self.source.node.key("responses"), message);
            }
            successes = vec![download];
        }
        replies.may_be_null = successes.iter().any(|(_, reply)| reply.may_be_null);
        replies.accept = accept(&successes);
        if successes.iter().all(|it| it.1.ty == successes[0].1.ty) {
            successes.truncate(1);
            replies.media_type = successes.first().and_then(|it| it.1.media_type.clone());
        }
        replies.format = successes.iter().find_map(|it| it.1.format);
        replies.successes = successes
            .into_iter()
            .map(|(status, reply)| (status, reply.ty))
            .collect();
    }
}

fn is_error_too(default: Option<Node<'_>>, listed: &[(String, Option<Node<'_>>)]) -> bool {
    fn body(node: Node<'_>) -> Option<Node<'_>> {
        node.get("content").or(node.get("schema"))
    }
    let errors = listed.iter().filter(|it| it.0.starts_with(['4', '5']));
    let mut bodies = errors.filter_map(|it| body(it.1?));
    default
        .and_then(body)
        .is_some_and(|own| bodies.any(|other| is_same(own, other)))
}

/// The `Accept` header that covers every status, if one of them has an unusual type.
fn accept(successes: &[(String, Reply)]) -> Option<String> {
    let replies = || successes.iter().map(|(_, reply)| reply);
    replies().find(|reply| reply.accept.is_some())?;
    let names = replies().filter_map(|reply| {
        let usual = reply.format.map(|format| match format {
            Format::Json => JSON,
            Format::Xml => "application/xml",
        });
        reply
            .accept
            .as_deref()
            .or(reply.media_type.as_deref())
            .or(usual)
    });
    Some(Vec::from_iter(IndexSet::<&str>::from_iter(names)).join(", "))
}
