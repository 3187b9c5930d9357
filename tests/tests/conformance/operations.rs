//! Each call against replies scripted from the spec.

use asm_codegen::spec::{Mark, Operation, Resource, Segment, TypeRef};
use asm_generated::{Client, Error, ErrorKind, Format};
use asm_sim::{ApiKey, Reply, Request};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use percent_encoding::percent_decode_str;

use crate::example::{Example, FORMATS, Object};
use crate::generated::calls::CALLS;
use crate::glue::{CallCase, Sample};
use crate::inputs::{Inputs, whole};
use crate::rig::{Rig, case, format_of, media_type, reply_with};
use crate::source::{SPEC, assert_covered, operations, properties};

/// One operation in one format.
struct Trial<'a> {
    rig: &'a Rig,
    client: &'a Client,
    case: &'static CallCase,
    resource: &'static Resource,
    operation: &'static Operation,
    format: Format,
    name: String,
}

fn for_each_trial(check: impl Fn(&Trial)) {
    let rig = &Rig::new();
    for preferred in FORMATS {
        let client = &rig.client(preferred);
        for (key, resource, operation) in operations() {
            check(&Trial {
                rig,
                client,
                case: case(CALLS, &key),
                resource,
                operation,
                format: format_of(operation, preferred),
                name: format!("{key} in {preferred:?}"),
            });
        }
    }
}

impl Trial<'_> {
    fn call(&self, inputs: &Inputs, replies: &[Reply]) -> Result<Sample, Error> {
        self.rig.script(self.operation, replies);
        self.rig.call(self.client, self.case, inputs)
    }

    fn statuses(&self) -> impl Iterator<Item = u16> {
        self.operation.statuses.values().flatten().copied()
    }

    /// A reply of the operation's type, and what the call must make of it.
    fn success(&self, status: u16) -> (Reply, Sample) {
        let Some(ty) = &self.operation.returns else {
            return (Reply::new(status), Sample::Nothing);
        };
        let (body, result) = match (ty, &self.operation.items) {
            (TypeRef::Named(wrapper), Some(list)) => {
                let mut all = properties(&SPEC.models[wrapper]).into_iter();
                let items = whole(&all.find(|(wire, _)| wire == list).unwrap().1.ty);
                (
                    Example::Object(Object::holding(wrapper, list, items.clone())),
                    items,
                )
            }
            _ => (whole(ty), whole(ty)),
        };
        let reply = match ty {
            TypeRef::Bytes => Reply::new(status).body("application/octet-stream", body.to_text()),
            _ => reply_with(status, &body, self.format),
        };
        (reply, result.typed())
    }

    fn assert_request(&self, inputs: &Inputs) {
        let (name, route) = (&self.name, &self.operation.route);
        let outcome = self.call(inputs, &[self.success(200).0]);
        let request = self.rig.only_request(name);
        assert_eq!(request.method(), route.method.as_str(), "method of {name}");
        assert_eq!(segments(&request), self.segments(inputs), "path of {name}");
        assert_eq!(
            by_name(request.query()),
            by_name(&inputs.query),
            "query of {name}"
        );
        for (header, value) in &inputs.headers {
            assert_eq!(
                request.header(header),
                Some(value.as_str()),
                "{header} of {name}"
            );
        }
        let is_signed = !self.operation.marks.contains(&Mark::Unsigned);
        let signature = is_signed.then(|| signature(&request, &self.rig.key));
        let sent = request.header("x-dell-auth-signature");
        assert_eq!(sent, signature.as_deref(), "signature of {name}");
        self.assert_body(&request, inputs);
        outcome.expect(name);
    }

    fn assert_body(&self, request: &Request, inputs: &Inputs) {
        let (name, media_type) = (&self.name, media_type(self.format));
        match &inputs.body {
            Some(body) => {
                let sent = request
                    .header("content-type")
                    .and_then(|it| it.split(';').next());
                assert_eq!(sent, Some(media_type), "content type of {name}");
                body.assert_written_as(&request.text(), self.format, &format!("body of {name}"));
            }
            None => assert_eq!(request.text(), "", "body of {name}"),
        }
        if self.operation.returns != Some(TypeRef::Bytes) {
            assert_eq!(
                request.header("accept"),
                Some(media_type),
                "accept of {name}"
            );
        }
    }

    fn segments(&self, inputs: &Inputs) -> Vec<String> {
        let value = |name| &inputs.path.iter().find(|(wire, _)| wire == name).unwrap().1;
        let own = self
            .operation
            .route
            .segments
            .iter()
            .map(|segment| match segment {
                Segment::Word(word) | Segment::Mixed(word) => word.as_str(),
                Segment::Placeholder(name) => value(name),
            });
        SPEC.api
            .base_path
            .split('/')
            .chain(own)
            .map(String::from)
            .collect()
    }
}

/// The order of a repeated parameter's values counts, but not that of the names.
fn by_name(query: &[(String, String)]) -> Vec<(String, String)> {
    let mut query = query.to_vec();
    query.sort_by(|one, other| one.0.cmp(&other.0));
    query
}

fn segments(request: &Request) -> Vec<String> {
    let decode = |it| percent_decode_str(it).decode_utf8().unwrap().into_owned();
    request.path().split('/').map(decode).collect()
}

fn signature(request: &Request, pair: &ApiKey) -> String {
    let header = |name| request.header(name).unwrap_or_default();
    assert_eq!(header("x-dell-auth-key"), pair.key(), "{request:?}");
    let (agent, time) = (header("user-agent"), header("x-dell-auth-timestamp"));
    let mut mac = Hmac::<sha2::Sha256>::new_from_slice(pair.secret().as_bytes()).unwrap();
    mac.update(
        [pair.key(), request.method(), request.path(), agent, time]
            .join(":")
            .as_bytes(),
    );
    STANDARD.encode(mac.finalize().into_bytes())
}

#[test]
fn every_operation_has_a_case() {
    let in_spec = operations().map(|(key, ..)| key);
    assert_covered("operations", in_spec, CALLS.iter().map(|it| it.key));
}

#[test]
fn each_request_carries_every_parameter_and_column() {
    for_each_trial(|trial| {
        let (columns, listing) = (&trial.resource.columns, &trial.operation.listing);
        let filters = listing.filter.map_or(0, |_| columns.filter.len());
        let sorts = listing.sort.map_or(0, |_| columns.sort.len());
        for turn in 0..filters.max(sorts).max(1) {
            trial.assert_request(&Inputs::all(trial.resource, trial.operation, turn));
        }
    });
}

#[test]
fn nothing_is_sent_unasked_but_the_first_page() {
    let shared = &SPEC.api.conventions;
    for_each_trial(|trial| {
        let mut inputs = Inputs::required(trial.operation);
        if trial.operation.listing.paging.is_some() {
            inputs.query.push((shared.offset.clone(), "0".to_owned()));
            inputs
                .query
                .push((shared.limit.clone(), shared.page_size.to_string()));
        }
        trial.assert_request(&inputs);
    });
}

#[test]
fn each_reply_is_decoded_under_every_documented_success() {
    for_each_trial(|trial| {
        let inputs = Inputs::required(trial.operation);
        for status in trial.statuses().filter(|it| *it < 300).chain([200]) {
            let name = format!("{} with {status}", trial.name);
            if status == 204 && trial.operation.returns.is_some() {
                // It cannot carry the body. A write has worked all the same, and must not look failed.
                let outcome = trial.call(&inputs, &[Reply::new(status)]);
                let is_read = trial.operation.marks.contains(&Mark::ReadOnly);
                assert!(is_read || outcome.is_ok(), "{name}: {outcome:?}");
            } else {
                let (reply, expected) = trial.success(status);
                assert_eq!(
                    trial.call(&inputs, &[reply]).expect(&name),
                    expected,
                    "{name}"
                );
            }
        }
    });
}

#[test]
fn each_documented_error_status_is_an_error_with_the_appliances_text() {
    for_each_trial(|trial| {
        let inputs = Inputs::required(trial.operation);
        for status in trial.statuses().filter(|it| *it >= 300) {
            let name = format!("{} with {status}", trial.name);
            let reply = Reply::error(status, "Rack 4 is <full>");
            let error = trial.call(&inputs, &[reply]).expect_err(&name);
            let kind = match status {
                401 => ErrorKind::Authentication,
                403 => ErrorKind::Forbidden,
                404 | 410 => ErrorKind::NotFound,
                409 => ErrorKind::Conflict,
                429 | 502..=504 => ErrorKind::Unavailable,
                400..500 => ErrorKind::Rejected,
                _ => ErrorKind::Server,
            };
            assert_eq!(
                (error.status(), error.kind()),
                (Some(status), kind),
                "{name}"
            );
            let texts = Vec::from_iter(error.messages().iter().map(|it| it.text()));
            assert_eq!(texts, ["Rack 4 is <full>"], "{name}");
        }
    });
}

#[test]
fn only_what_is_marked_repeatable_is_sent_again() {
    for_each_trial(|trial| {
        let replies = [Reply::new(504), trial.success(200).0];
        let outcome = trial.call(&Inputs::required(trial.operation), &replies);
        let is_repeatable = trial.operation.marks.contains(&Mark::Repeatable);
        let seen = (outcome.is_ok(), trial.rig.sim.requests().len());
        assert_eq!(
            seen,
            if is_repeatable { (true, 2) } else { (false, 1) },
            "{}",
            trial.name
        );
    });
}

#[test]
fn no_call_takes_a_web_page_or_an_error_document_for_success() {
    let disguises = [
        Reply::new(200).body("text/html", "<html><title>Sign in</title></html>"),
        Reply::new(200).json(r#"{"messages":[{"displayMessage":"Starting"}]}"#),
    ];
    for_each_trial(|trial| {
        for (reply, says) in disguises.iter().zip(["Sign in", "Starting"]) {
            let outcome = trial.call(
                &Inputs::required(trial.operation),
                std::slice::from_ref(reply),
            );
            let error = outcome.expect_err(&trial.name);
            assert!(error.to_string().contains(says), "{}: {error}", trial.name);
        }
    });
}
