//! The further forms of an operation: a reply that also comes as a file or a stream, or a body that also goes as multipart.
//!
//! Each becomes an operation of its own. They are made last, so that they take no name from another.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::media::{Encoding, Media};
use super::streams::Stream;
use super::{Context, Source};
use crate::import::document::Document;
use crate::import::draft::{Content, Location, Operation, Parameter, Replies, Scheme, Type};
use crate::import::naming::{self, Scope};
use crate::import::prose;
use crate::import::types::{Hint, Shape, Types};

/// A method's name has at most 40 characters, and this leaves room for a number.
const LONGEST_NAME: usize = 37;
const LONGEST_ENDING: usize = 16;

#[derive(Default)]
pub(super) struct OtherForms<'a> {
    /// The media types in which the reply can be downloaded.
    downloads: Vec<String>,
    /// The parameters of a download, which include those that paging would set.
    unpaged: Vec<Parameter>,
    multipart: Option<Media<'a>>,
    stream: Option<Stream>,
}

impl OtherForms<'_> {
    pub fn keep_unpaged(&mut self, parameters: &[Parameter]) {
        if !self.downloads.is_empty() || self.stream.is_some() {
            self.unpaged = parameters.to_vec();
        }
    }

    pub fn keep_stream(&mut self, stream: Option<Stream>) {
        self.stream = self.stream.take().or(stream);
    }
}

impl<'a> Context<'a, '_> {
    /// Takes the files out of the offers of a reply that is read as a value.
    pub(super) fn take_downloads(&mut self, offers: &mut Vec<Media<'a>>) {
        if !offers
            .first()
            .is_some_and(|best| matches!(best.encoding, Encoding::Json | Encoding::Xml))
        {
            return;
        }
        // ASP.NET lists `text/plain` for any JSON, and the others are no more than another spelling of the value.
        let is_file = |offer: &mut Media<'a>| {
            matches!(offer.encoding, Encoding::Bytes | Encoding::Text)
                && !["text/plain", "*/*", "application/*"].contains(&offer.name.as_str())
                && !offer.name.ends_with("/xml")
                && !offer.name.ends_with("urlencoded")
        };
        for offer in offers.extract_if(.., is_file) {
            if !self.other_forms.downloads.contains(&offer.name) {
                self.other_forms.downloads.push(offer.name);
            }
        }
    }

    /// Takes a multipart form out of the offers of a body that is sent in another way.
    pub(super) fn take_multipart(&mut self, offers: &mut Vec<Media<'a>>) {
        let position = offers
            .iter()
            .position(|offer| offer.encoding == Encoding::Multipart);
        if let Some(position) = position.filter(|position| *position > 0)
            && let Some(schema) = offers[position].schema
            && matches!(
                self.types.expand(schema).1,
                Shape::Object | Shape::Choice(_)
            )
        {
            self.other_forms.multipart = Some(offers.remove(position));
        }
    }

    fn as_multipart(&mut self, original: &Operation, media: &Media<'a>) -> Option<Operation> {
        let Some(mut fields) = self.fields(media) else {
            let message = "this form lists no fields, so the body is not imported as multipart";
            self.document.findings.warn(media.node, message);
            return None;
        };
        if !self.types.is_edition_two() {
            fields
                .iter_mut()
                .for_each(|field| field.ty = self.unnamed(&field.ty));
        }
        let mut form = other_form(
            original,
            "This form sends the body as `multipart/form-data`.",
        );
        form.body = self.form_body(true, &fields);
        form.parameters
            .retain(|parameter| parameter.location != Location::Form);
        form.parameters.extend(fields);
        Some(form)
    }

    /// The type with text in place of an enum, and `any` in place of another definition.
    fn unnamed(&self, ty: &Type) -> Type {
        let defined @ Type::Defined(_) = ty.innermost() else {
            return ty.clone();
        };
        let plain = match self.types.content(defined) {
            Some(Content::Enum(_)) => Type::String,
            _ => Type::Any,
        };
        ty.clone().replace(defined, plain)
    }
}

/// The operations, each followed by its further forms.
pub(super) fn add<'a>(
    document: &'a Document,
    auth: &IndexMap<String, Scheme>,
    types: &mut Types<'a>,
    originals: Vec<Operation>,
    found: Vec<(&Source<'a>, Hint, OtherForms<'a>)>,
) -> Vec<Operation> {
    let mut scopes: HashMap<String, Scope> = HashMap::new();
    for operation in &originals {
        let scope = scopes.entry(operation.resource.clone());
        scope
            .or_insert_with(Scope::of_operations)
            .claim(&operation.name);
    }
    // In edition 1, one more use of a type could change its name or its constructor, so a form uses none.
    let has_multipart = found.iter().any(|(.., forms)| forms.multipart.is_some());
    let mut copy = (has_multipart && !types.is_edition_two()).then(|| types.clone());
    let types = copy.as_mut().unwrap_or(types);
    let mut operations = Vec::new();
    for (original, (source, hint, forms)) in originals.into_iter().zip(found) {
        document.findings.enter(source.subject());
        let mut context = Context {
            document,
            types,
            auth,
            source,
            hint,
            other_forms: OtherForms::default(),
        };
        let multipart =
            (forms.multipart.as_ref()).and_then(|media| context.as_multipart(&original, media));
        let downloads = forms.downloads.iter().map(|media_type| {
            (
                ending(media_type),
                as_download(&original, media_type, &forms.unpaged),
            )
        });
        let stream = (forms.stream.clone()).map(|stream| {
            (
                ending(stream.media_type()),
                as_stream(&original, stream, &forms.unpaged),
            )
        });
        let others = Vec::from_iter(
            downloads
                .chain(stream)
                .chain(multipart.map(|form| ("multipart".to_owned(), form))),
        );
        let scope = scopes
            .entry(original.resource.clone())
            .or_insert_with(Scope::of_operations);
        operations.push(original);
        for (ending, mut form) in others {
            let name = format!(
                "{}_{ending}",
                shortened(&form.name, LONGEST_NAME - 1 - ending.len())
            );
            form.name = scope.claim_numbered(&name, |number| format!("{name}_{number}"));
            operations.push(form);
        }
    }
    operations
}

fn other_form(original: &Operation, note: &str) -> Operation {
    Operation {
        doc: prose::join([original.doc.clone(), Some(note.to_owned())]),
        is_other_form: true,
        ..original.clone()
    }
}

fn as_download(original: &Operation, media_type: &str, parameters: &[Parameter]) -> Operation {
    let note = format!("This form asks for `{media_type}`, and gives its bytes.");
    Operation {
        parameters: parameters.to_vec(),
        paging: None,
        replies: Replies {
            successes: vec![("200".to_owned(), Some(Type::Bytes))],
            media_type: Some(media_type.to_owned()),
            accept: Some(media_type.to_owned()),
            may_be_null: false,
            ..original.replies.clone()
        },
        ..other_form(original, &note)
    }
}

fn as_stream(original: &Operation, stream: Stream, parameters: &[Parameter]) -> Operation {
    let note = format!(
        "This form asks for `{}`, and gives each value as it arrives.",
        stream.media_type()
    );
    let mut form = Operation {
        parameters: parameters.to_vec(),
        paging: None,
        ..other_form(original, &note)
    };
    stream.put_into(&mut form.replies);
    form
}

/// `video/mp4` gives `as_mp4`, and `image/*` gives `as_image`.
fn ending(media_type: &str) -> String {
    let name = media_type.trim_end_matches("/*");
    let word = match name.rsplit(['/', '.']).next().unwrap_or_default() {
        "event-stream" => "events".to_owned(),
        "octet-stream" => "bytes".to_owned(),
        subtype => naming::snake(subtype.trim_start_matches("x-")),
    };
    shortened(&format!("as_{word}"), LONGEST_ENDING).to_owned()
}

/// The first words of a name that fit in `room`.
fn shortened(name: &str, room: usize) -> &str {
    let name = name.trim_end_matches('_');
    match name.get(..=room) {
        Some(start) => start
            .rsplit_once('_')
            .map_or(&start[..room], |(words, _)| words),
        None => name,
    }
}
