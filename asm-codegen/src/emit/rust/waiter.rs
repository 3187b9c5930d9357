//! A resource's waiters, and `send_and_wait` on the calls that start their jobs.
//!
//! ```text
//! pub fn wait_until_done(&self, id: impl Into<String>) -> Waiter<Pool>
//! impl CreateCall { pub fn send_and_wait(self) -> Waiter<Pool> }
//! static WAIT_RULES: [rt::WaitRule; 1] = [rt::WaitRule { .. }];
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::call::Arguments;
use super::docs::{Docs, sentences};
use super::paths::Paths;
use super::{evidence_line, example, ident, position};
use crate::emit::prose::code;
use crate::ir::{Accepted, Api, Format, Operation, Parts, Reason, Resource, Type, Waiter};

/// Gives the path by which the file refers to a type.
type TypePath<'a> = &'a mut dyn FnMut(&Type) -> TokenStream;

pub(super) fn method(
    api: &Api,
    resource: &Resource,
    waiter: &Waiter,
    paths: &mut Paths,
) -> TokenStream {
    let poll = &resource.operations[waiter.poll];
    let (name, poll_name) = (ident(&waiter.name), ident(&poll.name));
    let Arguments {
        declared,
        passed,
        allow,
    } = Arguments::new(poll, paths);
    let item = (!waiter.gone).then_some(&waiter.item);
    let (output, finish) = result(item, waiter.gone, paths);
    let docs = docs(waiter, &poll.name)
        .block(example::waiter(api, resource, waiter))
        .line(evidence_line::waiter(api, waiter, poll));
    let rule = position(
        resource
            .waiters
            .iter()
            .take_while(|it| it.key != waiter.key)
            .count(),
    );
    quote! {
        #docs
        #allow
        #[inline]
        pub fn #name(&self, #declared) -> #output {
            rt::wait_on(self.#poll_name(#passed).into_call(), &WAIT_RULES[#rule], #finish)
        }
    }
}

/// The waiter's type, and the runtime's function that makes its result.
fn result(item: Option<&Type>, may_remove: bool, paths: &mut Paths) -> (TokenStream, TokenStream) {
    let (output, finish) = match item.map(|ty| paths.ty(ty)) {
        None => ("()".into(), quote!(::core::mem::drop)),
        Some(model) if may_remove => (paths.optional(model), quote!(rt::item_if_kept)),
        Some(model) => (model, quote!(rt::finished_item)),
    };
    let waiter = paths.foreign("Waiter");
    (quote!(#waiter<#output>), finish)
}

fn docs(waiter: &Waiter, poll: &str) -> Docs {
    let outcome = |verb: &str, statuses: &mut dyn Iterator<Item = &String>| {
        let listed: Vec<String> = statuses.map(|status| code(status)).collect();
        let status = if waiter.status.is_empty() {
            "the status".to_owned()
        } else {
            code(&waiter.status)
        };
        (!listed.is_empty()).then(|| format!("{verb} when {status} is {}.", listed.join(" or ")))
    };
    let minutes = waiter.deadline_minutes;
    let parts = waiter.parts.as_ref();
    Docs::summary(&waiter.doc, "Waits for a job to end.")
        .paragraph(&sentences([
            Some(format!("Polls [`Self::{poll}`], by default for {minutes} minutes at most.")),
            waiter.gone.then(|| "Succeeds when the item is gone.".to_owned()),
            outcome("Succeeds", &mut waiter.success.iter()),
            outcome("Fails", &mut waiter.failure.iter()),
            outcome("Needs a person", &mut waiter.needs_action.keys()),
            parts.map(|it| format!("Also fails if an entry of {} has failed.", code(&it.list))),
            (!waiter.after.is_empty()).then(|| {
                "It cannot tell one job from the next, so prefer `send_and_wait` on the call that starts the job."
                    .to_owned()
            }),
            waiter.accepted.as_ref().map(|it| {
                format!("If that call is answered 202, it first waits for the job that {} names.", code(&it.header))
            }),
        ]))
}

/// `send_and_wait` for each operation that starts a job, and the rules of all waiters.
pub(super) fn jobs(api: &Api, resource: &Resource, paths: &mut Paths) -> TokenStream {
    let mut tokens = TokenStream::new();
    for operation in resource
        .operations
        .iter()
        .filter(|it| !it.follow_ups.is_empty())
    {
        let job = api.job_result(resource, operation);
        let (output, finish) = result(job.item, job.may_remove, paths);
        let (request, docs) = (
            ident(&operation.request),
            send_and_wait_docs(api, resource, operation),
        );
        let follow_ups = follow_ups(api, resource, operation, &mut |ty| {
            paths.ty(ty).into_token_stream()
        });
        tokens.extend(quote! {
            impl #request {
                #docs
                #[inline]
                pub fn send_and_wait(self) -> #output {
                    const FOLLOW_UPS: &[rt::FollowUp] = #follow_ups;
                    rt::send_and_wait(self.into_call(), FOLLOW_UPS, #finish)
                }
            }
        });
    }
    tokens.extend(rules(api, resource, &mut |ty| {
        paths.ty(ty).into_token_stream()
    }));
    tokens
}

fn send_and_wait_docs(api: &Api, resource: &Resource, operation: &Operation) -> Docs {
    let waits = operation.follow_ups.iter().map(|follow_up| {
        let (holder, waiter) = api.waiter_for(resource, follow_up);
        // Another resource's feature may be off, so it gets no link.
        let like = match follow_up.resource {
            Some(_) => format!("like `{}().{}`", holder.name, waiter.name),
            None => format!("like [`{}::{}`]", resource.handle, waiter.name),
        };
        let flags = follow_up
            .when
            .iter()
            .map(|(name, it)| format!("{} is {it}", code(name)));
        let result = if waiter.gone {
            ", and gives `None`"
        } else {
            ""
        };
        Some(match Vec::from_iter(flags).join(" and ") {
            flags if !flags.is_empty() => format!("If {flags}, it waits {like}{result}."),
            _ if operation.follow_ups.len() > 1 => format!("Otherwise it waits {like}."),
            _ => format!("It waits {like}."),
        })
    });
    Docs::new("Sends the call, and waits for the job that it starts.")
        .paragraph(&sentences(waits))
        .paragraph("It never mistakes the result of an earlier job for the result of this one.")
}

/// The operation's `&[rt::FollowUp]`, which refers to the resource's `WAIT_RULES`.
fn follow_ups(
    api: &Api,
    resource: &Resource,
    operation: &Operation,
    path: TypePath<'_>,
) -> TokenStream {
    let reply = match &operation.returns {
        Some(ty @ Type::Model(_)) => Some(path(ty)),
        _ => None,
    };
    let reply = optional(reply.map(|it| quote!(rt::boxed::<#it>)));
    let entries = operation.follow_ups.iter().map(|follow_up| {
        let (holder, waiter) = api.waiter_for(resource, follow_up);
        let index = position(follow_up.waiter);
        let rule = match follow_up.resource {
            Some(_) => rule(api, holder, waiter, path),
            None => quote!(WAIT_RULES[#index]),
        };
        let when = follow_up
            .when
            .iter()
            .map(|(name, value)| quote!((#name, #value)));
        let ids = follow_up.ids.iter().map(|it| optional(it.as_ref()));
        quote! {
            rt::FollowUp { rule: &#rule, when: &[#(#when),*], ids: &[#(#ids),*], reply: #reply }
        }
    });
    quote!(&[#(#entries),*])
}

/// `WAIT_RULES`, if the resource has waiters.
///
/// It is a constant, because a static would make every build compile the code of the polled models.
pub(super) fn rules(api: &Api, resource: &Resource, path: TypePath<'_>) -> Option<TokenStream> {
    let rules = Vec::from_iter(
        resource
            .waiters
            .iter()
            .map(|it| rule(api, resource, it, path)),
    );
    (!rules.is_empty()).then(|| quote!(const WAIT_RULES: &[rt::WaitRule] = &[#(#rules),*];))
}

fn rule(api: &Api, resource: &Resource, waiter: &Waiter, path: TypePath<'_>) -> TokenStream {
    let Waiter {
        key,
        status,
        success,
        failure,
        running,
        ..
    } = waiter;
    let (poll, item) = (
        route(api, &resource.operations[waiter.poll]),
        path(&waiter.item),
    );
    let resource_key = &resource.key;
    let accepted = optional(waiter.accepted.as_ref().and_then(|it| accepted(api, it)));
    let (actions, advice) = (waiter.needs_action.keys(), waiter.needs_action.values());
    let reason = optional(waiter.reason.as_ref().map(reason));
    let parts = optional(waiter.parts.as_ref().map(parts));
    let [minutes, seconds] =
        [waiter.deadline_minutes, waiter.settle_seconds].map(Literal::u32_unsuffixed);
    quote! {
        rt::WaitRule {
            name: [#resource_key, #key],
            poll: #poll,
            item: rt::wire::blank::<#item>,
            status: #status,
            success: &[#(#success),*],
            failure: &[#(#failure),*],
            running: &[#(#running),*],
            needs_action: &[#((#actions, #advice)),*],
            reason: #reason,
            parts: #parts,
            accepted: #accepted,
            deadline_minutes: #minutes,
            settle_seconds: #seconds,
        }
    }
}

/// The job's status is read as text, so that this resource does not need the other's feature.
fn accepted(api: &Api, accepted: &Accepted) -> Option<TokenStream> {
    let Accepted { header, prefix, .. } = accepted;
    let resource = api
        .resources
        .iter()
        .find(|it| it.key == accepted.resource)?;
    let waiter = resource
        .waiters
        .iter()
        .find(|it| it.key == accepted.waiter)?;
    let rule = rule(api, resource, waiter, &mut |_| {
        quote!(::std::string::String)
    });
    Some(quote!(rt::AcceptedRule { header: #header, prefix: #prefix, rule: &#rule }))
}

fn reason(Reason { text, list, only }: &Reason) -> TokenStream {
    let (log, keys, values) = (optional(list.as_ref()), only.keys(), only.values());
    quote!(rt::ReasonRule { text: #text, log: #log, only: &[#((#keys, #values)),*] })
}

fn parts(parts: &Parts) -> TokenStream {
    let Parts {
        list,
        status,
        failure,
        names,
        reason,
    } = parts;
    let reason = optional(reason.as_ref());
    quote! {
        rt::PartsRule {
            list: #list, status: #status, failure: &[#(#failure),*], names: &[#(#names),*], reason: #reason,
        }
    }
}

/// An operation's `rt::Route`, with only the fields that differ from its defaults.
pub(super) fn route(api: &Api, operation: &Operation) -> TokenStream {
    let (method, path) = (operation.route.method.as_str(), operation.route.path());
    let (selects, credentials) = (&operation.selects, &operation.credentials);
    let fields = [
        operation.repeatable.then(|| quote!(repeatable: true)),
        operation.unsigned.then(|| quote!(unsigned: true)),
        operation
            .empty_if_missing
            .then(|| quote!(empty_if_missing: true)),
        operation.format.map(|format| match format {
            Format::Json => quote!(format: Some(rt::wire::Format::Json)),
            Format::Xml => quote!(format: Some(rt::wire::Format::Xml)),
        }),
        (operation.media_type.as_ref()).map(|it| quote!(media_type: Some(#it))),
        (!selects.is_empty()).then(|| quote!(selects: &[#(#selects),*])),
        (!credentials.is_empty()).then(|| quote!(credentials: &[#(#credentials),*])),
    ];
    let texts =
        super::call::route_texts(api, operation).map(|(key, text)| quote!(#key: Some(#text)));
    let plain = quote!(rt::Route::new(#method, #path));
    match Vec::from_iter(fields.into_iter().flatten().chain(texts))[..] {
        [] => plain,
        ref fields => quote!(rt::Route { #(#fields,)* ..#plain }),
    }
}

fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}
