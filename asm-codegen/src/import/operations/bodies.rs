//! What an operation sends: a body, or the fields of a form.

use super::Context;
use super::media::{Encoding, JSON, Media, OCTETS};
use super::parameters::{Declared, sendable};
use crate::import::document::Node;
use crate::import::draft::{Body, Location, Parameter, Type};
use crate::import::naming::is_name;
use crate::import::prose;
use crate::import::types::Shape;
use crate::spec::{Format, MULTIPART, Method, URLENCODED};

impl<'a> Context<'a, '_> {
    /// Adds the fields of a form to `parameters`.
    pub(super) fn body(
        &mut self,
        declared: &Declared<'a>,
        parameters: &mut Vec<Parameter>,
    ) -> Body {
        let findings = &self.document.findings;
        let placed = |place: &'static str| {
            declared
                .iter()
                .filter(move |it| it.0.0 == place)
                .map(|it| *it.1)
        };
        let mut holders =
            (self.source.node.get("requestBody").into_iter()).chain(placed("body").map(|it| it.1));
        let Some(holder) = holders.next() else {
            let before = parameters.len();
            for (name, node) in placed("formdata") {
                parameters.push(self.parameter(Location::Form, name, node));
            }
            let names = self.swagger_media_types("consumes");
            let is_multipart = names.iter().any(|it| it.starts_with(MULTIPART))
                && !names.iter().any(|it| it.contains("urlencoded"));
            return self.form_body(is_multipart, &parameters[before..]);
        };
        for other in holders.chain(placed("formdata").map(|it| it.1)) {
            findings.loosen(
                other,
                "an operation has one body, so this parameter is not imported",
            );
        }
        let Some(holder) = self.document.resolve(holder) else {
            return self.typed_body(Type::Loosened, JSON, true);
        };
        let is_optional = !holder.is("required");
        let mut offers = self.offers(holder, "consumes");
        self.take_multipart(&mut offers);
        self.report_unused(&offers, "the body");
        let Some(media) = offers.first() else {
            findings.loosen(holder, "this body has no schema; `any` is used");
            return self.typed_body(Type::Loosened, JSON, is_optional);
        };
        if media.is_in_other_charset && media.encoding != Encoding::Bytes {
            let message = "this body names another charset, but is sent as UTF-8";
            findings.loosen(media.node, message);
        }
        if matches!(media.encoding, Encoding::Form | Encoding::Multipart)
            && let Some(fields) = self.fields(media)
        {
            if !media.parameters.is_empty() {
                findings.warn(
                    media.node,
                    format!("this form is sent without `{}`", media.parameters),
                );
            }
            let body = self.form_body(media.encoding == Encoding::Multipart, &fields);
            parameters.extend(fields);
            return body;
        }
        if matches!(media.encoding, Encoding::Form | Encoding::Multipart)
            && matches!(self.source.method, Method::Get | Method::Head)
            && self.types.is_edition_two()
        {
            findings.warn(media.node, "this form lists no fields, so no body is sent");
            return Body::default();
        }
        // Only the caller knows what a file of `image/*` is.
        if media.encoding == Encoding::Bytes && media.name.contains('*') {
            parameters.push(Parameter {
                doc: Some(format!(
                    "The media type of the body, within `{}`. `{OCTETS}` if unset.",
                    media.name
                )),
                ..Parameter::text(Location::Header, "Content-Type")
            });
        }
        self.whole_body(media, is_optional)
    }

    fn whole_body(&mut self, media: &Media<'a>, is_optional: bool) -> Body {
        let full_name = media.full_name();
        let exact = Some(full_name.as_str()).filter(|it| !it.contains('*'));
        if let (Encoding::Xml, Some(schema)) = (media.encoding, media.schema) {
            self.types.report_namespaces(schema);
        }
        let (ty, media_type) = match media.encoding {
            Encoding::Json | Encoding::Xml => {
                let hint = self.hint.child("Request");
                let ty = media
                    .schema
                    .map_or(Type::Any, |it| self.types.convert(it, &hint));
                (ty.into_plain_text(), exact.unwrap_or(JSON))
            }
            Encoding::Form | Encoding::Multipart => {
                let message = "this form lists no fields, so the caller must encode it";
                self.document.findings.loosen(media.node, message);
                (
                    if media.encoding == Encoding::Form {
                        Type::String
                    } else {
                        Type::Bytes
                    },
                    &*full_name,
                )
            }
            Encoding::Text if !media.name.contains("xml") => {
                self.report_raw(media);
                (Type::String, exact.unwrap_or("text/plain"))
            }
            Encoding::Text | Encoding::Bytes => {
                self.report_raw(media);
                (Type::Bytes, exact.unwrap_or(OCTETS))
            }
        };
        let mut body = self.typed_body(ty, media_type, is_optional);
        body.format = match media.encoding {
            Encoding::Json => Some(Format::Json),
            Encoding::Xml => Some(Format::Xml),
            _ => None,
        };
        body
    }

    fn typed_body(&self, ty: Type, media_type: &str, is_optional: bool) -> Body {
        let is_usual = media_type == JSON
            && ty != Type::Bytes
            && !matches!(self.source.method, Method::Get | Method::Head);
        Body {
            ty: Some(ty),
            media_type: (!is_usual).then(|| media_type.to_owned()),
            is_optional,
            format: None,
        }
    }

    pub(super) fn form_body(&self, is_multipart: bool, fields: &[Parameter]) -> Body {
        let has_file = fields.iter().any(|it| *it.ty.innermost() == Type::Bytes);
        let media_type = match self.source.method {
            _ if fields.is_empty() => None,
            Method::Get | Method::Head if !is_multipart && !has_file => Some(URLENCODED),
            _ => (is_multipart || has_file).then_some(MULTIPART),
        };
        Body {
            media_type: media_type.map(str::to_owned),
            ..Body::default()
        }
    }

    pub(super) fn fields(&mut self, media: &Media<'a>) -> Option<Vec<Parameter>> {
        let (schema, shape) = self.types.expand(media.schema?);
        if !matches!(shape, Shape::Object | Shape::Choice(_)) {
            return None;
        }
        media.schema?.set_aside(false);
        let is_multipart = media.encoding == Encoding::Multipart;
        let mut fields = Vec::new();
        for property in self.types.fields(&schema, &self.hint) {
            if !is_name(&property.wire) {
                self.document.findings.loosen(
                    schema.node,
                    "a field of this form has no usable name, and is not imported",
                );
                continue;
            }
            let part = schema.properties().get(&*property.wire).map(|it| it.node);
            let upload = part
                .filter(|_| is_multipart)
                .and_then(|it| self.types.upload(it));
            let (ty, stated) = upload.unwrap_or((property.ty, None));
            let mut field = Parameter {
                ty: sendable(ty, Location::Form),
                doc: property.doc,
                is_day: property.is_day,
                is_deprecated: property.is_deprecated,
                is_required: property.is_required && !property.is_read_only,
                ..Parameter::text(Location::Form, &property.wire)
            };
            let encoding = media
                .node
                .get("encoding")
                .and_then(|it| it.get(&field.wire));
            let content_type = encoding.and_then(|it| it.get("contentType"));
            let is_json = content_type
                .and_then(Node::text)
                .is_some_and(|it| it.contains("json"));
            let item = if let Type::List(item) = &field.ty {
                item
            } else {
                &field.ty
            };
            let is_object = matches!(item, Type::Map(_)) || self.types.model(item).is_some();
            if let Some(headers) = encoding.and_then(|encoding| encoding.get("headers")) {
                let message = format!("the part `{}` is sent without these headers", field.wire);
                self.document.findings.loosen(headers, message);
            }
            field.style = match encoding.filter(|it| it.has("style") || it.has("explode")) {
                Some(encoding) => self.style(&field, encoding),
                None if *item == Type::Bytes => None,
                // Each object of a list is a part of its own.
                None if is_multipart && is_object && *item != field.ty => Some("repeat"),
                None if is_json || is_object || is_multipart && !self.is_single(item) => {
                    Some("json")
                }
                None => None,
            };
            if is_multipart && let Some(at) = content_type.or(stated) {
                self.note_part_type(&mut field, at);
            }
            fields.push(field);
        }
        Some(fields).filter(|it| !it.is_empty())
    }

    /// A spec has no media type for a part of a form. The caller can give one to a file, but to nothing else.
    fn note_part_type(&self, field: &mut Parameter, at: Node<'a>) {
        let findings = &self.document.findings;
        let name = prose::line(at.text().unwrap_or_default());
        let (wire, shown) = (&field.wire, prose::code(&name));
        let is_json =
            field.style == Some("json") || field.style == Some("repeat") && name.contains("json");
        if *field.ty.innermost() == Type::Bytes {
            let note = (!name.is_empty() && name != OCTETS).then(|| {
                format!("The server expects {shown}: set it with the upload's `media_type`.")
            });
            field.doc = prose::join([field.doc.take(), note]);
        } else if is_json && !name.contains("json") {
            findings.loosen(
                at,
                format!("the part `{wire}` is sent as JSON, and not as {shown}"),
            );
        } else if !name.starts_with(if is_json { JSON } else { "text/plain" }) {
            findings.warn(at, format!("the part `{wire}` is not labelled as {shown}"));
        }
    }
}
