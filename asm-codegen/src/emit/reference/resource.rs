//! The page of one resource.

use super::{
    Page, Section, Table, brief, errata, listed, paragraphs, sentences, tables, type_link, when,
};
use crate::emit::prose::{self, code, line};
use crate::ir::{Api, Column, FollowUp, Format, Location, Operation, Resource, Waiter};

/// From a resource's page to the others.
const ROOT: &str = "../";

pub(super) fn path(resource: &Resource) -> String {
    format!("resources/{}.md", resource.feature)
}

pub(super) fn page(api: &Api, resource: &Resource) -> Page {
    let mut overview = Table::new(["Operation", "Route", "Marks"]);
    let absent = resource
        .operations
        .iter()
        .filter(|it| it.is_successor_only());
    let absent_label = format!("{} is not known to have", line(&api.product));
    for call in &resource.operations {
        let link = format!("[{}](#{})", code(&call.name), call.name);
        overview.row([link, code(&call.route.to_string()), marks(call)]);
    }
    let access = format!(
        "In Rust: `client.{}()`, with the cargo feature `{}`.",
        resource.name, resource.feature
    );
    let operations = resource
        .operations
        .iter()
        .map(|it| operation(api, resource, it));
    let waiters = resource.waiters.iter().map(|it| waiter(api, resource, it));
    Page {
        title: code(&resource.name),
        introduction: vec![
            paragraphs(&resource.doc),
            access,
            overview.to_string(),
            listed(&absent_label, absent.map(|it| &it.name)),
            columns(resource),
            by_name(api, resource),
        ],
        sections: operations.chain(waiters).collect(),
    }
}

fn by_name(api: &Api, resource: &Resource) -> String {
    let model = resource.findable_items().map(|it| &api.models[&it.model]);
    let property = model.and_then(|it| it.name_property.as_deref());
    property.map_or(String::new(), |it| {
        format!("`find_by_name` fetches the item with a given {}.", code(it))
    })
}

fn marks(call: &Operation) -> String {
    let marks = [
        (call.read_only, "read-only"),
        (call.repeatable, "repeatable"),
        (call.destructive, "**destructive**"),
        (call.unsigned, "unsigned"),
        (call.empty_if_missing, "empty-if-missing"),
    ];
    let set: Vec<&str> = marks.iter().filter(|it| it.0).map(|it| it.1).collect();
    set.join(", ")
}

fn columns(resource: &Resource) -> String {
    let wires = |label, columns: &Option<Vec<Column>>| {
        listed(label, columns.iter().flatten().map(|it| &it.wire))
    };
    let known = sentences([
        wires("Filter columns", &resource.filter_columns),
        wires("Sort columns", &resource.sort_columns),
    ]);
    when(
        !known.is_empty(),
        &format!("{known} Evidence: {}.", resource.column_evidence),
    )
}

fn operation(api: &Api, resource: &Resource, call: &Operation) -> Section {
    let format = call.format.map(|format| match format {
        Format::Json => "Always uses JSON.".to_owned(),
        Format::Xml => "Always uses XML.".to_owned(),
    });
    let facts = sentences([
        format!("{}.", code(&call.route.to_string())),
        format.unwrap_or_default(),
        listed("Refused without a value for one of", &call.selects),
        listed("Sends", &call.body_media_type),
        listed("Media type", &call.media_type),
        listed("Asks for", &call.accept),
        listed("Served at", &call.server),
        listed("Credentials", &call.credentials),
        when(call.returns_null, "The reply may be null."),
        when(call.deprecated, "Deprecated."),
        tables(&call.tables),
        format!(
            "Evidence: path {}, method {}.",
            call.evidence.path, call.evidence.method
        ),
        listed(
            "Other forms of this call",
            resource.same_route(call).map(|it| &it.name),
        ),
        listed("Formerly", call.formerly.iter().map(|it| &it.name)),
    ]);
    let lacking = (api.kinds.iter()).filter(|kind| kind.lacks.contains(&call.route));
    let effects = Vec::from_iter(call.effects.iter().map(|effect| {
        let described = prose::effect(api, call, effect);
        format!("{described} Evidence: {}.", effect.evidence)
    }));
    let mut statuses = Table::new(["Status", "Meaning", "Evidence"]);
    for status in &call.statuses {
        statuses.row([
            status.code.to_string(),
            brief(&[&status.meaning]),
            status.evidence.to_string(),
        ]);
    }
    Section {
        title: code(&call.name),
        blocks: vec![
            paragraphs(&call.doc),
            when(call.is_successor_only(), &line(&api.successor_notice())),
            facts,
            effects.join("\n"),
            listed(
                "Kinds that are not known to have it",
                lacking.map(|kind| &kind.key),
            ),
            parts(api, call).to_string(),
            statuses.to_string(),
            paragraphs(&call.note),
            errata(&call.errata),
        ],
    }
}

/// All that goes in and comes out.
fn parts(api: &Api, call: &Operation) -> Table<5> {
    let mut table = Table::new(["In", "Name", "Type", "Evidence", "Notes"]);
    for it in &call.inputs {
        let may_be_optional = !matches!(it.location, Location::Path | Location::Body);
        let notes = sentences([
            brief(&[&it.doc]),
            when(it.required && may_be_optional, "Required."),
            when(!it.required && !may_be_optional, "Optional."),
            listed("Style", it.style.map(|it| it.to_string())),
            listed("Default", &it.default),
            listed("Cannot be", &it.reserved),
            when(it.deprecated, "Deprecated."),
        ]);
        table.row([
            it.location.as_str().into(),
            when(it.location != Location::Body, &code(&it.wire)),
            type_link(&it.ty, ROOT),
            it.evidence.to_string(),
            notes,
        ]);
    }
    let names = &api.conventions;
    let mut shared = vec![
        (
            &*names.filter,
            "list of string".to_owned(),
            call.listing.filter,
            None,
        ),
        (&*names.sort, "string".to_owned(), call.listing.sort, None),
    ];
    let paging = call
        .paging
        .iter()
        .flat_map(|it| it.parameters(names.page_size));
    shared.extend(paging.map(|it| (it.wire, it.ty.to_string(), call.listing.paging, it.default)));
    for (name, ty, evidence, default) in shared {
        if let Some(evidence) = evidence {
            let notes = listed("Default", default.map(|it| it.to_string()));
            table.row(["query".into(), code(name), ty, evidence.to_string(), notes]);
        }
    }
    let reply = call
        .returns
        .as_ref()
        .map_or("nothing".to_owned(), |ty| type_link(ty, ROOT));
    let within = call
        .paging
        .as_ref()
        .and_then(|paging| paging.within.as_ref());
    let pages = call.paging.as_ref().map(|it| &it.pages);
    let is_linked = pages.is_some_and(|it| it.by == crate::ir::PagesBy::Link);
    let next = pages.and_then(|pages| pages.next.as_ref());
    let in_body = pages.into_iter().filter(|pages| pages.in_body);
    let notes = sentences([
        listed("The items are in", within.map(|it| &it.wire)),
        listed(
            if is_linked {
                "The next page's URL is in"
            } else {
                "The next cursor is in"
            },
            next,
        ),
        when(
            is_linked && next.is_none(),
            "The `Link` header names the next page.",
        ),
        listed(
            "Paging sets the body's",
            in_body.flat_map(|pages| pages.parameter.iter().chain(&pages.size)),
        ),
        listed(
            "It is a stream of such",
            call.stream.map(|format| format.as_str()),
        ),
    ]);
    let mut row = |what: String, ty: String, notes: String| {
        table.row([
            what,
            String::new(),
            ty,
            call.evidence.returns.to_string(),
            notes,
        ]);
    };
    if call.replies.is_none() {
        row("reply".into(), reply, notes);
    }
    for it in call.reply_variants() {
        let ty = (it.ty.as_ref()).map_or("nothing".to_owned(), |ty| type_link(ty, ROOT));
        row(
            format!("reply {}", it.status),
            ty,
            format!("The variant {}.", code(&it.name)),
        );
    }
    for (status, ty) in &call.errors {
        row(
            format!("error {status}"),
            type_link(ty, ROOT),
            String::new(),
        );
    }
    table
}

fn waiter(api: &Api, resource: &Resource, waiter: &Waiter) -> Section {
    let name = |position: &usize| &resource.operations[*position].name;
    let follows = api.resources.iter().flat_map(|own| {
        let is_this =
            move |follow_up: &FollowUp| std::ptr::eq(api.waiter_for(own, follow_up).1, waiter);
        let starters =
            (own.operations.iter()).filter(move |call| call.follow_ups.iter().any(is_this));
        let prefix = when(own.key != resource.key, &format!("{}.", own.name));
        starters.map(move |call| format!("{prefix}{}", call.name))
    });
    let facts = sentences([
        format!(
            "Polls {} and reads {}, by default for {} minutes at most.",
            code(name(&waiter.poll)),
            if waiter.status.is_empty() {
                "the status".to_owned()
            } else {
                code(&waiter.status)
            },
            waiter.deadline_minutes
        ),
        when(waiter.gone, "Succeeds when the item is gone."),
        listed("Success", &waiter.success),
        listed("Failure", &waiter.failure),
        listed("Running", &waiter.running),
        listed("Needs a person", waiter.needs_action.keys()),
        listed(
            "Also fails with any entry of",
            waiter.parts.iter().map(|it| &it.list),
        ),
        listed(
            "After a 202, first waits with",
            waiter
                .accepted
                .iter()
                .map(|it| format!("{}.{}", it.resource, it.waiter)),
        ),
        listed("After a 202, polls the URL in", &waiter.location),
        listed("Follows", follows),
        format!(
            "A job has {} seconds to show that it started.",
            waiter.settle_seconds
        ),
        format!("Evidence: {}.", waiter.evidence),
    ]);
    Section {
        title: code(&waiter.name),
        blocks: vec![paragraphs(&waiter.doc), facts, paragraphs(&waiter.note)],
    }
}
